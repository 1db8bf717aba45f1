"""What the search works out once about a problem.

It works on rows. A row is one flight on one runway, and a flight's rows are adjacent.
"""

from typing import NamedTuple

import numpy as np

from dman_gui.solver.kernel.alike_runways import alike_kinds
from dman_gui.solver.kernel.arrays import filled, highest, renumber
from dman_gui.solver.kernel.costs import on_runway
from dman_gui.solver.kernel.jit import allocating, inner
from dman_gui.solver.problem import FLIGHT, NEVER, NONE, Ints, Problem, Records, Rules

LINK = np.dtype(
    [
        ("key", "i8"),  # the flight's own, and random, for hashing sets of flights
        ("flight", "u4"),
        ("pick", "i4"),  # as in `Takeoffs`
        ("first_row", "i4"),  # of the flight
        ("end_row", "i4"),
        ("last_release", "i4"),  # the latest of the flight's rows
        ("kind", "u4"),  # kinds, queues and runways are numbered afresh for each problem
        ("queue", "u4"),
        ("runway", "u4"),
        ("previous_of_kind", "i4"),
        ("next_of_kind", "i4"),
        ("next_in_queue", "i4"),
        ("kind_release", "i4"),  # the earliest release from this row on
        ("queue_release", "i4"),
        ("queue_reference_place", "i4"),  # the least from this row on
    ],
    align=True,
)


class Tables(NamedTuple):
    """A problem, with the lists and gap tables that the search derives from it."""

    rows: Records
    links: Records
    rules: Rules
    kinds: Ints
    """Each kind's number in `rules`."""
    gaps: Ints
    reach: Ints
    """The longest that a flight of each kind can hold up another."""
    intervals: Ints
    """The longest that it can do so by timed intervals alone."""
    twins: Ints
    """If the runways are alike, a row of kinds for each."""
    flights: int
    queues: int
    runways: int
    last_place: int
    """The last place on the ladder that a flight must take, or NONE."""
    time_invariant: bool
    """Nothing depends on the time of day, so a plan can be shifted later as a whole."""


@allocating
def build_tables(problem: Problem, break_symmetry: bool) -> Tables:
    rules = problem.rules
    rows, links = _rows(problem)
    kind_of, firsts = renumber(rows["kind"])
    queue_of, queues = renumber(rows["queue"])
    runway_of, runways = renumber(rows["runway"])
    for row in range(len(rows)):
        link = links[row]
        link.kind, link.queue, link.runway = kind_of[row], queue_of[row], runway_of[row]
    _link_rows(rows, links, len(firsts), len(queues))

    kinds, intervals = filled(len(firsts), 0), filled(len(firsts), 0)
    for kind, first in enumerate(firsts):
        kinds[kind] = rows[first].kind
        intervals[kind] = longest_interval(rules, kinds[kind])
    gaps, reach = _gaps(rules, kinds)
    may_sort = break_symmetry and not len(rules.intervals)
    return Tables(
        rows,
        links,
        rules,
        kinds,
        gaps,
        reach,
        intervals,
        alike_kinds(rows, links, gaps, len(runways) if may_sort else 0),
        len(problem.flights),
        len(queues),
        len(runways),
        highest(rows["place"]),
        _is_time_invariant(rows, rules),
    )


@allocating
def _rows(problem: Problem) -> tuple[Records, Records]:
    others = problem.alternatives
    most = len(problem.flights) + others.size
    rows, links = np.empty(most, FLIGHT), np.empty(most, LINK)
    key, end = 1, 0
    for flight in range(len(problem.flights)):
        key = key * 6364136223846793005 + 1442695040888963407  # Knuth's generator
        first, last_release = end, 0
        for pick in range(1 + others.shape[1]):
            rows[end] = on_runway(problem, flight, pick)
            if rows[end].kind != NONE:
                links[end].pick, last_release = pick, max(last_release, rows[end].release)
                end += 1
        for row in range(first, end):
            link = links[row]
            link.key, link.flight, link.previous_of_kind = key >> 24, flight, NONE
            link.first_row, link.end_row, link.last_release = first, end, last_release
    return rows[:end], links[:end]


@allocating
def _link_rows(rows: Records, links: Records, kinds: int, queues: int) -> None:
    next_of_kind, kind_release = filled(kinds, NONE), filled(kinds, NEVER)
    next_in_queue, queue_release = filled(queues, NONE), filled(queues, NEVER)
    queue_reference_place = filled(queues, NEVER)
    for row in range(len(rows) - 1, -1, -1):
        link, release = links[row], rows[row].release
        link.next_of_kind, next_of_kind[link.kind] = next_of_kind[link.kind], row
        if link.next_of_kind != NONE:
            links[link.next_of_kind].previous_of_kind = row
        link.next_in_queue, next_in_queue[link.queue] = next_in_queue[link.queue], row
        link.kind_release = kind_release[link.kind] = min(kind_release[link.kind], release)
        link.queue_release = queue_release[link.queue] = min(queue_release[link.queue], release)
        link.queue_reference_place = min(
            queue_reference_place[link.queue], rows[row].reference_place
        )
        queue_reference_place[link.queue] = link.queue_reference_place


@allocating
def _gaps(rules: Rules, kinds: Ints) -> tuple[Ints, Ints]:
    gaps, reach = np.empty((len(kinds), len(kinds)), np.int32), filled(len(kinds), 0)
    for row, leader in enumerate(kinds):
        reach[row] = longest_interval(rules, leader)
        for column, follower in enumerate(kinds):
            gaps[row, column] = rules.gaps[leader, follower]
            reach[row] = max(reach[row], gaps[row, column])
    return gaps, reach


@inner
def longest_interval(rules: Rules, kind: int) -> int:
    longest = 0
    for number in range(len(rules.intervals)):
        if rules.interval_kinds[number, kind]:
            longest = max(longest, rules.intervals[number].seconds)
    return longest


@inner
def _is_time_invariant(rows: Records, rules: Rules) -> bool:
    start = NEVER
    for flight in rows:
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
