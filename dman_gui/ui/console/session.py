"""The editor as Qt sees it, with what the views share: the selection and the status line."""

import gc
from functools import cache

from PySide6.QtCore import QObject, Signal

from dman_gui.live.autosave import Autosave
from dman_gui.live.editor import Editor
from dman_gui.live.events import Change
from dman_gui.live.worker import Worker
from dman_gui.model.answers import Outcome
from dman_gui.model.day import Day
from dman_gui.model.flight import Flight
from dman_gui.model.plan import Alert, PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.ui.common.threads import Threads


class Session(QObject):
    """The open day. Every part of the console reads it, and changes it through `do`."""

    changed = Signal()
    selection_changed = Signal()
    reveal_requested = Signal()
    """The timeline is to scroll to the selected flight."""
    said = Signal(object, str)
    """A text for the status line, and its tone."""
    offered = Signal(str, object)
    """The text and the function of a button, to go with what was just said."""
    closing = Signal()
    """After this the workers take no more jobs."""

    def __init__(self, parent: QObject, day: Day) -> None:
        super().__init__(parent)
        self.selected: int | None = None
        self._closed = False
        self.threads = Threads(self)
        self.threads.failed.connect(self._say_error)
        self.editor = Editor(day, self.threads.post, Autosave())
        self.changed.connect(self._freeze_after_first_plan)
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

    def select(self, flight_id: int | None, *, reveal: bool = True) -> None:
        if flight_id != self.selected:
            self.selected = flight_id
            self.selection_changed.emit()
            if reveal:
                self.reveal_requested.emit()

    def do(self, change: Change) -> Alert | None:
        refusal = self.editor.do(change)
        self.said.emit(refusal.text if refusal else "", "bad")
        return refusal

    def worker(self, name: str) -> Worker:
        """A background thread that reports to the GUI thread, and ends with the session."""
        return self.threads.worker(name)

    def close(self) -> None:
        if self._closed:
            return
        self._closed = True
        self.editor.listeners.clear()
        self.closing.emit()
        self.threads.cancel()
        self.editor.close()
        self.threads.close()

    def _say_error(self, text: str) -> None:
        self.said.emit(text, "bad")

    def _freeze_after_first_plan(self) -> None:
        if not self.editor.busy:
            _exempt_libraries_from_collection()


@cache
def _exempt_libraries_from_collection() -> None:
    """Numba has very many objects, and each full garbage collection of them would drop frames."""
    gc.freeze()
