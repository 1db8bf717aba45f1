"""Divides the day into the start times that give one flight the same way past the closures."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from math import dist, inf
from operator import attrgetter
from statistics import fmean
from typing import NamedTuple, TypeAlias

from dman_gui.model.airport import Taxi
from dman_gui.model.ground import NO_DETOUR, Detour, Route
from dman_gui.model.measures import StartupStop, TaxiwayClosure
from dman_gui.model.times import Period, Time
from dman_gui.rules.ground.flight_routes import RouteRequest
from dman_gui.rules.taxi import route_s

StopCause: TypeAlias = StartupStop | TaxiwayClosure

_FOR_EVER = 1 << 62


class StartPeriod(NamedTuple):
    """Start times that give one flight the same detour, or at which it may not start."""

    start: Time
    end: Time
    detour: Detour
    stopped_by: StopCause | None = None


@lru_cache(maxsize=8192)
def find_start_periods(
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
        if periods and _goes_on(periods[-1], period):
            period = period._replace(start=periods.pop().start)
        periods.append(period)
    return tuple(periods if stops is None else _with_early_detours(periods))


def _goes_on(period: StartPeriod, after: StartPeriod) -> bool:
    """A flight that stays cut off is waiting for the closure that ends its wait."""
    stays_cut_off = all(isinstance(each.stopped_by, TaxiwayClosure) for each in (period, after))
    return stays_cut_off or (period.detour, period.stopped_by) == (after.detour, after.stopped_by)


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
    """One flight's way to its runway, at any time of the day.

    A flight that meets one closure keeps clear of all that are in force while it taxis. That is
    the same few sets of edges for every flight, and each new set costs a search.
    """

    def __init__(
        self, request: RouteRequest, taxi: Taxi, taxi_s: int, closures: Sequence[TaxiwayClosure]
    ) -> None:
        self._request, self._taxi, self._taxi_s = request, taxi, taxi_s
        self._closures = closures
        self._meetings = dict(self._find_meetings())
        """For each closure on its usual route, the starts that would bring it there in time."""

    def period_from(self, start: Time, stops: Sequence[StartupStop] | None) -> StartPeriod:
        """What holds for a start at this time, and until when it is sure to."""
        changes = [_FOR_EVER]

        def holds(period: Period) -> bool:
            changes.extend(time for time in period if time is not None and time > start)
            return period.holds(start)

        def in_force(among: Sequence[TaxiwayClosure], taxi_s: int) -> list[TaxiwayClosure]:
            return [c for c in among if holds(Period(c.start - taxi_s, c.end))]

        for stop in stops or ():
            if holds(stop.period):
                return StartPeriod(start, stop.end, NO_DETOUR, stop)
        met = [closure for closure, starts in self._meetings.items() if holds(starts)]
        ahead = [c for c in self._closures if stops is not None or not self._has_passed(c, start)]
        avoided = in_force(ahead, self._taxi_s)
        # No flight is started towards a dead end in the hope that it gets through in time.
        if not met and (stops is None or self._detour_s(avoided) is not None):
            off_route = [closure for closure in avoided if closure not in self._meetings]
            return StartPeriod(start, min(changes), Detour(closed=self._edges(off_route)))
        # On a longer way it is still taxiing when further closures begin.
        while (seconds := self._detour_s(avoided)) and (
            more := in_force([c for c in ahead if c not in avoided], self._taxi_s + seconds)
        ):
            avoided += more
        if seconds is not None:
            detour = Detour(self._worst(met) if seconds else None, self._edges(avoided), seconds)
            return StartPeriod(start, min(changes), detour)
        cause = self._worst(met) if stops is None else min(avoided, key=attrgetter("end"))
        return StartPeriod(start, min(changes), Detour(cause), cause)

    def _find_meetings(self) -> Iterator[tuple[TaxiwayClosure, Period]]:
        """A flight with no route may meet any closure, at any moment of its taxiing."""
        routes, taxi_s = self._request.routes(), self._taxi_s
        for closure in self._closures:
            edges = self._edges([closure])
            shares = _shares_on(edges, routes[0], self._request, self._taxi) if routes else (0, 1)
            if shares:
                reached_s, left_s = round(shares[0] * taxi_s), round(shares[-1] * taxi_s)
                yield closure, Period(closure.start - left_s, closure.end - reached_s)

    def _has_passed(self, closure: TaxiwayClosure, start: Time) -> bool:
        """Whether it is beyond the closed part when that closes."""
        first = self._meetings.get(closure, Period()).start
        return first is not None and start < first

    def _worst(self, met: Sequence[TaxiwayClosure]) -> TaxiwayClosure:
        def harm(closure: TaxiwayClosure) -> float:
            seconds = self._detour_s([closure])
            return inf if seconds is None else seconds

        return met[0] if len(met) == 1 else max(met, key=harm)

    def _edges(self, closures: Sequence[TaxiwayClosure]) -> frozenset[int]:
        return frozenset[int]().union(*map(self._request.network.closed_by, closures))

    def _detour_s(self, avoided: Sequence[TaxiwayClosure]) -> int | None:
        if self._meetings.keys().isdisjoint(avoided):
            return 0
        return _detour_s(self._request, self._taxi, self._edges(avoided))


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


def _shares_on(
    edges: frozenset[int], route: Route, request: RouteRequest, taxi: Taxi
) -> list[float]:
    """How much of its taxi time a flight has spent at each end of those edges that it uses."""
    layout, whole_s = request.network.layout, max(1, route_s(taxi, route))
    pushing, shares = taxi.pace.push_back_s / whole_s, []
    if not edges.isdisjoint(route.edges):
        metres = list(accumulate(dist(*pair) for pair in pairwise(route.points)))
        used = (n for n, edge in enumerate(route.edges) if edge in edges)
        alongs = (along_m for n in used for along_m in metres[n : n + 2])
        shares = [pushing + (1 - pushing) * m / max(1, route.length_m) for m in alongs]
    line_up = set(route.entry.line_up)
    ends = ({layout.nodes[layout.edges[n].start], layout.nodes[layout.edges[n].end]} for n in edges)
    return [*shares, 1] if any(each <= line_up for each in ends) else shares
