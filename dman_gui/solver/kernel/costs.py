"""When a flight may leave, and what that costs."""

from typing import Any

from dman_gui.solver.kernel.arrays import filled, highest, sorted_indices
from dman_gui.solver.kernel.jit import entry, inline
from dman_gui.solver.problem import HELD_RATE, PROMISE_S, Ints, Records, Rules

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
    late: int = max(0, time - flight.slot_end) + HELD_RATE * max(0, time - flight.held)
    return late


@inline
def slip_cost(flight: Flight, time: int) -> int:
    return int(flight.price) if time > flight.promise + PROMISE_S else 0


@inline
def delay_cost(flight: Flight, time: int) -> int:
    price = flight.price if time < flight.promise else slip_cost(flight, time)
    cost: int = flight.weight * (time - flight.etot) + price
    return cost


@entry
def plan_cost(flights: Records, times: Ints) -> tuple[int, int, int]:
    late = delay = moved = 0
    taken = filled(highest(flights["runway"]) + 1, 0)
    for index in sorted_indices(times):
        flight = flights[index]
        late += lateness(flight, times[index])
        delay += delay_cost(flight, times[index])
        moved += flight.usual != taken[flight.runway]
        taken[flight.runway] += 1
    return late, delay, moved
