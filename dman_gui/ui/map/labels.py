"""Places the labels clear of each other and of the aircraft, and keeps them there."""

from collections.abc import Sequence
from math import radians
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QRectF

from dman_gui.ui.map.boxes import Boxes, overlaps
from dman_gui.ui.map.label_forms import Form, forms_of, size_of
from dman_gui.ui.map.symbols import Symbol
from dman_gui.ui.map.viewpoint import Viewpoint

_ANGLES = np.tile(np.radians(np.arange(0, 360, 22.5)), 5)
_LEADERS = np.repeat([9, 24, 44, 70, 100], 16)
"""With `_ANGLES`, the places that are tried, by the length of the line that leads to them."""
_PLACES = np.arange(len(_LEADERS))
_DIRECTIONS = np.column_stack((np.sin(_ANGLES), -np.cos(_ANGLES)))
_CORNERS = (_DIRECTIONS / abs(_DIRECTIONS).max(axis=1, keepdims=True) - 1) / 2
"""From the end of the leader to the label's top left, in its widths and heights."""
_ROOM = 4
"""A label moves only to a place with these pixels to spare, so that it can stay a while."""
_FULL_SHARE, _SHORT_SHARE = 0.025, 0.06
"""Once labels cover this share of the view, the rest are smaller, to leave the ground in sight."""
_ROOMY_FROM_SCALE = 0.12
"""Nearer than this the traffic is spread out, and labels may cover up to three times as much."""
_RETRY_S = 2.0
_RETRIES_A_FRAME = 2


class Placed(NamedTuple):
    """A label in the view."""

    symbol: Symbol
    form: Form
    rect: QRectF


class _Choice(NamedTuple):
    form: Form | None
    """None if there was no room at all."""
    place: int
    since_s: float


class LabelPlacer:
    """A label follows its aircraft at the same offset until something is in its way."""

    def __init__(self) -> None:
        self._choices: dict[int, _Choice] = {}

    def reset(self) -> None:
        self._choices = {}

    def place(
        self,
        symbols: Sequence[Symbol],
        view: Viewpoint,
        taken: Boxes,
        better_clear: Boxes,
        now_s: float,
    ) -> list[Placed]:
        """The first symbols have the first choice. `taken` is never covered."""
        before = [self._choices.get(symbol.target.track.id) for symbol in symbols]
        room = _Room(symbols, before, view, taken, better_clear)
        area = view.width * view.height * min(max(1, view.scale / _ROOMY_FROM_SCALE), 3)
        self._choices, placed, covered, retries = {}, [], 0.0, _RETRIES_A_FRAME
        for number, (symbol, old) in enumerate(zip(symbols, before, strict=True)):
            fullest = (covered > _FULL_SHARE * area) + (covered > _SHORT_SHARE * area)
            forms = [form for form in forms_of(symbol.target.label) if form >= fullest]
            is_best = old is not None and old.form is (forms[0] if forms else None)
            if old is None or room.must_move[number] or (number == 0 and not is_best):
                choice = room.find(number, forms, now_s)
            elif retries and not is_best and now_s - old.since_s > _RETRY_S:
                retries -= 1
                choice = _better(
                    old._replace(since_s=now_s), room.find(number, forms, now_s), forms
                )
            else:
                choice = old
            self._choices[symbol.target.track.id] = choice
            if choice is not old:
                room.put(number, choice)
            if choice.form is not None:
                left, top, right, bottom = room.labels[number].tolist()
                covered += (right - left) * (bottom - top)
                placed.append(
                    Placed(symbol, choice.form, QRectF(left, top, right - left, bottom - top))
                )
        return placed


def _better(old: _Choice, new: _Choice, forms: list[Form]) -> _Choice:
    """A label changes only to grow, or because it is fuller than it may now be."""
    grows = new.form is not None and (old.form is None or new.form < old.form)
    return new if grows or old.form not in forms else old


