"""Branching on the next flight to leave, and on its runway."""

import numpy as np

from dman_gui.solver.kernel.alike_runways import runway_at, sort_runways
from dman_gui.solver.kernel.costs import delay_cost, first_allowed, lateness
from dman_gui.solver.kernel.jit import allocating, inline, inner
from dman_gui.solver.kernel.layer import Layer, add_unless_dominated, has_flown, set_after
from dman_gui.solver.kernel.precedence import Precedence
from dman_gui.solver.kernel.tables import Tables
from dman_gui.solver.problem import NEVER, NONE, Ints, Records

OPTION = np.dtype(
    [
        ("row", "i4"),
        ("time", "i4"),
        ("cheapest_time", "i4"),  # from this time on its cost only rises
        ("before", "i4"),  # as `_turn` gives them
        ("after", "i4"),
        ("can_fill_gap", "i4"),  # moving it forward cannot break a rule about places, or cost more
        ("set", "i4"),  # in the following layer, once a node has needed it
        ("kind_release", "i4"),  # of the next flight of its kind
        ("overtakes", "i4"),  # waiting flights that are ahead of it in the reference order
    ]
)


@allocating
def new_options(tables: Tables) -> Records:
    return np.empty(len(tables.rows), OPTION)


@inner
def branch(
    tables: Tables,
    precedence: Precedence,
    layer: Layer,
    number: int,
    following: Layer,
    options: Records,
    counting: bool,
) -> bool:
    """Put the children of one set's nodes into the following layer. False if that is full."""
    count = _list_options(tables, precedence, layer, number, options)
    node = layer.sets[number].first
    while node != NONE:
        if following.sizes[0].nodes + 2 * count >= len(following.nodes):
            return False
        first_fill = _time_options(tables, layer, node, options, count)
        for index in range(count):
            option = options[index]
            flight, time = tables.rows[option.row], option.time
            while time <= flight.latest and (
                time < option.before or option.after < time <= flight.slot_end
            ):
                ready = layer.ready[node]
                if time > first_fill and _leaves_idle_gap(
                    tables, ready, options, count, index, time
                ):
                    break
                if option.set == NONE:
                    option.set = set_after(tables, layer, number, option.row, following)
                    option.overtakes = _overtakes(tables, layer, number, option.row)
                if not (counting and _repeats(tables, precedence, layer, node, option.row, time)):
                    _write_child(tables, layer, node, options, index, time, following)
                    add_unless_dominated(following, option.set, tables.time_invariant, counting)
                # Waiting for its TSAT window is the one reason not to go as early as possible.
                time = option.cheapest_time if time < option.cheapest_time else NEVER
        node = layer.nodes[node].next
    return True


@inline
def _list_options(
    tables: Tables, precedence: Precedence, layer: Layer, number: int, options: Records
) -> int:
    """All rows of the flights that the rules about order let go next, but for the far future."""
    count, cutoff, first_waiting = 0, NEVER, NEVER
    for head in layer.heads[number]:
        first_waiting = first_waiting if head == NONE else min(first_waiting, head)
    on_ladder = layer.sets[number].on_ladder
    place_kept = _place_is_kept(tables, on_ladder)
    for queue in range(tables.queues):
        head = first = layer.heads[number, queue]
        taken = layer.taken[number, queue]
        while first != NONE and tables.links[first].queue_release < cutoff:
            flight, link = tables.rows[first], tables.links[first]
            if flight.rank - flight.max_shift > taken:
                break
            fits_ladder = flight.place == on_ladder or not (
                flight.on_ladder and (place_kept or flight.place != NONE)
            )
            before, after = _turn(tables, precedence, layer, number, first)
            may_go = fits_ladder and (before > 0 or after < NEVER)
            keeps_places = (first == head or flight.max_shift == NEVER) and (
                not flight.on_ladder or on_ladder > tables.last_place or place_kept
            )
            for row in range(first, link.end_row if may_go else first):
                option = options[count]
                option.row, option.set, option.before, option.after = row, NONE, before, after
                option.kind_release = _kind_release(tables, layer, number, row, first_waiting)
                option.can_fill_gap = keeps_places and not tables.rows[row].runway_price
                count += 1
                if option.can_fill_gap:
                    cutoff = min(cutoff, _latest_clear(tables, layer, number, row))
            if flight.rank + flight.max_shift <= taken and first == head:
                break
            first = tables.links[link.end_row - 1].next_in_queue
    return count


