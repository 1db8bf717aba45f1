"""A flight's label on a runway ladder. Fields give way, least needed first, as room runs out."""

from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from dman_gui.language import tr
from dman_gui.model.answers import Mark, Verdict
from dman_gui.model.choices import Swap
from dman_gui.model.flight import FlightState
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import MINUTE, duration, hhmm
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.common.signs import Sign, paint_sign, signs_of, tsat_changed, tsat_colour
from dman_gui.ui.common.wording import delay
from dman_gui.ui.timeline.columns import CHAR_WIDTH, MARK_WIDTH
from dman_gui.ui.timeline.frame import Frame, Label

_FIELD_CHAR_WIDTH = 6.6
_SPACE = 6
_SIGN_WIDTH = 12
_OVERHANG = 2
"""A TSAT may reach this far into the margin of the sign beside it."""
_ROOMY_WIDTH = 130
_HEAVY = frozenset("HJ?ABC")


class _Field(NamedTuple):
    text: str
    chars: int
    rgb: int
    rank: int
    """Rank 0 has the first claim on the room."""
    highlighted: bool = False

    @property
    def width(self) -> float:
        return self.chars * _FIELD_CHAR_WIDTH + _SPACE


class _Face(NamedTuple):
    """All that a label shows, so that its picture can be kept from frame to frame."""

    callsign: str
    callsign_chars: int
    stripe_rgb: int
    fields: tuple[_Field, ...]
    delay: str
    signs: tuple[Sign, ...]
    selected: bool
    gone: bool
    marking: tuple[Mark, str] | None


def mark_words(verdict: Verdict) -> str:
    if verdict.mark is Mark.REFUSED:
        return verdict.brief
    words = duration(verdict.cost_s, signed=True) if verdict.cost_s else tr("same cost")
    return f"{words} !" if verdict.reason else words


def paint_mark(painter: QPainter, rect: QRectF, mark: Mark, words: str) -> None:
    accepted = mark is not Mark.REFUSED
    if accepted:
        inner = rect.adjusted(0, 1, -1, -1)
        primitives.box(painter, inner, theme.colours().panel, radius=3)
        primitives.box(painter, inner, theme.faded(primitives.mark_colour(mark), 0.14), radius=3)
    primitives.mark_shape(painter, rect.left() + 9, rect.center().y(), mark)
    font = theme.sans(11, bold=accepted)
    if primitives.text_width(words, font) > rect.width() - 20:
        font = theme.sans(9, bold=accepted)
    primitives.write(
        painter, rect.adjusted(18, 0, -2, 0), words, font, primitives.mark_colour(mark)
    )


def paint_small_mark(painter: QPainter, rect: QRectF, mark: Mark, words: str) -> None:
    """For a fix ladder, which may have room for the first word only."""
    font, text = theme.sans(10, bold=True), rect.adjusted(13, 0, 0, 0)
    if primitives.text_width(words, font) > text.width():
        words = words.partition(" ")[0]
    primitives.box(painter, rect, theme.colours().card, radius=3)
    primitives.mark_shape(painter, rect.left() + 6.5, rect.center().y(), mark)
    primitives.write(painter, text, words, font, primitives.mark_colour(mark))


def paint_flight_label(painter: QPainter, frame: Frame, label: Label[PlannedFlight]) -> None:
    rect = label.rect
    ratio = painter.device().devicePixelRatioF()
    face = _face(frame, label.item)
    picture = _picture(face, int(rect.width()), int(rect.height()), ratio, theme.colours())
    painter.drawImage(rect.topLeft(), picture)


def _face(frame: Frame, planned: PlannedFlight) -> _Face:
    colours, scene, flight = theme.colours(), frame.scene, planned.flight
    scenario, hold = scene.outcome.scenario, scene.hold
    stripe = primitives.fix_colour(frame, flight.fix).rgb()
    weighty = colours.text if planned.wake in _HEAVY else colours.muted
    fields = [
        _Field(flight.type, 4, weighty.rgb(), 3),
        _Field(planned.wake, 1, weighty.rgb(), 2),
        _Field(flight.fix, 5, stripe, 1),
    ]
    if scenario.now is not None:
        colour, changed = tsat_colour(scenario, planned).rgb(), tsat_changed(scenario, planned)
        fields.insert(0, _Field(hhmm(planned.tsat), 5, colour, 0, changed))
    verdict = hold.verdicts.get(Swap(hold.ladder, hold.flight_id, flight.id)) if hold else None
    return _Face(
        flight.callsign,
        frame.contents.callsign_chars,
        stripe,
        tuple(fields),
        _short_delay(planned.delay_s),
        signs_of(flight, chosen=flight.id in frame.contents.chosen),
        flight.id == scene.selected,
        flight.state is FlightState.AIRBORNE,
        (verdict.mark, mark_words(verdict)) if verdict else None,
    )


