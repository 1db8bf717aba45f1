"""A drop and its verdict in words."""

from dman_gui.language import tr, trn
from dman_gui.model.answers import Mark, Verdict
from dman_gui.model.choices import LadderKind, Move, Swap
from dman_gui.model.plan import Plan
from dman_gui.model.times import duration, hhmm, hhmmss
from dman_gui.ui.timeline.scene import Card


def move_name(plan: Plan, move: Move) -> str:
    planned = plan.by_id[move.flight_id]
    names = {"flight": planned.flight.callsign, "runway": move.ladder.name}
    if isinstance(move, Swap):
        other = plan.by_id[move.other_id].flight.callsign
        return tr("Swap {flight} with {other}").format(other=other, **names)
    if move.ladder.kind is LadderKind.RUNWAY and move.ladder.name != planned.runway:
        return tr("Move {flight} to RWY {runway}").format(**names)
    others = [p for p in plan.ladders[move.ladder] if p is not planned]
    if move.place <= plan.ladders[move.ladder].index(planned):
        other = others[move.place].flight.callsign
        return tr("Move {flight} ahead of {other}").format(other=other, **names)
    other = others[move.place - 1].flight.callsign
    return tr("Move {flight} behind {other}").format(other=other, **names)


def objection(verdict: Verdict, what_if: bool) -> str:
    """Why the mode does not accept the drop, or "" if it does."""
    if verdict.mark is Mark.REFUSED:
        return verdict.reason
    if verdict.mark is Mark.COSTLY and not what_if:
        return tr("{cost} Needs What-if mode.").format(cost=_judgement(verdict))
    return ""


def card_for(plan: Plan, move: Move, verdict: Verdict | None, what_if: bool) -> Card:
    title = move_name(plan, move)
    if verdict is None:
        return Card(title, (tr("Checking…"),), None)
    if verdict.mark is Mark.REFUSED:
        return Card(title, (verdict.reason,), verdict.mark)
    planned, moved = plan.by_id[move.flight_id], len(verdict.ttots.keys() - {move.flight_id})
    others = trn("{count} other flight moves.", "{count} other flights move.", moved)
    rules = tr("Separations met.") if verdict.reason else tr("All rules met.")
    tsat, clock = (
        verdict.tsats.get(move.flight_id, planned.tsat),
        hhmmss if planned.issued_tsat is None else hhmm,
    )
    lines = (
        f"TTOT {hhmmss(planned.ttot)} → {hhmmss(verdict.ttots.get(move.flight_id, planned.ttot))}",
        tr("TSAT {time} stays").format(time=clock(tsat))
        if tsat == planned.tsat
        else f"TSAT {clock(planned.tsat)} → {clock(tsat)}",
        f"{others.format(count=moved)} {rules}" if moved else rules,
        objection(verdict, what_if) or _judgement(verdict),
    )
    return Card(title, lines, verdict.mark)


def _judgement(verdict: Verdict) -> str:
    cost = tr("Total delay {change}.") if verdict.cost_s else tr("Total delay unchanged.")
    return f"{cost.format(change=duration(verdict.cost_s, signed=True))} {verdict.reason}".strip()
