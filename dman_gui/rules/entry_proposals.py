"""Which holding point each flight should use, so that the plan's order can be flown."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from dman_gui.model.flight import FlightState
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.departures import Departure
from dman_gui.rules.ground.usable_entries import usable_entries

_IN_TRAIL_S = 15
"""The time between two aircraft that taxi up to one holding point."""


class Proposal(NamedTuple):
    """A flight's holding point."""

    entry: str
    gives_way_until: Time | None = None
    """When it may join the queue, if it would be there ahead of a flight that goes first."""


class _Tail(NamedTuple):
    """The last flight so far in a holding point's queue."""

    joins_at: Time = 0
    ttot: Time = 0


class EntryProposals:
    """Takes a plan's take-offs in their order.

    Each flight goes to the queue that clears first among those that it reaches after the flights
    ahead of it. That spreads the flights, so the next two can change places to the last moment.
    """

    def __init__(self, scenario: Scenario, takeoffs: Iterable[tuple[Departure, Time]]) -> None:
        self._layout = scenario.airport.layout
        self._tails: dict[tuple[str, str], _Tail] = defaultdict(_Tail)
        self._waiting = {
            d.flight.id: (d.runway, d.flight.entry)
            for d, _ in takeoffs
            if d.flight.state is FlightState.AT_RUNWAY
            and d.flight.bound_for == d.runway
            and not d.is_stuck
        }

    def next(self, departure: Departure, start_at: Time, ttot: Time) -> Proposal:
        flight, runway, last = departure.flight, departure.runway, departure.last
        self._waiting.pop(flight.id, None)
        if flight.state is FlightState.AIRBORNE:
            return Proposal(flight.entry)
        usable = usable_entries(self._layout, flight, runway, departure.closed_edges)
        if not usable:
            return Proposal("")
        could_join = _reaches_runway_at(departure, start_at)
        # A crew that has started has been told its holding point.
        told = last.entry if last and last.runway == runway and flight.state.started else ""

        def joins_at(entry: str) -> Time:
            return max(could_join, min(self._tails[runway, entry].joins_at + _IN_TRAIL_S, ttot))

        def rank(entry: str) -> tuple[bool, Time, bool, Time]:
            is_blocked = (runway, entry) in self._waiting.values()
            clears_at = max(could_join, self._tails[runway, entry].ttot)
            return is_blocked, joins_at(entry), entry != told, clears_at

        entry = min(usable, key=rank)
        time = joins_at(entry)
        if not (departure.is_silent or departure.is_stuck):
            self._tails[runway, entry] = _Tail(time, ttot)
        gives_way = time > could_join and flight.state is not FlightState.AT_RUNWAY
        return Proposal(entry, time if gives_way else None)


def _reaches_runway_at(departure: Departure, start_at: Time) -> Time:
    flight = departure.flight
    left = start_at if flight.aobt is None else flight.aobt
    return departure.rerouted_eta or flight.at_runway_since or left + departure.taxi_s
