"""What appears around a selected or dragged flight: its reasons, marks, ghosts and the card."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPainterPath, QPen

from dman_gui.model.choices import Insert, Ladder, LadderKind, Swap
from dman_gui.model.plan import PlannedFlight
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.timeline.columns import CHAR_WIDTH, MARK_WIDTH
from dman_gui.ui.timeline.frame import Frame, Ghost, LadderLayout
from dman_gui.ui.timeline.marks import mark_colour, mark_words, paint_mark, paint_small_mark
from dman_gui.ui.timeline.scene import Card, Drag

_CARD_WIDTH = 264
_CARD_PADDING = 11
_SMALL_MARK_HEIGHT = 13
_CARD_RANGE = 150
_AIM_MARGIN = 40
_HIDDEN_LABEL_COST = 0.04
"""Hiding a square pixel of an unaffected label is as bad as being this far from the aim."""
_WRAPPED = Qt.TextFlag.TextWordWrap.value


def paint_chain(painter: QPainter, frame: Frame) -> None:
    """The selected flight's wait since its ETOT, and an arc to each flight waited for."""
    colours, by_id = theme.colours(), frame.scene.outcome.plan.by_id
    links = [link for link in frame.scene.chain if link.flight_id in by_id]
    if links and (here := _anchor(frame, by_id[links[0].flight_id])):
        x, etot_y = here.x(), frame.scale.y(by_id[links[0].flight_id].etot)
        primitives.stroke(painter, QPen(colours.accent, 3), (x, here.y()), (x, etot_y))
        primitives.rule(painter, x - 5, x + 5, etot_y, colours.accent, 2)
    for link in links:
        if link.behind_id is None:
            continue
        start, end = _anchor(frame, by_id[link.flight_id]), _anchor(frame, by_id[link.behind_id])
        if start and end:
            _paint_arc(painter, start, end)
            for point in (start, end):
                primitives.dot(painter, point.x(), point.y(), colours.panel, colours.accent, 4.2)


def _anchor(frame: Frame, planned: PlannedFlight) -> QPointF | None:
    placed = frame.ladders.get(Ladder(LadderKind.RUNWAY, planned.runway))
    return QPointF(placed.column.line + 0.5, frame.scale.y(planned.ttot)) if placed else None


def _paint_arc(painter: QPainter, start: QPointF, end: QPointF) -> None:
    bulge = QPointF(-min(34, 12 + abs(end.y() - start.y()) / 3), 0)
    path = QPainterPath(start)
    path.cubicTo(start + bulge, end + bulge, end)
    painter.strokePath(path, QPen(theme.colours().accent, 1.6))


def paint_drag(painter: QPainter, frame: Frame, drag: Drag) -> None:
    for placed in frame.ladders.values():
        _paint_ghosts(painter, placed, drag)
        if placed.column.ladder == drag.ladder and not placed.column.is_runway:
            _paint_fix_marks(painter, frame, placed, drag)
    if drag.aim is None or drag.aim.ladder not in frame.ladders:
        return
    colour = mark_colour(drag.verdict.mark if drag.verdict else None)
    if isinstance(drag.aim, Insert):
        column, y = frame.ladders[drag.aim.ladder].column, frame.aim_y(drag.aim)
        left, right = column.label_left - 4, column.label_right
        primitives.rule(painter, left, right, y, colour, 2)
        primitives.shape(painter, colour, (left - 4, y - 5), (left + 3, y), (left - 4, y + 5))
    elif label := frame.label_of(drag.aim.ladder, drag.aim.other_id):
        painter.setPen(QPen(colour, 2))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        margin = 3 if drag.ladder.kind is LadderKind.FIX else 0
        painter.drawRoundedRect(label.rect.adjusted(-margin, 0, 0, 0), 4, 4)


def paint_runway_prices(painter: QPainter, frame: Frame, drag: Drag) -> None:
    """In the heading of each other runway, the mark of the best place on it."""
    for placed in frame.runways_to_price(drag):
        if verdict := drag.best_on(placed.column.ladder):
            rect = QRectF(placed.column.label_right - MARK_WIDTH, 7, MARK_WIDTH, 20)
            paint_mark(painter, rect, verdict.mark, mark_words(verdict))


def _paint_fix_marks(painter: QPainter, frame: Frame, placed: LadderLayout, drag: Drag) -> None:
    """Each mark goes above its callsign, or tints the callsign if there is no room for that."""
    ceiling = frame.scale.top
    for label in placed.labels:
        rect = label.rect.adjusted(-4, 0, 0, 0)
        if verdict := drag.verdicts.get(Swap(drag.ladder, drag.flight_id, label.item.flight.id)):
            if rect.top() - ceiling >= _SMALL_MARK_HEIGHT:
                rect.moveBottom(rect.top())
                rect.setTop(rect.bottom() - _SMALL_MARK_HEIGHT)
                paint_small_mark(painter, rect, verdict.mark, mark_words(verdict))
            else:
                primitives.box(
                    painter, rect, theme.faded(mark_colour(verdict.mark), 0.25), radius=3
                )
        ceiling = label.rect.bottom()


