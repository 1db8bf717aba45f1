"""Text, boxes and lines, for the widgets that paint themselves."""

from collections.abc import Callable
from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPen, QStaticText

from dman_gui.ui.common import theme

LEFT = Qt.AlignmentFlag.AlignLeft
RIGHT = Qt.AlignmentFlag.AlignRight
CENTRE = Qt.AlignmentFlag.AlignHCenter
DASHED = Qt.PenStyle.DashLine


def write(
    painter: QPainter,
    rect: QRectF,
    text: str,
    font: QFont,
    colour: QColor,
    align: Qt.AlignmentFlag = LEFT,
) -> None:
    """One line, elided to fit.

    `drawText` would shape the text again for each frame. It would also release the interpreter
    lock, which a busy worker is slow to give back.
    """
    if not text:
        return
    left, top, width, height = rect.left(), rect.top(), rect.width(), rect.height()
    shaped, used, text_height = _shaped(text, font, round(width))
    slack = width - used
    x = left + (0 if align is LEFT else slack if align is RIGHT else slack / 2)
    painter.setFont(font)
    painter.setPen(colour)
    painter.drawStaticText(round(x), round(top + (height - text_height) / 2), shaped)


@lru_cache(maxsize=4096)
def _shaped(text: str, font: QFont, width: int) -> tuple[QStaticText, float, float]:
    metrics = QFontMetricsF(font)
    line = metrics.elidedText(" ".join(text.splitlines()), Qt.TextElideMode.ElideMiddle, width + 1)
    shaped = QStaticText(line)
    shaped.setTextFormat(Qt.TextFormat.PlainText)
    # A line with Chinese characters is taller than the font's own height.
    shaped.prepare(font=font)
    return shaped, metrics.horizontalAdvance(line), shaped.size().height()


@lru_cache(maxsize=256)
def text_width(text: str, font: QFont) -> float:
    return QFontMetricsF(font).horizontalAdvance(text)


def box(
    painter: QPainter,
    rect: QRectF,
    fill: QColor | None,
    edge: QColor | None = None,
    *,
    radius: float = 4,
    style: Qt.PenStyle = Qt.PenStyle.SolidLine,
) -> None:
    painter.setBrush(Qt.BrushStyle.NoBrush if fill is None else fill)
    painter.setPen(Qt.PenStyle.NoPen if edge is None else QPen(edge, 1, style))
    inset = 0 if edge is None else 0.5
    painter.drawRoundedRect(rect.adjusted(inset, inset, -inset, -inset), radius, radius)


def rule(
    painter: QPainter, left: float, right: float, y: float, colour: QColor, px: int = 1
) -> None:
    """A horizontal line on whole pixels."""
    painter.fillRect(QRectF(left, round(y - px / 2), right - left, px), colour)


def stroke(painter: QPainter, pen: QPen, *points: tuple[float, float]) -> None:
    painter.setPen(pen)
    painter.drawPolyline([QPointF(*point) for point in points])


def shape(painter: QPainter, colour: QColor, *points: tuple[float, float]) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.drawPolygon([QPointF(*point) for point in points])


def dot(painter: QPainter, x: float, y: float, fill: QColor, edge: QColor, radius: float) -> None:
    painter.setPen(QPen(edge, 1.4))
    painter.setBrush(fill)
    painter.drawEllipse(QPointF(x, y), radius, radius)


def highlight(painter: QPainter, rect: QRectF) -> None:
    """The amber box round a TSAT that the pilot must be told."""
    warning = theme.colours().warning
    box(painter, rect, theme.faded(warning, 0.2), warning, radius=3)


def picture(width: int, height: int, ratio: float, paint: Callable[[QPainter], None]) -> QImage:
    """What `paint` draws, as an image that can be kept from frame to frame."""
    size = round(width * ratio), round(height * ratio)
    image = QImage(*size, QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        paint(painter)
    return image
