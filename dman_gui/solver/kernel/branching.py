"""Branching on the next flight to leave."""

from typing import NamedTuple

import numpy as np

from dman_gui.solver.kernel.costs import delay_cost, first_allowed, lateness
from dman_gui.solver.kernel.jit import allocating, inline, inner
from dman_gui.solver.kernel.layer import Layer, admit, has_flown, set_after
from dman_gui.solver.kernel.tables import Tables, longest_interval
from dman_gui.solver.problem import NEVER, NONE, Ints, Records

OPTION = np.dtype(
    [
        ("flight", "i4"),
        ("time", "i4"),
        ("settled", "i4"),  # from this time on its cost only rises
        ("can_jump", "i4"),  # moving it forward cannot break a rule about places
        ("set", "i4"),  # in the following layer, once a node has needed it
        ("kind_release", "i4"),  # of the next flight of its kind
    ]
)


class Branches(NamedTuple):
    """Room to work in."""

    options: Records
    jumpers: Ints
    """For each queue, the option that could leave first."""


@allocating
def new_branches(tables: Tables) -> Branches:
    return Branches(np.empty(len(tables.flights), OPTION), np.empty(tables.queues, np.int32))


@inner
def branch(
    tables: Tables, layer: Layer, number: int, following: Layer, work: Branches, counting: bool
) -> bool:
    """Put the children of one set's nodes into the following layer. False if that is full."""
    count = _list_options(tables, layer, number, work.options)
    node = layer.sets[number].first
    while node != NONE:
        if following.sizes[0].nodes + 2 * count >= len(following.nodes):
            return False
        _time_options(tables, layer, node, work, count)
        for index in range(count):
            option = work.options[index]
            flight = tables.flights[option.flight]
            time = option.time
            while time <= flight.latest and not _leaves_room(tables, work, index, time):
                if option.set == NONE:
                    option.set = set_after(tables, layer, number, option.flight, following)
                    option.kind_release = _kind_release(
                        tables, following, option.set, option.flight
                    )
                _write_child(tables, layer, number, node, work.options, index, time, following)
                admit(following, option.set, tables.steady, counting)
                # Waiting for a promised time is the one reason not to go as early as possible.
                time = option.settled if time < option.settled else NEVER
        node = layer.nodes[node].next
    return True


@inline
def _list_options(tables: Tables, layer: Layer, number: int, options: Records) -> int:
    """The flights that the rules about order let go next, but for those far in the future."""
    count, cutoff = 0, NEVER
    on_ladder = layer.sets[number].on_ladder
    place_kept = _place_is_kept(tables, on_ladder)
    for queue in range(tables.queues):
        head = index = layer.heads[number, queue]
        taken = layer.taken[number, queue]
        while index != NONE and tables.links[index].queue_release < cutoff:
            flight = tables.flights[index]
            if flight.rank - flight.max_shift > taken:
                break
            fits_ladder = flight.place == on_ladder or not (
                flight.on_ladder and (place_kept or flight.place != NONE)
            )
            if fits_ladder and _is_next(tables, layer, number, index):
                option = options[count]
                option.flight, option.set = index, NONE
                option.can_jump = (index == head or flight.max_shift == NEVER) and (
                    not flight.on_ladder or on_ladder > tables.last_place or place_kept
                )
                count += 1
                if option.can_jump:
                    cutoff = min(cutoff, _latest_clear(tables, layer, number, index))
            if flight.rank + flight.max_shift <= taken and index == head:
                break
            index = tables.links[index].next_in_queue
    return count


@inline
def _place_is_kept(tables: Tables, place: int) -> bool:
    if place <= tables.last_place:
        for index in range(len(tables.flights)):
            if tables.flights[index].place == place:
                return True
    return False


@inline
def _is_next(tables: Tables, layer: Layer, number: int, flight: int) -> bool:
    if has_flown(layer, number, flight):
        return False
    link = tables.links[flight]
    for slot in range(link.orders_from, link.orders_end):
        if not has_flown(layer, number, tables.predecessors[slot]):
            return False
    return True


