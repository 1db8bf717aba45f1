"""Where everything in view goes, and what lies under a point."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from math import ceil
from operator import attrgetter
from typing import Generic, NamedTuple, TypeVar

from PySide6.QtCore import QPointF, QRectF

from dman_gui.model.choices import Insert, Ladder, Move, Swap
from dman_gui.model.flight import Arrival
from dman_gui.model.measures import Measure
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import Time
from dman_gui.ui.timeline.columns import MARK_WIDTH, Column, Contents
from dman_gui.ui.timeline.scale import Scale, spread
from dman_gui.ui.timeline.scene import Hold, Scene

_ROOMY_PITCH = 23
_TIGHT_PITCH = 18
_SMALL_PITCH = 15
_PIXELS_PER_TICK = 2
_GAP_SHARE = 0.14
"""The part of a label's height, at either edge, that counts as the gap beside it."""

T = TypeVar("T")
_ttot: Callable[[PlannedFlight], Time] = attrgetter("ttot")
_eldt: Callable[[Arrival], Time] = attrgetter("eldt")


@dataclass(frozen=True, slots=True)
class Label(Generic[T]):
    item: T
    rect: QRectF
    y: float
    """Of its true time."""


class Ghost(NamedTuple):
    planned: PlannedFlight
    ttot: Time


class Drawer(NamedTuple):
    """The room beside a held fix ladder: its marks next to it, and its ghosts beyond them."""

    rect: QRectF
    marks_left: float
    ghosts_left: float
    ghosts_right: float


@dataclass(frozen=True, slots=True)
class Placed:
    """A ladder's part of the frame."""

    column: Column
    flights: Sequence[PlannedFlight]
    """Those in view."""
    ticks: Sequence[PlannedFlight]
    """As many of them as pixels can tell apart."""
    labels: list[Label[PlannedFlight]]
    """As many of them as fit, latest first."""
    lane: list[Label[Ghost | Arrival]]


