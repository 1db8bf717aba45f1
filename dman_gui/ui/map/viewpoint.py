"""Which part of the ground is in view: the conversion between metres and pixels."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPolygonF, QTransform

from dman_gui.model.geometry import Point, bearing, turn

_MARGIN = 38
"""Pixels round a fitted airport, for the names of its runways."""
_NOTES_HEIGHT = 30
"""More pixels below it, for the scale and the credit. In a wide view they stand beside it."""
_WORTH_STAYING_TURNED = 1.05
_WORTH_TURNING = 1.35
"""How much larger a turned airport must be drawn, for north not to be at the top."""


@dataclass(frozen=True)
class Viewpoint:
    """A view of so many pixels, centred on a point of the ground."""

    centre: Point
    scale: float
    """Pixels to a metre."""
    up: float
    """The bearing that points to the top."""
    width: int
    height: int

    @cached_property
    def transform(self) -> QTransform:
        transform = QTransform.fromTranslate(self.width / 2, self.height / 2)
        transform.rotate(-self.up).scale(self.scale, -self.scale)
        return transform.translate(-self.centre[0], -self.centre[1])

    @property
    def rect(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    def pixel(self, point: Point) -> QPointF:
        return self.transform.map(QPointF(*point))

    def point(self, pixel: QPointF) -> Point:
        found = self.transform.inverted()[0].map(pixel)
        return found.x(), found.y()

    def panned(self, by: QPointF) -> "Viewpoint":
        return replace(self, centre=self.point(self.rect.center() - by))

    def zoomed(self, scale: float, about: QPointF) -> "Viewpoint":
        """What is under the pixel `about` stays there."""
        zoomed = replace(self, scale=scale)
        return zoomed.panned(about - zoomed.pixel(self.point(about)))


def fitted(
    outline: QPolygonF, runway: Sequence[Point], width: int, height: int, was_up: float = 0
) -> Viewpoint:
    """All of `outline`, north up unless it fills the view much better with `runway` square.

    A map that is turned stays so while that gains a little, or it would spin as panes resize.
    """
    north_up = _fitted(outline, 0, width, height)
    if not runway:
        return north_up
    square = ((bearing(*runway) + quarter * 90) % 360 for quarter in range(4))
    views = (_fitted(outline, up, width, height) for up in square if turn(0, up) <= 90)
    turned = max(views, key=lambda view: view.scale)
    worth = _WORTH_STAYING_TURNED if was_up else _WORTH_TURNING
    return turned if turned.scale > worth * north_up.scale else north_up


def _fitted(outline: QPolygonF, up: float, width: int, height: int) -> Viewpoint:
    view = Viewpoint((0, 0), 1, up, width, height)
    bounds = view.transform.map(outline).boundingRect()
    across = max(width - 2 * _MARGIN, _MARGIN) / max(bounds.width(), 100)
    notes = _NOTES_HEIGHT if 2 * height > width else 0
    down = max(height - 2 * _MARGIN - notes, _MARGIN) / max(bounds.height(), 100)
    view = replace(view, centre=view.point(bounds.center()), scale=min(across, down))
    return view.panned(QPointF(0, -notes / 2))
