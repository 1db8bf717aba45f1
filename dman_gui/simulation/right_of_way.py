"""Who goes first wherever two courses come close, and whether everyone can then get through.

This is priority-based coordination: the order at each meeting is fixed, and the times are not.
An aircraft that moves on never takes room from another. So if all can get through at some pace,
they can at any pace, and one test when an aircraft joins rules out every deadlock.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from dman_gui.simulation.aircraft import Aircraft, Inbound, Outbound
from dman_gui.simulation.courses import CELL_M, Zone

Cells: TypeAlias = NDArray[np.intp]

_GAP_M = 18
"""What a follower leaves on top of the room that the two aircraft take."""


class Meeting(NamedTuple):
    """Where two aircraft could touch: at a crossing, after a merge, or head-on."""

    aircraft: tuple[Aircraft, Aircraft]
    first_cells: tuple[int, int]
    first_touches: tuple[Cells, Cells]
    """For each cell of the one, the first of the other that it touches from there on."""

    def other(self, one: Aircraft) -> Aircraft:
        return self.aircraft[one is self.aircraft[0]]

    def span_m(self, one: Aircraft) -> tuple[float, float]:
        side = self.aircraft.index(one)
        first = self.first_cells[side]
        return first * CELL_M, (first + len(self.first_touches[side])) * CELL_M

    def led_by(self, leader: Aircraft) -> "Yielding | None":
        """None if the other is already too far on to give way."""
        side, follower = self.aircraft.index(leader), self.other(leader)
        limits_m = (self.first_touches[side] - 1) * CELL_M
        closest = Yielding(self, leader, follower, self.first_cells[side], limits_m.tolist())
        if closest.limit_m(leader.along_m) < follower.committed_m:
            return None
        with_gap_m = np.maximum(limits_m - _GAP_M, follower.committed_m)
        return closest._replace(limits_m=with_gap_m.tolist())


class Yielding(NamedTuple):
    """One aircraft gives way to another at one meeting."""

    meeting: Meeting
    leader: Aircraft
    follower: Aircraft
    first_cell: int
    limits_m: Sequence[float]
    """How far the follower may go, for each cell of the leader from `first_cell` on."""

    @property
    def is_over(self) -> bool:
        return self.limit_m(self.leader.along_m) == inf

    def limit_m(self, leader_m: float) -> float:
        cell = leader_m / CELL_M - self.first_cell
        return self.limits_m[max(0, int(cell))] if cell < len(self.limits_m) else inf


def meetings(one: Aircraft, other: Aircraft) -> Iterator[Meeting]:
    """On what is left of their courses."""
    first, second = int(one.along_m // CELL_M), int(other.along_m // CELL_M)
    room_m = one.size.radius_m + other.size.radius_m
    mine, theirs = (
        cells.astype(np.complex64)
        for cells in (one.course.cells[first:], other.course.cells[second:])
    )
    touching = abs(mine[:, None] - theirs) < room_m
    for zones in _taken_in_turn(one, other):
        rows, columns = (_cells_in(*pair) for pair in zip(zones, (first, second), strict=True))
        touching[rows, columns] = False
    for row, column, block in _blocks(touching, first, second):
        touches = _first_touches(block) + column, _first_touches(block.T) + row
        yield Meeting((one, other), (row, column), touches)


def exclude_each_other(one: Aircraft, zone: Zone, other: Aircraft, other_zone: Zone) -> bool:
    """Whether the runway admits only one of the two at a time. Several may cross it together."""
    if zone.strips.isdisjoint(other_zone.strips):
        return False
    both = (one, zone), (other, other_zone)
    lands = any(isinstance(each, Inbound) and not own.start_m for each, own in both)
    return lands or all(
        isinstance(each, Outbound) and own.end_m == each.end_m for each, own in both
    )


def reach(
    aircraft: Sequence[Aircraft],
    yieldings: Iterable[Yielding],
    may_leave: Callable[[Outbound, Mapping[Aircraft, float]], bool],
) -> dict[Aircraft, float]:
    """How far each can get in the end. One that can take off or park gets infinitely far."""
    waits: dict[Aircraft, list[Yielding]] = {each: [] for each in aircraft}
    for yielding in yieldings:
        waits[yielding.follower].append(yielding)
    landing = [each for each in aircraft if isinstance(each, Inbound) and each.is_landing]
    reached = {each: each.along_m for each in aircraft}
    moving, has_moved = list(aircraft), True
    while moving and has_moved:
        has_moved = False
        for each in moving:
            limit_m = min((y.limit_m(reached[y.leader]) for y in waits[each]), default=inf)
            zones = (a.course.zones[0] for a in landing if reached[a] < a.course.zones[0].end_m)
            taken = {strip for zone in zones for strip in zone.strips}
            limit_m = _short_of_runways(each, limit_m, taken)
            if limit_m >= each.end_m:
                limit_m = inf
                if isinstance(each, Outbound) and (
                    each.line.strip in taken or not may_leave(each, reached)
                ):
                    limit_m = each.end_m if each.is_lining_up else each.hold_m
            if limit_m > reached[each]:
                reached[each], has_moved = limit_m, True
        moving = [each for each in moving if reached[each] < inf]
    return reached


def _short_of_runways(aircraft: Aircraft, limit_m: float, taken: set[int]) -> float:
    for zone in aircraft.course.zones[aircraft.next_zone :]:
        if limit_m < zone.end_m or not taken.isdisjoint(zone.strips):
            return min(limit_m, zone.start_m)
    return limit_m


def _taken_in_turn(one: Aircraft, other: Aircraft) -> Iterator[tuple[Zone, Zone]]:
    for zone in one.course.zones:
        for other_zone in other.course.zones:
            if exclude_each_other(one, zone, other, other_zone):
                yield zone, other_zone


def _cells_in(zone: Zone, first_cell: int) -> slice:
    """Without the cells at its two ends, where an aircraft may wait."""
    start = int(zone.start_m // CELL_M) + 2 if zone.start_m else 0
    return slice(max(0, start - first_cell), max(0, int(zone.end_m // CELL_M) + 2 - first_cell))


def _blocks(
    touching: NDArray[np.bool_], row: int, column: int
) -> Iterator[tuple[int, int, NDArray[np.bool_]]]:
    """The smallest rectangles that hold all that is true, each with its first row and column."""
    rows, columns = _runs(touching), _runs(touching.T)
    if len(rows) == len(columns) == 1:
        yield row + rows[0].start, column + columns[0].start, touching[rows[0], columns[0]].copy()
        return
    for part in rows:
        for other in columns:
            yield from _blocks(touching[part, other], row + part.start, column + other.start)


def _first_touches(block: NDArray[np.bool_]) -> Cells:
    return np.minimum.accumulate(block.argmax(axis=1)[::-1])[::-1]


def _runs(touching: NDArray[np.bool_]) -> list[slice]:
    """Of the rows in which anything is true."""
    edges = np.flatnonzero(np.diff(touching.any(axis=1), prepend=False, append=False)).tolist()
    return list(map(slice, edges[::2], edges[1::2]))
