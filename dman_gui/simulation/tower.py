"""A tower that works a day on the simulated ground, and does just what the plan says."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import takewhile
from math import ceil
from random import Random

from dman_gui.live.day import LiveDay
from dman_gui.live.events import Change, Event, Source
from dman_gui.live.events.conditions import SetArrival
from dman_gui.live.events.flights import EditFlight
from dman_gui.live.events.progress import SetState
from dman_gui.model.airport import Pace
from dman_gui.model.day import Day
from dman_gui.model.flight import Arrival, Flight, FlightState
from dman_gui.model.ground import Route
from dman_gui.model.layout import Stand
from dman_gui.model.plan import Plan, PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.sizes import size_of
from dman_gui.model.times import MINUTE, Time
from dman_gui.rules.due import why_no_takeoff
from dman_gui.rules.ground.closures import closed_edges
from dman_gui.rules.ground.flight_routes import flight_routes
from dman_gui.rules.ground.network import network_of
from dman_gui.simulation.aircraft import Outbound
from dman_gui.simulation.ground import Ground, Landing, Start

GO_AROUND_S = 10 * MINUTE

_LAG_S = 10
"""How far the clock may overtake the plan before it is renewed."""
_TAXI_IN_S = 15 * MINUTE
_RETRY_S = 10
_SPEED_SPREAD = 0.15
_LINE_UP_SPARE_S = 8
_ESTIMATE_S = 40
"""The planner is told when a flight will reach the runway this much sooner or later."""
_QUEUE_M = 500
_ARRIVING_M = 60
_LANDING_GAP_S = 80


class Tower:
    """Every departure needs a stand from which it has a route. The day must have a clock.

    `ready_at` says when each crew calls, and `stands` where each arrival parks. An aircraft keeps
    the runway and the route on which it set out.
    """

    def __init__(
        self,
        scenario: Scenario,
        ready_at: Mapping[int, Time],
        stands: Mapping[int, Stand],
        seed: int,
    ) -> None:
        assert scenario.airport.layout is not None and scenario.now is not None
        self.day = LiveDay(Day.of(scenario), near_only=True)
        self.ground = Ground(scenario.airport.layout, scenario.now)
        self.go_arounds = 0
        self._calls, self._stands, self._seed = dict(ready_at), stands, seed
        self._waiting_until: dict[int, Time] = {}
        for arrival in scenario.arrivals:
            self._expect(arrival)
        self._report()

    @property
    def plan(self) -> Plan:
        return self.day.replan().plan

    @property
    def is_finished(self) -> bool:
        flights = self.day.scenario.flights
        return self.ground.is_empty and all(f.atot or not f.state.sequenced for f in flights)

    def advance(self) -> None:
        """By one second."""
        went_around = self.ground.advance()
        self._report(*map(self._go_around, went_around), *self._calls_due())
        for planned in self.plan.flights:
            if planned.flight.state is FlightState.READY and planned.start_at <= self.ground.now:
                self._start(planned)
                break
        firsts = {p.runway: p for p in reversed(self.plan.flights) if p.flight.atot is None}
        for flight_id, departure in list(self.ground.departures.items()):
            planned = self.plan.by_id[flight_id]
            if firsts[planned.runway].flight.id == flight_id:
                self._work_runway(planned, departure)
            else:
                self.ground.line_up(flight_id, None)

    def _report(self, *changes: Change) -> None:
        """Where the ground cannot follow the new plan, the planner is told, and plans again."""
        self.day.take(Event(changes, Source.SIMULATOR, self.ground.now), lag_s=_LAG_S)
        while blocked := self.ground.rearrange(self._order()):
            flight_id, leaders = blocked
            known = self.day.scenario.by_id[flight_id].follows
            assert set(leaders) - set(known), "a plan keeps the orders that were reported"
            change = EditFlight(flight_id, {"follows": (*known, *leaders)})
            self.day.take(Event((change,), Source.SIMULATOR))

    def _order(self) -> list[int]:
        return [planned.flight.id for planned in self.plan.flights if planned.flight.atot is None]

    def _expect(self, arrival: Arrival) -> None:
        closed = closed_edges(self.day.scenario, arrival.eldt, arrival.eldt + _TAXI_IN_S)
        self.ground.landings[arrival.id] = Landing(
            *(arrival.id, arrival.eldt, arrival.runway, size_of(arrival.type)),
            *(self._stands[arrival.id], self._pace(arrival.callsign), closed),
        )

    def _go_around(self, landing: Landing) -> Change:
        """It comes back in the first gap between other landings on its runway."""
        time = self.ground.now + GO_AROUND_S
        for at in sorted(e.at for e in self.ground.landings.values() if e.runway == landing.runway):
            if abs(at - time) < _LANDING_GAP_S:
                time = at + _LANDING_GAP_S
        arrival = next(each for each in self.day.scenario.arrivals if each.id == landing.id)
        self._expect(arrival := replace(arrival, eldt=time))
        self.go_arounds += 1
        return SetArrival(arrival)

    def _calls_due(self) -> Iterator[Change]:
        for flight_id in [i for i, time in self._calls.items() if time <= self.ground.now]:
            del self._calls[flight_id]
            yield SetState(flight_id, FlightState.READY)
        flights = self.day.scenario.by_id
        for flight_id, departure in self.ground.departures.items():
            flight = flights[flight_id]
            if flight.state is not FlightState.OFF_BLOCK or flight.aobt is None:
                continue
            to_go_s = departure.seconds_to(departure.hold_m, self.ground.now)
            taxi_s = round(self.ground.now + to_go_s) - flight.aobt
            if self._is_at_runway(flight, departure):
                yield SetState(flight_id, FlightState.AT_RUNWAY)
            elif abs(taxi_s - (planned := self.plan.by_id[flight_id]).taxi_s) > _ESTIMATE_S:
                yield EditFlight(flight_id, {"taxi_s": max(0, taxi_s - planned.detour.seconds)})

    def _is_at_runway(self, flight: Flight, departure: Outbound) -> bool:
        """At its holding point, or right behind all that go before it from there."""
        to_go_m = departure.hold_m - departure.along_m
        if to_go_m > _QUEUE_M:
            return False
        ahead = takewhile(lambda planned: planned.flight.id != flight.id, self.plan.flights)
        same = [p.flight for p in ahead if (p.runway, p.entry) == (flight.bound_for, flight.entry)]
        queue = [other for other in same if other.atot is None]
        is_there = to_go_m <= _ARRIVING_M or (departure.stopped_s and queue)
        return bool(is_there) and all(other.state is FlightState.AT_RUNWAY for other in queue)

    def _start(self, planned: PlannedFlight) -> None:
        flight, layout, now = planned.flight, self.ground.layout, self.ground.now
        if now < self._waiting_until.get(flight.id, now):
            return
        stand = network_of(layout).stand_of(flight)
        assert stand is not None

        def routes(avoided: frozenset[int]) -> list[Route]:
            found = flight_routes(layout, flight, planned.runway, planned.detour.closed | avoided)
            return sorted(found, key=lambda route: route.entry.name != planned.entry)

        size, pace = size_of(flight.type, flight.wake), self._pace(flight.callsign)
        start = Start(flight.id, planned.runway, size, stand, routes, pace)
        route = self.ground.push(start, self._order())
        if route is None:
            self._waiting_until[flight.id] = now + _RETRY_S
            return
        started = SetState(flight.id, FlightState.OFF_BLOCK, None, planned.runway, route.entry.name)
        self._report(started)

    def _pace(self, callsign: str) -> Pace:
        pace, draw = self.day.scenario.airport.taxi.pace, Random(f"{self._seed}/{callsign}").random
        return replace(pace, speed_kt=pace.speed_kt * (1 + _SPEED_SPREAD * (draw() - draw())))

    def _work_runway(self, planned: PlannedFlight, departure: Outbound) -> None:
        flight, now, scenario = planned.flight, self.ground.now, self.day.scenario
        if flight.state is not FlightState.AT_RUNWAY:
            return
        if departure.is_lining_up:
            self.ground.line_up(flight.id, max(planned.ttot, now))
            is_due = planned.ttot <= now and departure.along_m >= departure.end_m
            may_go = is_due and not why_no_takeoff(scenario, flight, planned.runway)
            if may_go and self.ground.take_off(flight.id):
                self._report(SetState(flight.id, FlightState.AIRBORNE))
            return
        lined_up = now + ceil(departure.seconds_to(departure.end_m, now)) + _LINE_UP_SPARE_S
        may_roll = planned.ttot <= lined_up and not any(
            why_no_takeoff(replace(scenario, now=time), flight, planned.runway)
            for time in (lined_up, lined_up + _LINE_UP_SPARE_S)
        )
        self.ground.line_up(flight.id, lined_up if may_roll else None)
