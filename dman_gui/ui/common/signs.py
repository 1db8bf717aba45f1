"""The symbols and colours of a flight's state, alike on the timeline, the strips and the list."""

from enum import Enum, auto

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPen

from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.rules.memory import (
    TsatWindow,
    tsat_window,
    unacknowledged_change_s,
    unacknowledged_runway,
)
from dman_gui.ui.common import theme
from dman_gui.ui.common.theme import Tone


class Sign(Enum):
    """A small symbol beside a callsign."""

    CHOICE = auto()
    PIN = auto()
    MOVED = auto()
    SLOT = auto()
    PRIORITY = auto()
    READY = auto()
    APPROVED = auto()
    MOVING = auto()
    HOLDING = auto()


_STATE_SIGNS = {
    FlightState.READY: Sign.READY,
    FlightState.APPROVED: Sign.APPROVED,
    FlightState.OFF_BLOCK: Sign.MOVING,
    FlightState.AT_RUNWAY: Sign.HOLDING,
}
_WINDOW_TONES: dict[TsatWindow, Tone] = {
    TsatWindow.BEFORE: "",
    TsatWindow.OPEN: "good",
    TsatWindow.MISSED: "bad",
}
_OUTLINES = {
    Sign.CHOICE: ((0, -4.5), (4.5, 0), (0, 4.5), (-4.5, 0)),
    Sign.PIN: ((-2.5, -5), (2.5, -5), (2, -1), (4, 1.5), (0.7, 1.5), (0, 5.5),
        (-0.7, 1.5), (-4, 1.5), (-2, -1)),
    Sign.MOVED: ((-5.5, 0), (-1.5, -3.8), (-1.5, -1), (1.5, -1), (1.5, -3.8), (5.5, 0),
        (1.5, 3.8), (1.5, 1), (-1.5, 1), (-1.5, 3.8)),
    Sign.PRIORITY: ((0, -5), (4.5, 0), (1.5, 0), (1.5, 4.5), (-1.5, 4.5), (-1.5, 0), (-4.5, 0)),
    Sign.MOVING: ((-3, -4), (4, 0), (-3, 4)),
    Sign.HOLDING: ((-3.5, -3.5), (3.5, -3.5), (3.5, 3.5), (-3.5, 3.5)),
}  # fmt: skip


def signs_of(flight: Flight, *, chosen: bool, moved: bool) -> tuple[Sign, ...]:
    signs = (
        Sign.CHOICE if chosen else None,
        Sign.PIN if flight.pin is not None else None,
        Sign.MOVED if moved else None,
        _STATE_SIGNS.get(flight.state),
        Sign.SLOT if flight.ctot is not None else None,
        Sign.PRIORITY if flight.weight > 1 else None,
    )
    return tuple(sign for sign in signs if sign)


def paint_sign(painter: QPainter, x: float, y: float, sign: Sign) -> None:
    colours = theme.colours()
    colour = colours.good if sign in _STATE_SIGNS.values() else colours.accent
    painter.setPen(Qt.PenStyle.NoPen if sign in _OUTLINES else QPen(colour, 1.5))
    painter.setBrush(Qt.BrushStyle.NoBrush if sign is Sign.READY else colour)
    if sign in _OUTLINES:
        painter.drawPolygon([QPointF(x + dx, y + dy) for dx, dy in _OUTLINES[sign]])
    elif sign is Sign.SLOT:
        painter.setFont(theme.sans(11, bold=True))
        painter.drawText(QRectF(x - 6, y - 8, 12, 16), Qt.AlignmentFlag.AlignCenter, "C")
    else:
        painter.drawEllipse(QPointF(x, y), 3.2, 3.2)


def tsat_tone(scenario: Scenario, planned: PlannedFlight) -> Tone:
    if scenario.now is None:
        return ""
    window = tsat_window(scenario, planned)
    return "muted" if window is None else _WINDOW_TONES[window]


def tsat_changed(scenario: Scenario, planned: PlannedFlight) -> bool:
    """Whether the pilot has yet to be told a new TSAT."""
    return unacknowledged_change_s(scenario, planned) != 0


def must_be_told(scenario: Scenario, planned: PlannedFlight) -> bool:
    """Whether the pilot has yet to be told a new TSAT or a new runway."""
    return tsat_changed(scenario, planned) or bool(unacknowledged_runway(scenario, planned))
