"""With runway choice: which runways a flight is allowed, and when it keeps the one that it has."""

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
        opened = {runway for change in runway_changes(scenario) for runway in change.new}
        in_use = configured(scenario) or scenario.airport.runways
        self._in_use = [r for r in scenario.airport.runways if r in in_use or r in opened]

    def of(self, flight: Flight) -> tuple[str, ...]:
        """In the airport's order, and empty if there is no choice."""
        scenario, allowed = self._scenario, flight.allowed_runways
        if not allowed:
            listed = scenario.listed_runways.get(flight.id, flight.runway)
            own = listed or usual_runway(scenario, flight.fix)
            serving = self._serving(flight.fix)
            allowed = (own, *(r for r in serving if not scenario.airport.are_opposed(r, own)))
        runways = tuple(runway for runway in self._in_use if runway in allowed)
        return runways if len(runways) > 1 else ()

    def _serving(self, name: str) -> tuple[str, ...]:
        airport = self._scenario.airport
        configuration = airport.configurations.get(self._scenario.configuration)
        named = [configuration.fixes.get(name, "")] if configuration else []
        if fix := airport.fixes.get(name):
            named += [fix.runway]
        return tuple(filter(None, named)) or tuple(self._in_use)


def held_runways(scenario: Scenario) -> dict[int, str]:
    """By flight id, the runway of each flight that the controller has placed on it.

    "" stands for its listed runway.
    """
    flights = (scenario.by_id.get(choice.flight_id) for choice in scenario.choices)
    held = {flight.id: last_runway(scenario, flight) for flight in flights if flight}
    return held | dict.fromkeys(scenario.listed_runways, "")
