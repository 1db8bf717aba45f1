"""Beam searches of growing width, until a problem's best plan is proven or a limit is met."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from dman_gui.solver.kernel.beam_search import BeamRequest, beam_search
from dman_gui.solver.kernel.costs import plan_cost
from dman_gui.solver.kernel.pruning import UNBOUNDED
from dman_gui.solver.problem import Cost, Ints, Problem, Takeoffs

NO_PLAN = Cost(UNBOUNDED, UNBOUNDED, UNBOUNDED)

NARROW, WIDEST = 16, 1 << 21
"""WIDEST is more than memory allows, so it amounts to no limit."""

_WIDTHS = (NARROW, 256, 1 << 14, 1 << 17, WIDEST)
_TIGHT_WIDTHS = (NARROW, 1 << 11, 1 << 15, WIDEST)
"""Each beam's plan prunes the next, wider one. A tight shift limit needs fewer such steps."""
_TIE_WIDTH = 1 << 11
"""Once the delay is proven, no wider beam is spent on finding the fewest overtakings."""
FIRST_WIDTH = 4
"""For a short problem. Its plan is seldom the best, but is enough to prune by."""
EASY_WIDTH = 64
LONG = 128
"""With more flights than this, a problem first gets narrow beams and quick bounds."""
_SMALL = 12
_TIGHT_SHIFT = 3
_FULL_BOUNDS = (4, 1, True)
_SPARING_BOUNDS = (64, 3, False)
"""The last fields of a `BeamRequest`. The bound ignores the shift limit, so under a tight one it
is seldom worth its cost."""


class SearchResult(NamedTuple):
    """The best plan known for a problem, and how far the search for a better one has got."""

    takeoffs: Takeoffs | None
    cost: Cost
    bound: tuple[int, int]
    """No plan has less lateness and delay cost, compared in that order."""
    complete: bool = False
    """Nothing is left to search, not even for a tie with fewer overtakings."""
    nodes: int = 0

    @property
    def proven(self) -> bool:
        """`takeoffs` are a best plan; or, if they are None, there is no plan."""
        return self.bound >= self.cost[:2]


def sum_of_bounds(bounds: Iterable[tuple[int, int]]) -> tuple[int, int]:
    late = delay = 0
    for own_late, own_delay in bounds:
        late, delay = late + own_late, delay + own_delay
    return late, delay


def widths(problem: Problem, widest: int = WIDEST) -> list[int]:
    """The beams to try. A limit on width, unlike one on time, gives the same plan every time."""
    steps: tuple[int, ...] = _TIGHT_WIDTHS if is_tight(problem) else _WIDTHS
    if len(problem.flights) > LONG:
        steps = (*steps, *_WIDTHS[:2])
    return sorted({min(width, max(widest, NARROW)) for width in steps})


def is_easy(problem: Problem) -> bool:
    """Whether it has one runway and a tight shift limit. Then EASY_WIDTH usually proves it."""
    runways = problem.flights["runway"]
    return not problem.has_choice and bool((runways == runways[0]).all()) and is_tight(problem)


def is_tight(problem: Problem) -> bool:
    return 2 * _tightly_limited(problem) > len(problem.flights)


def _tightly_limited(problem: Problem) -> int:
    return int(np.count_nonzero(problem.flights["max_shift"] <= _TIGHT_SHIFT))


def cost_of(problem: Problem, takeoffs: Takeoffs) -> Cost:
    return Cost(*plan_cost(problem, takeoffs.times, takeoffs.picks))


def as_incumbent(problem: Problem, takeoffs: Takeoffs | None) -> SearchResult:
    """A valid plan, or none, as the result that a search has to beat."""
    cost = NO_PLAN if takeoffs is None else cost_of(problem, takeoffs)
    return SearchResult(takeoffs, cost, (0, 0), complete=cost == (0, 0, 0))


def search(
    problem: Problem, found: SearchResult, beams: Iterable[int], stop_flag: Ints
) -> SearchResult:
    """Try each width in turn. A width of 0 only bounds. `stop_flag` is one of a `Stop`'s."""
    count, limited = len(problem.flights), _tightly_limited(problem)
    # Symmetry breaking hides ties, so it is used only where the search would be slow without it.
    break_symmetry, tight = count > max(_SMALL, limited), 2 * limited > count
    bounding = _SPARING_BOUNDS if tight else _FULL_BOUNDS
    for width in beams:
        if found.complete:
            break
        last = found.proven and width >= _TIE_WIDTH
        width = _TIE_WIDTH if last else width
        request = BeamRequest(width, *found.cost, break_symmetry, False, *bounding)
        result, path = beam_search(problem, request, stop_flag)
        late, delay, overtakings, unexplored_late, unexplored_delay, *_, nodes = result.item(0)
        takeoffs = found.takeoffs
        if len(path):
            takeoffs = Takeoffs(*np.empty((2, len(path)), np.int32))
            takeoffs.put(path["flight"], Takeoffs(path["time"], path["pick"]))
        bound = max(found.bound, min((late, delay), (unexplored_late, unexplored_delay)))
        found = SearchResult(
            takeoffs,
            Cost(late, delay, overtakings),
            bound,
            last or unexplored_late == UNBOUNDED,
            found.nodes + nodes,
        )
        if stop_flag[0]:
            break
    return found
