"""Closing the small gaps that a file's author left between lines that were meant to meet."""

from collections.abc import Iterator, Sequence
from itertools import islice
from math import dist

import shapely
from shapely.geometry.base import BaseGeometry

from dman_gui.files.layouts import limits
from dman_gui.files.layouts.network.areas import runway_pavement
from dman_gui.files.layouts.network.segments import (
    Cuts,
    by_node,
    components,
    distinct,
    nearest_on,
    with_nodes_moved,
)
from dman_gui.files.layouts.survey import Segment
from dman_gui.model.geometry import Point, bearing, turn
from dman_gui.model.layout import RunwayStrip

_GAP_M = 10
_TOUCHING_M = 5
_SNAP_M = 2
_AHEAD_DEGREES = 100
_ISLAND_GAP_M = 60
_APRON_GAP_M = 400
_MOST_TRIED = 5
_MOST_HOPS = 3


def healed(
    segments: Sequence[Segment],
    strips: Sequence[RunwayStrip],
    pavement: BaseGeometry,
    buildings: BaseGeometry,
) -> list[Segment]:
    segments = _with_dead_ends_joined(segments, strips)
    aprons = pavement.difference(runway_pavement(strips))
    shapely.prepare([aprons, buildings])
    for _ in range(_MOST_HOPS):
        segments, before = _with_parts_joined(segments, aprons, buildings), segments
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
    cuts, meeting = Cuts(segments), by_node(segments)
    places: dict[Point, Point] = {}
    links, joined = [], set[Point]()
    for node, (last, *more) in meeting.items():
        if more or last.along_runway or node in joined:
            continue
        before = last.other_end(node)
        for other in cuts.near(node, _GAP_M + max(strip.width_m for strip in strips) / 2):
            point = nearest_on(other, node)
            is_touching = dist(node, point) <= _TOUCHING_M
            reach_m = _GAP_M + max((strips[zone].width_m / 2 for zone in other.zones), default=0)
            is_ahead = turn(bearing(before, node), bearing(node, point)) <= _AHEAD_DEGREES
            is_near = is_touching or (is_ahead and dist(node, point) <= reach_m)
            if is_near and other not in meeting[before]:
                joined.add(to := cuts.add(other, point, _SNAP_M))
                if is_touching:
                    places[node] = places.get(to, to)
                else:
                    links.append(_link(last, node, to))
                break
    return with_nodes_moved([*cuts.applied(), *links], places)


def _with_parts_joined(
    segments: Sequence[Segment], aprons: BaseGeometry, buildings: BaseGeometry
) -> list[Segment]:
    """Each set of taxiways gets its shortest link to a more important set.

    A dead end may cross an apron for that. A set with no runway may also cross a little grass.
    """
    meeting = by_node(segments)
    runways = by_node(segment for segment in segments if segment.along_runway)
    parts = [by_node(part) for part in components([s for s in segments if not s.along_runway])]
    limits.PARTS.check(len(parts))
    parts.sort(key=lambda part: (runways.keys().isdisjoint(part), -len(part)))
    ranks = {node: rank for rank, part in enumerate(parts) for node in part}
    cuts, links = Cuts(segments), []

    def gaps(rank: int, node: Point, is_island: bool) -> Iterator[tuple[float, Point, Segment]]:
        grass_m = _ISLAND_GAP_M if is_island else 0
        within_m = _APRON_GAP_M if len(meeting[node]) == 1 else grass_m
        near = cuts.near(node, within_m) if within_m else ()
        others = (s for s in near if (is_island if s.along_runway else ranks[s.start] < rank))
        for other in islice(others, _MOST_TRIED):
            line = shapely.LineString([node, nearest_on(other, node)])
            if (line.length <= grass_m or aprons.covers(line)) and not buildings.intersects(line):
                yield line.length, node, other

    for rank, part in enumerate(parts):
        is_island = runways.keys().isdisjoint(part)
        nodes = part if rank or is_island else ()
        if found := [gap for node in nodes for gap in gaps(rank, node, is_island)]:
            _, node, other = min(found, key=lambda gap: gap[0])
            link = part[node][0].between(node, cuts.add(other, node, _SNAP_M))
            links.append(link._replace(one_way=False))
    return distinct([*cuts.applied(), *links])


def _link(last: Segment, node: Point, to: Point) -> Segment:
    """It carries on from the last segment, in the same direction."""
    return last.between(node, to) if node == last.end else last.between(to, node)
