"""An electronic flight strip: what it says, and how it is drawn."""

from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from dman_gui.language import tr
from dman_gui.model.flight import SLOT_CLOSES_S, SLOT_OPENS_S, TSAT_WINDOW_S, FlightState
from dman_gui.model.times import MINUTE, Time, duration, hhmm
from dman_gui.rules.departures import wake_category
from dman_gui.training.actions import Verb
from dman_gui.training.aircraft import Aircraft
from dman_gui.training.exercise import filed_time
from dman_gui.training.simulation import Simulation
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.common.widgets import Tone
from dman_gui.ui.common.wording import planned_times

HEIGHT = 64

_BUTTON_WIDTH = 38
_BUTTON_TEXTS = {Verb.HOLD: tr("Hold"), Verb.APPROVE: tr("Start"), Verb.CLEAR: tr("Clear")}
_VERBS = {FlightState.READY: (Verb.APPROVE, Verb.HOLD), FlightState.AT_RUNWAY: (Verb.CLEAR,)}


class Strip(NamedTuple):
    """All that it shows, so that its picture can be kept from frame to frame."""

    callsign: str
    bay: FlightState
    time: Time
    """By which its bay is sorted."""
    type: str
    wake: str
    fix: str
    fix_number: int
    runway: str
    slot: str
    slot_tone: Tone
    target: str
    status: str
    tone: Tone
    due: bool
    verbs: tuple[Verb, ...]


def strip_of(run: Simulation, aircraft: Aircraft, *, live: bool) -> Strip:
    flight, planned, state = aircraft.flight, run.planned(aircraft), aircraft.state
    airport = run.exercise.scenario.airport
    time, target, runway = filed_time(flight), tr("No TSAT"), ""
    if planned:
        time, target = planned.start_at, f"TSAT {hhmm(planned.tsat)}"
        if state.started:
            time, target = planned.ttot, f"TTOT {hhmm(planned.ttot)}"
        runway = planned.runway if len(airport.runways) > 1 else ""
    status, tone = _status(run, aircraft, time)
    late = planned and flight.ctot is not None and planned.ttot > flight.ctot + SLOT_CLOSES_S
    return Strip(
        callsign=flight.callsign,
        bay=FlightState.OFF_BLOCK if state is FlightState.APPROVED else state,
        time=time,
        type=flight.type,
        wake=wake_category(airport.wake, flight),
        fix=flight.fix,
        fix_number=list(airport.fixes).index(flight.fix) if flight.fix else -1,
        runway=runway,
        slot="" if flight.ctot is None else f"C{hhmm(flight.ctot)}",
        slot_tone="bad" if late else "accent",
        target=target,
        status=status,
        tone=tone,
        due=state in _VERBS and time <= run.now,
        verbs=_VERBS.get(state, ()) if live else (),
    )


def explain(run: Simulation, aircraft: Aircraft) -> list[str]:
    flight, planned = aircraft.flight, run.planned(aircraft)
    runway = f"RWY {planned.runway}" if planned else ""
    names = (flight.callsign, flight.type, runway, flight.fix, flight.dest)
    lines = [" · ".join(filter(None, names)), f"TOBT {hhmm(filed_time(flight))}"]
    if planned:
        text = tr("Wake {wake}, taxi time {time}")
        lines += [
            planned_times(planned),
            text.format(wake=planned.wake, time=duration(planned.taxi_s)),
        ]
    if flight.ctot is not None:
        opens, closes = hhmm(flight.ctot - SLOT_OPENS_S), hhmm(flight.ctot + SLOT_CLOSES_S)
        text = tr("CTOT {ctot}: take off from {opens} to {closes}")
        lines.append(text.format(ctot=hhmm(flight.ctot), opens=opens, closes=closes))
    return lines


