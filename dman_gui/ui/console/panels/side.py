"""The right of the window: the list, alerts, measures and what-ifs above the charts."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLayout, QPushButton, QSplitter, QTabWidget, QWidget

from dman_gui.language import tr
from dman_gui.model.plan import Alert, AlertKind
from dman_gui.ui.common.line_list import LineList, alert_lines, measure_lines
from dman_gui.ui.common.signs import tsat_changed
from dman_gui.ui.common.widgets import button, column, panel, row
from dman_gui.ui.console.menus import MEASURES, Menus
from dman_gui.ui.console.panels.departures import DepartureList
from dman_gui.ui.console.panels.what_ifs import WhatIfs
from dman_gui.ui.console.session import Session

if TYPE_CHECKING:
    from dman_gui.ui.console.panels.charts import Charts


class Side(QSplitter):
    changed_tsats: int = 0
    dismissible: bool = False

    def __init__(self, session: Session, menus: Menus) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.charts: Charts | None = None
        self._session, actions = session, menus.actions
        self._acknowledge = button(actions["acknowledge_all"])
        self.departures = DepartureList(self._acknowledge, button(actions["add_flight"]))
        self.alerts = LineList(tr("Alerts"), tr("Nothing needs your attention."))
        empty = tr("No measures or arrivals. Add one here, or right-click a ladder.")
        self.measures = LineList(tr("Measures"), empty)
        self.what_ifs = WhatIfs(session, actions)
        add = QPushButton(tr("Add"))
        add.setMenu(menus.menu(MEASURES))
        measure_tools = row(add, button(actions["load_measures"]), None)
        self._measure_buttons = [button(actions[name]) for name in ("edit", "remove")]
        for each in self._measure_buttons:
            measure_tools.addWidget(each)
        self.tabs = QTabWidget()
        self._add_tab(tr("Departures"), column(self.departures))
        self._add_tab(tr("Alerts"), column(row(None, button(actions["dismiss"])), self.alerts))
        self._add_tab(tr("Measures"), column(measure_tools, self.measures))
        self._add_tab(tr("What-ifs"), column(self.what_ifs))
        self._chart_area = column(margin=6)
        self.setHandleWidth(8)
        self.addWidget(panel(column(self.tabs, margin=6)))
        self.addWidget(panel(self._chart_area))
        self.setCollapsible(0, False)
        self.setSizes([630, 370])
        self.departures.selected.connect(session.select)
        self.alerts.chosen.connect(self._alert_chosen)
        self.measures.chosen.connect(self._measure_chosen)
        session.selection_changed.connect(self._show_selection)

    def _add_tab(self, title: str, layout: QLayout) -> None:
        page = QWidget()
        layout.setContentsMargins(4, 8, 4, 0)
        page.setLayout(layout)
        self.tabs.addTab(page, title)

    @property
    def measure(self) -> object:
        """The measure or arrival that is selected in sight, or None."""
        return self.measures.subject if self.measures.isVisible() else None

    def load_charts_soon(self) -> None:
        """pyqtgraph takes a while to import, so the window shows first."""
        QTimer.singleShot(0, self, self.load_charts)

    def load_charts(self) -> None:
        from dman_gui.ui.console.panels.charts import Charts

        if self.charts is None:
            self.charts = Charts()
            self.charts.selected.connect(self._session.select)
            self._chart_area.addWidget(self.charts)
            self.charts.show_outcome(self._session.editor.shown)

    def refresh(self) -> None:
        editor = self._session.editor
        shown, alerts = editor.shown, editor.alerts
        self.departures.show_outcome(shown)
        if self.charts:
            self.charts.show_outcome(shown)
        clocked = shown and shown.scenario.now is not None
        flights = shown.plan.flights if shown and clocked else ()
        self.changed_tsats = sum(tsat_changed(shown.scenario, p) for p in flights if shown)
        self._acknowledge.setVisible(self.changed_tsats > 0)
        self.dismissible = any(editor.is_dismissible(alert) for alert in alerts[:1])
        self.alerts.show_lines(alert_lines(alerts))
        self.measures.show_lines(measure_lines(editor.scenario))
        self._show_measure_buttons()
        self._count(1, tr("Alerts"), len(alerts))
        self._count(2, tr("Measures"), len(editor.scenario.measures))
        self._count(3, tr("What-ifs"), len(editor.branches) - 1)
        pressing = any(alert.kind is not AlertKind.NOTICE for alert in alerts)
        icon = self.alerts.item(0).icon() if pressing else QIcon()
        # Setting even the same icon lays out and repaints the whole side.
        if icon.cacheKey() != self.tabs.tabIcon(1).cacheKey():
            self.tabs.setTabIcon(1, icon)

    def find_flight(self) -> None:
        self._show_tab(0)
        self.departures.search.setFocus()
        self.departures.search.selectAll()

    def show_measure(self, subject: object) -> None:
        self._show_tab(2)
        self.measures.choose(subject)

    def show_what_ifs(self) -> None:
        self._show_tab(3)

    def _show_tab(self, index: int) -> None:
        self.show()
        self.tabs.setCurrentIndex(index)

    def _count(self, index: int, title: str, count: int) -> None:
        text = f"{title} {count}" if count else title
        if text != self.tabs.tabText(index):
            self.tabs.setTabText(index, text)

    def _show_selection(self) -> None:
        self.departures.select(self._session.selected)
        if self._session.selected is not None:
            self.measures.clearSelection()

    def _show_measure_buttons(self) -> None:
        for each in self._measure_buttons:
            each.setVisible(self.measures.subject is not None)

    def _alert_chosen(self, alert: Alert | None) -> None:
        if alert and alert.flight_ids:
            self._session.select(alert.flight_ids[0])

    def _measure_chosen(self, subject: object) -> None:
        self._show_measure_buttons()
        if subject is not None:
            self._session.select(None)
