"""Commands on what all flights share: measures, arrivals, the airport and the settings."""

from dataclasses import dataclass, replace

from dman_gui.files.lists.fixes import FixFinder
from dman_gui.model.airport import Airport
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Arrival
from dman_gui.model.measures import MEASURE_NAMES, Measure
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Settings


@dataclass(frozen=True, slots=True)
class AddMeasures:
    measures: tuple[Measure, ...]
    arrivals: tuple[Arrival, ...] = ()
    """A measures file may bring these too."""

    def label(self, scenario: Scenario) -> str:
        single = len(self.measures) == 1 and not self.arrivals
        return f"Add {MEASURE_NAMES[type(self.measures[0])] if single else 'measures'}"

    def apply(self, scenario: Scenario) -> Scenario:
        for arrival in self.arrivals:
            scenario = SetArrival(replace(arrival, id=scenario.next_id)).apply(scenario)
        if not self.measures:
            return scenario
        return replace(scenario, measures=scenario.measures + self.measures, measures_changed=True)


@dataclass(frozen=True, slots=True)
class ReplaceMeasure:
    old: Measure
    new: Measure | None
    """None removes it."""

    def label(self, scenario: Scenario) -> str:
        return f"{'Edit' if self.new else 'Remove'} {MEASURE_NAMES[type(self.old)]}"

    def apply(self, scenario: Scenario) -> Scenario:
        if self.old not in scenario.measures:
            raise ConflictError(f"that {MEASURE_NAMES[type(self.old)]} is no longer in force")
        if self.new == self.old:
            return scenario
        measures = list(scenario.measures)
        index = measures.index(self.old)
        measures[index : index + 1] = [self.new] if self.new else []
        return replace(scenario, measures=tuple(measures), measures_changed=True)


@dataclass(frozen=True, slots=True)
class SetArrival:
    """Adds the arrival, or replaces the one with its id."""

    arrival: Arrival

    def label(self, scenario: Scenario) -> str:
        known = any(arrival.id == self.arrival.id for arrival in scenario.arrivals)
        return f"{'Edit' if known else 'Add'} arrival {self.arrival.callsign}"

    def apply(self, scenario: Scenario) -> Scenario:
        arrivals = {arrival.id: arrival for arrival in (*scenario.arrivals, self.arrival)}
        return replace(scenario, arrivals=tuple(arrivals.values()))


@dataclass(frozen=True, slots=True)
class RemoveArrival:
    arrival: Arrival

    def label(self, scenario: Scenario) -> str:
        return f"Remove arrival {self.arrival.callsign}"

    def apply(self, scenario: Scenario) -> Scenario:
        kept = tuple(arrival for arrival in scenario.arrivals if arrival.id != self.arrival.id)
        return replace(scenario, arrivals=kept)


@dataclass(frozen=True, slots=True)
class SetSettings:
    settings: Settings

    def label(self, scenario: Scenario) -> str:
        return "Change planning settings"

    def apply(self, scenario: Scenario) -> Scenario:
        return replace(scenario, settings=self.settings)


@dataclass(frozen=True, slots=True)
class SetConfiguration:
    name: str

    def label(self, scenario: Scenario) -> str:
        return f"Use configuration {self.name}" if self.name else "Use all runways"

    def apply(self, scenario: Scenario) -> Scenario:
        return replace(scenario, configuration=self.name)


@dataclass(frozen=True, slots=True)
class SetAirport:
    airport: Airport
    find_fixes: bool = False
    """Flights with no fix that have not started get one by their SID or destination."""

    def label(self, scenario: Scenario) -> str:
        return f"Edit airport {self.airport.icao}"

    def apply(self, scenario: Scenario) -> Scenario:
        flights = scenario.flights
        if self.find_fixes and self.airport.fixes != scenario.airport.fixes:
            finder = FixFinder(self.airport)
            flights = tuple(
                f if f.fix or f.state.started else replace(f, fix=finder.of(f)) for f in flights
            )
        return replace(scenario, airport=self.airport, flights=flights)
