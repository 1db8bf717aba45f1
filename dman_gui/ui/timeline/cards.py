"""A drop and its verdict in words."""

from dman_gui.language import tr, trn, worded
from dman_gui.model.answers import Mark, Verdict
from dman_gui.model.choices import LadderKind, Move, Swap
from dman_gui.model.messages import Message, some_of
from dman_gui.model.plan import Plan
from dman_gui.model.times import duration, hhmm, hhmmss
from dman_gui.ui.timeline.scene import Card


def move_name(plan: Plan, move: Move) -> Message:
    """A message, so that the undo step that it names follows a change of language."""
    planned = plan.by_id[move.flight_id]
    name = planned.flight.callsign
    if isinstance(move, Swap):
        other = plan.by_id[move.other_id].flight.callsign
        return Message("drop.swap", "Swap {flight} with {other}", flight=name, other=other)
    if move.ladder.kind is LadderKind.RUNWAY and move.ladder.name != planned.runway:
        runway = move.ladder.name
        return Message("drop.runway", "Move {flight} to RWY {runway}", flight=name, runway=runway)
    others = [p.flight.callsign for p in plan.ladders[move.ladder] if p is not planned]
    if move.place <= plan.ladders[move.ladder].index(planned):
        other = others[move.place]
        return Message("drop.ahead", "Move {flight} ahead of {other}", flight=name, other=other)
    other = others[move.place - 1]
    return Message("drop.behind", "Move {flight} behind {other}", flight=name, other=other)


def objection(verdict: Verdict, what_if: bool) -> str:
    """Why the mode does not accept the drop, or "" if it does."""
    if verdict.mark is Mark.REFUSED:
        return worded(verdict.reason)
    if verdict.mark is Mark.COSTLY and not what_if:
        return tr("{cost} Needs What-if mode.").format(cost=cost_text(verdict))
    return ""


def card_for(plan: Plan, move: Move, verdict: Verdict | None, what_if: bool) -> Card:
    title = worded(move_name(plan, move))
    if verdict is None:
        return Card(title, (tr("Checking…"),), None)
    if verdict.mark is Mark.REFUSED:
        return Card(title, (worded(verdict.reason),), verdict.mark)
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
        *filter(None, [other_runways_text(plan, verdict)]),
        objection(verdict, what_if) or cost_text(verdict),
    )
    return Card(title, lines, verdict.mark)


def other_runways_text(plan: Plan, verdict: Verdict) -> str:
    """Which flights change runway to make room for the dragged one. Empty if none does."""
    changes = [
        f"{plan.by_id[flight_id].flight.callsign} → {runway}"
        for flight_id, runway in verdict.runways.items()
        if flight_id != verdict.move.flight_id
    ]
    text = tr("Also to another runway: {flights}.") if changes else ""
    return text.format(flights=worded(some_of(changes)))


def cost_text(verdict: Verdict) -> str:
    """The header shows the total delay, so the weighted delay is named wherever it differs."""
    total, weighted = (duration(s, signed=True) for s in (verdict.delay_change_s, verdict.cost_s))
    text = tr("Total delay {change}.") if verdict.delay_change_s else tr("Total delay unchanged.")
    parts = [text.format(change=total)]
    if weighted != total:
        text = tr("Weighted delay {change}.") if verdict.cost_s else tr("Weighted delay unchanged.")
        parts.append(text.format(change=weighted))
    return " ".join([*parts, worded(verdict.reason)]).strip()
