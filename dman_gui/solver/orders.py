"""Pairs of flights of which one must leave before the other."""

from collections.abc import Collection, Mapping

import numpy as np

from dman_gui.solver.problem import Ints, Problem
from dman_gui.solver.schedule import AllowedTimes


def with_orders(
    problem: Problem,
    pairs: Collection[tuple[int, int]],
    index: Mapping[int, int],
    fixed: Mapping[int, int],
) -> Problem:
    """The problem in which the first of each pair of flight ids leaves before the second.

    `index` has the flights of the problem, and `fixed` the times of those that are not in it.
    """
    problem, allowed, orders = problem.copy(), AllowedTimes(problem.rules), []
    for first, second in sorted(pairs):
        if first in index and second in index:
            orders.append((index[first], index[second]))
        elif first in index and second in fixed:
            for flight in (records[index[first]] for records in problem.records):
                flight["latest"] = min(flight["latest"], fixed[second])
        elif first in fixed and second in index:
            for flight in (records[index[second]] for records in problem.records):
                flight["release"] = allowed(flight["profile"], max(flight["release"], fixed[first]))
    added = np.array(orders, np.int32).reshape(-1, 2)
    return problem._replace(orders=np.concatenate((problem.orders, added)))


def most_urgent_first(problem: Problem) -> Ints:
    """The first-come order, but those that must leave before a pinned flight come first."""
    latest = problem.flights["latest"].copy()
    for first, second in sorted(problem.orders.tolist(), reverse=True):
        latest[first] = min(latest[first], latest[second])
    return np.argsort(latest, kind="stable")
