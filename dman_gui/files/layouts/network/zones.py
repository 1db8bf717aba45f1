"""The protected zone of each runway, whose ends are the holding points.

A zone holds all that is near the centre line. From there it follows each taxiway outwards to the
file's holding position, or else to the usual distance.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations
from math import dist
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from dman_gui.files.layouts.network.runways import centre_line
from dman_gui.files.layouts.network.segments import (
    Cuts,
    by_node,
    components,
    lines_of,
    points_of,
    simplified,
)
from dman_gui.files.layouts.survey import Segment
from dman_gui.model.geometry import Point, bearing, turn
from dman_gui.model.layout import RunwayStrip

_LEAST_M, _USUAL_M, _MOST_M = 70, 90, 140
_SNAP_M = 1.5
_MARK_OFF_LINE_M = 3
_LONGEST_WALK_M = 200
_PARALLEL_DEGREES = 10
_THROUGH_DEGREES = 45
_PARALLEL_LENGTH_M = 250
_SHOULDER_M = 5
_SHORT_OF_PARALLEL_M = 20
_ROOM_TO_HOLD_M = 50
_APRON_M = 150
_STRAIGHT_M = 0.2


class Reach(NamedTuple):
    """How far from a runway's centre line its zone ends."""

    line: BaseGeometry
    least_m: float
    usual_m: float
    most_m: float


def reaches(
    segments: Sequence[Segment], strips: Sequence[RunwayStrip], stands: Collection[Point]
) -> list[Reach]:
    """Less than usual where a parallel taxiway, an apron or another runway leaves no room."""
    found = []
    for number, strip in enumerate(strips):
        line = shapely.MultiPoint([n for s in segments if number in s.zones for n in s.ends])
        axis, edge_m = line.convex_hull.simplify(_SNAP_M), strip.width_m / 2 + _SHOULDER_M
        beside_m = min(_parallel_m(segments, strip), _apron_m(segments, axis, edge_m, stands))
        usual_m = max(edge_m, min(_USUAL_M, beside_m - _SHORT_OF_PARALLEL_M))
        least_m = min(_LEAST_M, usual_m)
        most_m = max(least_m, min(_MOST_M, (_spacing_m(strip, strips) - _ROOM_TO_HOLD_M) / 2 - 5))
        found.append(Reach(axis, least_m, min(usual_m, most_m), most_m))
    return found


def with_zones(
    segments: Sequence[Segment], runways: Sequence[Reach], holding_positions: Mapping[Point, str]
) -> tuple[list[Segment], dict[Point, str]]:
    """And the names that the file gives to those holding positions at which a zone ends."""
    cuts, marks = Cuts(segments), {}
    for point, name in holding_positions.items():
        for segment in cuts.near(point, _MARK_OFF_LINE_M)[:1]:
            marks[cuts.add(segment, point, _SNAP_M)] = name
    for reach in runways:
        for radius_m in (reach.least_m, reach.usual_m):
            for segment, point in cuts.crossings(shapely.buffer(reach.line, radius_m).boundary):
                cuts.add(segment, point, _SNAP_M)
    segments = cuts.applied()
    zones = [_Zone(segments, reach, marks).segments() for reach in runways]
    zoned = [
        s._replace(zones=s.zones | {number for number, zone in enumerate(zones) if s in zone})
        for s in segments
    ]
    zoned = simplified(_without_slivers(zoned), _STRAIGHT_M)
    return zoned, {node: marks[node] for node in holding_points(zoned) if marks.get(node)}


def holding_points(segments: Iterable[Segment]) -> list[Point]:
    meeting = by_node(segments)
    return [node for node in meeting if len({bool(s.zones) for s in meeting[node]}) == 2]


