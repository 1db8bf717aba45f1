"""Joining each stand to a taxiway by a straight line. No file says where they meet."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import dist
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from dman_gui.files.layouts.names import stand_names
from dman_gui.files.layouts.network.holding_points import holding_points
from dman_gui.files.layouts.network.segments import Cuts, lines_of, nearest_on, points_of
from dman_gui.files.layouts.network.stand_sizes import SHARED_STAND_M, with_sizes
from dman_gui.files.layouts.survey import Parking, Segment, rounded
from dman_gui.model.geometry import Point, bearing, moved, turn
from dman_gui.model.layout import Stand
from dman_gui.model.sizes import Size

_SEARCHES_M = (150, 600)
_MOST_TRIED = 12
_SNAP_M = 4
_NOSE_WHEEL_SHARE = 0.7
"""Of an aircraft's radius: how far its nose wheel is ahead of its middle."""

# What counts against a line, in metres of its length.
_SIDEWAYS_M = 80
_FORWARDS_M = 60
_OVER_STAND_M = 120
_OVER_GRASS_M = 150
_OVER_BUILDING_M = 400
_TOO_NARROW_M = 40
_ON_TAXIWAY_M = 150


class Ground(NamedTuple):
    """What a line from a stand has to mind."""

    pavement: BaseGeometry
    buildings: BaseGeometry
    zones: BaseGeometry


class _Line(NamedTuple):
    start: Point
    end: Point
    stand: int
    segment: Segment


def joined_stands(
    segments: Sequence[Segment], parkings: Sequence[Parking], ground: Ground
) -> tuple[list[Segment], list[tuple[Stand, Point | None]]]:
    """The segments with their new nodes, and each stand with the point at which it joins them."""
    usable = _leading_to_runway(segments)
    cuts, holding = Cuts(usable), holding_points(segments)
    parkings = [_centred(parking) for parking in with_sizes(parkings, cuts)]
    best: dict[int, tuple[float, _Line]] = {}
    for within_m in _SEARCHES_M:
        lines = [
            line
            for number, parking in enumerate(parkings)
            if number not in best or best[number][0] > _SEARCHES_M[0]
            for line in _lines_from(parking, number, cuts, within_m)
        ]
        for cost, line in _costs(lines, parkings, ground, holding):
            best[line.stand] = min(best.get(line.stand, (cost, line)), (cost, line))
    nodes = {n: cuts.add(line.segment, line.end, _SNAP_M) for n, (_, line) in best.items()}
    names = stand_names([parking.name for parking in parkings])
    stands = [
        (_stand(names[number], parking, nodes.get(number)), nodes.get(number))
        for number, parking in enumerate(parkings)
    ]
    cut = set(usable)
    return [*(segment for segment in segments if segment not in cut), *cuts.applied()], stands


def _centred(parking: Parking) -> Parking:
    if parking.heading is None or not parking.is_nose_wheel:
        return parking
    back_m = -_NOSE_WHEEL_SHARE * (parking.max_size or Size.C).radius_m
    return parking._replace(
        point=moved(parking.point, parking.heading, back_m), is_nose_wheel=False
    )


def _stand(name: str, parking: Parking, node: Point | None) -> Stand:
    """Without a heading of its own, it faces away from its taxiway."""
    if parking.heading is None and node:
        parking = parking._replace(heading=bearing(node, parking.point))
        if dist(node, parking.point) > 2 * (parking.max_size or Size.C).radius_m:
            parking = _centred(parking)
    heading = round(parking.heading or 0.0, 0) % 360
    return Stand(name, rounded(parking.point), heading, parking.max_size or Size.C)


def _leading_to_runway(segments: Sequence[Segment]) -> list[Segment]:
    """Those outside the zones from which a runway can be reached, one-way taxiways minded."""
    before = defaultdict(list)
    for segment in segments:
        before[segment.end].append(segment.start)
        before[segment.start] += [] if segment.one_way else [segment.end]
    reached = {node for segment in segments if segment.along_runway for node in segment.ends}
    nodes = list(reached)
    for node in nodes:
        nodes += set(before[node]) - reached
        reached.update(before[node])
    return [segment for segment in segments if not segment.zones and segment.end in reached]


def _lines_from(parking: Parking, number: int, cuts: Cuts, within_m: float) -> Iterator[_Line]:
    """To the nearest taxiways, and to those that its axis meets."""
    point, heading = parking.point, parking.heading
    for segment in cuts.near(point, within_m)[:_MOST_TRIED]:
        yield _Line(point, nearest_on(segment, point), number, segment)
    if heading is not None:
        axis = shapely.LineString([moved(point, heading, m) for m in (-within_m, within_m)])
        yield from (_Line(point, end, number, segment) for segment, end in cuts.crossings(axis))


def _costs(
    lines: Sequence[_Line], parkings: Sequence[Parking], ground: Ground, holding: Sequence[Point]
) -> Iterator[tuple[float, _Line]]:
    """Of the lines that are possible at all."""
    shapes = lines_of(lines)
    costs = _OVER_BUILDING_M * shapely.intersects(ground.buildings, shapes)
    costs += _OVER_GRASS_M * ~shapely.covers(ground.pavement, shapes)
    at_holding_point = shapely.dwithin(
        shapely.multipoints(points_of(holding)), points_of(line.end for line in lines), 2 * _SNAP_M
    )
    is_barred = shapely.intersects(ground.zones, shapes) | at_holding_point
    stands = shapely.STRtree(points_of(parking.point for parking in parkings))
    is_over_stand = np.zeros(len(lines), dtype=bool)
    for at, other in stands.query(shapes, "dwithin", Size.B.radius_m).T.tolist():
        is_over_stand[at] |= dist(lines[at].start, parkings[other].point) > SHARED_STAND_M
    costs += _OVER_STAND_M * is_over_stand
    for line, cost, barred in zip(lines, costs.tolist(), is_barred, strict=True):
        if not barred and dist(line.start, line.end) > _SNAP_M + 1:
            yield cost + _own_cost(line, parkings[line.stand]), line


def _own_cost(line: _Line, parking: Parking) -> float:
    size, length_m = parking.max_size or Size.C, dist(line.start, line.end)
    cost = length_m + _TOO_NARROW_M * (line.segment.max_size < size)
    cost += _ON_TAXIWAY_M * (length_m < size.radius_m / 2)
    if parking.heading is None:
        return cost
    angle = turn(parking.heading + 180, bearing(line.start, line.end))
    return cost + _SIDEWAYS_M * min(angle, 180 - angle) / 90 + _FORWARDS_M * (angle > 90)
