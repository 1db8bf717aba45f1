"""A layout as shapes that Qt can draw, in metres. They are worked out once for each layout."""

from collections import defaultdict
from collections.abc import Iterable
from math import dist
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainterPath, QPolygonF

from dman_gui.model.geometry import Point, bearing, moved
from dman_gui.model.layout import Area, Edge, Layout

_HALF_BAR_M = 16


class HoldingPoint(NamedTuple):
    """The bar across a taxiway where it enters a runway's protected zone."""

    name: str
    bar: QLineF


class Shapes:
    """All of a layout that does not depend on the view."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.pavement = [_path(area) for area in layout.pavement]
        self.buildings = [_path(area) for area in layout.buildings]
        self.taxiways = self.lines(n for n, e in enumerate(layout.edges) if not e.along_runway)
        self.holding_points = _holding_points(layout)
        runways = [[end.position for end in strip.ends] for strip in layout.runways]
        self.longest_runway = max(runways, key=lambda ends: dist(*ends), default=[])
        points = [point for ends in runways for point in ends]
        points += [stand.position for stand in layout.stands]
        points += [layout.nodes[node] for edge in layout.edges for node in (edge.start, edge.end)]
        if not self.taxiways:
            points += [point for area in layout.pavement for point in area.outline]
        self.outline = polygon(points)
        """The points that a view of the whole airport must hold."""

    def lines(self, edges: Iterable[int]) -> list[QLineF]:
        nodes, chosen = self.layout.nodes, (self.layout.edges[number] for number in edges)
        return [line(nodes[edge.start], nodes[edge.end]) for edge in chosen]


def line(start: Point, end: Point) -> QLineF:
    return QLineF(*start, *end)


def polygon(points: Iterable[Point]) -> QPolygonF:
    return QPolygonF([QPointF(*point) for point in points])


def _path(area: Area) -> QPainterPath:
    path = QPainterPath()
    for ring in (area.outline, *area.holes):
        path.addPolygon(polygon(ring))
        path.closeSubpath()
    return path


def _holding_points(layout: Layout) -> list[HoldingPoint]:
    edges_at: dict[int, list[Edge]] = defaultdict(list)
    for edge in layout.edges:
        edges_at[edge.start].append(edge)
        edges_at[edge.end].append(edge)
    found = []
    for node, edges in edges_at.items():
        inner, outer = (pick(edges, key=lambda edge: len(edge.zones)) for pick in (max, min))
        if inner.zones == outer.zones or any(edge.along_runway for edge in edges):
            continue
        at, heading = (
            layout.nodes[node],
            bearing(layout.nodes[inner.start], layout.nodes[inner.end]),
        )
        bar = line(moved(at, heading - 90, _HALF_BAR_M), moved(at, heading + 90, _HALF_BAR_M))
        name = layout.holding_point_names.get(node) or inner.name or outer.name
        found.append(HoldingPoint(name, bar))
    return found
