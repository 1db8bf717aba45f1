"""How good a plan is known to be, in words."""

from dman_gui.files.exports.content import whole_if_possible
from dman_gui.model.messages import Message
from dman_gui.model.plan import Plan, Status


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
    cost, bound = plan.weighted_delay_s, plan.lower_bound_s
    is_weighted = cost != plan.total_delay_s
    delay = (
        Message("export.weighted-delay", "weighted delay")
        if is_weighted
        else Message("export.delay", "delay")
    )
    how = (
        Message("export.best-in-windows", "Best in each window")
        if plan.status is Status.WINDOW_OPTIMAL
        else Message("export.stopped", "Stopped at a limit")
    )
    gap = (cost - bound) / cost if cost else 0
    return Message(
        "export.not-proven",
        "{how}; not proven for the whole list. Lower bound {bound:,} s of {delay}, gap {gap:.1%}.",
        how=how,
        bound=whole_if_possible(bound),
        delay=delay,
        gap=gap,
    )
