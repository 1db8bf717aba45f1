"""Taxi times: unimpeded by apron or by route, plus the paper's congestion correction."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from statistics import median

from dman_gui.model.airport import Airport, Apron, Pace, Taxi
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.ground import Route
from dman_gui.model.layout import Layout
from dman_gui.model.scenario import Scenario
from dman_gui.model.sizes import size_of
from dman_gui.model.times import MINUTE, QUARTER_HOUR
from dman_gui.rules.ground.flight_routes import flight_routes, load_network
from dman_gui.rules.patterns import matches
from dman_gui.rules.runways import usual_runway
from dman_gui.rules.timing import REROUTE_S

_MOST_STANDS_TIMED = 60


class TaxiTimes:
    """Each flight's taxi time to a runway, given the traffic of one scenario."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._taxi = scenario, scenario.airport.taxi
        self._departures = Counter(
            _quarter(flight)
            for flight in (scenario.flights if self._taxi.per_departure_s else ())
            if flight.state is not FlightState.CANCELLED
        )
        self._arrivals = Counter(arrival.eldt // QUARTER_HOUR for arrival in scenario.arrivals)

    def seconds(self, flight: Flight, runway: str) -> int:
        if flight.taxi_s is not None:
            return self._from_own_s(flight, flight.taxi_s, runway)
        if flight.etot is not None and flight.eobt is not None:
            return self._from_own_s(flight, flight.etot - flight.eobt, runway)
        return unimpeded_s(self._scenario.airport, flight, runway) + self._congestion_s(flight)

    def _from_own_s(self, flight: Flight, own_s: int, runway: str) -> int:
        """The list's time is to the listed runway. Another is further by its unimpeded time."""
        scenario = self._scenario
        if not scenario.settings.choose_runways:
            return own_s
        listed = scenario.runway_in_list(flight) or usual_runway(scenario, flight.fix)
        listed_s = unimpeded_s(scenario.airport, flight, listed)
        there_s = unimpeded_s(scenario.airport, flight, runway)
        # A time that is already short is not cut below the unimpeded one.
        return max(own_s + there_s - listed_s, min(own_s, there_s))

    def _congestion_s(self, flight: Flight) -> int:
        taxi = self._taxi
        if not (taxi.per_departure_s or taxi.per_arrival_s):
            return 0
        quarter = _quarter(flight)
        if quarter is None:
            return 0
        others = max(0, self._departures[quarter] - 1)
        return round(taxi.per_departure_s * others + taxi.per_arrival_s * self._arrivals[quarter])


def unimpeded_s(airport: Airport, flight: Flight, runway: str) -> int:
    """By its apron, or else by its route, or else as most flights."""
    taxi = airport.taxi
    if flight.apron or flight.stand or flight.position:
        if apron := timed_apron(taxi, flight, runway):
            return apron.taxi_s[runway]
        if taxi.from_routes and (routes := flight_routes(airport.layout, flight, runway)):
            return route_s(taxi, routes[0])
    return usual_s(airport, runway)


def usual_s(airport: Airport, runway: str) -> int:
    """For a flight with no route: the median of the stands' routes, or else the default."""
    taxi, layout = airport.taxi, airport.layout
    by_routes = median_route_s(layout, taxi.pace, runway) if layout and taxi.from_routes else 0
    return by_routes or taxi.default_s


@lru_cache(maxsize=256)
def median_route_s(layout: Layout, pace: Pace, runway: str) -> int:
    """To the nearest minute, or 0 if there are no routes."""
    stands = layout.stands[:: len(layout.stands) // _MOST_STANDS_TIMED + 1]
    routes = (load_network(layout).routes(stand, runway) for stand in stands)
    times = [route_s(Taxi(pace=pace), found[0]) for found in routes if found]
    return round(median(times) / MINUTE) * MINUTE if times else 0


def reroute_s(scenario: Scenario, flight: Flight, runway: str) -> int:
    """What it costs a flight that has left its stand for one runway to go to another."""
    taxi, layout = scenario.airport.taxi, scenario.airport.layout
    if layout is None or not taxi.from_routes:
        return REROUTE_S
    network = load_network(layout)
    entries = network.entries(flight.bound_for)
    old = next((entry for entry in entries if entry.name == flight.entry), entries and entries[0])
    route = network.transfer(old.node, runway, size_of(flight.type, flight.wake)) if old else None
    seconds = route_s(taxi, route) - taxi.pace.push_back_s if route else 0
    if flight.at_runway_since is None:
        # At worst it has to taxi back all the way that it has come.
        taxied_s = (scenario.now or 0) - (flight.aobt or 0) - taxi.pace.push_back_s
        seconds = min(seconds, 2 * taxied_s)
    return max(REROUTE_S, seconds)


def has_own_time(flight: Flight) -> bool:
    return flight.taxi_s is not None or (flight.etot is not None and flight.eobt is not None)


def timed_apron(taxi: Taxi, flight: Flight, runway: str) -> Apron | None:
    """The first apron that holds the flight and has a time to the runway."""
    for apron in taxi.aprons:
        if runway in apron.taxi_s and parks_on(flight, apron):
            return apron
    return None


def route_s(taxi: Taxi, route: Route) -> int:
    """From start-up to the holding point, with no other traffic."""
    pace = taxi.pace
    lost_s = pace.turn_s * route.turned / 90 + pace.crossing_s * len(route.crossings)
    return round(pace.push_back_s + route.length_m / pace.metres_per_second + lost_s)


def _quarter(flight: Flight) -> int | None:
    # By EOBT, so that a new TOBT does not change everyone else's taxi time.
    filed = flight.tobt if flight.eobt is None else flight.eobt
    return None if filed is None else filed // QUARTER_HOUR


def parks_on(flight: Flight, apron: Apron) -> bool:
    if flight.apron:
        return flight.apron.upper() == apron.name.upper()
    if matches(flight.stand, apron.stands):
        return True
    return flight.position is not None and _inside(flight.position, apron.zone)


def _inside(position: tuple[float, float], zone: Sequence[tuple[float, float]]) -> bool:
    """A ray from inside a polygon crosses its edge an odd number of times."""
    lat, lon = position
    crossings = sum(
        (lat1 > lat) != (lat2 > lat) and lon < lon1 + (lat - lat1) * (lon2 - lon1) / (lat2 - lat1)
        for (lat1, lon1), (lat2, lon2) in pairwise([*zone, *zone[:1]])
    )
    return crossings % 2 == 1