@inline
def _latest_clear(tables: Tables, layer: Layer, number: int, index: int) -> int:
    """By when, in every node of the set, the flight could have left and be clear of all."""
    flight, kind = tables.flights[index], tables.links[index].kind
    time = max(flight.release, flight.promise)
    node = layer.sets[number].first
    while node != NONE:
        time = max(time, layer.ready[node, kind])
        node = layer.nodes[node].next
    clear: int = first_allowed(tables.rules, flight.profile, time) + tables.reach[kind]
    return clear


@inline
def _time_options(tables: Tables, layer: Layer, node: int, work: Branches, count: int) -> None:
    for queue in range(tables.queues):
        work.jumpers[queue] = NONE
    for index in range(count):
        option = work.options[index]
        flight, link = tables.flights[option.flight], tables.links[option.flight]
        earliest = max(flight.release, layer.ready[node, link.kind])
        option.time = option.settled = first_allowed(tables.rules, flight.profile, earliest)
        if option.time < flight.promise:
            option.settled = first_allowed(tables.rules, flight.profile, flight.promise)
        first = work.jumpers[link.queue]
        if option.can_jump and (first == NONE or option.settled < work.options[first].settled):
            work.jumpers[link.queue] = index


@inline
def _leaves_room(tables: Tables, work: Branches, index: int, time: int) -> bool:
    """Room: another flight could leave before this one and hold up nobody."""
    follower = tables.links[work.options[index].flight].kind
    for queue in range(tables.queues):
        first = work.jumpers[queue]
        if first != NONE and first != index and work.options[first].settled < time:
            leader = tables.links[work.options[first].flight].kind
            if work.options[first].settled + _clearance(tables, leader, follower) <= time:
                return True
    return False


@inline
def _clearance(tables: Tables, leader: int, follower: int) -> int:
    """The lead at which the leader's gaps are all covered by the follower's own."""
    slot = leader * len(tables.kinds) + follower
    if tables.clearance[slot] == NONE:
        gaps = tables.gaps
        lead = max(gaps[leader, follower], longest_interval(tables.rules, tables.kinds[leader]))
        for kind in range(len(tables.kinds)):
            lead = max(lead, gaps[leader, kind] - gaps[follower, kind])
        tables.clearance[slot] = lead
    return int(tables.clearance[slot])


@inline
def _kind_release(tables: Tables, layer: Layer, number: int, flight: int) -> int:
    """The first time at which a waiting flight of this one's kind cares about the runway."""
    first_waiting = index = flight
    for head in layer.heads[number]:
        first_waiting = first_waiting if head == NONE else min(first_waiting, head)
    while tables.links[index].previous_of_kind >= first_waiting:
        index = tables.links[index].previous_of_kind
    release = NEVER
    while index != NONE and tables.links[index].kind_release < release:
        if not has_flown(layer, number, index):
            release = min(release, tables.flights[index].release)
        index = tables.links[index].next_of_kind
    return release


@inline
def _write_child(
    tables: Tables,
    layer: Layer,
    number: int,
    node: int,
    options: Records,
    index: int,
    time: int,
    following: Layer,
) -> None:
    option, parent = options[index], layer.nodes[node]
    flight, link = tables.flights[option.flight], tables.links[option.flight]
    new = following.sizes[0].nodes
    child = following.nodes[new]
    child.late = parent.late + lateness(flight, time)
    child.delay = parent.delay + delay_cost(flight, time)
    child.moved = parent.moved + (flight.usual != layer.taken[number, tables.queues + link.runway])
    child.least_late, child.least_delay = parent.least_late, parent.least_delay
    child.parent, child.flight, child.time = parent.step, option.flight, time
    child.twin = child.step = NONE

    before, after, gaps = layer.ready[node], following.ready[new], tables.gaps[link.kind]
    for kind in range(len(after)):
        after[kind] = max(before[kind], np.int32(time + gaps[kind]))
    after[link.kind] = max(after[link.kind], option.kind_release)
    rules = tables.rules
    for rule in range(len(rules.intervals)):
        interval = rules.intervals[rule]
        if interval.start <= time < interval.end and rules.interval_kinds[rule, flight.kind]:
            free = min(time + interval.seconds, interval.end)
            for kind in range(len(after)):
                if rules.interval_kinds[rule, tables.kinds[kind]]:
                    after[kind] = max(after[kind], free)
