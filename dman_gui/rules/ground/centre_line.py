"""Distances along and across a runway, seen from one of its ends."""

from math import dist
from typing import NamedTuple

from dman_gui.model.geometry import Point, bearing, moved
from dman_gui.model.layout import Layout


class CentreLine(NamedTuple):
    """A runway in the direction of one end's take-offs and landings."""

    strip: int
    start: Point
    end: Point
    threshold_m: float

    @classmethod
    def of(cls, layout: Layout, runway: str) -> "CentreLine | None":
        strip, ends = layout.strip_number(runway), layout.ends_from(runway)
        if strip is None or ends is None:
            return None
        return cls(strip, ends[0].position, ends[1].position, ends[0].displaced_m)

    @property
    def heading(self) -> float:
        return bearing(self.start, self.end)

    @property
    def length_m(self) -> float:
        return dist(self.start, self.end)

    def at(self, along_m: float) -> Point:
        return moved(self.start, self.heading, along_m)

    def along_m(self, point: Point) -> float:
        (x, y), (end_x, end_y) = self.start, self.end
        return ((point[0] - x) * (end_x - x) + (point[1] - y) * (end_y - y)) / self.length_m

    def across_m(self, point: Point) -> float:
        return dist(point, self.at(self.along_m(point)))
