"""The right of the window: strips, the list, alerts, measures and what-ifs, above the charts."""

from collections.abc import Mapping
from enum import IntEnum
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLayout, QMenu, QPushButton, QSplitter, QTabBar, QTabWidget

from dman_gui.language import tr
from dman_gui.model.plan import Alert, AlertKind
from dman_gui.ui.common import theme
from dman_gui.ui.common.event_filters import KeepEnter
from dman_gui.ui.common.line_list import LineList
from dman_gui.ui.common.signs import must_be_told
from dman_gui.ui.common.strips.board import Board
from dman_gui.ui.common.widgets import Text, button, column, holder, panel, paragraph, row
from dman_gui.ui.console.due import Due
from dman_gui.ui.console.panels.departures import DepartureList
from dman_gui.ui.console.panels.lines import alert_lines, measure_lines
from dman_gui.ui.console.panels.strips import strips_of
from dman_gui.ui.console.panels.what_ifs import WhatIfs
from dman_gui.ui.console.session import Session

if TYPE_CHECKING:
    from dman_gui.ui.console.panels.charts import Charts

_MOST_COUNTED = 99


class Tab(IntEnum):
    """The side's tabs, from left to right."""

    STRIPS = 0
    LIST = 1
    ALERTS = 2
    MEASURES = 3
    WHAT_IFS = 4