class _Room:
    """What is in the way in one frame. Labels not yet placed count where they last were."""

    def __init__(
        self,
        symbols: Sequence[Symbol],
        before: Sequence[_Choice | None],
        view: Viewpoint,
        taken: Boxes,
        better_clear: Boxes,
    ) -> None:
        self._symbols, self._better_clear = symbols, better_clear
        self._size = (view.width, view.height)
        self._circles = np.array([(s.centre.x(), s.centre.y(), s.radius) for s in symbols]).reshape(
            -1, 3
        )
        sizes = [
            _size(symbol, old.form if old else None)
            for symbol, old in zip(symbols, before, strict=True)
        ]
        places = np.array([old.place if old else 0 for old in before], int)
        self._all = np.concatenate(
            (taken, _boxes(self._circles, np.reshape(sizes, (-1, 2)), places))
        )
        self._first_label, self.labels = len(taken), self._all[len(taken) :]
        in_the_way = np.tril(overlaps(self.labels, self._all), len(taken) - 1).any(axis=1)
        was_shown = np.array([bool(old and old.form is not None) for old in before], bool)
        self.must_move = was_shown & (in_the_way | ~self._are_inside(self.labels, 0))

    def find(self, number: int, forms: Sequence[Form], now_s: float) -> _Choice:
        """The best place for the fullest form that has any."""
        for form in forms:
            boxes = _boxes(
                self._circles[[number]], np.array([_size(self._symbols[number], form)]), _PLACES
            )
            in_the_way = overlaps(boxes, self._all[: self._first_label + number], _ROOM).any(axis=1)
            places = np.flatnonzero(self._are_inside(boxes, _ROOM) & ~in_the_way)
            if len(places):
                return _Choice(
                    form, int(places[self._costs(number, boxes[places], places).argmin()]), now_s
                )
        return _Choice(None, 0, now_s)

    def put(self, number: int, choice: _Choice) -> None:
        size = np.array([_size(self._symbols[number], choice.form)])
        box = _boxes(self._circles[[number]], size, _PLACES[[choice.place]])
        self.labels[number] = box[0]
        self.must_move |= overlaps(box, self.labels)[0]

    def _are_inside(self, boxes: Boxes, room: int) -> NDArray[np.bool_]:
        return np.asarray(
            ((boxes[:, :2] >= room) & (boxes[:, 2:] + room <= self._size)).all(axis=1)
        )

    def _costs(self, number: int, boxes: Boxes, places: NDArray[np.intp]) -> NDArray[np.float64]:
        """In pixels of leader. Abeam is best, as the traffic is ahead and behind."""
        symbol, leaders = self._symbols[number], _LEADERS[places]
        halfway = self._circles[number, :2] + _DIRECTIONS[places] * (
            symbol.radius + leaders[:, None] / 2
        )
        others = np.delete(self._all, self._first_label + number, axis=0)
        return np.asarray(
            leaders
            + 22 * abs(np.cos(_ANGLES[places] - radians(symbol.angle)))
            + 150 * overlaps(boxes, self.labels[number + 1 :], _ROOM).sum(axis=1)
            + 50 * overlaps(np.tile(halfway, 2), others, 2).any(axis=1)
            + 24 * overlaps(boxes, self._better_clear, 5).sum(axis=1)
        )


def _size(symbol: Symbol, form: Form | None) -> tuple[float, float]:
    """NaN for a form that the label does not have, or no longer has."""
    label = symbol.target.label
    return size_of(label, form) if form in forms_of(label) else (np.nan, np.nan)


def _boxes(circles: Boxes, sizes: Boxes, places: NDArray[np.intp]) -> Boxes:
    """Of labels, on whole pixels. Each row of `circles` is an aircraft's x, y and radius."""
    ends = circles[:, :2] + _DIRECTIONS[places] * (circles[:, 2:] + _LEADERS[places, None])
    corners = np.rint(ends + _CORNERS[places] * sizes)
    return np.hstack((corners, corners + sizes))
