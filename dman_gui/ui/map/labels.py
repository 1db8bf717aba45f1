"""Places the labels clear of each other and of the aircraft, and keeps them there."""

from collections.abc import Sequence
from math import radians
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF

from dman_gui.ui.map.label_forms import Form, forms_of, size_of
from dman_gui.ui.map.symbols import Symbol
from dman_gui.ui.map.viewpoint import Viewpoint

_Boxes: TypeAlias = NDArray[np.float64]
"""A row for each box: left, top, right and bottom."""

_ANGLES = np.tile(np.radians(np.arange(0, 360, 22.5)), 5)
_LEADERS = np.repeat([9, 24, 44, 70, 100], 16)
"""With `_ANGLES`, the places that are tried, by the length of the line that leads to them."""
_ROOM = 4
"""A label moves only to a place with these pixels to spare, so that it can stay a while."""
_FULL_SHARE, _SHORT_SHARE = 0.025, 0.06
"""Once labels cover this share of the view, the rest are smaller, to leave the ground in sight."""
_ROOMY_FROM_SCALE = 0.12
"""Nearer than this the traffic is spread out, and labels may cover up to three times as much."""
_RETRY_S = 2.0
_RETRIES_A_FRAME = 6


class Placed(NamedTuple):
    """A label in the view."""

    symbol: Symbol
    form: Form
    rect: QRectF


class _Kept(NamedTuple):
    form: Form | None
    """None if there was no room at all."""
    place: int
    since: float


class LabelPlacer:
    """A label follows its aircraft at the same offset until something is in its way."""

    def __init__(self) -> None:
        self._kept: dict[int, _Kept] = {}

    def reset(self) -> None:
        self._kept = {}

    def place(
        self,
        symbols: Sequence[Symbol],
        view: Viewpoint,
        taken: Sequence[QRectF],
        better_clear: Sequence[QPointF],
        now_s: float,
    ) -> list[Placed]:
        """The first symbols have the first choice. `taken` is never covered."""
        room = _Room(symbols, view.rect, taken, better_clear)
        before, self._kept, placed = self._kept, {}, []
        for number, symbol in enumerate(symbols):
            old = before.get(symbol.target.track.id)
            if old and old.form is not None:
                room.labels[number] = _boxes(symbol, old.form, old.place)
        allowance = min(max(1, view.scale / _ROOMY_FROM_SCALE), 3)
        covered, retries = 0.0, _RETRIES_A_FRAME
        for number, symbol in enumerate(symbols):
            fullest = Form((covered > _FULL_SHARE) + (covered > _SHORT_SHARE))
            forms = [form for form in forms_of(symbol.target.label) if form >= fullest]
            kept = before.get(symbol.target.track.id)
            if kept is None or not room.may_stay(number, symbol, kept.form):
                kept = room.find(number, symbol, forms, now_s)
            elif retries and now_s - kept.since > _RETRY_S and [kept.form] != forms[:1]:
                retries -= 1
                kept = _resized(room, number, symbol, forms, kept._replace(since=now_s))
            self._kept[symbol.target.track.id] = kept
            if kept.form is None:
                room.labels[number] = np.nan
                continue
            room.labels[number] = left, top, right, bottom = _boxes(symbol, kept.form, kept.place)
            rect = QRectF(left, top, right - left, bottom - top)
            covered += rect.width() * rect.height() / (view.width * view.height * allowance)
            placed.append(Placed(symbol, kept.form, rect))
        return placed


def _resized(room: "_Room", number: int, symbol: Symbol, forms: list[Form], kept: _Kept) -> _Kept:
    """The label in another form if there is room for a fuller one, or call for a smaller."""
    found = room.find(number, symbol, forms, kept.since)
    is_better = found.form is not None and (kept.form is None or found.form < kept.form)
    return found if is_better or kept.form not in forms else kept


