"""What stays put when the ladders scroll sideways: times, the horizon, measures and now."""

from math import ceil

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from dman_gui.language import N_, tr
from dman_gui.model.measures import (
    Closure,
    Deicing,
    LowVisibility,
    Mdi,
    RunwayChange,
    StartupStop,
    TaxiwayClosure,
)
from dman_gui.model.settings import Method
from dman_gui.model.times import DAY, Period, hhmm
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.common.wording import day_text, interval, measure_text, measure_tone, period_text
from dman_gui.ui.timeline.columns import AXIS_WIDTH, RAIL_WIDTH
from dman_gui.ui.timeline.frame import Frame

_SHORT_NAMES = {
    Closure: N_("closed"),
    TaxiwayClosure: N_("TWY"),
    StartupStop: N_("stop"),
    Mdi: "MDI",
    LowVisibility: N_("low vis"),
    RunwayChange: N_("change"),
    Deicing: N_("de-ice"),
}


def paint_grid(painter: QPainter, frame: Frame) -> None:
    colours, scale = theme.colours(), frame.scale
    now = frame.scene.outcome.scenario.now
    if now is not None and (past := scale.extent(Period(None, now))):
        shade = QRectF(0, past[0], frame.width, past[1] - past[0])
        painter.fillRect(shade, theme.faded(colours.window, 0.55))
    major, minor = scale.ticks_s()
    for time in range(ceil(scale.start / minor) * minor, int(scale.end) + 1, minor):
        y = scale.y(time)
        if time % major:
            primitives.rule(painter, AXIS_WIDTH - 7, AXIS_WIDTH - 3, y, colours.border)
            continue
        primitives.rule(painter, AXIS_WIDTH - 7, frame.width, y, colours.grid)
        if all(abs(y - scale.y(tag)) > 16 for tag in (now, frame.scene.previewed) if tag):
            colour = colours.muted if time % DAY else colours.text
            primitives.write(painter, QRectF(9, y - 8, 40, 16), hhmm(time), theme.mono(11), colour)
    date = day_text(int(scale.start + scale.end) // 2)
    primitives.write(painter, QRectF(9, 7, 62, 20), date, theme.sans(11), colours.muted)


def paint_now(painter: QPainter, frame: Frame) -> None:
    """And the moment that the map previews."""
    now, colours = frame.scene.outcome.scenario.now, theme.colours()
    preview = colours.muted if now is None else colours.warning
    for time, colour in ((frame.scene.previewed, preview), (now, colours.accent)):
        if time is not None and frame.scale.start <= time <= frame.scale.end:
            y = frame.scale.y(time)
            primitives.rule(painter, AXIS_WIDTH - 6, frame.width, y, colour)
            tag, font = QRectF(4, round(y) - 9, AXIS_WIDTH - 9, 18), theme.mono(11, bold=True)
            primitives.box(painter, tag, colour)
            primitives.write(painter, tag, hhmm(time), font, colours.panel, primitives.CENTRE)


def paint_rails(painter: QPainter, frame: Frame) -> None:
    _paint_horizon(painter, frame)
    for measure, left, width in frame.contents.rails:
        text = measure_text(measure)
        captions = (
            f"{text} · {period_text(measure.period)}",
            text,
            tr(_SHORT_NAMES[type(measure)]),
        )
        _paint_rail(
            painter,
            frame,
            measure.period,
            left,
            width,
            theme.colours().of(measure_tone(measure)),
            captions,
        )


def _paint_horizon(painter: QPainter, frame: Frame) -> None:
    """One window with its first step: the next to be planned, or else the first in view."""
    settings, start = frame.scene.outcome.scenario.settings, frame.contents.horizon_start
    if start is None or settings.window_s is None or settings.method is Method.FCFS:
        return
    start += max(0, round((frame.scale.start - start) / settings.step_s)) * settings.step_s
    step, window = interval(settings.step_s), interval(settings.window_s)
    colours = theme.colours()
    first = Period(start, start + settings.step_s)
    captions = (tr("step {length}").format(length=step), step)
    _paint_rail(painter, frame, first, AXIS_WIDTH, RAIL_WIDTH, colours.accent, captions)
    if settings.window_s > settings.step_s:
        rest = Period(start + settings.step_s, start + settings.window_s)
        captions = (tr("window {length}").format(length=window), window)
        _paint_rail(painter, frame, rest, AXIS_WIDTH, RAIL_WIDTH, colours.muted, captions)


def _paint_rail(
    painter: QPainter,
    frame: Frame,
    period: Period,
    left: float,
    width: float,
    colour: QColor,
    captions: tuple[str, ...],
) -> None:
    """The longest of `captions` that fits is written along the rail."""
    extent = frame.scale.extent(period)
    if extent is None:
        return
    top, bottom = extent
    rect = QRectF(left, top + 0.5, max(1, width - 2), max(3, bottom - top - 1))
    primitives.box(painter, rect, theme.colours().panel)
    primitives.box(painter, rect, theme.faded(colour, 0.16))
    font = theme.sans(10)
    fitting = (text for text in captions if primitives.text_width(text, font) + 6 < rect.height())
    if width >= RAIL_WIDTH and (caption := next(fitting, "")):
        painter.save()
        painter.translate(rect.bottomLeft())
        painter.rotate(-90)
        primitives.write(
            painter,
            QRectF(0, 0, rect.height(), rect.width()),
            caption,
            font,
            colour,
            primitives.CENTRE,
        )
        painter.restore()
