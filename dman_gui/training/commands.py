"""The few commands that only a simulation needs."""

from dataclasses import dataclass, replace

from dman_gui.editing.commands.flights import RemoveFlights, flight_of, with_flight
from dman_gui.editing.commands.progress import ReachRunway
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE
from dman_gui.rules.separation import Separation
from dman_gui.training.exercise import filed_time

_REMEMBERED_S = 5 * MINUTE


@dataclass(frozen=True, slots=True)
class ArriveAtRunway:
    """A flight that is there `early_s` before its ETOT may leave that much sooner."""

    flight_id: int
    early_s: int

    def label(self, scenario: Scenario) -> str:
        return ReachRunway(self.flight_id).label(scenario)

    def apply(self, scenario: Scenario) -> Scenario:
        flight = flight_of(scenario, self.flight_id)
        sooner = replace(flight, tobt=filed_time(flight) - self.early_s)
        return ReachRunway(self.flight_id).apply(with_flight(scenario, sooner))


@dataclass(frozen=True, slots=True)
class Reroute:
    flight_id: int
    runway: str
    taxi_s: int
    """From its stand, by way of the old runway."""

    def label(self, scenario: Scenario) -> str:
        return f"Send {flight_of(scenario, self.flight_id).callsign} to runway {self.runway}"

    def apply(self, scenario: Scenario) -> Scenario:
        flight = flight_of(scenario, self.flight_id)
        moved = replace(flight, runway=self.runway, taxi_s=self.taxi_s, at_runway=None)
        return with_flight(scenario, moved)


@dataclass(frozen=True, slots=True)
class ForgetThePast:
    """Drops the take-offs and landings that can no longer hold anyone up."""

    def label(self, scenario: Scenario) -> str:
        return "Forget past movements"

    def apply(self, scenario: Scenario) -> Scenario:
        after_s = (runway.after_arrival_s for runway in scenario.airport.runways.values())
        oldest = (scenario.now or 0) - max(_REMEMBERED_S, Separation(scenario).longest_s, *after_s)
        gone = frozenset(f.id for f in scenario.flights if f.atot is not None and f.atot < oldest)
        arrivals = tuple(arrival for arrival in scenario.arrivals if arrival.eldt >= oldest)
        return replace(RemoveFlights(gone).apply(scenario), arrivals=arrivals)
