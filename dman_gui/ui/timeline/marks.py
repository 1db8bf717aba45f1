"""The marks that say what a drop on each flight would do: free, costly or refused."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from dman_gui.language import tr, worded
from dman_gui.model.answers import Mark, Verdict
from dman_gui.model.times import duration
from dman_gui.ui.common import primitives, theme


def mark_colour(mark: Mark | None) -> QColor:
    colours = theme.colours()
    by_mark = {Mark.FREE: colours.good, Mark.COSTLY: colours.warning, Mark.REFUSED: colours.bad}
    return colours.muted if mark is None else by_mark[mark]


def mark_words(verdict: Verdict) -> str:
    if verdict.mark is Mark.REFUSED:
        return worded(verdict.brief)
    words = duration(verdict.cost_s, signed=True) if verdict.cost_s else tr("same cost")
    return f"{words} !" if verdict.reason else words


def paint_mark(painter: QPainter, rect: QRectF, mark: Mark, words: str) -> None:
    accepted = mark is not Mark.REFUSED
    if accepted:
        inner = rect.adjusted(0, 1, -1, -1)
        primitives.box(painter, inner, theme.colours().panel, radius=3)
        primitives.box(painter, inner, theme.faded(mark_colour(mark), 0.14), radius=3)
    _paint_symbol(painter, rect.left() + 9, rect.center().y(), mark)
    font = theme.sans(11, bold=accepted)
    if primitives.text_width(words, font) > rect.width() - 20:
        font = theme.sans(9, bold=accepted)
    primitives.write(painter, rect.adjusted(18, 0, -2, 0), words, font, mark_colour(mark))


def paint_small_mark(painter: QPainter, rect: QRectF, mark: Mark, words: str) -> None:
    """For a fix ladder, which may have room for the first word only."""
    font, text = theme.sans(10, bold=True), rect.adjusted(13, 0, 0, 0)
    if primitives.text_width(words, font) > text.width():
        words = words.partition(" ")[0]
    primitives.box(painter, rect, theme.colours().card, radius=3)
    _paint_symbol(painter, rect.left() + 6.5, rect.center().y(), mark)
    primitives.write(painter, text, words, font, mark_colour(mark))


def _paint_symbol(painter: QPainter, x: float, y: float, mark: Mark) -> None:
    """An equals sign, a triangle or a cross, so that colour is never the only cue."""
    colour = mark_colour(mark)
    pen = QPen(colour, 1.8, c=Qt.PenCapStyle.RoundCap)
    if mark is Mark.COSTLY:
        primitives.shape(painter, colour, (x - 4.5, y + 4), (x + 4.5, y + 4), (x, y - 4.5))
    elif mark is Mark.FREE:
        primitives.stroke(painter, pen, (x - 3.5, y - 2), (x + 3.5, y - 2))
        primitives.stroke(painter, pen, (x - 3.5, y + 2), (x + 3.5, y + 2))
    else:
        primitives.stroke(painter, pen, (x - 3, y - 3), (x + 3, y + 3))
        primitives.stroke(painter, pen, (x - 3, y + 3), (x + 3, y - 3))
