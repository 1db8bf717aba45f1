"""What a report does to a flight on its way from the stand to take-off."""

from dataclasses import replace
from typing import Any

from dman_gui.model.flight import ACTUAL_TIMES, Flight, FlightState
from dman_gui.model.memory import Targets
from dman_gui.model.times import Time
from dman_gui.rules.timing import REROUTE_S, next_due

_STATES_IN_ORDER = (FlightState.PLANNED, *ACTUAL_TIMES)


def progress(state: FlightState) -> int:
    """How many steps a state is from planned. Suspended and cancelled count as none."""
    return _STATES_IN_ORDER.index(state) if state.sequenced else 0


def reported(
    flight: Flight,
    state: FlightState,
    at: Time | None,
    last: Targets | None,
    runway: str = "",
    entry: str | None = None,
) -> Flight:
    """The flight in `state` since `at`. States may be skipped, and later ones are cleared.

    Unless an `entry` is given, a flight that reaches the runway is at the proposed holding point.
    """
    values: dict[str, Any] = {
        name: at if each is state else None
        for each, name in ACTUAL_TIMES.items()
        if progress(each) >= progress(state)
    }
    if progress(state) < progress(flight.state):
        flight = replace(flight, entry="", queue_number=0, follows=())
    if not state.started:
        return replace(flight, state=state, tsat=None, bound_for="", waits_for_tobt=False, **values)
    if last and not flight.state.started:
        values["tsat"] = last.tsat
    if bound_for := runway or _bound_for(flight, state, at, last):
        values["bound_for"] = bound_for
        if bound_for != flight.bound_for:
            values |= {"runway": bound_for, "entry": "", "follows": ()}
    if entry is not None:
        values["entry"] = entry
    elif state is FlightState.AT_RUNWAY and last and last.runway == bound_for:
        values["entry"] = values.get("entry", flight.entry) or last.entry
    return replace(flight, state=state, **values)


def _bound_for(flight: Flight, state: FlightState, at: Time | None, last: Targets | None) -> str:
    """The planned runway, unless the flight cannot have got there yet from its old one."""
    if last is None or progress(state) < progress(flight.state):
        return flight.bound_for
    if last.rerouted_eta is None or state is FlightState.AIRBORNE:
        return last.runway
    arrived = state is FlightState.AT_RUNWAY and (at or 0) >= last.rerouted_eta - REROUTE_S // 2
    return last.runway if arrived else flight.bound_for


def planned_time(targets: Targets, state: FlightState) -> Time:
    """When a flight that keeps to its targets reaches a state."""
    match state:
        case FlightState.AIRBORNE:
            return targets.ttot
        case FlightState.AT_RUNWAY:
            aobt = targets.flight.aobt
            left = planned_time(targets, FlightState.OFF_BLOCK) if aobt is None else aobt
            there = targets.gives_way_until or targets.rerouted_eta or left + targets.taxi_s
            return min(there, targets.ttot)
        case FlightState.READY:
            return min(next_due(targets), targets.start_at)
        case FlightState.OFF_BLOCK if targets.flight.waits_for_tobt:
            return max(targets.start_at, targets.flight.expected_off_block or 0)
        case _:
            return targets.start_at


def as_planned(flight: Flight, targets: Targets, now: Time) -> Flight:
    """The flight with every report that it would have made by `now` if it kept its targets."""
    for state in _STATES_IN_ORDER[progress(flight.state) + 1 :] if flight.state.sequenced else ():
        time = planned_time(targets, state)
        if time > now:
            break
        flight = reported(flight, state, time, targets, targets.runway if state.started else "")
    return flight


def as_it_was(flight: Flight, time: Time) -> Flight:
    """The flight without the reports that came after `time`."""
    times = flight.actual_times
    if all(at <= time for at in times.values()):
        return flight
    state = next((s for s, at in reversed(times.items()) if at <= time), FlightState.PLANNED)
    return reported(flight, state, times.get(state), None)
