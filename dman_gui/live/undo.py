"""Undo and redo, which take back one step and leave all that has happened since."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from dman_gui.live.branches import Branches, with_changed_tsats_marked
from dman_gui.live.drafts import Draft
from dman_gui.model.amendments import Amendments, changed_values
from dman_gui.model.day import MAIN, Facts
from dman_gui.model.flight import PROGRESS_FIELDS, Flight
from dman_gui.model.memory import Memory
from dman_gui.model.times import Time

MAX_STEPS = 1000


@dataclass(frozen=True, slots=True)
class Step:
    """One thing that the controller did, with what is needed to take it back."""

    label: str
    before: Branches
    facts_after: Facts
    moved: frozenset[int] = frozenset()
    """The flights that a drop or another equal-cost sequence gave new times."""

    def taken_back(self, state: Branches) -> Branches:
        """`state` with this step's decisions and list entries as they were before it."""
        old, now = self.before, state.facts.now
        movements = self._correction(state.facts).applied_to(state.facts.movements)
        news = Amendments.between(old.facts.movements, movements)
        restored, _ = old.at(now).with_news(news)
        for name, draft in restored.drafts.items():
            known = state.drafts.get(name, state.drafts[MAIN]).scenario.memory
            if draft.plan is None and now is not None and (news or now != old.facts.now):
                draft = self._with_memory(draft, known, now)
            restored = restored.with_draft(name, with_changed_tsats_marked(known, draft))
        return restored.with_ids_taken(state.current.scenario.last_id)

    def _correction(self, facts: Facts) -> Amendments:
        """Reverses the step's own entries in the list, where no report has replaced them."""
        reverse = Amendments.between(self.facts_after.movements, self.before.facts.movements)
        entered = {flight.id: flight for flight in self.facts_after.movements.flights}
        flights = {flight.id: flight for flight in facts.movements.flights}

        def is_unchanged(flight_id: int, name: str) -> bool:
            if flight_id not in flights:
                return False
            since = changed_values(entered[flight_id], flights[flight_id]).keys()
            if name in PROGRESS_FIELDS:
                return PROGRESS_FIELDS.isdisjoint(since)
            return name not in since

        started = {flight.id for flight in flights.values() if flight.state.started}
        return reverse.values_where(is_unchanged).without_flights(started)

    def _with_memory(self, draft: Draft, known: Memory, now: Time) -> Draft:
        """The old plan is out of date, so only the flights that the step moved get old times."""
        old = draft.scenario.memory.targets
        back = {
            i: known.targets[i]._replace(
                ttot=old[i].ttot, tsat=old[i].tsat or known.targets[i].tsat
            )
            for i in self.moved & old.keys() & known.targets.keys()
            if old[i].ttot > now and (old[i].tsat or now) >= now
            if not _voids_times(old[i].flight, known.targets[i].flight)
        }
        memory = replace(known, targets={**known.targets, **back})
        return Draft(replace(draft.scenario, memory=memory).needing_plan())


def _voids_times(before: Flight, after: Flight) -> bool:
    """Whether it has since had a new TOBT, or its ready call was taken back."""
    uncalled = before.asrt is not None and after.asrt is None
    return uncalled or before.expected_off_block != after.expected_off_block


@dataclass(frozen=True, slots=True)
class History:
    """The steps that can be undone, and those that can be redone. The next of each is last."""

    past: tuple[Step, ...] = ()
    future: tuple[Step, ...] = ()

    def after(self, step: Step) -> "History":
        return History((*self.past[1 - MAX_STEPS :], step))

    def undo(self, state: Branches) -> tuple["History", Branches]:
        step = self.past[-1]
        restored = step.taken_back(state)
        inverse = Step(step.label, state, restored.facts, step.moved)
        return History(self.past[:-1], (*self.future, inverse)), restored

    def redo(self, state: Branches) -> tuple["History", Branches]:
        mirrored, restored = History(self.future, self.past).undo(state)
        return History(mirrored.future, mirrored.past), restored

    def rewritten(self, change: Callable[[Branches], Branches]) -> "History":
        """With a change made in every remembered state, so that no undo takes it away."""
        past, future = (
            tuple(replace(step, before=change(step.before)) for step in steps)
            for steps in (self.past, self.future)
        )
        return History(past, future)
