"""The receding horizon: optimise a window, fix its first step, move on."""

from typing import NamedTuple

import numpy as np

from dman_gui.model.settings import Settings
from dman_gui.solver.problem import NEVER, Ints, Problem, Takeoffs
from dman_gui.solver.schedule import AllowedTimes, allowing_overtakes, apply_gaps, keeps_limits
from dman_gui.solver.search.budget import NodeBudget
from dman_gui.solver.search.widening import SearchResult, as_incumbent, search, widths
from dman_gui.solver.stop import Stop

_LARGEST_WINDOW = 1024
_UNPROVEN_WINDOW = 640
_UNPROVEN_WIDTH = 20
_WIDTH_FOR_SLOTS = 256


class HorizonResult(NamedTuple):
    """The plan that the receding horizon arrived at."""

    found: SearchResult
    proven: bool
    """Whether every window's plan was proven best."""


def receding_horizon(
    problem: Problem,
    join_times: Ints,
    start: int,
    settings: Settings,
    budget: NodeBudget,
    stop: Stop,
) -> HorizonResult | None:
    """None if hurried, or if the flights fixed so far leave no way to keep every rule."""
    window_s, step_s = settings.window_s or NEVER, settings.step_s
    horizon = _Horizon(problem, join_times)
    proven = True
    while proven and not horizon.done:
        if not len(horizon.waiting):
            start += max(0, (horizon.next_join - start - window_s) // step_s + 1) * step_s
        end = int(np.searchsorted(join_times, start + window_s))
        size = len(horizon.waiting) + max(0, end - horizon.joined)
        if size > _LARGEST_WINDOW:
            proven = False
            break
        window = horizon.window(end)
        found = _search_window(window, budget, stop)
        if stop.hurried or found.takeoffs is None:
            return None
        budget.spend(found.nodes)
        if len(window.flights) == len(problem.flights):
            return HorizonResult(found, found.proven)
        proven = found.proven
        # Steps in which no flight leaves and none joins would only repeat this search.
        quiet_until = min(int(found.takeoffs.times.min()), horizon.next_join - window_s + step_s)
        start += (max(0, (quiet_until - start) // step_s) + 1) * step_s
        horizon.fix(found.takeoffs, start)
    if not _finish_unproven(horizon, window_s - step_s, stop):
        return None
    takeoffs = horizon.takeoffs
    is_valid = keeps_limits(problem.on(takeoffs.picks), takeoffs.times)
    return HorizonResult(as_incumbent(problem, takeoffs), proven) if is_valid else None


def _search_window(window: Problem, budget: NodeBudget, stop: Stop) -> SearchResult:
    """Which slots to give up shows only across windows, so the effort is kept for that search."""
    found = as_incumbent(window, None)
    for width in widths(window, budget.width(len(window.flights))):
        if found.takeoffs and found.cost.late > found.bound[0] and width > _WIDTH_FOR_SLOTS:
            break
        found = search(window, found, [width], stop.hurry_flag)
    return found


def _finish_unproven(horizon: "_Horizon", overlap_s: int, stop: Stop) -> bool:
    """Once a window is not proven, long windows with a narrow beam do as well, and far sooner."""
    while not horizon.done:
        window = horizon.window(horizon.joined + _UNPROVEN_WINDOW - len(horizon.waiting))
        found = search(window, as_incumbent(window, None), [_UNPROVEN_WIDTH], stop.hurry_flag)
        if stop.hurried or found.takeoffs is None:
            return False
        median = int(np.median(found.takeoffs.times))
        horizon.fix(found.takeoffs, max(horizon.next_join - overlap_s, median + 1))
    return True


class _Horizon:
    """Which flights have been fixed, which are in the window, and which are still to join."""

    def __init__(self, problem: Problem, join_times: Ints) -> None:
        self.takeoffs = Takeoffs.at(np.zeros(len(join_times), np.int32))
        self.waiting = np.arange(0)
        self.joined = 0
        self._problem, self._join_times = problem, join_times
        # With runway choice a queue spans runways, so no flight may pass one that has been fixed.
        self._rules = problem.rules if problem.has_choice else allowing_overtakes(problem.rules)
        self._allowed = AllowedTimes(problem.rules)
        self._ready = np.zeros(len(problem.rules.gaps), np.int32)
        self._departed = problem.count_by_queue(self.waiting)

    @property
    def next_join(self) -> int:
        all_joined = self.joined == len(self._join_times)
        return NEVER if all_joined else int(self._join_times[self.joined])

    @property
    def done(self) -> bool:
        return self.next_join == NEVER and not len(self.waiting)

    def window(self, end: int) -> Problem:
        """The unfixed flights before `end` and those that they wait for, behind the fixed ones."""
        orders, end = self._problem.orders, min(end, len(self._join_times))
        while len(orders) and (last := orders[orders[:, 1] < end, 0].max(initial=-1)) >= end:
            end = int(last) + 1
        self.waiting = np.append(self.waiting, np.arange(self.joined, end))
        self.joined = max(self.joined, end)
        window = self._problem.only(self.waiting, self._departed)
        for records in window.records:
            releases = np.maximum(records["release"], self._ready[records["kind"]]).tolist()
            records["release"] = list(map(self._allowed, records["profile"].tolist(), releases))
        return window

    def fix(self, takeoffs: Takeoffs, before: int) -> None:
        """Fix the take-offs before a time; or all, if no flight is left to join a later window."""
        fixed = takeoffs.times < (NEVER if self.next_join == NEVER else before)
        flights, takeoffs = self.waiting[fixed], takeoffs.only(fixed)
        self.takeoffs.put(flights, takeoffs)
        kinds = self._problem.only(flights).on(takeoffs.picks).flights["kind"]
        for kind, time in zip(kinds, takeoffs.times, strict=True):
            apply_gaps(self._rules, self._ready, kind, time)
        self.waiting = self.waiting[~fixed]
        self._departed += self._problem.count_by_queue(flights)
