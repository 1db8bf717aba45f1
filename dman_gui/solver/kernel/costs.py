"""When a flight may leave, and what that costs."""

from typing import Any

from dman_gui.solver.kernel.arrays import filled, highest, sorted_indices
from dman_gui.solver.kernel.jit import allocating, entry, inline, inner
from dman_gui.solver.problem import MISSED_SLOT, Ints, Problem, Records, Rules

Flight = Any
"""One record of dtype FLIGHT."""


@inline
def first_allowed(rules: Rules, profile: int, time: int) -> int:
    low, last = rules.blocked_from[profile], rules.blocked_from[profile + 1]
    high = last
    while low < high:
        middle = (low + high) >> 1
        if rules.blocked[middle, 1] <= time:
            low = middle + 1
        else:
            high = middle
    return rules.blocked[low, 1] if low < last and rules.blocked[low, 0] <= time else time


@inline
def lateness(flight: Flight, time: int) -> int:
    late: int = MISSED_SLOT + time - flight.slot_end if time > flight.slot_end else 0
    return late


@inline
def late_window_cost(flight: Flight, time: int) -> int:
    return int(flight.price) if time > flight.window_last else 0


@inline
def delay_cost(flight: Flight, time: int) -> int:
    price = flight.price if time < flight.window_first else late_window_cost(flight, time)
    cost: int = flight.weight * (time - flight.etot) + price + flight.runway_price
    return cost


@inner
def on_runway(problem: Problem, flight: int, pick: int) -> Flight:
    return problem.alternatives[flight, pick - 1] if pick else problem.flights[flight]


@entry
def plan_cost(problem: Problem, times: Ints, picks: Ints) -> tuple[int, int, int]:
    late = delay = overtakings = 0
    order = sorted_indices(times)
    for index in order:
        flight = on_runway(problem, index, picks[index])
        late += lateness(flight, times[index])
        delay += delay_cost(flight, times[index])
        overtakings += flight.moved
    for runway in range(highest(problem.flights["listed_runway"]) + 1):
        overtakings += _overtakings(problem.flights, order, runway)
    return late, delay, overtakings


@allocating
def _overtakings(flights: Records, order: Ints, runway: int) -> int:
    """Each step of an insertion sort undoes one pair that is out of order."""
    reference_place, size, steps = filled(len(order), 0), 0, 0
    for index in order:
        if flights[index].listed_runway == runway:
            position = size
            while position > 0 and reference_place[position - 1] > flights[index].reference_place:
                reference_place[position] = reference_place[position - 1]
                position -= 1
            reference_place[position] = flights[index].reference_place
            steps, size = steps + size - position, size + 1
    return steps
