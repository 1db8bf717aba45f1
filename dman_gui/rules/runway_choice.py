"""With runway choice: which runways a flight is allowed, and when it keeps the one that it has."""

from functools import cached_property

from dman_gui.model.flight import Flight
from dman_gui.model.scenario import Scenario
from dman_gui.rules.runways import configured, last_runway, runway_changes, usual_runway

RUNWAY_PRICE = 4
"""Once a TSAT is issued, a new runway must save this many times the price of a new TSAT.

It means a new clearance for the controller, and new take-off figures for the crew.
"""


class AllowedRunways:
    """Looks up the runways among which the search may choose for a flight."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._in_use = _runways_in_use(scenario)
        self._known: dict[tuple[object, ...], tuple[str, ...]] = {}

    def of(self, flight: Flight) -> tuple[str, ...]:
        """In the airport's order, and empty if there is no choice."""
        listed = self._scenario.runway_in_list(flight)
        key = flight.allowed_runways, listed, flight.fix
        if key not in self._known:
            allowed = flight.allowed_runways or self._by_fix(listed, flight.fix)
            runways = tuple(runway for runway in self._in_use if runway in allowed)
            self._known[key] = runways if len(runways) > 1 else ()
        return self._known[key]

    def _by_fix(self, listed: str, name: str) -> tuple[str, ...]:
        """The flight's own runway, and those that serve its fix without pointing against that."""
        scenario, airport = self._scenario, self._scenario.airport
        configuration = airport.configurations.get(scenario.configuration)
        named = [configuration.fixes.get(name, "")] if configuration else []
        if fix := airport.fixes.get(name):
            named += [fix.runway, *fix.other_runways]
        serving = list(filter(None, named)) or self._open_to_all
        own = listed or usual_runway(scenario, name)
        return (own, *(runway for runway in serving if not airport.are_opposed(runway, own)))

    @cached_property
    def _open_to_all(self) -> list[str]:
        """Where both directions are in use, nothing tells the wind but the flights' own runways."""
        scenario, in_use = self._scenario, self._in_use
        listed = set(map(scenario.runway_in_list, scenario.flights))
        listed |= {runway for change in runway_changes(scenario) for runway in change.new}
        return [
            runway
            for runway in in_use
            if runway in listed or not any(scenario.airport.are_opposed(runway, r) for r in in_use)
        ]


def _runways_in_use(scenario: Scenario) -> list[str]:
    """At any time of the day."""
    opened = {runway for change in runway_changes(scenario) for runway in change.new}
    first = configured(scenario) or scenario.airport.runways
    return [runway for runway in scenario.airport.runways if runway in first or runway in opened]


def held_runways(scenario: Scenario) -> dict[int, str]:
    """By flight id, the runway of each flight that the controller has placed on it.

    "" stands for its listed runway.
    """
    flights = (scenario.by_id.get(choice.flight_id) for choice in scenario.choices)
    held = {flight.id: last_runway(scenario, flight) for flight in flights if flight}
    return held | dict.fromkeys(scenario.listed_runways, "")
