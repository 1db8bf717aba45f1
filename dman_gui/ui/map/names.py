"""The names written on the ground. More appear as the view zooms in, and none overlap."""

from collections import defaultdict
from collections.abc import Iterator
from math import dist
from typing import NamedTuple

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QPainter

from dman_gui.model.geometry import Point, bearing, distance_to_segment, moved
from dman_gui.model.runway_names import end_key
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.map.colours import ground_colours
from dman_gui.ui.map.scene import Surface
from dman_gui.ui.map.shapes import Shapes
from dman_gui.ui.map.viewpoint import Viewpoint

_HOLDING_POINTS_FROM_SCALE = 0.35
_STANDS_FROM_SCALE = 0.55
_SHORTEST_NAMED = 60
"""The length in pixels from which a taxiway is named."""
_REPEAT_AFTER = 320
_OFF_RUNWAY_M = 55
_WIDEST = 90


class Name(NamedTuple):
    """A name with its place in the view."""

    text: str
    rect: QRectF
    font: QFont
    colour: QColor
    fill: QColor | None = None


def name_at(
    text: str, centre: QPointF, font: QFont, colour: QColor, fill: QColor | None = None
) -> Name:
    width = min(primitives.text_width(text, font), _WIDEST) + 6
    rect = QRectF(0, 0, width, font.pixelSize() + 4)
    rect.moveCenter(centre)
    return Name(text, rect, font, colour, fill)


def paint_names(painter: QPainter, names: list[Name]) -> None:
    for text, rect, font, colour, fill in names:
        if fill is not None:
            primitives.box(painter, rect, fill, radius=3)
        primitives.write(painter, rect, text, font, colour, primitives.CENTRE)


def runway_names(surface: Surface, view: Viewpoint) -> list[Name]:
    """Each before its end, and further out if another is in the way. Those in use come first."""
    colours, font = theme.colours(), theme.mono(11, bold=True)
    in_use = set(map(end_key, surface.in_use))
    ends = [
        (end, bearing(far.position, end.position), number in surface.closed_strips)
        for number, strip in enumerate(surface.layout.runways)
        for end, far in (strip.ends, strip.ends[::-1])
    ]
    names: list[Name] = []
    for end, outwards, is_closed in sorted(ends, key=lambda e: end_key(e[0].name) not in in_use):
        look = (colours.muted, theme.faded(ground_colours().grass, 0.7))
        if is_closed or end_key(end.name) in in_use:
            look = (colours.panel, colours.bad if is_closed else colours.text)
        places = (moved(end.position, outwards, px / view.scale) for px in range(20, 90, 8))
        tries = (name_at(end.name, view.pixel(place), font, *look) for place in places)
        if name := next((each for each in tries if is_clear(each.rect, names, 1)), None):
            names.append(name)
    return names


def ground_names(shapes: Shapes, view: Viewpoint, taken: list[Name]) -> list[Name]:
    """Of holding points, taxiways and stands, as far as they have room beside `taken`."""
    names, inside = list(taken), view.rect
    for name, room in _candidates(shapes, view):
        if inside.contains(name.rect) and is_clear(name.rect, names, room):
            twins = (each.rect.center() for each in names if each.text == name.text)
            if all(QLineF(name.rect.center(), at).length() > _REPEAT_AFTER for at in twins):
                names.append(name)
    return names[len(taken) :]


def is_clear(rect: QRectF, names: list[Name], room: float) -> bool:
    wider = rect.adjusted(-room, -room, room, room)
    return not any(wider.intersects(name.rect) for name in names)


def _candidates(shapes: Shapes, view: Viewpoint) -> Iterator[tuple[Name, float]]:
    """The most useful first, each with the pixels that it wants clear around it."""
    colours, layout, font = ground_colours(), shapes.layout, theme.mono(10)
    fill = theme.faded(colours.grass, 0.8)
    for point in shapes.holding_points if view.scale >= _HOLDING_POINTS_FROM_SCALE else ():
        if point.name:
            beside = view.transform.map(point.bar)
            beside.setLength(beside.length() + 14)
            yield name_at(point.name, beside.p2(), font, colours.holding_point, fill), 2
    for text, middle in _taxiway_places(shapes, _SHORTEST_NAMED / view.scale):
        yield name_at(text, view.pixel(middle), font, colours.taxiway_name, fill), 12
    for stand in layout.stands if view.scale >= _STANDS_FROM_SCALE else ():
        ahead = view.pixel(moved(stand.position, stand.heading, 14 + 10 / view.scale))
        yield name_at(stand.name, ahead, theme.mono(9), theme.colours().muted), 0


def _taxiway_places(shapes: Shapes, shortest_m: float) -> Iterator[tuple[str, Point]]:
    """The middle of each edge, taking the longest taxiways and their longest edges first."""
    nodes, pieces = shapes.layout.nodes, defaultdict(list)
    for edge in shapes.layout.edges:
        if edge.name and not edge.along_runway:
            (x1, y1), (x2, y2) = ends = nodes[edge.start], nodes[edge.end]
            middle = ((x1 + x2) / 2, (y1 + y2) / 2)
            strips = (shapes.layout.runways[number].ends for number in edge.zones)
            if all(
                distance_to_segment(middle, a.position, b.position) > _OFF_RUNWAY_M
                for a, b in strips
            ):
                pieces[edge.name].append((dist(*ends), middle))
    lengths = {name: sum(length for length, _ in each) for name, each in pieces.items()}
    for name in sorted(lengths, key=lengths.__getitem__, reverse=True):
        if lengths[name] >= shortest_m:
            yield from ((name, middle) for _, middle in sorted(pieces[name], reverse=True))
