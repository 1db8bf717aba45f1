"""A branch's scenario with its plan, and which changes make that plan out of date."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from dman_gui.model.amendments import Amendments
from dman_gui.model.answers import Outcome
from dman_gui.model.day import movements_of
from dman_gui.model.flight import flight_fields
from dman_gui.model.memory import Memory
from dman_gui.model.plan import Plan
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time

_IGNORED_BY_PLANNER = flight_fields("remark")


@dataclass(frozen=True, eq=False)
class Draft:
    """One branch at one moment. It has no plan while a search is still needed."""

    scenario: Scenario
    plan: Plan | None = None
    revision: object = field(default_factory=object)
    """The same for drafts that differ only in the clock, so that one search serves them all."""

    @cached_property
    def outcome(self) -> Outcome | None:
        """The plan with a scenario for which it is valid. That may lag the clock by seconds."""
        scenario, plan = self.scenario, self.plan
        if plan is None:
            return None
        if _lag_s(plan, scenario.now) > 0:
            scenario = replace(scenario, now=plan.valid_until)
        return Outcome(scenario, plan)

    def at(self, now: Time | None, lag_s: int = 0) -> "Draft":
        """At another time. The plan stays unless the clock has overtaken it by over `lag_s`."""
        then = self.scenario.now
        if now == then:
            return self
        scenario = replace(self.scenario, now=now)
        if now is None or then is None:
            return Draft(scenario.needing_plan())
        if now < then:
            return Draft(replace(scenario, memory=Memory()))
        if self.plan is not None and _lag_s(self.plan, now) <= lag_s:
            return Draft(scenario, self.plan, self.revision)
        return Draft(scenario.needing_plan(), None, object() if self.plan else self.revision)

    def changed_to(self, scenario: Scenario) -> "Draft":
        """With other inputs at the same time. The plan stays if it depends on none of them."""
        old = self.scenario
        edits = Amendments.between(movements_of(old), movements_of(scenario))
        significant = edits.values_where(lambda _, name: name not in _IGNORED_BY_PLANNER)
        rest = replace(scenario, flights=old.flights, arrivals=old.arrivals, memory=old.memory)
        if significant or rest != old:
            return Draft(scenario.needing_plan())
        if not edits and scenario.memory == old.memory:
            return Draft(scenario, self.plan, self.revision)
        return Draft(
            scenario, self.plan and _with_new_remarks(self.plan, scenario) if edits else self.plan
        )


def _lag_s(plan: Plan, now: Time | None) -> int:
    return 0 if now is None or plan.valid_until is None else now - plan.valid_until


def _with_new_remarks(plan: Plan, scenario: Scenario) -> Plan:
    flights = (replace(p, flight=scenario.by_id[p.flight.id]) for p in plan.flights)
    return replace(plan, flights=tuple(flights))
