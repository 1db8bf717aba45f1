"""Which flights must have left before each flight may: by an order, or to break a symmetry."""

from typing import NamedTuple

import numpy as np

from dman_gui.solver.kernel.arrays import filled
from dman_gui.solver.kernel.costs import Flight
from dman_gui.solver.kernel.jit import allocating, inner
from dman_gui.solver.kernel.tables import Tables
from dman_gui.solver.problem import NONE, Ints, Records

SPAN = np.dtype([("start", "i4"), ("alike_start", "i4"), ("end", "i4")])

_MOST_ALIKE = 6
_MOST_CANDIDATES = 64


class Precedence(NamedTuple):
    """For each flight, those that it is ordered behind, and then the alike ones that lead it."""

    spans: Records
    leaders: Ints
    """Their first rows."""
    keeps_slots: bool
    """Only plans that miss no slot are of interest."""


@allocating
def build_precedence(
    tables: Tables, orders: Ints, break_symmetry: bool, keeps_slots: bool
) -> Precedence:
    spans = np.empty(tables.flights, SPAN)
    ordered, waits_for = filled(tables.flights, 0), filled(tables.flights, 0)
    for number in range(len(orders)):
        ordered[orders[number, 0]] = ordered[orders[number, 1]] = 1
        waits_for[orders[number, 1]] += 1
    first_row, end = filled(tables.flights, 0), 0
    for link in tables.links:
        first_row[link.flight] = link.first_row
    for flight in range(tables.flights):
        spans[flight].start = spans[flight].alike_start = spans[flight].end = end
        end += waits_for[flight] + _MOST_ALIKE
    precedence = Precedence(spans, filled(end, NONE), keeps_slots)
    for number in range(len(orders)):
        span = spans[orders[number, 1]]
        precedence.leaders[span.end] = first_row[orders[number, 0]]
        span.alike_start = span.end = span.end + 1
    for row in range(len(tables.rows) - 1 if break_symmetry else -1, -1, -1):
        link = tables.links[row]
        if link.first_row == row and not ordered[link.flight]:
            _lead_alike(tables, precedence, ordered, row)
    return precedence


@inner
def _lead_alike(tables: Tables, precedence: Precedence, ordered: Ints, first: int) -> None:
    second = first
    for _ in range(_MOST_CANDIDATES):
        second = tables.links[second].next_of_kind
        if second == NONE:
            return
        link = tables.links[second]
        span = precedence.spans[link.flight]
        is_open = not ordered[link.flight] and span.end - span.start < _MOST_ALIKE
        if is_open and _can_lead_on_every_runway(tables, first, second):
            precedence.leaders[span.end] = first
            span.end += 1
            if _has_same_costs(tables.rows[first], tables.rows[second]):
                return


@inner
def _can_lead_on_every_runway(tables: Tables, first: int, second: int) -> bool:
    rows, link = tables.links[first].end_row - first, tables.links[second]
    if link.first_row != second or link.end_row - second != rows:
        return False
    for pick in range(rows):
        one, other = tables.rows[first + pick], tables.rows[second + pick]
        if not _can_lead_at_no_cost(one, other):
            return False
        if rows > 1 and one.latest != other.latest:
            return False
    return True


@inner
def _can_lead_at_no_cost(first: Flight, second: Flight) -> bool:
    """Symmetry breaking: of two flights of a kind, the earlier and more urgent can go first."""
    return bool(
        first.kind == second.kind
        and first.profile == second.profile
        and first.queue == second.queue
        and first.release <= second.release
        and first.weight >= second.weight
        and first.latest <= second.latest
        and first.slot_end <= second.slot_end
        and first.price == second.price == first.runway_price == second.runway_price == 0
        and first.place == second.place == NONE
    )


@inner
def _has_same_costs(first: Flight, second: Flight) -> bool:
    return bool(first.weight == second.weight and first.slot_end == second.slot_end)