@dataclass(frozen=True, kw_only=True)
class Frame:
    scene: Scene
    contents: Contents
    scale: Scale
    width: float
    ladders: dict[Ladder, Placed]
    """Those in view, from left to right."""
    drawer: Drawer | None

    def ladder_at(self, point: QPointF) -> Placed | None:
        x = point.x()
        if x < self.contents.left or not self.scale.top <= point.y() <= self.scale.bottom:
            return None
        if self.drawer and self.scene.hold and self.drawer.rect.contains(point):
            return self.ladders[self.scene.hold.ladder]
        return next((p for p in self.ladders.values() if p.column.left <= x < p.column.right), None)

    def flight_at(self, point: QPointF) -> tuple[Ladder, int] | None:
        """By its label, or on a fix ladder also by the interval that it blocks."""
        placed = self.ladder_at(point)
        if placed is None:
            return None
        ladder, time = placed.column.ladder, self.scale.time(point.y())
        under = [lab for lab in placed.labels if lab.rect.adjusted(-4, -1, 0, 1).contains(point)]
        if not placed.column.is_runway:
            length = self.scene.outcome.scenario.airport.fixes[ladder.name].interval_s
            under += [label for label in placed.labels if 0 <= time - label.item.ttot < length]
        return (ladder, under[0].item.flight.id) if under else None

    def arrival_at(self, point: QPointF) -> Arrival | None:
        placed = self.ladder_at(point)
        under = (
            (label.item for label in placed.lane if label.rect.contains(point)) if placed else ()
        )
        return next((item for item in under if isinstance(item, Arrival)), None)

    def measure_at(self, point: QPointF) -> Measure | None:
        for measure, left, width in self.contents.rails:
            extent = self.scale.extent(measure.period)
            beside = extent and extent[0] - 3 <= point.y() <= extent[1] + 3
            if beside and left <= point.x() < left + width:
                return measure
        return None

    def label_of(self, ladder: Ladder, flight_id: int) -> Label[PlannedFlight] | None:
        labels = self.ladders[ladder].labels if ladder in self.ladders else []
        return next((label for label in labels if label.item.flight.id == flight_id), None)

    def others(self, ladder: Ladder, flight_id: int) -> list[PlannedFlight]:
        flights = self.scene.outcome.plan.ladders.get(ladder, ())
        return [planned for planned in flights if planned.flight.id != flight_id]

    def move_at(self, hold: Hold, point: QPointF) -> Move | None:
        """What dropping the held flight here would ask for."""
        placed = self.ladder_at(point)
        if placed is None:
            return None
        ladder, y = placed.column.ladder, point.y()
        if ladder != hold.ladder:
            both_runways = placed.column.is_runway and ladder.kind is hold.ladder.kind
            return self._insert_at(placed, hold.flight_id, y) if both_runways else None
        for label in placed.labels:
            if abs(y - label.rect.center().y()) <= label.rect.height() * (0.5 - _GAP_SHARE):
                other_id = label.item.flight.id
                return (
                    None if other_id == hold.flight_id else Swap(ladder, hold.flight_id, other_id)
                )
        insert = self._insert_at(placed, hold.flight_id, y)
        flights = self.scene.outcome.plan.ladders[ladder]
        return None if flights[insert.place].flight.id == hold.flight_id else insert

    def _insert_at(self, placed: Placed, flight_id: int, y: float) -> Insert:
        """Labels decide where they stand apart from their times, and time decides between them."""
        others = self.others(placed.column.ladder, flight_id)
        place = bisect_right(others, self.scale.time(y), key=_ttot)
        for label in placed.labels:
            if label.item.flight.id != flight_id:
                index = _index(others, label.item)
                before = label.rect.center().y() > y
                place = max(place, index + 1) if before else min(place, index)
        return Insert(placed.column.ladder, flight_id, place)

    def aim_y(self, move: Move) -> float:
        """The height of the other flight's label, or of the gap."""
        if isinstance(move, Swap):
            return self._label_y(move.ladder, self.scene.outcome.plan.by_id[move.other_id])
        others = self.others(move.ladder, move.flight_id)
        around = [self._label_y(move.ladder, p) for p in others[max(0, move.place - 1) :][:2]]
        if not around:
            y = self.scale.y(self.scene.outcome.plan.by_id[move.flight_id].ttot)
        elif move.place == 0:
            y = around[0] + _ROOMY_PITCH * 0.7
        elif len(around) == 1:
            y = around[0] - _ROOMY_PITCH * 0.7
        else:
            y = sum(around) / 2
        return max(self.scale.top + 2, min(y, self.scale.bottom - 2))

    def _label_y(self, ladder: Ladder, planned: PlannedFlight) -> float:
        label = self.label_of(ladder, planned.flight.id)
        return label.rect.center().y() if label else self.scale.y(planned.ttot)


def lay_out(
    scene: Scene, contents: Contents, columns: Sequence[Column], scale: Scale, width: float
) -> Frame:
    visible = [column for column in columns if column.right > contents.left and column.left < width]
    held = next((c for c in visible if scene.hold and c.ladder == scene.hold.ladder), None)
    drawer = _drawer(held, scale, width) if held and not held.is_runway else None
    ladders = {}
    for column in visible:
        flights = scene.outcome.plan.ladders.get(column.ladder, ())
        ghosts = _ghosts(scene, column, scale)
        if column.is_runway:
            arrivals = contents.arrivals.get(column.ladder.name, [])
            lane = _lane(ghosts, arrivals, scale, column.left + 3, column.line - 18)
        elif drawer and column is held:
            lane = _lane(ghosts, [], scale, drawer.ghosts_left, drawer.ghosts_right)
        else:
            lane = []
        rows = _rows(flights, _ttot, scale)
        ticks = _thinned(rows, int((scale.bottom - scale.top) / _PIXELS_PER_TICK), ())
        ladders[column.ladder] = Placed(
            column,
            flights[rows.start : rows.stop],
            [flights[row] for row in ticks],
            _labels(scene, column, flights, rows, scale, column is held),
            lane,
        )
    return Frame(
        scene=scene, contents=contents, scale=scale, width=width, ladders=ladders, drawer=drawer
    )


def _drawer(column: Column, scale: Scale, width: float) -> Drawer:
    ghost = column.label_right - column.label_left + 5
    size = MARK_WIDTH + ghost + 16
    if column.right + size <= width:
        left = column.right
        marks, ghosts = left + 4, left + MARK_WIDTH + 10
    else:
        left = column.left - size - 2
        marks, ghosts = left + ghost + 12, left + 6
    return Drawer(QRectF(left, 4, size, scale.bottom - 4), marks, ghosts, ghosts + ghost)


