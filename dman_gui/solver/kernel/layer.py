"""One layer of the search: the nodes that have flown the same number of flights.

A node is a set of flown flights, its cost, and the earliest time left for each kind of flight.
"""

from typing import Any, NamedTuple

import numpy as np

from dman_gui.solver.kernel.alike_runways import UNSORTED
from dman_gui.solver.kernel.arrays import filled
from dman_gui.solver.kernel.jit import allocating, inline, inner
from dman_gui.solver.kernel.tables import Tables
from dman_gui.solver.problem import NONE, Ints, Records

NODE = np.dtype(
    [
        ("late", "i8"),
        ("delay", "i8"),
        ("least_late", "i8"),  # lower bounds for any plan through this node
        ("least_delay", "i8"),
        ("overtakings", "i4"),
        ("next", "i4"),  # in its set
        ("same_as", "i4"),  # when counting: the equal node with which it is merged
        ("step", "i4"),  # its row in the trail, once it is kept
        ("parent", "i4"),  # the step before
        ("row", "i4"),
        ("time", "i4"),
        ("runways", "i4"),  # which is where, if alike runways are sorted
    ],
    align=True,
)
SET = np.dtype(
    [("key", "i8"), ("weight_left", "i8"), ("first", "i4"), ("bucket", "i4"), ("on_ladder", "i4")],
    align=True,
)
SIZES = np.dtype([("nodes", "i8"), ("sets", "i8")])

Node = Any
"""One record of dtype NODE."""


class Layer(NamedTuple):
    """The nodes of one depth, grouped by their sets of flown flights."""

    nodes: Records
    ready: Ints
    """By node and kind."""
    sets: Records
    flown: Ints
    """By set: a bit for each flight."""
    heads: Ints
    """By set and queue: the first row of the first waiting flight."""
    taken: Ints
    """By set and queue: how many have flown."""
    buckets: Ints
    """A hash table of the sets."""
    sizes: Records


