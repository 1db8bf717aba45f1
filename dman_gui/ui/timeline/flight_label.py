"""A flight's label on a runway ladder. In a narrow label the least needed fields are left out."""

from functools import lru_cache
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter

from dman_gui.model.answers import Mark
from dman_gui.model.flight import FlightState
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import MINUTE, hhmm
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.common.signs import Sign, must_be_told, paint_sign, signs_of, tsat_tone
from dman_gui.ui.common.wording import delay
from dman_gui.ui.timeline.columns import CHAR_WIDTH, MARK_WIDTH
from dman_gui.ui.timeline.frame import Frame, Label
from dman_gui.ui.timeline.marks import mark_words, paint_mark

_FIELD_CHAR_WIDTH = 6.6
_SPACE = 6
_SIGN_WIDTH = 12
_OVERHANG = 2
"""A TSAT may reach this far into the margin of the sign beside it."""
_ROOMY_WIDTH = 130
_HEAVY = frozenset("HJ?ABC")
"""The wake categories that stand out: ICAO's heavy and super, unknown, and RECAT's A to C."""


class _Field(NamedTuple):
    text: str
    chars: int
    rgb: int
    rank: int
    """Fields of a higher rank are left out first."""
    highlighted: bool = False

    @property
    def width(self) -> float:
        return self.chars * _FIELD_CHAR_WIDTH + _SPACE


class LabelContent(NamedTuple):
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


def paint_flight_label(painter: QPainter, frame: Frame, label: Label[PlannedFlight]) -> None:
    rect = label.rect
    ratio = painter.device().devicePixelRatioF()
    content = label_content(frame, label.item)
    picture = _picture(content, int(rect.width()), int(rect.height()), ratio, theme.colours())
    painter.drawImage(rect.topLeft(), picture)


def label_content(frame: Frame, planned: PlannedFlight) -> LabelContent:
    colours, scene, flight = theme.colours(), frame.scene, planned.flight
    scenario, drag = scene.outcome.scenario, scene.drag
    stripe = frame.fix_colour(flight.fix).rgb()
    weighty = colours.text if planned.wake in _HEAVY else colours.muted
    fields = [
        _Field(flight.type, 4, weighty.rgb(), 4),
        _Field(planned.wake, 1, weighty.rgb(), 1 if planned.wake in _HEAVY else 3),
        _Field(flight.fix, 5, stripe, 2),
    ]
    if scenario.now is not None:
        colour = colours.of(tsat_tone(scenario, planned)).rgb()
        fields.insert(0, _Field(hhmm(planned.tsat), 5, colour, 0, must_be_told(scenario, planned)))
    verdict = drag.verdict_on(planned) if drag else None
    return LabelContent(
        flight.callsign,
        frame.contents.callsign_chars,
        stripe,
        tuple(fields),
        _short_delay(planned.delay_s),
        signs_of(
            flight, chosen=flight.id in frame.contents.chosen, moved=bool(planned.listed_runway)
        ),
        flight.id == scene.selected,
        flight.state is FlightState.AIRBORNE,
        (verdict.mark, mark_words(verdict)) if verdict else None,
    )


def _short_delay(seconds: int) -> str:
    hours, minutes = divmod(seconds // MINUTE, 60)
    return f"+{hours}h{minutes:02}" if hours else delay(seconds)


@lru_cache(maxsize=512)
def _picture(
    content: LabelContent, width: int, height: int, ratio: float, colours: theme.Theme
) -> QImage:
    rect = QRectF(0, 0, width, height)
    return primitives.picture(
        width, height, ratio, lambda painter: _paint_body(painter, rect, content, colours)
    )


def _paint_body(
    painter: QPainter, rect: QRectF, content: LabelContent, colours: theme.Theme
) -> None:
    refused = content.marking is not None and content.marking[0] is Mark.REFUSED
    edge = colours.accent if content.selected else None
    if content.marking and content.marking[0] is Mark.FREE:
        edge = colours.good
    primitives.box(painter, rect, colours.selection if content.selected else colours.raised, edge)
    painter.setOpacity(0.55 if content.gone or refused else 1)
    primitives.box(
        painter, QRectF(3, 3, 3, rect.height() - 6), QColor(content.stripe_rgb), radius=1.5
    )
    name = QRectF(11, 0, content.callsign_chars * CHAR_WIDTH + 1, rect.height())
    primitives.write(painter, name, content.callsign, theme.mono(12, bold=True), colours.text)
    rest = rect.adjusted(name.right() + _SPACE, 0, 0, 0)
    if content.marking:
        mark = rect.adjusted(rect.width() - MARK_WIDTH, 0, 0, 0)
        _paint_fields(painter, rest.adjusted(0, 0, -MARK_WIDTH, 0), content.fields, colours)
        painter.setOpacity(1)
        paint_mark(painter, mark, *content.marking)
    else:
        rest.adjust(0, 0, -4, 0)
        primitives.write(
            painter, rest, content.delay, theme.mono(11), colours.text, primitives.RIGHT
        )
        # A wide label reserves room for a long delay and one sign, so that the fields line up.
        spare = 1 if rest.width() > _ROOMY_WIDTH else 0
        rest.adjust(0, 0, -max(5 + spare, len(content.delay)) * _FIELD_CHAR_WIDTH, 0)
        tsat = sum(field.width - _SPACE for field in content.fields if field.rank == 0)
        signs = content.signs[: max(1, int((rest.width() - tsat) // _SIGN_WIDTH))]
        for number, sign in enumerate(signs):
            paint_sign(
                painter, rest.right() - (number + 0.5) * _SIGN_WIDTH, rest.center().y(), sign
            )
        rest.adjust(0, 0, -_SIGN_WIDTH * max(spare, len(signs)), 0)
        _paint_fields(painter, rest, content.fields, colours)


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
            primitives.highlight(painter, cell.adjusted(-3, 2, 2, -2))
        primitives.write(painter, cell, field.text, theme.mono(11), QColor(field.rgb))
        x += field.width
