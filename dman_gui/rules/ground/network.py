"""All that is asked of a layout's taxi network. Each answer is worked out once."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise
from math import dist, inf

from dman_gui.model.flight import Flight
from dman_gui.model.geometry import Point, distance_to_segment, turn
from dman_gui.model.ground import Entry, Route, RouteIn
from dman_gui.model.layout import Layout, Stand
from dman_gui.model.measures import TaxiwayClosure
from dman_gui.model.sizes import Size
from dman_gui.rules.ground.centre_line import CentreLine
from dman_gui.rules.ground.entries import find_entries, nodes_on, with_backtrack
from dman_gui.rules.ground.graph import RUNWAY_FACTOR, Arc, Arcs, Paths, TaxiGraph, turn_cost
from dman_gui.rules.ground.junctions import edges_between

_WORTHWHILE_DETOUR_M = 700
"""A holding point that is further than the nearest by more than this is not proposed."""
_ABREAST_M = 2 * Size.C.radius_m
_LAST_POINTS = 10
_ON_STAND_M = 60
_ROLLING_ON_FACTOR = 3
"""How much dearer than taxiing it is for an arrival to stay on the runway."""
_NONE_CLOSED: frozenset[int] = frozenset()


@lru_cache(maxsize=8)
def network_of(layout: Layout) -> "Network":
    return Network(layout)


class Network:
    """Holding points, routes and sections of taxiway. `closed` is always a set of edge numbers."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._arcs = Arcs(layout)
        self._stands = {_stand_key(stand.name): stand for stand in reversed(layout.stands)}
        self._stands |= {stand.name.upper(): stand for stand in layout.stands}
        self._edges_at: dict[int, list[int]] = defaultdict(list)
        for number, edge in enumerate(layout.edges):
            self._edges_at[edge.start].append(number)
            self._edges_at[edge.end].append(number)
        # The caches belong to the instance, so that they go when its layout does.
        self.routes = lru_cache(maxsize=20_000)(self._routes)
        self.routes_in = lru_cache(maxsize=1024)(self._routes_in)
        self.closed_by = lru_cache(maxsize=64)(self._closed_by)
        self._line_ups = lru_cache(maxsize=None)(self._find_line_ups)
        self._graph = lru_cache(maxsize=None)(lambda size: TaxiGraph(self._arcs, size))
        self._paths_to = lru_cache(maxsize=512)(self._find_paths_to)

    def entries(self, runway: str) -> tuple[Entry, ...]:
        """The holding points of a runway end, nearest its start first."""
        return tuple(self._line_ups(runway))

    def is_intersection(self, runway: str, name: str) -> bool:
        """Whether a take-off can begin at this holding point: half of the runway must lie ahead."""
        line = CentreLine.of(self.layout, runway)
        entries = (entry for entry in self.entries(runway) if entry.name == name)
        return any(line and entry.distance_m <= line.length_m / 2 for entry in entries)

    def transfer(self, start: int, runway: str, size: Size) -> Route | None:
        """The best route from a node, such as another runway's holding point."""
        place = Stand("", self.layout.nodes[start], 0, node=start)
        return next(iter(self.routes(place, runway, size)), None)

    def stand_of(self, flight: Flight) -> Stand | None:
        """By its name, or else by its position."""
        named = self._stands.get(flight.stand.upper()) or self._stands.get(_stand_key(flight.stand))
        if named or flight.position is None:
            return named
        point = self.layout.projection.point(*flight.position)
        near = (stand for stand in self.layout.stands if dist(stand.position, point) <= _ON_STAND_M)
        return min(near, key=lambda stand: dist(stand.position, point), default=None)

    def section_at(self, point: Point) -> frozenset[int]:
        """The edges of the nearest piece of taxiway, from one junction to the next."""
        return self._section(point, range(len(self.layout.edges)))

    def _section(self, point: Point, among: Sequence[int]) -> frozenset[int]:
        nodes, edges = self.layout.nodes, self.layout.edges
        nearest = min(
            (number for number in among if not edges[number].along_runway),
            key=lambda n: distance_to_segment(point, nodes[edges[n].start], nodes[edges[n].end]),
            default=None,
        )
        section: set[int] = set()
        to_visit = [] if nearest is None else [nearest]
        while to_visit:
            section.add(number := to_visit.pop())
            edge = edges[number]
            for pair in (self._edges_at[edge.start], self._edges_at[edge.end]):
                if len(pair) == 2 and len({edges[each].name for each in pair}) == 1:
                    to_visit += (n for n in pair if n not in section and not edges[n].along_runway)
        return frozenset(section)

    def _closed_by(self, closure: TaxiwayClosure) -> frozenset[int]:
        named = [
            number
            for number, edge in enumerate(self.layout.edges)
            if edge.name.upper() == closure.taxiway.upper() and not edge.along_runway
        ]
        if closure.at is None and closure.between:
            return edges_between(self.layout, closure.taxiway, *closure.between)
        if closure.at is None:
            return frozenset(named)
        return self._section(self.layout.projection.point(*closure.at), named)

    def _routes(
        self,
        stand: Stand,
        runway: str,
        size: Size = Size.C,
        closed: frozenset[int] = _NONE_CLOSED,
        entry: str = "",
    ) -> tuple[Route, ...]:
        """The best route to each full-length entry that is worth using, best first.

        With an `entry`, only the route to that one, from which the flight then takes off. Where
        no taxiway leads to the runway's start, the route ends with a backtrack.
        """
        line, entries = CentreLine.of(self.layout, runway), self.entries(runway)
        if line is None or stand.node is None:
            return ()
        wanted = [e for e in entries if (e.name == entry.upper() if entry else e.is_full_length)]
        found = sorted(
            (*path, each)
            for each in wanted
            if (path := self._paths_to(runway, (each,), size, closed).from_node(stand.node))
        )
        best_m = found[0][0] if found else inf
        if not entry and (not found or any(arc.edge.along_runway for arc in found[0][1])):
            others = tuple(each for each in entries if not each.is_full_length)
            path = self._paths_to(runway, others, size, closed).from_node(stand.node)
            if path and path[0] < best_m:
                used = next(each for each in others if each.node == path[1][-1].end)
                route = self._route(stand, path[1], with_backtrack(used, line), size)
                return (route._replace(length_m=route.length_m + used.distance_m),)
        routes: list[Route] = []
        for cost, arcs, each in found:
            route = self._route(stand, arcs, each, size)
            is_own_queue = not any(_blocks(route, r) or _blocks(r, route) for r in routes)
            if cost <= best_m + _WORTHWHILE_DETOUR_M and is_own_queue:
                routes.append(route)
        return tuple(routes)

    def _routes_in(
        self,
        runway: str,
        stand: Stand,
        size: Size = Size.C,
        closed: frozenset[int] = _NONE_CLOSED,
        beyond_m: float = 0,
    ) -> tuple[RouteIn, ...]:
        """An arrival's route from each exit that is `beyond_m` along the runway, best first.

        If there is no exit so far along, the last ones serve.
        """
        line, arcs = CentreLine.of(self.layout, runway), self._arcs
        if line is None or stand.node is None:
            return ()
        paths = (
            self._graph(size).without(closed).paths_to(dict.fromkeys(arcs.arriving[stand.node], 0))
        )
        exits = [
            (line.along_m(self.layout.nodes[node]), arc)
            for node in nodes_on(self.layout, line)
            for arc in arcs.leaving[node]
            if not arcs[arc].edge.along_runway and paths.cost_with(arc) < inf
        ]
        beyond_m = min(beyond_m, max(exits, default=(0, 0))[0])

        def cost(exit_: tuple[float, int]) -> float:
            along_m, arc = exit_
            turning = turn_cost(line.heading, arcs[arc].heading)
            return _ROLLING_ON_FACTOR * (along_m + turning) + paths.cost_with(arc)

        return tuple(
            RouteIn(along_m, (*self._points(path), stand.position), _numbers(path))
            for along_m, arc in sorted(exits, key=cost)
            if along_m >= beyond_m and (path := paths.beginning_with(arc))
        )

    def _find_line_ups(self, runway: str) -> dict[Entry, list[Arc]]:
        line = CentreLine.of(self.layout, runway)
        return find_entries(self.layout, self._arcs, line) if line else {}

    def _find_paths_to(
        self, runway: str, entries: tuple[Entry, ...], size: Size, closed: frozenset[int]
    ) -> Paths:
        graph, goals = self._graph(size).without(closed), {}
        for entry in entries:
            line_up = self._line_ups(runway)[entry]
            onto_m = sum(map(graph.cost_of, line_up, [None, *line_up]))
            backtrack_m = 0 if entry.is_full_length else RUNWAY_FACTOR * entry.distance_m
            for arc in self._arcs.arriving[entry.node]:
                if onto_m < inf and not self._arcs[arc].edge.zones:
                    turning = turn_cost(self._arcs[arc].heading, line_up[0].heading)
                    goals[arc] = turning + onto_m + backtrack_m
        return graph.paths_to(goals)

    def _route(self, stand: Stand, path: Sequence[Arc], entry: Entry, size: Size) -> Route:
        points = (stand.position, *self._points(path))
        taxiways = [arc.edge for arc in path if not arc.edge.along_runway]
        return Route(
            entry=entry,
            points=points,
            edges=_numbers(path),
            length_m=dist(*points[:2]) + sum(arc.length_m for arc in path),
            turned=sum(turn(arc.heading, after.heading) for arc, after in pairwise(path)),
            crossings=tuple(_crossings(path)),
            via=tuple(name for name, _ in groupby(edge.name for edge in taxiways if edge.name)),
            is_too_narrow=any(edge.max_size < size for edge in taxiways),
        )

    def _points(self, path: Sequence[Arc]) -> Iterator[Point]:
        yield self.layout.nodes[path[0].start]
        yield from (self.layout.nodes[arc.end] for arc in path)


def _blocks(route: Route, other: Route) -> bool:
    """Whether an aircraft at one route's holding point stands in the way of the other route."""
    way = pairwise((*other.points[-_LAST_POINTS:], *other.entry.line_up))
    return any(distance_to_segment(route.points[-1], *ends) < _ABREAST_M for ends in way)


def _numbers(path: Sequence[Arc]) -> tuple[int, ...]:
    return tuple(arc.number for arc in path)


def _crossings(path: Sequence[Arc]) -> Iterator[int]:
    inside: frozenset[int] = frozenset()
    for arc in path:
        yield from sorted(arc.edge.zones - inside)
        inside = arc.edge.zones


def _stand_key(name: str) -> str:
    """The same for 05, 5 and "Gate 5", and for B 12 and B12."""
    words = [word for word in name.upper().split() if word not in ("GATE", "STAND", "RAMP")]
    return "".join(words).replace("-", "").lstrip("0") or name
