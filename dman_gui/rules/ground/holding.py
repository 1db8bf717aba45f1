"""The queues at the holding points, in which no aircraft can pass another."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from operator import attrgetter, itemgetter
from typing import NamedTuple

from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import HOUR, Time
from dman_gui.rules.ground.usable_entries import usable_entries

QUEUE_HORIZON_S = HOUR
"""A flight that cannot be at the runway within this time is planned as if no queue were there."""


class Contender(NamedTuple):
    """A flight that is still to take off from a runway that is decided."""

    flight: Flight
    runway: str
    earliest: Time
    is_stuck: bool
    """It is long overdue, so it has probably left, or been taken out of its queue."""
    closed_edges: frozenset[int] = frozenset()

    @property
    def is_queueing(self) -> bool:
        flight = self.flight
        is_there = flight.state is FlightState.AT_RUNWAY and flight.bound_for == self.runway
        return is_there and bool(flight.entry)

    @property
    def since(self) -> tuple[Time, int]:
        return self.flight.at_runway_since or 0, self.flight.queue_number


def at_back_of_queue(scenario: Scenario, flight: Flight) -> Flight:
    """A flight that has just been reported, behind those that came in the same second.

    While the clock is paused, every report has the same second.
    """
    if not (flight.entry and flight.state is FlightState.AT_RUNWAY):
        return flight
    place = attrgetter("bound_for", "entry", "at_runway_since")
    ahead = (f for f in scenario.flights if f.id != flight.id and place(f) == place(flight))
    return replace(flight, queue_number=max((f.queue_number + 1 for f in ahead), default=0))


def has_queues(scenario: Scenario) -> bool:
    flights = scenario.flights if scenario.airport.layout else ()
    return any(flight.atot is None for flight in flights if flight.entry or flight.follows)


def taken_entries(scenario: Scenario) -> list[list[tuple[str, str]]]:
    """For each runway, its name with that of each holding point at which a flight waits."""
    flights = scenario.flights if scenario.airport.layout else ()
    taken = {
        (f.bound_for, f.entry) for f in flights if f.entry and f.state is FlightState.AT_RUNWAY
    }
    return [list(entries) for _, entries in groupby(sorted(taken), key=itemgetter(0))]


def find_leaders(scenario: Scenario, contenders: Sequence[Contender]) -> dict[int, tuple[int, ...]]:
    """For each flight that cannot pass some others, the ids of those. They form no circle."""
    leaders: dict[int, tuple[int, ...]] = {}
    for leader, follower in (*_reported(contenders), *_in_queues(scenario, contenders)):
        known = leaders.get(follower, ())
        if leader not in known and not _waits_for(leaders, leader, follower):
            leaders[follower] = (*known, leader)
    return leaders


def _horizon(scenario: Scenario) -> Time:
    """The latest time at the runway of a flight that today's queues can hold up."""
    now = scenario.planning_time
    if now is None:
        now = max(flight.at_runway_since or 0 for flight in scenario.flights)
    return now + QUEUE_HORIZON_S


def _reported(contenders: Sequence[Contender]) -> Iterator[tuple[int, int]]:
    on_their_way = {c.flight.id: c for c in contenders if c.flight.bound_for == c.runway}
    for flight_id, follower in on_their_way.items():
        yield from ((i, flight_id) for i in follower.flight.follows if i in on_their_way)


def _in_queues(scenario: Scenario, contenders: Sequence[Contender]) -> Iterator[tuple[int, int]]:
    queues: dict[tuple[str, str], list[Contender]] = defaultdict(list)
    for each in contenders:
        if each.is_queueing and not each.is_stuck:
            queues[each.runway, each.flight.entry].append(each)
    layout, runways = scenario.airport.layout, {runway for runway, _ in queues}
    until, targets = _horizon(scenario), scenario.memory.targets

    def leaves_at(contender: Contender) -> Time:
        last = targets.get(contender.flight.id)
        return max(last.ttot if last else 0, contender.flight.pin or contender.earliest)

    def clears(key: tuple[str, str]) -> tuple[int, Time]:
        return (*scenario.clearing_order, key).index(key), max(map(leaves_at, queues[key]))

    for each in (each for each in contenders if each.runway in runways):
        flight, runway = each.flight, each.runway
        ahead: Sequence[Contender] = ()
        if each.is_queueing:
            ahead = [other for other in queues[runway, flight.entry] if other.since < each.since]
        elif each.earliest <= until and not _waits_elsewhere(each):
            usable = usable_entries(layout, flight, runway, each.closed_edges)
            choices = [(runway, entry) for entry in usable]
            # While one holding point is free, the flight can pass all that wait at the others.
            if choices and all(map(queues.get, choices)):
                ahead = queues[min(choices, key=clears)]
        yield from ((leader.flight.id, flight.id) for leader in ahead)


def _waits_elsewhere(contender: Contender) -> bool:
    """Whether it is at the runway, at a holding point that is not known."""
    flight = contender.flight
    return flight.state is FlightState.AT_RUNWAY and flight.bound_for in ("", contender.runway)


def _waits_for(leaders: Mapping[int, Sequence[int]], flight_id: int, other_id: int) -> bool:
    seen, to_visit = set(), [flight_id]
    while to_visit:
        seen.add(current := to_visit.pop())
        to_visit += (leader for leader in leaders.get(current, ()) if leader not in seen)
    return other_id in seen