class _Zone:
    """The zone of one runway, on segments that are already cut wherever it may end."""

    def __init__(self, segments: Sequence[Segment], reach: Reach, marks: Collection[Point]) -> None:
        self._reach, self._meeting = reach, by_node(segments)
        away = shapely.distance(points_of(self._meeting), reach.line).tolist()
        self._away_m: dict[Point, float] = dict(zip(self._meeting, away, strict=True))
        self._marks = {n for n in marks if self._away_m[n] >= reach.least_m - _SNAP_M}
        is_near = shapely.dwithin(lines_of(segments), reach.line, reach.least_m - _SNAP_M - 0.2)
        self._core = [segment for segment, near in zip(segments, is_near, strict=True) if near]

    def segments(self) -> set[Segment]:
        zone = set(self._core)
        nodes = [node for segment in self._core for node in segment.ends]
        for node in nodes:
            if node not in self._marks:
                onward = self._way_to_mark(node, []) + self._within_usual(node)
                nodes += (end for s in onward if s not in zone for end in s.ends)
                zone.update(onward)
        return zone

    def _within_usual(self, node: Point) -> list[Segment]:
        limit_m = self._reach.usual_m + _SNAP_M
        return [s for s in self._meeting[node] if max(self._away_m[n] for n in s.ends) <= limit_m]

    def _way_to_mark(self, node: Point, walked: list[Segment]) -> list[Segment]:
        """The shortest way outwards to a holding position that leaves other taxiways free."""
        if self._away_m[node] > self._reach.most_m or _length_m(walked) > _LONGEST_WALK_M:
            return []
        others = [segment for segment in self._meeting[node] if segment not in walked]
        if node in self._marks:
            return [] if _pass_through(node, others) else walked
        ways = (
            self._way_to_mark(segment.other_end(node), [*walked, segment])
            for segment in others
            if self._away_m[segment.other_end(node)] > max(self._away_m[node], self._reach.least_m)
            and not (walked and _pass_through(node, [s for s in others if s != segment]))
        )
        return min(filter(None, ways), key=_length_m, default=[])


def _pass_through(node: Point, segments: Sequence[Segment]) -> bool:
    return any(
        turn(bearing(one.other_end(node), node), bearing(node, other.other_end(node)))
        < _THROUGH_DEGREES
        for one, other in combinations(segments, 2)
    )


def _length_m(segments: Iterable[Segment]) -> float:
    return sum(dist(*segment.ends) for segment in segments)


def _without_slivers(segments: Sequence[Segment]) -> list[Segment]:
    """Free taxiway between two zones joins them if it is too short for an aircraft to wait on."""
    zones_at: dict[Point, frozenset[int]] = defaultdict(frozenset)
    for segment in segments:
        for node in segment.ends if segment.zones else ():
            zones_at[node] |= segment.zones
    result = [segment for segment in segments if segment.zones]
    for part in components([segment for segment in segments if not segment.zones]):
        ends = [zones_at[node] for node in by_node(part) if node in zones_at]
        is_sliver = len(ends) > 1 and _length_m(part) < _ROOM_TO_HOLD_M
        result += [s._replace(zones=frozenset().union(*ends)) for s in part] if is_sliver else part
    return result


def _is_parallel(heading: float, other: float) -> bool:
    return not _PARALLEL_DEGREES < turn(heading, other) < 180 - _PARALLEL_DEGREES


def _parallel_m(segments: Sequence[Segment], strip: RunwayStrip) -> float:
    """The distance to the nearest parallel taxiway."""
    line, total_m = centre_line(strip), 0.0
    beside = sorted(
        (min(map(line.across_m, s.ends)), dist(*s.ends))
        for s in segments
        if not s.along_runway
        and _is_parallel(bearing(*s.ends), line.heading)
        and 0 < sum(map(line.along_m, s.ends)) / 2 < line.length_m
    )
    for across_m, length_m in beside:
        total_m += length_m if across_m > strip.width_m / 2 + _SHOULDER_M else 0
        if total_m >= _PARALLEL_LENGTH_M:
            return across_m
    return _MOST_M


def _apron_m(
    segments: Sequence[Segment], axis: BaseGeometry, edge_m: float, stands: Collection[Point]
) -> float:
    """How far out the taxiways get that never leave the runway's side, yet lead to stands."""
    found: list[float] = [_MOST_M]
    on_runways = by_node(segment for segment in segments if segment.along_runway)
    parked = shapely.multipoints(points_of(stands))
    for part in components([s for s in segments if not s.along_runway], on_runways):
        nodes = points_of(by_node(part))
        furthest_m = float(shapely.distance(nodes, axis).max())
        if edge_m + _SHORT_OF_PARALLEL_M < furthest_m < _MOST_M:
            found += [furthest_m] if shapely.dwithin(nodes, parked, _APRON_M).any() else []
    return min(found)


def _spacing_m(strip: RunwayStrip, strips: Sequence[RunwayStrip]) -> float:
    """The distance to the nearest parallel runway."""
    line, *others = map(centre_line, (strip, *(other for other in strips if other != strip)))
    parallels = [(o.start, o.end) for o in others if _is_parallel(o.heading, line.heading)]
    apart = shapely.distance(lines_of(parallels), shapely.LineString([line.start, line.end]))
    return float(min(apart, default=4 * _MOST_M))