@inline
def _place_is_kept(tables: Tables, place: int) -> bool:
    """Whether this place on the ladder is reserved for a flight that was dropped there."""
    if place <= tables.last_place:
        for row in range(len(tables.rows)):
            if tables.rows[row].place == place:
                return True
    return False


@inline
def _turn(
    tables: Tables, precedence: Precedence, layer: Layer, number: int, row: int
) -> tuple[int, int]:
    """The flight may be the next to go before the first time, and after the second if in its slot.

    It may pass an alike flight only while it could not yet take that one's place on every runway,
    or once that one has missed its slot.
    """
    link, slot_end = tables.links[row], tables.rows[row].slot_end
    if has_flown(layer, number, link.flight):
        return 0, NEVER
    span, missed_at = precedence.spans[link.flight], -NEVER - 1
    for position in range(span.start, span.end):
        leader = precedence.leaders[position]
        if not has_flown(layer, number, tables.links[leader].flight):
            if position < span.alike_start:
                return 0, NEVER
            missed_at = max(missed_at, tables.rows[leader].slot_end)
    if missed_at < -NEVER:
        return NEVER, NEVER
    can_gain = missed_at < slot_end < NEVER and not precedence.keeps_slots
    return link.last_release if link.end_row - row > 1 else 0, missed_at if can_gain else NEVER


@inline
def _latest_clear(tables: Tables, layer: Layer, number: int, row: int) -> int:
    """The time by which, in every node of the set, the flight could have left and delay nobody."""
    flight, kind = tables.rows[row], tables.links[row].kind
    time = max(flight.release, flight.window_first)
    node = layer.sets[number].first
    while node != NONE:
        time = max(time, layer.ready[node, kind])
        node = layer.nodes[node].next
    time = first_allowed(tables.rules, flight.profile, time)
    clear: int = time + tables.reach[kind] if time <= flight.latest else NEVER
    return clear


@inline
def _time_options(tables: Tables, layer: Layer, node: int, options: Records, count: int) -> int:
    """Give each option its times. Returns the first at which any could fill an idle gap."""
    first_fill = NEVER
    for index in range(count):
        option = options[index]
        flight, link = tables.rows[option.row], tables.links[option.row]
        earliest = max(flight.release, layer.ready[node, link.kind])
        option.time = option.cheapest_time = first_allowed(tables.rules, flight.profile, earliest)
        if option.time < flight.window_first:
            option.cheapest_time = first_allowed(tables.rules, flight.profile, flight.window_first)
        if option.cheapest_time > flight.latest:
            option.cheapest_time = NEVER
        if option.can_fill_gap:
            first_fill = min(first_fill, option.cheapest_time)
    return first_fill


@inline
def _leaves_idle_gap(
    tables: Tables, ready: Ints, options: Records, count: int, index: int, time: int
) -> bool:
    """Idle-gap dominance: another flight could leave before this one and hold up nobody."""
    follower = tables.links[options[index].row].kind
    for other in range(count):
        filler = options[other]
        if not filler.can_fill_gap or filler.cheapest_time >= time or other == index:
            continue
        leader = tables.links[filler.row].kind
        lead = time - filler.cheapest_time
        if lead < max(tables.gaps[leader, follower], tables.intervals[leader]):
            continue
        # Its own kind is the likeliest to be held up, so that is tried first.
        own_ready = max(ready[leader], filler.kind_release, time + tables.gaps[follower, leader])
        if filler.cheapest_time + tables.gaps[leader, leader] > own_ready:
            continue
        for kind in range(len(ready)):
            waits = max(ready[kind], time + tables.gaps[follower, kind])
            if filler.cheapest_time + tables.gaps[leader, kind] > waits and kind != leader:
                break
        else:
            return True
    return False


