"""Pavement and buildings as few, simple polygons, so that files are small and the map is quick."""

from collections.abc import Iterable, Sequence

import shapely
from shapely.geometry.base import BaseGeometry

from dman_gui.files.layouts.network.segments import lines_of
from dman_gui.files.layouts.survey import Segment, rounded
from dman_gui.model.geometry import Point
from dman_gui.model.layout import Area, RunwayStrip

TAXIWAY_WIDTH_M = 23

_TOLERANCE_M = 0.5
_SMALLEST_M2, _SMALLEST_HOLE_M2 = 30, 150
_SEAM_M = 0.3


def merged(shapes: Sequence[BaseGeometry]) -> BaseGeometry:
    """Their union, without the hairlines between polygons that were drawn side by side."""
    valid = shapely.make_valid(shapely.simplify(list(shapes), _SEAM_M / 2))
    return shapely.union_all(shapely.buffer(valid, _SEAM_M, join_style="mitre", mitre_limit=2))


def runway_pavement(strips: Iterable[RunwayStrip]) -> BaseGeometry:
    return shapely.union_all(
        [
            shapely.LineString([end.position for end in strip.ends]).buffer(
                strip.width_m / 2, cap_style="flat"
            )
            for strip in strips
        ]
    )


def paved_under(
    segments: Sequence[Segment], pavement: BaseGeometry, strips: Sequence[RunwayStrip]
) -> BaseGeometry:
    """With pavement under every taxiway, where the file draws none or draws it by other means."""
    paved = shapely.union(pavement, runway_pavement(strips))
    shapely.prepare(paved)
    lines = lines_of(segment for segment in segments if not segment.along_runway)
    bare = shapely.buffer(lines[~shapely.covers(paved, lines)], TAXIWAY_WIDTH_M / 2, quad_segs=3)
    return shapely.union(pavement, shapely.union_all(bare))


def areas_of(shape: BaseGeometry) -> tuple[Area, ...]:
    return tuple(
        Area(
            _ring(part.exterior),
            tuple(_ring(h) for h in part.interiors if shapely.Polygon(h).area >= _SMALLEST_HOLE_M2),
        )
        for part in shapely.get_parts(shapely.simplify(shape, _TOLERANCE_M))
        if part.area >= _SMALLEST_M2
    )


def _ring(ring: shapely.LinearRing) -> tuple[Point, ...]:
    return tuple(map(rounded, shapely.get_coordinates(ring)[:-1].tolist()))
