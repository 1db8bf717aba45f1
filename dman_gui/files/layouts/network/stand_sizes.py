"""The size of a stand whose file states none."""

from collections.abc import Iterator, Sequence
from math import dist, inf

import shapely

from dman_gui.files.layouts.network.segments import Cuts, points_of
from dman_gui.files.layouts.survey import Parking
from dman_gui.model.geometry import moved
from dman_gui.model.sizes import Size

SHARED_STAND_M = 30
"""Stands nearer than this are for small aircraft, or are other ways to park in one place."""

_NEEDS_M = {
    Size.F: (82, 110),
    Size.E: (62, 90),
    Size.D: (52, 70),
    Size.C: (0, 48),
    Size.B: (0, 28),
    Size.A: (0, 0),
}
"""From the next stand, and from the nose wheel to the taxiway behind."""


def with_sizes(parkings: Sequence[Parking], taxiways: Cuts) -> Iterator[Parking]:
    """Each takes the largest aircraft that there is room for. One on its own is not above E."""
    points = points_of(parking.point for parking in parkings)
    tree = shapely.STRtree(points)
    for parking, point in zip(parkings, points, strict=True):
        if parking.max_size:
            yield parking
            continue
        near = tree.query(point, "dwithin", 2 * _NEEDS_M[Size.E][0])
        apart = (dist(parking.point, parkings[other].point) for other in near)
        width_m = min((m for m in apart if m > SHARED_STAND_M), default=_NEEDS_M[Size.E][0])
        depth_m = _depth_m(parking, taxiways)
        fitting = (size for size, (w, d) in _NEEDS_M.items() if width_m >= w and depth_m >= d)
        yield parking._replace(max_size=next(fitting))


def _depth_m(parking: Parking, taxiways: Cuts) -> float:
    if parking.heading is None or not parking.is_nose_wheel:
        return inf
    ends = [moved(parking.point, parking.heading, -m) for m in (1, _NEEDS_M[Size.F][1])]
    crossings = taxiways.crossings(shapely.LineString(ends))
    return min((dist(parking.point, point) for _, point in crossings), default=inf)
