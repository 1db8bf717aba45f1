"""An aircraft's whole way across the ground: where it may stop, and how fast it may go."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import dist, sqrt
from typing import NamedTuple

import numpy as np

from dman_gui.model.geometry import Point, bearing, distance_to_segment, turn
from dman_gui.model.ground import Route, RouteIn
from dman_gui.model.layout import Layout
from dman_gui.rules.ground.centre_line import CentreLine
from dman_gui.rules.ground.motion import FLYING_SPEED
from dman_gui.rules.ground.way import Numbers, Places, Way

CELL_M = 6
"""A course is sampled at this spacing."""
BRAKING = 0.8
"""In metres a second, each second. Speeds are in metres a second."""

_LANDING_BRAKING = 1.8
_RAPID_EXIT_SPEED = 22
_EXPEDITING = 11
_SLOWEST_TURN = 3.5
_TURN_SPAN_CELLS = 4
_ON_RUNWAY_M = 70


class Zone(NamedTuple):
    """A stretch of a course on which the aircraft is in the way of one or more runways."""

    start_m: float
    end_m: float
    strips: frozenset[int]


@dataclass(frozen=True)
class Course:
    """From a stand until it is lined up, or from the threshold to a stand."""

    way: Way
    cells: Places
    """Its place at every `CELL_M`, and at its end."""
    speeds: Numbers
    """The fastest at each cell from which it can still brake for the turns ahead."""
    zones: tuple[Zone, ...]
    """The last of a departure is its line-up, and the first of an arrival its landing."""

    def cells_between(self, start_m: float, end_m: float) -> Places:
        return self.cells[int(start_m // CELL_M) : int(end_m // CELL_M) + 2]

    def speed_at(self, along_m: float) -> float:
        return float(self.speeds[int(along_m // CELL_M)])

    def seconds_between(self, start_m: float, end_m: float) -> float:
        return float((CELL_M / self.speeds[int(start_m // CELL_M) : int(end_m // CELL_M)]).sum())


def course_out(
    layout: Layout, route: Route, line: CentreLine, radius_m: float, speed: float
) -> Course:
    way, marks = Way((*route.points, *route.entry.line_up)), _marks(route.points)
    others = (n for n in range(len(layout.runways)) if _is_near(route.entry.line_up, layout, n))
    line_up = Zone(marks[-1], way.length_m, frozenset({line.strip, *others}))
    zones = [*_zones(layout, route.edges, marks[1:]), line_up]
    cells, zones = _cells(way), _widened(zones, radius_m, way)
    return Course(way, cells, _speeds(cells, speed, zones[:-1]), tuple(zones))


def course_in(
    layout: Layout, route: RouteIn, line: CentreLine, radius_m: float, speed: float
) -> Course:
    points = (line.at(min(line.threshold_m, route.exit_m - 1)), *route.points)
    way, marks = Way(points), _marks(points)
    landing = Zone(0, marks[1], frozenset({line.strip}))
    zones = [landing, *_zones(layout, route.edges, marks[1:])]
    cells, zones = _cells(way), _widened(zones, radius_m, way)
    speeds = _speeds(cells, speed, zones)
    to_exit_m = np.maximum(marks[1] - CELL_M * np.arange(len(cells)), 0)
    is_rapid = turn(line.heading, bearing(*route.points[:2])) < 45
    exit_speed = _RAPID_EXIT_SPEED if is_rapid else speed
    rolling = np.minimum(np.sqrt(exit_speed**2 + 2 * _LANDING_BRAKING * to_exit_m), FLYING_SPEED)
    speeds = np.where(to_exit_m > 0, rolling, speeds)
    return Course(way, cells, speeds, tuple(zones))


def stopping_speed(distance_m: float) -> float:
    return sqrt(2 * BRAKING * max(distance_m, 0))


def _marks(points: Sequence[Point]) -> list[float]:
    return list(accumulate(map(dist, points, points[1:]), initial=0.0))


def _cells(way: Way) -> Places:
    return way.places(np.arange(0, way.length_m + CELL_M, CELL_M))


def _zones(layout: Layout, edges: Sequence[int], marks: Sequence[float]) -> Iterator[Zone]:
    for number, (start_m, end_m) in zip(edges, pairwise(marks), strict=False):
        if strips := layout.edges[number].zones:
            yield Zone(start_m, end_m, strips)


def _is_near(points: Sequence[Point], layout: Layout, strip: int) -> bool:
    ends = [end.position for end in layout.runways[strip].ends]
    return any(distance_to_segment(point, *ends) < _ON_RUNWAY_M for point in points[1:])


def _widened(zones: Sequence[Zone], radius_m: float, way: Way) -> list[Zone]:
    """By the aircraft's own size. Two with no room to wait between them become one."""
    merged: list[Zone] = []
    for start_m, end_m, strips in zones:
        zone = Zone(max(0, start_m - radius_m), min(end_m + radius_m, way.length_m), strips)
        if merged and zone.start_m <= merged[-1].end_m:
            last = merged.pop()
            zone = Zone(last.start_m, zone.end_m, last.strips | strips)
        merged.append(zone)
    return merged


def _speeds(cells: Places, speed: float, crossings: Sequence[Zone]) -> Numbers:
    """A turn is taken slowly by how much the heading changes within an aircraft's length."""
    straight = np.full(len(cells), speed)
    for zone in crossings:
        straight[int(zone.start_m // CELL_M) : int(zone.end_m // CELL_M)] = max(speed, _EXPEDITING)
    padded = np.pad(cells, _TURN_SPAN_CELLS, mode="edge")
    before, after = cells - padded[: len(cells)], padded[2 * _TURN_SPAN_CELLS :] - cells
    quarter_turns = np.abs(np.angle(after * before.conj())) / (np.pi / 2)
    speeds = np.maximum(straight * (1 - quarter_turns / 2), _SLOWEST_TURN)
    # The square of the speed may fall by the same amount over each cell.
    falls = 2 * BRAKING * CELL_M * np.arange(len(cells))
    return np.asarray(np.sqrt(np.minimum.accumulate((speeds**2 + falls)[::-1])[::-1] - falls))
