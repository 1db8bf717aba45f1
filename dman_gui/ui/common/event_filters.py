"""Event filters for what a widget has no handler of its own for.

Overriding `event` would do the same. But every other handler would then run inside that override,
and PySide crashes on Python 3.11 when an exception passes through two overrides.
"""

from collections.abc import Callable, Sequence
from contextlib import ExitStack

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, QTimer
from PySide6.QtGui import QHelpEvent, QKeyEvent
from PySide6.QtWidgets import QToolTip, QWidget

from dman_gui.solver.stop import searches_paused
from dman_gui.ui.common.wording import tip

_ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class _Filter(QObject):
    def __init__(self, widget: QWidget) -> None:
        super().__init__(widget)
        widget.installEventFilter(self)


class KeepEnter(_Filter):
    """Gives Enter to the widget while `wanted` says so, and not to the window's shortcut."""

    def __init__(self, widget: QWidget, wanted: Callable[[], object] = lambda: True) -> None:
        self._wanted = wanted
        super().__init__(widget)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_enter = isinstance(event, QKeyEvent) and event.key() in _ENTER_KEYS
        if is_enter and event.type() == QEvent.Type.ShortcutOverride and self._wanted():
            event.accept()
            return True
        return False


class Tooltips(_Filter):
    """Shows the lines that `explain` gives for the point under the mouse."""

    def __init__(self, widget: QWidget, explain: Callable[[QPointF], Sequence[str]]) -> None:
        self._widget, self._explain = widget, explain
        super().__init__(widget)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            lines = self._explain(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), tip(*lines), self._widget)
            return True
        return False


class OnLayoutChange(_Filter):
    """Calls `changed` when the widget's size, or that which its contents want, has changed."""

    def __init__(self, widget: QWidget, changed: Callable[[], None]) -> None:
        self._changed = changed
        super().__init__(widget)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._changed()
        return False


class PaintingFirst(_Filter):
    """Pauses the searches while a window is painted, so that it has the interpreter lock."""

    def __init__(self, window: QWidget) -> None:
        self._pause = ExitStack()
        super().__init__(window)
        self._resume = QTimer(self, interval=0, singleShot=True)
        self._resume.timeout.connect(self._end_pause)
        self.destroyed.connect(self._pause.close)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.UpdateRequest and not self._resume.isActive():
            self._pause.enter_context(searches_paused())
            self._resume.start()
        return False

    def _end_pause(self) -> None:
        self._pause.close()
