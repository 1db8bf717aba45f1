"""What the search works out once about a problem."""

from typing import NamedTuple

import numpy as np

from dman_gui.solver.kernel.arrays import filled, highest, renumber
from dman_gui.solver.kernel.costs import Flight
from dman_gui.solver.kernel.jit import allocating, inner
from dman_gui.solver.problem import NEVER, NONE, Ints, Problem, Records, Rules

LINK = np.dtype(
    [
        ("key", "i8"),  # random, for hashing sets of flights
        ("kind", "u4"),  # kinds, queues and runways are numbered afresh for each problem
        ("queue", "u4"),
        ("runway", "u4"),
        ("previous_of_kind", "i4"),
        ("next_of_kind", "i4"),
        ("next_in_queue", "i4"),
        ("kind_release", "i4"),  # the earliest release from this flight on
        ("queue_release", "i4"),
        ("queue_reference_place", "i4"),  # the least from this flight on
        ("orders_from", "i4"),  # its predecessors, in `Tables.predecessors`
        ("orders_end", "i4"),
    ],
    align=True,
)

_MOST_SYMMETRY_ORDERS = 6
_MOST_SYMMETRY_CANDIDATES = 64


class Tables(NamedTuple):
    """A problem, with the lists and gap tables that the search derives from it."""

    flights: Records
    links: Records
    predecessors: Ints
    rules: Rules
    kinds: Ints
    """Each kind's number in `rules`."""
    gaps: Ints
    reach: Ints
    """The longest that a flight of each kind can hold up another."""
    intervals: Ints
    """The longest that it can do so by timed intervals alone."""
    queues: int
    runways: int
    last_place: int
    """The last place on the ladder that a flight must take, or NONE."""
    time_invariant: bool
    """Nothing depends on the time of day, so a plan can be shifted later as a whole."""


@allocating
def build_tables(problem: Problem, break_symmetry: bool, distinct_orders: bool) -> Tables:
    flights, rules = problem.flights, problem.rules
    kind_of, firsts = renumber(flights["kind"])
    queue_of, queues = renumber(flights["queue"])
    runway_of, runways = renumber(flights["runway"])
    links = np.empty(len(flights), LINK)
    key = 1
    for index in range(len(flights)):
        key = key * 6364136223846793005 + 1442695040888963407  # Knuth's generator
        link = links[index]
        link.key, link.previous_of_kind = key >> 24, NONE
        link.kind, link.queue, link.runway = kind_of[index], queue_of[index], runway_of[index]
    _link_flights(flights, links, len(firsts), len(queues))

    kinds, intervals = filled(len(firsts), 0), filled(len(firsts), 0)
    for kind, first in enumerate(firsts):
        kinds[kind] = flights[first].kind
        intervals[kind] = longest_interval(rules, kinds[kind])
    gaps, reach = _gaps(rules, kinds, distinct_orders)
    return Tables(
        flights,
        links,
        _predecessors(problem, links, break_symmetry),
        rules,
        kinds,
        gaps,
        reach,
        intervals,
        len(queues),
        len(runways),
        highest(flights["place"]),
        _is_time_invariant(problem),
    )


@allocating
def _link_flights(flights: Records, links: Records, kinds: int, queues: int) -> None:
    next_of_kind, kind_release = filled(kinds, NONE), filled(kinds, NEVER)
    next_in_queue, queue_release = filled(queues, NONE), filled(queues, NEVER)
    queue_reference_place = filled(queues, NEVER)
    for index in range(len(flights) - 1, -1, -1):
        link, release = links[index], flights[index].release
        link.next_of_kind, next_of_kind[link.kind] = next_of_kind[link.kind], index
        if link.next_of_kind != NONE:
            links[link.next_of_kind].previous_of_kind = index
        link.next_in_queue, next_in_queue[link.queue] = next_in_queue[link.queue], index
        link.kind_release = kind_release[link.kind] = min(kind_release[link.kind], release)
        link.queue_release = queue_release[link.queue] = min(queue_release[link.queue], release)
        link.queue_reference_place = min(
            queue_reference_place[link.queue], flights[index].reference_place
        )
        queue_reference_place[link.queue] = link.queue_reference_place


