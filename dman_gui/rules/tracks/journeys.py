"""Each aircraft's way across the ground, and its times along it if nothing else were there."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from math import dist, inf
from typing import TYPE_CHECKING

import numpy as np

from dman_gui.model.flight import Arrival, FlightState
from dman_gui.model.geometry import Point
from dman_gui.model.ground import Phase, Route
from dman_gui.model.layout import Stand
from dman_gui.model.measures import TaxiwayClosure
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.sizes import Size, size_of
from dman_gui.model.times import MINUTE, Time
from dman_gui.rules.ground.centre_line import CentreLine
from dman_gui.rules.ground.motion import (
    CLIMB_S,
    FINAL_S,
    FLYING_SPEED,
    PUSH_SPEED,
    ROLL_S,
    landing_roll_m,
    push_length_m,
    pushed_heading,
    rolled_m,
)
from dman_gui.rules.ground.way import Numbers, Way

if TYPE_CHECKING:
    from dman_gui.rules.ground.network import Network

PARKED_S = 10 * MINUTE
"""How long before its start a flight appears on its stand."""

_NOTICE_S = 8
"""A step that has not been reported is drawn no sooner than this long after the clock."""
_LONGEST_ENGINE_START_S = 240
_SLOWEST_TAXI, _USUAL_TAXI, _LINE_UP_SPEED, _EXIT_SPEED = 1.6, 5, 6, 13
"""In metres a second."""
_LINED_UP_S = 8
_SHORT_FINAL_S = 8
_LONGEST_LANDING_S = 42
_VACATED_M = 120
_SHORT_OF_CLOSURE_M = 50


@dataclass(frozen=True, kw_only=True)
class Journey(ABC):
    """What departures and arrivals share: a run along a runway, which nothing can hold up."""

    id: int
    size: Size
    way: Way
    line: CentreLine
    time: Time
    """Of the start of its roll, or at which it is over the threshold."""
    run: tuple[Numbers, Numbers]
    """Seconds from `time`, and the distances along its way at them."""
    runway_s: tuple[float, float]
    """The seconds from `time` between which it must have the runway to itself."""

    def heading(self, distance_m: float) -> float:
        return self.way.heading(distance_m)

    def way_ahead(self, distance_m: float) -> tuple[Point, ...]:
        return self.way.between(distance_m, self.way.length_m)

    @abstractmethod
    def phase(self, distance_m: float, since_s: float, is_moving: bool) -> Phase:
        """`since_s` is the time since its roll or its landing began."""


@dataclass(frozen=True, kw_only=True)
class Landing(Journey):
    """From a few miles out until it has left the runway."""

    def phase(self, distance_m: float, since_s: float, is_moving: bool) -> Phase:
        if since_s < 0:
            return Phase.ON_FINAL
        return Phase.LANDING if since_s < self.runway_s[1] else Phase.TAXIING_IN


@dataclass(frozen=True, kw_only=True)
class Departure(Journey):
    """From its stand into the air. Without a route it is seen only from lining up."""

    route: Route | None
    stand: Stand | None
    state: FlightState
    push_m: float
    hold_m: float
    lined_up_m: float
    closed_m: Mapping[TaxiwayClosure, tuple[float, float]]
    """Between which distances its way is closed."""
    taxi: tuple[Numbers, Numbers]
    """Times from off-block until it is lined up, and the distances along its way at them."""

    @property
    def off_block(self) -> float:
        return float(self.taxi[0][0])

    def heading(self, distance_m: float) -> float:
        if self.stand is None or distance_m >= self.push_m:
            return self.way.heading(distance_m)
        return pushed_heading(self.stand, self.way.heading(self.push_m), distance_m / self.push_m)

    def way_ahead(self, distance_m: float) -> tuple[Point, ...]:
        return self.way.between(distance_m, self.lined_up_m) if distance_m < self.lined_up_m else ()

    def phase(self, distance_m: float, since_s: float, is_moving: bool) -> Phase:
        if since_s >= 0:
            return Phase.ROLLING if since_s < ROLL_S else Phase.CLIMBING
        if self.route is None or distance_m > self.hold_m + 1:
            return Phase.LINING_UP
        if distance_m <= self.push_m:
            return Phase.PUSHING if distance_m else Phase.PARKED
        return Phase.TAXIING if is_moving else Phase.HOLDING


def departure(
    planned: PlannedFlight,
    line: CentreLine,
    stand: Stand | None,
    route: Route | None,
    closures: Mapping[TaxiwayClosure, tuple[int, int]],
    now: Time | None,
) -> Departure:
    flight = planned.flight
    off_block, roll = off_block_time(planned, now), planned.ttot
    if now is not None and flight.state is not FlightState.AIRBORNE:
        roll = max(roll, now + _NOTICE_S)
    to_hold = route.points if route else (line.start,)
    points = (*to_hold, *(route.entry.line_up if route else (line.at(40),)))
    size, lined_up_m = size_of(flight.type, flight.wake), Way(points).length_m
    # It is the nose that stops at the holding point.
    hold_m = max(0, Way(to_hold).length_m - size.radius_m)
    seconds = np.arange(0, ROLL_S + CLIMB_S + 1, 2.0)
    run_m = np.array([rolled_m(each) for each in seconds])
    lines_up = roll - _LINED_UP_S - (lined_up_m - hold_m) / _LINE_UP_SPEED
    push_m = min(push_length_m(stand, route), hold_m) if stand and route else 0
    at_hold = min(flight.at_runway_since or off_block + planned.taxi_s, lines_up)
    off_block = min(off_block, at_hold) if route else lines_up
    taxi_s = max(0, at_hold - off_block)
    pushed = off_block + min(push_m / PUSH_SPEED, taxi_s / 4)
    # Time that its route cannot account for goes first into starting its engines.
    spare_s = taxi_s - (hold_m - push_m) / _USUAL_TAXI - (pushed - off_block)
    sets_off = pushed + min(max(taxi_s / 12, spare_s), _LONGEST_ENGINE_START_S)
    at_hold = min(off_block + taxi_s, sets_off + (hold_m - push_m) / _SLOWEST_TAXI)
    closed_m = {}
    for closure, (first, last) in closures.items():
        is_waited_for = closure == planned.detour.closure
        to_m = inf if is_waited_for else Way(points[: last + 1]).length_m
        closed_m[closure] = (max(0, Way(points[: first + 1]).length_m - _SHORT_OF_CLOSURE_M), to_m)
    return Departure(
        id=flight.id,
        size=size,
        way=Way((*points, line.at(line.along_m(points[-1]) + run_m[-1]))),
        line=line,
        time=roll,
        run=(seconds, lined_up_m + run_m),
        runway_s=(0, ROLL_S),
        route=route,
        stand=stand if route else None,
        state=flight.state,
        push_m=push_m,
        hold_m=hold_m,
        lined_up_m=lined_up_m,
        closed_m=closed_m,
        taxi=(
            np.array((off_block, pushed, sets_off, at_hold, lines_up, roll - _LINED_UP_S)),
            np.array((0, push_m, push_m, hold_m, hold_m, lined_up_m)),
        ),
    )


def is_on_stand(state: FlightState) -> bool:
    return not state.started or state is FlightState.APPROVED


def off_block_time(planned: PlannedFlight, now: Time | None) -> float:
    flight = planned.flight
    if not is_on_stand(flight.state):
        return planned.start_at if flight.aobt is None else flight.aobt
    return planned.start_at if now is None else max(planned.start_at, now + _NOTICE_S)


def landing(
    arrival: Arrival, line: CentreLine, network: "Network", closed: frozenset[int]
) -> Landing:
    size, final_m = size_of(arrival.type), FINAL_S * FLYING_SPEED
    vacating = _way_off(arrival, line, network, closed)
    approach = (line.at(line.threshold_m - final_m), line.at(line.threshold_m))
    way, roll_m = Way((*approach, *vacating)), max(1, dist(approach[1], vacating[0]))
    roll_s = min(2 * roll_m / (FLYING_SPEED + _EXIT_SPEED), _LONGEST_LANDING_S)
    shares = np.linspace(0, 1, 20)
    braking_m = roll_m - _EXIT_SPEED * roll_s
    run_m = final_m + _EXIT_SPEED * roll_s * shares + braking_m * (1 - (1 - shares) ** 2)
    vacating_s = (way.length_m - final_m - roll_m) / _EXIT_SPEED
    return Landing(
        id=arrival.id,
        size=size,
        way=way,
        line=line,
        time=arrival.eldt,
        run=(
            np.array((-FINAL_S, *(roll_s * shares), roll_s + vacating_s)),
            np.array((0, *run_m, way.length_m)),
        ),
        runway_s=(-_SHORT_FINAL_S, roll_s + vacating_s / 2),
    )


def _way_off(
    arrival: Arrival, line: CentreLine, network: "Network", closed: frozenset[int]
) -> tuple[Point, ...]:
    """From its exit towards the middle of the stands, as far as it takes to be clear."""
    size = size_of(arrival.type)
    beyond_m = min(line.threshold_m + landing_roll_m(size), line.length_m)
    stands = [stand for stand in network.layout.stands if stand.node is not None]
    if stands:
        middle = np.median([stand.position for stand in stands], axis=0)
        stand = min(stands, key=lambda each: dist(each.position, middle))
        for route in network.routes_in(arrival.runway, stand, size, closed, beyond_m)[:1]:
            way = Way(route.points)
            marks = range(0, round(way.length_m), 10)
            clear = (m for m in marks if line.across_m(way.point(m)) >= _VACATED_M)
            return way.between(0, next(clear, way.length_m))
    return (line.at(beyond_m),)
