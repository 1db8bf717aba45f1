"""The routes that are open to one flight. The planner, the map and the simulator all ask here."""

from typing import TYPE_CHECKING

from dman_gui.model.flight import Flight
from dman_gui.model.ground import Route
from dman_gui.model.layout import Layout, Stand
from dman_gui.model.sizes import size_of

if TYPE_CHECKING:
    from dman_gui.rules.ground.network import Network


def flight_routes(
    layout: Layout | None,
    flight: Flight,
    runway: str,
    closed: frozenset[int] = frozenset(),
    stand: Stand | None = None,
) -> tuple[Route, ...]:
    """The best first. There are none without a known stand, or a way from it.

    `closed` is that of the flight's `detour` in the plan. `stand` is for a flight that has none.
    The holding point to which it was sent counts first, and then its listed intersection, unless
    it cannot get there.
    """
    if layout is None or not layout.edges:
        return ()
    network = load_network(layout)
    stand = stand or network.stand_of(flight)
    if stand is None:
        return ()
    size = size_of(flight.type, flight.wake)
    usual = network.routes(stand, runway, size, closed)
    sent, listed = named_entries(flight, runway)
    if sent and sent != listed:
        # A usual route may end with a backtrack, which a route to a named entry does not.
        for route in usual:
            if route.entry.name == sent:
                return (route,)
    for entry in (sent, listed):
        if entry and (routes := network.routes(stand, runway, size, closed, entry)):
            return routes
    return usual


def named_entries(flight: Flight, runway: str) -> tuple[str, str]:
    """The holding point to which it was sent, and its listed intersection. Either may be ""."""
    sent = flight.entry if flight.bound_for == runway else ""
    return sent.upper(), flight.intersection_name.upper() if flight.intersection else ""


def load_network(layout: Layout) -> "Network":
    # Imported here, so that a day which needs no route does not wait for the graph library.
    from dman_gui.rules.ground.network import network_of

    return network_of(layout)
