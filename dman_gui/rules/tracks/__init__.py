"""Where the aircraft are at each moment, estimated from a plan and the reports.

Landings are settled first, and then the departures in the order of their take-offs. Each keeps
clear of all before it. So a flight that is to go later waits where it is in nobody's way.
"""

from collections.abc import Callable, Iterator
from math import dist, inf, isnan

from dman_gui.model.answers import Outcome
from dman_gui.model.flight import FlightState
from dman_gui.model.ground import Phase, Route, Track
from dman_gui.model.layout import Layout, Stand
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.sizes import size_of
from dman_gui.model.times import HOUR, MINUTE
from dman_gui.rules.ground.centre_line import CentreLine
from dman_gui.rules.ground.closures import closed_edges
from dman_gui.rules.ground.flight_routes import load_network
from dman_gui.rules.ground.motion import FINAL_S
from dman_gui.rules.tracks import journeys
from dman_gui.rules.tracks.journeys import PARKED_S, Departure, Landing
from dman_gui.rules.tracks.occupancy import TICK_S, Occupancy
from dman_gui.rules.tracks.pacing import Movement, paced_departure, paced_landing
from dman_gui.rules.tracks.routes import Routes
from dman_gui.rules.tracks.stands import assumed_stands

SPAN_S = 5 * MINUTE

_LONGEST_LOOK_AHEAD_S = 30 * MINUTE
_GONE_AFTER_S = 3 * MINUTE
_LONGEST_QUEUE_M = 300


