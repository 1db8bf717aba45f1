"""The mouse and the keyboard on a timeline: selecting, picking up, aiming and dropping."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication

from dman_gui.model.choices import Ladder, Move
from dman_gui.ui.common.event_filters import KeepEnter
from dman_gui.ui.timeline import arrow_keys
from dman_gui.ui.timeline.frame import Frame
from dman_gui.ui.timeline.scene import Drag
from dman_gui.ui.timeline.view import Timeline

_EDGE = 10
_UP_DOWN = {Qt.Key.Key_Up: 1, Qt.Key.Key_Down: -1}
_LEFT_RIGHT = {Qt.Key.Key_Right: 1, Qt.Key.Key_Left: -1}
_PAGES = {Qt.Key.Key_PageUp: 0.8, Qt.Key.Key_PageDown: -0.8}
_DROP = (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter)


class Gestures(QObject):
    """Turns mouse and key events into signals. It changes nothing but the view and the drag."""

    selected = Signal(object)
    """A flight's id, or None."""
    opened = Signal(object)
    """The Flight, Arrival or Measure that was double-clicked."""
    menu_requested = Signal(object, object, QPoint)
    """The same, or the Ladder or None; then the time under the pointer."""
    picked_up = Signal()
    drag_changed = Signal()
    dropped = Signal(object)
    """The Drag as it was last drawn."""

    def __init__(self, timeline: Timeline) -> None:
        super().__init__(timeline)
        self._timeline = timeline
        self._ladder: Ladder | None = None
        self._pressed_at: QPointF | None = None
        self._pan_y: float | None = None
        self._edge_timer = QTimer(self, interval=30)
        self._edge_timer.timeout.connect(self._scroll_at_edge)
        timeline.view_changed.connect(self._aim_again)
        timeline.viewport().setMouseTracking(True)
        timeline.viewport().installEventFilter(self)
        timeline.installEventFilter(self)
        KeepEnter(timeline, lambda: timeline.drag)

    def cancel(self) -> None:
        self._pressed_at = self._timeline.pointer = None
        self._edge_timer.stop()
        self._timeline.viewport().unsetCursor()
        if self._timeline.drag:
            self._timeline.set_drag(None)
            self.drag_changed.emit()

    def pick_up_selected(self) -> None:
        frame = self._timeline.frame
        if frame and (place := arrow_keys.place_of(frame, self._ladder)):
            self._timeline.setFocus()
            self._timeline.reveal_ladder(place[0])
            self._pick_up(place[0], place[1].flight.id)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if kind == QEvent.Type.FocusOut:
            self.cancel()
        if not isinstance(event, QMouseEvent | QKeyEvent | QContextMenuEvent):
            return False
        frame = self._timeline.frame
        if frame is None:
            return False
        if isinstance(event, QKeyEvent):
            return kind == QEvent.Type.KeyPress and self._key(frame, event)
        if isinstance(event, QContextMenuEvent):
            self._menu(frame, event)
        elif watched is self._timeline:
            return False
        elif kind == QEvent.Type.MouseMove:
            self._move(frame, event.position())
        elif event.button() != Qt.MouseButton.LeftButton:
            self.cancel()
        elif kind == QEvent.Type.MouseButtonPress:
            self._press(frame, event.position())
        elif kind == QEvent.Type.MouseButtonRelease:
            self._release(frame, event.position())
        else:
            self.cancel()
            if target := _target(frame, event.position()):
                self.opened.emit(target)
        return True

    def _press(self, frame: Frame, point: QPointF) -> None:
        self._timeline.setFocus()
        self.cancel()
        self._pressed_at = point
        if hit := frame.flight_at(point):
            self._pick_up(*hit)
        else:
            self._pan_y = point.y()

    def _move(self, frame: Frame, point: QPointF) -> None:
        timeline, pressed_at = self._timeline, self._pressed_at
        far = pressed_at is not None and _apart(point, pressed_at)
        if self._pan_y is not None:
            if far or pressed_at is None:
                timeline.scroll_by((point.y() - self._pan_y) / frame.scale.pixels_per_s)
                self._pressed_at, self._pan_y = None, point.y()
        elif timeline.drag and (timeline.pointer is not None or far):
            self._carry(point)
        elif pressed_at is None:
            hit = frame.flight_at(point)
            shape = Qt.CursorShape.OpenHandCursor if hit else Qt.CursorShape.ArrowCursor
            timeline.viewport().setCursor(shape)

    def _carry(self, point: QPointF) -> None:
        if self._timeline.pointer is None:
            self._timeline.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self._edge_timer.start()
        self._timeline.pointer = point
        self._timeline.viewport().update()
        self._aim_again()

    def _release(self, frame: Frame, point: QPointF) -> None:
        drag, pressed_at, panned = self._timeline.drag, self._pressed_at, self._pan_y is not None
        self._pressed_at = self._pan_y = None
        if pressed_at is None:
            return
        if panned:
            self.selected.emit(None)
        elif drag and (self._timeline.pointer is not None or _apart(point, pressed_at)):
            self._aim(frame.move_at(drag, point))
            self._drop()
        else:
            # A click only selects, so that reading two flights in turn cannot swap them.
            self.cancel()

    def _menu(self, frame: Frame, event: QContextMenuEvent) -> None:
        self.cancel()
        point, selected = QPointF(event.pos()), frame.scene.selected
        if event.reason() == QContextMenuEvent.Reason.Keyboard and selected is not None:
            target: object = frame.scene.outcome.scenario.by_id.get(selected)
        else:
            placed = frame.ladder_at(point)
            target = _target(frame, point) or (placed.column.ladder if placed else None)
        self.menu_requested.emit(target, int(frame.scale.time(point.y())), event.globalPos())

    def _key(self, frame: Frame, event: QKeyEvent) -> bool:
        key, drag = Qt.Key(event.key()), self._timeline.drag
        shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        if key == Qt.Key.Key_Escape and drag:
            self.cancel()
        elif key == Qt.Key.Key_Escape:
            self.selected.emit(None)
        elif key in _PAGES:
            self._timeline.scroll_by(_PAGES[key] * frame.scale.span_s)
        elif drag and key in _UP_DOWN:
            self._aim_by_key(frame, arrow_keys.aim_along(frame, drag, _UP_DOWN[key], gaps=shift))
        elif drag and key in _LEFT_RIGHT:
            self._aim_by_key(frame, arrow_keys.aim_across(frame, drag, _LEFT_RIGHT[key]))
        elif drag and key in _DROP:
            self._drop()
        elif key in _UP_DOWN or key in _LEFT_RIGHT:
            self._walk(frame, _UP_DOWN.get(key, 0), _LEFT_RIGHT.get(key, 0))
        elif key == Qt.Key.Key_Space:
            self.pick_up_selected()
        else:
            return False
        return True

    def _walk(self, frame: Frame, along: int, across: int) -> None:
        if place := arrow_keys.walk(frame, self._ladder, along, across):
            self._ladder = place[0]
            self._timeline.reveal_ladder(place[0])
            self._timeline.reveal(place[1].ttot)
            self.selected.emit(place[1].flight.id)

    def _aim_by_key(self, frame: Frame, move: Move | None) -> None:
        if move:
            self._timeline.reveal_ladder(move.ladder)
            self._timeline.reveal(arrow_keys.time_of(frame, move))
        self._aim(move)

    def _pick_up(self, ladder: Ladder, flight_id: int) -> None:
        self._ladder = ladder
        self.selected.emit(flight_id)
        self._timeline.set_drag(Drag(ladder=ladder, flight_id=flight_id))
        self.picked_up.emit()
        self.drag_changed.emit()

    def _aim(self, move: Move | None) -> None:
        drag = self._timeline.drag
        if drag and move != drag.aim:
            self._timeline.set_drag(replace(drag, aim=move, card=None))
            self.drag_changed.emit()

    def _aim_again(self) -> None:
        timeline = self._timeline
        if timeline.drag and timeline.pointer is not None and timeline.frame:
            self._aim(timeline.frame.move_at(timeline.drag, timeline.pointer))

    def _drop(self) -> None:
        drag = self._timeline.drag
        self.cancel()
        if drag and drag.aim:
            self.dropped.emit(drag)

    def _scroll_at_edge(self) -> None:
        point, scale = self._timeline.pointer, self._timeline.scale
        if point is not None:
            past = max(0, scale.top - point.y()) - max(0, point.y() - scale.bottom + _EDGE)
            if past:
                self._timeline.scroll_by(max(-20, min(past / 2, 20)) / scale.pixels_per_s)


def _apart(one: QPointF, other: QPointF) -> bool:
    return (one - other).manhattanLength() >= QApplication.startDragDistance()


def _target(frame: Frame, point: QPointF) -> object:
    if hit := frame.flight_at(point):
        return frame.scene.outcome.scenario.by_id[hit[1]]
    return frame.arrival_at(point) or frame.measure_at(point)
