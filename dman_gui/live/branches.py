"""The branches of a day, and how a fact reaches each of them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from dman_gui.live.drafts import Draft
from dman_gui.model.amendments import Amendments
from dman_gui.model.day import MAIN, Branch, Day, Decisions, Facts, movements_of, with_amended_list
from dman_gui.model.errors import ConflictError
from dman_gui.model.memory import Memory
from dman_gui.model.messages import Message
from dman_gui.model.plan import Alert, AlertKind
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.memory import marked
from dman_gui.rules.sequence import expired_targets
from dman_gui.rules.suppositions import DECIDED_FIELDS, without_superseded


@dataclass(frozen=True)
class Branches:
    """The state of a day: its facts, and a draft for each branch that is built on them."""

    facts: Facts
    drafts: Mapping[str, Draft]
    active: str = MAIN

    @classmethod
    def of(cls, day: Day, *, near_only: bool = False) -> "Branches":
        drafts = {
            name: Draft(branch.scenario(day.facts, near_only=near_only))
            for name, branch in day.branches.items()
        }
        last_id = max(draft.scenario.next_id for draft in drafts.values()) - 1
        return cls(day.facts, drafts, day.active).with_ids_taken(last_id)

    @property
    def current(self) -> Draft:
        return self.drafts[self.active]

    def day(self) -> Day:
        branches = {
            name: Branch(Decisions.of(draft.scenario, self.facts), _memory_to_save(draft.scenario))
            for name, draft in self.drafts.items()
        }
        return Day(self.facts, branches, self.active)

    def is_ahead(self, name: str) -> bool:
        """Whether this is a what-if that still has a clock of its own."""
        return self.drafts[name].scenario.now != self.facts.now

    def with_draft(self, name: str, draft: Draft) -> "Branches":
        return replace(self, drafts={**self.drafts, name: draft})

    def with_ids_taken(self, last_id: int) -> "Branches":
        """With ids up to this one marked as used in every branch."""
        drafts = {
            name: replace(draft, scenario=replace(draft.scenario, last_id=last_id))
            for name, draft in self.drafts.items()
        }
        return replace(self, drafts=drafts)

    def at(self, now: Time | None, lag_s: int = 0) -> "Branches":
        """With the clock at another time."""
        drafts = {}
        for name, draft in self.drafts.items():
            own = draft.scenario.now
            stays_ahead = self.is_ahead(name) and own is not None and (now is None or own > now)
            drafts[name] = draft if stays_ahead else draft.at(now, lag_s)
        return Branches(replace(self.facts, now=now), drafts, self.active)

    def clock_set_in(self, name: str, now: Time | None, lag_s: int) -> "Branches":
        """As `at`, but a what-if with a clock of its own moves only that."""
        if self.is_ahead(name):
            return self.with_draft(name, self.drafts[name].at(now, lag_s))
        return self.at(now, lag_s)

    def with_news(self, news: Amendments) -> tuple["Branches", list[Alert]]:
        """With new facts, and an alert for each supposition in a what-if that they contradict."""
        if not news:
            return self, []
        facts = replace(self.facts, movements=news.applied_to(self.facts.movements))
        drafts, alerts = {}, []
        for name, draft in self.drafts.items():
            old = draft.scenario
            own = Amendments.between(self.facts.movements, movements_of(old))
            kept, overtaken = without_superseded(own, news)
            drafts[name] = draft.changed_to(with_amended_list(old, facts, kept))
            if name != MAIN:
                callsigns = {flight.id: flight.callsign for flight in facts.movements.flights}
                alerts += [
                    _superseded_alert(name, i, callsigns[i]) for i in overtaken if i in callsigns
                ]
        return Branches(facts, drafts, self.active), alerts

    def branched(self, name: str) -> "Branches":
        if not name:
            raise ConflictError(Message("branch.no-name", "a what-if needs a name"))
        if name in self.drafts:
            raise ConflictError(
                Message("branch.name-taken", "there is already a branch named {name}", name=name)
            )
        return replace(self.with_draft(name, self.current), active=name)

    def without(self, name: str) -> "Branches":
        if name == MAIN:
            raise ConflictError(Message("branch.main-stays", "the main branch always stays"))
        drafts = {other: draft for other, draft in self.drafts.items() if other != name}
        return Branches(self.facts, drafts, MAIN if name == self.active else self.active)

    def adopted(self, name: str) -> tuple["Branches", list[Alert]]:
        """The what-if's decisions become the main branch's, and what it supposed becomes fact."""
        draft, main = self.drafts[name], self.drafts[MAIN]
        own = Amendments.between(self.facts.movements, movements_of(draft.scenario))
        supposed = own.values_where(lambda _, field: field not in DECIDED_FIELDS)
        others, alerts = self.without(name).with_news(supposed)
        draft = with_changed_tsats_marked(
            main.scenario.memory, _with_real_expiries(draft, main.scenario)
        )
        adopted = others.at(draft.scenario.now).with_draft(MAIN, draft)
        return replace(adopted, active=MAIN), alerts


def with_changed_tsats_marked(known: Memory, draft: Draft) -> Draft:
    """The draft, with its TSATs and runways marked where they differ from the crews' own."""
    scenario = draft.scenario
    return replace(draft, scenario=replace(scenario, memory=marked(scenario.memory, known)))


def _memory_to_save(scenario: Scenario) -> Memory:
    """A branch that has not been replanned may still remember a flight that has been removed."""
    memory, known = scenario.memory, scenario.by_id
    if memory.targets.keys() <= known.keys():
        return memory
    targets = {i: each for i, each in memory.targets.items() if i in known}
    return replace(memory.acknowledged(memory.targets.keys() - known.keys()), targets=targets)


def _with_real_expiries(draft: Draft, main: Scenario) -> Draft:
    """Adopting a what-if must not expire a flight for missing a TSAT that its crew never had."""
    scenario, real = draft.scenario, main.memory.targets
    missed = expired_targets(replace(main, now=scenario.now))
    spared = {i: real[i] for i in expired_targets(scenario) if i in real and i not in missed}
    if not spared:
        return draft
    memory = replace(scenario.memory, targets={**scenario.memory.targets, **spared})
    return Draft(replace(scenario, memory=memory).needing_plan())


def _superseded_alert(branch: str, flight_id: int, callsign: str) -> Alert:
    text = Message(
        "lapse.supposition",
        "What {branch} supposed about {flight} has been overtaken by events",
        branch=branch,
        flight=callsign,
    )
    return Alert(AlertKind.LAPSED, text, (flight_id,))