class Side(QSplitter):
    """Tabs above the charts. The strips need the whole height, so they hide the charts."""

    to_be_told: int = 0
    dismissible: bool = False

    def __init__(
        self, session: Session, due: Due, actions: Mapping[str, QAction], add_measure: QMenu
    ) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.charts: Charts | None = None
        self._session, self._due, self._actions = session, due, actions
        self._has_clock = False
        self._acknowledge = button(actions["acknowledge_all"])
        self.board = Board()
        self._no_clock = paragraph(tr("Strips appear once the clock is set. Press F5 to start it."))
        self._no_clock.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.departures = DepartureList(self._acknowledge, button(actions["add_flight"]))
        self.alerts = LineList(tr("Alerts"), tr("Nothing needs your attention."))
        empty = tr("No measures or arrivals. Add one here, or right-click a ladder.")
        self.measures = LineList(tr("Measures"), empty)
        KeepEnter(self.measures, self.measures.selectedIndexes)
        self.what_ifs = WhatIfs(session, actions)
        add = QPushButton(tr("Add"))
        add.setMenu(add_measure)
        self._measure_buttons = [button(actions[name]) for name in ("edit", "remove")]
        measure_tools = row(add, button(actions["load_measures"]), None, *self._measure_buttons)
        self.tabs = QTabWidget()
        self._add_tab(tr("Strips"), column(self._no_clock, self.board), margin=0)
        self._add_tab(tr("List"), column(self.departures))
        self._add_tab(tr("Alerts"), column(row(None, button(actions["dismiss"])), self.alerts))
        self._add_tab(tr("Measures"), column(measure_tools, self.measures))
        self._add_tab(tr("What-ifs"), column(self.what_ifs))
        self._counts = {tab: self._add_count(tab) for tab in Tab if tab >= Tab.ALERTS}
        self.tabs.setCurrentIndex(Tab.LIST)
        self._chart_panel = panel(column(margin=6))
        self.setHandleWidth(8)
        self.addWidget(panel(column(self.tabs, margin=6)))
        self.addWidget(self._chart_panel)
        self.setCollapsible(0, False)
        self.setSizes([630, 370])
        self._connect()

    def _add_tab(self, title: str, layout: QLayout, margin: int = 4) -> None:
        layout.setContentsMargins(margin, 2 * margin, margin, 0)
        self.tabs.addTab(holder(layout), title)

    def _add_count(self, tab: Tab) -> Text:
        """A label of fixed width, so that a count does not move the tabs beside it."""
        count = Text(font=theme.sans(11, bold=True))
        count.setFixedSize(count.fontMetrics().horizontalAdvance("00") + 1, 16)
        self.tabs.tabBar().setTabButton(tab, QTabBar.ButtonPosition.RightSide, count)
        return count

    def _connect(self) -> None:
        self.tabs.currentChanged.connect(self._tab_changed)
        self.board.selected.connect(self._strip_chosen)
        self.board.commanded.connect(self._command)
        self.departures.selected.connect(self._session.select)
        self.alerts.chosen.connect(self._alert_chosen)
        self.alerts.commanded.connect(self._remedy)
        self.measures.chosen.connect(self._measure_chosen)
        self._session.selection_changed.connect(self.show_selection)

    @property
    def measure(self) -> object:
        """The measure or arrival that is selected and in sight, or None."""
        return self.measures.subject if self.measures.isVisible() else None

    def load_charts_soon(self) -> None:
        """pyqtgraph takes a while to import, so the window shows first."""
        QTimer.singleShot(0, self, self.load_charts)

    def load_charts(self) -> None:
        from dman_gui.ui.console.panels.charts import Charts

        if self.charts is None and (layout := self._chart_panel.layout()):
            self.charts = Charts()
            self.charts.selected.connect(self._session.select)
            layout.addWidget(self.charts)
            self.charts.show_outcome(self._session.editor.shown)

    def refresh(self) -> None:
        editor = self._session.editor
        shown, alerts = editor.shown, editor.alerts
        self._follow_clock(editor.scenario.now is not None)
        self._show_strips()
        self.departures.show_outcome(shown, self._due.cues)
        if self.charts:
            self.charts.show_outcome(shown)
        flights = shown.plan.flights if shown and self._has_clock else ()
        self.to_be_told = sum(must_be_told(shown.scenario, p) for p in flights if shown)
        self._acknowledge.setVisible(self.to_be_told > 0)
        self.dismissible = any(editor.is_dismissible(alert) for alert in alerts[:1])
        self.alerts.show_lines(alert_lines(editor.scenario, alerts))
        self.measures.show_lines(measure_lines(editor.scenario))
        self._show_measure_buttons()
        pressing = any(alert.kind is not AlertKind.NOTICE for alert in alerts)
        for tab, count in (
            (Tab.ALERTS, len(alerts)),
            (Tab.MEASURES, len(editor.scenario.measures)),
            (Tab.WHAT_IFS, len(editor.branches) - 1),
        ):
            text = str(min(count, _MOST_COUNTED) or "")
            self._counts[tab].say(text, "bad" if tab is Tab.ALERTS and pressing else "accent")

    def show_selection(self) -> None:
        self._show_strips()
        self.departures.select(self._session.selected)
        if self._session.selected is not None:
            self.measures.clearSelection()

    def show_tab(self, tab: Tab) -> None:
        self.show()
        self.tabs.setCurrentIndex(tab)

    def find_flight(self) -> None:
        self.show_tab(Tab.LIST)
        self.departures.search.setFocus()
        self.departures.search.selectAll()

    def show_measure(self, subject: object) -> None:
        self.show_tab(Tab.MEASURES)
        self.measures.choose(subject)

    def _follow_clock(self, has_clock: bool) -> None:
        """The strips come to the front when the clock is set, and the list when it is not."""
        self._no_clock.setVisible(not has_clock)
        self.board.setVisible(has_clock)
        if has_clock != self._has_clock and self.tabs.currentIndex() <= Tab.LIST:
            self.tabs.setCurrentIndex(Tab.STRIPS if has_clock else Tab.LIST)
        self._has_clock = has_clock

    def _tab_changed(self, tab: int) -> None:
        self._chart_panel.setVisible(tab != Tab.STRIPS)
        self._show_strips()

    def _show_strips(self) -> None:
        if self._has_clock and self.tabs.currentIndex() == Tab.STRIPS:
            shown = self._session.editor.shown
            clocked = shown is not None and shown.scenario.now is not None
            newest = self._session.scenario
            strips = strips_of(shown, newest, self._due.cues) if shown and clocked else ()
            self.board.show_strips(shown, strips, self._session.selected)

    def _show_measure_buttons(self) -> None:
        for each in self._measure_buttons:
            each.setVisible(self.measures.subject is not None)

    def _strip_chosen(self, flight_id: int) -> None:
        self._session.select(flight_id, reveal=False)

    def _command(self, name: str) -> None:
        self._actions[name].trigger()

    def _alert_chosen(self, alert: Alert | None) -> None:
        if alert and alert.flight_ids:
            self._session.select(alert.flight_ids[0])

    def _remedy(self, alert: Alert, name: str) -> None:
        self._session.select(alert.flight_ids[0], reveal=False)
        self._command(name)

    def _measure_chosen(self, subject: object) -> None:
        self._show_measure_buttons()
        if subject is not None:
            self._session.select(None)
