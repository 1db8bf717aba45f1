"""The receding horizon: optimise a window, fix its first step, move on."""

from typing import NamedTuple

import numpy as np

from dman_gui.model.settings import Settings
from dman_gui.model.times import HOUR
from dman_gui.solver.effort import Effort
from dman_gui.solver.problem import NEVER, Ints, Problem
from dman_gui.solver.schedule import Allowed, hold_up
from dman_gui.solver.search import Found, search, start_from, widths
from dman_gui.solver.stop import Stop

_STRIDE_S = 3 * HOUR
_STRIDE_WIDTH = 24
"""Once a window is not proven, the rest go in long strides with a beam: just as good, and quick."""


class Receded(NamedTuple):
    found: Found
    proven: bool
    """Every window was."""


def recede(
    problem: Problem, first_come: Ints, start: int, settings: Settings, effort: Effort, stop: Stop
) -> Receded | None:
    """None if hurried, or if a fixed flight left no way to keep a choice or a runway change."""
    count, window_s, step_s = len(problem.flights), settings.window_s or NEVER, settings.step_s
    times = np.full(count, NEVER, np.int32)
    ready = np.zeros(len(problem.rules.gaps), np.int32)
    allowed = Allowed(problem.rules)
    waiting, joined, proven = np.arange(0), 0, True
    gone = problem.tally(waiting)
    while len(waiting) or joined < count:
        if not len(waiting):
            start += max(0, (int(first_come[joined]) - start - window_s) // step_s + 1) * step_s
        end = _with_predecessors(problem, int(np.searchsorted(first_come, start + window_s)))
        waiting, joined = np.append(waiting, np.arange(joined, end)), max(joined, end)
        window = _behind(problem.only(waiting, gone), ready, allowed)
        beams = widths(window, effort.width(len(waiting))) if proven else [_STRIDE_WIDTH]
        found = search(window, start_from(window, None), beams, stop.hurry_flag)
        if stop.hurried or found.times is None:
            return None
        effort.spend(found.nodes)
        if len(waiting) == count and not gone.any():
            return Receded(found, proven and found.proven)
        if proven and not found.proven:
            proven, window_s, step_s = False, window_s + _STRIDE_S, step_s + _STRIDE_S
            continue

        # Steps in which no flight leaves and none joins would only repeat this search.
        joins = NEVER if joined == count else int(first_come[joined]) - window_s + step_s
        start += max(0, (min(int(found.times.min()), joins) - start) // step_s) * step_s
        start += step_s
        fixed = found.times < (NEVER if joined == count else start)
        times[waiting[fixed]] = found.times[fixed]
        for kind, time in zip(window.flights["kind"][fixed], found.times[fixed], strict=True):
            hold_up(problem.rules, ready, kind, time)
        waiting, gone = waiting[~fixed], gone + problem.tally(waiting[fixed])
    return Receded(start_from(problem, times), proven)


def _with_predecessors(problem: Problem, end: int) -> int:
    orders = problem.orders
    while len(orders) and (last := orders[orders[:, 1] < end, 0].max(initial=-1)) >= end:
        end = int(last) + 1
    return end


def _behind(window: Problem, ready: Ints, allowed: Allowed) -> Problem:
    flights = window.flights
    releases = np.maximum(flights["release"], ready[flights["kind"]])
    flights["release"] = list(map(allowed, flights["profile"].tolist(), releases.tolist()))
    return window
