"""How far a runway's protected zone may reach, given what lies beside the runway."""

from collections.abc import Collection, Sequence
from math import dist, inf
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from dman_gui.files.layouts.network.runways import centre_line, is_parallel
from dman_gui.files.layouts.network.segments import by_node, components, lines_of, points_of
from dman_gui.files.layouts.survey import Segment
from dman_gui.model.geometry import Point, bearing
from dman_gui.model.layout import RunwayStrip

ROOM_TO_HOLD_M = 50

_LEAST_M, _USUAL_M, _MOST_M = 70, 90, 140
_PARALLEL_SHARE = 0.2
"""Of a runway's length. Turning pads and the tails of rapid exits make up less."""
_SHOULDER_M = 5
_CLEARANCE_M = 20
"""Between a holding point and the parallel taxiway behind it."""
_APRON_M = 150


class Reach(NamedTuple):
    """Distances from a runway's centre line, between which its zone ends."""

    line: BaseGeometry
    least_m: float
    usual_m: float
    most_m: float


def reaches(
    segments: Sequence[Segment], strips: Sequence[RunwayStrip], stands: Collection[Point]
) -> list[Reach]:
    """Less than usual where a parallel taxiway, an apron or another runway leaves no room."""
    taxiways = [segment for segment in segments if not segment.along_runway]
    tree, found = shapely.STRtree(lines_of(taxiways)), []
    parts = components(taxiways, by_node(s for s in segments if s.along_runway))
    networks = shapely.STRtree([shapely.GeometryCollection(list(lines_of(part))) for part in parts])
    _, nearest = networks.query_nearest(points_of(stands), max_distance=_APRON_M)
    to_stands = [networks.geometries[each] for each in set(nearest)]
    for number, strip in enumerate(strips):
        nodes = sorted(
            by_node(s for s in segments if number in s.zones), key=centre_line(strip).along_m
        )
        line, edge_m = shapely.LineString([nodes[0], nodes[-1]]), strip.width_m / 2 + _SHOULDER_M
        near = [taxiways[each] for each in tree.query(line, "dwithin", _MOST_M)]
        beside_m = min(_parallel_m(near, strip, edge_m), _apron_m(to_stands, line, edge_m))
        usual_m = max(edge_m, min(_USUAL_M, beside_m - _CLEARANCE_M))
        least_m = min(_LEAST_M, usual_m)
        room_m = (_spacing_m(strip, strips) - ROOM_TO_HOLD_M) / 2 - _SHOULDER_M
        most_m = max(least_m, min(_MOST_M, room_m))
        found.append(Reach(line, least_m, min(usual_m, most_m), most_m))
    return found


def _parallel_m(taxiways: Sequence[Segment], strip: RunwayStrip, edge_m: float) -> float:
    """The distance to the nearest parallel taxiway."""
    line, total_m = centre_line(strip), 0.0
    beside = sorted(
        (min(map(line.across_m, s.ends)), dist(*s.ends))
        for s in taxiways
        if is_parallel(bearing(*s.ends), line.heading)
        and 0 < sum(map(line.along_m, s.ends)) / 2 < line.length_m
    )
    for across_m, length_m in beside:
        total_m += length_m if across_m > edge_m + _SHOULDER_M else 0
        if total_m >= _PARALLEL_SHARE * line.length_m:
            return across_m
    return inf


def _apron_m(networks: Sequence[BaseGeometry], line: BaseGeometry, edge_m: float) -> float:
    """How far out the shortest of these sets of taxiways gets, unless it is a turning pad."""
    nodes = (shapely.points(shapely.get_coordinates(network)) for network in networks)
    furthest = (np.max(shapely.distance(each, line)) for each in nodes)
    return float(min((m for m in furthest if m > edge_m + _CLEARANCE_M), default=inf))


def _spacing_m(strip: RunwayStrip, strips: Sequence[RunwayStrip]) -> float:
    """The distance to the nearest parallel runway."""
    line, *others = map(centre_line, (strip, *(other for other in strips if other != strip)))
    parallels = [(o.start, o.end) for o in others if is_parallel(o.heading, line.heading)]
    apart = shapely.distance(lines_of(parallels), shapely.LineString([line.start, line.end]))
    return float(min(apart, default=inf))
