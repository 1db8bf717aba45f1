"""The mouse and the keyboard on the map."""

from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication

from dman_gui.ui.map.view import GroundMap

ZOOM_STEP = 1.3

_KEY = Qt.Key
_ZOOM_KEYS = {_KEY.Key_Plus: 1, _KEY.Key_Equal: 1, _KEY.Key_Minus: -1}
_PAN_KEYS = {
    _KEY.Key_Left: (1, 0),
    _KEY.Key_Right: (-1, 0),
    _KEY.Key_Up: (0, 1),
    _KEY.Key_Down: (0, -1),
}
_PAN_STEP = 60


class MapGestures(QObject):
    """Pans and zooms the map, and tells what is clicked or pointed at."""

    selected = Signal(object)
    """An aircraft's id."""
    menu_requested = Signal(object, QPoint)
    """An aircraft's id, and where on the screen."""
    ground_clicked = Signal(QPointF)
    hovered = Signal(object)
    """The pixel of ground under the mouse, or None."""

    def __init__(self, ground: GroundMap) -> None:
        super().__init__(ground)
        self._map = ground
        self._pressed: QPointF | None = None
        self._pointer: QPointF | None = None
        self._is_panning = False
        ground.setMouseTracking(True)
        ground.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent):
            self._mouse(event)
        elif isinstance(event, QWheelEvent):
            self._map.zoom(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())
            self._move(event.position(), is_held=False)
        elif isinstance(event, QKeyEvent):
            return self._key(event)
        elif isinstance(event, QContextMenuEvent):
            self._click(QPointF(event.pos()), event.globalPos())
        else:
            if event.type() == QEvent.Type.Leave and not QApplication.activePopupWidget():
                self._pointer = None
                self.hovered.emit(None)
            return False
        return True

    def _mouse(self, event: QMouseEvent) -> None:
        at, is_left = event.position(), event.button() is Qt.MouseButton.LeftButton
        if event.type() == QEvent.Type.MouseMove:
            self._move(at, bool(event.buttons() & Qt.MouseButton.LeftButton))
        elif is_left and event.type() == QEvent.Type.MouseButtonRelease:
            was_click = self._pressed is not None and not self._is_panning
            self._pressed, self._is_panning = None, False
            self._map.unsetCursor()
            if was_click:
                self._click(at, None)
        elif is_left:
            self._pressed = at

    def _move(self, at: QPointF, is_held: bool) -> None:
        self._pointer = at
        if self._pressed is None or not is_held:
            self.hovered.emit(at if self._map.aircraft_at(at) is None else None)
            return
        moved = at - self._pressed
        if self._is_panning or moved.manhattanLength() >= QApplication.startDragDistance():
            self._pressed, self._is_panning = at, True
            self._map.setCursor(Qt.CursorShape.ClosedHandCursor)
            self._map.pan(moved)

    def _click(self, at: QPointF, menu_at: QPoint | None) -> None:
        aircraft = self._map.aircraft_at(at)
        if aircraft is None:
            self.ground_clicked.emit(at)
        elif menu_at is None:
            self.selected.emit(aircraft)
        else:
            self.menu_requested.emit(aircraft, menu_at)

    def _key(self, event: QKeyEvent) -> bool:
        """While the map has the focus, its keys come before the window's shortcuts."""
        key = _KEY(event.key())
        if key not in (*_ZOOM_KEYS, *_PAN_KEYS, _KEY.Key_0):
            return False
        event.accept()
        if event.type() != QEvent.Type.KeyPress:
            return True
        if key in _ZOOM_KEYS:
            self._map.zoom(ZOOM_STEP ** _ZOOM_KEYS[key], self._pointer)
        elif key in _PAN_KEYS:
            self._map.pan(QPointF(*_PAN_KEYS[key]) * _PAN_STEP)
        else:
            self._map.fit()
        return True
