"""A run's sequence on the timeline, where flights are dragged to resequence them."""

from PySide6.QtCore import QObject, Signal

from dman_gui.model.answers import Reason
from dman_gui.model.errors import ConflictError
from dman_gui.model.times import MINUTE
from dman_gui.training.exercise import Help
from dman_gui.training.previews import as_action, preview
from dman_gui.training.simulation import Simulation
from dman_gui.ui.common.threads import Threads
from dman_gui.ui.timeline.gestures import Gestures
from dman_gui.ui.timeline.previews import DropPreviews, Evaluation
from dman_gui.ui.timeline.scene import Drag
from dman_gui.ui.timeline.view import Timeline
from dman_gui.ui.training.runner import Runner

_BEYOND_TAXI_S = (20 * MINUTE, 32 * MINUTE)
"""The least and the most by which the view reaches past the longest taxi time."""


class Ladders(QObject):
    """Connects a timeline and its drags to the runner."""

    selected = Signal(object)
    """A flight's id, or None."""

    def __init__(self, runner: Runner, threads: Threads) -> None:
        super().__init__(runner)
        self.timeline = Timeline()
        self._gestures = Gestures(self.timeline)
        self._runner, self._threads = runner, threads
        self._run: Simulation | None = None
        self._evaluation: Evaluation | None = None
        self._gestures.selected.connect(self.selected)
        self._gestures.drag_changed.connect(self._drag_changed)
        self._gestures.dropped.connect(self._drop)
        DropPreviews(self.timeline, self._gestures, threads, lambda: self._evaluation)

    def show_run(self, selected: int | None, chain: tuple[Reason, ...]) -> None:
        run, before = self._runner.shown, self._run
        self._run = run
        if run is None or not self._runner.live:
            self._gestures.cancel()
        if run is not before:
            self._evaluation = None if run is None else _evaluation(run, self._runner.help)
            self.timeline.show_outcome(self._runner.outcome)
        if before is None:
            self.home()
        self.timeline.select(selected, chain)

    def home(self) -> None:
        """Follow the clock, looking far enough ahead to see those who are about to start."""
        self.timeline.home()
        if self._run and (flights := self._run.outcome.plan.flights):
            taxi_s = max(planned.taxi_s for planned in flights)
            least_s, most_s = (taxi_s + seconds for seconds in _BEYOND_TAXI_S)
            whole_s = flights[-1].ttot - self._run.now + 4 * MINUTE
            self.timeline.zoom(self.timeline.scale.span_s / max(least_s, min(whole_s, most_s)))

    def _drag_changed(self) -> None:
        if not self._runner.live:
            self._gestures.cancel()
        self._runner.clock.frozen = self.timeline.drag is not None

    def _drop(self, drag: Drag) -> None:
        if self._run and drag.aim:
            try:
                self._runner.do(*as_action(self._run.outcome.plan, drag.aim))
            except ConflictError as error:
                self._threads.report_error(error)


def _evaluation(run: Simulation, help: Help) -> Evaluation:
    """Marks on every other flight are advice, so they come only with the plan."""
    return Evaluation(
        run.outcome.plan, lambda move, _: preview(run, move), what_if=True, marks=help is Help.PLAN
    )
