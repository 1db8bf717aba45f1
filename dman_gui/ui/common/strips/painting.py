"""How a flight strip is drawn."""

from functools import lru_cache

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from dman_gui.ui.common import primitives, theme
from dman_gui.ui.common.buttons import BUTTON_HEIGHT, Button, buttons_width, lay_out_buttons
from dman_gui.ui.common.strips.strip import Field, Strip

HEIGHT = 78

_LINE_TOPS = (3, 20, 36, 55)
_LINE_HEIGHT = 18
_SPACE = 6


def buttons_on(strip: Strip, rect: QRectF) -> dict[Button, QRectF]:
    left = rect.right() - 5 - buttons_width(strip.buttons)
    return lay_out_buttons(strip.buttons, left, rect.bottom() - BUTTON_HEIGHT - 4)


@lru_cache(maxsize=128)
def picture(strip: Strip, width: int, ratio: float, selected: bool, colours: theme.Theme) -> QImage:
    rect = QRectF(0, 0, width, HEIGHT)
    return primitives.picture(
        width, HEIGHT, ratio, lambda painter: _paint(painter, rect, strip, selected, colours)
    )


def _paint(
    painter: QPainter, rect: QRectF, strip: Strip, selected: bool, colours: theme.Theme
) -> None:
    edge = colours.good if strip.due else colours.accent if selected else None
    primitives.box(painter, rect, colours.selection if selected else colours.raised, edge, radius=5)
    primitives.box(
        painter, QRectF(4, 5, 3, HEIGHT - 10), colours.of_fix(strip.fix_number), radius=1.5
    )
    name, route, target, foot = (
        QRectF(13, top, rect.width() - 19, _LINE_HEIGHT) for top in _LINE_TOPS
    )
    _paint_aircraft(painter, name, strip, colours)
    _paint_route(painter, route, strip, colours)
    _paint_time(painter, target, strip.target, colours)
    font = theme.sans(11, bold=strip.status.tone != "muted")
    status_colour = colours.of(strip.status.tone)
    primitives.write(painter, target, strip.status.text, font, status_colour, primitives.RIGHT)
    _paint_time(
        painter, foot.adjusted(0, 0, -buttons_width(strip.buttons), 0), strip.earlier, colours
    )
    for button, area in buttons_on(strip, rect).items():
        button.paint(painter, area)


def _paint_aircraft(painter: QPainter, line: QRectF, strip: Strip, colours: theme.Theme) -> None:
    """The callsign, then from the right the wake category, the type and the slot."""
    wake = QRectF(line.right() - 17, line.top() + 2, 18, 16)
    primitives.box(painter, wake, colours.card, radius=3)
    font = theme.mono(12, bold=True)
    primitives.write(painter, wake, strip.wake, font, colours.text, primitives.CENTRE)
    rest = line.adjusted(0, 1, -22, 1)
    for field in (Field(strip.type[:4], "muted"), strip.slot):
        if field.text:
            colour = colours.of(field.tone)
            primitives.write(painter, rest, field.text, theme.mono(11), colour, primitives.RIGHT)
            rest.adjust(0, 0, -primitives.text_width(field.text, theme.mono(11)) - 4, 0)
    primitives.write(painter, rest, strip.callsign, theme.mono(13, bold=True), colours.text)


def _paint_route(painter: QPainter, line: QRectF, strip: Strip, colours: theme.Theme) -> None:
    """Stand, runway, SID and destination. In a narrow strip the print gets smaller."""
    parts = (
        (strip.stand, colours.text, False),
        (strip.runway.text, colours.of(strip.runway.tone), strip.runway.highlighted),
        (strip.route, colours.of_fix(strip.fix_number), False),
        (strip.dest, colours.muted, False),
    )
    whole = " ".join(text for text, *_ in parts if text)
    fonts = [theme.mono(pixels) for pixels in (11, 10, 9)]
    font = next((f for f in fonts if primitives.text_width(whole, f) <= line.width()), fonts[-1])
    spare = line.width() - primitives.text_width(whole, font)
    for text, colour, highlighted in parts:
        if text:
            # A long name of a stand or an apron is cut short, so that the rest still shows.
            width = primitives.text_width(text, font) + min(0, spare)
            spare = 0
            area = QRectF(line.left(), line.top(), max(width, _SPACE), line.height())
            if highlighted:
                primitives.highlight(painter, area.adjusted(-3, 2, 3, -2))
            primitives.write(painter, area, text, font, colour)
            line.setLeft(area.right() + primitives.text_width(" ", font))


def _paint_time(painter: QPainter, line: QRectF, time: Field, colours: theme.Theme) -> None:
    """Left out where it would not fit."""
    width = primitives.text_width(time.text, theme.mono(11))
    if width > line.width():
        return
    if time.highlighted:
        primitives.highlight(painter, QRectF(line.left() - 3, line.top() + 1, width + 6, 16))
    primitives.write(painter, line, time.text, theme.mono(11), colours.of(time.tone))
