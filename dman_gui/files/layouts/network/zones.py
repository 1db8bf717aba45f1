"""The protected zone of each runway, whose ends are the holding points.

A zone holds all that is near the centre line. From there it follows each taxiway outwards to the
file's holding position, or else to the usual distance.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from itertools import combinations
from math import dist

import shapely

from dman_gui.files.layouts.network.holding_points import with_twins_merged
from dman_gui.files.layouts.network.reach import ROOM_TO_HOLD_M, Reach
from dman_gui.files.layouts.network.segments import (
    Cuts,
    by_node,
    components,
    lines_of,
    nearest_on,
    points_of,
    simplified,
)
from dman_gui.files.layouts.survey import Segment, rounded
from dman_gui.model.geometry import Point, bearing, turn

_SNAP_M = 1.5
_MARKING_M = 15
"""A holding position is painted across the pavement, and so across each line on it."""
_LONGEST_WALK_M = 200
_THROUGH_DEGREES = 45
_STRAIGHT_M = 0.2


def with_zones(
    segments: Sequence[Segment], runways: Sequence[Reach], holding_positions: Mapping[Point, str]
) -> tuple[list[Segment], dict[Point, str]]:
    """And the names that the file gives to those holding positions at which a zone ends."""
    cuts, marks = Cuts(segments), {}
    for point, name in holding_positions.items():
        for segment in cuts.near(point, _MARKING_M):
            foot = nearest_on(segment, point)
            if dist(foot, point) <= _SNAP_M or rounded(foot) not in segment.ends:
                marks[cuts.add(segment, point, _SNAP_M)] = name
    for reach in runways:
        for radius_m in (reach.least_m, reach.usual_m):
            for segment, point in cuts.crossings(shapely.buffer(reach.line, radius_m).boundary):
                cuts.add(segment, point, _SNAP_M)
    segments, zones = cuts.applied(), defaultdict(set)
    tree = shapely.STRtree(lines_of(segments))
    for number, reach in enumerate(runways):
        near = [segments[each] for each in sorted(tree.query(reach.line, "dwithin", reach.most_m))]
        for segment in _Zone(near, reach, marks).segments():
            zones[segment].add(number)
    zoned = [s._replace(zones=s.zones | zones[s]) if s in zones else s for s in segments]
    zoned, places = with_twins_merged(_without_slivers(zoned), min(r.least_m for r in runways))
    names = {place: marks[node] for node, place in places.items() if marks.get(node)}
    return simplified(zoned, _STRAIGHT_M), names


class _Zone:
    """The zone of one runway, on segments that are already cut wherever it may end."""

    def __init__(self, segments: Sequence[Segment], reach: Reach, marks: Collection[Point]) -> None:
        self._reach, self._meeting = reach, by_node(segments)
        away = shapely.distance(points_of(self._meeting), reach.line).tolist()
        self._away_m: dict[Point, float] = dict(zip(self._meeting, away, strict=True))
        self._marks = {n for n in marks if self._away_m.get(n, 0) >= reach.least_m - _SNAP_M}
        within_m = reach.least_m - _SNAP_M - _STRAIGHT_M
        is_near = shapely.dwithin(lines_of(segments), reach.line, within_m)
        self._core = [segment for segment, near in zip(segments, is_near, strict=True) if near]
        self._way_on = cache(self._find_way_on)

    def segments(self) -> set[Segment]:
        zone = set(self._core)
        nodes = [node for segment in self._core for node in segment.ends]
        for node in nodes:
            if node not in self._marks:
                onward = [*self._way_to_mark(node, self._meeting[node]), *self._within_usual(node)]
                nodes += (end for s in onward if s not in zone for end in s.ends)
                zone.update(onward)
        return zone

    def _within_usual(self, node: Point) -> list[Segment]:
        limit_m = self._reach.usual_m + _SNAP_M
        return [s for s in self._meeting[node] if max(self._away_m[n] for n in s.ends) <= limit_m]

    def _way_to_mark(self, node: Point, firsts: Iterable[Segment]) -> tuple[Segment, ...]:
        """The shortest way outwards to a holding position. Empty if there is none."""
        inner_m = max(self._away_m[node], self._reach.least_m)
        outwards = (s for s in firsts if self._away_m[s.other_end(node)] > inner_m)
        ways = (self._way_on(segment, segment.other_end(node)) for segment in outwards)
        return min(
            (w for w in ways if 0 < _length_m(w) <= _LONGEST_WALK_M), key=_length_m, default=()
        )

    def _find_way_on(self, came_by: Segment, node: Point) -> tuple[Segment, ...]:
        """It must leave free any other taxiway that passes through the node."""
        others = [segment for segment in self._meeting[node] if segment != came_by]
        if self._away_m[node] > self._reach.most_m:
            return ()
        if node in self._marks:
            return () if _pass_through(node, others) else (came_by,)
        free = (s for s in others if not _pass_through(node, [o for o in others if o != s]))
        way = self._way_to_mark(node, free)
        return (came_by, *way) if way else ()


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
        is_sliver = len(ends) > 1 and _length_m(part) < ROOM_TO_HOLD_M
        result += [s._replace(zones=frozenset().union(*ends)) for s in part] if is_sliver else part
    return result
