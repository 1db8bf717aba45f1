"""The best plan that the settings ask for, starting from a valid one."""

from collections.abc import Callable, Iterator, Sequence
from time import perf_counter
from typing import NamedTuple

import numpy as np

from dman_gui.model.plan import Limit, Status
from dman_gui.model.settings import Settings
from dman_gui.solver.problem import NEVER, Ints, Problem, Takeoffs, waive_tsat_windows
from dman_gui.solver.search.budget import NodeBudget
from dman_gui.solver.search.conflicts import resolve_conflicts
from dman_gui.solver.search.gap_filling import fill_gaps
from dman_gui.solver.search.horizon import receding_horizon
from dman_gui.solver.search.initial_plan import InitialPlan
from dman_gui.solver.search.parallel import search_all
from dman_gui.solver.search.segments import TOO_LONG, Segments, improve_all, independent_parts
from dman_gui.solver.search.widening import (
    EASY_WIDTH,
    FIRST_WIDTH,
    LONG,
    NARROW,
    SearchResult,
    as_incumbent,
    cost_of,
    is_easy,
    is_tight,
    search,
    sum_of_bounds,
    widths,
)
from dman_gui.solver.stop import Stop

_LONG_SEARCH_NODES = 500_000
_SLOW_OPENING_S = 0.2


class Optimised(NamedTuple):
    """The best plan found, and how good it is known to be."""

    takeoffs: Takeoffs
    status: Status
    least_delay: int
    """A lower bound on the weighted delay, in the problem's units."""
    limit: Limit | None


def optimise(
    initial: InitialPlan,
    settings: Settings,
    stop: Stop,
    on_progress: Callable[[Optimised], None] | None = None,
) -> Optimised:
    """`on_progress` is given the best plan so far before each step that may take long."""
    problem, began = initial.problem, perf_counter()
    members, budget = independent_parts(problem), NodeBudget(problem)

    def report(results: Sequence[SearchResult | Segments]) -> None:
        if on_progress:
            best = _with_status(initial, *_together(initial, members, results), False, stop)
            on_progress(best._replace(limit=None))

    problems = [problem] if len(members) == 1 else [problem.only(each) for each in members]
    tasks = [
        (part, as_incumbent(part, initial.takeoffs.only(each)), [_opening_width(part, settings)])
        for part, each in zip(problems, members, strict=True)
    ]
    results = search_all(tasks, stop.hurry_flag)
    if perf_counter() - began > _SLOW_OPENING_S:
        report(results)

    parts, windows_proven = [], settings.window_s is not None
    for part, flights, found in zip(problems, members, results, strict=True):
        if (
            not found.complete
            and _has_many_runways(part)
            and (settings.refine or not settings.window_s)
        ):
            found = resolve_conflicts(part, found, budget, stop)
        if not found.complete and settings.window_s is not None:
            times = initial.translation.join_times
            windowed = receding_horizon(part, times[flights], int(times[0]), settings, budget, stop)
            windows_proven &= windowed is not None and windowed.proven
            found = _better(found, windowed.found) if windowed else found
        parts.append(Segments(part, found))

    # An exact search of a short list gets its bounds as it goes.
    for segments in parts if settings.window_s or len(problem.flights) > LONG else ():
        segments.raise_bounds(stop)
    # A slot may be missed only if no plan can keep it, and one window cannot tell that.
    refine = settings.refine or any(part.may_be_less_late for part in parts)
    if settings.window_s is None or (refine and not any(part.too_long for part in parts)):
        for nodes in _refine(parts, problem, budget if settings.window_s else None, stop):
            if nodes >= _LONG_SEARCH_NODES:
                report(parts)

    takeoffs, bound = _together(initial, members, parts)
    # Under a clock the last order is often kept, and with it a gap that has since fallen free.
    is_live = initial.translation.scenario.now is not None and not initial.is_last_plan
    if is_live and not stop.hurried and bound < cost_of(problem, takeoffs)[:2]:
        takeoffs = fill_gaps(problem, takeoffs)
    return _with_status(initial, takeoffs, bound, windows_proven, stop)


