"""The holding points among which a flight's is chosen."""

from collections import Counter
from functools import lru_cache

from dman_gui.model.flight import Flight
from dman_gui.model.layout import Layout
from dman_gui.rules.ground.flight_routes import flight_routes, load_network

_SAMPLED_STANDS = 12


def usable_entries(
    layout: Layout | None, flight: Flight, runway: str, closed: frozenset[int] = frozenset()
) -> tuple[str, ...]:
    """Their names, the nearest first. There are none without a taxi network."""
    if layout is None or not layout.edges:
        return ()
    if flight.entry and flight.bound_for == runway:
        return (flight.entry,)
    has_stand = flight.stand or flight.position
    if has_stand and (routes := flight_routes(layout, flight, runway, closed)):
        return tuple(route.entry.name for route in routes)
    intersection = flight.intersection_name.upper() if flight.intersection else ""
    return _of_most_stands(layout, runway, intersection, closed)


@lru_cache(maxsize=256)
def _of_most_stands(
    layout: Layout, runway: str, intersection: str, closed: frozenset[int]
) -> tuple[str, ...]:
    network = load_network(layout)
    if any(entry.name == intersection for entry in network.entries(runway)):
        return (intersection,)
    sample = layout.stands[:: len(layout.stands) // _SAMPLED_STANDS + 1]
    found = (network.routes(stand, runway, closed=closed) for stand in sample)
    counts = Counter(tuple(route.entry.name for route in routes) for routes in found if routes)
    return counts.most_common(1)[0][0] if counts else ()
