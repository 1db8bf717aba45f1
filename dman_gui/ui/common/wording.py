"""The model's values in the user's words."""

import html
import re
from typing import assert_never

from PySide6.QtCore import QDate, QLocale

from dman_gui.language import N_, current_language, tr, worded
from dman_gui.model.airport import UNNAMED_RUNWAY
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
    TaxiwayClosure,
)
from dman_gui.model.times import MINUTE, Period, Time, duration, hhmm, hhmmss, to_datetime
from dman_gui.ui.common.theme import Tone

GLOSSARY = {
    "AOBT": N_("actual off-block time"),
    "ASAT": N_("actual start-up approval time"),
    "ASRT": N_("actual start-up request time: when the pilot called ready"),
    "ATOT": N_("actual take-off time"),
    "CTOT": N_("calculated take-off time: a network slot, usually 5 min before to 10 min after"),
    "ELDT": N_("estimated landing time"),
    "EOBT": N_("estimated off-block time, as filed"),
    "ETOT": N_("estimated take-off time: off-block time plus taxi time"),
    "FCFS": N_("first come, first served"),
    "MDI": N_("minimum departure interval"),
    "RWY": N_("runway"),
    "SID": N_("standard instrument departure"),
    "TOBT": N_("target off-block time, from the airline"),
    "TSAT": N_("target start-up approval time; once issued, a promise of ±5 min"),
    "TTOT": N_("target take-off time"),
}

_STATE_NAMES = {
    FlightState.PLANNED: N_("Planned"),
    FlightState.READY: N_("Ready"),
    FlightState.APPROVED: N_("Approved"),
    FlightState.OFF_BLOCK: N_("Off-block"),
    FlightState.AT_RUNWAY: N_("At runway"),
    FlightState.AIRBORNE: N_("Airborne"),
    FlightState.SUSPENDED: N_("Suspended"),
    FlightState.CANCELLED: N_("Cancelled"),
}


def state_name(state: FlightState) -> str:
    return tr(_STATE_NAMES[state])


def day_text(time: Time) -> str:
    day = to_datetime(time)
    return QLocale(current_language()).toString(QDate(day.year, day.month, day.day), tr("dd MMM"))


def runway_text(name: str) -> str:
    return tr("RWY {name}").format(name="" if name == UNNAMED_RUNWAY else name).strip()


def tip(*lines: str) -> str:
    """A tooltip that shows the lines literally, then spells out their abbreviations."""
    shown = [worded(line) for line in lines if line]
    words = dict.fromkeys(re.findall(r"[A-Z]+", " ".join(shown)))
    meanings = [
        f"<b>{word}</b> {html.escape(tr(GLOSSARY[word]))}" for word in words if word in GLOSSARY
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
    return f"{text} · {runway_text(arrival.runway)}" if arrival.runway else text


def measure_text(measure: Measure) -> str:
    match measure:
        case Closure():
            return tr("RWY {runway} closed").format(runway=measure.runway)
        case TaxiwayClosure():
            return tr("TWY {place} closed").format(place=worded(measure.place))
        case StartupStop():
            return tr("Start-up stop")
        case Mdi():
            text = tr("MDI {gap} {targets}")
            if measure.lifts:
                text = tr("MDI {gap} {targets}, own interval lifted")
            return text.format(gap=interval(measure.interval_s), targets=worded(measure.subjects))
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


def measure_tone(measure: Measure) -> Tone:
    """Red for a measure that stops traffic, and amber for one that slows it."""
    return "bad" if isinstance(measure, Closure | StartupStop | RunwayChange) else "warning"


def sentence(text: str) -> str:
    text = worded(text)
    return text[:1].upper() + text[1:]
