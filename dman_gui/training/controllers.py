"""The actions that a run's sequence calls for, and automatic controllers that take them."""

from dman_gui.model.flight import FlightState
from dman_gui.model.times import Time
from dman_gui.rules.starts import why_no_start
from dman_gui.solver.stop import Stop
from dman_gui.training.actions import Action, Verb, Voice
from dman_gui.training.exercise import Controller, Exercise
from dman_gui.training.simulation import Simulation


def planned_actions(simulation: Simulation) -> list[Action]:
    """The planned start-up or take-off of each aircraft that is waiting, soonest first."""
    actions = []
    for aircraft in simulation.aircraft.values():
        if aircraft.state is FlightState.READY:
            actions.append(
                Action(simulation.sequenced(aircraft).start_at, Verb.APPROVE, aircraft.callsign)
            )
        elif aircraft.state is FlightState.AT_RUNWAY:
            actions.append(
                Action(simulation.sequenced(aircraft).ttot, Verb.CLEAR, aircraft.callsign)
            )
    return sorted(actions, key=lambda action: action.at)


def due(simulation: Simulation) -> list[Action]:
    return [action for action in planned_actions(simulation) if action.at <= simulation.now]


def simulate(
    exercise: Exercise,
    controller: Controller,
    seed: int,
    until: Time | None = None,
    stop: Stop | None = None,
    *,
    early_starts: bool = True,
) -> Simulation:
    """The controller learns of each call and event only when it happens, as a trainee does."""
    optimised = controller is Controller.PLAN
    simulation = Simulation(exercise, seed, optimised=optimised, early_starts=early_starts)
    return follow_plan(simulation, until, stop, when_ready=controller is Controller.READY)


def follow_plan(
    simulation: Simulation,
    until: Time | None = None,
    stop: Stop | None = None,
    *,
    when_ready: bool = False,
) -> Simulation:
    """Work the run to its end, or up to `until`. `when_ready` ignores the TSATs."""
    while not simulation.finished:
        if stop:
            stop.raise_if_cancelled()
        actions = (_start_ups_requested(simulation) if when_ready else []) or due(simulation)
        if actions and simulation.do(actions[0].verb, actions[0].callsign) is None:
            continue
        if until is not None and simulation.now >= until:
            break
        simulation.advance(_next_moment(simulation, until))
    return simulation


def advance_until_needed(simulation: Simulation, until: Time) -> bool:
    """Let time pass. Returns True if it stopped early, for a due action or a notice."""
    while simulation.now < until and not simulation.finished:
        known = {action.callsign for action in due(simulation)}
        simulation.advance(_next_moment(simulation, until))
        said = (entry.voice for entry in simulation.log if entry.at == simulation.now)
        if Voice.NOTICE in said or any(a.callsign not in known for a in due(simulation)):
            return True
    return False


def _start_ups_requested(simulation: Simulation) -> list[Action]:
    scenario, plan = simulation.outcome.scenario, simulation.outcome.plan
    stopped = {
        planned.flight.callsign
        for planned in plan.flights
        if planned.flight.state is FlightState.READY
        and why_no_start(scenario, planned.flight, planned.runway, simulation.now)
    }
    approvals = (action for action in planned_actions(simulation) if action.verb is Verb.APPROVE)
    return [action for action in approvals if action.callsign not in stopped]


def _next_moment(simulation: Simulation, until: Time | None) -> Time:
    times = [action.at for action in planned_actions(simulation) if action.at > simulation.now]
    return min([simulation.next_change, *times, *([] if until is None else [until])])
