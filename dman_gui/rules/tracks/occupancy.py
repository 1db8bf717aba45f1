"""Which ground is taken at each tick by the aircraft whose movements have been settled."""

from collections import defaultdict
from collections.abc import Iterator
from math import ceil, floor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dman_gui.model.layout import Layout
from dman_gui.rules.ground.way import Numbers, Places
from dman_gui.rules.tracks.journeys import Departure, Journey

TICK_S = 4
CELL_M = 8

_RUNWAY_MARGIN_M = 62
"""An aircraft that is nearer than this to a runway's centre line is on the runway."""
_GAP_M = 7
_ON_STAND_SHARE = 0.85
"""Parked wings are closer than the circles round the aircraft would allow."""
_FASTEST_TAXI = 25
_BLOCK = 8


class Footprint(NamedTuple):
    """The ground that one aircraft takes. A tick lasts from one of its places to the next."""

    ticks: NDArray[np.intp]
    centres: Places
    radii: Numbers
    """With `ticks` and `centres`, circles that hold it while it is slow."""
    on_strips: NDArray[np.bool_]
    """By runway strip and tick."""
    busy: NDArray[np.bool_]
    """The same, where it rolls or lands."""


class Occupancy:
    """Time is counted in ticks from `start`, and a way in cells of about `CELL_M`."""

    def __init__(self, layout: Layout, start: float, seconds: int) -> None:
        self.times: Numbers = (floor(start / TICK_S) + np.arange(seconds // TICK_S + 1.0)) * TICK_S
        self.count = len(self.times) - 1
        ends = np.array([[complex(*end.position) for end in s.ends] for s in layout.runways])
        self._starts, self._axes = ends.reshape(-1, 2)[:, :1], np.diff(ends.reshape(-1, 2))
        strips = np.zeros((len(ends), self.count), bool)
        self._all = Footprint(np.zeros(0, int), np.zeros(0, complex), np.zeros(0), strips, strips)
        self._expected: dict[int, dict[int, slice]] = defaultdict(dict)

    def tick(self, time: float) -> int:
        """The first that begins at or after the time. It may lie outside `times`."""
        return ceil((time - float(self.times[0])) / TICK_S)

    def expect(self, journey: Journey) -> None:
        """Keep crossing traffic off its runway at its time, until it is itself added."""
        self._expected[journey.line.strip][journey.id] = self._busy(
            journey, self.tick(journey.time)
        )

    def add(self, journey: Journey, footprint: Footprint) -> None:
        self._expected[journey.line.strip].pop(journey.id, None)
        ticks, centres, radii, on_strips, busy = self._all
        self._all = Footprint(
            np.concatenate((ticks, footprint.ticks)),
            np.concatenate((centres, footprint.centres)),
            np.concatenate((radii, footprint.radii)),
            on_strips | footprint.on_strips,
            busy | footprint.busy,
        )

    def footprint(self, journey: Journey, distances_m: Numbers, run_tick: int) -> Footprint:
        """`distances_m` has one for each of `times`, which is NaN where the aircraft is absent."""
        busy = np.zeros_like(self._all.busy)
        busy[journey.line.strip, self._busy(journey, run_tick)] = True
        moves_m = np.diff(distances_m)
        is_slow = moves_m <= _FASTEST_TAXI * TICK_S
        if isinstance(journey, Departure):
            is_slow |= ~np.isnan(moves_m) & (np.arange(self.count) < run_tick)
        ticks = np.flatnonzero(is_slow | busy.any(axis=0) & ~np.isnan(moves_m))
        samples_m = distances_m[ticks, None] + moves_m[ticks, None] * np.linspace(0, 1, 5)
        places = journey.way.places(samples_m)
        on_strips = busy.copy()
        is_on = self._on_strips(journey, places.ravel()).reshape(len(busy), -1, 5)
        on_strips[:, ticks] |= is_on.any(axis=2)
        radii = _room_m(journey, samples_m[:, -1]) + moves_m[ticks] / 2
        slow = is_slow[ticks]
        return Footprint(ticks[slow], places[slow, 2], radii[slow], on_strips, busy)

    def has_room_for(self, new: Footprint) -> bool:
        old = self._all
        if (new.on_strips & old.busy).any() or (new.busy & old.on_strips).any():
            return False
        mine, theirs = np.nonzero(new.ticks[:, None] == old.ticks)
        apart_m = abs(new.centres[mine] - old.centres[theirs])
        return bool((apart_m >= new.radii[mine] + old.radii[theirs]).all())

    def free_cells(self, journey: Journey, cells_m: Numbers) -> NDArray[np.bool_]:
        """By tick and cell, where an aircraft that taxis along these distances may be."""
        places, room_m = journey.way.places(cells_m), _room_m(journey, cells_m) + CELL_M / 2
        free = np.ones((self.count, len(cells_m)), bool)
        ticks, centres, radii, _, _ = self._all
        # Comparing with one cell of each block first saves nine tenths of the work.
        middles = np.minimum(np.arange(0, len(places), _BLOCK) + _BLOCK // 2, len(places) - 1)
        reach_m = radii + room_m.max() + _BLOCK * CELL_M / 2
        near, blocks = np.nonzero(abs(centres[:, None] - places[middles]) < reach_m[:, None])
        cells = np.minimum(blocks[:, None] * _BLOCK + np.arange(_BLOCK), len(places) - 1)
        hits = abs(centres[near, None] - places[cells]) < radii[near, None] + room_m[cells]
        free[ticks[near[np.nonzero(hits)[0]]], cells[hits]] = False
        for is_on, is_busy in zip(
            self._on_strips(journey, places, CELL_M), self._busy_for(journey), strict=True
        ):
            free[np.ix_(is_busy, is_on)] = False
        return free

    def _busy_for(self, journey: Journey) -> Iterator[NDArray[np.bool_]]:
        """It does not wait for those still expected on its own runway, which leave after it."""
        for strip, is_busy in enumerate(self._all.busy.copy()):
            for ticks in self._expected[strip].values() if strip != journey.line.strip else ():
                is_busy[ticks] = True
            yield is_busy

    def _busy(self, journey: Journey, run_tick: int) -> slice:
        first, last = (run_tick + seconds / TICK_S for seconds in journey.runway_s)
        return slice(max(0, floor(first)), max(0, ceil(last)))

    def _on_strips(self, journey: Journey, places: Places, more_m: float = 0) -> NDArray[np.bool_]:
        """By strip and place. An aircraft is never on its runway while at its holding point."""
        along = np.clip(((places - self._starts) / self._axes).real, 0, 1)
        across_m = abs(places - self._starts - along * self._axes)
        margins_m = np.full((len(self._starts), 1), float(_RUNWAY_MARGIN_M))
        if isinstance(journey, Departure) and journey.route:
            hold_m = journey.line.across_m(journey.route.points[-1])
            margins_m[journey.line.strip] = max(30, min(_RUNWAY_MARGIN_M, hold_m - 2 * CELL_M))
        return np.asarray(across_m < margins_m + more_m)


def _room_m(journey: Journey, distances_m: Numbers) -> Numbers:
    radius_m = journey.size.radius_m
    return np.interp(
        distances_m, (0, 10 * radius_m), (_ON_STAND_SHARE * radius_m, radius_m + _GAP_M)
    )
