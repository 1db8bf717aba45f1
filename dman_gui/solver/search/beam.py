"""Sweeps of growing width over one problem, until its best plan is proven or a limit is met."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from dman_gui.solver.kernel.costs import plan_cost
from dman_gui.solver.kernel.pruning import UNBOUNDED
from dman_gui.solver.kernel.sweep import Sweep, sweep
from dman_gui.solver.problem import Cost, Ints, Problem

NO_PLAN = Cost(UNBOUNDED, UNBOUNDED, UNBOUNDED)

NARROW, WIDEST = 16, 1 << 21
"""The widest is more than memory allows."""

_WIDTHS = (NARROW, 256, 1 << 14, 1 << 17, WIDEST)
_TIGHT_WIDTHS = (NARROW, 1 << 11, 1 << 15, WIDEST)
"""Each sweep's plan prunes the next. That matters less where the shift limit does the pruning."""
_TIE_WIDTH = 1 << 11
"""Once the cost is proven, no more than this is spent on the tie of overtakings."""
EASY_WIDTH = 64
LONG = 128
_SMALL = 12
_TIGHT_SHIFT = 3


class Found(NamedTuple):
    times: Ints | None
    cost: Cost
    bound: tuple[int, int]
    """No plan has less lateness and delay cost, compared in that order."""
    complete: bool = False
    """Nothing is left to search: even the tie on overtakings is settled."""
    nodes: int = 0

    @property
    def proven(self) -> bool:
        """`times` is a best plan; or, if it is None, there is no plan."""
        return self.bound >= self.cost[:2]


def widths(problem: Problem, widest: int = WIDEST) -> list[int]:
    """The beams to try. A limit on width, unlike one on time, gives the same plan every time."""
    ladder: tuple[int, ...] = _TIGHT_WIDTHS if _is_tight(problem) else _WIDTHS
    if len(problem.flights) > LONG:
        ladder = (*ladder, *_WIDTHS[:2])
    return sorted({min(width, max(widest, NARROW)) for width in ladder})


def is_easy(problem: Problem) -> bool:
    """One runway with a tight shift limit: a sweep of EASY_WIDTH usually proves it."""
    runways = problem.flights["runway"]
    return bool((runways == runways[0]).all()) and _is_tight(problem)


def _is_tight(problem: Problem) -> bool:
    tight = int(np.count_nonzero(problem.flights["max_shift"] <= _TIGHT_SHIFT))
    return 2 * tight > len(problem.flights)


def start_from(problem: Problem, times: Ints | None) -> Found:
    cost = NO_PLAN if times is None else Cost(*plan_cost(problem.flights, times))
    return Found(times, cost, (0, 0), complete=cost == (0, 0, 0))


def search(problem: Problem, found: Found, beams: Iterable[int], flag: Ints) -> Found:
    """A width of 0 only bounds. `flag` is one of a `Stop`."""
    # Likeness hides ties, so it is used only where the search would be slow without it.
    flights = problem.flights
    likeness = len(flights) > _SMALL and bool(flights["max_shift"].max() > _TIGHT_SHIFT)
    for width in beams:
        if found.complete:
            break
        last = found.proven and width >= _TIE_WIDTH
        width = _TIE_WIDTH if last else width
        result, path = sweep(problem, Sweep(width, *found.cost, likeness, False), flag)
        late, delay, overtakings, open_late, open_delay, *_, nodes = result.item(0)
        times = found.times
        if len(path):
            times = np.empty(len(path), np.int32)
            times[path["flight"]] = path["time"]
        bound = max(found.bound, min((late, delay), (open_late, open_delay)))
        found = Found(
            times,
            Cost(late, delay, overtakings),
            bound,
            last or open_late == UNBOUNDED,
            found.nodes + nodes,
        )
        if flag[0]:
            break
    return found
