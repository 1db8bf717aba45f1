"""A live day as the console works it: replanned in the background, and saved as it changes."""

import logging
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from dman_gui.language import tr
from dman_gui.live.autosave import Autosave
from dman_gui.live.day import LiveDay, planned
from dman_gui.live.drafts import Draft
from dman_gui.live.events import Change, Event
from dman_gui.live.events.progress import SetClock
from dman_gui.live.worker import Post, Worker
from dman_gui.model.answers import Outcome
from dman_gui.model.day import Day
from dman_gui.model.errors import ConflictError, InputError
from dman_gui.model.plan import Alert, AlertKind
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.solver import warmup
from dman_gui.solver.planner import solve, solve_fcfs
from dman_gui.solver.stop import Stop, give_way

_log = logging.getLogger(__name__)

LAG_S = 10
"""While a flight is due, the plan is renewed this often, which leaves time to drag."""


class Editor:
    """Use it from one thread. No method waits for a search.

    Methods that can be refused return the refusal, which also stays among the alerts.
    """

    def __init__(self, day: Day, post: Post, autosave: Autosave | None = None) -> None:
        self.listeners: list[Callable[[], None]] = []
        """Called after every change, and when a plan arrives."""
        self.shown: Outcome | None = None
        """The newest checked plan. While `busy` it may be of an earlier scenario."""
        self.interim = False
        """`shown` is only FCFS, standing in until the first search is done."""
        self.busy = False
        self.modified = False
        self.path: Path | None = None
        """Where Save writes. Never a flight list."""
        self._events: list[Alert] = []
        self._live = LiveDay(day)
        self._searching: object = None
        self._unplannable: set[object] = set()
        self._autosave = autosave
        self._worker = Worker(post, "replanner")
        self._replan()

    @property
    def scenario(self) -> Scenario:
        """The newest scenario, planned or not."""
        return self._live.scenario

    @property
    def day(self) -> Day:
        """What to save."""
        return self._live.state.day()

    @property
    def active_branch(self) -> str:
        return self._live.state.active

    @property
    def branches(self) -> dict[str, Outcome | None]:
        """Each branch with its plan, or None while that is being made."""
        return {name: draft.outcome for name, draft in self._live.state.drafts.items()}

    @property
    def undo_label(self) -> str | None:
        return next((step.label for step in self._live.history.past[-1:]), None)

    @property
    def redo_label(self) -> str | None:
        return next((step.label for step in self._live.history.future[-1:]), None)

    @property
    def alerts(self) -> list[Alert]:
        """Events until they are dismissed, newest first; then what stands in the plan."""
        standing = self.shown.plan.alerts if self.shown else ()
        return self._events[::-1] + [a for a in standing if a.kind is not AlertKind.LAPSED]

    def add_notices(self, texts: Iterable[str]) -> None:
        """Such as what was assumed in reading a list. They stay until dismissed."""
        for text in texts:
            self._record(Alert(AlertKind.NOTICE, text))
        self._notify()

    def is_dismissible(self, alert: Alert) -> bool:
        return alert in self._events

    def dismiss(self, alert: Alert | None = None) -> None:
        """One event, or all."""
        self._events = [event for event in self._events if alert not in (None, event)]
        self._notify()

    def open(self, day: Day, path: Path | None = None) -> None:
        """Start afresh: the undo history and the alerts go."""
        self._live, self._events, self.shown = LiveDay(day), [], None
        self.mark_saved(path)
        self._replan()

    def mark_saved(self, path: Path | None = None) -> None:
        self.modified, self.path = False, path
        if self._autosave:
            self._autosave.clear()
        self._notify()

    def mark_modified(self, *, wait: bool = True) -> bool:
        """For work that is in no file of the user's. Returns whether autosave is protecting it."""
        self.modified = True
        problem = self._autosave.write(self.day, self.path, wait=wait) if self._autosave else None
        if problem:
            self._record(Alert(AlertKind.NOTICE, problem))
        self._notify()
        return self._autosave is not None and not problem

    def protect(self) -> None:
        """After a fault Save may not work, so unsaved work now outlasts even a clean close."""
        if self._autosave:
            self._autosave.lasting = True
            if self.modified:
                self.mark_modified()

    def do(self, change: Change) -> Alert | None:
        return self._attempt(partial(self._live.do, change))

    def accept(self, label: str, basis: Outcome, result: Outcome) -> bool:
        """Take a plan that was worked out from `basis`, as for a drop. False if that is stale."""
        accepted = self._live.accept(label, basis, result, lag_s=LAG_S)
        if accepted:
            self._edited()
        return accepted

    def tick(self, now: Time, *, fly_as_planned: bool = False) -> None:
        """Time passes. A search in progress is left to finish first."""
        if self._live.outcome is None or self.scenario.now in (None, now):
            return
        flights = self.scenario.flights
        self._live.take(Event((SetClock(now, fly_as_planned),)), lag_s=LAG_S)
        self._replan()
        if self.scenario.flights != flights:
            self.mark_modified(wait=False)

    def undo(self) -> None:
        self._attempt(self._live.undo)

    def redo(self) -> None:
        self._attempt(self._live.redo)

    def branch(self, name: str) -> Alert | None:
        return self._attempt(partial(self._live.branch, name.strip()))

    def adopt(self, name: str) -> Alert | None:
        return self._attempt(partial(self._live.adopt, name))

    def discard(self, name: str) -> Alert | None:
        return self._attempt(partial(self._live.discard, name))

    def switch(self, name: str) -> None:
        self._live.switch(name)
        self._replan()

    def hurry(self) -> None:
        """End a long search with its best plan so far."""
        self._worker.hurry()

    def close(self) -> None:
        """Stop the search and wait for the thread. A clean end leaves nothing to recover."""
        self._worker.close()
        warmup.abandon()
        if self._autosave:
            self._autosave.close()
            self._autosave = None

    def _attempt(self, action: Callable[[], None]) -> Alert | None:
        before = self._live.state
        try:
            action()
        except ConflictError as conflict:
            text = tr("Refused: {why}").format(why=conflict)
            refusal = Alert(AlertKind.CONFLICT, text, conflict.flight_ids)
            self._record(refusal)
            self._notify()
            return refusal
        if self._live.state is not before:
            self._edited()
        return None

    def _edited(self) -> None:
        try:
            self._replan()
        finally:
            self.mark_modified()

    def _record(self, alert: Alert) -> None:
        self._events = [*(event for event in self._events if event != alert), alert]

    def _replan(self) -> None:
        """Plan the active branch if it needs it, and after it any other."""
        for alert in self._live.take_lapses():
            self._record(alert)
        state = self._live.state
        current = state.current
        if current.plan is not None:
            self.shown, self.interim = Outcome(current.scenario, current.plan), False
        waiting = [
            draft
            for draft in (current, *state.drafts.values())
            if draft.plan is None and draft.revision not in self._unplannable
        ]
        self.busy = current in waiting
        if not waiting:
            self._searching = None
            self._worker.cancel()
        elif (draft := waiting[0]).revision is not self._searching:
            self._searching = draft.revision
            stand_in = self.busy and (self.shown is None or self.interim)
            job = partial(self._search, draft.scenario, stand_in)
            self._worker.submit(job, partial(self._planned, draft), partial(self._failed, draft))
        self._notify()

    def _search(self, scenario: Scenario, stand_in: bool, stop: Stop) -> Outcome:
        if stand_in:
            self._worker.report(stop, self._stand_in, _prepared(planned(scenario, solve_fcfs)))
        warmup.load_in_background(stop)
        return _prepared(planned(scenario, lambda each: solve(each, stop)))

    def _stand_in(self, first_come: Outcome) -> None:
        self.shown, self.interim = first_come, True
        self._notify()

    def _planned(self, draft: Draft, outcome: Outcome) -> None:
        self._searching = None
        self._live.take_plan(draft, outcome, lag_s=LAG_S)
        self._replan()

    def _failed(self, draft: Draft, error: Exception) -> None:
        if not isinstance(error, InputError):
            _log.error("planning failed", exc_info=error)
        self._unplannable.add(draft.revision)
        text = tr("No new plan; the last valid one stands: {why}")
        if draft.revision is not self._live.state.current.revision:
            text = tr("Another branch has no plan: {why}")
        self._record(Alert(AlertKind.CONFLICT, text.format(why=error)))
        self._replan()

    def _notify(self) -> None:
        for listener in self.listeners:
            listener()


def _prepared(outcome: Outcome) -> Outcome:
    """Works out what the window will ask of a plan, while still on the worker's thread."""
    give_way()
    plan = outcome.plan
    _ = plan.by_id, plan.ladders, plan.weighted_delay_s, plan.fcfs_total_delay_s
    _ = outcome.scenario.by_id
    return outcome
