"""A problem taken apart: into runways that share no gap, and stretches with a lull between."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from dman_gui.solver.kernel.lulls import stretch_ends
from dman_gui.solver.problem import Ints, Problem
from dman_gui.solver.search.beam import Found, search, start_from
from dman_gui.solver.stop import Stop

_LONG = 64
TOO_LONG = 4096
"""A node costs more the longer its stretch, so beyond this only an exact search is tried."""
_RUNWAY_WIDTH = 64


def independent_parts(problem: Problem) -> list[Ints]:
    """The flights of each group of runways that has no gap or order with any other."""
    rules, runways = problem.rules, problem.flights["runway"]
    if len(runways) and (runways == runways[0]).all():
        return [np.arange(len(runways))]
    of_kind = rules.kinds["runway"]
    leaders, followers = np.nonzero(rules.gaps * (of_kind[:, None] != of_kind))
    links = set(zip(of_kind[leaders].tolist(), of_kind[followers].tolist(), strict=True))
    links.update(map(tuple, runways[problem.orders].tolist()))
    for members in rules.interval_kinds:
        links.update(pairwise(set(of_kind[members].tolist())))
    part = np.arange(of_kind.max(initial=0) + 1)
    for one, other in links:
        part[part == part[one]] = part[other]
    parts = part[runways]
    return [np.flatnonzero(parts == number) for number in sorted(set(parts.tolist()))]


class Lulls:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._first_release = np.minimum.accumulate(problem.flights["release"][::-1])[::-1].copy()
        rules = problem.rules
        self._reach = int(max(rules.gaps.max(), rules.intervals["seconds"].max(initial=0)))

    def horizon(self, times: Ints) -> int:
        """The index from which no flight can be held up by take-offs at these times."""
        return int(self._first_release.searchsorted(np.int32(int(times.max()) + self._reach)))

    def is_clear(self, start: int, times: Ints) -> bool:
        """Whether the flights from `start` on, at these times, disturb no later one."""
        problem = self._problem
        near = problem.flights[start : self.horizon(times)]
        if len(near) <= len(times):
            return True
        padded = np.zeros(len(near), np.int32)
        padded[: len(times)] = times
        return len(times) in stretch_ends(Problem(near, problem.orders[:0], problem.rules), padded)


@dataclass
class Stretch:
    start: int
    end: int
    gone: Ints
    """The tally of the flights before it."""
    problem: Problem
    found: Found

    def __len__(self) -> int:
        return self.end - self.start


class Stretches:
    """A valid plan, cut at its lulls and improved a stretch at a time.

    Each stretch alone is a relaxation, so their bounds add up to a bound for the whole. Their best
    plans together are the best plan, as long as none runs into the next stretch. One that does is
    joined to the next and searched again.
    """

    def __init__(self, problem: Problem, whole: Found) -> None:
        assert whole.times is not None
        self.times = whole.times.copy()
        self._problem = problem
        self._whole_bound = whole.bound
        ends = [len(self.times)] if whole.complete else stretch_ends(problem, self.times).tolist()
        gone = problem.tally(slice(0))
        self.stretches = [Stretch(0, ends[0], gone, problem, whole)]
        if len(ends) > 1:
            self.stretches.clear()
            for start, end in pairwise([0, *ends]):
                self.stretches.append(self._stretch(start, end, gone))
                gone = gone + problem.tally(slice(start, end))

    @cached_property
    def lulls(self) -> Lulls:
        return Lulls(self._problem)

    @property
    def bound(self) -> tuple[int, int]:
        late, delay = zip(*(stretch.found.bound for stretch in self.stretches), strict=True)
        return max(self._whole_bound, (sum(late), sum(delay)))

    @property
    def unsettled_lengths(self) -> list[int]:
        return [len(s) for s in self.stretches if not s.found.complete]

    @property
    def may_be_less_late(self) -> bool:
        return any(s.found.bound[0] < s.found.cost.late for s in self.stretches)

    @property
    def too_long(self) -> bool:
        return max(self.unsettled_lengths, default=0) > TOO_LONG

    def raise_bounds(self, stop: Stop) -> None:
        """Bound each stretch as a whole, and a long one also by each of its runways alone."""
        for stretch in self.stretches:
            if stretch.found.complete or stop.hurried:
                continue
            found = search(stretch.problem, stretch.found, [0], stop.hurry_flag)
            if not found.proven and _LONG < len(stretch) <= TOO_LONG:
                found = found._replace(bound=max(found.bound, _by_runway(stretch.problem, stop)))
            stretch.found = found

    def improve(self, width: int, stop: Stop) -> int:
        """Returns how many nodes it took."""
        number = nodes = 0
        while number < len(self.stretches) and not stop.hurried:
            stretch = self.stretches[number]
            found = search(stretch.problem, stretch.found, [width], stop.hurry_flag)
            assert found.times is not None
            nodes += found.nodes - stretch.found.nodes
            unchanged = found.times is stretch.found.times
            if unchanged or self.is_clear(number, found.times):
                stretch.found = found
                self.times[stretch.start : stretch.end] = found.times
                number += 1
            else:
                self.join(number)
        return nodes

    def is_clear(self, number: int, times: Ints) -> bool:
        last = number == len(self.stretches) - 1
        return last or self.lulls.is_clear(self.stretches[number].start, times)

    def join(self, number: int) -> None:
        """Make one stretch of this one and the next."""
        first, second = self.stretches[number : number + 2]
        self.stretches[number : number + 2] = [self._stretch(first.start, second.end, first.gone)]

    def _stretch(self, start: int, end: int, gone: Ints) -> Stretch:
        problem = self._problem.between(start, end, gone)
        return Stretch(start, end, gone, problem, start_from(problem, self.times[start:end].copy()))


def _by_runway(problem: Problem, stop: Stop) -> tuple[int, int]:
    runways = problem.flights["runway"]
    alone = [problem.only(np.flatnonzero(runways == runway)) for runway in np.unique(runways)]
    if len(alone) == 1:
        return 0, 0
    found = [search(one, start_from(one, None), [_RUNWAY_WIDTH], stop.hurry_flag) for one in alone]
    return sum(one.bound[0] for one in found), sum(one.bound[1] for one in found)
