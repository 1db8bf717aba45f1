"""Which flight a message is about, when a callsign may fly twice."""

from collections.abc import Iterable
from typing import NamedTuple

from dman_gui.files.ats.message import EARLY_S, AtsMessage, Kind
from dman_gui.files.places import find_place, same_airport
from dman_gui.model.flight import FlightState
from dman_gui.model.messages import Message
from dman_gui.model.times import DAY, HOUR, Time, to_datetime

_SAME_EOBT_S = 3 * HOUR
"""A list may still have the scheduled time, where a message has that of the flight plan."""
_LONGEST_DELAY_S = 12 * HOUR


class Filed(NamedTuple):
    """A flight with a message's callsign."""

    key: int
    dest: str
    eobt: Time
    """In UTC."""
    state: FlightState

    @property
    def is_over(self) -> bool:
        return self.state in (FlightState.AIRBORNE, FlightState.CANCELLED)


def flight_meant(message: AtsMessage, flights: Iterable[Filed]) -> Filed:
    """The best match, and the first of equals. Raises ValueError with the reason for none."""
    flights = list(flights)
    if not flights:
        raise ValueError(Message("ats.no-flight", "no departure has this callsign"))
    # In a flight plan that is filed again, the destination may be what is new.
    if message.kind is not Kind.PLAN:
        flights = [flight for flight in flights if _may_be_same(flight.dest, message.dest)]
    if not flights:
        cause = Message("ats.other-dest", "that callsign does not fly to {dest}", dest=message.dest)
        raise ValueError(cause)
    ranked = [(rank, flight) for flight in flights if (rank := _rank(message, flight)) is not None]
    if not ranked:
        nearest = min(
            flights, key=lambda flight: abs(message.dated_eobt(flight.eobt) - flight.eobt)
        )
        cause = Message(
            "ats.other-time",
            "its date or time does not fit that flight's EOBT of {eobt:%Y-%m-%d %H:%M} UTC",
            eobt=to_datetime(nearest.eobt),
        )
        raise ValueError(cause)
    names_no_time = (message.eobt, message.new_eobt, message.atot) == (None, None, None)
    if names_no_time and sum(not flight.is_over for _, flight in ranked) > 1:
        raise ValueError(
            Message("ats.two-flights", "that callsign flies twice, and it has no EOBT")
        )
    return min(ranked, key=lambda pair: pair[0])[1]


def _may_be_same(airport: str, other: str) -> bool:
    """A list may also name a destination in words."""
    return not (find_place(airport) and find_place(other)) or same_airport(airport, other)


def _rank(message: AtsMessage, flight: Filed) -> tuple[int, ...] | None:
    """The lowest fits best. None does not fit."""
    if message.eobt is not None:
        apart_s = abs(message.dated_eobt(flight.eobt) - flight.eobt)
        return (apart_s, flight.is_over) if apart_s <= _SAME_EOBT_S else None
    # A delay or a departure has only its new time, and either day if midnight lies between.
    times = message.times(flight.eobt)
    new = times.get("atot") or times.get("eobt") or flight.eobt
    if message.day is not None and message.day // DAY not in (flight.eobt // DAY, new // DAY):
        return None
    earliest_s = _SAME_EOBT_S if message.kind is Kind.CHANGE else EARLY_S
    if not -earliest_s <= new - flight.eobt <= _LONGEST_DELAY_S:
        return None
    if message.kind is Kind.DELAY:
        return flight.is_over, new < flight.eobt, abs(new - flight.eobt)
    return abs(new - flight.eobt), flight.is_over
