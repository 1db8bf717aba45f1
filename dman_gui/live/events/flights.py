"""Changes to the flight list, and to the controller's pins and choices."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from dman_gui.live.events import Decision, ListEntry
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.messages import Message, Plural
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.decisions import impossible_pin, pin_breaches

_CALLED_AND_ON_STAND = (FlightState.READY, FlightState.APPROVED)


@dataclass(frozen=True, slots=True)
class AddFlight(ListEntry):
    """The flight gets a new id if its own is taken."""

    flight: Flight

    def label(self, scenario: Scenario) -> Message:
        return Message("step.add-flight", "Add {flight}", flight=self.flight.callsign)

    def apply(self, scenario: Scenario) -> Scenario:
        flight = self.flight
        if flight.id in scenario.by_id or flight.id <= scenario.last_id:
            flight = replace(flight, id=scenario.next_id)
        scenario = replace(scenario, flights=(*scenario.flights, flight))
        _refuse_impossible_pin(scenario, flight)
        return scenario


@dataclass(frozen=True, slots=True)
class EditFlight(ListEntry):
    """New values for some fields only, so that a form left open cannot overwrite a report."""

    flight_id: int
    values: Mapping[str, Any]

    def label(self, scenario: Scenario) -> Message:
        name = flight_of(scenario, self.flight_id).callsign
        match list(self.values):
            case ["tobt" | "eobt" | "ctot" as key]:
                return Message(
                    "step.set-time", "Set {time} of {flight}", time=key.upper(), flight=name
                )
            case ["pin"]:
                return Message("step.set-pin", "Set pin of {flight}", flight=name)
            case ["weight"]:
                return Message("step.set-weight", "Set weight of {flight}", flight=name)
        return Message("step.edit-flight", "Edit {flight}", flight=name)

    def apply(self, scenario: Scenario) -> Scenario:
        old = flight_of(scenario, self.flight_id)
        new = replace(old, **self.values)
        if "etot" not in self.values and new.eobt != old.eobt:
            new = _keeping_taxi_time(old, new)
        if new.expected_off_block != old.expected_off_block and old.state in _CALLED_AND_ON_STAND:
            new = replace(new, waits_for_tobt=True)
        scenario = with_flights(scenario, {new.id: new})
        if new.pin != old.pin:
            _refuse_impossible_pin(scenario, new)
        return scenario


def set_tobt(flight_id: int, time: Time | None) -> EditFlight:
    return EditFlight(flight_id, {"tobt": time})


def set_ctot(flight_id: int, time: Time | None) -> EditFlight:
    return EditFlight(flight_id, {"ctot": time})


def set_pin(flight_id: int, time: Time | None) -> EditFlight:
    return EditFlight(flight_id, {"pin": time})


@dataclass(frozen=True, slots=True)
class RemoveFlights(ListEntry):
    """For flights that should not be in the list. One that does not operate is cancelled."""

    flight_ids: frozenset[int]

    def label(self, scenario: Scenario) -> Message:
        names = name_flights(scenario, self.flight_ids)
        return Message("step.remove-flights", "Remove {flights}", flights=names)

    def apply(self, scenario: Scenario) -> Scenario:
        kept = (flight for flight in scenario.flights if flight.id not in self.flight_ids)
        return replace(scenario, flights=tuple(kept))


@dataclass(frozen=True, slots=True)
class ReleaseChoices(Decision):
    """Gives flights that were dragged back to the planner."""

    flight_ids: frozenset[int] | None = None
    """None releases all. A flight's partner in a swap goes with it."""

    def label(self, scenario: Scenario) -> Message:
        if self.flight_ids is None:
            return Message("step.release-all", "Release all choices")
        names = name_flights(scenario, self.flight_ids)
        return Message("step.release", "Release {flights}", flights=names)

    def apply(self, scenario: Scenario) -> Scenario:
        ids = self.flight_ids
        kept = (
            choice
            for choice in scenario.choices
            if ids is not None and choice.flight_id not in ids and choice.partner_id not in ids
        )
        return replace(scenario, choices=tuple(kept))


def flight_of(scenario: Scenario, flight_id: int) -> Flight:
    if flight_id not in scenario.by_id:
        cause = Message("flight.gone", "that flight is no longer in the list")
        raise ConflictError(cause, (flight_id,))
    return scenario.by_id[flight_id]


def with_flights(scenario: Scenario, new: Mapping[int, Flight]) -> Scenario:
    if not new:
        return scenario
    return replace(scenario, flights=tuple([new.get(f.id, f) for f in scenario.flights]))


def name_flights(scenario: Scenario, flight_ids: frozenset[int]) -> str:
    if len(flight_ids) == 1:
        return flight_of(scenario, min(flight_ids)).callsign
    return Plural("step.flights", "{count} flight", "{count} flights", len(flight_ids))


def _keeping_taxi_time(old: Flight, new: Flight) -> Flight:
    """An ETOT moves with the EOBT, because together they give the taxi time."""
    if old.eobt is None or old.etot is None:
        return new
    if new.eobt is None:
        return replace(new, taxi_s=old.etot - old.eobt) if new.taxi_s is None else new
    return replace(new, etot=old.etot + new.eobt - old.eobt)


def _refuse_impossible_pin(scenario: Scenario, flight: Flight) -> None:
    """An old pin lapses when events overtake it. A new one that cannot be kept is a mistake."""
    for breach in () if flight.pin is None else pin_breaches(scenario).values():
        if flight.id in breach.flight_ids:
            raise impossible_pin(breach)
