"""Paints the selected flight's route, the aircraft and their labels."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from math import cos, radians, sin

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QPainter, QPen, QTransform

from dman_gui.model.geometry import turn
from dman_gui.model.ground import Phase
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.map.colours import ground_colours
from dman_gui.ui.map.label_forms import picture_of
from dman_gui.ui.map.labels import Placed
from dman_gui.ui.map.names import Name, is_clear, name_at
from dman_gui.ui.map.scene import Scene
from dman_gui.ui.map.shapes import polygon
from dman_gui.ui.map.symbols import Symbol
from dman_gui.ui.map.viewpoint import Viewpoint

# fmt: off
_RIGHT_SIDE = (
    (0.06, -0.94), (0.12, -0.76), (0.12, -0.28), (0.92, 0.2), (0.92, 0.36), (0.12, 0.12),
    (0.09, 0.62), (0.38, 0.82), (0.38, 0.92),
)
# fmt: on
_AIRCRAFT = polygon([(0, -1), *_RIGHT_SIDE, (0, 0.86), *((-x, y) for x, y in _RIGHT_SIDE[::-1])])
_ARROW = polygon([(0, -1), (0.75, 0.65), (0, 0.25), (-0.75, 0.65)])
_WINGS_FROM_RADIUS = 5.5
_SHORTEST_NAMED = 26


def paint_route(painter: QPainter, scene: Scene, view: Viewpoint) -> None:
    """The whole route faintly, and what is left of it in full."""
    accent, route = theme.colours().accent, scene.route
    track = next((t.track for t in scene.targets if t.track.id == scene.selected), None)
    whole = (*route.points, *route.entry.line_up) if route else ()
    for points, opacity in ((whole, 0.35 if track else 0.8), (track.way_ahead if track else (), 1)):
        pen = QPen(theme.faded(accent, opacity), 2.6, c=Qt.PenCapStyle.RoundCap)
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        painter.setPen(pen)
        painter.drawPolyline(view.transform.map(polygon(points)))
    for point in (route.points[0], route.points[-1]) if route else ():
        at = view.pixel(point)
        primitives.dot(painter, at.x(), at.y(), ground_colours().grass, accent, 3.5)


def route_names(scene: Scene, view: Viewpoint, taken: list[Name]) -> list[Name]:
    """The selected flight's holding point, and its taxiways where they are long enough."""
    route, colours, font = scene.route, theme.colours(), theme.mono(10, bold=True)
    if route is None:
        return []
    names, hold = list(taken), view.pixel(route.points[-1])
    beside = (hold + QPointF(x, y) for x, y in ((24, 0), (-24, 0), (0, 18), (0, -18)))
    tries = [name_at(route.entry.name, at, font, colours.panel, colours.accent) for at in beside]
    on_way = [view.pixel(point) for point in (route.points[-2], route.entry.line_up[-1])]
    ways = [QLineF(hold, point) for point in on_way]
    tries.sort(key=lambda name: -min(_angle(QLineF(hold, name.rect.center()), way) for way in ways))
    names += [name for name in tries if is_clear(name.rect, names, 1)][:1]
    edges = scene.surface.layout.edges
    for text, run in groupby(enumerate(route.edges), key=lambda each: edges[each[1]].name):
        numbers = [number for number, _ in run]
        points = map(view.pixel, route.points[numbers[0] + 1 : numbers[-1] + 3])
        pieces = [QLineF(*ends) for ends in pairwise(points)]
        pieces = [piece for piece in pieces if view.rect.contains(piece.center())]
        if text and sum(piece.length() for piece in pieces) >= _SHORTEST_NAMED:
            middle = max(pieces, key=QLineF.length).center()
            name = name_at(text, middle, font, colours.text, colours.selection)
            names += [name] * is_clear(name.rect, names, 2)
    return names[len(taken) :]


def paint_aircraft(
    painter: QPainter, symbols: Sequence[Symbol], labels: Sequence[Placed], selected: int | None
) -> None:
    colours, ratio = theme.colours(), painter.device().devicePixelRatioF()
    painter.setPen(QPen(theme.faded(colours.muted, 0.8), 1))
    painter.drawLines([_leader(label) for label in labels])
    for symbol in symbols:
        _paint_symbol(painter, symbol, symbol.target.track.id == selected)
    for symbol, form, rect in labels:
        track, label = symbol.target
        image = picture_of(label, form, track.id == selected, colours, ratio)
        painter.drawImage(rect.topLeft(), image)


def _leader(label: Placed) -> QLineF:
    """From the nearest point of the label to the aircraft."""
    centre, rect = label.symbol.centre, label.rect
    x = min(max(centre.x(), rect.left()), rect.right())
    leader = QLineF(QPointF(x, min(max(centre.y(), rect.top()), rect.bottom())), centre)
    leader.setLength(max(1, leader.length() - label.symbol.radius * 0.7))
    return leader


def _paint_symbol(painter: QPainter, symbol: Symbol, is_selected: bool) -> None:
    """An aircraft in the air is hollow."""
    (track, label), radius = symbol.target, max(symbol.radius, 1)
    x, y = symbol.centre.x(), symbol.centre.y()
    colour = theme.colours().of("accent" if is_selected else label.tone)
    if is_selected:
        primitives.dot(painter, x, y, theme.faded(colour, 0.18), colour, radius + 3)
    is_flying = track.phase in (Phase.ON_FINAL, Phase.CLIMBING)
    painter.setPen(QPen(colour, 1.2) if is_flying else Qt.PenStyle.NoPen)
    painter.setBrush(ground_colours().grass if is_flying else colour)
    along, across = radius * cos(radians(symbol.angle)), radius * sin(radians(symbol.angle))
    outline = _ARROW if symbol.is_at_edge or radius < _WINGS_FROM_RADIUS else _AIRCRAFT
    painter.drawPolygon(QTransform(along, across, -across, along, x, y).map(outline))


def _angle(one: QLineF, other: QLineF) -> float:
    return turn(one.angle(), other.angle())
