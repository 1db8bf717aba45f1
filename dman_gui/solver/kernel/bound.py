"""A lower bound on what the waiting flights will cost, by relaxing them to queues.

The k-th take-off to a fix is no sooner than in that fix's queue alone. Those times, sorted, are
then releases for the runway's queue. Weights come in as layers: each step up in weight adds the
unweighted bound of the flights that are at least that heavy.
"""

from typing import NamedTuple

import numpy as np

from dman_gui.solver.kernel.arrays import filled, highest, renumber, sorted_indices
from dman_gui.solver.kernel.costs import late_window_cost, lateness
from dman_gui.solver.kernel.jit import allocating, inline
from dman_gui.solver.kernel.layer import Layer, has_flown
from dman_gui.solver.kernel.tables import Tables
from dman_gui.solver.problem import NEVER, NONE, Ints, Records

WAITING = np.dtype(
    [
        ("release_cost", "i8"),  # the delay cost of leaving at its release
        ("weight", "i4"),
        ("late_rate", "i4"),  # 1 if it is past its slot from its release on
        ("release", "i4"),
        ("flight", "u4"),  # unsigned, which spares Numba a test at each use as an index
        ("kind", "u4"),
        ("runway", "u4"),
        ("stream", "u4"),
        ("fix", "u4"),
    ],
    align=True,
)
LEVEL = np.dtype([("weight", "i8"), ("late_rate", "i8"), ("step", "i8")])
GROUP = np.dtype([("gap", "i4"), ("start", "i4"), ("free", "i4"), ("size", "i4")])

MOST_WAITING = 320
_MAX_WEIGHT_LEVELS = 6


class Queues(NamedTuple):
    """What the lower bound works out once about a problem, and its working arrays."""

    by_release: Records
    waiting: Records
    levels: Records
    stream_of: Ints
    """By kind. A stream is one runway's flights to one fix."""
    fix_of: Ints
    streams: Records
    fixes: Records
    runways: Records
    times: Ints
    """Sorted earliest times: a row for each runway, then two for all flights together.

    Each starts with a time before all others, so that sorting needs no test for the row's start.
    """
    any_gap: int
    """Between any two flights at all."""
    shared: bool
    """Runways have a fix or a gap in common."""
    priced: bool


@allocating
def build_queues(tables: Tables) -> Queues:
    count = len(tables.kinds)
    fix_labels, stream_labels, runway_of = filled(count, 0), filled(count, 0), filled(count, 0)
    for link in tables.links:
        runway_of[link.kind] = link.runway
    for kind in range(count):
        fix, runway = tables.rules.kinds[tables.kinds[kind]].fix, runway_of[kind]
        fix_labels[kind] = runway if fix == NONE else tables.runways + fix
        stream_labels[kind] = fix_labels[kind] * tables.runways + runway
    stream_of, fix_of = renumber(stream_labels)[0], renumber(fix_labels)[0]
    streams, fixes = _groups(tables.gaps, stream_of), _groups(tables.gaps, fix_of)
    any_gap = highest(_groups(tables.gaps, filled(count, 0))["gap"])

    by_release, priced = np.empty(len(tables.flights), WAITING), False
    for position, index in enumerate(sorted_indices(tables.flights["release"])):
        flight, link, entry = tables.flights[index], tables.links[index], by_release[position]
        entry.flight, entry.release, entry.weight = index, flight.release, flight.weight
        entry.release_cost = flight.weight * (entry.release - flight.etot)
        entry.kind, entry.runway = link.kind, link.runway
        entry.stream, entry.fix = stream_of[link.kind], fix_of[link.kind]
        entry.late_rate = entry.release > flight.slot_end
        priced |= flight.price > 0 or flight.slot_end < NEVER
    lookahead = min(len(by_release), MOST_WAITING)
    return Queues(
        by_release,
        np.empty(lookahead, WAITING),
        _levels(by_release),
        stream_of,
        fix_of,
        streams,
        fixes,
        _groups(tables.gaps, runway_of),
        filled((tables.runways + 2) * (lookahead + 1), -NEVER).reshape(-1, lookahead + 1),
        any_gap,
        tables.runways > 1 and (len(fixes) < len(streams) or any_gap > 1),
        priced,
    )


@allocating
def _groups(gaps: Ints, group_of: Ints) -> Records:
    groups: Records = np.empty(highest(group_of) + 1, GROUP)
    for group in groups:
        group.gap = NEVER
    for leader, number in enumerate(group_of):
        for follower, other in enumerate(group_of):
            if number == other:
                groups[number].gap = min(groups[number].gap, gaps[leader, follower])
    return groups


