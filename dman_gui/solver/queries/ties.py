"""All the best plans of a problem, as a graph whose paths they are."""

from bisect import bisect_right
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dman_gui.solver.kernel.beam_search import BeamRequest, beam_search
from dman_gui.solver.kernel.pruning import UNBOUNDED
from dman_gui.solver.problem import NEVER, NONE, Cost, Ints, Problem
from dman_gui.solver.stop import Stop

ROOT = NONE

_INTERCHANGEABLE_IF_EQUAL = ["kind", "profile", "weight", "latest", "slot_end"]


class Step(NamedTuple):
    """An edge of the graph: one flight leaves at one time."""

    node: int
    parent: int
    flight: int
    pick: int
    time: int


class Ties(NamedTuple):
    """The best plans of a problem.

    In the graph, flights that differ only in their release leave in that order. Any of them that
    is released could take such a take-off instead, and `paths` counts those ways back in.
    """

    cost: tuple[int, int]
    steps: list[Step]
    """Parents before children; the last step's node is the end of every path."""
    alike: list[list[int]]
    """For each flight, those that may stand in for it, itself included, by release."""
    releases: list[int]

    def released(self, step: Step) -> list[int]:
        alike = self.alike[step.flight]
        return alike[: bisect_right(alike, step.time, key=self.releases.__getitem__)]

    def paths(self) -> int:
        ways: dict[int, int] = defaultdict(int, {ROOT: 1})
        for step in self.steps:
            choices = len(self.released(step)) - self.alike[step.flight].index(step.flight)
            ways[step.node] += ways[step.parent] * choices
        return ways[self.steps[-1].node]

    def latest_times(self) -> Ints:
        latest = np.zeros(len(self.alike), np.int32)
        for step in self.steps:
            latest[step.flight] = max(latest[step.flight], step.time)
        return latest


def find_ties(problem: Problem, at_most: Cost, width: int, stop: Stop) -> Ties | None:
    """`at_most` is the cost of some plan. None if a layer needs more than `width` nodes."""
    alike = _alike(problem)
    groups = {group[0]: group for group in alike}.values()
    in_order = np.array([pair for group in groups for pair in pairwise(group)], np.int32)
    ordered = problem._replace(orders=np.concatenate((problem.orders, in_order.reshape(-1, 2))))
    request = BeamRequest(
        width, at_most.late, at_most.delay, UNBOUNDED, break_symmetry=False, counting=True
    )
    result, trail = beam_search(ordered, request, stop.hurry_flag)
    stop.raise_if_cancelled()
    late, delay, _, unexplored_late, *_ = result.item(0)
    if unexplored_late != UNBOUNDED or not len(trail):
        return None
    useful, steps = {int(trail["node"][-1])}, []
    for step in reversed(trail.tolist()):
        if step[0] in useful:
            useful.add(step[1])
            steps.append(Step(*step))
    return Ties((late, delay), steps[::-1], alike, problem.first_releases().tolist())


def _alike(problem: Problem) -> list[list[int]]:
    flights = problem.flights
    free = (flights["max_shift"] == NEVER) & (flights["price"] == 0)
    free[problem.orders.ravel()] = False
    for others in problem.alternatives.T:
        free &= others["kind"] == NONE
    traits = flights[_INTERCHANGEABLE_IF_EQUAL].tolist()
    groups: dict[object, list[int]] = defaultdict(list)
    keys = [traits[index] if free[index] else index for index in range(len(flights))]
    for index in np.argsort(flights["release"], kind="stable").tolist():
        groups[keys[index]].append(index)
    return [groups[key] for key in keys]
