"""Which of the controller's pins and choices can still be kept."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from dman_gui.model.choices import Choice
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import TSAT_WINDOW_S, Flight, FlightState
from dman_gui.model.messages import Message
from dman_gui.model.plan import Alert, AlertKind
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.breaches import Breach, Rule
from dman_gui.rules.checker import check
from dman_gui.rules.departures import Departure, resolve
from dman_gui.rules.runways import RunwayAssignment, last_runways
from dman_gui.rules.sequence import in_sequence
from dman_gui.rules.timing import Punctuality


class KeptDecisions(NamedTuple):
    """A scenario without the pins and choices that can no longer be kept, and their alerts."""

    scenario: Scenario
    lapsed_pins: frozenset[int]
    alerts: tuple[Alert, ...]


def drop_lapsed_decisions(
    scenario: Scenario, blocked_pins: Mapping[int, Breach] | None = None
) -> KeptDecisions:
    """A decision gives way to a fact or a newer measure, so a conflict here is never an error."""
    breaches = {**pin_breaches(scenario), **(blocked_pins or {})}
    alerts = [
        Alert(
            AlertKind.LAPSED,
            Message("lapse.pin", "A pin can no longer be kept: {breach}", breach=breach.text),
            (flight_id,),
        )
        for flight_id, breach in breaches.items()
    ]
    if breaches:
        flights = (replace(f, pin=None) if f.id in breaches else f for f in scenario.flights)
        scenario = replace(scenario, flights=tuple(flights))
    if scenario.choices:
        scenario, lapsed = _with_reachable_choices(scenario)
        alerts += lapsed
    return KeptDecisions(scenario, frozenset(breaches), tuple(alerts))


def without_drags(scenario: Scenario) -> Scenario:
    """The scenario for the first-come plan that savings are measured against.

    Moving a flight to another runway, or past the shift limit, would otherwise change that plan
    too. A flight that is pinned, or has set out for its new runway, stays there.
    """
    runways = {}
    for flight_id, listed in scenario.listed_runways.items():
        flight = scenario.by_id.get(flight_id)
        if flight is not None and fixed_takeoff(flight) is None:
            runway = flight.bound_for or listed
            if runway != flight.runway and runway in ("", *scenario.airport.runways):
                runways[flight_id] = runway
    if not runways and not any(choice.past_shift_limit for choice in scenario.choices):
        return scenario
    flights = (replace(f, runway=runways[f.id]) if f.id in runways else f for f in scenario.flights)
    return replace(scenario, flights=tuple(flights), choices=(), listed_runways={})


def fixed_takeoff(flight: Flight) -> Time | None:
    """The ATOT or the pin, which the search does not choose."""
    if flight.state is not FlightState.AIRBORNE:
        return flight.pin
    if flight.atot is None:
        cause = Message(
            "flight.no-atot", "{flight} is airborne but has no ATOT", flight=flight.callsign
        )
        raise ConflictError(cause, (flight.id,))
    return flight.atot


def pin_breaches(scenario: Scenario) -> dict[int, Breach]:
    """For each pin that cannot be kept, the first rule that it breaks."""
    pinned = {
        flight.id
        for flight in scenario.flights
        if flight.pin is not None and flight.state is not FlightState.AIRBORNE
    }
    if not pinned:
        return {}
    fixed = {f.id: time for f in in_sequence(scenario) if (time := fixed_takeoff(f)) is not None}
    runways = RunwayAssignment(scenario).runways
    breaches = check(replace(scenario, choices=()), fixed, shift_limit=False, runways=runways)
    found: dict[int, Breach] = {}
    # Pins that fail alone go first, and of two that clash only the later one lapses.
    for breach in sorted(breaches, key=lambda each: len(pinned.intersection(each.flight_ids))):
        at_fault = [flight_id for flight_id in breach.flight_ids if flight_id in pinned]
        if at_fault and found.keys().isdisjoint(at_fault):
            found[at_fault[-1]] = breach
    return found


def require_possible_pins(scenario: Scenario) -> None:
    """For a list that is planned once: pins that contradict the rest of it are bad input."""
    for breach in () if scenario.memory.targets else pin_breaches(scenario).values():
        flown = any(scenario.by_id[i].state is FlightState.AIRBORNE for i in breach.flight_ids)
        if breach.rule is not Rule.CLOCK and not flown:
            raise impossible_pin(breach)


def impossible_pin(breach: Breach) -> ConflictError:
    cause = Message("pin.impossible", "impossible pin: {breach}", breach=breach.text)
    return ConflictError(cause, breach.flight_ids)


def choice_against_rules(flight: Flight) -> Alert:
    text = Message(
        "lapse.choice-against-rules",
        "{flight} is released: its chosen place can no longer be kept within the rules",
        flight=flight.callsign,
    )
    return Alert(AlertKind.LAPSED, text, (flight.id,))


def _choice_out_of_reach(flight: Flight) -> Alert:
    text = Message(
        "lapse.choice-out-of-reach",
        "{flight} is released: it can no longer make its chosen place",
        flight=flight.callsign,
    )
    return Alert(AlertKind.LAPSED, text, (flight.id,))


def _with_reachable_choices(scenario: Scenario) -> tuple[Scenario, list[Alert]]:
    """A choice is about the moved flight, so it forgets a neighbour whose times have changed."""
    departures = resolve(scenario, last_runways(scenario))
    waiting = {d.flight.id: d for d in departures if d.flight.atot is None}
    choices, alerts = [], []
    for choice in scenario.choices:
        flight = scenario.by_id.get(choice.flight_id)
        if flight is None or flight.atot is not None:
            continue
        if flight.id not in waiting or _has_fallen_behind(waiting[flight.id]):
            alerts.append(_choice_out_of_reach(flight))
        else:
            choices.append(choice.without(_neighbours_to_forget(scenario, choice, waiting)))
    return replace(scenario, choices=tuple(choices)), alerts


def _neighbours_to_forget(
    scenario: Scenario, choice: Choice, waiting: Mapping[int, Departure]
) -> frozenset[int]:
    def is_forgotten(flight_id: int) -> bool:
        other = waiting.get(flight_id)
        if other is None or scenario.memory.plan_is_current:
            return other is None
        is_partner = flight_id == choice.partner_id
        if _is_retimed(other) and not is_partner:
            return True
        # A late flight delays the moved one only from ahead, so one that is behind can stay.
        is_late = _has_fallen_behind(other) or (other.is_silent and not is_partner)
        return is_late and (flight_id in choice.ahead or is_partner)

    return frozenset(filter(is_forgotten, choice.ahead | choice.behind))


def _has_fallen_behind(departure: Departure) -> bool:
    last = departure.last
    too_late = last is not None and departure.earliest > last.ttot + TSAT_WINDOW_S
    return too_late or departure.punctuality is Punctuality.STALLED


def _is_retimed(departure: Departure) -> bool:
    if departure.last is None:
        return False
    old, new = departure.last.flight, departure.flight
    moved = new.runway not in (old.runway, departure.last.runway)
    return moved or _timing_inputs(old) != _timing_inputs(new)


def _timing_inputs(flight: Flight) -> tuple[object, ...]:
    times = flight.expected_off_block, flight.etot, flight.ctot, flight.slot_window_s, flight.pin
    return times, flight.taxi_s, flight.fix
