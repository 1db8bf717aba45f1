"""How good a plan is known to be, in words."""

from dman_gui.files.exports.content import whole_if_possible
from dman_gui.model.plan import Plan, Status


def status_text(plan: Plan) -> str:
    """The word "optimal" is kept for a proof about the whole list."""
    if plan.status is Status.OPTIMAL and plan.holds_until is not None:
        return "Optimal for a running day, in which TSATs and flights under way count for more."
    if plan.status is Status.OPTIMAL:
        return "Optimal: proven for the whole list."
    if plan.status is Status.FCFS:
        return "First come, first served."
    cost, bound = plan.weighted_delay_s, plan.lower_bound_s
    delay = "delay" if cost == plan.total_delay_s else "weighted delay"
    how = "Best in each window" if plan.status is Status.WINDOW_OPTIMAL else "Stopped at a limit"
    gap = (cost - bound) / cost if cost else 0
    return (
        f"{how}; not proven for the whole list. "
        f"Lower bound {whole_if_possible(bound):,} s of {delay}, gap {gap:.1%}."
    )
