"""How a flight's standing is shown, alike on the timeline and in the list."""

from enum import Enum, auto

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from dman_gui.language import tr
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time, duration, hhmm, hhmmss
from dman_gui.rules.remembering import TsatWindow, tsat_window, unacknowledged_change_s
from dman_gui.ui.common import theme
from dman_gui.ui.common.wording import STATE_NAMES, planned_times


class Sign(Enum):
    CHOICE = auto()
    PIN = auto()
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
_OUTLINES = {
    Sign.CHOICE: ((0, -4.5), (4.5, 0), (0, 4.5), (-4.5, 0)),
    Sign.PIN: ((-2.5, -5), (2.5, -5), (2, -1), (4, 1.5), (0.7, 1.5), (0, 5.5),
        (-0.7, 1.5), (-4, 1.5), (-2, -1)),
    Sign.PRIORITY: ((0, -5), (4.5, 0), (1.5, 0), (1.5, 4.5), (-1.5, 4.5), (-1.5, 0), (-4.5, 0)),
    Sign.MOVING: ((-3, -4), (4, 0), (-3, 4)),
    Sign.HOLDING: ((-3.5, -3.5), (3.5, -3.5), (3.5, 3.5), (-3.5, 3.5)),
}  # fmt: skip


def signs_of(flight: Flight, *, chosen: bool) -> tuple[Sign, ...]:
    signs = (
        Sign.CHOICE if chosen else None,
        Sign.PIN if flight.pin is not None else None,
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


def tsat_colour(scenario: Scenario, planned: PlannedFlight) -> QColor:
    colours = theme.colours()
    if scenario.now is None:
        return colours.text
    match tsat_window(scenario, planned):
        case TsatWindow.OPEN:
            return colours.good
        case TsatWindow.MISSED:
            return colours.bad
        case TsatWindow.BEFORE:
            return colours.text
        case _:
            return colours.muted


def is_due(scenario: Scenario, planned: PlannedFlight) -> bool:
    """Whether the flight is ready and its start time has come."""
    ready = planned.flight.state is FlightState.READY
    return ready and scenario.now is not None and planned.start_at <= scenario.now


def tsat_changed(scenario: Scenario, planned: PlannedFlight) -> bool:
    return unacknowledged_change_s(scenario, planned) != 0


def actual_times(flight: Flight) -> dict[str, Time]:
    times = {"ARDT": flight.ardt, "ASAT": flight.asat, "AOBT": flight.aobt, "ATOT": flight.atot}
    return {name: time for name, time in times.items() if time is not None}


def describe(scenario: Scenario, flight: Flight, planned: PlannedFlight | None) -> list[str]:
    """Everything about a flight in words, its signs and colours included."""
    route = (flight.callsign, flight.type, flight.fix, flight.dest, flight.stand or flight.apron)
    times = {"EOBT": flight.eobt, "TOBT": flight.tobt}
    if planned:
        times |= {"ETOT": planned.etot}
    return [
        " · ".join(part for part in (*route, STATE_NAMES[flight.state]) if part),
        "  ".join(f"{name} {hhmmss(time)}" for name, time in times.items() if time is not None),
        planned_times(planned) if planned else "",
        "  ".join(f"{name} {hhmmss(time)}" for name, time in actual_times(flight).items()),
        *_restrictions(scenario, flight),
        *(_tsat_notes(scenario, planned) if planned else ()),
        flight.remark,
    ]


def _restrictions(scenario: Scenario, flight: Flight) -> list[str]:
    notes = []
    if flight.ctot is not None:
        notes.append(f"CTOT {hhmm(flight.ctot)}")
    if flight.pin is not None:
        notes.append(tr("Pinned to {time}").format(time=hhmmss(flight.pin)))
    if flight.weight != 1:
        notes.append(tr("Its delay counts {weight:g} times").format(weight=flight.weight))
    if flight.intersection:
        notes.append(tr("Leaves from an intersection"))
    if any(choice.flight_id == flight.id for choice in scenario.choices):
        notes.append(tr("Held in this order by your choice"))
    return notes


def _tsat_notes(scenario: Scenario, planned: PlannedFlight) -> list[str]:
    window = tsat_window(scenario, planned)
    notes = {
        TsatWindow.OPEN: [tr("Its ±5 min start-up window is open")],
        TsatWindow.MISSED: [tr("It was due to start over 5 min ago")],
    }.get(window or TsatWindow.BEFORE, [])
    if change_s := unacknowledged_change_s(scenario, planned):
        text = tr("TSAT changed by {change}, not yet acknowledged")
        notes.append(text.format(change=duration(change_s, signed=True)))
    return notes
