"""Works out a frame: which labels fit in the view, and where each one goes."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Sequence
from math import ceil
from operator import attrgetter
from typing import TypeVar

from PySide6.QtCore import QRectF

from dman_gui.model.flight import Arrival
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import Time
from dman_gui.ui.timeline.columns import LANE_GAP, Column, Contents
from dman_gui.ui.timeline.frame import Frame, Ghost, Label, LadderLayout, index_of, ttot_of
from dman_gui.ui.timeline.scale import Scale, spread
from dman_gui.ui.timeline.scene import Scene

TIGHT_PITCH = 18
_ROOMY_PITCH = 23
_SMALL_PITCH = 15
_PIXELS_PER_TICK = 2

T = TypeVar("T")
_eldt: Callable[[Arrival], Time] = attrgetter("eldt")


def lay_out(
    scene: Scene, contents: Contents, columns: Sequence[Column], scale: Scale, width: float
) -> Frame:
    visible = [column for column in columns if column.right > contents.left and column.left < width]
    ladders = {}
    for column in visible:
        flights = scene.outcome.plan.ladders.get(column.ladder, ())
        rows = _rows(flights, ttot_of, scale)
        ticks = _thinned(rows, int((scale.bottom - scale.top) / _PIXELS_PER_TICK), ())
        ladders[column.ladder] = LadderLayout(
            column,
            flights[rows.start : rows.stop],
            [flights[row] for row in ticks],
            _labels(scene, column, flights, rows, scale),
            _lane(scene, contents, column, scale) if column.is_runway else [],
        )
    return Frame(scene=scene, contents=contents, scale=scale, width=width, ladders=ladders)


def _rows(items: Sequence[T], time: Callable[[T], Time], scale: Scale) -> range:
    return range(
        bisect_left(items, scale.start, key=time), bisect_right(items, scale.end, key=time)
    )


def _thinned(rows: range, room: int, keep: Collection[int]) -> Sequence[int]:
    """At most `room` rows. They are every n-th of the whole ladder, so that none flickers."""
    if len(rows) <= room:
        return rows
    stride = ceil(len(rows) / max(1, room - len(keep)))
    return sorted({*rows[-rows.start % stride :: stride], *keep})[:room]


def _labels(
    scene: Scene, column: Column, flights: Sequence[PlannedFlight], rows: range, scale: Scale
) -> list[Label[PlannedFlight]]:
    height = scale.bottom - scale.top
    least_pitch = TIGHT_PITCH if column.is_runway else _SMALL_PITCH
    room = int(height / least_pitch)
    if len(rows) > room:
        # Some go unlabelled anyway, so the rest may as well stay beside their times.
        used = (flights[rows[-1]].ttot - flights[rows[0]].ttot) * scale.pixels_per_s
        room = min(room, int(used / least_pitch) + 2)
    keep = [row for row in _selected_rows(scene, column, flights) if row in rows]
    shown = [flights[row] for row in _thinned(rows, room, keep)]
    timed = [(planned, planned.ttot) for planned in shown]
    left, right = column.label_left, column.label_right
    if column.is_runway:
        pitch = max(TIGHT_PITCH, min(_ROOMY_PITCH, int(height / max(1, len(shown)))))
        return _stack(timed, scale, left, right, pitch, spacing=3 if pitch > 20 else 2)
    if scene.drag is None or scene.drag.ladder != column.ladder:
        # No drop is aimed at another fix's ladder, so its labels can move to their new times.
        moved = ((p, scene.ghosts.get(p.flight.id, ttot)) for p, ttot in timed)
        timed = [(p, ttot) for p, ttot in moved if scale.start <= ttot <= scale.end]
    return _stack(timed, scale, left, right, _SMALL_PITCH, lift=_SMALL_PITCH / 2 + 1)


def _selected_rows(scene: Scene, column: Column, flights: Sequence[PlannedFlight]) -> list[int]:
    planned = None if scene.selected is None else scene.outcome.plan.by_id.get(scene.selected)
    if planned and column.ladder.name == (
        planned.runway if column.is_runway else planned.flight.fix
    ):
        return [index_of(flights, planned)]
    return []


def _ghosts(scene: Scene, column: Column, scale: Scale) -> list[Ghost]:
    verdict, ghosts = scene.drag.verdict if scene.drag else None, []
    for flight_id, ttot in scene.ghosts.items():
        planned = scene.outcome.plan.by_id[flight_id]
        runway = verdict.runways.get(flight_id, planned.runway) if verdict else planned.runway
        if runway == column.ladder.name and scale.start <= ttot <= scale.end:
            ghosts.append(Ghost(planned, ttot))
    return ghosts


def _lane(
    scene: Scene, contents: Contents, column: Column, scale: Scale
) -> list[Label[Ghost | Arrival]]:
    """Left of a runway: the ghosts, and as many arrivals as there is room for."""
    room = int((scale.bottom - scale.top) / TIGHT_PITCH)
    ghosts = _ghosts(scene, column, scale)[:room]
    timed: list[tuple[Ghost | Arrival, Time]] = [(ghost, ghost.ttot) for ghost in ghosts]
    arrivals = contents.arrivals.get(column.ladder.name, [])
    rows = _thinned(_rows(arrivals, _eldt, scale), room - len(timed), ())
    timed += [(arrivals[row], arrivals[row].eldt) for row in rows]
    return _stack(timed, scale, column.left + 1, column.line - LANE_GAP, TIGHT_PITCH, spacing=2)


def _stack(
    timed: list[tuple[T, Time]],
    scale: Scale,
    left: float,
    right: float,
    pitch: int,
    *,
    spacing: int = 1,
    lift: float = 0,
) -> list[Label[T]]:
    ordered = sorted(timed, key=lambda pair: pair[1])[::-1]
    ys = [scale.y(time) for _, time in ordered]
    tops = spread([y - lift - pitch / 2 for y in ys], pitch, scale.top, scale.bottom - pitch)
    return [
        Label(item, QRectF(left, round(top + spacing / 2), round(right - left), pitch - spacing), y)
        for (item, _), y, top in zip(ordered, ys, tops, strict=True)
    ]