@allocating
def _gaps(rules: Rules, kinds: Ints, distinct_orders: bool) -> tuple[Ints, Ints]:
    gaps, reach = np.empty((len(kinds), len(kinds)), np.int32), filled(len(kinds), 0)
    for row, leader in enumerate(kinds):
        for column, follower in enumerate(kinds):
            gap = rules.gaps[leader, follower]
            # Take-offs in the same second come in runway order, so each plan has one order.
            if distinct_orders and rules.kinds[follower].runway < rules.kinds[leader].runway:
                gap = max(gap, 1)
            gaps[row, column], reach[row] = gap, max(reach[row], gap)
        reach[row] = max(reach[row], longest_interval(rules, leader))
    return gaps, reach


@inner
def longest_interval(rules: Rules, kind: int) -> int:
    longest = 0
    for number in range(len(rules.intervals)):
        if rules.interval_kinds[number, kind]:
            longest = max(longest, rules.intervals[number].seconds)
    return longest


@allocating
def _predecessors(problem: Problem, links: Records, break_symmetry: bool) -> Ints:
    flights, orders = problem.flights, problem.orders
    ordered, waits_for = filled(len(flights), 0), filled(len(flights), 0)
    for row in range(len(orders)):
        ordered[orders[row, 0]] = ordered[orders[row, 1]] = 1
        waits_for[orders[row, 1]] += 1
    end = 0
    for index in range(len(flights)):
        links[index].orders_from = links[index].orders_end = end
        end += waits_for[index] + _MOST_SYMMETRY_ORDERS
    predecessors = filled(end, NONE)
    for row in range(len(orders)):
        link = links[orders[row, 1]]
        predecessors[link.orders_end] = orders[row, 0]
        link.orders_end += 1
    for first in range(len(flights) - 1 if break_symmetry else -1, -1, -1):
        second = links[first].next_of_kind
        for _ in range(_MOST_SYMMETRY_CANDIDATES):
            if second == NONE or ordered[first]:
                break
            link = links[second]
            has_room = (
                not ordered[second] and link.orders_end - link.orders_from < _MOST_SYMMETRY_ORDERS
            )
            if has_room and _can_lead_at_no_cost(flights[first], flights[second]):
                predecessors[link.orders_end] = first
                link.orders_end += 1
                if _has_same_costs(flights[first], flights[second]):
                    break
            second = link.next_of_kind
    return predecessors


@inner
def _can_lead_at_no_cost(first: Flight, second: Flight) -> bool:
    """Symmetry breaking: of two flights of a kind, the earlier and more urgent can go first."""
    return bool(
        first.profile == second.profile
        and first.queue == second.queue
        and first.release <= second.release
        and first.weight >= second.weight
        and first.latest <= second.latest
        # Of two different slots, giving up the earlier one may be what saves the other.
        and (first.slot_end == second.slot_end or second.slot_end == NEVER)
        and first.price == second.price == 0
        and first.place == second.place == NONE
    )


@inner
def _has_same_costs(first: Flight, second: Flight) -> bool:
    return bool(first.weight == second.weight and first.slot_end == second.slot_end)


@inner
def _is_time_invariant(problem: Problem) -> bool:
    rules = problem.rules
    start = NEVER
    for flight in problem.flights:
        start = min(start, flight.release)
        limited = flight.latest < NEVER - 1 or flight.slot_end < NEVER
        last_span = rules.blocked_from[flight.profile + 1] - 1
        blocked = (
            last_span >= rules.blocked_from[flight.profile]
            and rules.blocked[last_span, 1] > flight.release
        )
        if limited or blocked or flight.price > 0:
            return False
    for interval in rules.intervals:  # noqa: SIM110, as Numba has no generators
        if interval.end > start:
            return False
    return True
