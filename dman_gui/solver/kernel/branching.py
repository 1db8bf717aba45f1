"""Branching on the next flight to leave."""

import numpy as np

from dman_gui.solver.kernel.costs import delay_cost, first_allowed, lateness
from dman_gui.solver.kernel.jit import allocating, inline, inner
from dman_gui.solver.kernel.layer import Layer, add_unless_dominated, has_flown, set_after
from dman_gui.solver.kernel.tables import Tables
from dman_gui.solver.problem import NEVER, NONE, Ints, Records

OPTION = np.dtype(
    [
        ("flight", "i4"),
        ("time", "i4"),
        ("cheapest_time", "i4"),  # from this time on its cost only rises
        ("can_fill_gap", "i4"),  # moving it forward cannot break a rule about places
        ("set", "i4"),  # in the following layer, once a node has needed it
        ("kind_release", "i4"),  # of the next flight of its kind
        ("overtakes", "i4"),  # waiting flights that are ahead of it in the reference order
    ]
)


@allocating
def new_options(tables: Tables) -> Records:
    return np.empty(len(tables.flights), OPTION)


@inner
def branch(
    tables: Tables, layer: Layer, number: int, following: Layer, options: Records, counting: bool
) -> bool:
    """Put the children of one set's nodes into the following layer. False if that is full."""
    count = _list_options(tables, layer, number, options)
    node = layer.sets[number].first
    while node != NONE:
        if following.sizes[0].nodes + 2 * count >= len(following.nodes):
            return False
        first_fill = _time_options(tables, layer, node, options, count)
        for index in range(count):
            option = options[index]
            flight = tables.flights[option.flight]
            time = option.time
            while time <= flight.latest:
                ready = layer.ready[node]
                if time > first_fill and _leaves_idle_gap(
                    tables, ready, options, count, index, time
                ):
                    break
                if option.set == NONE:
                    option.set = set_after(tables, layer, number, option.flight, following)
                    option.overtakes = _overtakes(tables, layer, number, option.flight)
                _write_child(tables, layer, node, options, index, time, following)
                add_unless_dominated(following, option.set, tables.time_invariant, counting)
                # Waiting for its TSAT window is the one reason not to go as early as possible.
                time = option.cheapest_time if time < option.cheapest_time else NEVER
        node = layer.nodes[node].next
    return True


@inline
def _list_options(tables: Tables, layer: Layer, number: int, options: Records) -> int:
    """The flights that the rules about order let go next, but for those far in the future."""
    count, cutoff, first_waiting = 0, NEVER, NEVER
    for head in layer.heads[number]:
        first_waiting = first_waiting if head == NONE else min(first_waiting, head)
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
                option.kind_release = _kind_release(tables, layer, number, index, first_waiting)
                option.can_fill_gap = (index == head or flight.max_shift == NEVER) and (
                    not flight.on_ladder or on_ladder > tables.last_place or place_kept
                )
                count += 1
                if option.can_fill_gap:
                    cutoff = min(cutoff, _latest_clear(tables, layer, number, index))
            if flight.rank + flight.max_shift <= taken and index == head:
                break
            index = tables.links[index].next_in_queue
    return count


@inline
def _place_is_kept(tables: Tables, place: int) -> bool:
    """Whether this place on the ladder is reserved for a flight that was dropped there."""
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
    for position in range(link.orders_from, link.orders_end):
        if not has_flown(layer, number, tables.predecessors[position]):
            return False
    return True


@inline
def _latest_clear(tables: Tables, layer: Layer, number: int, index: int) -> int:
    """The time by which, in every node of the set, the flight could have left and delay nobody."""
    flight, kind = tables.flights[index], tables.links[index].kind
    time = max(flight.release, flight.window_first)
    node = layer.sets[number].first
    while node != NONE:
        time = max(time, layer.ready[node, kind])
        node = layer.nodes[node].next
    clear: int = first_allowed(tables.rules, flight.profile, time) + tables.reach[kind]
    return clear


@inline
def _time_options(tables: Tables, layer: Layer, node: int, options: Records, count: int) -> int:
    """Give each option its times. Returns the first at which any could fill an idle gap."""
    first_fill = NEVER
    for index in range(count):
        option = options[index]
        flight, link = tables.flights[option.flight], tables.links[option.flight]
        earliest = max(flight.release, layer.ready[node, link.kind])
        option.time = option.cheapest_time = first_allowed(tables.rules, flight.profile, earliest)
        if option.time < flight.window_first:
            option.cheapest_time = first_allowed(tables.rules, flight.profile, flight.window_first)
        if option.can_fill_gap:
            first_fill = min(first_fill, option.cheapest_time)
    return first_fill


@inline
def _leaves_idle_gap(
    tables: Tables, ready: Ints, options: Records, count: int, index: int, time: int
) -> bool:
    """Idle-gap dominance: another flight could leave before this one and hold up nobody."""
    follower = tables.links[options[index].flight].kind
    for other in range(count):
        filler = options[other]
        if not filler.can_fill_gap or filler.cheapest_time >= time or other == index:
            continue
        leader = tables.links[filler.flight].kind
        lead = time - filler.cheapest_time
        if lead < max(tables.gaps[leader, follower], tables.intervals[leader]):
            continue
        harmless = True
        for kind in range(len(ready)):
            free = filler.cheapest_time + tables.gaps[leader, kind]
            waits = max(ready[kind], filler.kind_release if kind == leader else 0)
            harmless &= free <= max(waits, time + tables.gaps[follower, kind])
        if harmless:
            return True
    return False


@inline
def _kind_release(tables: Tables, layer: Layer, number: int, flight: int, first: int) -> int:
    """The first release among the other waiting flights of its kind; none is before `first`."""
    release, index = NEVER, flight
    while tables.links[index].previous_of_kind >= first:
        index = tables.links[index].previous_of_kind
    while index != NONE and tables.links[index].kind_release < release:
        if index != flight and not has_flown(layer, number, index):
            release = min(release, tables.flights[index].release)
        index = tables.links[index].next_of_kind
    return release


@inline
def _overtakes(tables: Tables, layer: Layer, number: int, flight: int) -> int:
    count, own = 0, tables.flights[flight].reference_place
    for index in layer.heads[number]:
        if index == NONE or tables.links[index].runway != tables.links[flight].runway:
            continue
        while index != NONE and tables.links[index].queue_reference_place < own:
            is_ahead = tables.flights[index].reference_place < own
            count += is_ahead and not has_flown(layer, number, index)
            index = tables.links[index].next_in_queue
    return count


@inline
def _write_child(
    tables: Tables,
    layer: Layer,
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
    child.overtakings = parent.overtakings + option.overtakes
    child.least_late, child.least_delay = parent.least_late, parent.least_delay
    child.parent, child.flight, child.time = parent.step, option.flight, time
    child.same_as = child.step = NONE

    before, after, gaps = layer.ready[node], following.ready[new], tables.gaps[link.kind]
    for kind in range(len(after)):
        after[kind] = max(before[kind], np.int32(time + gaps[kind]))
    # Release tightening: no flight of this kind can leave sooner, so more nodes compare as equal.
    after[link.kind] = max(after[link.kind], option.kind_release)
    rules = tables.rules
    for rule in range(len(rules.intervals)):
        interval = rules.intervals[rule]
        if interval.start <= time < interval.end and rules.interval_kinds[rule, flight.kind]:
            free = min(time + interval.seconds, interval.end)
            for kind in range(len(after)):
                if rules.interval_kinds[rule, tables.kinds[kind]]:
                    after[kind] = max(after[kind], free)
