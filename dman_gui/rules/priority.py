"""How much a flight's delay counts, given how far it has got."""

from enum import Enum, auto

from dman_gui.model.airport import Stability
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.scenario import Scenario
from dman_gui.rules.departures import Departure
from dman_gui.rules.timing import Punctuality

# With a clock, these factors multiply a flight's weight in the search.
AT_RUNWAY = 5
"""An aircraft at the holding point is sure to go, so it seldom waits for one that may be late."""
TAXIING = 1.75
READY = 1.5
"""It falls to 1 with the runway buffer: where flights are punctual, a call says little."""
SLOTTED = 3
"""This keeps a flight off the end of its slot, where a slow taxi would miss it. It falls too."""
READY_STALLED = 0.9
"""Ready, and five minutes past its start time: it yields to a flight that is otherwise equal."""
SILENT = 0.2
"""It should have called by now."""
STUCK = 0.001
"""Started, and five minutes past its TTOT: it takes only a gap that nobody else can use."""
_USUAL_BUFFER_S = Stability().runway_buffer_s
_HEAVIEST = 1 << 30


class Readiness(Enum):
    """The classes of "ready flights first"."""

    FILED = auto()
    CONFIRMED = auto()
    """It has a TOBT."""
    CALLED = auto()


_READY_FIRST = {Readiness.FILED: 1, Readiness.CONFIRMED: 30, Readiness.CALLED: 1000}


def readiness(flight: Flight) -> Readiness:
    if flight.state is not FlightState.PLANNED:
        return Readiness.CALLED
    return Readiness.FILED if flight.tobt is None else Readiness.CONFIRMED


def search_weight(scenario: Scenario, departure: Departure) -> int:
    """The flight's weight times the factors for its progress, in thousandths."""
    flight = departure.flight
    buffer_share = min(1, scenario.airport.stability.runway_buffer_s / _USUAL_BUFFER_S)
    factor = 1 if scenario.now is None else _by_progress(departure, buffer_share)
    if scenario.now is not None and flight.ctot is not None and factor > SILENT:
        factor *= 1 + (SLOTTED - 1) * buffer_share
    if scenario.settings.ready_first and factor > SILENT:
        factor *= _READY_FIRST[readiness(flight)]
    return min(max(1, round(flight.milliweight * factor)), _HEAVIEST)


def _by_progress(departure: Departure, buffer_share: float) -> float:
    state, punctuality = departure.flight.state, departure.punctuality
    if state is FlightState.PLANNED:
        return 1 if punctuality is Punctuality.ON_TIME else SILENT
    if state is FlightState.READY:
        return (
            READY_STALLED if punctuality is Punctuality.STALLED else 1 + (READY - 1) * buffer_share
        )
    if departure.is_stuck:
        return STUCK
    return AT_RUNWAY if state is FlightState.AT_RUNWAY else TAXIING