class _Room:
    """What is in the way in one frame. Labels not yet placed count where they last were."""

    def __init__(
        self,
        symbols: Sequence[Symbol],
        view: QRectF,
        taken: Sequence[QRectF],
        better_clear: Sequence[QPointF],
    ) -> None:
        fixed = [rect.getCoords() for rect in (*taken, *(symbol.rect for symbol in symbols))]
        self._all = np.array(fixed + [(np.nan,) * 4] * len(symbols)).reshape(-1, 4)
        self._fixed, self._size = len(fixed), (view.width(), view.height())
        self.labels = self._all[self._fixed :]
        self._better_clear = np.array([(p.x(), p.y()) * 2 for p in better_clear]).reshape(-1, 4)

    def may_stay(self, number: int, symbol: Symbol, form: Form | None) -> bool:
        """The most urgent label never waits for its turn to grow."""
        forms = forms_of(symbol.target.label)
        if form is None or form not in (forms if number else forms[:1]):
            return form is None and number > 0
        return bool(self._are_free(self.labels[number : number + 1], number, 0)[0])

    def find(self, number: int, symbol: Symbol, forms: Sequence[Form], now_s: float) -> _Kept:
        """The best place for the fullest form that has any."""
        for form in forms:
            boxes = _boxes(symbol, form, slice(None)).T
            places = np.flatnonzero(self._are_free(boxes, number, _ROOM))
            if len(places):
                best = places[self._costs(number, symbol, boxes[places], places).argmin()]
                return _Kept(form, int(best), now_s)
        return _Kept(None, 0, now_s)

    def _are_free(self, boxes: _Boxes, number: int, room: int) -> NDArray[np.bool_]:
        inside = (boxes[:, :2] >= room).all(axis=1) & (boxes[:, 2:] + room <= self._size).all(
            axis=1
        )
        hit = _overlaps(boxes, self._all[: self._fixed + number], room).any(axis=1)
        return np.logical_and(inside, ~hit)

    def _costs(
        self, number: int, symbol: Symbol, boxes: _Boxes, places: NDArray[np.intp]
    ) -> _Boxes:
        """In pixels of leader. Abeam is best, as the traffic is ahead and behind."""
        angles, leaders = _ANGLES[places], _LEADERS[places]
        reach = symbol.radius + leaders / 2
        x, y = (
            symbol.centre.x() + np.sin(angles) * reach,
            symbol.centre.y() - np.cos(angles) * reach,
        )
        others = np.delete(self._all, self._fixed + number, axis=0)
        costs: _Boxes = (
            leaders
            + 22 * abs(np.cos(angles - radians(symbol.angle)))
            + 150 * _overlaps(boxes, self.labels[number + 1 :], _ROOM).sum(axis=1)
            + 50 * _overlaps(np.column_stack((x, y, x, y)), others, 2).any(axis=1)
            + 14 * _overlaps(boxes, self._better_clear, 5).sum(axis=1)
        )
        return costs


def _boxes(symbol: Symbol, form: Form, places: int | slice) -> _Boxes:
    """The left, top, right and bottom of the label at these places, on whole pixels."""
    width, height = size_of(symbol.target.label, form)
    east, south = np.sin(_ANGLES[places]), -np.cos(_ANGLES[places])
    reach, square = symbol.radius + _LEADERS[places], np.maximum(abs(east), abs(south))
    left = np.rint(symbol.centre.x() + east * reach + (east / square - 1) * width / 2)
    top = np.rint(symbol.centre.y() + south * reach + (south / square - 1) * height / 2)
    return np.array((left, top, left + width, top + height))


def _overlaps(boxes: _Boxes, others: _Boxes, room: int) -> NDArray[np.bool_]:
    left, top, right, bottom = boxes.T[:, :, None]
    hits: NDArray[np.bool_] = (left - room < others[:, 2]) & (right + room > others[:, 0])
    hits &= (top - room < others[:, 3]) & (bottom + room > others[:, 1])
    return hits
