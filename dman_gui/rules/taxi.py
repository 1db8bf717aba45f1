"""Taxi times: unimpeded from apron to runway, plus the paper's congestion correction."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from dman_gui.model.airport import Apron, Taxi
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import QUARTER_HOUR
from dman_gui.rules.patterns import matches
from dman_gui.rules.runways import usual_runway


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
        return unimpeded_s(self._taxi, flight, runway) + self._congestion_s(flight)

    def _from_own_s(self, flight: Flight, own_s: int, runway: str) -> int:
        """The list's time is to the listed runway. The apron tells how much further another is."""
        scenario = self._scenario
        if not (scenario.settings.choose_runways and self._taxi.aprons):
            return own_s
        listed = scenario.runway_in_list(flight) or usual_runway(scenario, flight.fix)
        listed_s = unimpeded_s(self._taxi, flight, listed)
        there_s = unimpeded_s(self._taxi, flight, runway)
        # A time that is already short is not cut below the apron's own.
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


def unimpeded_s(taxi: Taxi, flight: Flight, runway: str) -> int:
    if flight.apron or flight.stand or flight.position:
        for apron in taxi.aprons:
            if runway in apron.taxi_s and parks_on(flight, apron):
                return apron.taxi_s[runway]
    return taxi.default_s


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
