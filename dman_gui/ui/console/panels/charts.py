"""The charts of Wang et al. (2015), plan beside FCFS, and demand against capacity."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QShowEvent
from PySide6.QtWidgets import QComboBox, QTabBar, QWidget

# isort: split
import numpy as np
import pyqtgraph as pg  # After PySide6, so that it binds to that.

from dman_gui.language import tr, worded
from dman_gui.model.answers import Outcome
from dman_gui.model.figures import BAND_NAMES, fcfs_figures, plan_figures
from dman_gui.model.times import HOUR, MINUTE, duration, hhmm
from dman_gui.rules.capacity import BIN_S, runway_load
from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import Text, column, row
from dman_gui.ui.common.wording import tip

_AFTER_MS = 30
_MOST_BARS = 400
"""Past this, neighbours share a bar as high as the highest of them."""
_DELAY_STEPS_S = (30, MINUTE, 2 * MINUTE, 5 * MINUTE, 10 * MINUTE, 30 * MINUTE, HOUR)
_COUNT_STEPS = (1, 2, 5)
_CLOCK_STEPS_S = (BIN_S, 2 * BIN_S, 3 * BIN_S, HOUR, 2 * HOUR, 4 * HOUR, 6 * HOUR, 12 * HOUR)


class Charts(QWidget):
    """One plot, with a tab for each chart."""

    selected = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._outcome: Outcome | None = None
        self._bar_ids: list[int] = []
        # The timeline and the list show a new plan first.
        self._soon = QTimer(self, interval=_AFTER_MS, singleShot=True)
        self._soon.timeout.connect(self._draw)
        self.tabs = QTabBar()
        self.tabs.setExpanding(False)
        for title in (tr("Delay by flight"), tr("Delay bands"), tr("Demand")):
            self.tabs.addTab(title)
        self._runway = QComboBox()
        self._runway.setToolTip(tr("Runway"))
        self._caption = Text(font=theme.sans(11), tone="muted")
        self._keys = [
            Text(font=theme.sans(11), tone=tone) for tone in ("muted", "accent", "warning")
        ]
        self._keys[0].setToolTip(tip("FCFS"))
        self.plot = pg.PlotWidget(background=None, enableMenu=False)
        self.plot.setMinimumHeight(90)
        self.plot.setMouseEnabled(x=False, y=False)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.hideButtons()
        self.plot.getAxis("bottom").setHeight(18)
        self.plot.getPlotItem().layout.setContentsMargins(0, 8, 6, 0)
        self.plot.scene().sigMouseClicked.connect(self._clicked)
        self.tabs.currentChanged.connect(self._draw)
        self._runway.activated.connect(self._draw)
        legend = row(self._caption, None, *self._keys, spacing=10)
        legend.setContentsMargins(8, 0, 8, 2)
        self.setLayout(column(row(self.tabs, None, self._runway), self.plot, legend, spacing=2))

    def show_outcome(self, outcome: Outcome | None) -> None:
        before, self._outcome = self._outcome, outcome
        if before and outcome and before.plan is outcome.plan:
            return
        runways = list(outcome.scenario.airport.runways) if outcome else []
        if before is None or runways != list(before.scenario.airport.runways):
            self._runway.clear()
            self._runway.addItems(runways)
        self._soon.start()

    def show_only(self, tab: int, runway: str) -> None:
        """One chart under its title, as a picture wants it."""
        self._runway.setCurrentText(runway)
        self.tabs.setCurrentIndex(tab)
        for index in range(self.tabs.count()):
            self.tabs.setTabVisible(index, index == tab)

    def showEvent(self, event: QShowEvent) -> None:
        self._draw()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self._outcome:
            self._draw()

    def _draw(self) -> None:
        old = list(self.plot.getPlotItem().items)
        self.plot.clear()
        for item in old:
            item.deleteLater()  # Else the garbage collector might do it, on a worker's thread.
        self._bar_ids = []
        tab = self.tabs.currentIndex()
        self._runway.setVisible(tab == 2)
        self.plot.setBackground(theme.colours().panel)
        if self._outcome and self.isVisible():
            (self._draw_delays, self._draw_bands, self._draw_demand)[tab](self._outcome)

    def _draw_delays(self, outcome: Outcome) -> None:
        flights = outcome.plan.flights
        size = max(1, -(-len(flights) // _MOST_BARS))
        groups = [flights[start : start + size] for start in range(0, len(flights), size)]
        fcfs = [max(planned.fcfs_delay_s for planned in group) for group in groups]
        plan = [max(planned.delay_s for planned in group) for group in groups]
        self._bar_ids = [group[0].flight.id for group in groups]
        self._bars(np.arange(len(groups)), fcfs, plan, 0.4)
        every = max(1, -(-len(groups) // 6))
        times = [(i, hhmm(groups[i][0].ttot)) for i in range(every // 2, len(groups), every)]
        delays = [
            (value, duration(value))
            for value in _ticks(max([MINUTE, *fcfs, *plan]), _DELAY_STEPS_S)
        ]
        self._axes((-0.7, len(groups) - 0.3), times, delays)
        self._legend(tr("Flights in take-off order"), "FCFS", tr("Plan"))

    def _draw_bands(self, outcome: Outcome) -> None:
        fcfs, plan = fcfs_figures(outcome.plan).bands, plan_figures(outcome.plan).bands
        names = [worded(name) for name in BAND_NAMES]
        self._bars(np.arange(len(names)), fcfs, plan, 0.32)
        for offset, counts in ((-0.16, fcfs), (0.16, plan)):
            for band, count in enumerate(counts):
                figure = pg.TextItem(str(count), theme.colours().text, anchor=(0.5, 0.9))
                figure.setFont(theme.mono(11))
                figure.setPos(band + offset, count)
                self.plot.addItem(figure)
        self._axes(
            (-0.5, len(names) - 0.5), list(enumerate(names)), _counts(max(fcfs + plan) * 1.15)
        )
        self._legend(tr("Flights by their delay"), "FCFS", tr("Plan"))

    def _draw_demand(self, outcome: Outcome) -> None:
        loads = runway_load(outcome.scenario, outcome.plan, self._runway.currentText())
        origin = loads[0].start if loads else 0
        starts = np.array([load.start - origin for load in loads], float)
        demand, served = [load.demand for load in loads], [load.planned for load in loads]
        capacity = [load.capacity for load in loads]
        self._bars(starts + BIN_S / 2, demand, served, BIN_S * 0.38)
        edges = np.column_stack((starts, starts + BIN_S)).ravel()
        pen = pg.mkPen(theme.colours().warning, width=2)
        self.plot.addItem(pg.PlotCurveItem(edges, np.repeat(capacity, 2), pen=pen, connect="pairs"))
        span = int(edges.max(initial=BIN_S))
        step = _step(span / 6, _CLOCK_STEPS_S)
        times = [(t, hhmm(origin + t)) for t in range(-origin % step, span + 1, step)]
        self._axes(
            (-span * 0.04, span * 1.04), times, _counts(max([1, *demand, *served, *capacity]))
        )
        self._legend(tr("Take-offs in 10 min"), tr("Demand"), tr("Plan"), tr("Capacity"))

    def _bars(self, x: Any, before: Sequence[int], after: Sequence[int], width: float) -> None:
        colours = theme.colours()
        series: tuple[tuple[float, Sequence[int], QColor], ...] = (
            (-width / 2, before, colours.faint),
            (width / 2, after, colours.accent),
        )
        for offset, heights, colour in series if len(x) else ():
            # Where a bar is thinner than a pixel, only its outline keeps it in sight.
            pen = pg.mkPen(colour if len(x) > 100 else None)
            bars = pg.BarGraphItem(
                x=x + offset, height=heights, width=width * 0.9, brush=colour, pen=pen
            )
            self.plot.addItem(bars)

    def _axes(
        self,
        x_range: tuple[float, float],
        bottom: list[tuple[int, str]],
        left: list[tuple[int, str]],
    ) -> None:
        colours = theme.colours()
        for side, ticks in (("bottom", bottom), ("left", left)):
            axis = self.plot.getAxis(side)
            axis.setTicks([ticks, []])
            axis.setPen(None)
            axis.setTextPen(colours.muted)
            axis.setStyle(tickFont=theme.mono(10), tickLength=0, hideOverlappingLabels=False)
        self.plot.getAxis("left").setWidth(10 + 6.5 * max(4, *(len(text) for _, text in left)))
        heights = np.repeat([value for value, _ in left], 2)
        grid = pg.PlotCurveItem(
            np.tile(x_range, len(left)), heights, pen=colours.grid, connect="pairs"
        )
        grid.setZValue(-1)
        self.plot.addItem(grid)
        self.plot.setRange(xRange=x_range, yRange=(0, left[-1][0] * 1.03), padding=0)

    def _legend(self, caption: str, *keys: str) -> None:
        self._caption.say(caption)
        for index, label in enumerate(self._keys):
            label.setVisible(index < len(keys))
            label.say(f"■ {keys[index]}" if index < len(keys) else "")

    def _clicked(self, event: Any) -> None:
        bar = round(self.plot.getViewBox().mapSceneToView(event.scenePos()).x())
        if 0 <= bar < len(self._bar_ids):
            self.selected.emit(self._bar_ids[bar])


def _step(least: float, steps: Sequence[int]) -> int:
    """The first of `steps` that is long enough, going on in round multiples of the last."""
    if least > steps[-1]:
        return _step(least, [steps[-1] * factor for factor in (2, 4, 10)])
    return next(step for step in steps if step >= least)


def _ticks(highest: float, steps: Sequence[int]) -> range:
    step = _step(highest / 5, steps)
    return range(0, int(np.ceil(highest / step)) * step + 1, step)


def _counts(highest: float) -> list[tuple[int, str]]:
    return [(value, str(value)) for value in _ticks(max(1, highest), _COUNT_STEPS)]