@allocating
def _levels(flights: Records) -> Records:
    """With many different weights, some are rounded down to the level below."""
    levels, count = np.empty(_MAX_WEIGHT_LEVELS + 2, LEVEL), 0
    weights, reached = filled(len(flights), 0), 0
    for index in range(len(flights)):
        weights[index] = flights[index].weight
    order = sorted_indices(weights)
    for position, index in enumerate(order):
        due = position * _MAX_WEIGHT_LEVELS >= (count - 2) * len(order)
        if weights[index] > reached and due and count <= _MAX_WEIGHT_LEVELS:
            level = levels[count]
            level.weight, level.late_rate, level.step = weights[index], 0, weights[index] - reached
            reached, count = weights[index], count + 1
    if highest(flights["late_rate"]) > 0:
        level = levels[count]
        level.weight, level.late_rate, level.step = 0, 1, 1
        count += 1
    return levels[:count]


@inline
def list_waiting(queues: Queues, layer: Layer, number: int, first: int, end: int) -> int:
    """Note a set's waiting flights between two places in the order of release, and count them."""
    count = 0
    for position in range(first, end):
        if not has_flown(layer, number, queues.by_release[position].flight):
            queues.waiting[count] = queues.by_release[position]
            count += 1
            if count == len(queues.waiting):
                break
    return count


@inline
def remaining_cost_bound(
    tables: Tables, queues: Queues, ready: Ints, count: int
) -> tuple[int, int]:
    """The least lateness and delay cost of the flights that `list_waiting` noted."""
    for stream in queues.streams:
        stream.start = NEVER
    for fix in queues.fixes:
        fix.start = NEVER
    for kind in range(len(ready)):
        stream, fix = queues.streams[queues.stream_of[kind]], queues.fixes[queues.fix_of[kind]]
        stream.start, fix.start = min(stream.start, ready[kind]), min(fix.start, ready[kind])

    late = delay = 0
    for position in range(count):
        entry = queues.waiting[position]
        delay += entry.release_cost
        if queues.priced:
            flight = tables.flights[entry.flight]
            earliest = max(entry.release, ready[entry.kind])
            late += lateness(flight, entry.release if entry.late_rate else earliest)
            delay += late_window_cost(flight, earliest)
    for level in queues.levels:
        wait = level.step * _least_wait(queues, count, level.weight, level.late_rate)
        if level.late_rate:
            late += wait
        else:
            delay += wait
    return late, delay


@inline
def _least_wait(queues: Queues, count: int, weight: int, late_rate: int) -> int:
    """The least total wait beyond their releases, of the flights in one level of weight."""
    times, runways = queues.times, len(queues.runways)
    for stream in queues.streams:
        stream.free = stream.start
    for fix in queues.fixes:
        fix.free = fix.start
    for runway in queues.runways:
        runway.size = 0
    size = released = 0
    for position in range(count):
        entry = queues.waiting[position]
        if entry.weight < weight or entry.late_rate < late_rate:
            continue
        stream, runway = queues.streams[entry.stream], queues.runways[entry.runway]
        time = max(entry.release, stream.free)
        stream.free = time + stream.gap
        _insert(times[entry.runway], runway.size, time)
        runway.size += 1
        if queues.shared:
            fix = queues.fixes[entry.fix]
            time = max(entry.release, fix.free)
            fix.free = time + fix.gap
            _insert(times[runways], size, time)
        size += 1
        released += entry.release

    total = merged = 0
    for row in range(runways):
        time, gap = -NEVER, queues.runways[row].gap
        for position in range(1, queues.runways[row].size + 1):
            time = times[row, position] = max(times[row, position], time + gap)
            total += time
        if queues.shared:
            _merge(times[runways + 1], merged, times[row], queues.runways[row].size)
            merged += queues.runways[row].size
    if queues.shared:
        total, time = 0, -NEVER
        for position in range(1, size + 1):
            by_fix, by_runway = times[runways, position], times[runways + 1, position]
            time = max(by_fix, by_runway, time + queues.any_gap)
            total += time
    return total - released


@inline
def _insert(times: Ints, size: int, time: int) -> None:
    while times[np.uintp(size)] > time:
        times[np.uintp(size + 1)] = times[np.uintp(size)]
        size -= 1
    times[np.uintp(size + 1)] = time


@inline
def _merge(times: Ints, size: int, others: Ints, other_size: int) -> None:
    while other_size > 0:
        own, other = times[np.uintp(size)], others[np.uintp(other_size)]
        times[np.uintp(size + other_size)] = max(own, other)
        size -= own > other
        other_size -= own <= other
