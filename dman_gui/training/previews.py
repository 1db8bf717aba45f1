"""What a move on a ladder would do to a run's sequence."""

from dman_gui.model.answers import Mark, Verdict
from dman_gui.model.choices import Move, Swap
from dman_gui.model.errors import ConflictError
from dman_gui.model.messages import Message, full_stop
from dman_gui.model.plan import Plan
from dman_gui.rules.checker import slot_misses
from dman_gui.training.actions import Verb
from dman_gui.training.simulation import Simulation


def as_action(plan: Plan, move: Move) -> tuple[Verb, str, str]:
    """A move as a verb and two callsigns, which is how a recording stores it."""
    mover = plan.by_id[move.flight_id]
    name = mover.flight.callsign
    if isinstance(move, Swap):
        return Verb.SWAP, name, plan.by_id[move.other_id].flight.callsign
    ladder = plan.ladders.get(move.ladder, ())
    if mover not in ladder:
        raise ConflictError(
            Message("run.keeps-runway", "In an exercise a flight keeps its runway.")
        )
    others = [planned.flight.callsign for planned in ladder if planned is not mover]
    if move.place <= ladder.index(mover):
        return Verb.BEFORE, name, others[move.place]
    return Verb.AFTER, name, others[move.place - 1]


def preview(simulation: Simulation, move: Move) -> Verdict:
    """The move is made on a fork, so the figures are exactly those that it gives."""
    before, trial = simulation.fork_replanned(), simulation.fork()
    try:
        trial.do(*as_action(simulation.outcome.plan, move))
    except ConflictError as error:
        brief = Message("run.move-refused", "fixed")
        return Verdict(move=move, mark=Mark.REFUSED, brief=brief, reason=error.cause)
    old, new = before.outcome.plan, trial.outcome.plan
    moved = [p for p in new.flights if p.ttot != old.by_id[p.flight.id].ttot]
    cost_s = new.weighted_delay_s - old.weighted_delay_s
    missed_before = _slot_misses(before)
    missed = [text for ids, text in _slot_misses(trial).items() if ids not in missed_before]
    return Verdict(
        move=move,
        mark=Mark.COSTLY if cost_s > 0 or missed else Mark.FREE,
        cost_s=cost_s,
        delay_change_s=new.total_delay_s - old.total_delay_s,
        reason=full_stop(missed[0]) if missed else "",
        ttots={planned.flight.id: planned.ttot for planned in moved},
        tsats={planned.flight.id: planned.tsat for planned in moved},
    )


def _slot_misses(simulation: Simulation) -> dict[tuple[int, ...], str]:
    outcome = simulation.outcome
    ttots = {planned.flight.id: planned.ttot for planned in outcome.plan.flights}
    return {miss.flight_ids: miss.text for miss in slot_misses(outcome.scenario, ttots)}
