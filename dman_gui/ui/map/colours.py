"""The colours of the ground in each theme. They are dull, so that the traffic stands out."""

from typing import NamedTuple

from PySide6.QtGui import QColor

from dman_gui.ui.common import theme


class GroundColours(NamedTuple):
    """One for each kind of thing on the ground."""

    grass: QColor
    pavement: QColor
    building: QColor
    runway: QColor
    idle_runway: QColor
    marking: QColor
    centre_line: QColor
    holding_point: QColor
    taxiway_name: QColor


def _colours(names: str) -> GroundColours:
    return GroundColours(*map(QColor, names.split()))


_DARK = _colours("#10171e #26303d #3a4a61 #465368 #222b38 #c3ccd9 #66694f #c9705f #cdc27f")
_LIGHT = _colours("#eef2ee #d0d6de #a2aec0 #8793a3 #bcc3cd #ffffff #b09a45 #c0503c #6f5f0c")


def ground_colours() -> GroundColours:
    return _LIGHT if theme.colours() is theme.LIGHT else _DARK
