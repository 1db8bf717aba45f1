"""Which taxiways are closed at a time."""

from dman_gui.model.measures import TaxiwayClosure
from dman_gui.model.scenario import Scenario
from dman_gui.rules.ground.flight_routes import load_network


def closed_edges(scenario: Scenario, start: float, end: float) -> frozenset[int]:
    """Those that are closed at any time from `start` to `end`."""
    layout = scenario.airport.layout
    return frozenset(
        edge
        for measure in scenario.measures
        if layout and isinstance(measure, TaxiwayClosure)
        if measure.start <= end and start < measure.end
        for edge in load_network(layout).closed_by(measure)
    )