def _short_delay(seconds: int) -> str:
    hours, minutes = divmod(seconds // MINUTE, 60)
    return f"+{hours}h{minutes:02}" if hours else delay(seconds)


@lru_cache(maxsize=512)
def _picture(face: _Face, width: int, height: int, ratio: float, colours: theme.Theme) -> QImage:
    image = QImage(
        round(width * ratio), round(height * ratio), QImage.Format.Format_ARGB32_Premultiplied
    )
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        _paint_body(painter, QRectF(0, 0, width, height), face, colours)
    return image


def _paint_body(painter: QPainter, rect: QRectF, face: _Face, colours: theme.Theme) -> None:
    refused = face.marking is not None and face.marking[0] is Mark.REFUSED
    edge = colours.accent if face.selected else None
    if face.marking and face.marking[0] is Mark.FREE:
        edge = colours.good
    primitives.box(painter, rect, colours.selection if face.selected else colours.raised, edge)
    painter.setOpacity(0.55 if face.gone or refused else 1)
    primitives.box(painter, QRectF(3, 3, 3, rect.height() - 6), QColor(face.stripe_rgb), radius=1.5)
    name = QRectF(11, 0, face.callsign_chars * CHAR_WIDTH + 1, rect.height())
    primitives.write(painter, name, face.callsign, theme.mono(12, bold=True), colours.text)
    rest = rect.adjusted(name.right() + _SPACE, 0, 0, 0)
    if face.marking:
        mark = rect.adjusted(rect.width() - MARK_WIDTH, 0, 0, 0)
        _paint_fields(painter, rest.adjusted(0, 0, -MARK_WIDTH, 0), face.fields, colours)
        painter.setOpacity(1)
        paint_mark(painter, mark, *face.marking)
    else:
        rest.adjust(0, 0, -4, 0)
        primitives.write(painter, rest, face.delay, theme.mono(11), colours.text, primitives.RIGHT)
        # Where there is room, a long delay and one sign always have it, so that fields line up.
        spare = 1 if rest.width() > _ROOMY_WIDTH else 0
        rest.adjust(0, 0, -max(5 + spare, len(face.delay)) * _FIELD_CHAR_WIDTH, 0)
        tsat = sum(field.width - _SPACE for field in face.fields if field.rank == 0)
        signs = face.signs[: max(1, int((rest.width() - tsat) // _SIGN_WIDTH))]
        for number, sign in enumerate(signs):
            paint_sign(
                painter, rest.right() - (number + 0.5) * _SIGN_WIDTH, rest.center().y(), sign
            )
        rest.adjust(0, 0, -_SIGN_WIDTH * max(spare, len(signs)), 0)
        _paint_fields(painter, rest, face.fields, colours)


def _paint_fields(
    painter: QPainter, rect: QRectF, fields: tuple[_Field, ...], colours: theme.Theme
) -> None:
    room, ranks = rect.width() + _SPACE, set()
    for field in sorted(fields, key=lambda field: field.rank):
        if field.width <= room or (field.rank == 0 and field.width - _OVERHANG <= room):
            room -= field.width
            ranks.add(field.rank)
    x = rect.left()
    for field in (field for field in fields if field.rank in ranks):
        cell = QRectF(x, 0, field.width - _SPACE + 1, rect.height())
        if field.highlighted:
            tint = theme.faded(colours.warning, 0.2)
            primitives.box(painter, cell.adjusted(-3, 2, 2, -2), tint, colours.warning, radius=3)
        primitives.write(painter, cell, field.text, theme.mono(11), QColor(field.rgb))
        x += field.width
