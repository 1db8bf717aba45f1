"""An exercise's script: when each flight and event becomes known, and how it is announced."""

from dataclasses import replace
from typing import NamedTuple, assert_never

from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.measure_texts import describe_measure
from dman_gui.model.measures import (
    LowVisibility,
    Mdi,
    Measure,
)
from dman_gui.model.messages import SPACE, Message, full_stop, joined
from dman_gui.model.times import HOUR, MINUTE, Period, Time, hhmm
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
    tobt_of,
)

STRIP_AHEAD_S = 45 * MINUTE
_ARRIVAL_AHEAD_S = 2 * HOUR
_BATCH_S = 5 * MINUTE
_TOBT_TOLERANCE_S = 2 * MINUTE
_TOBT_NOTICE_S = 10 * MINUTE


class ScriptStep(NamedTuple):
    """A change that becomes known at `at`, and how it is announced."""

    at: Time
    change: Change | None
    announcement: Message | None = None

    @property
    def callsign(self) -> str:
        """The flight that it is about, if any."""
        change = self.change
        return "" if change is None or isinstance(change, Measure) else change.callsign


def script_of(exercise: Exercise) -> tuple[ScriptStep, ...]:
    """In order of time. Later flights join in batches, which keeps each replan small."""
    events = [*_tobt_updates(exercise), *exercise.events]
    first_news: dict[str, Time] = {}
    for event in sorted(events, key=lambda event: event.at):
        if isinstance(event.change, Revision):
            first_news.setdefault(event.change.callsign, event.at)
    steps = []
    for flight in _with_fixed_taxi_times(exercise):
        at = _batch_time(tobt_of(flight) - STRIP_AHEAD_S)
        steps.append(ScriptStep(min(at, first_news.get(flight.callsign, at)), flight))
    steps += [
        ScriptStep(_batch_time(a.eldt - _ARRIVAL_AHEAD_S), a) for a in exercise.scenario.arrivals
    ]
    steps += map(step_of, events)
    return tuple(sorted(steps, key=lambda step: step.at))


def step_of(event: Event) -> ScriptStep:
    change = event.change
    if isinstance(change, Mdi | LowVisibility):
        # An interval cannot bind flights that left before anyone had heard of it.
        start, end = change.period
        if (start is None or start < event.at) and (end is None or event.at < end):
            change = replace(change, period=Period(event.at, end))
    facts = "" if change is None else full_stop(describe(change))
    return ScriptStep(event.at, change, joined((event.text, facts), SPACE))


def describe(change: Change) -> Message:
    """The change in words, without a full stop."""
    if isinstance(change, Measure):
        return describe_measure(change)
    name = change.callsign
    match change:
        case NewTobt():
            time = hhmm(change.time)
            return Message("news.tobt", "{name} has a new TOBT, {time}", name=name, time=time)
        case NewCtot():
            time = hhmm(change.time)
            return Message("news.ctot", "{name} has a new slot, CTOT {time}", name=name, time=time)
        case Cancellation():
            return Message("news.cancelled", "{name} is cancelled", name=name)
        case Flight():
            time = hhmm(tobt_of(change))
            return Message("news.flight", "New departure {name}, TOBT {time}", name=name, time=time)
        case Arrival():
            time = hhmm(change.eldt)
            return Message("news.arrival", "{name} lands at {time}", name=name, time=time)
        case _:
            assert_never(change)


def _batch_time(time: Time) -> Time:
    return time - time % _BATCH_S


def _tobt_updates(exercise: Exercise) -> list[Event]:
    """A flight that will be ready well before or after its EOBT sends a new TOBT in advance."""
    updates = []
    for flight in exercise.scenario.flights:
        filed = tobt_of(flight)
        ready = exercise.ready.get(flight.callsign, filed)
        if abs(ready - filed) > _TOBT_TOLERANCE_S:
            at = min(ready, filed) - _TOBT_NOTICE_S
            updates.append(Event(at, NewTobt(flight.callsign, ready)))
    return updates


def _with_fixed_taxi_times(exercise: Exercise) -> tuple[Flight, ...]:
    """Congestion is counted once, on the whole list: it must not shrink as flights leave."""
    scenario = exercise.scenario
    if not (scenario.airport.taxi.per_departure_s or scenario.airport.taxi.per_arrival_s):
        return scenario.flights
    taxi = TaxiTimes(scenario)
    return tuple(
        replace(d.flight, taxi_s=taxi.seconds(d.flight, d.runway)) for d in resolve(scenario)
    )