def _rows(items: Sequence[T], time: Callable[[T], Time], scale: Scale) -> range:
    return range(
        bisect_left(items, scale.start, key=time), bisect_right(items, scale.end, key=time)
    )


def _index(flights: Sequence[PlannedFlight], planned: PlannedFlight) -> int:
    return flights.index(planned, bisect_left(flights, planned.ttot, key=_ttot))


def _thinned(rows: range, room: int, keep: Collection[int]) -> Sequence[int]:
    """At most `room` rows. Every n-th of the whole ladder, so that scrolling keeps the same."""
    if len(rows) <= room:
        return rows
    stride = ceil(len(rows) / max(1, room - len(keep)))
    return sorted({*rows[-rows.start % stride :: stride], *keep})[:room]


def _labels(
    scene: Scene,
    column: Column,
    flights: Sequence[PlannedFlight],
    rows: range,
    scale: Scale,
    held: bool,
) -> list[Label[PlannedFlight]]:
    height = scale.bottom - scale.top
    room = int(height / (_TIGHT_PITCH if column.is_runway else _SMALL_PITCH))
    selected = scene.outcome.plan.by_id.get(scene.selected) if scene.selected is not None else None
    on_ladder = selected and column.ladder.name == (
        selected.runway if column.is_runway else selected.flight.fix
    )
    keep = (
        [row for row in [_index(flights, selected)] if row in rows]
        if selected and on_ladder
        else []
    )
    shown = [flights[row] for row in _thinned(rows, room, keep)]
    timed = [(planned, planned.ttot) for planned in shown]
    left, right = column.label_left, column.label_right
    if column.is_runway:
        pitch = max(_TIGHT_PITCH, min(_ROOMY_PITCH, int(height / max(1, len(shown)))))
        return _stack(timed, scale, left, right, pitch, air=3 if pitch > 20 else 2)
    if not held:
        # Off the held ladder nothing is aimed at, so each label can go along with its ghost.
        moved = ((p, scene.ghosts.get(p.flight.id, ttot)) for p, ttot in timed)
        timed = [(p, ttot) for p, ttot in moved if scale.start <= ttot <= scale.end]
    return _stack(timed, scale, left, right, _SMALL_PITCH, lift=_SMALL_PITCH / 2 + 1)


def _ghosts(scene: Scene, column: Column, scale: Scale) -> list[Ghost]:
    hold, ghosts = scene.hold, []
    for flight_id, ttot in scene.ghosts.items():
        planned = scene.outcome.plan.by_id[flight_id]
        name = planned.runway if column.is_runway else planned.flight.fix
        if hold and hold.aim and flight_id == hold.flight_id:
            name = hold.aim.ladder.name if hold.aim.ladder.kind is column.ladder.kind else name
        if name == column.ladder.name and scale.start <= ttot <= scale.end:
            ghosts.append(Ghost(planned, ttot))
    return ghosts


def _lane(
    ghosts: list[Ghost], arrivals: Sequence[Arrival], scale: Scale, left: float, right: float
) -> list[Label[Ghost | Arrival]]:
    room = int((scale.bottom - scale.top) / _TIGHT_PITCH)
    timed: list[tuple[Ghost | Arrival, Time]] = [(ghost, ghost.ttot) for ghost in ghosts[:room]]
    rows = _thinned(_rows(arrivals, _eldt, scale), room - len(timed), ())
    timed += [(arrivals[row], arrivals[row].eldt) for row in rows]
    return _stack(timed, scale, left, right, _TIGHT_PITCH, air=2)


def _stack(
    timed: list[tuple[T, Time]],
    scale: Scale,
    left: float,
    right: float,
    pitch: int,
    *,
    air: int = 1,
    lift: float = 0,
) -> list[Label[T]]:
    ordered = sorted(timed, key=lambda pair: pair[1])[::-1]
    ys = [scale.y(time) for _, time in ordered]
    tops = spread([y - lift - pitch / 2 for y in ys], pitch, scale.top, scale.bottom - pitch)
    return [
        Label(item, QRectF(left, round(top + air / 2), round(right - left), pitch - air), y)
        for (item, _), y, top in zip(ordered, ys, tops, strict=True)
    ]
