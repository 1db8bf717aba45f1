"""Small buttons that are painted on strips and alerts, where real widgets would be too slow."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from dman_gui.ui.common import primitives, theme

BUTTON_HEIGHT = 20
_GAP = 3


class Button(NamedTuple):
    """`command` tells the window what was pressed. An urgent button is green."""

    command: str
    text: str
    urgent: bool = False

    @property
    def width(self) -> int:
        return round(primitives.text_width(self.text, theme.sans(11, bold=True))) + 12

    def paint(self, painter: QPainter, rect: QRectF) -> None:
        colours = theme.colours()
        fill, ink = (colours.good, colours.card) if self.urgent else (colours.panel, colours.text)
        primitives.box(painter, rect, fill, colours.border)
        font = theme.sans(11, bold=self.urgent)
        primitives.write(painter, rect, self.text, font, ink, primitives.CENTRE)


def buttons_width(buttons: Sequence[Button]) -> int:
    return sum(button.width + _GAP for button in buttons) - _GAP if buttons else 0


def lay_out_buttons(buttons: Sequence[Button], left: float, top: float) -> dict[Button, QRectF]:
    areas = {}
    for button in buttons:
        areas[button] = QRectF(left, top, button.width, BUTTON_HEIGHT)
        left += button.width + _GAP
    return areas
