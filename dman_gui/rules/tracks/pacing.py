"""Fits one aircraft's movement round those that have been settled before it.

Its way is cut into cells, and a set of cells is the bits of an integer. Going forwards in time
gives the cells that it can reach at each tick, and so its earliest take-off. Going back from that
gives the cells from which it can still make it. Among those it keeps nearest its own pace.
"""

from collections.abc import Callable
from math import ceil
from operator import lshift, rshift
from typing import NamedTuple

import numpy as np

from dman_gui.rules.ground.motion import PUSH_SPEED
from dman_gui.rules.ground.way import Numbers
from dman_gui.rules.tracks.journeys import PARKED_S, Departure, Journey
from dman_gui.rules.tracks.occupancy import CELL_M, TICK_S, Occupancy

_BRISK, _FASTEST = 9, 14
"""Taxi speeds in metres a second: to make up lost time, and to get out of another's way."""
_EARLY_LINE_UP_S = 40
_CLEARING_S = 90


class Movement(NamedTuple):
    """A journey as it fits among the others."""

    journey: Journey
    distances_m: Numbers
    """Along its way at each tick, and NaN while it is not on the map."""
    run_tick: int
    """When its roll starts, or it is over the threshold."""


def paced_landing(journey: Journey, ground: Occupancy) -> Movement:
    """On time, unless the one ahead is still on the runway."""
    tick = ground.tick(journey.time)
    while not _may_run(journey, ground, tick):
        tick += 1
    return Movement(journey, _run(journey, ground, tick), tick)


def paced_departure(
    journey: Departure, ground: Occupancy, start_m: float | None, *, lines_up: bool
) -> Movement:
    """`start_m` is where it was last drawn. Unless it `lines_up`, it stays at the holding point."""
    last = max(1, round(journey.lined_up_m / CELL_M))
    cells_m = np.linspace(0, journey.lined_up_m, last + 1)
    free = _free_cells(journey, ground, cells_m)
    wishes_m = np.interp(ground.times, *journey.taxi)
    wishes_m = wishes_m if lines_up else np.minimum(wishes_m, journey.hold_m)
    stride = ceil(max(_FASTEST * TICK_S, 1.3 * np.diff(wishes_m).max()) / CELL_M)

    reach = [(1 << last + 1) - 1 if journey.off_block < ground.times[0] else 1]
    for cells in free:
        # Bit 0 is always set, since it can stay off the map until its stand is clear.
        reach.append(_spread(reach[-1], cells, stride, lshift) | 1)
    tick = ground.tick(journey.time)
    while tick <= ground.count and not (
        (tick <= 0 or reach[tick] >> last) and _may_run(journey, ground, tick)
    ):
        tick += 1
    distances_m = _run(journey, ground, tick)
    if tick > 0:
        in_time = [1 << last if tick <= ground.count else reach[-1]]
        for cells in reversed(free[:tick]):
            in_time.append(_spread(in_time[-1], cells, stride, rshift))
        allowed = [ahead & behind for ahead, behind in zip(reach, in_time[::-1], strict=False)]
        wishes_m[0] = wishes_m[0] if start_m is None else start_m
        taxi_m = _follow(journey, ground, wishes_m.tolist(), allowed, free, stride)
        distances_m[: len(taxi_m)] = taxi_m
    return Movement(journey, distances_m, tick)


def _free_cells(journey: Departure, ground: Occupancy, cells_m: Numbers) -> list[int]:
    """For each tick. It leaves neither its stand nor its holding point long before its time."""
    free, starts = ground.free_cells(journey, cells_m), ground.times[:-1]
    free[starts < journey.off_block, 1:] = False
    is_early = starts < journey.taxi[0][-2] - _EARLY_LINE_UP_S
    free[np.ix_(is_early, cells_m > journey.hold_m + CELL_M / 2)] = False
    for closure, (from_m, to_m) in journey.closed_m.items():
        # One that is on the taxiway as it closes has a little time to leave it.
        is_closed = (closure.start + _CLEARING_S <= starts) & (starts < closure.end)
        free[np.ix_(is_closed, (from_m < cells_m) & (cells_m < to_m))] = False
    return [int.from_bytes(row, "little") for row in np.packbits(free, 1, bitorder="little")]


def _spread(cells: int, free: int, stride: int, shift: Callable[[int, int], int]) -> int:
    cells &= free
    for _ in range(stride):
        if not (more := shift(cells, 1) & free & ~cells):
            break
        cells |= more
    return cells


def _follow(
    journey: Departure,
    ground: Occupancy,
    wishes_m: list[float],
    allowed: list[int],
    free: list[int],
    stride: int,
) -> list[float]:
    """Its distance at each tick until it rolls."""
    cell_m = journey.lined_up_m / max(1, round(journey.lined_up_m / CELL_M))
    appears = ground.tick(journey.off_block - (PARKED_S if journey.route else 0))
    distances_m, at_m, cell = [], np.nan, -1
    for tick, (cells, wish_m) in enumerate(zip(allowed, wishes_m, strict=False)):
        if cell >= 0:
            speed = 2 * PUSH_SPEED if at_m < journey.push_m else _BRISK
            step_m = max(speed * TICK_S, wish_m - wishes_m[tick - 1] if tick > 1 else 0)
            wish_m = max(at_m, min(wish_m, at_m + step_m))
            cells &= _spread(1 << cell, free[tick - 1], stride, lshift)
        elif tick < appears or not (cells := cells & 1 if tick else cells):
            distances_m.append(np.nan)
            continue
        wished = round(wish_m / cell_m)
        cell, before = _nearest(cells, wished), cell
        at_m = wish_m if cell == wished else at_m if cell == before else cell * cell_m
        distances_m.append(at_m)
    return distances_m


def _nearest(cells: int, wished: int) -> int:
    behind, ahead = (cells & (2 << wished) - 1).bit_length() - 1, cells >> wished
    ahead_by = (ahead & -ahead).bit_length() - 1
    return (
        behind if not ahead or (behind >= 0 and wished - behind <= ahead_by) else wished + ahead_by
    )


def _run(journey: Journey, ground: Occupancy, tick: int) -> Numbers:
    seconds = (np.arange(ground.count + 1) - tick) * TICK_S
    return np.interp(seconds, *journey.run, left=np.nan, right=np.nan)


def _may_run(journey: Journey, ground: Occupancy, tick: int) -> bool:
    return ground.has_room_for(ground.footprint(journey, _run(journey, ground, tick), tick))
