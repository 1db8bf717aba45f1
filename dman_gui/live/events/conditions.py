"""Changes to what all flights share: measures, arrivals, the airport and the settings."""

from dataclasses import dataclass, replace

from dman_gui.files.fixes import FixFinder
from dman_gui.files.lists import WakeLetters
from dman_gui.live.events import Decision, ListEntry
from dman_gui.model.airport import Airport
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Arrival
from dman_gui.model.measures import MEASURE_NAMES, Measure
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Settings


@dataclass(frozen=True, slots=True)
class AddMeasures(Decision):
    """Puts restrictions in force."""

    measures: tuple[Measure, ...]
    arrivals: tuple[Arrival, ...] = ()
    """A measures file may bring these too."""

    def label(self, scenario: Scenario) -> Message:
        if len(self.measures) == 1 and not self.arrivals:
            return Message("step.add-measure", "Add {measure}", measure=_name_of(self.measures[0]))
        return Message("step.add-measures", "Add measures")

    def apply(self, scenario: Scenario) -> Scenario:
        for arrival in self.arrivals:
            scenario = SetArrival(replace(arrival, id=scenario.next_id)).apply(scenario)
        if not self.measures:
            return scenario
        return replace(scenario, measures=scenario.measures + self.measures)


@dataclass(frozen=True, slots=True)
class ReplaceMeasure(Decision):
    """Edits or lifts a measure."""

    old: Measure
    new: Measure | None
    """None removes it."""

    def label(self, scenario: Scenario) -> Message:
        if self.new:
            return Message("step.edit-measure", "Edit {measure}", measure=_name_of(self.old))
        return Message("step.remove-measure", "Remove {measure}", measure=_name_of(self.old))

    def apply(self, scenario: Scenario) -> Scenario:
        if self.old not in scenario.measures:
            raise ConflictError(
                Message(
                    "conflict.measure-gone",
                    "that {measure} is no longer in force",
                    measure=_name_of(self.old),
                )
            )
        if self.new == self.old:
            return scenario
        measures = list(scenario.measures)
        index = measures.index(self.old)
        measures[index : index + 1] = [self.new] if self.new else []
        return replace(scenario, measures=tuple(measures))


@dataclass(frozen=True, slots=True)
class SetArrival(ListEntry):
    """Adds the arrival, or replaces the one with its id."""

    arrival: Arrival

    def label(self, scenario: Scenario) -> Message:
        name = self.arrival.callsign
        if any(arrival.id == self.arrival.id for arrival in scenario.arrivals):
            return Message("step.edit-arrival", "Edit arrival {flight}", flight=name)
        return Message("step.add-arrival", "Add arrival {flight}", flight=name)

    def apply(self, scenario: Scenario) -> Scenario:
        arrivals = {arrival.id: arrival for arrival in (*scenario.arrivals, self.arrival)}
        return replace(scenario, arrivals=tuple(arrivals.values()))


@dataclass(frozen=True, slots=True)
class RemoveArrival(ListEntry):
    """Takes an arrival off the list."""

    arrival: Arrival

    def label(self, scenario: Scenario) -> Message:
        return Message(
            "step.remove-arrival", "Remove arrival {flight}", flight=self.arrival.callsign
        )

    def apply(self, scenario: Scenario) -> Scenario:
        kept = tuple(arrival for arrival in scenario.arrivals if arrival.id != self.arrival.id)
        return replace(scenario, arrivals=kept)


@dataclass(frozen=True, slots=True)
class SetSettings(Decision):
    """Changes how the branch is planned."""

    settings: Settings

    def label(self, scenario: Scenario) -> Message:
        return Message("step.settings", "Change planning settings")

    def apply(self, scenario: Scenario) -> Scenario:
        return replace(scenario, settings=self.settings)


@dataclass(frozen=True, slots=True)
class SetConfiguration(Decision):
    """Chooses the runway configuration at the start of the day."""

    name: str

    def label(self, scenario: Scenario) -> Message:
        if self.name:
            return Message("step.configuration", "Use configuration {name}", name=self.name)
        return Message("step.all-runways", "Use all runways")

    def apply(self, scenario: Scenario) -> Scenario:
        return replace(scenario, configuration=self.name)


@dataclass(frozen=True, slots=True)
class SetAirport(Decision):
    """Replaces the airport's rules."""

    airport: Airport
    find_fixes: bool = False
    """Flights with no fix that have not started get one by their SID or destination."""

    def label(self, scenario: Scenario) -> Message:
        return Message("step.airport", "Edit airport {icao}", icao=self.airport.icao)

    def apply(self, scenario: Scenario) -> Scenario:
        flights = scenario.flights
        if self.find_fixes and self.airport.fixes != scenario.airport.fixes:
            finder = FixFinder(self.airport)
            flights = tuple(
                f if f.fix or f.state.started else replace(f, fix=finder.of(f)) for f in flights
            )
        old = scenario.airport.wake
        if self.airport.wake.categories != old.categories:
            # ICAO's H is a heavy and the FAA's a small jet, so a letter cannot simply stay.
            letter = WakeLetters(self.airport, flights, old.name).letter
            flights = tuple(replace(f, wake=f.wake and letter(f.type, f.wake)) for f in flights)
        return replace(scenario, airport=self.airport, flights=flights)


def _name_of(measure: Measure) -> Message:
    return MEASURE_NAMES[type(measure)]
