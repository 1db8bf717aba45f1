"""A run's traffic on the map."""

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QSplitter, QWidget

from dman_gui.training.exercise import Help
from dman_gui.ui.common.main_window import MainWindow
from dman_gui.ui.common.threads import Threads
from dman_gui.ui.map.dock import Dock
from dman_gui.ui.map.feed import Feed
from dman_gui.ui.map.gestures import MapGestures
from dman_gui.ui.map.traffic import Situation
from dman_gui.ui.training.runner import Runner

_SUITS_FROM_HEIGHT = 820


class Ground(QObject):
    """Connects the map to the runner. Only the trainee's clearance lets an aircraft line up."""

    selected = Signal(object)
    """A flight's id."""

    def __init__(self, window: MainWindow, runner: Runner, threads: Threads) -> None:
        super().__init__(runner)
        self._runner = runner
        self.dock = Dock(
            window, "training_map", lambda: window.height() >= _SUITS_FROM_HEIGHT, self._has_layout
        )
        self.feed = Feed(self.dock.map, threads, runner.clock, line_up=False)
        MapGestures(self.dock.map).selected.connect(self.selected)

    def above(self, ladders: QWidget) -> QSplitter:
        splitter = QSplitter(Qt.Orientation.Vertical)
        splitter.setHandleWidth(6)
        splitter.setChildrenCollapsible(False)
        splitter.addWidget(self.dock.slot)
        splitter.addWidget(ladders)
        splitter.setSizes([400, 600])
        return splitter

    def show_run(self, selected: int | None) -> None:
        runner, outcome = self._runner, self._runner.outcome
        self.dock.refresh()
        due = frozenset(cue.planned.flight.id for cue in runner.cues if cue.due)
        shows_plan = runner.help is Help.PLAN
        now = outcome.scenario.now if outcome else None
        self.feed.show(
            Situation(outcome, now, None, selected, due, shows_plan) if outcome else None
        )

    def _has_layout(self) -> bool:
        outcome = self._runner.outcome
        return outcome is not None and outcome.scenario.airport.layout is not None
