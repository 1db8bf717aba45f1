"""The equal-cost sequences of some flights, fewest moves first."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from heapq import heappop, heappush
from itertools import count, islice
from typing import NamedTuple

import numpy as np

from dman_gui.model.answers import Outcome, Sequences
from dman_gui.model.times import HOUR, Time
from dman_gui.solver.chosen_orders import with_choices
from dman_gui.solver.kernel.splitting import split_points
from dman_gui.solver.problem import Ints, Problem, Takeoffs, waive_tsat_windows
from dman_gui.solver.queries.current_plan import CurrentPlan
from dman_gui.solver.queries.ties import ROOT, Step, Ties, find_ties
from dman_gui.solver.schedule import schedule
from dman_gui.solver.search.segments import SplitChecker
from dman_gui.solver.search.widening import cost_of
from dman_gui.solver.stop import Stop

_WIDTH = 1 << 13
_MOST_EXPANSIONS = 200_000


class _Partial(NamedTuple):
    rank: tuple[int, int, int]
    node: int
    moves: int
    used: int
    """A bit for each flight that has been given a time."""
    path: tuple[tuple[int, int], ...]


def equal_cost_sequences(
    outcome: Outcome, flight_ids: Collection[int], limit: int = 100, stop: Stop | None = None
) -> Sequences:
    """The ties among these flights. Others keep their times, as do started and pinned ones.

    Flights with an issued TSAT keep theirs too, if only the price of changing it rules out a
    cheaper order. The count is None if the search met its limits, or the plan is not a best one.
    """
    current, stop = CurrentPlan(outcome), stop or Stop()
    index, flights = current.translation.index, outcome.plan.by_id
    free = [index[i] for i in flight_ids if i in index and not flights[i].flight.state.started]
    problem = with_choices(current.translation, current.scenario.choices)
    assert problem is not None, "the plan keeps its choices"
    sequences = _sequences(current, problem, free, limit, stop)
    without_tsat = [flight for flight in free if not problem.flights["price"][flight]]
    if sequences.count is None and without_tsat != free:
        return _sequences(current, problem, without_tsat, limit, stop)
    return sequences


def _sequences(
    current: CurrentPlan, problem: Problem, free: list[int], limit: int, stop: Stop
) -> Sequences:
    if not free:
        return Sequences(count=1, first=({},))
    start, end = _around(problem, current.times, free)
    times = current.times[start:end]
    region = _freeing(problem.between(start, end), times, np.array(free) - start)
    cost = cost_of(region, Takeoffs.at(times))
    ties = find_ties(region, cost, _WIDTH, stop)
    if ties is None or ties.cost != cost[:2]:
        return Sequences(count=None, first=({},))
    nearest = list(islice(_nearest_first(ties, times.tolist(), stop), limit))
    # The search weighs flights by their progress too, so by chance a tie may differ in delay.
    weights, flights = current.translation.weights[start:end], np.arange(start, end)
    equal = [other for other in nearest if weights @ other == weights @ times]
    total = ties.paths() if len(equal) == len(nearest) else None
    return Sequences(count=total, first=tuple(current.changes(flights, t) for t in equal))


def adopt_sequence(
    outcome: Outcome, ttots: Mapping[int, Time], stop: Stop | None = None
) -> Outcome:
    """`ttots` is one of the sequences of `outcome`. Later plans keep it while none is better."""
    current = CurrentPlan(outcome)
    return current.with_times(ttots, current.scenario.choices, stop)


def _around(problem: Problem, times: Ints, free: list[int]) -> tuple[int, int]:
    """The whole segments that the free flights are in, or could run into at equal cost."""
    ends = split_points(problem, times)
    delays = times[free].astype(np.int64) - problem.flights["release"][free]
    slack = min(int(delays @ problem.flights["weight"][free]), 24 * HOUR)
    last = max(max(free) + 1, SplitChecker(problem).first_unaffected(times[free] + slack))
    return int(ends[ends <= min(free)].max(initial=0)), int(ends[ends >= last].min())


def _freeing(region: Problem, times: Ints, free: Ints) -> Problem:
    """The problem in which only the `free` flights can change their times.

    A flight that waits only to keep its issued TSAT is not brought forward.
    """
    flights = region.flights
    kept = np.ones(len(flights), np.bool_)
    kept[free] = False
    flights["latest"][kept] = times[kept]
    waive_tsat_windows(flights, slice(None))
    order = np.argsort(times, kind="stable")
    flights["release"][kept] = times[kept]
    while len(early := order[(schedule(region, order) < times)[order]]):
        flights["release"][early[0]] = times[early[0]]
    return region


def _nearest_first(ties: Ties, old_times: list[int], stop: Stop) -> Iterator[Ints]:
    """Best-first search over the paths, and over which of the alike flights takes each time."""
    steps_from: dict[int, list[Step]] = defaultdict(list)
    end = ties.steps[-1].node
    fewest_left = {end: 0}
    for step in reversed(ties.steps):
        steps_from[step.parent].append(step)
        moves = fewest_left[step.node] + all(
            old_times[f] != step.time for f in ties.alike[step.flight]
        )
        fewest_left[step.parent] = min(fewest_left.get(step.parent, moves), moves)

    serial = count()
    heap = [_Partial((0, 0, 0), ROOT, 0, 0, ())]
    for _expansion in range(_MOST_EXPANSIONS):
        if not heap or stop.hurried:
            return
        _, node, moves, used, path = heappop(heap)
        if node == end:
            yield np.array([time for _, time in sorted(path)], np.int32)
        for step in steps_from[node]:
            for flight in ties.released(step):
                if not used >> flight & 1:
                    made = moves + (old_times[flight] != step.time)
                    rank = (made + fewest_left[step.node], -len(path), next(serial))
                    longer = (*path, (flight, step.time))
                    heappush(heap, _Partial(rank, step.node, made, used | 1 << flight, longer))
