"""A taxi network as a list of segments: finding, cutting and simplifying them."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import pairwise
from math import dist

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from dman_gui.files.layouts.survey import Segment, rounded
from dman_gui.model.geometry import Point


def lines_of(pairs: Iterable[Sequence[object]]) -> NDArray[np.object_]:
    """A straight line for each segment, or for each pair of points."""
    ends = np.array([pair[:2] for pair in pairs], dtype=float).reshape(-1, 2, 2)
    return np.asarray(shapely.linestrings(ends))


def points_of(points: Iterable[Point]) -> NDArray[np.object_]:
    return np.asarray(shapely.points(np.array(list(points), dtype=float).reshape(-1, 2)))


def nearest_on(segment: Segment, point: Point) -> Point:
    (x, y), (end_x, end_y) = segment.ends
    east, north = end_x - x, end_y - y
    share = ((point[0] - x) * east + (point[1] - y) * north) / (east * east + north * north)
    share = min(1, max(0, share))
    return x + share * east, y + share * north


def by_node(segments: Iterable[Segment]) -> dict[Point, list[Segment]]:
    meeting = defaultdict(list)
    for segment in segments:
        meeting[segment.start].append(segment)
        meeting[segment.end].append(segment)
    return dict(meeting)


def distinct(segments: Iterable[Segment]) -> list[Segment]:
    """Without those of no length, and with one segment for each pair of nodes."""
    kept: dict[frozenset[Point], Segment] = {}
    for segment in segments:
        if segment.start == segment.end:
            continue
        first = kept.setdefault(key := frozenset(segment.ends), segment)
        if first is not segment:
            kept[key] = first._replace(
                name=first.name or segment.name,
                one_way=first.one_way and segment.one_way and first.start == segment.start,
                max_size=max(first.max_size, segment.max_size),
                along_runway=first.along_runway or segment.along_runway,
                zones=first.zones | segment.zones,
            )
    return list(kept.values())


def with_nodes_moved(segments: Iterable[Segment], places: Mapping[Point, Point]) -> list[Segment]:
    return distinct(
        s.between(places.get(s.start, s.start), places.get(s.end, s.end))
        if s.start in places or s.end in places
        else s
        for s in segments
    )


def components(segments: Sequence[Segment], ends: Container[Point] = ()) -> Iterator[list[Segment]]:
    """The sets of segments that hang together, other than through one of `ends`."""
    meeting, seen = by_node(segments), set()
    for first in segments:
        if first in seen:
            continue
        seen.add(first)
        component = [first]
        for segment in component:
            for node in segment.ends:
                found = [] if node in ends else [s for s in meeting[node] if s not in seen]
                seen.update(found)
                component += found
        yield component


class Cuts:
    """New nodes on segments, which are collected first so that one search tree serves for all."""

    def __init__(self, segments: Sequence[Segment]) -> None:
        self._segments = segments
        self._tree = shapely.STRtree(lines_of(segments))
        self._cuts: dict[Segment, list[Point]] = defaultdict(list)

    def near(self, point: Point, within_m: float) -> list[Segment]:
        """Nearest first."""
        found = self._tree.query(shapely.Point(point), "dwithin", within_m)
        near = (self._segments[number] for number in sorted(found))
        return sorted(near, key=lambda segment: dist(point, nearest_on(segment, point)))

    def crossings(self, line: BaseGeometry) -> Iterator[tuple[Segment, Point]]:
        found = sorted(self._tree.query(line, "intersects"))
        meetings = shapely.intersection(self._tree.geometries[found], line)
        for (x, y), at in zip(*shapely.get_coordinates(meetings, return_index=True), strict=True):
            yield self._segments[found[at]], (float(x), float(y))

    def add(self, segment: Segment, point: Point, snap_m: float) -> Point:
        """The node on the segment nearest the point. It is an old one if that is `snap_m` away."""
        point = rounded(nearest_on(segment, point))
        old = min((*segment.ends, *self._cuts[segment]), key=lambda node: dist(node, point))
        if dist(old, point) <= snap_m:
            return old
        self._cuts[segment].append(point)
        return point

    def applied(self) -> list[Segment]:
        pieces = [segment for segment in self._segments if segment not in self._cuts]
        for segment, cuts in self._cuts.items():
            nodes = (segment.start, *sorted(cuts, key=partial(dist, segment.start)), segment.end)
            pieces += [segment.between(*ends) for ends in pairwise(nodes)]
        return distinct(pieces)


def simplified(segments: Sequence[Segment], tolerance_m: float) -> list[Segment]:
    """With fewer nodes between junctions, and no line moved by more than the tolerance."""
    kinds = defaultdict(list)
    for segment in segments:
        kinds[segment[2:]].append(segment)
    meeting, result = by_node(segments), []
    for alike in kinds.values():
        lines = shapely.multilinestrings(lines_of(alike))
        for line in shapely.get_parts(shapely.line_merge(lines, directed=alike[0].one_way)):
            nodes = [(x, y) for x, y in shapely.get_coordinates(line).tolist()]
            inner = (at for at in range(1, len(nodes) - 1) if len(meeting[nodes[at]]) > 2)
            for first, last in pairwise((0, *inner, len(nodes) - 1)):
                kept = _simplified_line(nodes[first : last + 1], tolerance_m)
                result += [alike[0].between(*ends) for ends in pairwise(kept)]
    return distinct(result)


def _simplified_line(nodes: list[Point], tolerance_m: float) -> list[Point]:
    if len(nodes) == 2:
        return nodes
    if nodes[0] == nodes[-1]:  # Shapely would take it for a ring, and may drop its junction.
        return [*_simplified_line(nodes[:-1], tolerance_m), nodes[-1]]
    line = shapely.simplify(shapely.LineString(nodes), tolerance_m, preserve_topology=False)
    return [(x, y) for x, y in shapely.get_coordinates(line).tolist()]
