"""Paints one frame, from the back to the front."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from dman_gui.language import tr
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.timeline.frame import Frame
from dman_gui.ui.timeline.paint_axis import paint_grid, paint_now, paint_rails
from dman_gui.ui.timeline.paint_drag import (
    paint_card,
    paint_chain,
    paint_drag,
    paint_dragged,
    paint_runway_prices,
)
from dman_gui.ui.timeline.paint_ladders import paint_heading, paint_ladder


def paint(painter: QPainter, frame: Frame, pointer: QPointF | None) -> None:
    scale, drag, left = frame.scale, frame.scene.drag, frame.contents.left
    paint_grid(painter, frame)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    paint_rails(painter, frame)
    paint_now(painter, frame)
    painter.setClipRect(QRectF(left, 0, frame.width - left, scale.top))
    for placed in frame.ladders.values():
        paint_heading(painter, frame, placed)
    if drag:
        paint_runway_prices(painter, frame, drag)
    body = QRectF(left, scale.top, frame.width - left, scale.bottom - scale.top)
    painter.setClipRect(body)
    for placed in frame.ladders.values():
        paint_ladder(painter, frame, placed)
    if not (drag and drag.aim):
        paint_chain(painter, frame)
    if drag:
        paint_drag(painter, frame, drag)
    elif not any(placed.flights or placed.lane for placed in frame.ladders.values()):
        _paint_empty_notice(painter, frame, body)
    painter.setClipping(False)
    if drag and pointer:
        paint_dragged(painter, frame, drag, pointer)
    if drag and drag.card:
        paint_card(painter, frame, drag, drag.card)


def _paint_empty_notice(painter: QPainter, frame: Frame, body: QRectF) -> None:
    if frame.scene.outcome.plan.flights:
        text = tr("No take-offs in this period. Home returns to the traffic.")
    else:
        text = tr("No departures. Add a flight or open a list.")
    colours, font = theme.colours(), theme.sans()
    rect = QRectF(0, 0, primitives.text_width(text, font) + 32, 36)
    rect.moveCenter(body.center())
    primitives.box(painter, rect, colours.raised, radius=8)
    primitives.write(painter, rect, text, font, colours.muted, primitives.CENTRE)
