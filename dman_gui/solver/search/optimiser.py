"""The best plan that the settings ask for, starting from a valid one."""

from typing import NamedTuple

import numpy as np

from dman_gui.model.plan import Status
from dman_gui.model.settings import Settings
from dman_gui.solver.problem import NEVER, Ints, Problem, waive
from dman_gui.solver.search.beam import (
    EASY_WIDTH,
    LONG,
    NARROW,
    Found,
    is_easy,
    search,
    start_from,
    widths,
)
from dman_gui.solver.search.effort import Effort
from dman_gui.solver.search.gap_filling import fill_gaps
from dman_gui.solver.search.horizon import recede
from dman_gui.solver.search.initial_plan import Start
from dman_gui.solver.search.segments import TOO_LONG, Stretches, independent_parts
from dman_gui.solver.stop import Stop


class Optimised(NamedTuple):
    times: Ints
    status: Status
    least_delay: int
    """A lower bound on the weighted delay, in the problem's units."""


def optimise(start: Start, settings: Settings, stop: Stop) -> Optimised:
    problem, first_come = start.problem, start.translation.first_come
    members, effort = independent_parts(problem), Effort(len(start.times))
    parts, windows_proven = [], settings.window_s is not None
    for flights in members:
        part = problem if len(members) == 1 else problem.only(flights)
        beams = [_opening_width(part, settings)]
        found = search(part, start_from(part, start.times[flights]), beams, stop.hurry_flag)
        if settings.window_s is not None and not found.complete:
            receded = recede(part, first_come[flights], int(first_come[0]), settings, effort, stop)
            windows_proven &= receded is not None and receded.proven
            found = _better(found, receded.found) if receded else found
        parts.append(Stretches(part, found))

    # An exact search of a short list gets its bounds as it goes.
    for stretches in parts if settings.window_s or len(start.times) > LONG else ():
        stretches.raise_bounds(stop)
    # A slot may be missed only if no plan can keep it, and one window cannot tell that.
    refine = settings.refine or any(part.may_be_less_late for part in parts)
    if settings.window_s is None or (refine and not any(part.too_long for part in parts)):
        _refine(parts, widths(problem), effort if settings.window_s else None, stop)

    times = np.empty_like(start.times)
    for flights, stretches in zip(members, parts, strict=True):
        times[flights] = stretches.times
    bound = sum(part.bound[0] for part in parts), sum(part.bound[1] for part in parts)
    # Under a clock the last order often stands, and with it a gap that has since fallen free.
    is_live = start.translation.scenario.now is not None and not start.is_last_plan
    if is_live and not stop.hurried and bound < start_from(problem, times).cost[:2]:
        times = fill_gaps(problem, times)
    return _judged(start, times, bound, windows_proven, stop)


def _opening_width(part: Problem, settings: Settings) -> int:
    """A sweep before the horizon is the answer under a time limit, and may save the horizon."""
    easy = is_easy(part)
    if settings.window_s is None or settings.time_limit_s is not None:
        return EASY_WIDTH if easy else NARROW
    return EASY_WIDTH if easy and settings.refine and len(part.flights) <= TOO_LONG else 0


def _better(one: Found, other: Found) -> Found:
    best = other if other.cost < one.cost else one
    return best._replace(bound=max(one.bound, other.bound), complete=one.complete or other.complete)


def _refine(parts: list[Stretches], beams: list[int], effort: Effort | None, stop: Stop) -> None:
    """Every stretch gets each width before any gets the next, so a time limit is shared out."""
    tried = NARROW
    for width in beams:
        unsettled = [length for part in parts for length in part.unsettled_lengths]
        width = min(width, effort.width(*unsettled)) if effort else width
        if unsettled and width > 2 * tried:
            tried, nodes = width, sum(part.improve(width, stop) for part in parts)
            if effort:
                effort.spend(nodes)


def _judged(
    start: Start, times: Ints, bound: tuple[int, int], windows_proven: bool, stop: Stop
) -> Optimised:
    problem, weights = start.problem, start.translation.weights
    cost = start_from(problem, times).cost[:2]
    if start.is_last_plan:
        last = start_from(problem, start.times).cost[:2]
        times, cost, windows_proven = start.times, last, windows_proven and last <= cost
    status = Status.WINDOW_OPTIMAL if windows_proven else Status.TIME_LIMIT
    flights = problem.flights
    plain = not flights["price"].any() and (flights["weight"] == weights).all()
    if plain and bound[0] == cost[0]:
        least_delay = bound[1]
    else:
        least_delay = _least_plain_delay(problem, weights, stop)
    return Optimised(times, Status.OPTIMAL if bound >= cost else status, least_delay)


def _least_plain_delay(problem: Problem, weights: Ints, stop: Stop) -> int:
    """For a problem whose cost has more in it than weighted delay."""
    flights = problem.flights.copy()
    flights["weight"] = weights
    waive(flights, slice(None))
    flights["slot_end"] = NEVER
    relaxed = Problem(flights, problem.orders, problem.rules)
    return search(relaxed, start_from(relaxed, None), [0], stop.cancel_flag).bound[1]