class Tracks:
    """The traffic from `start` for `SPAN_S`.

    The aircraft go on from where they are in `before`, as far as the new plan lets them. Unless
    they may `line_up`, they wait at the holding point until their take-off is reported.
    `pause` is called between flights, and may raise to end the work.
    """

    def __init__(
        self,
        outcome: Outcome,
        layout: Layout,
        start: float,
        before: "Tracks | None" = None,
        *,
        line_up: bool = True,
        pause: Callable[[], None] = lambda: None,
    ) -> None:
        self.outcome, self.layout, self.start = outcome, layout, start
        self._network = load_network(layout)
        self._routes = Routes(outcome.scenario, layout)
        before = before if before and before.layout == layout else None
        kept = before.assumed_stands if before else {}
        flights = outcome.plan.flights

        def is_cut_off(planned: PlannedFlight, stand: Stand) -> bool:
            """Asked only about flights that are near, since it may take a search for a route."""
            if planned.ttot < start - _GONE_AFTER_S or planned.start_at > start + HOUR:
                return False
            pause()
            return self._routes.is_cut_off(planned, stand)

        self.assumed_stands: dict[int, Stand] = assumed_stands(
            outcome.scenario, self._network, flights, kept, is_cut_off
        )
        # Each is followed to its take-off, so that it taxis into no place that another will need.
        last = max((p.ttot for p in flights if p.start_at <= start + SPAN_S), default=start)
        seconds = min(max(SPAN_S, round(last - start)) + MINUTE, _LONGEST_LOOK_AHEAD_S)
        self._ground = ground = Occupancy(layout, start, seconds)
        self._movements: dict[int, Movement] = {}
        self._unrouted: list[tuple[Track, float]] = []
        """Flights on stands from which no way leads, with their off-block times."""
        departures = list(self._departures())
        for journey in self._landings():
            self._settle(paced_landing(journey, ground))
        for each in departures:
            ground.expect(each)
        for each in departures:
            pause()
            start_m = before._distance_on(each, ground.times[0]) if before else None
            lines_up = line_up or each.state is FlightState.AIRBORNE
            self._settle(paced_departure(each, ground, start_m, lines_up=lines_up))
        self.reported_until: float = min(map(self._next_report, departures), default=inf)
        """After this, some flight goes further than has been reported."""

    def covers(self, moment: float) -> bool:
        return self.start <= moment <= self.start + SPAN_S

    def at(self, moment: float) -> list[Track]:
        """One in the air is left out for the instant in which it would hide another."""
        found = (self._track(movement, moment) for movement in self._movements.values())
        tracks: list[Track] = []
        others: list[Track] = []
        for track in filter(None, found):
            (others if track.phase in (Phase.ON_FINAL, Phase.CLIMBING) else tracks).append(track)
        others += [track for track, leaves in self._unrouted if 0 <= leaves - moment <= PARKED_S]
        for track in others:
            radius_m = track.size.radius_m
            if all(dist(t.position, track.position) > t.size.radius_m + radius_m for t in tracks):
                tracks.append(track)
        return tracks

    def route_of(self, planned: PlannedFlight) -> Route | None:
        return self._routes.of(planned, self.assumed_stands.get(planned.flight.id))

    def _departures(self) -> Iterator[Departure]:
        now = self.outcome.scenario.now
        end = max(self._ground.times[-1], self.start + SPAN_S + PARKED_S)
        for planned in self.outcome.plan.flights:
            flight, off_block = planned.flight, journeys.off_block_time(planned, now)
            if off_block > end or planned.ttot < self.start - _GONE_AFTER_S:
                continue
            stand = self.assumed_stands.get(flight.id) or self._network.stand_of(flight)
            route = self.route_of(planned)
            if stand and route is None:
                size, (_, at, heading, *_) = size_of(flight.type, flight.wake), stand
                track = Track(
                    id=flight.id, position=at, heading=heading, size=size, phase=Phase.PARKED
                )
                self._unrouted.append((track, off_block))
            if line := CentreLine.of(self.layout, planned.runway):
                closures = self._routes.closures_on(route) if route else {}
                yield journeys.departure(planned, line, stand, route, closures, now)

    def _landings(self) -> Iterator[Landing]:
        scenario, end = self.outcome.scenario, self._ground.times[-1] + FINAL_S
        for arrival in sorted(scenario.arrivals, key=lambda arrival: arrival.eldt):
            line = CentreLine.of(self.layout, arrival.runway)
            if line and self.start - _GONE_AFTER_S <= arrival.eldt <= end:
                closed = closed_edges(scenario, arrival.eldt, arrival.eldt + MINUTE)
                yield journeys.landing(arrival, line, self._network, closed)

    def _settle(self, movement: Movement) -> None:
        self._movements[movement.journey.id] = movement
        self._ground.add(movement.journey, self._ground.footprint(*movement))

    def _next_report(self, journey: Departure) -> float:
        if journey.state is FlightState.AIRBORNE:
            return inf
        return journey.off_block if journeys.is_on_stand(journey.state) else journey.time

    def _distance_on(self, journey: Departure, moment: float) -> float | None:
        """How far along a new journey's way its aircraft is at this moment of these tracks."""
        old = self._movements.get(journey.id)
        if old is None or isnan(distance_m := self._distance(old, moment)[0]):
            return None
        if old.journey.way.points != journey.way.points:
            distance_m = journey.way.nearest_m(old.journey.way.point(distance_m))
        is_in_queue = journey.state in (FlightState.AT_RUNWAY, FlightState.AIRBORNE)
        least_m = journey.hold_m - _LONGEST_QUEUE_M if is_in_queue else 0
        return min(max(distance_m, least_m), journey.lined_up_m)

    def _distance(self, movement: Movement, moment: float) -> tuple[float, bool]:
        """NaN if it is not on the map; and whether it is moving."""
        tick, share = divmod((moment - self._ground.times[0]) / TICK_S, 1)
        if not 0 <= tick < self._ground.count:
            return float("nan"), False
        from_m, to_m = movement.distances_m[int(tick) : int(tick) + 2].tolist()
        return from_m + (to_m - from_m) * float(share), to_m > from_m

    def _track(self, movement: Movement, moment: float) -> Track | None:
        distance_m, is_moving = self._distance(movement, moment)
        if isnan(distance_m):
            return None
        journey = movement.journey
        since_s = moment - self._ground.times[0] - movement.run_tick * TICK_S
        return Track(
            id=journey.id,
            position=journey.way.point(distance_m),
            heading=journey.heading(distance_m),
            size=journey.size,
            phase=journey.phase(distance_m, since_s, is_moving),
            way_ahead=journey.way_ahead(distance_m),
        )
