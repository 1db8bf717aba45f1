"""Symmetry between runways that are alike for every flight.

A node keeps the runways' states sorted, so that nodes which differ only in which runway did what
compare as equal. Its `runways` number says, four bits for each place, which runway is there.
"""

import numpy as np

from dman_gui.solver.kernel.arrays import filled
from dman_gui.solver.kernel.jit import allocating, inline, inner
from dman_gui.solver.problem import NONE, Ints, Records

UNSORTED = 0x76543210
_MOST_RUNWAYS = 8


@allocating
def alike_kinds(rows: Records, links: Records, gaps: Ints, runways: int) -> Ints:
    """For each runway, its kinds in the same order. No rows if the runways are not all alike."""
    twins = filled(len(gaps), NONE).reshape(1, -1)[:0]
    if not 1 < runways <= _MOST_RUNWAYS or len(gaps) % runways:
        return twins
    table = filled(runways * len(gaps), NONE).reshape(runways, -1)
    column_of, columns = filled(len(gaps), NONE), 0
    for row in range(len(rows)):
        link = links[row]
        first = links[link.first_row]
        if link.end_row - link.first_row < runways or not _same_times(rows, link.first_row, row):
            return twins
        if column_of[first.kind] == NONE:
            column_of[first.kind], columns = columns, columns + 1
        column = column_of[first.kind]
        if column_of[link.kind] != NONE and column_of[link.kind] != column:
            return twins
        if table[link.runway, column] != NONE and table[link.runway, column] != link.kind:
            return twins
        column_of[link.kind], table[link.runway, column] = column, link.kind
    twins = np.empty((runways, columns), np.int32)
    for runway in range(runways):
        for column in range(columns):
            twins[runway, column] = table[runway, column]
    return twins if _same_gaps(twins, gaps) else twins[:0]


@inner
def _same_times(rows: Records, one: int, other: int) -> bool:
    first, second = rows[one], rows[other]
    return bool(
        first.release == second.release
        and first.latest == second.latest
        and first.profile == second.profile
        and first.price == second.price == first.runway_price == second.runway_price == 0
    )


@inner
def _same_gaps(twins: Ints, gaps: Ints) -> bool:
    runways, columns = twins.shape
    for one in range(runways * columns):
        for other in range(runways * columns):
            runway, leader = divmod(one, columns)
            following, follower = divmod(other, columns)
            usual = gaps[twins[0, leader], twins[int(runway != following), follower]]
            if gaps[twins[runway, leader], twins[following, follower]] != usual:
                return False
    return True


@inline
def runway_at(runways: int, place: int) -> int:
    return runways >> 4 * place & 15


@inline
def sort_runways(twins: Ints, ready: Ints, runways: int) -> int:
    """Sort the runways' parts of `ready`, and return `runways` in the new order."""
    for end in range(1, len(twins)):
        place = end
        while place > 0 and _load(twins[place], ready) < _load(twins[place - 1], ready):
            for column in range(twins.shape[1]):
                one, other = twins[place - 1, column], twins[place, column]
                ready[one], ready[other] = ready[other], ready[one]
            differing = runway_at(runways, place) ^ runway_at(runways, place - 1)
            runways ^= (0x11 * differing) << 4 * (place - 1)
            place -= 1
    return runways


@inline
def _load(kinds: Ints, ready: Ints) -> int:
    total = 0
    for kind in kinds:
        total += ready[kind]
    return total
