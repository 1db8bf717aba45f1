"""The optimiser's view of a run in progress, in words."""

from dman_gui.model.choices import LadderKind
from dman_gui.model.flight import FlightState
from dman_gui.model.times import duration, hhmmss
from dman_gui.solver.queries.reasons import Reasons
from dman_gui.training.actions import LogEntry, Verb, Voice
from dman_gui.training.controllers import advice
from dman_gui.training.scoring import expected_cost_s
from dman_gui.training.simulation import Simulation

_WORTH_SAYING_S = 10
_NAMED = 6


def give_hint(simulation: Simulation) -> LogEntry:
    """It goes into the log and the recording, and changes nothing else."""
    best = simulation.handed_over()
    saving_s = expected_cost_s(simulation.refreshed()) - expected_cost_s(best)
    change = _first_change(simulation, best) if saving_s >= _WORTH_SAYING_S else None
    simulation.do(Verb.HINT)
    if change is None:
        text, callsign = _next_step(simulation)
        return simulation.say(Voice.HINT, f"Your order is as good as any. {text}", callsign)
    text, callsign = change
    return simulation.say(Voice.HINT, f"{text} That saves {duration(saving_s)} in all.", callsign)


def _first_change(mine: Simulation, best: Simulation) -> tuple[str, str] | None:
    changes = []
    for ladder, flights in best.outcome.plan.ladders.items():
        if ladder.kind is not LadderKind.RUNWAY:
            continue
        better, own = (
            [p for p in each if p.flight.state is not FlightState.AIRBORNE]
            for each in (flights, mine.outcome.plan.ladders.get(ladder, ()))
        )
        for place, (one, other) in enumerate(zip(better, own, strict=False)):
            if one.flight.id != other.flight.id:
                names = [planned.flight.callsign for planned in better[place : place + _NAMED]]
                text = (
                    f"Put {names[0]} before {other.flight.callsign}. The best order from there "
                    f"on runway {ladder.name} is {', '.join(names)}."
                )
                changes.append((one.ttot, text, names[0]))
                break
    return min(changes)[1:] if changes else None


def _next_step(simulation: Simulation) -> tuple[str, str]:
    actions = advice(simulation)
    if not actions:
        return "Nobody is waiting for you.", ""
    action = actions[0]
    what = "Start" if action.verb is Verb.APPROVE else "Clear"
    if action.at <= simulation.now:
        return f"{what} {action.callsign} now.", action.callsign
    reason = Reasons(simulation.outcome).of(simulation.aircraft[action.callsign].flight.id)
    why = f": {reason.text}" if reason else ""
    return f"{what} {action.callsign} at {hhmmss(action.at)}{why}.", action.callsign
