"""Dropping the nodes that cannot beat the incumbent, and those that do not fit the beam."""

from typing import Any

import numpy as np

from dman_gui.solver.kernel.bound import remaining_cost_bound
from dman_gui.solver.kernel.jit import allocating, inline, inner
from dman_gui.solver.kernel.layer import Layer, Node, has_flown, unlink
from dman_gui.solver.kernel.queues import Queues, list_waiting
from dman_gui.solver.kernel.tables import Tables
from dman_gui.solver.problem import MISSED_SLOT, NEVER, NONE, Ints

UNBOUNDED = 1 << 62
_NO_CUTOFF_UP_TO = 256
_LOOKAHEAD_S = 1800
_LARGE_SET = 4

PROGRESS = np.dtype(
    [
        ("late", "i8"),  # the incumbent's cost
        ("delay", "i8"),
        ("overtakings", "i8"),
        ("unexplored_late", "i8"),  # the least bound of a node that was dropped unexplored
        ("unexplored_delay", "i8"),
        ("first_waiting", "i8"),  # in the order of release, over the whole layer
        ("lookahead_end", "i8"),  # and one past the last that the bound looks at
        ("steps", "i8"),
        ("nodes", "i8"),
    ]
)

Progress = Any
"""One record of dtype PROGRESS."""


@inner
def count_nodes(layer: Layer) -> int:
    count = 0
    for number in range(layer.sizes[0].sets):
        node = layer.sets[number].first
        while node != NONE:
            count, node = count + 1, layer.nodes[node].next
    return count


@inner
def prune_by_bound(
    tables: Tables, queues: Queues, layer: Layer, progress: Progress, stop: Ints
) -> None:
    _skip_flown(queues, layer, progress)
    _look_ahead(queues, layer, progress)
    for number in range(layer.sizes[0].sets):
        if layer.sets[number].first == NONE or stop[0]:
            continue
        count = list_waiting(queues, layer, number, progress.first_waiting, progress.lookahead_end)
        # Bounding a large set as a whole first spares many of its nodes a bound of their own.
        passes = 2 if _note_earliest(layer, number, queues.earliest) >= _LARGE_SET else 1
        for left in range(passes, 0, -1):
            _prune_set(tables, queues, layer, number, count, progress, as_whole=left > 1)


@inline
def _prune_set(
    tables: Tables,
    queues: Queues,
    layer: Layer,
    number: int,
    count: int,
    progress: Progress,
    as_whole: bool,
) -> None:
    previous, index, late, delay = NONE, layer.sets[number].first, NONE, 0
    while index != NONE:
        node = layer.nodes[index]
        if late == NONE or not as_whole:
            ready = queues.earliest if as_whole else layer.ready[index]
            late, delay = remaining_cost_bound(tables, queues, ready, count)
        bound = (node.late + late, node.delay + delay)
        if bound > (node.least_late, node.least_delay):
            node.least_late, node.least_delay = bound
        least = (node.least_late, node.least_delay, np.int64(node.overtakings))
        if least >= (progress.late, progress.delay, progress.overtakings):
            unlink(layer, number, previous, index)
        else:
            previous = index
        index = node.next


@inline
def _note_earliest(layer: Layer, number: int, earliest: Ints) -> int:
    """Write the least of each kind's times in a set's nodes, and count the nodes."""
    count, index = 0, layer.sets[number].first
    if layer.nodes[index].next == NONE:
        return 1
    while index != NONE:
        ready = layer.ready[index]
        for kind in range(len(ready)):
            earliest[kind] = min(earliest[kind], ready[kind]) if count else ready[kind]
        count, index = count + 1, layer.nodes[index].next
    return count


@inline
def _skip_flown(queues: Queues, layer: Layer, progress: Progress) -> None:
    while progress.first_waiting < len(queues.by_release):
        flight = queues.by_release[progress.first_waiting].flight
        for number in range(layer.sizes[0].sets):
            if layer.sets[number].first != NONE and not has_flown(layer, number, flight):
                return
        progress.first_waiting += 1


@inline
def _look_ahead(queues: Queues, layer: Layer, progress: Progress) -> None:
    """In a long problem, leave out the far future: the same flights for every node of a layer.

    A node whose bound left out waiting flights that another's had would win the beam unfairly.
    """
    flights, latest = queues.by_release, 0
    if progress.first_waiting < len(flights):
        latest = flights[progress.first_waiting].release
    for index in range(layer.sizes[0].nodes):
        latest = max(latest, layer.nodes[index].time)
    until = NEVER if len(flights) <= _NO_CUTOFF_UP_TO else latest + _LOOKAHEAD_S
    while (
        progress.lookahead_end < len(flights) and flights[progress.lookahead_end].release <= until
    ):
        progress.lookahead_end += 1


@allocating
def keep_best(layer: Layer, count: int, width: int, progress: Progress) -> None:
    """Keep the `width` most promising of the layer's `count` nodes."""
    scores: Ints = np.empty(count, np.float64)
    filled, fewest_missed = 0, _least_lateness(layer) // MISSED_SLOT
    for number in range(layer.sizes[0].sets):
        index = layer.sets[number].first
        while index != NONE:
            scores[filled] = _beam_score(layer.nodes[index], fewest_missed, progress)
            filled, index = filled + 1, layer.nodes[index].next
    worst = _select(scores, width - 1)
    ties = width
    for value in scores:
        ties -= value < worst
    for number in range(layer.sizes[0].sets):
        previous, index = NONE, layer.sets[number].first
        while index != NONE:
            node = layer.nodes[index]
            value = _beam_score(node, fewest_missed, progress)
            if value < worst or (value == worst and ties > 0):
                previous, ties = index, ties - (value == worst)
            else:
                _abandon(node, progress)
                unlink(layer, number, previous, index)
            index = node.next


@inner
def abandon_sets(layer: Layer, first_set: int, progress: Progress) -> None:
    """Leave the sets from `first_set` on unexplored, and note their least bound."""
    for number in range(first_set, layer.sizes[0].sets):
        index = layer.sets[number].first
        while index != NONE:
            _abandon(layer.nodes[index], progress)
            index = layer.nodes[index].next


@inline
def _abandon(node: Node, progress: Progress) -> None:
    if (node.least_late, node.least_delay) < (progress.unexplored_late, progress.unexplored_delay):
        progress.unexplored_late, progress.unexplored_delay = node.least_late, node.least_delay


@inline
def _least_lateness(layer: Layer) -> int:
    least = UNBOUNDED
    for number in range(layer.sizes[0].sets):
        index = layer.sets[number].first
        while index != NONE:
            least, index = min(least, layer.nodes[index].least_late), layer.nodes[index].next
    return least


@inline
def _beam_score(node: Node, fewest_missed: int, progress: Progress) -> float:
    """Slots count from the layer's fewest, because a huge score would round the delay away.

    While a slot can still be saved, the seconds past those that are given up would mislead.
    """
    missed, late_s = divmod(node.least_late, MISSED_SLOT)
    late_s = 0 if missed < progress.late // MISSED_SLOT else late_s
    late = (missed - fewest_missed) * 1e18 + late_s * 1e10
    return float(late + node.least_delay + node.overtakings / 2**20)


@inner
def _select(values: Ints, rank: int) -> float:
    """Quickselect: the value that has `rank` others below it. It reorders `values`."""
    low, high = 0, len(values) - 1
    while low < high:
        pivot, left, right = values[rank], low, high
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        if right < rank:
            low = left
        if rank < left:
            high = right
    return float(values[rank])
