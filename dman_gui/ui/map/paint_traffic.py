"""Paints the selected flight's route, the aircraft and their labels."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from math import dist

from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from dman_gui.model.geometry import Point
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
    line_up = view.pixel(route.entry.line_up[-1])
    tries.sort(key=lambda name: -QLineF(name.rect.center(), line_up).length())
    names += [name for name in tries if is_clear(name.rect, names, 1)][:1]
    edges = scene.surface.layout.edges
    for text, run in groupby(enumerate(route.edges), key=lambda each: edges[each[1]].name):
        numbers = [number for number, _ in run]
        middle, length_m = _middle(route.points[numbers[0] + 1 : numbers[-1] + 3])
        name = name_at(text, view.pixel(middle), font, colours.text, colours.selection)
        if text and length_m * view.scale >= _SHORTEST_NAMED and is_clear(name.rect, names, 2):
            names.append(name)
    return names[len(taken) :]


def paint_aircraft(
    painter: QPainter, symbols: Sequence[Symbol], labels: Sequence[Placed], selected: int | None
) -> None:
    colours, ratio = theme.colours(), painter.device().devicePixelRatioF()
    for symbol, _, rect in labels:
        x = min(max(symbol.centre.x(), rect.left()), rect.right())
        y = min(max(symbol.centre.y(), rect.top()), rect.bottom())
        leader = QLineF(QPointF(x, y), symbol.centre)
        leader.setLength(max(1, leader.length() - symbol.radius * 0.7))
        painter.setPen(QPen(theme.faded(_colour(symbol, selected), 0.6), 1))
        painter.drawLine(leader)
    for symbol in symbols:
        _paint_symbol(painter, symbol, _colour(symbol, selected), selected)
    for symbol, form, rect in labels:
        track, label = symbol.target
        image = picture_of(label, form, track.id == selected, colours, ratio)
        painter.drawImage(rect.topLeft(), image)


def _paint_symbol(painter: QPainter, symbol: Symbol, colour: QColor, selected: int | None) -> None:
    """An aircraft in the air is hollow."""
    track, radius, grass = symbol.target.track, max(symbol.radius, 1), ground_colours().grass
    if track.id == selected:
        x, y = symbol.centre.x(), symbol.centre.y()
        primitives.dot(painter, x, y, theme.faded(colour, 0.18), colour, radius + 3)
    painter.save()
    painter.translate(symbol.centre)
    painter.rotate(symbol.angle)
    painter.scale(radius, radius)
    outline = _ARROW if symbol.is_at_edge or radius < _WINGS_FROM_RADIUS else _AIRCRAFT
    is_flying = track.phase in (Phase.ON_FINAL, Phase.CLIMBING)
    if is_flying or track.phase in (Phase.LINING_UP, Phase.ROLLING, Phase.LANDING):
        # A runway is dark in both themes, so an aircraft over it needs an edge.
        painter.setPen(QPen(colour if is_flying else grass, 1.2 / radius))
    else:
        painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(grass if is_flying else colour)
    painter.drawPolygon(outline)
    painter.restore()


def _colour(symbol: Symbol, selected: int | None) -> QColor:
    track, label = symbol.target
    return theme.colours().of("accent" if track.id == selected else label.tone)


def _middle(points: Sequence[Point]) -> tuple[Point, float]:
    """The middle of a line's longest piece, and the length of the whole line."""
    pieces = list(pairwise(points))
    (x1, y1), (x2, y2) = max(pieces, key=lambda piece: dist(*piece))
    return ((x1 + x2) / 2, (y1 + y2) / 2), sum(dist(*piece) for piece in pieces)
