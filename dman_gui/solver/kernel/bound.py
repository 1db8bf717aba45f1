"""A lower bound on what the waiting flights will cost, by relaxing them to queues.

The k-th take-off to a fix is no sooner than in that fix's queue alone. Those times, sorted, are
then releases for the runway's queue. Weights come in as layers: each step up in weight adds the
unweighted bound of the flights that are at least that heavy.
"""

from typing import Any

import numpy as np

from dman_gui.solver.kernel.costs import late_window_cost, lateness
from dman_gui.solver.kernel.jit import inline
from dman_gui.solver.kernel.queues import Queues
from dman_gui.solver.kernel.tables import Tables
from dman_gui.solver.kernel.wake_queue import has_both_classes, space_by_wake
from dman_gui.solver.problem import MISSED_SLOT, NEVER, NONE, Ints

_PLACES = 62
"""How many of a queue's next take-offs are tracked, as the bits of one number."""


@inline
def remaining_cost_bound(
    tables: Tables, queues: Queues, ready: Ints, count: int
) -> tuple[int, int]:
    """The least lateness and delay cost of the flights that `list_waiting` noted."""
    _open_queues(queues, ready)
    late = delay = 0
    for position in range(count):
        entry = queues.waiting[position]
        delay += entry.release_cost
        if queues.priced or queues.has_choice:
            entry.earliest, price = _soonest(tables, ready, entry.row)
            late += lateness(entry, entry.release if entry.late_rate else entry.earliest)
            delay += price
    if queues.priced:
        late += MISSED_SLOT * _crowded_out(queues)
    for level in queues.levels:
        wait = level.step * _least_wait(queues, count, level.weight, level.late_rate)
        if level.late_rate:
            late += wait
        else:
            delay += wait
    return late, delay


@inline
def _open_queues(queues: Queues, ready: Ints) -> None:
    """Note when each queue can have its next take-off."""
    streams, fixes, starts = queues.streams, queues.fixes, queues.wake.starts
    for stream in streams:
        stream.start = NEVER
    for fix in fixes:
        fix.start, fix.booked = NEVER, 0
    for number in range(len(starts)):
        starts[number] = NEVER
    for kind in range(len(ready)):
        stream, fix = (
            streams[np.uintp(queues.stream_of[kind])],
            fixes[np.uintp(queues.fix_of[kind])],
        )
        stream.start, fix.start = min(stream.start, ready[kind]), min(fix.start, ready[kind])
        wake_class = np.uintp(queues.wake.class_of[kind])
        starts[wake_class] = min(starts[wake_class], ready[kind])
    for number in range(len(queues.runways) - 1):
        runway = queues.runways[number]
        runway.start, runway.booked = min(starts[2 * number], starts[2 * number + 1]), 0


@inline
def _soonest(tables: Tables, ready: Ints, first_row: int) -> tuple[int, int]:
    """A flight's earliest time on any of its runways, and the least price that it will pay."""
    earliest, price = NEVER, 1 << 62
    for row in range(first_row, tables.links[first_row].end_row):
        flight = tables.rows[row]
        time = max(flight.release, ready[tables.links[row].kind])
        earliest = min(earliest, time)
        price = min(price, late_window_cost(flight, time) + flight.runway_price)
    return earliest, price


@inline
def _crowded_out(queues: Queues) -> int:
    """How many slots that could each be kept alone must be missed for lack of room."""
    at_fixes = on_runways = 0
    for position in queues.by_slot:
        if position == NONE:
            break
        entry = queues.waiting[position]
        if entry.earliest <= entry.slot_end:
            at_fixes += not _book(queues.fixes[entry.fix], entry.earliest, entry.slot_end)
            on_runways += not _book(queues.runways[entry.runway], entry.earliest, entry.slot_end)
    return max(at_fixes, on_runways)


@inline
def _book(group: Any, earliest: int, latest: int) -> bool:
    """Take the first free place between two times. A place is as long as the group's gap."""
    if latest - group.start >= _PLACES * group.gap:
        return True
    first, last = (earliest - group.start) // group.gap, (latest - group.start) // group.gap
    free = ~group.booked & (2 << last) - (1 << first)
    group.booked |= free & -free
    return bool(free)


@inline
def _least_wait(queues: Queues, count: int, weight: int, late_rate: int) -> int:
    """The least total wait beyond their releases, of the flights in one level of weight."""
    times, runways, wake = queues.times, len(queues.runways), queues.wake
    for stream in queues.streams:
        stream.free = stream.start
    for fix in queues.fixes:
        fix.free = fix.start
    for runway in queues.runways:
        runway.size = 0
    for number in range(len(wake.sizes)):
        wake.sizes[number] = 0
    size = released = 0
    for position in range(count):
        entry = queues.waiting[position]
        if entry.weight < weight or entry.late_rate < late_rate:
            continue
        stream, runway = queues.streams[entry.stream], queues.runways[entry.runway]
        if entry.runway == runways - 1:
            time = entry.earliest
        else:
            time = max(entry.release, stream.free)
            stream.free = time + stream.gap
        _insert(times[entry.runway], runway.size, time)
        runway.size += 1
        wake.releases[entry.wake_class, np.uintp(wake.sizes[entry.wake_class])] = entry.release
        wake.sizes[entry.wake_class] += 1
        if queues.shared:
            fix = queues.fixes[entry.fix]
            time = max(entry.release, fix.free)
            fix.free = time + fix.gap
            _insert(times[runways], size, time)
        size += 1
        released += entry.release

    total = merged = 0
    for row in range(runways):
        if has_both_classes(wake, row):
            space_by_wake(wake, row, times[row])
        total += _space_evenly(times[row], queues.runways[row].size, queues.runways[row].gap)
        if queues.shared:
            _merge(times[runways + 1], merged, times[row], queues.runways[row].size)
            merged += queues.runways[row].size
    return (_all_runways(queues, size) if queues.shared else total) - released


@inline
def _all_runways(queues: Queues, size: int) -> int:
    """The least sum of all take-off times, each from the runway that is free first."""
    runways = len(queues.runways) - 1
    by_fix, by_runway = queues.times[runways + 1], queues.times[runways + 2]
    free = queues.times[runways + 3]
    for runway in range(runways):
        _insert(free, runway, queues.runways[runway].start)
    total, time = 0, -NEVER
    for position in range(1, size + 1):
        time = max(by_fix[position], by_runway[position], time + queues.any_gap, free[1])
        place = 1
        while place < runways and free[place + 1] < time + queues.runway_gap:
            free[place] = free[place + 1]
            place += 1
        free[place] = time + queues.runway_gap
        total += time
    return total


@inline
def _space_evenly(times: Ints, size: int, gap: int) -> int:
    total, time = 0, -NEVER
    for position in range(1, size + 1):
        time = times[position] = max(times[position], time + gap)
        total += time
    return total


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
