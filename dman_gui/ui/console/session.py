"""The editor as Qt sees it, with what the views share: the selection and the status line."""

import gc
from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QObject, Qt, Signal

from dman_gui.live.autosave import Autosave
from dman_gui.live.editor import Editor
from dman_gui.live.events import Change
from dman_gui.live.worker import Worker
from dman_gui.model.answers import Outcome
from dman_gui.model.day import Day
from dman_gui.model.flight import Flight
from dman_gui.model.plan import Alert, PlannedFlight
from dman_gui.model.scenario import Scenario


class Session(QObject):
    changed = Signal()
    selection_changed = Signal()
    said = Signal(object, str)
    """A message for the status line, and its tone."""
    closing = Signal()
    """After this the workers take no more jobs."""
    _posted = Signal(object)

    def __init__(self, parent: QObject, day: Day) -> None:
        super().__init__(parent)
        self.selected: int | None = None
        self._workers: list[Worker] = []
        self._posted.connect(self._call, Qt.ConnectionType.QueuedConnection)
        self.editor = Editor(day, self.post, Autosave())
        self.editor.listeners.append(self.changed.emit)

    @property
    def scenario(self) -> Scenario:
        return self.editor.scenario

    @property
    def current_outcome(self) -> Outcome | None:
        """The outcome on screen, if it is the plan of the newest scenario."""
        return self.editor.branches[self.editor.active_branch]

    @property
    def flight(self) -> Flight | None:
        return None if self.selected is None else self.scenario.by_id.get(self.selected)

    @property
    def planned(self) -> PlannedFlight | None:
        shown = self.editor.shown
        return shown.plan.by_id.get(self.selected) if shown and self.selected is not None else None

    def select(self, flight_id: int | None) -> None:
        if flight_id != self.selected:
            self.selected = flight_id
            self.selection_changed.emit()

    def do(self, change: Change) -> Alert | None:
        refusal = self.editor.do(change)
        self.said.emit(refusal.text if refusal else "", "bad")
        return refusal

    def worker(self, name: str) -> Worker:
        """A background thread that reports to the GUI thread, and ends with the session."""
        self._workers.append(Worker(self.post, name))
        return self._workers[-1]

    def close(self) -> None:
        if not self.editor.listeners:
            return
        self.editor.listeners.clear()
        self.closing.emit()
        for worker in self._workers:
            worker.cancel()
        self.editor.close()
        for worker in self._workers:
            worker.close()

    def post(self, call: Callable[[], None]) -> None:
        """Run `call` on the GUI thread. Any thread may ask."""
        self._posted.emit(call)

    def _call(self, call: Callable[[], None]) -> None:
        call()
        if not self.editor.busy:
            _exempt_libraries_from_collection()


@cache
def _exempt_libraries_from_collection() -> None:
    """With the first plan Numba is loaded. Each full collection of its objects drops frames."""
    gc.freeze()
