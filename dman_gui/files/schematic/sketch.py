"""A schematic while it is drawn: straight lines, and how badly a further one would fit."""

from collections.abc import Iterator, Sequence
from itertools import count
from math import dist
from typing import NamedTuple

import shapely

from dman_gui.model.geometry import Point, bearing, moved, turn

HOLDING_M = 90
"""From a runway's centre line to its holding points."""
LANE_M = 90
"""Between taxi lanes, and between stands: room for two of the largest aircraft."""
PARALLEL_M = HOLDING_M + LANE_M
_CLEAR_OF_RUNWAY_M = HOLDING_M + 20
_CLEAR_OF_TAXIWAY_M = LANE_M - 4
_SHALLOWEST_CROSSING = 18
_SHALLOWEST_JUNCTION = 40
_APRON_WEIGHT = 20
"""Among the stands is the worst place for a taxiway."""
_LETTERS = "ABCDEFGHJKLMNPQRSTUVWY"


class Line(NamedTuple):
    """A straight centre line."""

    start: Point
    end: Point
    name: str = ""

    @property
    def length_m(self) -> float:
        return dist(self.start, self.end)

    @property
    def heading(self) -> float:
        return bearing(self.start, self.end)

    @property
    def shape(self) -> shapely.LineString:
        return shapely.linestrings((self.start, self.end))

    def at(self, along_m: float, right_m: float = 0) -> Point:
        heading = self.heading
        return moved(moved(self.start, heading, along_m), heading + 90, right_m)

    def corridor(self, aside_m: float, beyond_m: float = 0) -> shapely.Polygon:
        near, far = -beyond_m, self.length_m + beyond_m
        corners = (near, -aside_m), (far, -aside_m), (far, aside_m), (near, aside_m)
        return shapely.Polygon([self.at(*corner) for corner in corners])

    def angle_to(self, other: "Line") -> float:
        """From 0 to 90 degrees, whichever way the two point."""
        return 90 - abs(90 - turn(self.heading, other.heading))


class Sketch:
    """The runways, and the taxiways and aprons so far."""

    def __init__(self, runways: Sequence[Line]) -> None:
        self.runways = runways
        self.taxiways: list[Line] = []
        self.aprons: list[shapely.Polygon] = []
        self.letters = _letters()
        self._near_runways = [r.corridor(_CLEAR_OF_RUNWAY_M, _CLEAR_OF_RUNWAY_M) for r in runways]
        self._near_taxiways: list[shapely.Polygon] = []

    def draw(self, line: Line) -> None:
        self.taxiways.append(line)
        self._near_taxiways.append(line.corridor(_CLEAR_OF_TAXIWAY_M))

    def clash_m(self, line: Line, onto: Line | None = None) -> float:
        """How much of the line is too near something that it does not cleanly cross or join.

        It may end on the runway `onto`.
        """
        shape = line.shape
        too_near = [apron for apron in self.aprons if apron.intersects(shape)] * _APRON_WEIGHT
        for number in shapely.intersects(shape, self._near_runways).nonzero()[0].tolist():
            runway, area = self.runways[number], self._near_runways[number]
            is_shallow = line.angle_to(runway) < _SHALLOWEST_CROSSING
            if runway != onto and (is_shallow or area.intersects(shape.boundary)):
                too_near.append(area)
        for number in shapely.intersects(shape, self._near_taxiways).nonzero()[0].tolist():
            other = self.taxiways[number]
            if line.angle_to(other) < _SHALLOWEST_JUNCTION or shape.distance(other.shape) > 1:
                too_near.append(self._near_taxiways[number])
        return round(sum(shape.intersection(area).length for area in too_near))

    def crossings(self, line: Line) -> int:
        """How many runways it crosses, or passes just beyond."""
        return int(shapely.intersects(line.shape, self._near_runways).sum())


def _letters() -> Iterator[str]:
    """A to Y and then AA to YY, without those that are misread. Z is for the aprons."""
    return (letter * times for times in count(1) for letter in _LETTERS)