@inner
def bytes_per_node(tables: Tables) -> int:
    flown = 8 * (tables.flights // 64 + 1)
    return 104 + flown + 4 * (len(tables.kinds) + 2 * tables.queues)


@allocating
def new_layer(tables: Tables, capacity: int) -> Layer:
    """`capacity` is a power of two."""
    sizes = np.empty(1, SIZES)
    sizes[0].nodes = sizes[0].sets = 0
    return Layer(
        np.empty(capacity, NODE),
        np.empty((capacity, len(tables.kinds)), np.int32),
        np.empty(capacity, SET),
        np.empty((capacity, tables.flights // 64 + 1), np.int64),
        np.empty((capacity, tables.queues), np.int32),
        np.empty((capacity, tables.queues), np.int32),
        filled(2 * capacity, NONE),
        sizes,
    )


@inner
def clear(layer: Layer) -> None:
    for number in range(layer.sizes[0].sets):
        layer.buckets[layer.sets[number].bucket] = NONE
    layer.sizes[0].nodes = layer.sizes[0].sets = 0


@inner
def put_root(tables: Tables, layer: Layer) -> None:
    clear(layer)
    layer.sizes[0].nodes = layer.sizes[0].sets = 1
    root, empty = layer.nodes[0], layer.sets[0]
    root.late = root.delay = root.least_late = root.least_delay = root.overtakings = root.time = 0
    root.next = root.same_as = root.step = root.row = NONE
    root.runways = UNSORTED
    empty.key = empty.weight_left = empty.first = empty.bucket = empty.on_ladder = 0
    for word in range(layer.flown.shape[1]):
        layer.flown[0, word] = 0
    for group in range(layer.taken.shape[1]):
        layer.taken[0, group] = 0
    for row in range(len(tables.rows) - 1, -1, -1):
        link = tables.links[row]
        layer.heads[0, link.queue] = row
        layer.ready[0, link.kind] = link.kind_release
        empty.weight_left += tables.rows[row].weight if row == link.first_row else 0


@inline
def has_flown(layer: Layer, number: int, flight: int) -> bool:
    return bool(layer.flown[number, flight >> 6] >> (flight & 63) & 1)


@inline
def set_after(tables: Tables, layer: Layer, number: int, row: int, following: Layer) -> int:
    """The set in the following layer that has the row's flight as well; made if it is new."""
    link = tables.links[row]
    key, flight = layer.sets[number].key ^ link.key, int(link.flight)
    mask = len(following.buckets) - 1
    bucket = key & mask
    while following.buckets[bucket] != NONE:
        found = following.buckets[bucket]
        if following.sets[found].key == key and _same(layer, number, flight, following, found):
            return int(found)
        bucket = (bucket + 1) & mask

    new: int = following.sizes[0].sets
    following.sizes[0].sets += 1
    following.buckets[bucket] = new
    old_set, new_set = layer.sets[number], following.sets[new]
    new_set.key, new_set.bucket, new_set.first = key, bucket, NONE
    new_set.weight_left = old_set.weight_left - tables.rows[row].weight
    new_set.on_ladder = old_set.on_ladder + tables.rows[row].on_ladder
    for word in range(layer.flown.shape[1]):
        following.flown[new, word] = layer.flown[number, word]
    following.flown[new, flight >> 6] |= 1 << (flight & 63)
    for group in range(layer.taken.shape[1]):
        following.taken[new, group] = layer.taken[number, group]
    following.taken[new, link.queue] += 1
    for queue in range(tables.queues):
        head = layer.heads[number, queue]
        while head != NONE and has_flown(following, new, tables.links[head].flight):
            head = tables.links[head].next_in_queue
        following.heads[new, queue] = head
    return new


@inline
def _same(layer: Layer, number: int, flight: int, following: Layer, found: int) -> bool:
    for word in range(layer.flown.shape[1]):
        added = 1 << (flight & 63) if word == flight >> 6 else 0
        if layer.flown[number, word] | added != following.flown[found, word]:
            return False
    return True


@inline
def add_unless_dominated(layer: Layer, number: int, time_invariant: bool, counting: bool) -> None:
    """Dominance: put the node just written into its set, unless another there is as good."""
    nodes, members = layer.nodes, layer.sets[number]
    new = layer.sizes[0].nodes
    node = nodes[new]
    weight = members.weight_left if time_invariant else 0
    previous, old = NONE, members.first
    while old != NONE:
        rival = nodes[old]
        saving = node.delay - rival.delay if node.late == rival.late else node.late - rival.late
        if saving > 0:
            if _no_later(layer, old, new, weight, saving):
                return
            beaten = False
        elif saving < 0:
            beaten = _no_later(layer, new, old, weight, -saving)
        elif counting:
            if _has_same_future(layer, old, new):
                node.same_as = old
                layer.sizes[0].nodes += 1
                return
            beaten = False
        else:
            if rival.overtakings <= node.overtakings and _no_later(layer, old, new, 0, 0):
                return
            beaten = node.overtakings <= rival.overtakings and _no_later(layer, new, old, 0, 0)
        if beaten:
            unlink(layer, number, previous, old)
        else:
            previous = old
        old = rival.next
    node.next, members.first = members.first, new
    layer.sizes[0].nodes += 1


@inline
def _has_same_future(layer: Layer, one: int, other: int) -> bool:
    """Who left last matters only if another flight can still leave in the same second."""
    first, second = layer.nodes[one], layer.nodes[other]
    same_step = first.row == second.row and first.time == second.time
    last_time = NONE if same_step else max(first.time, second.time)
    for kind in range(layer.ready.shape[1]):
        if not last_time < layer.ready[one, kind] == layer.ready[other, kind]:
            return False
    return True


@inline
def unlink(layer: Layer, number: int, previous: int, node: int) -> None:
    if previous == NONE:
        layer.sets[number].first = layer.nodes[node].next
    else:
        layer.nodes[previous].next = layer.nodes[node].next


@inline
def _no_later(layer: Layer, cheaper: int, dearer: int, weight: int, saving: int) -> bool:
    """Whether the cheaper node is nowhere later, or so little that its saving pays for that.

    The second is time-shift dominance. A `weight` of 0 turns it off.
    """
    later_s = np.int32(0)
    one, other = layer.ready[cheaper], layer.ready[dearer]
    for kind in range(len(one)):
        later_s = max(later_s, np.int32(one[kind] - other[kind]))
    return bool(later_s == 0 or 0 < later_s * weight < saving)
