"""Paints what does not move: pavement, buildings, taxiways, stands and runways."""

from math import dist

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from dman_gui.model.geometry import bearing, moved
from dman_gui.model.layout import RunwayStrip
from dman_gui.model.runway_names import end_key
from dman_gui.ui.common import theme
from dman_gui.ui.map.colours import ground_colours
from dman_gui.ui.map.scene import Surface
from dman_gui.ui.map.shapes import Shapes, line
from dman_gui.ui.map.viewpoint import Viewpoint

TAXIWAY_WIDTH_M = 23

_LEAD_IN_M = 22
_LEAST_RUNWAY_WIDTH = 7
_MARKINGS_FROM_WIDTH = 18
"""The width in pixels from which a runway has room for its threshold's stripes."""


def paint_ground(painter: QPainter, shapes: Shapes, surface: Surface, view: Viewpoint) -> None:
    colours, pixel_m = ground_colours(), 1 / view.scale
    painter.fillRect(view.rect, colours.grass)
    painter.save()
    painter.setTransform(view.transform, combine=True)
    seen = view.transform.inverted()[0].mapRect(view.rect)
    for path in shapes.pavement:
        if seen.intersects(path.controlPointRect()):
            painter.fillPath(path, colours.pavement)
    # Many layouts give a taxiway no pavement but only its centre line.
    draw_lines(painter, shapes.taxiways, colours.pavement, max(TAXIWAY_WIDTH_M, 3 * pixel_m))
    for path in shapes.buildings:
        painter.fillPath(path, colours.building)
    _paint_stands(painter, shapes, pixel_m)
    # From afar, centre lines at full strength would hide their pavement.
    centre_line = theme.faded(colours.centre_line, min(1, 0.2 + 3 * view.scale))
    draw_lines(painter, shapes.taxiways, centre_line, max(0.6, 0.9 * pixel_m))
    bars = [point.bar for point in shapes.holding_points]
    draw_lines(painter, bars, colours.holding_point, max(2, 1.2 * pixel_m))
    in_use = set(map(end_key, surface.in_use))
    strips = [
        (any(end_key(end.name) in in_use for end in strip.ends) or not in_use, number, strip)
        for number, strip in enumerate(shapes.layout.runways)
    ]
    for is_used, number, strip in sorted(strips):
        _paint_runway(painter, strip, pixel_m, is_used, number in surface.closed_strips)
    _paint_closed_taxiways(painter, shapes.lines(surface.closed_edges), pixel_m)
    painter.restore()


def draw_lines(painter: QPainter, lines: list[QLineF], colour: QColor, width: float) -> None:
    painter.setPen(QPen(colour, width, c=Qt.PenCapStyle.RoundCap))
    painter.drawLines(lines)


def _paint_stands(painter: QPainter, shapes: Shapes, pixel_m: float) -> None:
    """Each as its lead-in line and the bar at which the nose stops."""
    lines = []
    for stand in shapes.layout.stands:
        nose = moved(stand.position, stand.heading, _LEAD_IN_M / 2)
        lines.append(line(moved(stand.position, stand.heading, -_LEAD_IN_M), nose))
        lines.append(line(moved(nose, stand.heading - 90, 5), moved(nose, stand.heading + 90, 5)))
    colour = theme.faded(ground_colours().centre_line, 0.75)
    draw_lines(painter, lines, colour, max(0.5, 0.8 * pixel_m))


def _paint_runway(
    painter: QPainter, strip: RunwayStrip, pixel_m: float, is_used: bool, is_closed: bool
) -> None:
    colours, (near, far) = ground_colours(), strip.ends
    length, half = dist(near.position, far.position), strip.width_m / 2
    half = max(half, _LEAST_RUNWAY_WIDTH * pixel_m / 2)
    marking = theme.faded(colours.marking, 0.85 if is_used else 0.4)
    painter.save()
    painter.translate(*near.position)
    painter.rotate(90 - bearing(near.position, far.position))
    pavement = QRectF(0, -half, length, 2 * half)
    painter.setPen(QPen(theme.faded(colours.marking, 0.45 if is_used else 0.16), pixel_m))
    painter.setBrush(colours.runway if is_used else colours.idle_runway)
    painter.drawRect(pavement)
    if is_closed:
        painter.fillRect(pavement, theme.faded(theme.colours().bad, 0.35))
        count = max(2, round(length / pixel_m / 70))
        for number in range(count):
            _paint_cross(painter, QPointF(length * (number + 0.5) / count, 0), half * 1.3, pixel_m)
    else:
        width = max(0.9, 0.9 * pixel_m)
        dashes = QPen(marking, width, c=Qt.PenCapStyle.FlatCap)
        dashes.setDashPattern([max(30 / width, 6), max(20 / width, 5)])
        painter.setPen(dashes)
        painter.drawLine(QLineF(near.displaced_m + 60, 0, length - far.displaced_m - 60, 0))
    for x, inwards in ((near.displaced_m, 1), (length - far.displaced_m, -1)):
        painter.fillRect(QRectF(x, -half, inwards * max(2, 1.5 * pixel_m), 2 * half), marking)
        for stripe in (
            (-4, -3, -2, -1, 1, 2, 3, 4) if 2 * half > _MARKINGS_FROM_WIDTH * pixel_m else ()
        ):
            y = (stripe - 0.25) * half / 4.8
            painter.fillRect(QRectF(x + inwards * 8, y, inwards * 30, half / 9.6), marking)
    painter.restore()


def _paint_closed_taxiways(painter: QPainter, lines: list[QLineF], pixel_m: float) -> None:
    draw_lines(painter, lines, theme.colours().bad, max(3, 2.5 * pixel_m))
    crosses: list[QPointF] = []
    for each in sorted(lines, key=QLineF.length, reverse=True):
        if all(QLineF(each.center(), other).length() > 50 * pixel_m for other in crosses):
            crosses.append(each.center())
            _paint_cross(painter, each.center(), max(9, 5 * pixel_m), pixel_m)


def _paint_cross(painter: QPainter, centre: QPointF, arm: float, pixel_m: float) -> None:
    arms = [QLineF(centre - tip, centre + tip) for tip in (QPointF(arm, arm), QPointF(arm, -arm))]
    draw_lines(painter, arms, ground_colours().grass, 4.5 * pixel_m)
    draw_lines(painter, arms, theme.colours().bad, 2 * pixel_m)
