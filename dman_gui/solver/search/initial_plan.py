"""A valid plan to start from, keeping as many of the controller's choices as can be kept."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from dman_gui.model.choices import Choice, grouped_by_drop
from dman_gui.model.scenario import Scenario
from dman_gui.solver.chosen_orders import with_choices
from dman_gui.solver.problem import Problem, Takeoffs
from dman_gui.solver.schedule import keeps_limits, schedule
from dman_gui.solver.search.widening import NARROW, as_incumbent, search
from dman_gui.solver.stop import Stop
from dman_gui.solver.translation import Translation, translate_as_planned

_WIDTH_FOR_ANY_PLAN = 2048


class InitialPlan(NamedTuple):
    """A problem, with a valid plan for the search to improve on."""

    translation: Translation
    """Its scenario has only the choices that are kept."""
    problem: Problem
    takeoffs: Takeoffs
    is_last_plan: bool
    """`takeoffs` are exactly those of the last plan, which is still current."""


def find_initial_plan(scenario: Scenario, stop: Stop) -> InitialPlan:
    """Of choices that contradict each other, the newer are kept."""
    choices = scenario.choices
    initial = _keeping(scenario, choices, stop)
    if initial is None:
        initial = _keeping(scenario, (), stop)
        assert initial is not None, "FCFS keeps every rule but the choices"
        for group in reversed(grouped_by_drop(choices)):
            kept = {*initial.translation.scenario.choices, *group}
            initial = _keeping(scenario, [c for c in choices if c in kept], stop) or initial
    return initial


def _keeping(scenario: Scenario, choices: Sequence[Choice], stop: Stop) -> InitialPlan | None:
    if choices is not scenario.choices:
        scenario = replace(scenario, choices=tuple(choices))
    translation = translate_as_planned(scenario)
    stop.raise_if_cancelled()
    problem = with_choices(translation, choices)
    if problem is None:
        return None
    candidates = [Takeoffs.at(schedule(problem) if choices else translation.fcfs)]
    memory = scenario.memory
    if (current := translation.current_takeoffs(problem)) is not None:
        return InitialPlan(translation, problem, current, is_last_plan=True)
    if memory.targets:
        picks = translation.last_picks
        last = problem.on(picks)
        times = schedule(last, translation.last_order, last.flights["window_first"])
        candidates.append(Takeoffs(times, picks))
    stop.raise_if_cancelled()
    if choices or memory.targets:
        candidates = [
            each for each in candidates if keeps_limits(problem.on(each.picks), each.times)
        ]
    found = min(
        (as_incumbent(problem, takeoffs) for takeoffs in candidates),
        key=lambda found: found.cost,
        default=as_incumbent(problem, None),
    )
    for width in (NARROW, _WIDTH_FOR_ANY_PLAN):
        if found.takeoffs is None:
            found = search(problem, found, [width], stop.cancel_flag)
            stop.raise_if_cancelled()
    return found.takeoffs and InitialPlan(translation, problem, found.takeoffs, is_last_plan=False)
