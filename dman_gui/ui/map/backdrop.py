"""The ground as a picture that is kept from frame to frame."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter, QRegion

from dman_gui.ui.common import primitives, theme
from dman_gui.ui.map.boxes import Boxes, boxes_of, overlaps
from dman_gui.ui.map.colours import ground_colours
from dman_gui.ui.map.names import Name, ground_names, paint_names, runway_names
from dman_gui.ui.map.paint_ground import paint_ground
from dman_gui.ui.map.scene import Surface
from dman_gui.ui.map.shapes import Shapes
from dman_gui.ui.map.viewpoint import Viewpoint


class _Picture(NamedTuple):
    view: Viewpoint
    image: QImage


class Backdrop:
    """Painting a large airport takes several frames' time.

    So while the view moves, its last picture is stretched to fit, over one of the whole airport.
    """

    def __init__(self, shapes: Shapes) -> None:
        self.shapes = shapes
        self._subject: object = None
        self._last: _Picture | None = None
        self._whole: _Picture | None = None
        self._names: list[tuple[QRectF, QImage]] = []
        self._name_boxes = boxes_of(())

    def paint(
        self, painter: QPainter, surface: Surface, view: Viewpoint, whole: Viewpoint, moving: bool
    ) -> None:
        ratio = painter.device().devicePixelRatioF()
        if self._subject != (subject := (surface, theme.colours(), ratio)):
            self._subject, self._last, self._whole = subject, None, None
        if self._last is None or not (moving or self._last.view == view):
            self._last = self._picture(surface, view, ratio)
            names = ground_names(self.shapes, view, runway_names(surface, view))
            self._names = [_picture_of(name, ratio) for name in names]
            self._name_boxes = boxes_of(name.rect for name in names)
        if self._last.view == view:
            painter.drawImage(0, 0, self._last.image)
            return
        if self._whole is None or self._whole.view.up != view.up:
            self._whole = self._picture(surface, replace(whole, up=view.up), 1)
        last, whole_airport = (_stretched(each.view, view) for each in (self._last, self._whole))
        painter.setClipRegion(
            QRegion(view.rect.toRect()) - QRegion(last.toRect().adjusted(1, 1, -1, -1))
        )
        painter.fillRect(view.rect, ground_colours().grass)
        painter.drawImage(whole_airport, self._whole.image)
        painter.setClipping(False)
        painter.drawImage(last, self._last.image)

    def paint_names(self, painter: QPainter, view: Viewpoint, covered: Boxes) -> None:
        """A name that would be partly covered is left out, and so are all during a zoom."""
        if self._last is None or self._last.view.scale != view.scale:
            return
        shift = (view.pixel(view.centre) - self._last.view.pixel(view.centre)).toPoint()
        places = self._name_boxes + 2 * (shift.x(), shift.y())
        for number in np.flatnonzero(~overlaps(places, covered).any(axis=1)).tolist():
            rect, image = self._names[number]
            painter.drawImage(rect.topLeft() + shift, image)

    def _picture(self, surface: Surface, view: Viewpoint, ratio: float) -> _Picture:
        paint = partial(paint_ground, shapes=self.shapes, surface=surface, view=view)
        image = primitives.picture(view.width, view.height, ratio, paint)
        # An image that is known to be opaque is copied, and not blended.
        image.reinterpretAsFormat(QImage.Format.Format_RGB32)
        return _Picture(view, image)


def _picture_of(name: Name, ratio: float) -> tuple[QRectF, QImage]:
    rect = name.rect.toRect()
    names = [name._replace(rect=QRectF(0, 0, rect.width(), rect.height()))]
    return QRectF(rect), primitives.picture(
        rect.width(), rect.height(), ratio, partial(paint_names, names=names)
    )


def _stretched(old: Viewpoint, view: Viewpoint) -> QRectF:
    """Where a picture of the old view lies in the new one."""
    return (old.transform.inverted()[0] * view.transform).mapRect(old.rect)
