"""The rings of apt.dat's pavement, whose sides may be Bézier curves."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import ceil, dist, sqrt
from typing import NamedTuple

from dman_gui.model.geometry import Point

_MOST_STEPS = 16


class Corner(NamedTuple):
    """A node of a ring."""

    point: Point
    control: Point | None
    """Of the curve that leaves it. That of the curve which arrives is its mirror image."""


def ring_points(corners: Sequence[Corner]) -> list[Point]:
    return [point for side in pairwise((*corners, corners[0])) for point in _side(*side)]


def _side(start: Corner, end: Corner) -> Iterator[Point]:
    """Without its last point. Two corners in one place make a sharp bend between curves."""
    yield start.point
    if start.point == end.point or not (start.control or end.control):
        return
    (x, y), after = end.point, end.control
    arriving = (2 * x - after[0], 2 * y - after[1]) if after else None
    controls = [point for point in (start.point, start.control, arriving, end.point) if point]
    steps = min(_MOST_STEPS, ceil(sqrt(sum(dist(*pair) for pair in pairwise(controls)))))
    yield from (_on_curve(controls, step / steps) for step in range(1, steps))


def _on_curve(controls: Sequence[Point], share: float) -> Point:
    """De Casteljau's construction."""
    while len(controls) > 1:
        controls = [
            (x + share * (to_x - x), y + share * (to_y - y))
            for (x, y), (to_x, to_y) in pairwise(controls)
        ]
    return controls[0]
