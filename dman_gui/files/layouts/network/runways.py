"""Putting the runways into the network, so that a taxiway has a node where it meets one."""

from collections.abc import Container, Sequence
from functools import partial
from itertools import compress, pairwise
from math import dist

import shapely

from dman_gui.files.layouts.network.segments import (
    Cuts,
    by_node,
    distinct,
    lines_of,
    with_nodes_moved,
)
from dman_gui.files.layouts.survey import Segment, rounded
from dman_gui.model.geometry import Point, bearing, turn
from dman_gui.model.layout import RunwayStrip
from dman_gui.rules.ground.centre_line import CentreLine

_ON_LINE_M = 2
_ONE_NODE_M = 10
_OVERRUN_M = 300
"""How far beyond a runway's end the file's own line along it may go."""
_PARALLEL_DEGREES = 10


def centre_line(strip: RunwayStrip) -> CentreLine:
    return CentreLine(0, strip.ends[0].position, strip.ends[1].position, 0)


def is_parallel(heading: float, other: float) -> bool:
    return not _PARALLEL_DEGREES < turn(heading, other) < 180 - _PARALLEL_DEGREES


def with_runways(segments: Sequence[Segment], strips: Sequence[RunwayStrip]) -> list[Segment]:
    """A file's own lines along a runway only tell which nodes are on it, and are drawn anew.

    Each new segment along a runway has that runway as its zone.
    """
    for number, strip in enumerate(strips):
        line = shapely.LineString([end.position for end in strip.ends])
        is_near = shapely.dwithin(lines_of(segments), line, _OVERRUN_M + strip.width_m)
        near = _with_runway(list(compress(segments, is_near)), strip, frozenset({number}))
        segments = [*compress(segments, ~is_near), *near]
    # What is left of the file's lines leads onto a runway, or follows one that is closed.
    return [s._replace(along_runway=bool(s.zones)) if s.along_runway else s for s in segments]


def _with_runway(
    segments: Sequence[Segment], strip: RunwayStrip, zones: frozenset[int]
) -> list[Segment]:
    line = centre_line(strip)
    own = [s for s in segments if s.along_runway and not s.zones and _follows(s, strip)]
    on_line = {node for segment in own for node in segment.ends}
    on_line.update(
        node
        for node in by_node(segments)
        if -_ON_LINE_M <= line.along_m(node) <= line.length_m + _ON_LINE_M
        and line.across_m(node) <= _ON_LINE_M
    )
    cuts = Cuts([s for s in segments if s.zones or not on_line.issuperset(s.ends)])
    for segment, point in cuts.crossings(shapely.LineString([line.start, line.end])):
        if on_line.isdisjoint(segment.ends):
            on_line.add(cuts.add(segment, point, _ON_LINE_M))
    others = cuts.applied()
    places = _places_on(
        line, on_line.intersection(by_node(others)), by_node(s for s in others if s.zones)
    )
    nodes = sorted({line.start, line.end, *places.values()}, key=lambda n: (line.along_m(n), n))
    along = [Segment(*ends, along_runway=True, zones=zones) for ends in pairwise(nodes)]
    return distinct([*along, *with_nodes_moved(others, places)])


def _follows(segment: Segment, strip: RunwayStrip) -> bool:
    line = centre_line(strip)
    return is_parallel(bearing(*segment.ends), line.heading) and all(
        line.across_m(node) <= strip.width_m / 2
        and -_OVERRUN_M <= line.along_m(node) <= line.length_m + _OVERRUN_M
        for node in segment.ends
    )


def _places_on(line: CentreLine, nodes: set[Point], fixed: Container[Point]) -> dict[Point, Point]:
    """Where each node goes on the centre line. Those that are on another runway stay.

    Near ones share a place, or else crossing the runway would mean taxiing along it.
    """
    places = {node: node for node in nodes if node in fixed}
    taken = [line.start, line.end, *sorted(places)]
    for node in sorted(nodes.difference(places)):
        foot = rounded(line.at(line.along_m(node)))
        if all(dist(old, foot) > _ONE_NODE_M for old in taken):
            taken.append(foot)
        places[node] = min(taken, key=partial(dist, foot))
    return places
