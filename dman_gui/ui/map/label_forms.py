"""The forms of an aircraft's label, from the fullest to the smallest, and their pictures."""

from enum import IntEnum
from functools import lru_cache

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from dman_gui.ui.common import primitives, theme
from dman_gui.ui.map.scene import Label

_LINE = 14
_PADDING = 4
_CHARACTER = 6.6
"""The width of a digit in the 11 px monospaced font."""
_WIDEST_CALLSIGN, _WIDEST_TYPE, _WIDEST_DETAIL = 80, 60, 190


class Form(IntEnum):
    """How much of a label is drawn."""

    FULL = 0
    SHORT = 1
    """The place and the callsign."""
    PLACE = 2


@lru_cache(maxsize=1024)
def forms_of(label: Label) -> tuple[Form, ...]:
    has = {Form.FULL: label.detail, Form.SHORT: True, Form.PLACE: label.detail and label.place}
    return tuple(form for form in Form if has[form])


@lru_cache(maxsize=1024)
def size_of(label: Label, form: Form) -> tuple[int, int]:
    place, callsign, aircraft, detail = _widths(label)
    if form is Form.PLACE:
        return round(place), _LINE + 2
    if form is Form.SHORT:
        return round(place + callsign + 2 * _PADDING), _LINE + 2
    return round(max(place + callsign + aircraft, detail) + 2 * _PADDING), 2 * _LINE + 3


@lru_cache(maxsize=512)
def picture_of(
    label: Label, form: Form, is_selected: bool, colours: theme.Theme, ratio: float
) -> QImage:
    width, height = size_of(label, form)
    place, callsign, aircraft, _ = _widths(label)
    tone = colours.accent if is_selected else colours.of(label.tone or "muted")

    def paint(painter: QPainter) -> None:
        fill = colours.selection if is_selected else theme.faded(colours.card, 0.94)
        edge = tone if is_selected or label.tone not in ("", "muted") else colours.border
        primitives.box(painter, QRectF(0, 0, width, height), fill, edge, radius=3)
        bold, small = theme.mono(11, bold=True), theme.mono(10)
        if label.place is not None:
            chip, is_plain = QRectF(0, 0, place, _LINE + 2), edge is colours.border
            primitives.box(painter, chip, edge, radius=3)
            ink = colours.text if is_plain else colours.card
            primitives.write(painter, chip, str(label.place), bold, ink, primitives.CENTRE)
        if form is not Form.PLACE:
            rect = QRectF(place + _PADDING, 1, callsign, _LINE)
            ink = colours.muted if label.tone == "muted" and not is_selected else colours.text
            primitives.write(painter, rect, label.callsign, bold, ink)
        if form is Form.FULL:
            rect = QRectF(width - _PADDING - aircraft, 1, aircraft, _LINE)
            primitives.write(painter, rect, label.aircraft, small, colours.muted, primitives.RIGHT)
            rect = QRectF(_PADDING, _LINE + 2, width - 2 * _PADDING, _LINE)
            primitives.write(
                painter, rect, label.detail, small, colours.text if is_selected else tone
            )

    return primitives.picture(width, height, ratio, paint)


def _widths(label: Label) -> tuple[float, float, float, float]:
    bold, small = theme.mono(11, bold=True), theme.mono(10)
    return (
        0 if label.place is None else len(str(label.place)) * _CHARACTER + 8,
        min(primitives.text_width(label.callsign, bold), _WIDEST_CALLSIGN),
        min(primitives.text_width(f" {label.aircraft}", small), _WIDEST_TYPE),
        min(primitives.text_width(label.detail, small), _WIDEST_DETAIL),
    )
