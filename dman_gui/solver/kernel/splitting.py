"""Where a plan can be split into segments that do not affect each other."""

from dman_gui.solver.kernel.arrays import filled
from dman_gui.solver.kernel.costs import Flight, on_runway
from dman_gui.solver.kernel.jit import entry, inner
from dman_gui.solver.kernel.tables import longest_interval
from dman_gui.solver.problem import NEVER, NONE, Ints, Problem


@entry
def split_points(problem: Problem, times: Ints) -> Ints:
    """The indices before which every flight, at these times, is clear of all later releases.

    With runway choice that holds whichever runways they take.
    """
    count, picks = len(problem.flights), 1 + problem.alternatives.shape[1]
    first_release, touches = filled(count + 1, NEVER), filled(count, 0)
    for index in range(count - 1, -1, -1):
        first_release[index] = first_release[index + 1]
        for pick in range(picks):
            flight = on_runway(problem, index, pick)
            if flight.kind != NONE:
                first_release[index] = min(first_release[index], flight.release)
    for row in range(len(problem.orders)):
        first, second = problem.orders[row, 0], problem.orders[row, 1]
        touches[second] = max(touches[second], first)

    ends, found, touched = filled(count, 0), 0, 0
    for index in range(count):
        touched = max(touched, touches[index], index)
        for pick in range(picks):
            leader = on_runway(problem, index, pick)
            if leader.kind != NONE:
                touched = _last_held_up(problem, first_release, leader, times[index], touched)
        if touched == index:
            ends[found] = index + 1
            found += 1
    return ends[:found]


@inner
def _last_held_up(
    problem: Problem, first_release: Ints, leader: Flight, time: int, touched: int
) -> int:
    """The last flight that this take-off can hold up, or `touched` if that is later."""
    gaps = problem.rules.gaps[leader.kind]
    reach = interval = longest_interval(problem.rules, leader.kind)
    for gap in gaps:
        reach = max(reach, gap)
    other = touched + 1
    while first_release[other] < time + reach and other < len(problem.flights):
        for pick in range(1 + problem.alternatives.shape[1]):
            flight = on_runway(problem, other, pick)
            if flight.kind != NONE and flight.release < time + max(interval, gaps[flight.kind]):
                touched = other
        other += 1
    return touched
