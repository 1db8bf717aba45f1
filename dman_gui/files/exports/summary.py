"""A plan in words: what it was made under, how good it is, and what runway choice saves."""

from dman_gui.files.exports.content import Export, whole_if_possible
from dman_gui.files.wording import SEMICOLON
from dman_gui.model.answers import RunwaySaving
from dman_gui.model.measure_texts import describe_measure
from dman_gui.model.messages import SPACE, Message, Plural, joined
from dman_gui.model.plan import Limit, Plan, Status
from dman_gui.model.times import duration, hhmmss

_LIMITS = {
    Limit.TIME: Message("limit.time", "The search reached the time limit that was set"),
    Limit.INTERRUPTED: Message("limit.interrupted", "The search was stopped on request"),
    Limit.EFFORT: Message("limit.effort", "The search used up the fixed effort that a list gets"),
    Limit.MEMORY: Message("limit.memory", "The search needed more memory than it may use"),
    None: Message("limit.none-yet", "The search is still going on"),
}


def conditions_text(export: Export) -> Message:
    """So that a what-if, or a plan from before the fog, is not taken for the plan in force."""
    scenario, name = export.scenario, export.what_if
    parts = [
        Message("export.what-if", "What-if “{name}”.", name=name)
        if name
        else Message("export.main", "Main branch.")
    ]
    if scenario.now is not None:
        parts.append(Message("export.as-of", "As of {time}.", time=hhmmss(scenario.now)))
    if name := scenario.configuration:
        parts.append(Message("export.configuration", "Configuration {name}.", name=name))
    measures = joined(map(describe_measure, scenario.measures), SEMICOLON)
    parts.append(
        Message("export.measures", "Measures: {measures}.", measures=measures)
        if measures
        else Message("export.no-measures", "No measures.")
    )
    return joined(parts, SPACE)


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
        "{how}; not proven for the whole list. Lower bound {bound} of {delay}, gap {gap:.1%}.",
        how=how,
        bound=duration(plan.lower_bound_s),
        delay=_delay_name(plan),
        gap=gap(plan),
    )


def limit_text(limit: Limit | None) -> Message:
    """What ended a search early, as a clause. With None the search is still going on."""
    return _LIMITS[limit]


def progress_text(plan: Plan) -> Message:
    """For the best plan of a search that is still going on."""
    best = Message(
        "export.best-so-far",
        "Best so far: {cost:,} s of {delay}, gap {gap:.1%}.",
        cost=whole_if_possible(plan.weighted_delay_s),
        delay=_delay_name(plan),
        gap=gap(plan),
    )
    if not plan.slots_missed:
        return best
    # Slots come first, so a better plan may have more delay.
    missed = Message("export.slots-so-far", "Slots missed: {count:,}.", count=plan.slots_missed)
    return joined([best, missed], SPACE)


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
