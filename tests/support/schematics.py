"""What makes a schematic unusable or untidy, measured on the finished layout alone."""

from itertools import combinations
from math import dist

import shapely

from dman_gui.model.geometry import bearing, turn
from dman_gui.rules.ground.network import network_of


def faults(layout):
    """Those that no schematic may have."""
    network = network_of(layout)
    runways = [_line(*(end.position for end in strip.ends)) for strip in layout.runways]
    lines = shapely.MultiLineString([_ends(layout, edge) for edge in layout.edges])
    for stand in layout.stands:
        if shapely.Point(stand.position).distance(lines) < 85:
            yield "stand beside a taxiway"
        if min(shapely.distance(shapely.Point(stand.position), runways)) < 200:
            yield "stand beside a runway"
    if any(dist(a.position, b.position) < 85 for a, b in combinations(layout.stands, 2)):
        yield "stands too close"
    if not all(edge.name for edge in layout.edges if not edge.along_runway):
        yield "nameless taxiway"
    for end in (end for strip in layout.runways for end in strip.ends):
        if not all(network.routes(stand, end.name) for stand in layout.stands[::7]):
            yield "unreachable runway"
        for entry in network.entries(end.name):
            if min(shapely.distance(shapely.Point(layout.nodes[entry.node]), runways)) < 85:
                yield "holding point too near a runway"


def blemishes(layout):
    """Those that runways which lie awkwardly can force."""
    network = network_of(layout)
    for end in (end for strip in layout.runways for end in strip.ends):
        full = [layout.nodes[e.node] for e in network.entries(end.name) if e.is_full_length]
        if not any(85 <= dist(a, b) <= 120 for a, b in combinations(full, 2)):
            yield "no pair of holding points"
        for route in network.routes(layout.stands[0], end.name)[:1]:
            if any(layout.edges[number].along_runway for number in route.edges):
                yield "taxiing along a runway"
    taxiways = [edge for edge in layout.edges if not edge.along_runway]
    ends = [_ends(layout, edge) for edge in taxiways]
    for edge, its_ends in zip(taxiways, ends, strict=True):
        strips = (layout.runways[number] for number in edge.zones)
        if any(_angle(its_ends, [end.position for end in strip.ends]) < 15 for strip in strips):
            yield "taxiway along a runway's zone"
    shapes = shapely.linestrings(ends)
    beside = shapely.buffer(shapes, 84, cap_style="flat")
    for one, other in shapely.STRtree(shapes).query(beside, "intersects").T:
        is_alongside = one < other and _angle(ends[one], ends[other]) < 25
        if is_alongside and beside[one].intersection(shapes[other]).length > 45:
            yield "lanes too close"


def _ends(layout, edge):
    return layout.nodes[edge.start], layout.nodes[edge.end]


def _line(*points):
    return shapely.LineString(points)


def _angle(one, other):
    between = turn(bearing(*one), bearing(*other))
    return min(between, 180 - between)
