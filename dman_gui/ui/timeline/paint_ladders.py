"""The ladders with their headings, restrictions, blocked intervals, arrivals and labels."""

from bisect import bisect_left

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from dman_gui.language import tr, trn
from dman_gui.model.airport import Airport
from dman_gui.model.flight import Arrival
from dman_gui.model.measures import LowVisibility, Mdi, Measure
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import Period
from dman_gui.rules.intervals import fix_clear_at
from dman_gui.rules.landings import hold_s
from dman_gui.rules.runways import outages
from dman_gui.rules.separation import slows
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.common.wording import interval, runway_text
from dman_gui.ui.timeline.columns import Column
from dman_gui.ui.timeline.flight_label import paint_flight_label
from dman_gui.ui.timeline.frame import Frame, Label, LadderLayout


def paint_heading(painter: QPainter, frame: Frame, placed: LadderLayout) -> None:
    colours, column = theme.colours(), placed.column
    name, shown, count = column.ladder.name, len(placed.labels), len(placed.flights)
    if column.is_runway:
        title, font, colour = (
            runway_text(name),
            theme.sans(14, bold=True),
            colours.text,
        )
        total = len(frame.scene.outcome.plan.ladders.get(column.ladder, ()))
        note = trn("{count} departure", "{count} departures", total).format(count=total)
        if shown < count:
            note = tr("{shown} of {count} labelled: zoom in").format(shown=shown, count=count)
    else:
        title, font, colour = name, theme.sans(11, bold=True), frame.fix_colour(name)
        note = interval(frame.scene.outcome.scenario.airport.fixes[name].interval_s)
    left = column.line - 4 if column.is_runway else column.line
    rect = QRectF(left, 7, column.right - left - 2, 20)
    primitives.write(painter, rect, title, font, colour)
    primitives.write(painter, rect.translated(0, 16), note, theme.sans(11), colours.muted)


def paint_ladder(painter: QPainter, frame: Frame, placed: LadderLayout) -> None:
    colours, column, scale = theme.colours(), placed.column, frame.scale
    _paint_restrictions(painter, frame, column)
    line = QRectF(column.line, scale.top, 1, scale.bottom - scale.top)
    painter.fillRect(line, colours.faint if column.is_runway else colours.border)
    if column.is_runway:
        _paint_landing_blocks(painter, frame, placed)
        _paint_runway_flights(painter, frame, placed)
    else:
        _paint_fix_blocks(painter, frame, placed)
        for label in placed.labels:
            _paint_fix_label(painter, frame, column, label)


def _band(frame: Frame, period: Period, left: float, right: float) -> QRectF:
    top, bottom = frame.scale.extent(period) or (0, 0)
    return QRectF(left, round(top), right - left, round(bottom) - round(top))


def _paint_restrictions(painter: QPainter, frame: Frame, column: Column) -> None:
    colours, scenario = theme.colours(), frame.scene.outcome.scenario
    for measure in scenario.measures:
        if _slows(scenario.airport, measure, column):
            band = _band(frame, measure.period, column.line, column.label_right)
            painter.fillRect(band, theme.faded(colours.warning, 0.07))
    for period, _ in outages(scenario, column.ladder.name) if column.is_runway else ():
        band = _band(frame, period, column.line, column.label_right)
        painter.fillRect(band, theme.faded(colours.bad, 0.08))
        painter.fillRect(band, QBrush(theme.faded(colours.bad, 0.3), Qt.BrushStyle.BDiagPattern))


def _slows(airport: Airport, measure: Measure, column: Column) -> bool:
    name = column.ladder.name
    if column.is_runway:
        return isinstance(measure, LowVisibility) and slows(airport, measure, name)
    return isinstance(measure, Mdi) and name in measure.fixes and not measure.lifts


def _paint_landing_blocks(painter: QPainter, frame: Frame, placed: LadderLayout) -> None:
    colours, column = theme.colours(), placed.column
    airport = frame.scene.outcome.scenario.airport
    for label in placed.lane:
        if isinstance(arrival := label.item, Arrival):
            before_s, after_s = hold_s(airport, column.ladder.name, arrival.runway) or (0, 0)
            period = Period(arrival.eldt - before_s, arrival.eldt + after_s)
            band = _band(frame, period, column.line - 4, column.line + 5)
            primitives.box(painter, band, theme.faded(colours.muted, 0.3), radius=2)
            x, y = column.line + 0.5, label.y
            leader = (label.rect.right(), label.rect.center().y()), (x - 7, y), (x, y)
            primitives.stroke(painter, QPen(colours.faint), *leader)
            primitives.shape(painter, colours.text, (x - 4, y - 3), (x + 4, y - 3), (x, y + 4))
            primitives.box(painter, label.rect, colours.panel, colours.border, radius=8)
            primitives.write(
                painter,
                label.rect,
                arrival.callsign,
                theme.mono(10),
                colours.muted,
                primitives.CENTRE,
            )


