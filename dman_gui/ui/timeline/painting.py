"""One frame, back to front."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from dman_gui.language import tr
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.timeline.frame import Frame
from dman_gui.ui.timeline.paint_axis import paint_grid, paint_now, paint_rails
from dman_gui.ui.timeline.paint_hold import paint_card, paint_carried, paint_chain, paint_hold
from dman_gui.ui.timeline.paint_ladders import paint_heading, paint_ladder


def paint(painter: QPainter, frame: Frame, carried_at: QPointF | None) -> None:
    scale, hold, left = frame.scale, frame.scene.hold, frame.contents.left
    paint_grid(painter, frame)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    paint_rails(painter, frame)
    paint_now(painter, frame)
    painter.setClipRect(QRectF(left, 0, frame.width - left, scale.top))
    for placed in frame.ladders.values():
        paint_heading(painter, frame, placed)
    body = QRectF(left, scale.top, frame.width - left, scale.bottom - scale.top)
    painter.setClipRect(body)
    for placed in frame.ladders.values():
        paint_ladder(painter, frame, placed)
    if not (hold and hold.aim):
        paint_chain(painter, frame)
    if hold:
        paint_hold(painter, frame, hold)
    elif not any(placed.flights or placed.lane for placed in frame.ladders.values()):
        _paint_vacancy(painter, frame, body)
    painter.setClipping(False)
    if hold and carried_at:
        paint_carried(painter, frame, hold, carried_at)
    if hold and hold.card:
        paint_card(painter, frame, hold, hold.card)


def _paint_vacancy(painter: QPainter, frame: Frame, body: QRectF) -> None:
    if frame.scene.outcome.plan.flights:
        text = tr("No take-offs in this period. Home returns to the traffic.")
    else:
        text = tr("No departures. Add a flight or open a list.")
    colours, font = theme.colours(), theme.sans()
    rect = QRectF(0, 0, primitives.text_width(text, font) + 32, 36)
    rect.moveCenter(body.center())
    primitives.box(painter, rect, colours.raised, radius=8)
    primitives.write(painter, rect, text, font, colours.muted, primitives.CENTRE)