def _together(
    initial: InitialPlan, members: Sequence[Ints], parts: Sequence[SearchResult | Segments]
) -> tuple[Takeoffs, tuple[int, int]]:
    """The plan and the bound of the whole problem, from those of its independent parts."""
    takeoffs = initial.takeoffs.only(slice(None))
    for flights, part in zip(members, parts, strict=True):
        assert part.takeoffs is not None
        takeoffs.put(flights, part.takeoffs)
    return takeoffs, sum_of_bounds(part.bound for part in parts)


def _opening_width(part: Problem, settings: Settings) -> int:
    """The beam that runs before the horizon: a quick answer, which may also prove the plan."""
    easy = is_easy(part)
    if settings.window_s is None or settings.time_limit_s is not None:
        is_quick = len(part.flights) <= LONG and not is_tight(part)
        return EASY_WIDTH if easy else FIRST_WIDTH if is_quick else NARROW
    return EASY_WIDTH if easy and settings.refine and len(part.flights) <= TOO_LONG else 0


def _has_many_runways(part: Problem) -> bool:
    """Whether it is long, and on several runways that its flights cannot choose."""
    is_long = LONG < len(part.flights) <= TOO_LONG
    return is_long and not part.has_choice and len(np.unique(part.flights["runway"])) > 1


def _better(one: SearchResult, other: SearchResult) -> SearchResult:
    best = other if other.cost < one.cost else one
    return best._replace(bound=max(one.bound, other.bound), complete=one.complete or other.complete)


def _refine(
    parts: list[Segments], problem: Problem, budget: NodeBudget | None, stop: Stop
) -> Iterator[int]:
    """Every segment gets each width before any gets the next, so a time limit is shared out.

    Before each width it yields the most nodes that this may keep.
    """
    tried = NARROW
    for width in widths(problem) if any(part.unfinished_lengths for part in parts) else ():
        unfinished = [length for part in parts for length in part.unfinished_lengths]
        width = min(width, budget.width(*unfinished)) if budget else width
        if unfinished and width > 2 * tried and not stop.hurried:
            yield width * sum(unfinished)
            tried, nodes = width, improve_all(parts, width, stop)
            if budget:
                budget.spend(nodes)


def _with_status(
    initial: InitialPlan,
    takeoffs: Takeoffs,
    bound: tuple[int, int],
    windows_proven: bool,
    stop: Stop,
) -> Optimised:
    problem, weights = initial.problem, initial.translation.weights
    cost = cost_of(problem, takeoffs)[:2]
    if initial.is_last_plan:
        last = cost_of(problem, initial.takeoffs)[:2]
        takeoffs, cost, windows_proven = initial.takeoffs, last, windows_proven and last <= cost
    priced = any(own["price"].any() or own["runway_price"].any() for own in problem.records)
    plain = not priced and (problem.flights["weight"] == weights).all()
    if plain and bound[0] == cost[0]:
        least_delay = bound[1]
    else:
        least_delay = _least_plain_delay(problem, weights, stop)
    if bound >= cost or windows_proven:
        status = Status.OPTIMAL if bound >= cost else Status.WINDOW_OPTIMAL
        return Optimised(takeoffs, status, least_delay, None)
    limit = _limit(initial.translation.scenario.settings, stop)
    return Optimised(takeoffs, Status.TIME_LIMIT, least_delay, limit)


def _limit(settings: Settings, stop: Stop) -> Limit:
    if stop.hurried:
        return Limit.TIME if stop.timed_out else Limit.INTERRUPTED
    return Limit.MEMORY if settings.window_s is None else Limit.EFFORT


def _least_plain_delay(problem: Problem, weights: Ints, stop: Stop) -> int:
    """For a problem whose cost has more in it than weighted delay."""
    relaxed = problem.copy()
    for records in relaxed.records:
        records["weight"], records["slot_end"], records["runway_price"] = weights, NEVER, 0
        waive_tsat_windows(records, slice(None))
    return search(relaxed, as_incumbent(relaxed, None), [0], stop.cancel_flag).bound[1]
