"""Times that are given rather than planned: pins and actual take-offs."""

from dataclasses import replace
from typing import NamedTuple

from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.plan import Alert, AlertKind
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.checker import Breach, Rule, check
from dman_gui.rules.runways import intended_runway, runway_at, runway_changes


class Given(NamedTuple):
    scenario: Scenario
    """Without the pins that events have overtaken."""
    ttots: dict[int, Time]
    runways: dict[int, str]
    lapsed: dict[int, Breach]
    """What has overtaken each of those pins."""

    @property
    def alerts(self) -> tuple[Alert, ...]:
        return tuple(
            Alert(AlertKind.CONFLICT, f"A pin can no longer be kept: {breach.text}", (flight_id,))
            for flight_id, breach in self.lapsed.items()
        )


def given_times(scenario: Scenario) -> Given:
    """Raises ConflictError for a pin that the other inputs rule out.

    A pin that the clock or a real take-off has overtaken only lapses: facts cannot be refused.
    """
    ttots = {
        flight.id: time
        for flight in scenario.flights
        if (flight.pin is not None or flight.state is FlightState.AIRBORNE)
        and (time := _given_time(flight)) is not None
    }
    if not ttots:
        return Given(scenario, {}, {}, {})
    changes = runway_changes(scenario)
    runways = {
        flight_id: runway_at(changes, intended_runway(scenario, scenario.by_id[flight_id]), time)
        for flight_id, time in ttots.items()
    }
    pinned = {i for i in ttots if scenario.by_id[i].state is not FlightState.AIRBORNE}
    breaches = check(scenario, ttots, shift_limit=False, runways=runways) if pinned else []
    lapsed = {
        flight_id: breach
        for breach in breaches
        if breach.rule is Rule.CLOCK or not pinned.issuperset(breach.flight_ids)
        for flight_id in pinned.intersection(breach.flight_ids)
    }
    for breach in breaches:
        if breach.rule is not Rule.CHOICE and lapsed.keys().isdisjoint(breach.flight_ids):
            raise ConflictError(f"impossible pin: {breach.text}", breach.flight_ids)
    given = Given(scenario, ttots, runways, {})
    return _lapse(given, lapsed) if lapsed else given


def _given_time(flight: Flight) -> Time | None:
    if flight.state is not FlightState.AIRBORNE:
        return flight.pin if flight.state.sequenced else None
    if flight.atot is None:
        raise ConflictError(f"{flight.callsign} is airborne but has no ATOT", (flight.id,))
    return flight.atot


def _lapse(given: Given, lapsed: dict[int, Breach]) -> Given:
    flights = tuple(
        replace(flight, pin=None) if flight.id in lapsed else flight
        for flight in given.scenario.flights
    )
    return Given(
        replace(given.scenario, flights=flights),
        {i: ttot for i, ttot in given.ttots.items() if i not in lapsed},
        {i: runway for i, runway in given.runways.items() if i not in lapsed},
        lapsed,
    )
