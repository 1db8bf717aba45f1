"""Where each aircraft is drawn in the view, and how large."""

from collections.abc import Sequence
from math import cos, radians, sin
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF

from dman_gui.model.ground import Phase
from dman_gui.model.sizes import Size
from dman_gui.ui.map.scene import Target
from dman_gui.ui.map.viewpoint import Viewpoint

_EDGE_INSET = 11
_EDGE_RADIUS = 7


class Symbol(NamedTuple):
    """An aircraft in pixels."""

    target: Target
    centre: QPointF
    radius: float
    angle: float
    """Clockwise from the top of the view."""
    is_at_edge: bool = False
    """It stands for an arrival that is not yet in view."""

    @property
    def rect(self) -> QRectF:
        x, y, radius = self.centre.x(), self.centre.y(), self.radius
        return QRectF(x - radius, y - radius, 2 * radius, 2 * radius)


def symbols_of(targets: Sequence[Target], view: Viewpoint, taken: Sequence[QRectF]) -> list[Symbol]:
    """Those in view. From afar they are larger than life, as far as their neighbours allow."""
    symbols: list[Symbol] = []
    inside = view.rect.adjusted(_EDGE_INSET, _EDGE_INSET, -_EDGE_INSET, -_EDGE_INSET)
    for target in targets:
        track = target.track
        centre, angle = view.pixel(track.position), track.heading - view.up
        radius = max(track.size.radius_m * view.scale, 10 if track.size >= Size.D else 8)
        if track.phase is Phase.ON_FINAL and not inside.contains(centre):
            at_edge = _free_place(_way_in(centre, angle, inside), inside, taken, symbols)
            symbols.append(Symbol(target, at_edge, _EDGE_RADIUS, angle, is_at_edge=True))
        elif (
            -radius < centre.x() < view.width + radius
            and -radius < centre.y() < view.height + radius
        ):
            symbols.append(Symbol(target, centre, radius, angle))
    return _shrunk_apart(symbols) if len(symbols) > 1 else symbols


def _way_in(centre: QPointF, angle: float, inside: QRectF) -> QPointF:
    """Where an arrival will come into view, or else the point of the edge that is nearest."""
    course = QLineF(centre, centre + QPointF(sin(radians(angle)), -cos(radians(angle))) * 1e6)
    corners = (inside.topLeft(), inside.topRight(), inside.bottomRight(), inside.bottomLeft())
    meetings = (course.intersects(QLineF(corners[n - 1], corners[n])) for n in range(4))
    points = [at for kind, at in meetings if kind is QLineF.IntersectionType.BoundedIntersection]
    x = min(max(centre.x(), inside.left()), inside.right())
    y = min(max(centre.y(), inside.top()), inside.bottom())
    return min(points, key=lambda at: QLineF(centre, at).length(), default=QPointF(x, y))


def _free_place(
    at: QPointF, inside: QRectF, taken: Sequence[QRectF], symbols: list[Symbol]
) -> QPointF:
    """Arrivals on one final stand side by side along the edge, clear of its texts."""
    to_middle, gap = inside.center() - at, 2 * _EDGE_RADIUS + 4
    is_at_side = min(abs(at.x() - inside.left()), abs(at.x() - inside.right())) < 1
    step = QPointF(0, gap) if is_at_side else QPointF(gap, 0)
    step = step if QPointF.dotProduct(step, to_middle) >= 0 else -step
    taken, corner = [*taken, *(s.rect for s in symbols if s.is_at_edge)], QPointF(gap, gap) / 2
    while any(rect.intersects(QRectF(at - corner, at + corner)) for rect in taken):
        at = at + step
    return at


def _shrunk_apart(symbols: list[Symbol]) -> list[Symbol]:
    centres = np.array([complex(each.centre.x(), each.centre.y()) for each in symbols])
    radii = np.array([each.radius for each in symbols])
    apart = abs(centres[:, None] - centres) / (radii[:, None] + radii)
    np.fill_diagonal(apart, 1)
    shrunk = (radii * apart.min(axis=1)).tolist()
    return [
        s if r == s.radius else s._replace(radius=r) for s, r in zip(symbols, shrunk, strict=True)
    ]
