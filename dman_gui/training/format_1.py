"""Gives the actions of a format 1 recording the results that it did not store."""

from dataclasses import replace

from dman_gui.model.errors import ConflictError
from dman_gui.model.messages import Message
from dman_gui.model.times import Time
from dman_gui.rules.runways import intended_runway, runway_at, runway_changes
from dman_gui.solver.stop import Stop
from dman_gui.training.actions import Action, Verb
from dman_gui.training.aircraft import Aircraft
from dman_gui.training.recording import Recording, mismatch_error
from dman_gui.training.simulation import Simulation


def with_results(recording: Recording, stop: Stop | None = None) -> Recording:
    """The recording as format 2 would have stored it.

    The times of the actions decide who left when, and from which runway. The current planner
    only fills in what they leave open: whether a start-up kept its TSAT, and when an aircraft
    that left from a new runway was sent there.
    """
    if recording.has_results:
        return recording
    run = recording.begin()
    last_clearances = {a.callsign: a for a in recording.actions if a.verb is Verb.CLEAR}
    takeoffs = {callsign: action.at for callsign, action in last_clearances.items()}
    for action in recording.actions:
        if stop:
            stop.raise_if_cancelled()
        _advance(run, action.at, takeoffs)
        try:
            run.perform(_with_result(run, action, last_clearances, takeoffs))
        except ConflictError as error:
            raise mismatch_error(action, error) from None
    _advance(run, recording.end, takeoffs)
    return replace(recording, actions=run.actions, has_results=True)


def _with_result(
    run: Simulation, action: Action, last_clearances: dict[str, Action], takeoffs: dict[str, Time]
) -> Action:
    aircraft = run.aircraft.get(action.callsign)
    if aircraft is None or action.verb not in (Verb.APPROVE, Verb.CLEAR):
        return action
    if action.verb is Verb.APPROVE:
        stayed = _runway(run, aircraft, takeoffs) == _filed_runway(run, aircraft)
        return run.evaluate_start_up(action, _filed_runway(run, aircraft) if stayed else "")
    if action is last_clearances[action.callsign]:
        return run.evaluate_takeoff(action, _runway(run, aircraft, takeoffs) or aircraft.runway)
    # The flight was cleared again later, so this clearance was stopped.
    evaluated = run.evaluate_takeoff(action, aircraft.runway)
    unknown = Message("clearance.not-yet", "{name} could not take off yet", name=action.callsign)
    return replace(evaluated, stopped=evaluated.stopped or unknown)


def _advance(run: Simulation, until: Time, takeoffs: dict[str, Time]) -> None:
    while True:
        for aircraft in [each for each in run.aircraft.values() if each.state.started]:
            planned = run.sequenced(aircraft).runway
            if planned != aircraft.runway and _runway(run, aircraft, takeoffs) in ("", planned):
                run.perform(Action(run.now, Verb.REROUTE, aircraft.callsign, runway=planned))
        if run.now >= until or run.finished:
            return
        run.advance(min(until, run.next_change))


def _filed_runway(run: Simulation, aircraft: Aircraft) -> str:
    flight = next(f for f in run.exercise.flights if f.callsign == aircraft.callsign)
    return intended_runway(run.exercise.scenario, flight)


def _runway(run: Simulation, aircraft: Aircraft, takeoffs: dict[str, Time]) -> str:
    """The runway that was in use when it was last cleared, or "" if it never was."""
    if aircraft.callsign not in takeoffs:
        return ""
    changes = runway_changes(run.outcome.scenario)
    return runway_at(changes, _filed_runway(run, aircraft), takeoffs[aircraft.callsign])
