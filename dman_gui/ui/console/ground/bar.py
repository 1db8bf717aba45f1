"""The controls under the console's map, and what stands in for a map without a layout."""

from collections.abc import Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QSlider, QStyle, QWidget

from dman_gui.language import tr
from dman_gui.model.times import MINUTE, Time
from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import Text, button, column, paragraph, row
from dman_gui.ui.common.wording import tip

_STEP_S = 10
_HANDLE = 14
_ROOM_FOR_ICONS = 260
_LONGEST_S = 2**31 - 1


class _Slider(QSlider):
    def mousePressEvent(self, event: QMouseEvent) -> None:
        """The handle comes to the mouse, since paging through a whole day would take too long."""
        x, span = round(event.position().x()) - _HANDLE // 2, self.width() - _HANDLE
        self.setSliderPosition(QStyle.sliderValueFromPosition(0, self.maximum(), x, span))
        super().mousePressEvent(event)


class PreviewBar(QWidget):
    """A slider over the moments of the plan."""

    chosen = Signal(object)
    """A time."""

    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.slider = _Slider(Qt.Orientation.Horizontal)
        self.now = button(actions["map_now"])
        self._first = 0
        self.slider.setSingleStep(_STEP_S)
        self.slider.setPageStep(2 * MINUTE)
        self.slider.setAccessibleName(tr("Preview a moment of the plan"))
        self.slider.setToolTip(tip(tr("Preview a moment of the plan")))
        self.slider.actionTriggered.connect(self._moved)
        self._others = [button(actions[name], flat=True) for name in ("map_fit", "map_apart")]
        self.setObjectName("compact")
        self.setLayout(row(self.now, self.slider, *self._others, margin=2))

    def show_moment(self, moment: Time, first: Time, last: Time, *, has_clock: bool) -> None:
        self._first = first
        self.slider.setRange(0, min(last - first, _LONGEST_S))
        if not self.slider.isSliderDown():
            self.slider.setValue(min(moment - first, _LONGEST_S))
        self.now.setVisible(has_clock)

    def resizeEvent(self, event: QResizeEvent) -> None:
        for each in self._others:
            each.setVisible(self.width() >= _ROOM_FOR_ICONS)

    def _moved(self) -> None:
        self.chosen.emit(self._first + self.slider.sliderPosition())


class NoLayout(QWidget):
    """Says how to get one."""

    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        title = Text(tr("No layout"), theme.sans(14, bold=True))
        text = tr(
            "The airport editor can draw a schematic, or import a real layout from X-Plane or "
            "OpenStreetMap. A new airport gets a schematic from its code."
        )
        buttons = (row(button(actions[name]), None) for name in ("airport", "new_airport"))
        self.setLayout(column(None, title, paragraph(text), *buttons, None, spacing=8, margin=12))
