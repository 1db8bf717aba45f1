"""The plan that is on the screen, translated for the search so that it can be questioned."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from dman_gui.model.answers import Outcome
from dman_gui.model.choices import Choice
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import FlightState
from dman_gui.model.messages import Message
from dman_gui.model.plan import AlertKind, Limit
from dman_gui.model.times import Time
from dman_gui.rules.decisions import drop_lapsed_decisions
from dman_gui.rules.detours import detours_of
from dman_gui.rules.memory import remember, with_remembered_ttots
from dman_gui.rules.targets import TargetSetter
from dman_gui.solver.planner import solve_promptly
from dman_gui.solver.problem import Ints
from dman_gui.solver.stop import Stop
from dman_gui.solver.translation import translate_as_planned

_PROOF_S = 2.0
"""The times are already decided, so a drop does not wait long for their proof."""


class CurrentPlan:
    """A plan with its scenario, its problem, and its times in the order of that problem."""

    def __init__(self, outcome: Outcome) -> None:
        self.plan = outcome.plan
        self.scenario = drop_lapsed_decisions(remember(outcome.scenario, outcome.plan)).scenario
        translation = translate_as_planned(self.scenario)
        self.translation = translation.on(translation.last_picks)
        """Every flight keeps its runway, even if the search was free to choose it."""
        self.times = self.translation.last_times
        self._by_clearing_order: dict[tuple[tuple[str, str], ...], CurrentPlan] = {}

    def with_queues_clearing_as(self, order: Sequence[int]) -> "CurrentPlan":
        """For a new order of one runway, in which another holding point may fall free first."""
        flights = (self.plan.by_id[i].flight for i in reversed(order))
        waiting = (f for f in flights if f.entry and f.state is FlightState.AT_RUNWAY)
        queues = tuple(dict.fromkeys((flight.bound_for, flight.entry) for flight in waiting))[::-1]
        if len(queues) < 2:
            return self
        if queues not in self._by_clearing_order:
            scenario = replace(self.scenario, clearing_order=queues)
            self._by_clearing_order[queues] = CurrentPlan(Outcome(scenario, self.plan))
        return self._by_clearing_order[queues]

    def changes(self, flights: Ints, times: Ints) -> dict[int, Time]:
        """The TTOTs, by flight id, that these times would change."""
        departures, origin = self.translation.departures, self.translation.origin
        return {
            departures[flights[row]].flight.id: int(times[row]) + origin
            for row in np.flatnonzero(times != self.times[flights])
        }

    def tsats_with(self, ttots: Mapping[int, Time], wanted: Iterable[int]) -> dict[int, Time]:
        """The TSATs that the `wanted` flights would have if the plan had these TTOTs."""
        old, translation = self.plan.by_id, self.translation
        if self.scenario.now is None and not detours_of(self.scenario):
            return {i: ttots[i] - old[i].taxi_s for i in wanted}
        times = [ttots.get(d.flight.id, old[d.flight.id].ttot) for d in translation.departures]
        takeoffs = translation.takeoffs(np.array(times, np.int64) - translation.origin)
        targets = TargetSetter(self.scenario).targets(takeoffs)
        return {i: targets[i].tsat or targets[i].start_at for i in wanted}

    def with_times(
        self, ttots: Mapping[int, Time], choices: Sequence[Choice], stop: Stop | None
    ) -> Outcome:
        """The planner takes these times as they are, proves what it can, and has them checked."""
        scenario = replace(with_remembered_ttots(self.scenario, ttots), choices=tuple(choices))
        stop, targets = stop or Stop(), scenario.memory.targets
        with stop.after(_PROOF_S):
            plan = solve_promptly(scenario, stop)
        if plan.limit is Limit.TIME and scenario.settings.time_limit_s is None:
            plan = replace(plan, limit=Limit.EFFORT)
        lapsed = any(alert.kind is AlertKind.LAPSED for alert in plan.alerts)
        if lapsed or any(p.ttot != targets[p.flight.id].ttot for p in plan.flights):
            raise ConflictError(Message("plan.times-stale", "those times no longer fit the plan"))
        return Outcome(remember(scenario, plan), plan)
