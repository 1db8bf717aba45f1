"""The holding points among which a flight's is chosen."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from dman_gui.model.flight import Flight
from dman_gui.model.layout import Layout
from dman_gui.model.sizes import Size
from dman_gui.rules.ground.flight_routes import RouteRequest, load_network

_SAMPLED_STANDS = 12


def usable_entries(
    layout: Layout | None, flight: Flight, runway: str, closed: frozenset[int] = frozenset()
) -> tuple[str, ...]:
    """Their names, the nearest first. There are none without a taxi network."""
    if layout is None or not layout.has_network:
        return ()
    network = load_network(layout)
    request = RouteRequest.of(network, flight, runway)
    if request.entry and any(entry.name == request.entry for entry in network.entries(runway)):
        return (request.entry,)
    if routes := request.routes(closed):
        return tuple(route.entry.name for route in routes)
    return _of_most_stands(request._replace(stand=None, size=Size.C), closed)


def may_miss_intersection(
    layout: Layout, flight: Flight, runway: str, closures: Iterable[frozenset[int]]
) -> bool:
    """Whether a report, or one of these sets of closed edges, takes it to another holding point."""
    name = RouteRequest.of(load_network(layout), flight, runway).intersection
    found = (usable_entries(layout, flight, runway, closed) for closed in closures)
    return bool(name) and any(entries != (name,) for entries in found)


@lru_cache(maxsize=256)
def _of_most_stands(request: RouteRequest, closed: frozenset[int]) -> tuple[str, ...]:
    stands = request.network.layout.stands
    sample = stands[:: len(stands) // _SAMPLED_STANDS + 1]
    found = (request._replace(stand=stand).routes(closed) for stand in sample)
    counts = Counter(tuple(route.entry.name for route in routes) for routes in found if routes)
    return counts.most_common(1)[0][0] if counts else ()
