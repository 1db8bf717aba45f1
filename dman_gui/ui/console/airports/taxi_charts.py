"""Taxi time against traffic: through the day, and by the departures in a quarter-hour."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLayout, QWidget

# isort: split
import numpy as np
import pyqtgraph as pg  # After PySide6, so that it binds to that.

from dman_gui.language import N_, tr
from dman_gui.model.times import HOUR, MINUTE, QUARTER_HOUR, hhmm
from dman_gui.rules.calibration import Calibration, Point
from dman_gui.ui.common import theme
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.common.widgets import Text, column, row

_TAXI_LEGEND: dict[Tone, str] = {"accent": N_("● Measured"), "warning": N_("━ Fitted")}
_TRAFFIC_LEGEND: dict[Tone, str] = {"accent": N_("■ Departures"), "muted": N_("■ Arrivals")}


class TaxiCharts(QWidget):
    """Three charts of a calibration, which compare measured with fitted taxi times."""

    def __init__(self) -> None:
        super().__init__()
        self.by_time, self.traffic, self.by_traffic = _plot(), _plot(), _plot()
        grid = QGridLayout(self)
        grid.setSpacing(14)
        by_time = _titled(tr("Mean taxi minutes by quarter-hour"), self.by_time, _TAXI_LEGEND)
        traffic = _titled(tr("Flights in that quarter-hour"), self.traffic, _TRAFFIC_LEGEND)
        by_traffic = _titled(
            tr("Taxi minutes by departures a quarter-hour"), self.by_traffic, _TAXI_LEGEND
        )
        grid.addLayout(by_time, 0, 0)
        grid.addLayout(traffic, 1, 0)
        grid.addLayout(by_traffic, 0, 1, 2, 1)
        for index, stretch in enumerate((3, 2)):
            grid.setRowStretch(index, stretch)
            grid.setColumnStretch(index, stretch)

    def draw(self, fit: Calibration) -> None:
        points = list(fit.by_quarter_hour.values())
        starts = np.array(list(fit.by_quarter_hour))
        middles = starts + QUARTER_HOUR / 2
        _draw_taxi(self.by_time, middles, points, QUARTER_HOUR)
        _draw_traffic(self.traffic, middles, points)
        first, last = starts[0] // HOUR * HOUR, (starts[-1] // HOUR + 1) * HOUR
        hours = range(first, last + 1, HOUR * (1 + (last - first) // (9 * HOUR)))
        for plot in (self.by_time, self.traffic):
            _set_bottom(plot, {second: hhmm(second) for second in hours}, first, last)
        counts = np.array(list(fit.by_departures))
        _draw_taxi(self.by_traffic, counts, list(fit.by_departures.values()), counts[-1])
        marks = range(counts[0], counts[-1] + 1, 1 + (counts[-1] - counts[0]) // 12)
        _set_bottom(self.by_traffic, {n: str(n) for n in marks}, counts[0] - 0.5, counts[-1] + 0.5)


def _plot() -> Any:
    colours = theme.colours()
    plot = pg.PlotWidget(background=colours.panel, enableMenu=False)
    plot.setMouseEnabled(x=False, y=False)
    plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    plot.setMinimumSize(200, 80)
    plot.hideButtons()
    plot.getPlotItem().layout.setContentsMargins(0, 8, 6, 0)
    for side in ("left", "bottom"):
        axis = plot.getAxis(side)
        axis.setPen(None)
        axis.setTextPen(colours.muted)
        axis.setStyle(tickFont=theme.mono(10), maxTickLevel=0, hideOverlappingLabels=False)
    left = plot.getAxis("left")
    left.setWidth(30)
    left.setTickPen(colours.grid)
    left.setGrid(255)
    left.setTickDensity(1.6)
    left.setZValue(-1000)
    return plot


def _titled(title: str, plot: QWidget, keys: dict[Tone, str]) -> QLayout:
    legend = (Text(tr(text), theme.sans(11), tone) for tone, text in keys.items())
    heading = row(Text(title, theme.sans(12, bold=True)), None, *legend, spacing=10)
    return column(heading, plot, spacing=2)


def _clear(plot: Any) -> None:
    for item in list(plot.getPlotItem().items):
        plot.removeItem(item)
        item.deleteLater()  # Else the garbage collector might do it, on a worker's thread.


def _draw_taxi(plot: Any, x: Any, points: Sequence[Point], longest_step: int) -> None:
    """A dot's area grows with its flights, so that one stray flight does not pass for a trend."""
    _clear(plot)
    colours = theme.colours()
    measured = np.array([point.taxi_s for point in points]) / MINUTE
    fitted = np.array([point.fitted_s for point in points]) / MINUTE
    flights = np.array([point.flights for point in points])
    sizes = 3 + 7 * np.sqrt(flights / flights.max())
    joined = np.append(np.diff(x) <= longest_step, False)
    pen = pg.mkPen(colours.warning, width=2)
    plot.addItem(pg.ScatterPlotItem(x, measured, size=sizes, brush=colours.accent, pen=None))
    plot.addItem(pg.PlotCurveItem(x, fitted, pen=pen, connect=joined, antialias=True))
    plot.addItem(pg.ScatterPlotItem(x, fitted, size=3, brush=colours.warning, pen=None))
    plot.setYRange(0, max(*measured, *fitted) * 1.1, padding=0)


def _draw_traffic(plot: Any, x: Any, points: Sequence[Point]) -> None:
    _clear(plot)
    colours = theme.colours()
    departures = np.array([point.departures for point in points])
    both = departures + [point.arrivals for point in points]
    for heights, colour in ((both, colours.faint), (departures, colours.accent)):
        width = QUARTER_HOUR * 0.75
        plot.addItem(
            pg.BarGraphItem(x=x, height=heights, width=width, brush=colour, pen=pg.mkPen(None))
        )
    plot.setYRange(0, both.max() * 1.1, padding=0)


def _set_bottom(plot: Any, marks: dict[int, str], least: float, most: float) -> None:
    plot.getAxis("bottom").setTicks([list(marks.items()), []])
    plot.setXRange(least, most, padding=0.03)