def _paint_ghosts(painter: QPainter, placed: LadderLayout, drag: Drag) -> None:
    colours, x = theme.colours(), placed.column.line + 0.5
    for label in placed.lane:
        if not isinstance(label.item, Ghost):
            continue
        flight, rect = label.item.planned.flight, label.rect
        colour = colours.accent if flight.id == drag.flight_id else colours.text
        leader = (rect.right(), rect.center().y()), (x - 6, label.y), (x, label.y)
        primitives.stroke(painter, QPen(colour), *leader)
        primitives.dot(painter, x, label.y, colours.panel, colour, 3.7)
        primitives.box(painter, rect, colours.card, colour, style=primitives.DASHED)
        primitives.write(
            painter, rect, flight.callsign, theme.mono(10, bold=True), colour, primitives.CENTRE
        )


def paint_dragged(painter: QPainter, frame: Frame, drag: Drag, pointer: QPointF) -> None:
    """The dragged flight's callsign, near the pointer but clear of other callsigns and marks."""
    colours, font = theme.colours(), theme.mono(11, bold=True)
    callsign = frame.scene.outcome.plan.by_id[drag.flight_id].flight.callsign
    name_width = frame.contents.callsign_chars * CHAR_WIDTH
    rect = QRectF(pointer.x() + 12, pointer.y() - 9, name_width + 8, 18)
    if placed := frame.ladder_at(pointer):
        rect.setLeft(placed.column.label_left + name_width + 14)
        rect.setRight(placed.column.label_right - MARK_WIDTH - 2)
        if rect.width() < name_width:
            return
        if isinstance(drag.aim, Swap):
            rect.moveTop(frame.aim_y(drag.aim) - rect.height() / 2)
    primitives.box(painter, rect, colours.accent)
    primitives.write(painter, rect, callsign, font, colours.panel, primitives.CENTRE)


def paint_card(painter: QPainter, frame: Frame, drag: Drag, card: Card) -> None:
    if drag.aim is None or drag.aim.ladder not in frame.ladders:
        return
    colours, verdict_colour = theme.colours(), mark_colour(card.mark)
    rows = [(card.title, theme.sans(13, bold=True), colours.text)]
    rows += [(line, theme.sans(12), colours.muted) for line in card.lines[:-1]]
    rows.append((card.lines[-1], theme.sans(12, bold=True), verdict_colour))
    inner = _CARD_WIDTH - 2 * _CARD_PADDING
    room = QRectF(0, 0, inner, 0)
    heights = [QFontMetricsF(f).boundingRect(room, _WRAPPED, t).height() + 3 for t, f, _ in rows]
    placed = frame.ladders[drag.aim.ladder]
    rect = _place_card(frame, placed, frame.aim_y(drag.aim), sum(heights) + 2 * _CARD_PADDING - 3)
    primitives.box(
        painter, rect.adjusted(-3, -2, 3, 5), theme.faded(colours.window, 0.55), radius=10
    )
    primitives.box(painter, rect, colours.card, verdict_colour, radius=7)
    y = rect.top() + _CARD_PADDING
    for (text, font, colour), height in zip(rows, heights, strict=True):
        painter.setFont(font)
        painter.setPen(colour)
        painter.drawText(QRectF(rect.left() + _CARD_PADDING, y, inner, height), _WRAPPED, text)
        y += height


def _place_card(frame: Frame, placed: LadderLayout, y: float, height: float) -> QRectF:
    """Near the aim, where it hides the least that matters."""
    column, scale = placed.column, frame.scale
    used = QRectF(column.left, scale.top, column.right - column.left, scale.bottom - scale.top)
    near_aim = QRectF(used.left(), y - _AIM_MARGIN, used.width(), 2 * _AIM_MARGIN)
    weighted = [(near_aim if column.is_runway else used, 1.0)]
    weighted += [(label.rect, 1.0) for label in placed.labels]
    for other in frame.ladders.values():
        weighted += [(label.rect, 1.0) for label in other.lane if isinstance(label.item, Ghost)]
        weighted += [
            (label.rect, 1.0 if label.item.flight.id in frame.scene.ghosts else _HIDDEN_LABEL_COST)
            for label in other.labels
        ]
    edges = [(r.left(), r.top(), r.right(), r.bottom(), worth) for r, worth in weighted]

    def cost(rect: QRectF) -> float:
        left, top, right, bottom = rect.left(), rect.top(), rect.right(), rect.bottom()
        hidden = [
            worth * (min(right, r) - max(left, x)) * (min(bottom, b) - max(top, t))
            for x, t, r, b, worth in edges
            if t < bottom and top < b and x < right and left < r
        ]
        return abs(rect.center().y() - y) + sum(hidden)

    lefts = (column.label_left - 8, used.right() + 2, used.left() - _CARD_WIDTH - 6)
    tops = [y - height / 2 + step for step in range(-_CARD_RANGE, _CARD_RANGE + 1, 50)]
    tops += [lab.rect.bottom() + 5 for lab in placed.labels if 0 < lab.rect.top() - y < _CARD_RANGE]
    return min(
        (
            QRectF(
                round(max(4, min(left, frame.width - _CARD_WIDTH - 4))),
                round(max(scale.top + 4, min(top, scale.bottom - height - 6))),
                _CARD_WIDTH,
                height,
            )
            for left in lefts
            for top in tops
        ),
        key=cost,
    )
