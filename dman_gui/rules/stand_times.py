"""The route and the unimpeded taxi time from every stand to every runway end."""

from collections.abc import Sequence
from typing import NamedTuple

from dman_gui.model.airport import Airport
from dman_gui.model.flight import Flight
from dman_gui.model.ground import Route
from dman_gui.model.layout import natural_order
from dman_gui.model.measures import TaxiwayClosure
from dman_gui.model.runway_names import end_key
from dman_gui.rules.ground.flight_routes import flight_routes, load_network
from dman_gui.rules.taxi import route_s, timed_apron, unimpeded_s


class StandTime(NamedTuple):
    """What a plan would give a flight from this stand that has no taxi time of its own."""

    stand: str
    runway: str
    route: Route
    route_s: int
    seconds: int
    apron: str
    """The one whose time wins over the route's, if any."""
    is_by_route: bool


def stand_times(
    airport: Airport, aircraft_type: str, closures: Sequence[TaxiwayClosure] = ()
) -> list[StandTime]:
    """For the ends that each stand reaches with all of these taxiways closed."""
    layout, taxi = airport.layout, airport.taxi
    if layout is None:
        return []
    closed = frozenset[int]().union(*map(load_network(layout).closed_by, closures))
    spellings = {end_key(name): name for name in airport.runways}
    ends = (end.name for strip in layout.runways for end in strip.ends)
    runways = sorted({spellings.get(end_key(name), name) for name in ends}, key=natural_order)
    times = []
    for stand in sorted(layout.stands, key=lambda stand: natural_order(stand.name)):
        flight = Flight(id=0, callsign="", type=aircraft_type, stand=stand.name)
        for runway in runways:
            if routes := flight_routes(layout, flight, runway, closed):
                usual = flight_routes(layout, flight, runway)[0]
                by_route_s = route_s(taxi, routes[0])
                detour_s = max(0, by_route_s - route_s(taxi, usual))
                seconds = unimpeded_s(airport, flight, runway) + detour_s
                apron = timed_apron(taxi, flight, runway)
                source = apron.name if apron else "", taxi.from_routes and not apron
                times.append(StandTime(stand.name, runway, routes[0], by_route_s, seconds, *source))
    return times
