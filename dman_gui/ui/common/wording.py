"""The console's words for the model's values."""

import html
import re
from typing import assert_never

from dman_gui.language import tr, worded
from dman_gui.model.flight import Arrival, FlightState
from dman_gui.model.measures import (
    Closure,
    Deicing,
    DeicingPlace,
    LowVisibility,
    Mdi,
    Measure,
    RunwayChange,
    StartupStop,
)
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import MINUTE, Period, duration, hhmm, hhmmss

GLOSSARY = {
    "AOBT": tr("actual off-block time"),
    "ARDT": tr("actual ready time"),
    "ASAT": tr("actual start-up approval time"),
    "ATOT": tr("actual take-off time"),
    "CTOT": tr("calculated take-off time: a network slot, from 5 min before to 10 min after"),
    "ELDT": tr("estimated landing time"),
    "EOBT": tr("estimated off-block time, as filed"),
    "ETOT": tr("earliest take-off time: off-block time plus taxi time"),
    "FCFS": tr("first come, first served"),
    "MDI": tr("minimum departure interval"),
    "RWY": tr("runway"),
    "SID": tr("standard instrument departure"),
    "TOBT": tr("target off-block time, from the airline"),
    "TSAT": tr("target start-up approval time; once issued, a promise of ±5 min"),
    "TTOT": tr("target take-off time"),
}

STATE_NAMES = {
    FlightState.PLANNED: tr("Planned"),
    FlightState.READY: tr("Ready"),
    FlightState.APPROVED: tr("Approved"),
    FlightState.OFF_BLOCK: tr("Off-block"),
    FlightState.AT_RUNWAY: tr("At runway"),
    FlightState.AIRBORNE: tr("Airborne"),
    FlightState.SUSPENDED: tr("Suspended"),
    FlightState.CANCELLED: tr("Cancelled"),
}


def tip(*lines: str) -> str:
    """A tooltip that shows the lines literally, then spells out their abbreviations."""
    shown = [worded(line) for line in lines if line]
    words = dict.fromkeys(re.findall(r"[A-Z]+", " ".join(shown)))
    meanings = [
        f"<b>{word}</b> {html.escape(GLOSSARY[word])}" for word in words if word in GLOSSARY
    ]
    body = "<br>".join(html.escape(line) for line in shown if line not in GLOSSARY)
    paragraphs = (part for part in (body, "<br>".join(meanings)) if part)
    return "".join(f"<p style='white-space:pre'>{part}</p>" for part in paragraphs)


def menu_text(text: str) -> str:
    """Users' text for a menu or a button, where & would mark a shortcut."""
    return worded(text).replace("&", "&&")


def interval(seconds: int) -> str:
    if seconds % MINUTE:
        return tr("{seconds} s").format(seconds=seconds)
    return tr("{minutes} min").format(minutes=seconds // MINUTE)


def delay(seconds: float) -> str:
    return duration(seconds, signed=True) if seconds else ""


def tsat_text(planned: PlannedFlight) -> str:
    """An issued TSAT is a whole minute. Until then it is the exact start time."""
    return hhmmss(planned.tsat) if planned.issued_tsat is None else hhmm(planned.tsat)


def planned_times(planned: PlannedFlight, separator: str = "  ") -> str:
    times = [f"TSAT {tsat_text(planned)}", f"TTOT {hhmmss(planned.ttot)}"]
    if planned.issued_tsat is not None and not planned.flight.state.started:
        times.insert(1, tr("start {time}").format(time=hhmmss(planned.start_at)))
    return separator.join(times)


def period_text(period: Period) -> str:
    start, end = period
    if start is None:
        return tr("all day") if end is None else tr("until {end}").format(end=hhmm(end))
    if end is None:
        return tr("from {start}").format(start=hhmm(start))
    return hhmm(start) if start == end else f"{hhmm(start)}–{hhmm(end)}"


def arrival_text(arrival: Arrival) -> str:
    text = tr("Arrival {callsign}, ELDT {time}")
    text = text.format(callsign=arrival.callsign, time=hhmmss(arrival.eldt))
    return f"{text}, RWY {arrival.runway}" if arrival.runway else text


def measure_text(measure: Measure) -> str:
    match measure:
        case Closure():
            return tr("RWY {runway} closed").format(runway=measure.runway)
        case StartupStop():
            return tr("Start-up stop")
        case Mdi():
            targets = ", ".join(measure.fixes + measure.dests)
            return tr("MDI {gap} {targets}").format(
                gap=interval(measure.interval_s), targets=targets
            )
        case LowVisibility():
            text = tr("Low visibility {gap}").format(gap=interval(measure.interval_s))
            return " ".join((text, *measure.runways))
        case RunwayChange():
            old, new = ", ".join(measure.old), ", ".join(measure.new)
            return tr("RWY change {old} → {new}").format(old=old, new=new)
        case Deicing():
            on_stand = measure.place is DeicingPlace.STAND
            text = tr("De-icing on stand {time}") if on_stand else tr("Remote de-icing {time}")
            return " ".join((text.format(time=interval(measure.duration_s)), *measure.callsigns))
        case _:
            assert_never(measure)


def sentence(text: str) -> str:
    text = worded(text)
    return text[:1].upper() + text[1:]
