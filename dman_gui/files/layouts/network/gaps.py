"""Closing the small gaps that a file's author left between lines that were meant to meet."""

from collections.abc import Sequence
from math import dist

import shapely
from shapely.geometry.base import BaseGeometry

from dman_gui.files.layouts.network.segments import (
    Cuts,
    by_node,
    components,
    distinct,
    nearest_on,
)
from dman_gui.files.layouts.survey import Segment
from dman_gui.model.geometry import Point, bearing, turn
from dman_gui.model.layout import RunwayStrip

_GAP_M = 10
_TOUCHING_M = 2
_AHEAD_DEGREES = 100
_ISLAND_GAP_M = 60
_MOST_HOPS = 4


def healed(
    segments: Sequence[Segment], strips: Sequence[RunwayStrip], buildings: BaseGeometry
) -> list[Segment]:
    segments = _with_dead_ends_joined(segments, strips)
    for _ in range(_MOST_HOPS):
        segments, before = _with_islands_joined(segments, buildings), segments
        if len(segments) == len(before):
            break
    return segments


def islands(segments: Sequence[Segment]) -> list[list[Segment]]:
    """The parts of the network that have no runway."""
    return [part for part in components(segments) if not any(s.along_runway for s in part)]


def _with_dead_ends_joined(
    segments: Sequence[Segment], strips: Sequence[RunwayStrip]
) -> list[Segment]:
    """A taxiway that ends at the edge of a runway is as near as one can be to meeting it."""
    cuts, links = Cuts(segments), []
    meeting = by_node(segments)
    widest_m = max(strip.width_m for strip in strips)
    for node, (last, *more) in meeting.items():
        if more or last.along_runway:
            continue
        before = last.other_end(node)
        for other in cuts.near(node, _GAP_M + widest_m / 2):
            point = nearest_on(other, node)
            gap_m = dist(node, point)
            reach_m = _GAP_M + max((strips[zone].width_m / 2 for zone in other.zones), default=0)
            is_ahead = turn(bearing(before, node), bearing(node, point)) <= _AHEAD_DEGREES
            is_near = gap_m <= _TOUCHING_M or (is_ahead and gap_m <= reach_m)
            if is_near and other not in meeting[before]:
                links.append((last, node, cuts.add(other, point, _TOUCHING_M)))
                break
    return distinct([*cuts.applied(), *(_link(*link) for link in links)])


def _with_islands_joined(segments: Sequence[Segment], buildings: BaseGeometry) -> list[Segment]:
    cut_off = islands(segments)
    apart = {segment for island in cut_off for segment in island}
    cuts, links = Cuts([s for s in segments if s not in apart]), []
    for island in cut_off:
        gaps = sorted(
            (dist(node, nearest_on(other, node)), node, own, other)
            for node, (own, *_) in by_node(island).items()
            for other in cuts.near(node, _ISLAND_GAP_M)[:1]
        )
        for _, node, own, other in gaps:
            if not buildings.intersects(shapely.LineString([node, nearest_on(other, node)])):
                link = _link(own, node, cuts.add(other, node, _TOUCHING_M))
                links.append(link._replace(one_way=False))
                break
    return distinct([*cuts.applied(), *(s for island in cut_off for s in island), *links])


def _link(last: Segment, node: Point, to: Point) -> Segment:
    """It carries on from the last segment, in the same direction."""
    return last.between(node, to) if node == last.end else last.between(to, node)