def _paint_runway_flights(painter: QPainter, frame: Frame, placed: LadderLayout) -> None:
    x = placed.column.line + 0.5
    if len(placed.labels) < len(placed.flights):
        for planned in placed.ticks:
            colour = frame.fix_colour(planned.flight.fix)
            primitives.rule(painter, x - 3.5, x + 3.5, frame.scale.y(planned.ttot), colour)
    for label in placed.labels:
        _paint_slot(painter, frame, x, label.item)
    leader = QPen(theme.colours().faint)
    for label in placed.labels:
        left, middle = label.rect.left(), label.rect.center().y()
        primitives.stroke(
            painter, leader, (x, label.y), (x + 5, label.y), (left - 2, middle), (left, middle)
        )
        colour = frame.fix_colour(label.item.flight.fix)
        primitives.dot(painter, x, label.y, colour, theme.colours().panel, 3.7)
        paint_flight_label(painter, frame, label)


def _paint_slot(painter: QPainter, frame: Frame, x: float, planned: PlannedFlight) -> None:
    """A bracket over the slot's window, with a notch at the CTOT."""
    slot = frame.scene.outcome.scenario.airport.slot_of(planned.flight)
    if slot is None:
        return
    colours = theme.colours()
    colour = colours.bad if planned.ttot > slot.closes else colours.accent
    selected = planned.flight.id == frame.scene.selected
    pen = QPen(colour, 2) if selected else QPen(theme.faded(colour, 0.7), 1)
    (opens, ctot, closes), left = map(frame.scale.y, slot), x - 8
    primitives.stroke(painter, pen, (x, opens), (left, opens), (left, closes), (x, closes))
    primitives.shape(painter, colour, (left, ctot - 4), (left + 5, ctot), (left, ctot + 4))


def _paint_fix_blocks(painter: QPainter, frame: Frame, placed: LadderLayout) -> None:
    column, scene = placed.column, frame.scene
    colour = frame.fix_colour(column.ladder.name)
    clear_at = fix_clear_at(scene.outcome.scenario, column.ladder.name)
    flights = scene.outcome.plan.ladders.get(column.ladder, ())
    first = bisect_left(flights, frame.scale.start, key=lambda planned: planned.ttot)
    ghosts, left, right = scene.ghosts, column.line, column.label_right
    tint = theme.faded(colour, 0.17)
    # Upright rectangles fill several times faster without it.
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    for planned in (*flights[max(0, first - 1) : first], *placed.ticks):
        y = round(frame.scale.y(planned.ttot))
        if planned.flight.id in ghosts:
            primitives.rule(painter, left, left + 4, y, colour, 2)
        else:
            top = round(frame.scale.y(clear_at(planned.ttot)))
            painter.fillRect(QRectF(left, top, right - left, y - top), tint)
            primitives.rule(painter, left, right, y, colour, 2)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for flight_id, ttot in ghosts.items():
        if scene.outcome.plan.by_id[flight_id].flight.fix == column.ladder.name:
            band = _band(frame, Period(ttot, clear_at(ttot)), left, right)
            primitives.box(
                painter, band, theme.faded(colour, 0.1), colour, radius=1, style=primitives.DASHED
            )
            primitives.rule(painter, left, right, frame.scale.y(ttot), colour, 2)


def _paint_fix_label(
    painter: QPainter, frame: Frame, column: Column, label: Label[PlannedFlight]
) -> None:
    colours, flight, rect = theme.colours(), label.item.flight, label.rect
    backing: QColor | None = None
    if abs(rect.bottom() + 1.5 - label.y) > 2:
        backing = colours.raised
        pen = QPen(frame.fix_colour(flight.fix))
        primitives.stroke(
            painter, pen, (column.line, label.y), (rect.left() - 2, rect.center().y())
        )
    if flight.id == frame.scene.selected:
        primitives.box(
            painter, rect.adjusted(-3, 0, 0, 0), colours.selection, colours.accent, radius=3
        )
    elif backing:
        painter.fillRect(rect.adjusted(-2, 0, 0, 0), backing)
    font = theme.mono(10, bold=flight.id in frame.scene.ghosts)
    primitives.write(painter, rect, flight.callsign, font, colours.text)
