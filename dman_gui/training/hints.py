"""Hints: the optimiser's advice on a run in progress, in words."""

from dman_gui.model.choices import LadderKind
from dman_gui.model.flight import FlightState
from dman_gui.model.messages import Message, full_stop, joined
from dman_gui.model.times import duration
from dman_gui.solver.queries.reasons import Reasons
from dman_gui.training.actions import LogEntry, Verb, Voice, instruction
from dman_gui.training.controllers import planned_actions
from dman_gui.training.scoring import expected_cost_s
from dman_gui.training.simulation import Simulation

_WORTH_SAYING_S = 10
_MOST_NAMED = 6


def give_hint(simulation: Simulation) -> LogEntry:
    """The hint goes into the log and the recording, and changes nothing else."""
    best = simulation.fork_for_optimiser()
    saving_s = expected_cost_s(simulation.fork_replanned()) - expected_cost_s(best)
    change = _first_change(simulation, best) if saving_s >= _WORTH_SAYING_S else None
    simulation.do(Verb.HINT)
    if change is None:
        text, callsign = _next_step(simulation)
        hint = Message("hint.good-order", "Your order is as good as any. {next}", next=text)
    else:
        text, callsign = change
        saving = duration(saving_s)
        hint = Message("hint.saving", "{move} That saves {time} in all.", move=text, time=saving)
    return simulation.say(Voice.HINT, hint, callsign)


def _first_change(mine: Simulation, best: Simulation) -> tuple[Message, str] | None:
    """The earliest place where the two orders differ, and the callsign that belongs there."""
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
                names = [planned.flight.callsign for planned in better[place : place + _MOST_NAMED]]
                text = Message(
                    "hint.put-before",
                    "Put {name} before {other}. "
                    "The best order from there on runway {runway} is {order}.",
                    name=names[0],
                    other=other.flight.callsign,
                    runway=ladder.name,
                    order=joined(names),
                )
                changes.append((one.ttot, text, names[0]))
                break
    return min(changes)[1:] if changes else None


def _next_step(simulation: Simulation) -> tuple[Message, str]:
    actions = planned_actions(simulation)
    if not actions:
        return Message("hint.nobody-waiting", "Nobody is waiting for you."), ""
    action = actions[0]
    name, starting = action.callsign, action.verb is Verb.APPROVE
    if action.at <= simulation.now:
        if starting:
            return Message("hint.start-now", "Start {name} now.", name=name), name
        return Message("hint.clear-now", "Clear {name} now.", name=name), name
    step = instruction(action)
    reason = Reasons(simulation.outcome).of(simulation.aircraft[name].flight.id)
    if reason is None:
        return full_stop(step), name
    return Message("hint.because", "{step}: {reason}.", step=step, reason=reason.text), name
