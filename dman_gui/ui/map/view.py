"""The map widget: it shows a scene, and pans and zooms."""

from dataclasses import replace
from itertools import compress
from time import monotonic

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from dman_gui.model.geometry import Point
from dman_gui.model.layout import Layout
from dman_gui.solver.stop import searches_paused
from dman_gui.ui.common import theme
from dman_gui.ui.map.backdrop import Backdrop
from dman_gui.ui.map.boxes import Boxes, boxes_of, overlaps
from dman_gui.ui.map.colours import ground_colours
from dman_gui.ui.map.labels import LabelPlacer, Placed
from dman_gui.ui.map.margins import margin_rects, paint_margins
from dman_gui.ui.map.names import paint_names, runway_names
from dman_gui.ui.map.paint_ground import draw_lines
from dman_gui.ui.map.paint_traffic import paint_aircraft, paint_route, route_names
from dman_gui.ui.map.scene import Scene, Surface
from dman_gui.ui.map.shapes import Shapes, line
from dman_gui.ui.map.symbols import Symbol, symbols_of
from dman_gui.ui.map.viewpoint import Viewpoint, fitted

_LARGEST_SCALE = 4.0
_LEAST_SHARE_OF_FIT = 0.4
_SETTLE_MS = 120
_PICK_RADIUS = 9


class GroundMap(QWidget):
    """An airport's ground with its traffic. It only draws: `MapGestures` adds the input."""

    shown = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.scene: Scene | None = None
        self.view = self._whole = Viewpoint((0, 0), 1, 0, 1, 1)
        self.symbols: list[Symbol] = []
        """As last painted, like `labels`."""
        self.labels: list[Placed] = []
        self._backdrop: Backdrop | None = None
        self._placer = LabelPlacer()
        self._highlighted: frozenset[int] = frozenset()
        self._moving = QTimer(self, interval=_SETTLE_MS, singleShot=True)
        self._moving.timeout.connect(self._settle)
        self.setMinimumSize(150, 140)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def show_layout(self, layout: Layout | None) -> None:
        """The bare ground."""
        self.show_scene(Scene(surface=Surface(layout=layout)) if layout else None)

    def show_scene(self, scene: Scene | None) -> None:
        before, self.scene = self.scene, scene
        if scene is None:
            self._backdrop, self.symbols, self.labels = None, [], []
        elif before is None or before.surface.layout != scene.surface.layout:
            self._backdrop, self._highlighted = Backdrop(Shapes(scene.surface.layout)), frozenset()
            self._whole = replace(self._whole, up=0)
            self.fit()
        if scene != before:
            self.update()

    def highlight(self, edges: frozenset[int]) -> None:
        if edges != self._highlighted:
            self._highlighted = edges
            self.update()

    def fit(self) -> None:
        if self._backdrop:
            shapes = self._backdrop.shapes
            size = self.width(), self.height()
            self._whole = fitted(shapes.outline, shapes.longest_runway, *size, self._whole.up)
            self.view = self._whole
            self._settle()

    def pan(self, by: QPointF) -> None:
        self._move_to(self.view.panned(by))

    def zoom(self, factor: float, about: QPointF | None = None) -> None:
        least = self._whole.scale * _LEAST_SHARE_OF_FIT
        scale = max(least, min(self.view.scale * factor, _LARGEST_SCALE))
        self._move_to(self.view.zoomed(scale, self.view.rect.center() if about is None else about))

    def settle_soon(self) -> None:
        """Once things have stopped changing, paint the ground sharp and place the labels afresh."""
        self._moving.start()

    def reveal(self, point: Point) -> None:
        if not self.view.rect.contains(self.view.pixel(point)):
            self._move_to(replace(self.view, centre=point))

    def aircraft_at(self, pixel: QPointF) -> int | None:
        """The id of the one whose label or symbol is there."""
        hits = [label.symbol for label in self.labels if label.rect.contains(pixel)] or [
            symbol
            for symbol in self.symbols
            if QLineF(symbol.centre, pixel).length() <= max(symbol.radius, _PICK_RADIUS)
        ]
        nearest = min(hits, key=lambda hit: QLineF(hit.centre, pixel).length(), default=None)
        return nearest.target.track.id if nearest else None

    def paintEvent(self, event: QPaintEvent) -> None:
        with searches_paused(), QPainter(self) as painter:
            if self.scene and self._backdrop:
                self._paint(painter, self.scene, self._backdrop)
            else:
                painter.fillRect(self.rect(), ground_colours().grass)

    def showEvent(self, event: QShowEvent) -> None:
        self.shown.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        before, was_fitted = self.view, self.view == self._whole
        self.fit()
        if not was_fitted:
            self.view = replace(before, width=self.width(), height=self.height())
        if event.oldSize().isValid():
            self.settle_soon()

    def _paint(self, painter: QPainter, scene: Scene, backdrop: Backdrop) -> None:
        view = self.view
        backdrop.paint(painter, scene.surface, view, self._whole, self._moving.isActive())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        lines = [view.transform.map(each) for each in backdrop.shapes.lines(self._highlighted)]
        draw_lines(painter, lines, theme.colours().text, 3)
        paint_route(painter, scene, view)
        margins = margin_rects(scene, view)
        names = runway_names(scene.surface, view)
        names = [name for name in names if not any(map(name.rect.intersects, margins))]
        on_route = route_names(scene, view, names)
        taken = [*(name.rect for name in names), *margins]
        targets = sorted(scene.targets, key=lambda target: target.track.id != scene.selected)
        self.symbols = symbols_of(targets, view, taken)
        aircraft = boxes_of(symbol.rect for symbol in self.symbols)
        route_boxes = boxes_of(name.rect for name in on_route)
        fixed = np.concatenate((boxes_of(taken), route_boxes, aircraft))
        runways = _runway_dots(scene.surface.layout, view)
        self.labels = self._placer.place(self.symbols, view, fixed, runways, monotonic())
        covered = np.concatenate((fixed, boxes_of(label.rect for label in self.labels)))
        backdrop.paint_names(painter, view, covered)
        names += compress(on_route, np.asarray(~overlaps(route_boxes, aircraft).any(axis=1)))
        paint_names(painter, names)
        paint_margins(painter, scene, view)
        paint_aircraft(painter, self.symbols, self.labels, scene.selected)

    def _move_to(self, view: Viewpoint) -> None:
        """The airport cannot be dragged out of sight."""
        if self._backdrop:
            bounds, (x, y) = self._backdrop.shapes.outline.boundingRect(), view.centre
            x = min(max(x, bounds.left()), bounds.right())
            y = min(max(y, bounds.top()), bounds.bottom())
            self.view = replace(view, centre=(x, y))
            self.settle_soon()
            self.update()

    def _settle(self) -> None:
        self._moving.stop()
        self._placer.reset()
        self.update()


def _runway_dots(layout: Layout, view: Viewpoint) -> Boxes:
    """Points along the runways, which a label should not cover if it can help it."""
    dots = [np.zeros((0, 2))]
    for strip in layout.runways:
        along = view.transform.map(line(*(end.position for end in strip.ends)))
        count = min(round(along.length() / 20), 40) + 2
        dots.append(np.linspace((along.x1(), along.y1()), (along.x2(), along.y2()), count))
    return np.tile(np.concatenate(dots), 2)
