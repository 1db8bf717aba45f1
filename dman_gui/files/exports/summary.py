"""How good a plan is known to be, and what runway choice saves, in words."""

from dman_gui.files.exports.content import whole_if_possible
from dman_gui.model.answers import RunwaySaving
from dman_gui.model.messages import SPACE, Message, Plural, joined
from dman_gui.model.plan import Limit, Plan, Status

_LIMITS = {
    Limit.TIME: Message("limit.time", "The search reached the time limit that was set"),
    Limit.INTERRUPTED: Message("limit.interrupted", "The search was stopped on request"),
    Limit.EFFORT: Message("limit.effort", "The search used up the fixed effort that a list gets"),
    Limit.MEMORY: Message("limit.memory", "The search needed more memory than it may use"),
    None: Message("limit.none-yet", "The search is still going on"),
}


def status_text(plan: Plan) -> Message:
    """The word "optimal" is kept for a proof about the whole list."""
    if plan.status is Status.OPTIMAL and plan.valid_until is not None:
        return Message(
            "export.optimal-running",
            "Optimal for a running day, in which TSATs and flights under way count for more.",
        )
    if plan.status is Status.OPTIMAL:
        return Message("export.optimal", "Optimal: proven for the whole list.")
    if plan.status is Status.FCFS:
        return Message("export.fcfs", "First come, first served.")
    how = (
        Message("export.best-in-windows", "Best in each window")
        if plan.status is Status.WINDOW_OPTIMAL
        else limit_text(plan.limit)
    )
    return Message(
        "export.not-proven",
        "{how}; not proven for the whole list. Lower bound {bound:,} s of {delay}, gap {gap:.1%}.",
        how=how,
        bound=whole_if_possible(plan.lower_bound_s),
        delay=_delay_name(plan),
        gap=gap(plan),
    )


def limit_text(limit: Limit | None) -> Message:
    """What ended a search early, as a clause. With None the search is still going on."""
    return _LIMITS[limit]


def progress_text(plan: Plan) -> Message:
    """For the best plan of a search that is still going on."""
    return Message(
        "export.best-so-far",
        "Best so far: {cost:,} s of {delay}, gap {gap:.1%}.",
        cost=whole_if_possible(plan.weighted_delay_s),
        delay=_delay_name(plan),
        gap=gap(plan),
    )


def saving_text(saving: RunwaySaving, plan: Plan, amount: str) -> Message:
    """`amount` is the size of the saving's delay, in the unit that the reader is used to."""
    if not saving.moved:
        return Message("saving.none", "Runway choice moves no flight.")
    moved = Plural(
        "saving.moved",
        "Runway choice moves {count:,} flight.",
        "Runway choice moves {count:,} flights.",
        saving.moved,
    )
    other = (
        Message("saving.best", "the best plan on the listed runways")
        if saving.proven
        else Message("saving.best-found", "the best plan found on the listed runways")
    )
    fields = {"amount": amount, "delay": _delay_name(plan), "other": other}
    delay = (
        Message("saving.less", "That saves {amount} of {delay} against {other}.", **fields)
        if saving.delay_s >= 0
        else Message("saving.more", "That adds {amount} of {delay} against {other}.", **fields)
    )
    slots = Plural(
        "saving.slots", "It keeps {count} more slot.", "It keeps {count} more slots.", saving.slots
    )
    return joined((moved, delay, slots if saving.slots > 0 else ""), SPACE)


def gap(plan: Plan) -> float:
    """The share of its weighted delay that a better plan could save at most."""
    cost = plan.weighted_delay_s
    return (cost - plan.lower_bound_s) / cost if cost else 0


def _delay_name(plan: Plan) -> Message:
    if plan.weighted_delay_s != plan.total_delay_s:
        return Message("export.weighted-delay", "weighted delay")
    return Message("export.delay", "delay")