def _status(run: Simulation, aircraft: Aircraft, time: Time) -> tuple[str, Tone]:
    left_s = time - run.now
    if aircraft.state is FlightState.PLANNED:
        return f"TOBT {hhmm(filed_time(aircraft.flight))}", "muted"
    if aircraft.state in (FlightState.APPROVED, FlightState.OFF_BLOCK):
        targets = run.outcome.plan.targets[aircraft.flight.id]
        to_go_s = (targets.rerouted_eta or (aircraft.aobt or 0) + targets.taxi_s) - run.now
        return tr("{minutes} min to go").format(minutes=max(1, round(to_go_s / MINUTE))), "muted"
    if left_s > 0:
        text = tr("held {time}") if aircraft.held and aircraft.asat is None else tr("in {time}")
        return text.format(time=duration(left_s)), "muted"
    since = run.outcome.plan.targets[aircraft.flight.id].overdue_since
    if run.now > (time if since is None else since) + TSAT_WINDOW_S:
        return tr("overdue"), "bad"
    return tr("now"), "good"


def buttons(strip: Strip, rect: QRectF) -> dict[Verb, QRectF]:
    right, top = rect.right() - 5, rect.bottom() - 24
    return {
        verb: QRectF(right - (number + 1) * (_BUTTON_WIDTH + 3) + 3, top, _BUTTON_WIDTH, 20)
        for number, verb in enumerate(strip.verbs)
    }


@lru_cache(maxsize=128)
def picture(strip: Strip, width: int, ratio: float, selected: bool, colours: theme.Theme) -> QImage:
    size = round(width * ratio), round(HEIGHT * ratio)
    image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _paint(painter, QRectF(0, 0, width, HEIGHT), strip, selected, colours)
    return image


def _paint(
    painter: QPainter, rect: QRectF, strip: Strip, selected: bool, colours: theme.Theme
) -> None:
    edge = colours.good if strip.due else colours.accent if selected else None
    primitives.box(painter, rect, colours.selection if selected else colours.raised, edge, radius=5)
    fixes = colours.fixes
    stripe = colours.faint if strip.fix_number < 0 else fixes[strip.fix_number % len(fixes)]
    primitives.box(painter, QRectF(4, 5, 3, HEIGHT - 10), stripe, radius=1.5)
    first, second, third = (QRectF(13, top, rect.width() - 20, 18) for top in (4, 22, 41))
    small = theme.mono(11)
    wake = QRectF(first.right() - 17, first.top() + 1, 18, 16)
    primitives.box(painter, wake, colours.card, radius=3)
    primitives.write(
        painter, wake, strip.wake, theme.mono(12, bold=True), colours.text, primitives.CENTRE
    )
    primitives.write(
        painter,
        first.adjusted(0, 0, -23, 0),
        strip.type[:4],
        small,
        colours.muted,
        primitives.RIGHT,
    )
    name = first.adjusted(0, 0, -54, 0)
    primitives.write(painter, name, strip.callsign, theme.mono(13, bold=True), colours.text)
    status_font, tone = theme.sans(11, bold=strip.tone != "muted"), _colour(strip.tone, colours)
    primitives.write(
        painter, second if strip.verbs else third, strip.status, status_font, tone, primitives.RIGHT
    )
    second.adjust(
        0, 0, -primitives.text_width(strip.status, status_font) - 4 if strip.verbs else 0, 0
    )
    fields = (
        (strip.fix, stripe),
        (strip.slot, _colour(strip.slot_tone, colours)),
        (strip.runway, colours.muted),
    )
    for text, colour in fields:
        if text and primitives.text_width(text, small) <= second.width():
            primitives.write(painter, second, text, small, colour)
            second.adjust(primitives.text_width(text, small) + 6, 0, 0, 0)
    primitives.write(painter, third, strip.target, small, colours.text)
    for verb, area in buttons(strip, rect).items():
        urged = strip.due and verb is not Verb.HOLD
        primitives.box(painter, area, colours.good if urged else colours.panel, colours.border)
        colour = colours.card if urged else colours.text
        primitives.write(
            painter,
            area,
            _BUTTON_TEXTS[verb],
            theme.sans(11, bold=urged),
            colour,
            primitives.CENTRE,
        )


def _colour(tone: Tone, colours: theme.Theme) -> QColor:
    colour: QColor = getattr(colours, tone or "text")
    return colour
