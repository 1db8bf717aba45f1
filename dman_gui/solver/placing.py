"""The best plan in which some flights take given places on a ladder."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dman_gui.solver.kernel.lulls import stretch_ends
from dman_gui.solver.optimiser import REFINE_EFFORT
from dman_gui.solver.problem import LANES, NEVER, NONE, Ints, Problem, places
from dman_gui.solver.schedule import keeps_limits, schedule
from dman_gui.solver.search import search, start_from, widths_within
from dman_gui.solver.stop import Stop
from dman_gui.solver.stretches import Lulls


class Placed(NamedTuple):
    flights: Ints
    times: Ints


class Placing:
    """Only the stretches that the move touches are searched, and those that it then runs into."""

    def __init__(self, problem: Problem, times: Ints, ladder: Sequence[int], movers: Ints) -> None:
        """`ladder` is its flights in their new order, and `movers` those held to their places."""
        self._problem, self._movers = problem, movers
        self._ladder = np.array(ladder)
        self._ends = stretch_ends(problem, times)
        self._lulls = Lulls(problem)
        # The plain reading of the move: the ladder's flights take its old times in the new order.
        self._plain = times.copy()
        self._plain[self._ladder] = np.sort(times[self._ladder])
        touched = np.append(np.flatnonzero(self._plain != times), movers)
        self._start = int(self._ends[self._ends <= touched.min()].max(initial=0))
        self._end = self._end_from(int(touched.max()) + 1)

    def plain_shift(self) -> int:
        """The furthest that the plain reading puts a limited flight from its first-come place."""
        region = self._region(self._end, past_limit=False)
        order = np.argsort(self._plain[self._start : self._end], kind="stable")
        shifts = np.abs(places(region.flights["queue"], order) - region.flights["rank"])
        return int(shifts[region.flights["max_shift"] != NEVER].max(initial=0))

    def best(self, stop: Stop, *, past_limit: bool) -> Placed | None:
        end = self._end
        while True:
            region = self._region(end, past_limit)
            if _out_of_reach(region):
                return None
            order = np.argsort(self._plain[self._start : end], kind="stable")
            times = schedule(region, order, region.flights["promise"])
            if self._lulls.is_clear(self._start, times):
                found = start_from(region, times if keeps_limits(region, times) else None)
                widths = widths_within(REFINE_EFFORT, len(times))[1:] or [8]
                found = search(region, found, widths, stop.cancel_flag)
                stop.raise_if_cancelled()
                if found.times is None:
                    return None
                times = found.times
                if self._lulls.is_clear(self._start, times):
                    return Placed(np.arange(self._start, end), times)
            end = self._end_from(self._lulls.horizon(times))

    def _end_from(self, index: int) -> int:
        return int(self._ends[self._ends >= index].min())

    def _region(self, end: int, past_limit: bool) -> Problem:
        start = self._start
        region = self._problem.between(start, end)
        flights, movers = region.flights, self._movers - start
        ladder = self._ladder[(start <= self._ladder) & (self._ladder < end)] - start
        flights["on_ladder"][ladder] = 1
        flights["place"][movers] = [np.flatnonzero(ladder == mover)[0] for mover in movers]
        flights["promise"][movers] = NONE
        order = np.argsort(self._plain[start:end], kind="stable")
        flights["usual"] = places(flights["runway"], order)
        if past_limit:
            flights["queue"][movers] = LANES * flights["runway"][movers]
            flights["max_shift"][movers] = NEVER
            flights["rank"] = places(flights["queue"])
        return region


def _out_of_reach(region: Problem) -> bool:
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
