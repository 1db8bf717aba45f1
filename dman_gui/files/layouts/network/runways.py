"""Putting the runways into the network, so that a taxiway has a node where it meets one."""

from collections.abc import Sequence
from itertools import pairwise
from math import dist

import shapely

from dman_gui.files.layouts.network.segments import Cuts, by_node, distinct
from dman_gui.files.layouts.survey import Segment, rounded
from dman_gui.model.geometry import Point, bearing, turn
from dman_gui.model.layout import RunwayStrip
from dman_gui.rules.ground.centre_line import CentreLine

_ON_LINE_M = 2
_OVERRUN_M = 300
"""How far beyond a runway's end the file's own line along it may go."""
_ALONG_DEGREES = 10


def centre_line(strip: RunwayStrip) -> CentreLine:
    return CentreLine(0, strip.ends[0].position, strip.ends[1].position, 0)


def with_runways(segments: Sequence[Segment], strips: Sequence[RunwayStrip]) -> list[Segment]:
    """A file's own lines along a runway only tell which nodes are on it, and are drawn anew.

    Each new segment along a runway has that runway as its zone.
    """
    for number, strip in enumerate(strips):
        segments = _with_runway(segments, strip, frozenset({number}))
    # What is left of the file's lines leads onto a runway, or follows one that is closed.
    return [segment._replace(along_runway=bool(segment.zones)) for segment in segments]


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
    meeting = by_node(others)
    places = {
        node: node if any(s.zones for s in meeting[node]) else _foot(node, line)
        for node in meeting
        if node in on_line
    }
    nodes = sorted({line.start, line.end, *places.values()}, key=lambda n: (line.along_m(n), n))
    return distinct(
        [Segment(*ends, along_runway=True, zones=zones) for ends in pairwise(nodes)]
        + [s.between(places.get(s.start, s.start), places.get(s.end, s.end)) for s in others]
    )


def _follows(segment: Segment, strip: RunwayStrip) -> bool:
    line = centre_line(strip)
    angle = turn(bearing(*segment.ends), line.heading)
    return min(angle, 180 - angle) <= _ALONG_DEGREES and all(
        line.across_m(node) <= strip.width_m / 2
        and -_OVERRUN_M <= line.along_m(node) <= line.length_m + _OVERRUN_M
        for node in segment.ends
    )


def _foot(node: Point, line: CentreLine) -> Point:
    foot = rounded(line.at(line.along_m(node)))
    return next((end for end in (line.start, line.end) if dist(end, foot) <= _ON_LINE_M), foot)
