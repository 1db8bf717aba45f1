"""What becomes known when, and the words in which it is announced."""

from dataclasses import replace
from typing import NamedTuple, assert_never

from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.measures import (
    Closure,
    Deicing,
    LowVisibility,
    Mdi,
    Measure,
    RunwayChange,
    StartupStop,
)
from dman_gui.model.times import HOUR, MINUTE, Period, Time, duration, hhmm
from dman_gui.rules.departures import resolve
from dman_gui.rules.taxi import TaxiTimes
from dman_gui.training.exercise import (
    Cancellation,
    Change,
    Event,
    Exercise,
    NewCtot,
    NewTobt,
    Revision,
    filed_time,
)

STRIP_AHEAD_S = 45 * MINUTE
_ARRIVAL_AHEAD_S = 2 * HOUR
_BATCH_S = 5 * MINUTE
_TOBT_TOLERANCE_S = 2 * MINUTE
_TOBT_NOTICE_S = 10 * MINUTE


class Cue(NamedTuple):
    at: Time
    change: Change | None
    announcement: str = ""


def script_of(exercise: Exercise) -> tuple[Cue, ...]:
    """In order of time. Far traffic joins in batches, which keeps each replan small."""
    events = [*_tobt_updates(exercise), *exercise.events]
    first_news: dict[str, Time] = {}
    for event in sorted(events, key=lambda event: event.at):
        if isinstance(event.change, Revision):
            first_news.setdefault(event.change.callsign, event.at)
    cues = []
    for flight in _with_steady_taxi(exercise):
        at = _batch(filed_time(flight) - STRIP_AHEAD_S)
        cues.append(Cue(min(at, first_news.get(flight.callsign, at)), flight))
    cues += [Cue(_batch(a.eldt - _ARRIVAL_AHEAD_S), a) for a in exercise.scenario.arrivals]
    cues += map(cue_of, events)
    return tuple(sorted(cues, key=lambda cue: cue.at))


def cue_of(event: Event) -> Cue:
    change = event.change
    if isinstance(change, Mdi | LowVisibility):
        # An interval cannot bind flights that left before anyone had heard of it.
        start, end = change.period
        if (start is None or start < event.at) and (end is None or event.at < end):
            change = replace(change, period=Period(event.at, end))
    facts = "" if change is None else f"{describe(change)}."
    return Cue(event.at, change, f"{event.text} {facts}".strip())


def describe(change: Change) -> str:
    match change:
        case NewTobt():
            return f"{change.callsign} has a new TOBT, {hhmm(change.time)}"
        case NewCtot():
            return f"{change.callsign} has a new slot, CTOT {hhmm(change.time)}"
        case Cancellation():
            return f"{change.callsign} is cancelled"
        case Flight():
            return f"New departure {change.callsign}, TOBT {hhmm(filed_time(change))}"
        case Arrival():
            return f"{change.callsign} lands at {hhmm(change.eldt)}"
        case _:
            return _describe_measure(change)


def _describe_measure(measure: Measure) -> str:
    start, end = measure.period
    when = "" if start is None else f" from {hhmm(start)}"
    when += "" if end is None else f" until {hhmm(end)}"
    match measure:
        case Closure():
            return f"Runway {measure.runway} is closed{when}"
        case StartupStop():
            return f"No start-ups{when}"
        case Mdi():
            targets = ", ".join(measure.fixes + measure.dests)
            return f"{duration(measure.interval_s)} between departures to {targets}{when}"
        case LowVisibility():
            return f"Low visibility: {duration(measure.interval_s)} between take-offs{when}"
        case RunwayChange():
            old, new = ", ".join(measure.old), ", ".join(measure.new)
            first = hhmm(measure.at + measure.takes_s)
            return f"Last take-off from {old} at {hhmm(measure.at)}, first from {new} at {first}"
        case Deicing():
            return f"De-icing ({measure.place}) takes {duration(measure.duration_s)}{when}"
        case _:
            assert_never(measure)


def _batch(time: Time) -> Time:
    return time - time % _BATCH_S


def _tobt_updates(exercise: Exercise) -> list[Event]:
    """An airline that is well off its EOBT says so shortly before."""
    updates = []
    for flight in exercise.scenario.flights:
        filed = filed_time(flight)
        ready = exercise.ready.get(flight.callsign, filed)
        if abs(ready - filed) > _TOBT_TOLERANCE_S:
            at = min(ready, filed) - _TOBT_NOTICE_S
            updates.append(Event(at, NewTobt(flight.callsign, ready)))
    return updates


def _with_steady_taxi(exercise: Exercise) -> tuple[Flight, ...]:
    """Congestion is counted once, on the whole list: it must not shrink as flights leave."""
    scenario = exercise.scenario
    if not (scenario.airport.taxi.per_departure_s or scenario.airport.taxi.per_arrival_s):
        return scenario.flights
    taxi = TaxiTimes(scenario)
    return tuple(
        replace(d.flight, taxi_s=taxi.seconds(d.flight, d.runway)) for d in resolve(scenario)
    )
