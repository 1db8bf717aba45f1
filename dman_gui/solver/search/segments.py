"""Splitting a problem into runways that share no gap, and into segments with a pause between."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from dman_gui.solver.kernel.splitting import split_points
from dman_gui.solver.problem import NONE, Ints, Problem
from dman_gui.solver.search.parallel import search_all
from dman_gui.solver.search.widening import SearchResult, as_incumbent, search, sum_of_bounds
from dman_gui.solver.stop import Stop

TOO_LONG = 4096
"""A node costs more the longer its segment, so beyond this only an exact search is tried."""


def independent_parts(problem: Problem) -> list[Ints]:
    """The flights of each group of runways that shares no gap, order or flight with others."""
    rules, runways = problem.rules, problem.flights["runway"]
    listed = problem.flights["listed_runway"]
    if len(runways) and (runways == runways[0]).all() and not problem.has_choice:
        return [np.arange(len(runways))]
    of_kind = rules.kinds["runway"]
    leaders, followers = np.nonzero(rules.gaps * (of_kind[:, None] != of_kind))
    links = set(zip(of_kind[leaders].tolist(), of_kind[followers].tolist(), strict=True))
    links.update(map(tuple, runways[problem.orders].tolist()))
    for records in problem.records:
        moved = (records["kind"] != NONE) & (records["runway"] != listed)
        links.update(zip(records["runway"][moved].tolist(), listed[moved].tolist(), strict=True))
    for members in rules.interval_kinds:
        links.update(pairwise(set(of_kind[members].tolist())))
    part = np.arange(max(of_kind.max(initial=0), listed.max(initial=0)) + 1)
    for one, other in links:
        part[part == part[one]] = part[other]
    parts = part[runways]
    return [np.flatnonzero(parts == number) for number in sorted(set(parts.tolist()))]


class SplitChecker:
    """Tells whether new times for some flights would hold up those after them."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._first_release = np.minimum.accumulate(problem.first_releases()[::-1])[::-1].copy()
        rules = problem.rules
        self._reach = int(max(rules.gaps.max(), rules.intervals["seconds"].max(initial=0)))

    def first_unaffected(self, times: Ints) -> int:
        """The index from which no flight can be held up by take-offs at these times."""
        return int(self._first_release.searchsorted(np.int32(int(times.max()) + self._reach)))

    def is_clear(self, start: int, times: Ints) -> bool:
        """Whether the flights from `start` on, at these times, disturb no later one."""
        problem, end = self._problem, self.first_unaffected(times)
        if end - start <= len(times):
            return True
        others = problem.alternatives[start:end]
        near = Problem(problem.flights[start:end], problem.orders[:0], problem.rules, others)
        padded = np.zeros(end - start, np.int32)
        padded[: len(times)] = times
        return len(times) in split_points(near, padded)


@dataclass(eq=False)
class Segment:
    """The flights from `start` up to `end`, as a problem of their own."""

    start: int
    end: int
    departed: Ints
    """How many flights of each queue come before it."""
    problem: Problem
    found: SearchResult

    def __len__(self) -> int:
        return self.end - self.start


class Segments:
    """A valid plan, split where the traffic pauses, and improved a segment at a time.

    Each segment alone is a relaxation, so their bounds add up to a bound for the whole. Their best
    plans together are the best plan, as long as none runs into the next segment. One that does is
    joined to the next and searched again.
    """

    def __init__(self, problem: Problem, whole: SearchResult) -> None:
        assert whole.takeoffs is not None
        self.takeoffs = whole.takeoffs.only(slice(None))
        self._problem = problem
        self._whole_bound = whole.bound
        times = self.takeoffs.times
        ends = [len(times)] if whole.complete else split_points(problem, times).tolist()
        departed = problem.count_by_queue(slice(0))
        self.segments = [Segment(0, ends[0], departed, problem, whole)]
        if len(ends) > 1:
            self.segments.clear()
            for start, end in pairwise([0, *ends]):
                self.segments.append(self._segment(start, end, departed))
                departed = departed + problem.count_by_queue(slice(start, end))

    @cached_property
    def splits(self) -> SplitChecker:
        return SplitChecker(self._problem)

    @property
    def bound(self) -> tuple[int, int]:
        return max(self._whole_bound, sum_of_bounds(s.found.bound for s in self.segments))

    @property
    def unfinished_lengths(self) -> list[int]:
        return [len(s) for s in self.segments if not s.found.complete]

    @property
    def may_be_less_late(self) -> bool:
        return any(s.found.bound[0] < s.found.cost.late for s in self.segments)

    @property
    def too_long(self) -> bool:
        return max(self.unfinished_lengths, default=0) > TOO_LONG

    def raise_bounds(self, stop: Stop) -> None:
        """Bound each segment as a whole."""
        for segment in self.segments:
            if not (segment.found.complete or stop.hurried):
                segment.found = search(segment.problem, segment.found, [0], stop.hurry_flag)

    def accept(self, results: Sequence[SearchResult | None]) -> list[Segment]:
        """Take each segment's new plan, if it has one. Returns those that had to be joined."""
        joined: list[Segment] = []
        # From the end, so that a segment is joined to the next one's new plan.
        for number, found in reversed(list(enumerate(results))):
            if found is None:
                continue
            segment = self.segments[number]
            assert found.takeoffs is not None
            unchanged = found.takeoffs is segment.found.takeoffs
            if unchanged or self.is_clear(number, found.takeoffs.times):
                segment.found = found
                self.takeoffs.put(slice(segment.start, segment.end), found.takeoffs)
            else:
                self.join(number)
                joined = [other for other in joined if other.start >= self.segments[number].end]
                joined.append(self.segments[number])
        return joined

    def is_clear(self, number: int, times: Ints) -> bool:
        last = number == len(self.segments) - 1
        return last or self.splits.is_clear(self.segments[number].start, times)

    def join(self, number: int) -> None:
        """Make one segment of this one and the next."""
        first, second = self.segments[number : number + 2]
        self.segments[number : number + 2] = [
            self._segment(first.start, second.end, first.departed)
        ]

    def _segment(self, start: int, end: int, departed: Ints) -> Segment:
        problem = self._problem.between(start, end, departed)
        found = as_incumbent(problem, self.takeoffs.only(slice(start, end)))
        return Segment(start, end, departed, problem, found)


def improve_all(parts: Sequence[Segments], width: int, stop: Stop) -> int:
    """Give every unfinished segment a beam of this width. Returns how many nodes it took."""
    due = [s for part in parts for s in part.segments if not s.found.complete]
    nodes = 0
    while due and not stop.hurried:
        results = search_all([(s.problem, s.found, [width]) for s in due], stop.hurry_flag)
        nodes += sum(found.nodes - s.found.nodes for s, found in zip(due, results, strict=True))
        by_segment = dict(zip(due, results, strict=True))
        due = [s for part in parts for s in part.accept(list(map(by_segment.get, part.segments)))]
    return nodes
