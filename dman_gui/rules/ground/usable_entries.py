"""The holding points among which a flight's is chosen."""

from dman_gui.model.flight import Flight
from dman_gui.model.scenario import Scenario
from dman_gui.model.sizes import size_of
from dman_gui.rules.ground.network import network_of


class UsableEntries:
    """Names them for the flights of one scenario."""

    def __init__(self, scenario: Scenario) -> None:
        layout = scenario.airport.layout
        self._network = network_of(layout) if layout and layout.edges else None

    def of(self, flight: Flight, runway: str) -> tuple[str, ...]:
        """The nearest first. There are none without a taxi network."""
        if self._network is None:
            return ()
        if flight.entry and flight.bound_for == runway:
            return (flight.entry,)
        if stand := self._network.stand_of(flight):
            routes = self._network.routes(stand, runway, size_of(flight.type, flight.wake))
            return tuple(route.entry.name for route in routes)
        return tuple(entry.name for entry in self._network.entries(runway) if entry.is_full_length)
