"""What taxiway closures mean for a flight, which depends on when it starts."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from math import dist
from statistics import fmean
from typing import NamedTuple, TypeAlias

from dman_gui.model.airport import Taxi
from dman_gui.model.flight import Flight
from dman_gui.model.ground import NO_DETOUR, Detour, Route
from dman_gui.model.layout import Layout
from dman_gui.model.measures import StartupStop, TaxiwayClosure
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Period, Time
from dman_gui.rules.ground.flight_routes import RouteRequest, load_network
from dman_gui.rules.taxi import route_s

StopCause: TypeAlias = StartupStop | TaxiwayClosure

_FOR_EVER = 1 << 62


class StartPeriod(NamedTuple):
    """Start times that give one flight the same detour, or at which it may not start."""

    start: Time
    end: Time
    detour: Detour
    stopped_by: StopCause | None = None


def detours_of(scenario: Scenario) -> "Detours | None":
    """None on a day with no taxiway closure."""
    layout = scenario.airport.layout
    is_needed = any(isinstance(measure, TaxiwayClosure) for measure in scenario.measures)
    return Detours(scenario, layout) if layout and is_needed else None


class Detours:
    """Answers for the closures of one scenario. `taxi_s` is always the time without them."""

    def __init__(self, scenario: Scenario, layout: Layout) -> None:
        measures = scenario.measures
        self._closures = tuple(m for m in measures if isinstance(m, TaxiwayClosure))
        self._stops = tuple(m for m in measures if isinstance(m, StartupStop))
        # Only the pace counts, and aprons could not be part of a cache's key.
        self._taxi = Taxi(pace=scenario.airport.taxi.pace)
        self._network = load_network(layout)

    def start_periods(self, flight: Flight, runway: str, taxi_s: int) -> tuple[StartPeriod, ...]:
        """For a flight on its stand: all of time, in order, with the start-up stops too."""
        request = RouteRequest.of(self._network, flight, runway)
        return _periods(request, self._taxi, taxi_s, self._closures, self._stops)

    def under_way(self, flight: Flight, runway: str, taxi_s: int, off_block: Time) -> Detour:
        """For a flight that has started. With no way round, it waits short of the closure."""
        left = flight.aobt or max(flight.asat or off_block, off_block)
        request = RouteRequest.of(self._network, flight, runway)
        periods = _periods(request, self._taxi, taxi_s, self._closures, None)
        first, *later = (period for period in periods if period.end > left)
        if first.stopped_by is None:
            return first.detour
        if not request.routes():
            # Nothing says that it has yet to pass the closed part.
            return NO_DETOUR
        opens = next(period for period in later if period.stopped_by is None)
        seconds = opens.start - left + opens.detour.seconds
        if (arrived := flight.at_runway_since or flight.atot) is not None:
            seconds = min(seconds, max(0, arrived - left - taxi_s))
        return Detour(first.detour.closure, opens.detour.closed, seconds)

    def waited_for(self, planned: PlannedFlight) -> TaxiwayClosure | None:
        """The closure with no way round that holds the flight up, if there is one."""
        flight, closure = planned.flight, planned.detour.closure
        if flight.state.started:
            request = RouteRequest.of(self._network, flight, planned.runway)
            is_open = closure is None or request.routes(self._network.closed_by(closure))
            return None if is_open or not request.routes() else closure
        taxi_s, off_block = planned.taxi_s - planned.detour.seconds, planned.etot - planned.taxi_s
        causes = (
            period.stopped_by
            for period in reversed(self.start_periods(flight, planned.runway, taxi_s))
            if off_block < period.end <= planned.start_at
        )
        return next((cause for cause in causes if isinstance(cause, TaxiwayClosure)), None)


@lru_cache(maxsize=8192)
def _periods(
    request: RouteRequest,
    taxi: Taxi,
    taxi_s: int,
    closures: tuple[TaxiwayClosure, ...],
    stops: tuple[StartupStop, ...] | None,
) -> tuple[StartPeriod, ...]:
    """`stops` is None for a flight that has started, which only a closure in its way can stop."""
    taxiing = _Taxiing(request, taxi, taxi_s, closures)
    periods: list[StartPeriod] = []
    start = -_FOR_EVER
    while start < _FOR_EVER:
        period = taxiing.period_from(start, stops)
        start = period.end
        if periods and periods[-1][2:] == period[2:]:
            period = period._replace(start=periods.pop().start)
        periods.append(period)
    return tuple(periods if stops is None else _with_early_detours(periods))


def _with_early_detours(periods: Sequence[StartPeriod]) -> Iterator[StartPeriod]:
    """A flight may go round a little before it must, or it could not take off for that long."""
    for number, period in enumerate(periods):
        barred_until = (
            before.end
            for before in periods[:number]
            if before.stopped_by or not before.detour.closed <= period.detour.closed
        )
        yield period._replace(start=max([period.start - period.detour.seconds, *barred_until]))


class _Taxiing:
    """One flight's way to its runway, at any time of the day."""

    def __init__(
        self, request: RouteRequest, taxi: Taxi, taxi_s: int, closures: Sequence[TaxiwayClosure]
    ) -> None:
        self._request, self._taxi, self._taxi_s = request, taxi, taxi_s
        self._edges = {closure: request.network.closed_by(closure) for closure in closures}

    def period_from(self, start: Time, stops: Sequence[StartupStop] | None) -> StartPeriod:
        """What holds for a start at this time, and until when it is sure to."""
        changes = [_FOR_EVER]

        def holds(period: Period) -> bool:
            changes.extend(time for time in period if time is not None and time > start)
            return period.holds(start)

        for stop in stops or ():
            if holds(stop.period):
                return StartPeriod(start, stop.end, NO_DETOUR, stop)
        # No flight is started towards a dead end in the hope that it gets through in time.
        met = [
            c for c in self._edges if stops is not None and holds(self._starts(c, 0, self._taxi_s))
        ]
        if self._detour_s(met) is not None:
            met = []
        # A way round one closure may lead into another.
        while (seconds := self._detour_s(met)) is not None and (
            more := [c for c in self._edges if c not in met and holds(self._meeting(c, met))]
        ):
            met += more
        cause = self._main_cause(met) if seconds != 0 else None
        detour = Detour(cause, self._closed(met), seconds or 0)
        return StartPeriod(start, min(changes), detour, cause if seconds is None else None)

    def _main_cause(self, met: Sequence[TaxiwayClosure]) -> TaxiwayClosure:
        """Of those without which it would be better off, the first to end."""
        with_all = self._detour_s(met)
        decisive = [c for c in met if self._detour_s([m for m in met if m != c]) != with_all]
        return min(decisive or met, key=lambda closure: closure.end)

    def _meeting(self, closure: TaxiwayClosure, avoided: Sequence[TaxiwayClosure]) -> Period:
        """The starts that would bring it to the closed part in time. If unsure, all that might."""
        taxi_s = self._taxi_s + (self._detour_s(avoided) or 0)
        route = self._route(avoided)
        if route is None:
            return self._starts(closure, 0, taxi_s)
        on_it = [n for n, edge in enumerate(route.edges) if edge in self._edges[closure]]
        if on_it:
            shares = _shares(self._taxi, route)
            first, last = shares[on_it[0] + 1], shares[on_it[-1] + 2]
            return self._starts(closure, round(first * taxi_s), round(last * taxi_s))
        beyond_holding_point = self._route([*avoided, closure]) != route
        return self._starts(closure, taxi_s if beyond_holding_point else 0, taxi_s)

    @staticmethod
    def _starts(closure: TaxiwayClosure, reached_s: int, left_s: int) -> Period:
        return Period(closure.start - left_s, closure.end - reached_s)

    def _closed(self, closures: Sequence[TaxiwayClosure]) -> frozenset[int]:
        return frozenset().union(*(self._edges[closure] for closure in closures))

    def _route(self, avoided: Sequence[TaxiwayClosure]) -> Route | None:
        return next(iter(self._request.routes(self._closed(avoided))), None)

    def _detour_s(self, avoided: Sequence[TaxiwayClosure]) -> int | None:
        return _detour_s(self._request, self._taxi, self._closed(avoided)) if avoided else 0


@lru_cache(maxsize=8192)
def _detour_s(request: RouteRequest, taxi: Taxi, closed: frozenset[int]) -> int | None:
    """None if there is no way round. A flight with no route of its own fares as most stands do."""
    if usual := request.routes():
        routes = request.routes(closed)
        return max(0, route_s(taxi, routes[0]) - route_s(taxi, usual[0])) if routes else None
    if request.stand is not None:
        return _detour_s(request._replace(stand=None), taxi, closed)
    requests = (request._replace(stand=stand) for stand in request.network.layout.stands)
    detours = [_detour_s(each, taxi, closed) for each in requests if each.routes()]
    ways_round = [seconds for seconds in detours if seconds is not None]
    return None if 2 * len(ways_round) < len(detours) else round(fmean(ways_round or [0]))


def _shares(taxi: Taxi, route: Route) -> list[float]:
    """How much of its taxi time a flight has spent at each of the route's points."""
    whole_s = max(1, route_s(taxi, route))
    pushing = taxi.pace.push_back_s / whole_s
    lengths = accumulate((dist(*pair) for pair in pairwise(route.points)), initial=0)
    return [pushing + (1 - pushing) * metres / max(1, route.length_m) for metres in lengths]
