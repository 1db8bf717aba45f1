"""Shortest paths on the taxi network, with a price for turns, runways and narrow taxiways.

The graph's vertices are arcs, that is edges with a direction, because a turn lies between two
of them. Costs are in metres of straight taxiing.
"""

from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from copy import copy
from math import dist, inf
from typing import NamedTuple

import rustworkx

from dman_gui.model.geometry import bearing, turn
from dman_gui.model.layout import Edge, Layout
from dman_gui.model.sizes import Size

RUNWAY_FACTOR = 50
"""How much dearer a metre along a runway is."""

_QUARTER_TURN_M = 80
_HAIRPIN_DEGREES = 135
_HAIRPIN_M = 600
_CROSSING_M = 400
# These two are dearer than any detour, so they are taken only where nothing else serves.
_ONTO_RUNWAY_M = 20_000
_ONTO_NARROW_M = 8_000
_NARROW_FACTOR = 10


class Arc(NamedTuple):
    """An edge of the layout, in one direction."""

    number: int
    """The edge's."""
    edge: Edge
    start: int
    end: int
    length_m: float
    heading: float


def turn_cost(heading: float, new_heading: float) -> float:
    angle = turn(heading, new_heading)
    return angle / 90 * _QUARTER_TURN_M + (_HAIRPIN_M if angle > _HAIRPIN_DEGREES else 0)


class Arcs:
    """Every way in which an edge may be used. Each arc is known by its place in `all`."""

    def __init__(self, layout: Layout) -> None:
        self.all: list[Arc] = []
        self.leaving: Mapping[int, list[int]] = defaultdict(list)
        self.arriving: Mapping[int, list[int]] = defaultdict(list)
        for number, edge in enumerate(layout.edges):
            ways = (edge.start, edge.end), (edge.end, edge.start)
            for start, end in ways[:1] if edge.one_way else ways:
                ends = layout.nodes[start], layout.nodes[end]
                self.leaving[start].append(len(self.all))
                self.arriving[end].append(len(self.all))
                self.all.append(Arc(number, edge, start, end, dist(*ends), bearing(*ends)))

    def __getitem__(self, arc: int) -> Arc:
        return self.all[arc]


class TaxiGraph:
    """The turns that are open to an aircraft of one size, each with its cost."""

    def __init__(self, arcs: Arcs, size: Size) -> None:
        self.arcs, self._size = arcs, size
        self._closed: Container[int] = ()
        self.turns = [list(self._turns_from(arc)) for arc in arcs.all]
        self._backwards: rustworkx.PyDiGraph[None, float] = rustworkx.PyDiGraph()
        self._backwards.add_nodes_from([None] * len(arcs.all))
        self._backwards.add_edges_from(
            [(to, arc, cost) for arc, turns in enumerate(self.turns) for to, cost in turns]
        )

    def without(self, closed: Container[int]) -> "TaxiGraph":
        """It shares the turns, because a day with several closures needs many such graphs."""
        graph = copy(self)
        graph._closed = closed
        return graph

    def paths_to(self, goals: Mapping[int, float]) -> "Paths":
        """`goals` are the arcs with which a path may end, each with a further cost."""
        graph = self._backwards.copy()
        root = graph.add_node(None)
        graph.add_edges_from([(root, arc, cost) for arc, cost in goals.items()])
        graph.remove_nodes_from(
            [n for n, arc in enumerate(self.arcs.all) if arc.number in self._closed]
        )
        costs = rustworkx.digraph_dijkstra_shortest_path_lengths(graph, root, float)
        return Paths(self, goals, dict(costs.items()))

    def cost_of(self, arc: Arc, before: Arc | None = None) -> float:
        """Of going along it, without the turn onto it."""
        if arc.number in self._closed:
            return inf
        edge, last = arc.edge, before.edge if before else None
        cost = arc.length_m + _CROSSING_M * len(edge.zones - last.zones if last else ())
        if edge.along_runway:
            cost += RUNWAY_FACTOR * arc.length_m
            cost += 0 if last and last.along_runway else _ONTO_RUNWAY_M
        elif edge.max_size < self._size:
            cost += _NARROW_FACTOR * arc.length_m
            cost += 0 if last and last.max_size < self._size else _ONTO_NARROW_M
        return cost

    def _turns_from(self, arc: Arc) -> Iterator[tuple[int, float]]:
        for to in self.arcs.leaving[arc.end]:
            after = self.arcs[to]
            if after.number != arc.number:
                yield to, self.cost_of(after, arc) + turn_cost(arc.heading, after.heading)


class Paths:
    """The cheapest path from every arc to one set of goals."""

    def __init__(
        self, graph: TaxiGraph, goals: Mapping[int, float], costs: Mapping[int, float]
    ) -> None:
        self._graph, self._goals, self._costs = graph, goals, costs

    def cost_with(self, arc: int) -> float:
        """Of the path that begins with this arc. Infinite if there is none."""
        return self._graph.cost_of(self._graph.arcs[arc]) + self._costs.get(arc, inf)

    def beginning_with(self, arc: int) -> list[Arc]:
        path, costs = [arc], self._costs
        while self._goals.get(arc) != costs[arc]:
            arc = min(self._graph.turns[arc], key=lambda to: to[1] + costs.get(to[0], inf))[0]
            path.append(arc)
        return [self._graph.arcs[each] for each in path]

    def from_node(self, node: int) -> tuple[float, list[Arc]] | None:
        """The cost and the arcs of the cheapest path, in whichever direction it sets off."""
        firsts = ((self.cost_with(arc), arc) for arc in self._graph.arcs.leaving[node])
        cost, first = min(firsts, default=(inf, 0))
        return None if cost == inf else (cost, self.beginning_with(first))
