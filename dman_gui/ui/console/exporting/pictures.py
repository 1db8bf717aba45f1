"""The timeline and the charts as pictures, drawn afresh so that the window's size is no limit."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QBuffer, QEvent, QRect, Qt
from PySide6.QtGui import QFontMetrics, QImage, QPainter
from PySide6.QtWidgets import QApplication, QGridLayout, QWidget

from dman_gui.files.atomic import write_atomically
from dman_gui.files.exports import Export
from dman_gui.files.exports.summary import conditions_text
from dman_gui.language import tr, worded
from dman_gui.model.answers import Outcome
from dman_gui.model.errors import InputError
from dman_gui.model.times import HOUR, MINUTE
from dman_gui.ui.common import theme
from dman_gui.ui.timeline.columns import arrange, contents_of
from dman_gui.ui.timeline.layout import lay_out
from dman_gui.ui.timeline.painting import paint
from dman_gui.ui.timeline.scale import Scale
from dman_gui.ui.timeline.scene import Scene

LONGEST_TIMELINE_S = 26 * HOUR

_PIXEL_RATIO = 2
_LONGEST_SIDE = 16_000
"""Some programs refuse a picture with more pixels than this."""
_HEADING_HEIGHT = 46
_MARGIN_S = 3 * MINUTE
_S_PER_PIXEL = 3.5
_LEAST_HEIGHT = 600
_MOST_WIDTH = 1400
_PADDING = 10
_CHART_SIZE = (640, 340)


def timeline_picture(export: Export) -> QImage:
    """From the first selected flight to the last."""
    start, span_s = export.flights[0].ttot - _MARGIN_S, timeline_span_s(export) + 2 * _MARGIN_S
    outcome = _selected(export)
    contents = contents_of(outcome)
    if runways := export.selection.runways:
        contents = replace(contents, runways=tuple(r for r in contents.runways if r in runways))
    columns = arrange(contents, _MOST_WIDTH)
    width = int(columns[-1].right) + 12
    height = int(min(max(span_s / _S_PER_PIXEL, _LEAST_HEIGHT), _LONGEST_SIDE))
    scale = Scale(start, span_s, _HEADING_HEIGHT, height)
    image = _canvas(width, height)
    with QPainter(image) as painter:
        paint(painter, lay_out(Scene(outcome=outcome), contents, columns, scale, width), None)
    return _with_caption(image, export)


def timeline_span_s(export: Export) -> int:
    flights = export.flights
    return flights[-1].ttot - flights[0].ttot if flights else 0


def charts_picture(export: Export, parent: QWidget) -> QImage:
    """The two charts of delay, then demand on each runway that has flights."""
    from dman_gui.ui.console.panels.charts import Charts

    outcome = _selected(export)
    runways = dict.fromkeys(planned.runway for planned in outcome.plan.flights)
    sheet = QWidget(parent, Qt.WindowType.Tool)
    sheet.setObjectName("header")
    sheet.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    grid = QGridLayout(sheet)
    for index, (tab, runway) in enumerate([(0, ""), (1, ""), *((2, name) for name in runways)]):
        charts = Charts()
        charts.setFixedSize(*_CHART_SIZE)
        charts.show_outcome(outcome)
        charts.show_only(tab, runway)
        grid.addWidget(charts, *divmod(index, 2))
    sheet.show()
    # The legends get their text only when shown, so they must be laid out again.
    QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
    image = _canvas(sheet.width(), sheet.height())
    sheet.render(image)
    sheet.hide()
    sheet.deleteLater()
    return _with_caption(image, export)


def write_picture(image: QImage, path: Path) -> None:
    """Any thread may call it."""
    buffer = QBuffer()
    if not image.save(buffer, "PNG"):  # type: ignore[call-overload]
        raise InputError(tr("the picture is too large; choose a shorter period"), source=str(path))
    write_atomically(path, bytes(buffer.data().data()))


def _with_caption(picture: QImage, export: Export) -> QImage:
    text, font = worded(conditions_text(export)), theme.sans(12)
    size = picture.deviceIndependentSize().toSize()
    room = QRect(_PADDING, size.height() + _PADDING, size.width() - 2 * _PADDING, _LONGEST_SIDE)
    needed = QFontMetrics(font).boundingRect(room, Qt.TextFlag.TextWordWrap, text)
    image = _canvas(size.width(), needed.bottom() + _PADDING)
    with QPainter(image) as painter:
        painter.drawImage(0, 0, picture)
        painter.setFont(font)
        painter.setPen(theme.colours().text)
        painter.drawText(room, Qt.TextFlag.TextWordWrap, text)
    return image


def _selected(export: Export) -> Outcome:
    return Outcome(export.scenario, replace(export.plan, flights=tuple(export.flights)))


def _canvas(width: int, height: int) -> QImage:
    ratio = _PIXEL_RATIO if max(width, height) * _PIXEL_RATIO <= _LONGEST_SIDE else 1
    image = QImage(width * ratio, height * ratio, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(ratio)
    image.fill(theme.colours().panel)
    return image
