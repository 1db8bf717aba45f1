"""Made-up traffic on an airport's own stands, to try it out before any list is at hand."""

from dataclasses import replace
from datetime import date
from random import Random

from dman_gui.files.times.dates import midnight
from dman_gui.model.airport import Airport
from dman_gui.model.flight import Flight
from dman_gui.model.layout import Stand
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.sizes import size_of
from dman_gui.model.times import HOUR, MINUTE
from dman_gui.rules.ground.flight_routes import flight_routes
from dman_gui.training.making import USUAL_FLEET, TrafficMix, generate

_START_S = 8 * HOUR
_LENGTH_S = 40 * MINUTE
_MOST_FLIGHTS = 24
_SHORT_HAUL_FLEET = {"A320": 3.0, "B738": 3.0, "E190": 2.0, "AT76": 2.0}
_FEWEST_STANDS_FOR_HEAVIES = 40


def trial_scenario(airport: Airport, day: date) -> Scenario:
    """A busy spell on the first runway. No two flights share a stand."""
    stands = list(airport.layout.stands) if airport.layout else []
    Random(1).shuffle(stands)
    traffic = TrafficMix(
        start=midnight(day) + _START_S,
        rate=min(_MOST_FLIGHTS, len(stands) or _MOST_FLIGHTS) * HOUR / _LENGTH_S,
        length_s=_LENGTH_S,
        fleet=_SHORT_HAUL_FLEET if 0 < len(stands) < _FEWEST_STANDS_FOR_HEAVIES else USUAL_FLEET,
    )
    flights = []
    for flight in generate(airport, traffic):
        if stand := next((each for each in stands if _suits(each, flight, airport)), None):
            stands.remove(stand)
        flights.append(replace(flight, stand=stand.name if stand else ""))
    return Scenario(
        airport=airport,
        flights=tuple(flights),
        title=Message("trial.title", "{icao} with made-up traffic", icao=airport.icao),
    )


def _suits(stand: Stand, flight: Flight, airport: Airport) -> bool:
    if stand.max_size < size_of(flight.type):
        return False
    routes = flight_routes(airport.layout, flight, next(iter(airport.runways)), stand=stand)
    has_network = airport.layout and airport.layout.has_network
    return not routes[0].is_too_narrow if routes else not has_network
