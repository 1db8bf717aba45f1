"""The `[[event]]` tables of an exercise file."""

from dman_gui.files.measures import arrival_from_data, measure_from_data
from dman_gui.files.toml import DataError, errors_under, known_name
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.training.exercise import (
    Cancellation,
    Change,
    Event,
    Exercise,
    NewCtot,
    NewTobt,
    tobt_of,
)
from dman_gui.training.files.reading.traffic import read_flight
from dman_gui.training.files.reading.values import dated
from dman_gui.training.files.schema import EventTable

_REVISIONS = ("tobt", "ctot", "cancelled")
"""The changes to a flight that is in the exercise already."""
_CHANGES = (*_REVISIONS, "measure", "flight", "arrival")


def read_event(table: EventTable, exercise: Exercise) -> Event:
    times = [tobt_of(flight) for flight in exercise.scenario.flights]
    at = dated(table.at, (min(times) + max(times)) // 2)
    given = [key for key in _CHANGES if getattr(table, key) not in (None, False)]
    if len(given) > 1:
        raise DataError(
            Message(
                "event.two-changes",
                "one event cannot have both {one} and {other}",
                one=given[0],
                other=given[1],
            ),
            given[1],
        )
    is_revision = any(key in _REVISIONS for key in given)
    if is_revision != (table.callsign is not None):
        raise DataError(
            Message("event.callsign", "callsign goes with one of tobt, ctot and cancelled = true")
        )
    return Event(at, _change(table, exercise, at), table.text)


def _change(table: EventTable, exercise: Exercise, at: Time) -> Change | None:
    moment = Scenario(airport=exercise.scenario.airport, now=at)
    if table.callsign is not None:
        known = [flight.callsign for flight in exercise.flights]
        callsign = known_name(table.callsign, known, "flight", "callsign")
        if table.tobt is not None:
            return NewTobt(callsign, dated(table.tobt, at))
        if table.ctot is not None:
            return NewCtot(callsign, dated(table.ctot, at))
        return Cancellation(callsign)
    if table.measure is not None:
        with errors_under("measure"):
            return measure_from_data(table.measure, moment)
    if table.arrival is not None:
        with errors_under("arrival"):
            return arrival_from_data(table.arrival, moment)
    if table.flight is not None:
        if table.flight.ready is not None:
            raise DataError(
                Message("event.ready", "a flight that an event brings is ready at its EOBT"),
                "flight",
                "ready",
            )
        with errors_under("flight"):
            return read_flight(table.flight, 0, moment.airport, at)
    return None
