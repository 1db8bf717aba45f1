"""The one live model, on which the console, training and `dman live` all run."""

from collections.abc import Callable, Collection, Iterable, Mapping
from copy import copy
from dataclasses import replace
from functools import partial

from dman_gui.live.branches import Branches
from dman_gui.live.drafts import Draft
from dman_gui.live.events import Change, Event, Scope, Source
from dman_gui.live.events.progress import Retraction, SetState, StartUp, take_back
from dman_gui.live.undo import History, Step
from dman_gui.model.amendments import Amendments
from dman_gui.model.answers import Outcome
from dman_gui.model.day import MAIN, Day, Facts, movements_of, with_amended_list
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import PROGRESS_FIELDS, Flight
from dman_gui.model.measures import Measure
from dman_gui.model.messages import Message
from dman_gui.model.plan import Alert, AlertKind, Plan
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time, hhmmss
from dman_gui.rules.memory import remember
from dman_gui.rules.sequence import LOOK_AHEAD_S
from dman_gui.rules.suppositions import DECIDED_FIELDS
from dman_gui.rules.validity import validate_scenario
from dman_gui.solver.planner import solve

Planner = Callable[[Scenario], Plan]


def plan_and_remember(scenario: Scenario, planner: Planner = solve) -> Outcome:
    """A plan, with the scenario that remembers it. Any thread may call this."""
    plan = planner(scenario)
    return Outcome(remember(scenario, plan), plan)


class LiveDay:
    """A day's facts, its branches and its undo history. It takes events, and knows when to replan.

    Use it from one thread. It searches only in `replan`; a caller with a thread of its own gives
    a draft's scenario to `plan_and_remember`, and the result to `take_plan`.
    """

    def __init__(self, day: Day, *, near_only: bool = False) -> None:
        self.state = Branches.of(day, near_only=near_only)
        self.history = History()
        self._lapses: tuple[Alert, ...] = ()
        self._retractions: Mapping[int, Retraction] = {}

    @property
    def scenario(self) -> Scenario:
        """The active branch's scenario, planned or not."""
        return self.state.current.scenario

    @property
    def outcome(self) -> Outcome | None:
        """The active branch's plan, unless it needs a new one."""
        return self.state.current.outcome

    def fork(self) -> "LiveDay":
        """An independent copy. It is cheap, because all that the two share is immutable."""
        return copy(self)

    def do(self, *changes: Change) -> None:
        """Take these changes from the controller, at the clock's time."""
        self.take(Event(changes))

    def take(self, event: Event, *, lag_s: int = 0) -> None:
        """Raises ConflictError, and then changes nothing, not even the clock.

        A plan that the clock has overtaken by no more than `lag_s` is kept.
        """
        trial = self.fork()
        if event.at is not None:
            trial._advance(event.at, lag_s)
        for change in event.changes:
            trial._apply(change, event.source, lag_s)
        vars(self).update(vars(trial))

    def replan(self, planner: Planner = solve) -> Outcome:
        """The active branch's plan, made in this thread if it needs one."""
        draft = self.state.current
        if draft.plan is None:
            self.take_plan(draft, plan_and_remember(draft.scenario, planner))
        assert self.outcome is not None
        return self.outcome

    def take_plan(self, draft: Draft, outcome: Outcome, *, lag_s: int = 0) -> None:
        """`outcome` is for the draft's scenario. Branches that have changed since ignore it."""
        for name, latest in self.state.drafts.items():
            if latest.revision is draft.revision and latest.plan is None:
                arrived = Draft(outcome.scenario, outcome.plan, draft.revision)
                self.state = self.state.with_draft(name, arrived.at(latest.scenario.now, lag_s))
                if name == self.state.active:
                    self._add_lapses(a for a in outcome.plan.alerts if a.kind is AlertKind.LAPSED)

    def accept(self, label: str, basis: Outcome, result: Outcome, *, lag_s: int = 0) -> bool:
        """Take a plan that was worked out from `basis`, as for a drop. False if that is stale."""
        before = self.state
        draft = Draft(result.scenario, result.plan).at(self.scenario.now, lag_s)
        if before.current.plan is not basis.plan or draft.plan is None:
            return False
        old = basis.plan.by_id
        moved = frozenset(
            i for i, p in result.plan.by_id.items() if i in old and p.ttot != old[i].ttot
        )
        self.state = before.with_draft(before.active, draft)
        self.history = self.history.after(Step(label, before, before.facts, moved))
        return True

    def retraction(self, flight: Flight) -> Change:
        """The change that takes back the flight's last report.

        It is exact for the controller's newest report on that flight. After an older one, the
        flight keeps the runway that it set out for, and gets a new TSAT.
        """
        exact = self._retractions.get(flight.id)
        return exact if exact and exact.after == flight else take_back(flight)

    def take_lapses(self) -> tuple[Alert, ...]:
        """The decisions that have lapsed since this was last asked."""
        lapses, self._lapses = self._lapses, ()
        return lapses

    def undo(self) -> None:
        if self.history.past:
            self.history, self.state = self.history.undo(self.state)

    def redo(self) -> None:
        if self.history.future:
            self.history, self.state = self.history.redo(self.state)

    def branch(self, name: str) -> None:
        """Copy the active branch under a new name, and switch to the copy."""
        self._step(Message("step.branch", "Branch {name}", name=name), self.state.branched(name))

    def adopt(self, name: str) -> None:
        """The what-if becomes the main branch."""
        state, alerts = self.state.adopted(name)
        self._step(Message("step.adopt", "Adopt {name}", name=name), state)
        self._add_lapses(alerts)

    def discard(self, name: str) -> None:
        self._step(Message("step.discard", "Discard {name}", name=name), self.state.without(name))

    def switch(self, name: str) -> None:
        self.state = replace(self.state, active=name)

    def _step(self, label: Message, state: Branches) -> None:
        self.history = self.history.after(Step(label, self.state, state.facts))
        self.state = state

    def _add_lapses(self, alerts: Iterable[Alert]) -> None:
        self._lapses = (*self._lapses, *alerts)

    def _advance(self, now: Time, lag_s: int) -> None:
        then = self.state.facts.now
        if then is not None and now < then:
            raise ConflictError(
                Message(
                    "clock.backwards",
                    "the clock reads {time}, and does not go back",
                    time=hhmmss(then),
                )
            )
        if self.scenario.near_only and (then is None or now - then > LOOK_AHEAD_S):
            self._plan_whole_list()
        self.state = self.state.at(now, lag_s)

    def _plan_whole_list(self) -> None:
        """Before the clock leaps, each flight needs a start time by which it can expire."""
        whole = replace(self.scenario, near_only=False).needing_plan()
        outcome = plan_and_remember(whole)
        self._add_lapses(alert for alert in outcome.plan.alerts if alert.kind is AlertKind.LAPSED)
        near = replace(outcome.scenario, near_only=True).needing_plan()
        self.state = self.state.with_draft(self.state.active, Draft(near))

    def _apply(self, change: Change, source: Source, lag_s: int) -> None:
        state = self.state
        name = state.active if source is Source.CONTROLLER else MAIN
        before = state.drafts[name].scenario
        scope, after = change.scope(before), change.apply(before)
        if after == before:
            return
        edits = Amendments.between(movements_of(before), movements_of(after))
        _validate(before, after, edits)

        if after.now != before.now:
            state = state.clock_set_in(name, after.now, lag_s)
            after = replace(after, memory=state.drafts[name].scenario.memory)
        draft, news = state.drafts[name], _shared_part(state, name, edits, scope, source)
        state, alerts = state.with_news(news)
        reported = news.values.keys() if scope is Scope.REPORT else ()
        state = state.with_draft(name, draft.changed_to(_rebuilt_on(state.facts, after, reported)))
        if edits.flights or edits.arrivals:
            state = state.with_ids_taken(after.next_id - 1)
        self._add_lapses(alerts)
        if source is Source.CONTROLLER and isinstance(change, SetState | StartUp):
            i = change.flight_id
            retraction = Retraction(before.by_id[i], before.memory.targets.get(i), after.by_id[i])
            self._retractions = {**self._retractions, i: retraction}

        if source is Source.CONTROLLER and scope is not Scope.REPORT:
            self._step(change.label(before), state)
            return
        if after.measures != before.measures:
            announce = partial(_with_measures, before.measures, after.measures)
            state, self.history = announce(state), self.history.rewritten(announce)
        self.state = state


