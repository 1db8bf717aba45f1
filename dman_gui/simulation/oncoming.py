"""Choosing a route that keeps clear of oncoming aircraft, as a ground controller would."""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from math import dist
from typing import TypeVar

from dman_gui.model.ground import Route, RouteIn
from dman_gui.simulation.aircraft import Aircraft

_Route = TypeVar("_Route", Route, RouteIn)

_MOST_TRIES = 4
_HEAD_ON_FACTOR = 2
"""A metre against another aircraft is worth this many metres of detour."""
_HARMLESS_M = 200


def with_least_oncoming(
    routes_without: Callable[[frozenset[int]], Sequence[_Route]], moving: Iterable[Aircraft]
) -> Sequence[_Route]:
    """`routes_without` gives the best routes that leave out some edges, the best first."""
    ways = (each.course.way.between(each.along_m, each.end_m) for each in moving)
    against = {(end, start) for way in ways for start, end in pairwise(way)}
    avoided: frozenset[int] = frozenset()
    tried: list[tuple[float, Sequence[_Route]]] = []
    while len(tried) < _MOST_TRIES and (routes := routes_without(avoided)):
        route = routes[0]
        legs = list(pairwise(route.points[1:] if isinstance(route, Route) else route.points[:-1]))
        head_on = {
            e: dist(*leg) for e, leg in zip(route.edges, legs, strict=True) if leg in against
        }
        head_on_m = sum(head_on.values())
        tried.append((sum(dist(*leg) for leg in legs) + _HEAD_ON_FACTOR * head_on_m, routes))
        if head_on_m < _HARMLESS_M:
            break
        avoided |= {list(head_on)[len(head_on) // 2]}
    return min(tried, key=lambda each: each[0])[1] if tried else ()
