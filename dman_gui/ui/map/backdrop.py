"""The ground as a picture that is kept from frame to frame."""

from dataclasses import replace
from typing import NamedTuple

from PySide6.QtGui import QImage, QPainter

from dman_gui.ui.common import primitives, theme
from dman_gui.ui.map.colours import ground_colours
from dman_gui.ui.map.names import ground_names, paint_names, runway_names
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

    def paint(
        self, painter: QPainter, surface: Surface, view: Viewpoint, whole: Viewpoint, moving: bool
    ) -> None:
        ratio = painter.device().devicePixelRatioF()
        if self._subject != (subject := (surface, theme.colours(), ratio)):
            self._subject, self._last, self._whole = subject, None, None
        if self._last is None or not (moving or self._last.view == view):
            self._last = self._picture(surface, view, ratio, named=True)
        if self._last.view == view:
            painter.drawImage(0, 0, self._last.image)
            return
        if self._whole is None or self._whole.view.up != view.up:
            self._whole = self._picture(surface, replace(whole, up=view.up), 1, named=False)
        painter.fillRect(view.rect, ground_colours().grass)
        for old, image in (self._whole, self._last):
            onto = old.transform.inverted()[0] * view.transform
            painter.drawImage(onto.mapRect(old.rect), image)

    def _picture(self, surface: Surface, view: Viewpoint, ratio: float, *, named: bool) -> _Picture:
        def paint(painter: QPainter) -> None:
            paint_ground(painter, self.shapes, surface, view)
            if named:
                paint_names(painter, ground_names(self.shapes, view, runway_names(surface, view)))

        image = primitives.picture(view.width, view.height, ratio, paint)
        # An image that is known to be opaque is copied, and not blended.
        image.reinterpretAsFormat(QImage.Format.Format_RGB32)
        return _Picture(view, image)
