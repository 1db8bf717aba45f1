"""The nodes at which a taxiway enters a protected zone."""

from collections.abc import Iterable, Sequence
from math import dist

import numpy as np

from dman_gui.files.layouts.network.segments import Cuts, by_node, with_nodes_moved
from dman_gui.files.layouts.survey import Segment, rounded
from dman_gui.model.geometry import Point, bearing, moved

_TWINS_M = 40


def holding_points(segments: Iterable[Segment]) -> list[Point]:
    meeting = by_node(segments)
    return [node for node in meeting if len({bool(s.zones) for s in meeting[node]}) == 2]


def with_twins_merged(
    segments: Sequence[Segment], narrowest_zone_m: float
) -> tuple[list[Segment], dict[Point, Point]]:
    """Lines that fork near a holding point must not give two queues on one piece of pavement.

    Also returns the new place of each holding point.
    """
    meeting, cuts = by_node(segments), Cuts(segments)
    places: dict[Point, Point] = {}
    for twins in _groups(holding_points(segments), min(_TWINS_M, narrowest_zone_m)):
        place = rounded(np.mean(twins, axis=0))
        kink_m = 2 * max(dist(twin, place) for twin in twins)
        for node in twins:
            places[node] = place
            for segment in meeting[node] if kink_m else ():
                # A bend close by goes along, and a long line gets a bend so that it can stay.
                other = segment.other_end(node)
                if len(meeting[other]) == 2 and dist(other, place) < kink_m and other not in twins:
                    twins.append(other)
                cuts.add(segment, moved(node, bearing(node, other), _TWINS_M), _TWINS_M / 2)
    return with_nodes_moved(cuts.applied(), places), places


def _groups(nodes: Iterable[Point], within_m: float) -> list[list[Point]]:
    groups: list[list[Point]] = []
    for node in nodes:
        near = (group for group in groups if all(dist(node, each) <= within_m for each in group))
        if group := next(near, None):
            group.append(node)
        else:
            groups.append([node])
    return groups
