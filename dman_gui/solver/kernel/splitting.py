"""Where a plan can be split into segments that do not affect each other."""

from dman_gui.solver.kernel.arrays import filled
from dman_gui.solver.kernel.jit import entry
from dman_gui.solver.kernel.tables import longest_interval
from dman_gui.solver.problem import NEVER, Ints, Problem


@entry
def split_points(problem: Problem, times: Ints) -> Ints:
    """The indices before which every flight, at these times, is clear of all later releases."""
    flights, rules, count = problem.flights, problem.rules, len(problem.flights)
    first_release, touches = filled(count + 1, NEVER), filled(count, 0)
    for index in range(count - 1, -1, -1):
        first_release[index] = min(first_release[index + 1], flights[index].release)
    for row in range(len(problem.orders)):
        first, second = problem.orders[row, 0], problem.orders[row, 1]
        touches[second] = max(touches[second], first)

    ends, found, touched = filled(count, 0), 0, 0
    for index in range(count):
        kind = flights[index].kind
        reach = interval = longest_interval(rules, kind)
        for gap in rules.gaps[kind]:
            reach = max(reach, gap)
        touched = max(touched, touches[index], index)
        other = touched + 1
        while first_release[other] < times[index] + reach and other < count:
            gap = max(interval, rules.gaps[kind, flights[other].kind])
            if flights[other].release < times[index] + gap:
                touched = other
            other += 1
        if touched == index:
            ends[found] = index + 1
            found += 1
    return ends[:found]