def _validate(before: Scenario, after: Scenario, edits: Amendments) -> None:
    same_rules = after.airport is before.airport and after.configuration == before.configuration
    touched = [after.by_id[i] for i in (*edits.values, *edits.flights) if i in after.by_id]
    validate_scenario(after, touched if same_rules else None)


def _shared_part(
    state: Branches, name: str, edits: Amendments, scope: Scope, source: Source
) -> Amendments:
    """The part of a change to the flight list that is a fact for every branch."""
    if state.is_ahead(name):
        return Amendments()
    if source is not Source.CONTROLLER or scope is Scope.REPORT:
        return edits
    if scope is Scope.LIST and name == MAIN:
        return edits.values_where(lambda _, field: field not in DECIDED_FIELDS)
    return Amendments()


def _rebuilt_on(facts: Facts, scenario: Scenario, reported: Collection[int]) -> Scenario:
    """The scenario on the new facts. A report on a flight replaces its supposed progress."""
    own = Amendments.between(facts.movements, movements_of(scenario))
    own = own.values_where(lambda i, name: i not in reported or name not in PROGRESS_FIELDS)
    return with_amended_list(scenario, facts, own)


def _with_measures(old: tuple[Measure, ...], new: tuple[Measure, ...], state: Branches) -> Branches:
    """Makes in every branch the change from `old` to `new` that a feed or the simulator made."""
    for name, draft in state.drafts.items():
        kept = [each for each in draft.scenario.measures if each in new or each not in old]
        measures = (*kept, *(each for each in new if each not in old and each not in kept))
        scenario = replace(draft.scenario, measures=measures)
        state = state.with_draft(name, draft.changed_to(scenario))
    return state
