"""From a sketch's lines to a taxi network, with a node at each junction and holding point."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import dist

import shapely

from dman_gui.files.schematic.sketch import HOLDING_M, Line, Sketch
from dman_gui.model.geometry import Point
from dman_gui.model.layout import Edge

_SAME_NODE_M = 3


class Junctions:
    """The nodes and edges of a sketch. There is also a node at each of `joints`."""

    def __init__(self, sketch: Sketch, joints: Sequence[Point]) -> None:
        lines = [*sketch.runways, *sketch.taxiways]
        zones = [runway.corridor(HOLDING_M, HOLDING_M) for runway in sketch.runways]
        self.nodes = _distinct([*joints, *_cuts(lines, zones)])
        self._tree = shapely.STRtree(shapely.points(self.nodes))
        pieces: dict[frozenset[int], Edge] = {}
        for number, line in enumerate(lines):
            is_runway = number < len(sketch.runways)
            for start, end in pairwise(self._nodes_along(line)):
                edge = Edge(start, end, line.name, along_runway=is_runway)
                pieces.setdefault(frozenset((start, end)), edge)
        self.edges = self._with_zones([*pieces.values()], zones)

    def node_at(self, point: Point) -> int:
        return int(self._tree.nearest(shapely.Point(point)))

    def _nodes_along(self, line: Line) -> list[int]:
        near = self._tree.query(line.shape, "dwithin", _SAME_NODE_M + 0.1).tolist()
        return sorted(near, key=lambda node: dist(line.at(-1000), self.nodes[node]))

    def _with_zones(self, edges: Sequence[Edge], zones: Sequence[shapely.Polygon]) -> list[Edge]:
        shapes = shapely.linestrings([(self.nodes[e.start], self.nodes[e.end]) for e in edges])
        inside = [shapely.contains(zone, shapely.centroid(shapes)) for zone in zones]
        return [
            edge._replace(zones=frozenset(strip for strip, flags in enumerate(inside) if flags[n]))
            for n, edge in enumerate(edges)
        ]


def _cuts(lines: Sequence[Line], zones: Sequence[shapely.Polygon]) -> Iterator[Point]:
    """The lines' ends, and where they meet each other or the edge of a zone."""
    yield from (end for line in lines for end in (line.start, line.end))
    shapes = shapely.STRtree([line.shape for line in lines])
    others = shapely.STRtree([*shapes.geometries, *(zone.exterior for zone in zones)])
    one, other = others.query(shapes.geometries, "intersects")
    met = shapely.intersection(shapes.geometries[one], others.geometries[other])
    yield from ((east, north) for east, north in shapely.get_coordinates(met).tolist())


def _distinct(points: Sequence[Point]) -> list[Point]:
    """Of points that nearly coincide, the first. They are rounded, to be stored briefly."""
    points = [*dict.fromkeys((round(east, 1), round(north, 1)) for east, north in points)]
    shapes = shapely.points(points)
    dropped: set[int] = set()
    for one, other in shapely.STRtree(shapes).query(shapes, "dwithin", _SAME_NODE_M).T.tolist():
        if one < other and one not in dropped:
            dropped.add(other)
    return [point for number, point in enumerate(points) if number not in dropped]
