"""A line that an aircraft follows, with places on it given by the distance from its start."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise
from math import dist
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from dman_gui.model.geometry import Point, bearing

Places: TypeAlias = NDArray[np.complex128]
"""Points as complex numbers: east, and north."""
Numbers: TypeAlias = NDArray[np.float64]

_WHEELBASE_M = 24


class Way:
    """Straight pieces from point to point."""

    def __init__(self, points: Sequence[Point]) -> None:
        self.points = tuple(point for point, _ in groupby(points))
        self._places: Places = np.array([complex(*point) for point in self.points])
        self._marks = [0.0, *accumulate(dist(*piece) for piece in pairwise(self.points))]
        self.length_m = self._marks[-1]

    def places(self, distances_m: ArrayLike) -> Places:
        return np.asarray(np.interp(np.asarray(distances_m), self._marks, self._places))

    def point(self, distance_m: float) -> Point:
        after = bisect_right(self._marks, distance_m)
        if after in (0, len(self.points)):
            return self.points[max(0, after - 1)]
        (x1, y1), (x2, y2) = self.points[after - 1 : after + 1]
        share = (distance_m - self._marks[after - 1]) / dist((x1, y1), (x2, y2))
        return x1 + share * (x2 - x1), y1 + share * (y2 - y1)

    def heading(self, distance_m: float) -> float:
        """From the tail to the nose, so that it changes smoothly round a corner."""
        return bearing(*(self.point(distance_m + side * _WHEELBASE_M / 2) for side in (-1, 1)))

    def between(self, start_m: float, end_m: float) -> tuple[Point, ...]:
        first, last = bisect_right(self._marks, start_m), bisect_right(self._marks, end_m)
        return (self.point(start_m), *self.points[first:last], self.point(end_m))

    def nearest_m(self, point: Point) -> float:
        """To within a few metres."""
        distances_m = np.arange(0, self.length_m, 4)
        return float(distances_m[abs(self.places(distances_m) - complex(*point)).argmin()])
