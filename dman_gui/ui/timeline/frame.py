"""A laid-out picture of the timeline, and what lies under a point of it."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Generic, NamedTuple, TypeVar

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor

from dman_gui.model.choices import Insert, Ladder, LadderKind, Move, Swap
from dman_gui.model.flight import Arrival
from dman_gui.model.measures import Measure
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import Time
from dman_gui.rules.intervals import fix_clear_at
from dman_gui.ui.common import theme
from dman_gui.ui.timeline.columns import Column, Contents
from dman_gui.ui.timeline.scale import Scale
from dman_gui.ui.timeline.scene import Drag, Scene

_END_GAP = 16
_GAP_SHARE = 0.14
"""The part of a label's height, at either edge, that counts as the gap beside it."""

T = TypeVar("T")
ttot_of: Callable[[PlannedFlight], Time] = attrgetter("ttot")


@dataclass(frozen=True, slots=True)
class Label(Generic[T]):
    """The place of a flight's, an arrival's or a ghost's label."""

    item: T
    rect: QRectF
    y: float
    """The height of its time, from which a crowded label may have been pushed away."""


class Ghost(NamedTuple):
    """A flight at the time that a drop would give it."""

    planned: PlannedFlight
    ttot: Time


@dataclass(frozen=True, slots=True)
class LadderLayout:
    """One ladder's part of the frame."""

    column: Column
    flights: Sequence[PlannedFlight]
    """The flights in view."""
    ticks: Sequence[PlannedFlight]
    """As many of them as pixels can tell apart."""
    labels: list[Label[PlannedFlight]]
    """As many of them as fit, latest first."""
    lane: list[Label[Ghost | Arrival]]
    """The labels to the left of a runway's ladder."""


@dataclass(frozen=True, kw_only=True)
class Frame:
    """Where everything in view is. It serves both painting and hit tests."""

    scene: Scene
    contents: Contents
    scale: Scale
    width: float
    ladders: dict[Ladder, LadderLayout]
    """The ladders in view, from left to right."""

    def fix_colour(self, fix: str) -> QColor:
        return theme.colours().of_fix(self.contents.fix_numbers.get(fix))

    def ladder_at(self, point: QPointF) -> LadderLayout | None:
        x = point.x()
        if x < self.contents.left or not self.scale.top <= point.y() <= self.scale.bottom:
            return None
        return next((p for p in self.ladders.values() if p.column.left <= x < p.column.right), None)

    def flight_at(self, point: QPointF) -> tuple[Ladder, int] | None:
        """By its label, or on a fix ladder also by the interval that it blocks."""
        placed = self.ladder_at(point)
        if placed is None:
            return None
        ladder, time = placed.column.ladder, self.scale.time(point.y())
        under = [lab for lab in placed.labels if lab.rect.adjusted(-4, -1, 0, 1).contains(point)]
        if not placed.column.is_runway:
            clear_at = fix_clear_at(self.scene.outcome.scenario, ladder.name)
            under += [
                lab for lab in placed.labels if lab.item.ttot <= time < clear_at(lab.item.ttot)
            ]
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

    def runways_to_price(self, drag: Drag) -> list[LadderLayout]:
        """With runway choice, the other runways in view get marks too."""
        if (
            drag.ladder.kind is LadderKind.FIX
            or not self.scene.outcome.scenario.settings.choose_runways
        ):
            return []
        return [p for key, p in self.ladders.items() if p.column.is_runway and key != drag.ladder]

    def move_at(self, drag: Drag, point: QPointF) -> Move | None:
        """What dropping the dragged flight here would ask for."""
        placed = self.ladder_at(point)
        if placed is None:
            return None
        ladder, y = placed.column.ladder, point.y()
        under = next((label.item for label in placed.labels if _is_on(label, y)), None)
        if ladder != drag.ladder:
            both_runways = placed.column.is_runway and ladder.kind is drag.ladder.kind
            if not both_runways:
                return None
            if under and self.runways_to_price(drag):
                place = index_of(self.others(ladder, drag.flight_id), under)
                return Insert(ladder, drag.flight_id, place)
            return self._insert_at(placed, drag.flight_id, y)
        if under:
            other_id = under.flight.id
            return None if other_id == drag.flight_id else Swap(ladder, drag.flight_id, other_id)
        insert = self._insert_at(placed, drag.flight_id, y)
        flights = self.scene.outcome.plan.ladders[ladder]
        return None if flights[insert.place].flight.id == drag.flight_id else insert

    def _insert_at(self, placed: LadderLayout, flight_id: int, y: float) -> Insert:
        """The gap at a height. Where labels are pushed off their times, it goes by the labels."""
        others = self.others(placed.column.ladder, flight_id)
        place = bisect_right(others, self.scale.time(y), key=ttot_of)
        for label in placed.labels:
            if label.item.flight.id != flight_id:
                index = index_of(others, label.item)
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
            y = around[0] + _END_GAP
        elif len(around) == 1:
            y = around[0] - _END_GAP
        else:
            y = sum(around) / 2
        return max(self.scale.top + 2, min(y, self.scale.bottom - 2))

    def _label_y(self, ladder: Ladder, planned: PlannedFlight) -> float:
        label = self.label_of(ladder, planned.flight.id)
        return label.rect.center().y() if label else self.scale.y(planned.ttot)


def _is_on(label: Label[PlannedFlight], y: float) -> bool:
    return abs(y - label.rect.center().y()) <= label.rect.height() * (0.5 - _GAP_SHARE)


def index_of(flights: Sequence[PlannedFlight], planned: PlannedFlight) -> int:
    return flights.index(planned, bisect_left(flights, planned.ttot, key=ttot_of))
