"""The timeline widget: it shows an outcome, and scrolls and zooms."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QWidget

from dman_gui.language import tr
from dman_gui.model.answers import Outcome, Reason
from dman_gui.model.choices import Ladder, Swap
from dman_gui.model.plan import Status
from dman_gui.model.settings import Method
from dman_gui.model.times import DAY, HOUR, MINUTE, Time
from dman_gui.solver.stop import searches_paused
from dman_gui.ui.common import theme
from dman_gui.ui.common.event_filters import Tooltips
from dman_gui.ui.common.flight_text import describe
from dman_gui.ui.common.wording import arrival_text, measure_text, period_text
from dman_gui.ui.timeline.columns import AXIS_WIDTH, RAIL_WIDTH, Contents, arrange, contents_of
from dman_gui.ui.timeline.frame import Frame
from dman_gui.ui.timeline.home_view import PAST_SHARE, home_view, time_limits
from dman_gui.ui.timeline.layout import lay_out
from dman_gui.ui.timeline.painting import paint
from dman_gui.ui.timeline.scale import Scale
from dman_gui.ui.timeline.scene import Drag, Scene

ZOOM_STEP = 1.25

_HEADING_HEIGHT = 46
_SHORTEST_SPAN_S = 5 * MINUTE
_LONGEST_SPAN_S = DAY + 2 * HOUR
_SCROLL_BAR_LIMIT = 2**31 - 1


class Timeline(QAbstractScrollArea):
    """A ladder for each runway and fix. It only draws: `Gestures` adds mouse and keyboard."""

    view_changed = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.scene: Scene | None = None
        self.following = True
        """The view keeps up with the clock until it is scrolled by hand."""
        self.pointer: QPointF | None = None
        """Where the mouse is, while it drags a flight."""
        self.fixes_shown = True
        self._contents: Contents | None = None
        self._frame: Frame | None = None
        self._start, self._span_s = 0.0, float(HOUR)
        self._limits = (0.0, 0.0)
        self._moved_by_user = False
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMinimumSize(360, 240)
        self.setAccessibleName(tr("Timeline"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.verticalScrollBar().actionTriggered.connect(self._scroll_bar_moved)
        self.horizontalScrollBar().setSingleStep(30)
        Tooltips(self.viewport(), self._explain)

    @property
    def scale(self) -> Scale:
        return Scale(self._start, self._span_s, _HEADING_HEIGHT, max(100, self.viewport().height()))

    @property
    def frame(self) -> Frame | None:
        if self._frame is None and self.scene and self._contents:
            width = self.viewport().width()
            columns = arrange(self._contents, width, self.horizontalScrollBar().value())
            self._frame = lay_out(self.scene, self._contents, columns, self.scale, width)
        return self._frame

    @property
    def drag(self) -> Drag | None:
        return self.scene.drag if self.scene else None

    def show_outcome(self, outcome: Outcome | None) -> None:
        """None clears the timeline, and the next outcome is then shown from its beginning."""
        before = self.scene
        if before and before.outcome is outcome:
            return
        if outcome is None:
            self.scene, self._moved_by_user, self.following = None, False, True
            self._refresh()
            return
        drag = _carried_over(before, outcome) if before else None
        self.scene = (
            replace(before, outcome=outcome, drag=drag) if before else Scene(outcome=outcome)
        )
        self._contents = contents_of(outcome, show_fixes=self.fixes_shown)
        self._limits = time_limits(outcome)
        now = outcome.scenario.now
        aiming = drag is not None and (drag.aim is not None or self.pointer is not None)
        first_plan = before is not None and _is_interim(before.outcome) and not self._moved_by_user
        clock_on = now is not None and before and before.outcome.scenario.now is None
        afresh = (first_plan or clock_on) and drag is None
        if before is None or not before.outcome.plan.flights or afresh:
            self.home()
        elif self.following and now is not None and not aiming:
            self._start = now - self._span_s * PAST_SHARE
        self._refresh()

    def select(self, flight_id: int | None, chain: tuple[Reason, ...] = ()) -> None:
        self._change(selected=flight_id, chain=chain)

    def mark_preview(self, moment: Time | None) -> None:
        self._change(previewed=moment)

    def set_drag(self, drag: Drag | None) -> None:
        self._change(drag=drag)

    def show_fixes(self, shown: bool) -> None:
        self.fixes_shown = shown
        if self.scene:
            self._contents = contents_of(self.scene.outcome, show_fixes=shown)
            self._refresh()

    def home(self) -> None:
        """Back to now, or to the start of the traffic, at a zoom that suits it."""
        if self.scene is None:
            return
        first, self._span_s = home_view(self.scene.outcome, self.scale.bottom - self.scale.top)
        self._start = first - self._span_s * PAST_SHARE
        self.following, self._moved_by_user = True, False
        self._refresh()

    def scroll_by(self, seconds: float) -> None:
        self._start += seconds
        self.following, self._moved_by_user = False, True
        self._refresh()

    def zoom(self, factor: float, y: float | None = None) -> None:
        """The time at `y` stays where it is; while following the clock, now does."""
        anchor = self._start + self._span_s / 2 if y is None else self.scale.time(y)
        if self.following and self.scene and self.scene.outcome.scenario.now is not None:
            anchor = self.scene.outcome.scenario.now
        span_s = max(_SHORTEST_SPAN_S, min(self._span_s / factor, _LONGEST_SPAN_S))
        self._start = anchor - (anchor - self._start) * span_s / self._span_s
        self._span_s, self._moved_by_user = span_s, True
        self._refresh()

    def reveal(self, time: float) -> None:
        margin = self._span_s * 0.1
        if time < self._start:
            self.scroll_by(time - margin - self._start)
        elif time > self.scale.end:
            self.scroll_by(time + margin - self.scale.end)

    def reveal_ladder(self, ladder: Ladder) -> None:
        if self._contents is None:
            return
        bar, width = self.horizontalScrollBar(), self.viewport().width()
        for column in arrange(self._contents, width):
            if column.ladder == ladder:
                least, most = column.right - width + 1, column.left - self._contents.left
                bar.setValue(int(min(max(bar.value(), least), most)))

    def paintEvent(self, event: QPaintEvent) -> None:
        with searches_paused(), QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), theme.colours().panel)
            if frame := self.frame:
                paint(painter, frame, self.pointer)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.LanguageChange:
            self.setAccessibleName(tr("Timeline"))
        super().changeEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if not self._moved_by_user and self.drag is None:
            self.home()
        self._refresh()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        if dx:
            self._refresh()

    def wheelEvent(self, event: QWheelEvent) -> None:
        delta, modifiers = event.angleDelta(), event.modifiers()
        if modifiers & Qt.KeyboardModifier.ControlModifier:
            self.zoom(ZOOM_STEP ** (delta.y() / 120), event.position().y())
        elif modifiers & Qt.KeyboardModifier.ShiftModifier or abs(delta.x()) > abs(delta.y()):
            bar = self.horizontalScrollBar()
            bar.setValue(bar.value() - (delta.x() or delta.y()) // 2)
        else:
            self.scroll_by(delta.y() / 120 * self._span_s / 12)

    def _explain(self, point: QPointF) -> list[str]:
        return _explain(self.frame, point) if self.frame and not self.drag else []

    def _change(self, **changes: Any) -> None:
        if self.scene and any(getattr(self.scene, name) != new for name, new in changes.items()):
            self.scene, self._frame = replace(self.scene, **changes), None
            self.viewport().update()

    def _scroll_bar_moved(self) -> None:
        self.scroll_by(
            self._start_range()[1] - self.verticalScrollBar().sliderPosition() - self._start
        )

    def _start_range(self) -> tuple[float, float]:
        return self._limits[0] - self._span_s * 0.8, self._limits[1] - self._span_s * PAST_SHARE

    def _refresh(self) -> None:
        lowest, highest = self._start_range()
        self._start = max(lowest, min(self._start, highest))
        bar = self.verticalScrollBar()
        bar.setRange(0, min(int(highest - lowest), _SCROLL_BAR_LIMIT))
        bar.setPageStep(int(self._span_s))
        bar.setSingleStep(int(self._span_s / 12))
        bar.setValue(min(int(highest - self._start), _SCROLL_BAR_LIMIT))
        width = self.viewport().width()
        columns = arrange(self._contents, width) if self._contents else ()
        self.horizontalScrollBar().setRange(0, int(columns[-1].right - width) if columns else 0)
        self.horizontalScrollBar().setPageStep(width)
        self._frame = None
        self.viewport().update()
        self.view_changed.emit()


def _is_interim(outcome: Outcome) -> bool:
    method = outcome.scenario.settings.method
    return outcome.plan.status is Status.FCFS and method is not Method.FCFS


def _carried_over(before: Scene, outcome: Outcome) -> Drag | None:
    """A drag goes on after a replan, without its verdicts, if the flight is still on its ladder."""
    drag = before.drag
    if drag is None or before.outcome.plan is outcome.plan:
        return drag
    ids = {planned.flight.id for planned in outcome.plan.ladders.get(drag.ladder, ())}
    aim = drag.aim if isinstance(drag.aim, Swap) and drag.aim.other_id in ids else None
    return (
        Drag(ladder=drag.ladder, flight_id=drag.flight_id, aim=aim)
        if drag.flight_id in ids
        else None
    )


def _explain(frame: Frame, point: QPointF) -> list[str]:
    outcome = frame.scene.outcome
    if hit := frame.flight_at(point):
        planned = outcome.plan.by_id[hit[1]]
        return describe(outcome.scenario, planned.flight, planned)
    if arrival := frame.arrival_at(point):
        return [arrival_text(arrival)]
    if measure := frame.measure_at(point):
        return [measure_text(measure), period_text(measure.period)]
    if AXIS_WIDTH <= point.x() < AXIS_WIDTH + RAIL_WIDTH:
        return [
            tr("The horizon: each window is optimised, its first step is fixed, and it moves on.")
        ]
    return []
