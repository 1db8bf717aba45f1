"""A live day as the console works it: replanned in the background, and saved as it changes."""

import logging
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from dman_gui.files.ats import AtsMessage
from dman_gui.live.ats import take_messages
from dman_gui.live.autosave import Autosave
from dman_gui.live.day import LiveDay, plan_and_remember
from dman_gui.live.drafts import Draft
from dman_gui.live.events import Change, Event
from dman_gui.live.events.progress import SetClock
from dman_gui.live.receipt import Receipt
from dman_gui.live.worker import Post, Worker
from dman_gui.model.answers import Outcome
from dman_gui.model.day import Day
from dman_gui.model.errors import ConflictError, InputError
from dman_gui.model.flight import Flight
from dman_gui.model.messages import Message
from dman_gui.model.plan import Alert, AlertKind, Plan
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.memory import remember
from dman_gui.solver import warmup
from dman_gui.solver.planner import solve, solve_fcfs
from dman_gui.solver.stop import Stop, pause_if_asked

_log = logging.getLogger(__name__)

LAG_S = 10
"""While a flight is due, the plan is renewed this often, which leaves time to drag."""


class Editor:
    """Takes the console's changes, replans on a worker thread, and tells its listeners.

    Use it from one thread. No method waits for a search. Methods that can be refused return the
    refusal, which also stays among the alerts.
    """

    def __init__(self, day: Day, post: Post, autosave: Autosave | None = None) -> None:
        self.listeners: list[Callable[[], None]] = []
        """Called after every change, and when a plan arrives."""
        self.shown: Outcome | None = None
        """The newest checked plan. While `busy` it may be of an earlier scenario."""
        self.shown_branch = day.active
        """The branch that `shown` is of. After a switch it lags until the new plan is there."""
        self.interim = False
        """Whether `shown` is only FCFS, because the first search has not finished."""
        self.improving = False
        """Whether `shown` is the best plan so far of a long search that is still going on."""
        self.busy = False
        self.modified = False
        self.path: Path | None = None
        """The file that Save writes. It is never a flight list."""
        self._dismissible: list[Alert] = []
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
        """The day as it would be saved."""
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
        """One-off alerts until they are dismissed, newest first; then those of the plan."""
        ongoing = self.shown.plan.alerts if self.shown else ()
        return self._dismissible[::-1] + [a for a in ongoing if a.kind is not AlertKind.LAPSED]

    def add_notices(self, texts: Iterable[str]) -> None:
        """Show notices, such as what was assumed in reading a list, until they are dismissed."""
        for text in texts:
            self._record(Alert(AlertKind.NOTICE, text))
        self._notify()

    def is_dismissible(self, alert: Alert) -> bool:
        return alert in self._dismissible

    def dismiss(self, alert: Alert | None = None) -> None:
        """Dismiss one alert, or all that can be dismissed."""
        self._dismissible = [other for other in self._dismissible if alert not in (None, other)]
        self._notify()

    def open(self, day: Day, path: Path | None = None) -> None:
        """Start afresh: the undo history and the alerts go."""
        self._live, self._dismissible, self.shown = LiveDay(day), [], None
        self.mark_saved(path)
        self._replan()

    def mark_saved(self, path: Path | None = None) -> None:
        self.modified, self.path = False, path
        if self._autosave:
            self._autosave.clear()
        self._notify()

    def mark_modified(self, *, wait: bool = True) -> bool:
        """Note that there is unsaved work. Returns whether autosave has a copy of it."""
        self.modified = True
        problem = self._autosave.write(self.day, self.path, wait=wait) if self._autosave else None
        if problem:
            self._record(Alert(AlertKind.NOTICE, problem))
        self._notify()
        return self._autosave is not None and not problem

    def keep_autosave(self) -> None:
        """Keep the autosave even after a clean close, because after a fault Save may not work."""
        if self._autosave:
            self._autosave.keeps_copy = True
            if self.modified:
                self.mark_modified()

    def do(self, change: Change) -> Alert | None:
        return self._attempt(partial(self._live.do, change))

    def take_messages(self, messages: Sequence[AtsMessage], *, ignore_dates: bool) -> Receipt:
        """They are facts, so every branch gets them and Undo leaves them alone."""
        receipt = take_messages(self._live, messages, ignore_dates=ignore_dates)
        if receipt.changes:
            self._edited()
        return receipt

    def retraction(self, flight: Flight) -> Change:
        return self._live.retraction(flight)

    def accept(self, label: str, basis: Outcome, result: Outcome) -> bool:
        """Take a plan that was worked out from `basis`, as for a drop. False if that is stale."""
        accepted = self._live.accept(label, basis, result, lag_s=LAG_S)
        if accepted:
            self._edited()
        return accepted

    def tick(self, now: Time, *, fly_as_planned: bool = False) -> None:
        """Move the running clock. It is ignored during a search, so that the search can end."""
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
            text = Message("edit.refused", "Refused: {why}", why=str(conflict))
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
        self._dismissible = [*(other for other in self._dismissible if other != alert), alert]

    def _replan(self) -> None:
        """Plan the active branch if it needs it, and after it any other."""
        for alert in self._live.take_lapses():
            self._record(alert)
        state = self._live.state
        current = state.current
        if current.plan is not None:
            self.shown, self.interim = Outcome(current.scenario, current.plan), False
            self.shown_branch = self.active_branch
        waiting = [
            draft
            for draft in (current, *state.drafts.values())
            if draft.plan is None and draft.revision not in self._unplannable
        ]
        self.busy = current in waiting
        self.improving &= self.busy and current.revision is self._searching
        if not waiting:
            self._searching = None
            self._worker.cancel()
        elif (draft := waiting[0]).revision is not self._searching:
            self._searching = draft.revision
            needs_interim = self.busy and (self.shown is None or self.interim)
            job = partial(self._search, draft, needs_interim)
            self._worker.submit(job, partial(self._planned, draft), partial(self._failed, draft))
        self._notify()

    def _search(self, draft: Draft, needs_interim: bool, stop: Stop) -> Outcome:
        def report(best: Plan) -> None:
            outcome = _with_caches_filled(Outcome(remember(scenario, best), best))
            self._worker.report(stop, partial(self._show_best_so_far, draft), outcome)

        scenario = draft.scenario
        if needs_interim:
            self._worker.report(
                stop,
                self._show_interim,
                _with_caches_filled(plan_and_remember(scenario, solve_fcfs)),
            )
        warmup.load_in_background(stop)
        outcome = plan_and_remember(scenario, lambda each: solve(each, stop, report))
        return _with_caches_filled(outcome)

    def _show_best_so_far(self, draft: Draft, best: Outcome) -> None:
        if draft.revision is self._live.state.current.revision:
            self.shown, self.interim, self.improving = best, False, True
            self.shown_branch = self.active_branch
            self._notify()

    def _show_interim(self, first_come: Outcome) -> None:
        self.shown, self.interim = first_come, True
        self.shown_branch = self.active_branch
        self._notify()

    def _planned(self, draft: Draft, outcome: Outcome) -> None:
        self._searching = None
        self._live.take_plan(draft, outcome, lag_s=LAG_S)
        self._replan()

    def _failed(self, draft: Draft, error: Exception) -> None:
        if not isinstance(error, InputError):
            _log.error("planning failed", exc_info=error)
        self._unplannable.add(draft.revision)
        text = Message(
            "plan.failed", "No new plan; the last valid one stands: {why}", why=str(error)
        )
        if draft.revision is not self._live.state.current.revision:
            text = Message(
                "plan.other-branch-failed", "Another branch has no plan: {why}", why=str(error)
            )
        self._record(Alert(AlertKind.CONFLICT, text))
        self._replan()

    def _notify(self) -> None:
        for listener in self.listeners:
            listener()


def _with_caches_filled(outcome: Outcome) -> Outcome:
    """Works out what the window will ask of a plan, while still on the worker's thread."""
    pause_if_asked()
    plan = outcome.plan
    _ = plan.by_id, plan.ladders, plan.weighted_delay_s, plan.fcfs_total_delay_s
    _ = outcome.scenario.by_id
    return outcome
