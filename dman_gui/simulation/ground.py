"""The ground, second by second: aircraft push, taxi, cross, line up, roll, land and vacate."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from math import inf
from typing import NamedTuple

from shapely import LineString

from dman_gui.model.airport import Pace
from dman_gui.model.ground import Phase, Route, RouteIn, Track
from dman_gui.model.layout import Layout, Stand
from dman_gui.model.sizes import Size
from dman_gui.model.times import Time
from dman_gui.rules.ground.centre_line import CentreLine
from dman_gui.rules.ground.motion import CLIMB_S, FINAL_S, FLYING_SPEED, ROLL_S, landing_roll_m
from dman_gui.rules.ground.network import network_of
from dman_gui.simulation.aircraft import Aircraft, Inbound, Outbound
from dman_gui.simulation.courses import Zone, course_in, course_out
from dman_gui.simulation.oncoming import with_least_oncoming
from dman_gui.simulation.right_of_way import Yielding, exclude_each_other
from dman_gui.simulation.traffic import Traffic

_ASKING_M = 60
"""An aircraft asks to enter a runway this far before its stop line, so that it need not stop."""
_PULLING_AWAY_S = 10
_REVIEW_S = 15
_PATIENCE_S = 90
"""After this long short of a runway, an aircraft crosses before the next take-off."""
_PASSED_M = 30
_EVERY = 4


class Landing(NamedTuple):
    """An arrival that is expected over the threshold."""

    id: int
    at: Time
    runway: str
    size: Size
    stand: Stand
    pace: Pace
    closed: frozenset[int] = frozenset()
    """The edges that it must not use."""


class Start(NamedTuple):
    """A departure that is cleared to push back and taxi."""

    id: int
    runway: str
    size: Size
    stand: Stand
    routes: Callable[[frozenset[int]], Sequence[Route]]
    """Those that leave out the given edges, in the order in which to try them."""
    pace: Pace


class Ground:
    """It keeps aircraft apart and off runways in use. Gaps between take-offs are the tower's."""

    def __init__(self, layout: Layout, now: Time) -> None:
        self.layout, self.now = layout, now
        self.departures: dict[int, Outbound] = {}
        """Those that have pushed and not yet rolled."""
        self.landings: dict[int, Landing] = {}
        self._traffic = Traffic()
        self._rolling: list[Outbound] = []
        self._order: list[int] = []
        """One in which `departures` can take off."""

    @property
    def is_empty(self) -> bool:
        return not (self._traffic.aircraft or self._rolling or self.landings)

    def rearrange(self, order: Sequence[int]) -> tuple[int, tuple[int, ...]] | None:
        """Changes who gives way, so that the departures can take off in this order of ids.

        Returns the first departure for which that is too late, with those that it cannot pass.
        """
        wanted = [i for i in order if i in self.departures]
        for place, flight_id in enumerate(wanted):
            if self._order[place] == flight_id:
                continue
            trial = [*wanted[: place + 1], *(i for i in self._order[place:] if i != flight_id)]
            traffic: Traffic | None = self._traffic
            if not self._traffic.can_be_flown(trial):
                traffic = self._traffic.rearranged(self.departures[flight_id], trial, self.now)
            if traffic is None:
                return flight_id, self._leaders(flight_id, self._order[place:])
            self._traffic, self._order = traffic, trial
        return None

    def push(self, start: Start, order: Sequence[int]) -> Route | None:
        """Starts a departure on the first of its routes that lets it have its place in the order.

        If none does, it goes last. None means that it must wait for traffic behind its stand.
        """
        line, size, pace = self._line(start.runway), start.size, start.pace
        in_turn = [i for i in order if i in self.departures or i == start.id]
        routes = with_least_oncoming(start.routes, self._traffic.aircraft)
        for trial in (in_turn, [*self._order, start.id]):
            for route in routes:
                new = Outbound(
                    id=start.id,
                    size=size,
                    line=line,
                    course=course_out(
                        self.layout, route, line, size.radius_m, pace.metres_per_second
                    ),
                    stand=start.stand,
                    route=route,
                    taxis_from=self.now + pace.push_back_s,
                )
                if traffic := self._traffic.with_new(new, trial, self.now):
                    self._traffic, self._order, self.departures[new.id] = traffic, trial, new
                    return route
        return None

    def line_up(self, flight_id: int, rolls_at: Time | None) -> None:
        """It enters the runway as soon as it can. None withdraws that, unless it has moved."""
        departure = self.departures[flight_id]
        if rolls_at is not None or not departure.is_lining_up:
            departure.rolls_at = rolls_at

    def take_off(self, flight_id: int) -> bool:
        """Whether it rolls. It does not until it is lined up and has the runway to itself."""
        departure = self.departures[flight_id]
        if departure.along_m < departure.end_m or self._is_in_use(departure.line, departure):
            return False
        departure.rolled_at = self.now
        del self.departures[flight_id]
        self._order.remove(flight_id)
        self._traffic = self._traffic.without(departure)
        self._rolling.append(departure)
        return True

    def advance(self) -> list[Landing]:
        """By one second. Returns the arrivals that had to go around."""
        self.now += 1
        due = [
            self.landings.pop(i) for i, each in list(self.landings.items()) if each.at <= self.now
        ]
        went_around = [landing for landing in due if not self._land(landing)]
        waits: dict[Aircraft, tuple[float, Yielding]] = {}
        for yielding in self._traffic.yieldings:
            limit_m = yielding.limit_m(yielding.leader.along_m)
            if limit_m < waits.get(yielding.follower, (inf,))[0]:
                waits[yielding.follower] = limit_m, yielding
        for each in self._traffic.aircraft:
            self._move(each, waits.get(each, (inf,))[0])
        for each, (_, wait) in waits.items():
            if each.stopped_s % _REVIEW_S == 1 and any(y is wait for y in self._traffic.yieldings):
                self._traffic = self._traffic.without_needless_wait(wait, self._order, self.now)
        self._rolling = [d for d in self._rolling if self._rolled_s(d) < ROLL_S + CLIMB_S]
        return went_around

    def tracks(self) -> list[Track]:
        moving = (*self._traffic.aircraft, *self._rolling)
        near = (each for each in self.landings.values() if each.at - self.now <= FINAL_S)
        return [*(each.track(self.now) for each in moving), *map(self._on_final, near)]

    def _leaders(self, flight_id: int, others: Sequence[int]) -> tuple[int, ...]:
        """Those ahead of it on its runway that hold it up, or else all of them."""
        own = self.departures[flight_id]
        ahead = [self.departures[i] for i in others[: others.index(flight_id)]]
        ahead = [each for each in ahead if each.line.strip == own.line.strip]
        blocking = [
            each for each in ahead if each.is_lining_up or own in self._traffic.held_up_by(each)
        ]
        return tuple(each.id for each in blocking or ahead)

    def _move(self, aircraft: Aircraft, limit_m: float) -> None:
        zone = None if aircraft.zone_held else aircraft.zone_ahead
        is_near = zone and aircraft.along_m >= zone.start_m - _ASKING_M
        if zone and is_near and limit_m >= zone.end_m and self._may_enter(aircraft, zone):
            aircraft.next_zone += 1
        aircraft.advance(limit_m, self.now)
        if isinstance(aircraft, Inbound) and aircraft.along_m >= aircraft.end_m:
            self._traffic = self._traffic.without(aircraft)

    def _line(self, runway: str) -> CentreLine:
        line = CentreLine.of(self.layout, runway)
        assert line is not None, "a flight with a route has a runway on the layout"
        return line

    def _on_final(self, landing: Landing) -> Track:
        line = self._line(landing.runway)
        position = line.at(line.threshold_m - FLYING_SPEED * (landing.at - self.now))
        return Track(
            id=landing.id,
            position=position,
            heading=line.heading,
            size=landing.size,
            phase=Phase.ON_FINAL,
        )

    def _land(self, landing: Landing) -> bool:
        """It needs an empty runway, and an exit by which it can be sure to leave it."""
        line, size, pace = self._line(landing.runway), landing.size, landing.pace
        if self._is_in_use(line):
            return False
        beyond_m = line.threshold_m + landing_roll_m(size)

        def routes(avoided: frozenset[int]) -> Sequence[RouteIn]:
            asked = landing.runway, landing.stand, size, landing.closed | avoided, beyond_m
            return network_of(self.layout).routes_in(*asked)

        for route in with_least_oncoming(routes, self._traffic.aircraft):
            course = course_in(self.layout, route, line, size.radius_m, pace.metres_per_second)
            new = Inbound(
                id=landing.id, size=size, line=line, course=course, speed=FLYING_SPEED, next_zone=1
            )
            is_free = not any(map(self._is_taken, course.zones[0].strips))
            if is_free and (traffic := self._traffic.with_new(new, self._order, self.now)):
                self._traffic = traffic
                return True
        return False

    def _rolled_s(self, departure: Outbound) -> int:
        return self.now - (departure.rolled_at or 0)

    def _holders(self) -> Iterator[tuple[Aircraft, Zone]]:
        return ((each, zone) for each in self._traffic.aircraft if (zone := each.zone_held))

    def _running(self) -> Iterator[Aircraft]:
        """Those that are rolling, or have landed and not yet left the runway."""
        yield from (each for each in self._rolling if self._rolled_s(each) < ROLL_S)
        yield from (a for a in self._traffic.aircraft if isinstance(a, Inbound) and a.is_landing)

    def _is_taken(self, strip: int, but: Aircraft | None = None) -> bool:
        is_held = any(strip in zone.strips for each, zone in self._holders() if each is not but)
        return is_held or any(each.line.strip == strip for each in self._running())

    def _is_in_use(self, line: CentreLine, but: Aircraft | None = None) -> bool:
        """By anything on it, or by an aircraft that is fast on a runway that crosses it."""
        crossing = _crossing_strips(self.layout, line.strip)
        is_crossed = any(each.line.strip in crossing for each in self._running() if each.is_fast)
        return is_crossed or self._is_taken(line.strip, but)

    def _may_enter(self, aircraft: Aircraft, zone: Zone) -> bool:
        others = [
            each for each, held in self._holders() if exclude_each_other(aircraft, zone, each, held)
        ]
        others += (
            d for d in self._rolling if d.line.strip in zone.strips and self._rolled_s(d) < ROLL_S
        )
        if not all(self._has_passed(other, aircraft, zone) for other in others):
            return False
        clear_at = self.now + aircraft.seconds_to(zone.end_m, self.now) + _PULLING_AWAY_S
        if isinstance(aircraft, Outbound) and zone.end_m == aircraft.end_m:
            if aircraft.rolls_at is None:
                return False
            clear_at = max(clear_at, aircraft.rolls_at) + ROLL_S
        elif aircraft.stopped_s < _PATIENCE_S and self._is_awaited(zone, clear_at):
            return False
        return not any(
            each.at < clear_at and self.layout.strip_number(each.runway) in zone.strips
            for each in self.landings.values()
        )

    def _has_passed(self, other: Aircraft, aircraft: Aircraft, zone: Zone) -> bool:
        """Whether one that is rolling or landing is beyond the aircraft's way through the zone."""
        if isinstance(other, Outbound) and other.rolled_at is None:
            return False
        cells, line = aircraft.course.cells_between(zone.start_m, zone.end_m), other.line
        room_m = aircraft.size.radius_m + other.size.radius_m + _PASSED_M
        ends = (line.along_m((cell.real, cell.imag)) for cell in (*cells[::_EVERY], cells[-1]))
        if max(ends) + room_m > line.along_m(other.track(self.now).position):
            return False
        held = other.zone_held if isinstance(other, Inbound) else None
        to_go = other.course.cells_between(other.along_m, held.end_m) if held else cells[:0]
        return bool((abs(cells[:, None] - to_go) >= room_m).all())

    def _is_awaited(self, zone: Zone, until: float) -> bool:
        """Whether a departure is to roll on one of these runways by then."""
        return any(
            d.rolls_at is not None and d.rolls_at < until and d.line.strip in zone.strips
            for d in self.departures.values()
            if d.is_lining_up
        )


@cache
def _crossing_strips(layout: Layout, strip: int) -> frozenset[int]:
    lines = [LineString([end.position for end in each.ends]) for each in layout.runways]
    return frozenset(
        n for n, line in enumerate(lines) if n != strip and line.dwithin(lines[strip], 60)
    )