@inline
def _repeats(
    tables: Tables, precedence: Precedence, layer: Layer, node: int, row: int, time: int
) -> bool:
    """Whether the flight joins the last one in its second, and could as well have gone first.

    So that a plan is counted once, such flights leave in first-come order.
    """
    last = layer.nodes[node]
    if time > last.time or row > last.row:
        return False
    span = precedence.spans[tables.links[row].flight]
    for position in range(span.start, span.end):
        if precedence.leaders[position] == tables.links[last.row].first_row:
            return False
    return True


@inline
def _kind_release(tables: Tables, layer: Layer, number: int, own: int, first: int) -> int:
    """The first release among the other waiting rows of its kind; none is before `first`."""
    release, row = NEVER, own
    while tables.links[row].previous_of_kind >= first:
        row = tables.links[row].previous_of_kind
    while row != NONE and tables.links[row].kind_release < release:
        if row != own and not has_flown(layer, number, tables.links[row].flight):
            release = min(release, tables.rows[row].release)
        row = tables.links[row].next_of_kind
    return release


@inline
def _overtakes(tables: Tables, layer: Layer, number: int, own: int) -> int:
    flight, count = tables.rows[own], 0
    for row in layer.heads[number]:
        if row == NONE or tables.rows[row].listed_runway != flight.listed_runway:
            continue
        while row != NONE and tables.links[row].queue_reference_place < flight.reference_place:
            link = tables.links[row]
            is_ahead = tables.rows[row].reference_place < flight.reference_place
            count += is_ahead and not has_flown(layer, number, link.flight)
            row = tables.links[link.end_row - 1].next_in_queue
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
    flight, link = tables.rows[option.row], tables.links[option.row]
    new = following.sizes[0].nodes
    child = following.nodes[new]
    child.late = parent.late + lateness(flight, time)
    child.delay = parent.delay + delay_cost(flight, time)
    child.row, child.runways = _real_row(tables, parent.runways, option.row), parent.runways
    child.overtakings = parent.overtakings + option.overtakes + tables.rows[child.row].moved
    child.least_late, child.least_delay = parent.least_late, parent.least_delay
    child.parent, child.time = parent.step, time
    child.same_as = child.step = NONE

    before, after, gaps = layer.ready[node], following.ready[new], tables.gaps[link.kind]
    for kind in range(len(after)):
        after[kind] = max(before[kind], np.int32(time + gaps[kind]))
    # Release tightening: no flight of these kinds can leave sooner, so more nodes compare as equal.
    for row in range(link.first_row, link.end_row):
        own = tables.links[row].kind
        after[own] = max(after[own], options[index + row - option.row].kind_release)
    rules = tables.rules
    for rule in range(len(rules.intervals)):
        interval = rules.intervals[rule]
        if interval.start <= time < interval.end and rules.interval_kinds[rule, flight.kind]:
            free = min(time + interval.seconds, interval.end)
            for kind in range(len(after)):
                if rules.interval_kinds[rule, tables.kinds[kind]]:
                    after[kind] = max(after[kind], free)
    if len(tables.twins):
        child.runways = sort_runways(tables.twins, after, child.runways)


@inline
def _real_row(tables: Tables, runways: int, row: int) -> int:
    """Where alike runways are sorted, a row stands for whichever is in its runway's place."""
    link = tables.links[row]
    for real in range(link.first_row, link.end_row if len(tables.twins) else 0):
        if tables.links[real].runway == runway_at(runways, link.runway):
            return real
    return row
