"""Input fields. One that was not typed in gives back exactly the value that it was given."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QWidget

from dman_gui.files.times.parsing import NumberFormat, parse_time
from dman_gui.language import tr
from dman_gui.model.errors import InputError
from dman_gui.model.times import (
    DAY,
    MINUTE,
    Time,
    hhmm,
    hhmmss,
    nearest_time,
)
from dman_gui.rules.timing import round_down
from dman_gui.ui.common import theme
from dman_gui.ui.common.wording import day_text, menu_text, tip

T = TypeVar("T")

_OFFSET = re.compile(r"[+-]\d{1,4}", re.A)
_CHECKS_PER_ROW = 4


class FieldError(InputError):
    """Bad input in one field, which then gets the focus."""

    def __init__(self, field: QWidget, cause: str) -> None:
        super().__init__(cause, source=field.accessibleName() or None)
        self.field = field


class Entry(QLineEdit, Generic[T]):
    """A line of text with a value. Empty text is None. `parse` may raise InputError."""

    def __init__(
        self, value: T | None, show: Callable[[T], str], parse: Callable[[str], T]
    ) -> None:
        super().__init__("" if value is None else show(value))
        self._given, self._given_text, self._parse = value, self.text(), parse
        self.setFont(theme.mono(13))

    def value(self) -> T | None:
        text = self.text().strip()
        if text == self._given_text.strip():
            return self._given
        try:
            return self._parse(text) if text else None
        except InputError as error:
            raise FieldError(self, error.cause) from None

    def required(self) -> T:
        value = self.value()
        if value is None or value == "":
            raise FieldError(self, tr("this is needed"))
        return value


class TimeEntry(Entry[Time]):
    """A clock reading, dated to lie nearest to its old value or else to `around`.

    "+10" counts from the same time, or from `now` if that is given and is later.
    """

    def __init__(self, value: Time | None, around: Time, now: Time | None = None) -> None:
        anchor = around if value is None else value
        anchor = anchor if now is None else max(anchor, round_down(now, MINUTE))
        super().__init__(value, _clock_text, lambda text: _time(text, anchor))
        self.setPlaceholderText(tr("hhmm"))
        self.setToolTip(tip(tr("0805, 8:05:30, 2026-03-01 08:05, or +10 and -10 for minutes")))

    def paintEvent(self, event: QPaintEvent) -> None:
        """Shows which day the reading was taken to mean."""
        super().paintEvent(event)
        try:
            value = self.value()
        except InputError:
            return
        if value is not None and len(self.text()) <= len("00:00:00"):
            relative = _OFFSET.fullmatch(self.text())
            note = hhmm(value) if relative else day_text(value)
            with QPainter(self) as painter:
                painter.setFont(theme.sans(11))
                painter.setPen(theme.colours().muted)
                align = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
                painter.drawText(self.rect().adjusted(0, 0, -8, 0), align, note)


def _clock_text(value: Time) -> str:
    return hhmmss(value) if value % MINUTE else hhmm(value)


def _time(text: str, around: Time) -> Time:
    if _OFFSET.fullmatch(text):
        return around + int(text) * MINUTE
    try:
        stamp = parse_time(text, NumberFormat.HHMMSS if len(text) == 6 else NumberFormat.HHMM)
    except ValueError:
        problem = tr("“{text}” is not a time such as 0805 or 08:05:30")
        raise InputError(problem.format(text=text)) from None
    return nearest_time(stamp.second, around) if stamp.day is None else stamp.day + stamp.second


def text_entry(value: str, *, upper: bool = True) -> Entry[str]:
    return Entry(value, str, str.upper if upper else str)


def patterns_entry(values: tuple[str, ...], example: str) -> Entry[tuple[str, ...]]:
    entry = Entry(values, " ".join, lambda text: tuple(text.upper().replace(",", " ").split()))
    entry.setPlaceholderText(example)
    return entry


def number_entry(value: float | None, least: float, most: float) -> Entry[float]:
    return Entry(value, "{:g}".format, lambda text: _number(text, least, most))


def count_entry(value: int | None, most: int) -> Entry[int]:
    def parse(text: str) -> int:
        number = _number(text, 0, most)
        if not number.is_integer():
            raise InputError(tr("give a whole number"))
        return int(number)

    return Entry(value, str, parse)


def length_entry(seconds: int | None, unit_s: int = MINUTE) -> Entry[int]:
    """Seconds, typed in minutes unless another unit is given."""
    return Entry(
        seconds,
        lambda value: f"{round(value / unit_s, 2):g}",
        lambda text: round(_number(text, 0, DAY / unit_s) * unit_s),
    )


def window_entry(value: tuple[int, int] | None, usual: tuple[int, int]) -> Entry[tuple[int, int]]:
    """Seconds before and after a time, typed in minutes. One number stands for both."""

    def show(window: tuple[int, int]) -> str:
        return "-{:g} +{:g}".format(*(round(side / MINUTE, 2) for side in window))

    def parse(text: str) -> tuple[int, int]:
        sides = [side for side in re.split(r"[-−+±/,，\s]+", text) if side]
        if not 1 <= len(sides) <= 2:
            raise InputError(tr("give the minutes before and after, such as -5 +10"))
        lengths = [round(_number(side, 0, DAY / MINUTE) * MINUTE) for side in sides]
        return lengths[0], lengths[-1]

    entry = Entry(value, show, parse)
    entry.setPlaceholderText(show(usual))
    return entry


def _number(text: str, least: float, most: float) -> float:
    try:
        number = float(text.replace(",", "."))
    except ValueError:
        number = math.nan
    if not least <= number <= most:
        raise InputError(
            tr("give a number from {least:g} to {most:g}").format(least=least, most=most)
        )
    return number


class Choose(QComboBox):
    """One of some names. With `blank`, "" is offered too under that text.

    `texts` gives the words to show for names that are keys, such as the members of an enum.
    """

    def __init__(
        self,
        names: Iterable[str],
        value: str = "",
        blank: str | None = None,
        *,
        texts: Mapping[Any, str] | None = None,
    ) -> None:
        super().__init__()
        self._texts = texts or {}
        self.offer(names, value, blank)

    def offer(self, names: Iterable[str], value: str = "", blank: str | None = None) -> None:
        self.clear()
        if blank is not None:
            self.addItem(blank, "")
        for name in dict.fromkeys((*names, value) if value else names):
            self.addItem(self._texts.get(name, name), str(name))
        self.setCurrentIndex(max(0, self.findData(str(value))))

    def value(self) -> str:
        return str(self.currentData() or "")


class ChooseMany(QWidget):
    """A tick box for each of some names."""

    def __init__(self, names: Iterable[str], chosen: tuple[str, ...]) -> None:
        super().__init__()
        self._given = chosen
        self.boxes = {name: QCheckBox(menu_text(name)) for name in names}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 4, 0, 4)
        for index, (name, box) in enumerate(self.boxes.items()):
            box.setChecked(name in chosen)
            grid.addWidget(box, *divmod(index, _CHECKS_PER_ROW))

    def value(self) -> tuple[str, ...]:
        ticked = tuple(name for name, box in self.boxes.items() if box.isChecked())
        return self._given if set(ticked) == set(self._given) else ticked


def check_box(text: str, checked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(checked)
    return box
