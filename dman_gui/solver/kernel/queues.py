"""The simple queues to which the lower bound relaxes the waiting flights."""

from typing import NamedTuple

import numpy as np

from dman_gui.solver.kernel.arrays import filled, highest, renumber, sorted_indices
from dman_gui.solver.kernel.jit import allocating, inline
from dman_gui.solver.kernel.layer import Layer, has_flown
from dman_gui.solver.kernel.tables import Tables
from dman_gui.solver.kernel.wake_queue import WakeQueues, build_wake_queues
from dman_gui.solver.problem import NEVER, NONE, Ints, Records

WAITING = np.dtype(
    [
        ("release_cost", "i8"),  # the delay cost of leaving at its release
        ("weight", "i4"),
        ("late_rate", "i4"),  # 1 if it is past its slot from its release on
        ("release", "i4"),
        ("earliest", "i4"),  # in the node that is being bounded
        ("slot_end", "i4"),
        ("flight", "u4"),  # unsigned, which spares Numba a test at each use as an index
        ("row", "u4"),
        ("runway", "u4"),
        ("stream", "u4"),
        ("fix", "u4"),
        ("wake_class", "u4"),
    ],
    align=True,
)
LEVEL = np.dtype([("weight", "i8"), ("late_rate", "i8"), ("step", "i8")])
GROUP = np.dtype(
    [("booked", "i8"), ("gap", "i4"), ("start", "i4"), ("free", "i4"), ("size", "i4")], align=True
)

MOST_WAITING = 320
_MAX_WEIGHT_LEVELS = 6


class Queues(NamedTuple):
    """What the lower bound works out once about a problem, and its working arrays."""

    by_release: Records
    waiting: Records
    by_slot: Ints
    """The places in `waiting` of the flights with a slot, by its end; and then NONE."""
    levels: Records
    stream_of: Ints
    """By kind. A stream is one runway's flights to one fix."""
    fix_of: Ints
    streams: Records
    fixes: Records
    runways: Records
    """The last stream and the last runway have no gap, and take the flights that have a choice."""
    wake: WakeQueues
    times: Ints
    """Sorted earliest times: a row for each runway, two for all flights, and one to work in.

    Each starts with a time before all others, so that sorting needs no test for the row's start.
    """
    earliest: Ints
    """By kind, over all the nodes of a set."""
    any_gap: int
    """Between any two flights at all."""
    runway_gap: int
    """Between any two from one runway."""
    shared: bool
    """Runways have a fix, a gap or a flight in common."""
    has_choice: bool
    priced: bool


@allocating
def build_queues(tables: Tables, by_wake: bool) -> Queues:
    count, has_choice = len(tables.kinds), len(tables.rows) > tables.flights
    fix_labels, stream_labels, runway_of = filled(count, 0), filled(count, 0), filled(count, 0)
    for link in tables.links:
        runway_of[link.kind] = link.runway
    for kind in range(count):
        fix, runway = tables.rules.kinds[tables.kinds[kind]].fix, runway_of[kind]
        fix_labels[kind] = runway * (not has_choice) if fix == NONE else tables.runways + fix
        stream_labels[kind] = fix_labels[kind] * tables.runways + runway
    stream_of, fix_of = renumber(stream_labels)[0], renumber(fix_labels)[0]
    streams, fixes = _groups(tables.gaps, stream_of), _groups(tables.gaps, fix_of)
    runways, runway_gap = _groups(tables.gaps, runway_of), NEVER
    for runway in range(tables.runways):
        runway_gap = min(runway_gap, runways[runway].gap)
    any_gap = highest(_groups(tables.gaps, filled(count, 0))["gap"])

    lookahead = min(tables.flights, MOST_WAITING)
    wake = build_wake_queues(tables, runway_of, lookahead, by_wake)
    by_release, priced = _by_release(tables), False
    for entry in by_release:
        link, flight = tables.links[entry.row], tables.rows[entry.row]
        is_fixed = link.end_row - link.first_row == 1
        entry.runway = link.runway if is_fixed else len(runways) - 1
        entry.stream = stream_of[link.kind] if is_fixed else len(streams) - 1
        entry.wake_class = wake.class_of[link.kind] if is_fixed else 2 * entry.runway
        entry.fix = fix_of[link.kind]
        priced |= flight.price > 0 or flight.slot_end < NEVER
    width = max(lookahead, len(runways)) + 1
    return Queues(
        by_release,
        np.empty(lookahead, WAITING),
        filled(lookahead + 1, NONE),
        _levels(by_release),
        stream_of,
        fix_of,
        streams,
        fixes,
        runways,
        wake,
        filled((len(runways) + 3) * width, -NEVER).reshape(-1, width),
        filled(count, 0),
        any_gap,
        runway_gap,
        has_choice or (tables.runways > 1 and (len(fixes) < len(streams) or any_gap > 1)),
        has_choice,
        priced,
    )


@allocating
def _by_release(tables: Tables) -> Records:
    releases, first_rows = filled(tables.flights, NEVER), filled(tables.flights, 0)
    for row in range(len(tables.rows)):
        link = tables.links[row]
        releases[link.flight] = min(releases[link.flight], tables.rows[row].release)
        first_rows[link.flight] = link.first_row
    entries: Records = np.empty(tables.flights, WAITING)
    for position, index in enumerate(sorted_indices(releases)):
        flight, entry = tables.rows[first_rows[index]], entries[position]
        entry.flight, entry.row, entry.weight = index, first_rows[index], flight.weight
        entry.release = entry.earliest = releases[index]
        entry.release_cost = flight.weight * (entry.release - flight.etot)
        entry.slot_end, entry.late_rate = flight.slot_end, entry.release > flight.slot_end
    return entries


@allocating
def _groups(gaps: Ints, group_of: Ints) -> Records:
    """Each group with the least gap inside it, and then one more that has no gap."""
    groups: Records = np.empty(highest(group_of) + 2, GROUP)
    for group in groups:
        group.gap = NEVER
    for leader, number in enumerate(group_of):
        for follower, other in enumerate(group_of):
            if number == other:
                groups[number].gap = min(groups[number].gap, gaps[leader, follower])
    groups[-1].gap = groups[-1].start = 0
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
    count = slots = 0
    for position in range(first, end):
        entry = queues.by_release[position]
        if has_flown(layer, number, entry.flight):
            continue
        queues.waiting[count] = entry
        if entry.slot_end < NEVER:
            place, slots = slots, slots + 1
            while place and queues.waiting[queues.by_slot[place - 1]].slot_end > entry.slot_end:
                queues.by_slot[place] = queues.by_slot[place - 1]
                place -= 1
            queues.by_slot[place] = count
        count += 1
        if count == len(queues.waiting):
            break
    queues.by_slot[slots] = NONE
    return count
