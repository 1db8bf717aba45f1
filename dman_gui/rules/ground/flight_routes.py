"""The routes that are open to one flight. The planner, the map and the simulator all ask here."""

from typing import TYPE_CHECKING, NamedTuple

from dman_gui.model.flight import Flight
from dman_gui.model.ground import Route
from dman_gui.model.layout import Layout, Stand
from dman_gui.model.sizes import Size, size_of

if TYPE_CHECKING:
    from dman_gui.rules.ground.network import Network


class RouteRequest(NamedTuple):
    """All that decides a flight's routes, apart from what is closed."""

    network: "Network"
    stand: Stand | None
    runway: str
    size: Size
    entry: str
    """The holding point to which it was sent."""
    intersection: str

    @classmethod
    def of(cls, network: "Network", flight: Flight, runway: str) -> "RouteRequest":
        entry = flight.entry if flight.bound_for == runway else ""
        intersection = flight.intersection_name.upper() if flight.intersection else ""
        if intersection and not network.is_intersection(runway, intersection):
            intersection = ""
        size = size_of(flight.type, flight.wake)
        stand = network.stand_of(flight)
        return cls(network, stand, runway, size, entry.upper(), intersection)

    def routes(self, closed: frozenset[int] = frozenset()) -> tuple[Route, ...]:
        """To its holding point if it can get there, else to its intersection, else full length."""
        if self.stand is None:
            return ()
        asked = self.stand, self.runway, self.size, closed
        usual = self.network.routes(*asked)
        if self.entry != self.intersection:
            # A usual route may end with a backtrack, which a route to a named entry does not.
            for route in usual:
                if route.entry.name == self.entry:
                    return (route,)
        for entry in (self.entry, self.intersection):
            if entry and (routes := self.network.routes(*asked, entry)):
                return routes
        return usual


def flight_routes(
    layout: Layout | None,
    flight: Flight,
    runway: str,
    closed: frozenset[int] = frozenset(),
    stand: Stand | None = None,
) -> tuple[Route, ...]:
    """The best first. There are none without a known stand, or a way from it.

    `closed` is that of the flight's `detour` in the plan. `stand` is for a flight that has none.
    """
    if layout is None or not layout.has_network:
        return ()
    request = RouteRequest.of(load_network(layout), flight, runway)
    return (request._replace(stand=stand) if stand else request).routes(closed)


def load_network(layout: Layout) -> "Network":
    # Imported here, so that a day which needs no route does not wait for the graph library.
    from dman_gui.rules.ground.network import network_of

    return network_of(layout)
