"""Where a schematic's aprons go, and their lanes, piers and stands."""

from collections.abc import Iterator
from math import dist
from typing import NamedTuple

import shapely

from dman_gui.files.schematic.sketch import LANE_M, PARALLEL_M, Line, Sketch
from dman_gui.model.geometry import Point, bearing
from dman_gui.model.layout import Area

_PIER_M = 310
"""From one lane to the next, with a pier and its two rows of stands between them."""
_BUILDING_M = 36
_EDGE_M = 35
_FRONT_M = PARALLEL_M + LANE_M
"""From the runway to where the lanes begin, which leaves room for two parallel taxiways."""
_SET_BACKS_M = (0, 450, 1000, 2000, 12_000)
_UNDER_FLIGHT_PATH_M = 350
_STEP_M = 200


class ApronPlan(NamedTuple):
    """What an apron is to hold."""

    piers: tuple[str, ...]
    """The stands of pier 2 are called 201, 202 and so on."""
    rows: int
    beside: int | None = None
    """The number of its runway strip, if that is not left open."""


class Apron(NamedTuple):
    """Piers at right angles to a runway, with a lane on each side, and one behind them all."""

    plan: ApronPlan
    front: Line
    """The side that faces the runway. The apron is on its right."""
    letter: str = ""
    """Of the lane at the back. The others add a number to it."""

    @property
    def depth_m(self) -> float:
        return (self.plan.rows + 1) * LANE_M

    @property
    def middle(self) -> Point:
        return self.front.at(self.front.length_m / 2, self.depth_m / 2)

    @property
    def back_lane(self) -> Line:
        return Line(self.lanes[0].end, self.lanes[-1].end, self.letter)

    @property
    def lanes(self) -> list[Line]:
        at, depth_m = self.front.at, self.depth_m
        return [
            Line(at(number * _PIER_M), at(number * _PIER_M, depth_m), f"{self.letter}{number + 1}")
            for number in range(len(self.plan.piers) + 1)
        ]

    @property
    def pavement(self) -> Area:
        return self._area(-_EDGE_M, self.front.length_m + _EDGE_M, 0, self.depth_m + _EDGE_M)

    @property
    def stand_area(self) -> shapely.Polygon:
        """No other taxiway may enter it."""
        return shapely.Polygon(self._area(1, self.front.length_m - 1, 1, self.depth_m - 1).outline)

    def buildings(self) -> Iterator[Area]:
        for number in range(len(self.plan.piers)):
            left = (number + 0.5) * _PIER_M - _BUILDING_M / 2
            yield self._area(left, left + _BUILDING_M, LANE_M * 0.7, self.depth_m - LANE_M * 0.7)

    def stands(self) -> Iterator[tuple[str, Point, float, Point]]:
        """Each one's name, position and heading, and where it joins its lane."""
        for number, pier in enumerate(self.plan.piers):
            sides = (number * _PIER_M, LANE_M), ((number + 1) * _PIER_M, -LANE_M)
            places = ((row, *side) for row in range(1, self.plan.rows + 1) for side in sides)
            for count, (row, lane_m, aside_m) in enumerate(places, 1):
                joint = self.front.at(lane_m, row * LANE_M)
                position = self.front.at(lane_m + aside_m, row * LANE_M)
                yield f"{pier}{count:02}", position, bearing(joint, position), joint

    def _area(self, left: float, right: float, near: float, far: float) -> Area:
        corners = (left, near), (right, near), (right, far), (left, far)
        return Area(tuple(self.front.at(*corner) for corner in corners))


def place_apron(sketch: Sketch, plan: ApronPlan) -> Apron:
    """The free place that is nearest the ends of the long runways, and the airport's middle."""
    taken = [runway.corridor(_FRONT_M - 5, _UNDER_FLIGHT_PATH_M) for runway in sketch.runways]
    taken += shapely.buffer(sketch.aprons, 2 * LANE_M).tolist()
    hosts = sketch.runways if plan.beside is None else [sketch.runways[plan.beside]]
    weights = [runway.length_m**3 for runway in sketch.runways]

    def cost(candidate: tuple[Apron, float]) -> float:
        apron, awkward_m = candidate
        middle = apron.middle
        to_ends = (
            dist(middle, runway.start) + dist(middle, runway.end) for runway in sketch.runways
        )
        mean_m = sum(w * d for w, d in zip(weights, to_ends, strict=True)) / sum(weights) / 2
        return mean_m + dist(middle, (0, 0)) / 10 + awkward_m

    candidates = sorted((each for host in hosts for each in _places(plan, host)), key=cost)
    free = (
        apron
        for apron, _ in candidates
        if not shapely.intersects(shapely.Polygon(apron.pavement.outline), taken).any()
    )
    return next(free, candidates[-1][0])


def _places(plan: ApronPlan, runway: Line) -> Iterator[tuple[Apron, float]]:
    """Each with how far it is set back from the runway, or reaches beyond its ends."""
    width_m = len(plan.piers) * _PIER_M
    spare_m = (runway.length_m - width_m) / 2
    steps = int(runway.length_m / 2 / _STEP_M)
    for side in (runway, Line(runway.end, runway.start)):
        for back_m in _SET_BACKS_M:
            for step in range(-steps, steps + 1, 3 if back_m else 1):
                left_m, right_m = spare_m + step * _STEP_M, _FRONT_M + back_m
                front = Line(side.at(left_m, right_m), side.at(left_m + width_m, right_m))
                overhang_m = max(0, abs(step * _STEP_M) - spare_m + 2 * LANE_M)
                yield Apron(plan, front), back_m + overhang_m
