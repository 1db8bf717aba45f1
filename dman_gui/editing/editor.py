"""The one route for change: a command makes a scenario, the worker plans it, listeners draw it."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial

from dman_gui.editing.alerts import standing_alerts
from dman_gui.editing.autosave import Autosave
from dman_gui.editing.commands import Command, run
from dman_gui.editing.commands.progress import SetClock
from dman_gui.editing.drafts import Draft, Drafts
from dman_gui.editing.following import coast
from dman_gui.editing.history import History
from dman_gui.editing.worker import Post, Worker
from dman_gui.language import tr
from dman_gui.model.answers import Outcome
from dman_gui.model.errors import ConflictError, InputError
from dman_gui.model.plan import Alert, AlertKind
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.model.workspace import Workspace
from dman_gui.solver import warmup
from dman_gui.solver.planner import solve, solve_fcfs
from dman_gui.solver.stop import Stop

_log = logging.getLogger(__name__)


class Editor:
    """Use it from one thread. No method waits for a search.

    Methods that can be refused return the refusal, which also stays among the alerts.
    """

    def __init__(self, workspace: Workspace, post: Post, autosave: Autosave | None = None) -> None:
        self.listeners: list[Callable[[], None]] = []
        """Called after every change, and when a plan arrives."""
        self.shown: Outcome | None = None
        """The newest checked plan. While `busy` it may be of an earlier scenario."""
        self.interim = False
        """`shown` is only FCFS, standing in until the first search is done."""
        self.busy = False
        self.modified = False
        self._events: list[Alert] = []
        self._history = History(Drafts.of(workspace))
        self._autosave = autosave
        self._worker = Worker(post, "replanner")
        self._replan()

    @property
    def scenario(self) -> Scenario:
        """The newest scenario, planned or not."""
        return self._drafts.current.scenario

    @property
    def workspace(self) -> Workspace:
        """What to save."""
        return self._drafts.workspace()

    @property
    def active_branch(self) -> str:
        return self._drafts.active

    @property
    def branches(self) -> dict[str, Outcome | None]:
        """Each branch with its plan, or None while that is being made."""
        return {name: draft.outcome for name, draft in self._drafts.branches.items()}

    @property
    def undo_label(self) -> str | None:
        return self._history.undo_label

    @property
    def redo_label(self) -> str | None:
        return self._history.redo_label

    @property
    def alerts(self) -> list[Alert]:
        """Events until they are dismissed, newest first; then what stands in the plan."""
        return self._events[::-1] + (standing_alerts(self.shown) if self.shown else [])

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

    def open(self, workspace: Workspace) -> None:
        """Start afresh: the undo history and the alerts go."""
        self._history = History(Drafts.of(workspace))
        self._events = []
        self.shown = None
        self.mark_saved()
        self._replan()

    def mark_saved(self) -> None:
        self.modified = False
        if self._autosave:
            self._autosave.clear()
        self._notify()

    def mark_modified(self) -> None:
        """For work that exists in no file of the user's, such as what was recovered."""
        self.modified = True
        if self._autosave and (problem := self._autosave.write(self.workspace)):
            self._record(Alert(AlertKind.NOTICE, problem))
        self._notify()

    def protect(self) -> None:
        """After a fault Save may not work, so unsaved work now outlasts even a clean close."""
        if self._autosave:
            self._autosave.lasting = True
            if self.modified:
                self.mark_modified()

    def do(self, command: Command) -> Alert | None:
        """One undo step, or none if the command changes nothing."""
        before = self._drafts.current.published()
        try:
            label, after = command.label(before), run(command, before)
        except ConflictError as conflict:
            return self._refuse(conflict)
        if after is not before:
            drafts = self._drafts.with_current(Draft(after))
            if after.now != before.now:
                drafts = replace(drafts, clock_settings=drafts.clock_settings + 1)
            self._push(label, drafts)
        return None

    def accept(self, label: str, basis: Outcome, result: Outcome) -> bool:
        """Take a plan that was worked out from `basis`, as for a drop. False if that is stale."""
        current = self._drafts.current
        if current.plan is not basis.plan:
            return False
        if current.scenario.now is not None and current.scenario.now != result.scenario.now:
            caught_up = coast(result, current.scenario.now)
            if caught_up is None:
                return False
            result = caught_up
        self._push(label, self._drafts.with_current(Draft(result.scenario, result.plan)))
        return True

    def tick(self, now: Time, *, fly_as_planned: bool = False) -> None:
        """Time passes: not an undo step. A search in progress is left to finish first."""
        outcome = self._drafts.current.outcome
        if outcome is None or outcome.scenario.now in (None, now):
            return
        current = self._drafts.current
        draft = _flown(current, now) if fly_as_planned else None
        self._history.state = self._drafts.with_current(draft or _at(current, now))
        self._replan()

    def undo(self) -> None:
        self._travel(self._history.undo)

    def redo(self) -> None:
        self._travel(self._history.redo)

    def branch(self, name: str) -> Alert | None:
        """Copy the active branch under a new name, and switch to the copy."""
        label = tr("Branch {name}").format(name=name)
        return self._rebranch(label, partial(self._drafts.branched, name.strip()))

    def adopt(self, name: str) -> Alert | None:
        """The what-if becomes the main branch."""
        label = tr("Adopt {name}").format(name=name)
        return self._rebranch(label, partial(self._drafts.adopted, name))

    def discard(self, name: str) -> Alert | None:
        label = tr("Discard {name}").format(name=name)
        return self._rebranch(label, partial(self._drafts.without, name))

    def switch(self, name: str) -> None:
        self._history.state = replace(self._drafts, active=name)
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

    @property
    def _drafts(self) -> Drafts:
        return self._history.state

    def _rebranch(self, label: str, change: Callable[[], Drafts]) -> Alert | None:
        try:
            self._push(label, change())
        except ConflictError as conflict:
            return self._refuse(conflict)
        return None

    def _travel(self, step: Callable[[], bool]) -> None:
        left = self._drafts
        if not step():
            return
        drafts = self._drafts
        now = left.branches.get(drafts.active, drafts.current).scenario.now
        same_clock = left.clock_settings == drafts.clock_settings
        then = drafts.current.scenario.now
        if same_clock and now is not None and then is not None and then < now:
            self._history.state = drafts.with_current(_at(drafts.current, now))
        self._edited()

    def _push(self, label: str, drafts: Drafts) -> None:
        self._history.push(label, drafts)
        self._edited()

    def _edited(self) -> None:
        try:
            self._replan()
        finally:
            self.mark_modified()

    def _refuse(self, conflict: ConflictError) -> Alert:
        text = tr("Refused: {why}").format(why=conflict)
        alert = Alert(AlertKind.CONFLICT, text, conflict.flight_ids)
        self._record(alert)
        self._notify()
        return alert

    def _record(self, alert: Alert) -> None:
        self._events = [*(event for event in self._events if event != alert), alert]

    def _replan(self) -> None:
        """Plan the active branch if it needs it, and after it any other."""
        current = self._drafts.current
        self.busy = current.plan is None
        if not self.busy:
            self.shown, self.interim = current.outcome, False
        waiting = [d for d in (current, *self._drafts.branches.values()) if d.plan is None]
        if waiting:
            stand_in = self.busy and (self.shown is None or self.interim)
            job = partial(self._search, waiting[0], stand_in)
            self._worker.submit(job, partial(self._planned, waiting[0]), self._failed)
        else:
            self._worker.cancel()
        self._notify()

    def _search(self, draft: Draft, stand_in: bool, stop: Stop) -> Draft:
        if stand_in:
            self._worker.report(stop, self._stand_in, draft.prepared(solve_fcfs(draft.scenario)))
        warmup.load_in_background(stop)
        return draft.prepared(solve(draft.scenario, stop))

    def _stand_in(self, first_come: Draft) -> None:
        self.shown, self.interim = first_come.outcome, True
        self._notify()

    def _planned(self, draft: Draft, prepared: Draft) -> None:
        draft.take(prepared)
        for alert in draft.plan.alerts if draft.plan else ():
            if alert.kind is AlertKind.CHOICE_RELEASED:
                self._record(alert)
        self._replan()

    def _failed(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            _log.error("planning failed", exc_info=error)
        self.busy = False
        text = tr("No new plan; the last valid one stands: {why}").format(why=error)
        self._record(Alert(AlertKind.CONFLICT, text))
        self._notify()

    def _notify(self) -> None:
        for listener in self.listeners:
            listener()


def _flown(draft: Draft, now: Time) -> Draft | None:
    """None if no flight was due to move on."""
    flown = SetClock(now, fly_as_planned=True).apply(draft.published())
    return None if flown.flights == draft.scenario.flights else Draft(replace(flown, settled=False))


def _at(draft: Draft, now: Time) -> Draft:
    same_plan = draft.outcome and coast(draft.outcome, now)
    if same_plan:
        return Draft(same_plan.scenario, same_plan.plan)
    before = draft.published()
    return Draft(before.revised(SetClock(now).apply(before)))
