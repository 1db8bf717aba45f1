"""The best plan in which some flights take given places on a ladder."""

from typing import NamedTuple

import numpy as np

from dman_gui.model.times import HOUR
from dman_gui.solver.kernel.splitting import split_points
from dman_gui.solver.problem import NEVER, NONE, Ints, Problem, Takeoffs, places, waive_tsat_windows
from dman_gui.solver.schedule import keeps_limits, largest_shift, schedule
from dman_gui.solver.search.segments import SplitChecker
from dman_gui.solver.search.widening import SearchResult, as_incumbent, cost_of, search, widths
from dman_gui.solver.stop import Stop

_FURTHEST_S = 2 * HOUR
_MOST_NODES = 200_000
"""A drop that needs more nodes gets the best plan found, and is priced by that plan."""


class Placement(NamedTuple):
    """New times for the flights around a move."""

    flights: Ints
    times: Ints
    extra_cost: tuple[int, int]
    """Lateness and delay cost, beyond those of the current plan."""


class PlacementSearch:
    """Searches only the segments that a move touches, and those that it could draw in."""

    def __init__(
        self, problem: Problem, times: Ints, ladder: Ints, movers: Ints, freed: Ints
    ) -> None:
        """`ladder` is its flights in their new order, and `movers` those held to their places.

        `freed` are other flights that the move may let go sooner.
        """
        self._problem, self._times, self._movers = problem, times, movers
        self._ladder = ladder
        self._ends = split_points(problem, times)
        self._splits = SplitChecker(problem)
        # The bare move: the ladder's flights take its old times in the new order.
        self._bare_times = times.copy()
        self._bare_times[self._ladder] = np.sort(times[self._ladder])
        self._touched = np.concatenate((np.flatnonzero(self._bare_times != times), movers, freed))

    def bare_shift(self) -> int:
        """The furthest that the bare move puts a limited flight from its first-come place."""
        return largest_shift(self._problem, self._bare_times)

    def best(self, stop: Stop, *, past_limit: bool) -> Placement | None:
        """None if there is no valid plan. The region grows until nothing outside it could gain.

        A flight that is further away than the move costs cannot gain by passing a mover.
        """
        if _is_plainly_past_limit(self._region(*self._within(_FURTHEST_S), past_limit)):
            return None
        start, end = self._within(0)
        while True:
            region = self._region(start, end, past_limit)
            found = self._search(region, start, stop)
            times = found.takeoffs.times if found.takeoffs else None
            if times is not None and not self._splits.is_clear(start, times):
                end = self._end_from(self._splits.first_unaffected(times))
                continue
            late, delay, _ = cost_of(region, Takeoffs.at(self._times[start:end]))
            extra = found.cost.late - late, found.cost.delay - delay
            worth_s = extra[1] // int(self._problem.flights["weight"].min())
            first, last = self._within(_FURTHEST_S if extra[0] > 0 else worth_s)
            if start <= first and last <= end:
                flights = np.arange(start, end)
                return None if times is None else Placement(flights, times, extra)
            start, end = min(start, first), max(end, last)

    def _search(self, region: Problem, start: int, stop: Stop) -> SearchResult:
        """If even the bare move runs into the next segment, that is returned unsearched."""
        order = np.argsort(self._bare_times[start : start + len(region.flights)], kind="stable")
        times = schedule(region, order, region.flights["window_first"])
        if not self._splits.is_clear(start, times):
            return as_incumbent(region, Takeoffs.at(times))
        found = as_incumbent(region, Takeoffs.at(times) if keeps_limits(region, times) else None)
        found = search(region, found, widths(region, _MOST_NODES // len(times)), stop.cancel_flag)
        stop.raise_if_cancelled()
        return found

    def _within(self, seconds: int) -> tuple[int, int]:
        """Whole segments, with every flight that is this close to those that the move touches."""
        seconds = min(seconds, _FURTHEST_S)
        times, releases = self._times, self._problem.flights["release"]
        earliest, latest = int(releases[self._touched].min()), int(times[self._touched].max())
        near = np.flatnonzero((times > earliest - seconds) & (releases < latest + seconds))
        near = np.append(near, self._touched)
        start = int(self._ends[self._ends <= near.min()].max(initial=0))
        return start, self._end_from(int(near.max()) + 1)

    def _end_from(self, index: int) -> int:
        return int(self._ends[self._ends >= index].min())

    def _region(self, start: int, end: int, past_limit: bool) -> Problem:
        region = self._problem.between(start, end)
        flights, movers = region.flights, self._movers - start
        ladder = self._ladder[(start <= self._ladder) & (self._ladder < end)] - start
        flights["on_ladder"][ladder] = 1
        flights["place"][movers] = [np.flatnonzero(ladder == mover)[0] for mover in movers]
        waive_tsat_windows(flights, movers)
        order = np.argsort(self._bare_times[start:end], kind="stable")
        flights["reference_place"] = places(flights["listed_runway"], order)
        if past_limit:
            flights["queue"][movers] = flights["listed_runway"][movers]
            flights["max_shift"][movers] = NEVER
            flights["rank"] = places(flights["queue"])
        return region


def _is_plainly_past_limit(region: Problem) -> bool:
    """A quick refusal: a mover's place on the ladder already puts it past the shift limit."""
    flights = region.flights
    on_ladder = flights["on_ladder"] == 1
    for mover in flights[flights["place"] != NONE]:
        in_queue = flights["queue"] == mover["queue"]
        soonest = mover["place"] - np.count_nonzero(on_ladder & ~in_queue)
        latest = mover["place"] + np.count_nonzero(in_queue & ~on_ladder)
        if max(soonest - mover["rank"], mover["rank"] - latest) > mover["max_shift"]:
            return True
    return False
