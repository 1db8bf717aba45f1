"""The branches side by side: their totals, and who gains or loses."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from dman_gui.language import tr, trn
from dman_gui.live.comparison import Difference, compare
from dman_gui.model.answers import Outcome
from dman_gui.model.figures import plan_figures
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import duration, hhmm, hhmmss
from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import ROW_HEIGHT, Text, button, column, paragraph, row, style_table
from dman_gui.ui.common.wording import delay, tip
from dman_gui.ui.console.session import Session

_MOST_ROWS = 400
"""Of a longer comparison, the greatest gains and losses are listed."""
_BRANCH_ROWS = 4
_INVITATION = tr("Branch the scenario, change anything, and see here who gains and who loses.")


class WhatIfs(QWidget):
    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session = session
        self._drawn: tuple[object, ...] = ()
        self._flight_ids: list[int] = []
        self.branches, self.differences = _table(), _table()
        self.branches.setToolTip(tip(tr("Choose a branch to work in it")))
        self.branches.itemSelectionChanged.connect(self._switch)
        self.differences.itemSelectionChanged.connect(self._select)
        self._against = QComboBox()
        self._against.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._against.setMinimumContentsLength(5)
        self._against.activated.connect(self.refresh)
        self.summary = paragraph()
        tools = row(*(button(actions[name]) for name in ("branch", "adopt", "discard")), None)
        tools.addWidget(Text(tr("against"), theme.sans(12), "muted"))
        tools.addWidget(self._against, 4)
        layout = column(tools, self.branches, self.summary, self.differences)
        layout.setStretchFactor(self.differences, 1)
        self.setLayout(layout)
        session.changed.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        editor = self._session.editor
        branches, active = editor.branches, editor.active_branch
        others = [name for name in branches if name != active]
        chosen = self._against.currentText()
        against = chosen if chosen in others else next(iter(others), "")
        plans = [outcome and outcome.plan for outcome in branches.values()]
        # A running clock replans often: the figures stay until there are new ones.
        replanning = editor.busy and self._drawn[:3] == (active, against, list(branches))
        drawn = (active, against, list(branches), plans, theme.colours())
        if not self.isVisible() or replanning or drawn == self._drawn:
            return
        self._drawn = drawn
        self._against.clear()
        self._against.addItems(others)
        self._against.setCurrentText(against)
        self._against.setEnabled(bool(others))
        self._show_branches(branches, active, branches.get(against))
        self._show_differences(against, branches.get(against), active, branches[active])

    def _show_branches(
        self, branches: Mapping[str, Outcome | None], active: str, base: Outcome | None
    ) -> None:
        rows = []
        for name, outcome in branches.items():
            cells, change = [name, "…", "", "", ""], 0
            if outcome:
                figures = plan_figures(outcome.plan)
                change = figures.total_delay_s - base.plan.total_delay_s if base else 0
                last = "" if figures.last_takeoff is None else hhmm(figures.last_takeoff)
                undelayed = f"{figures.undelayed}/{len(outcome.plan.flights)}"
                cells[1:] = duration(figures.total_delay_s), last, undelayed, delay(change)
            rows.append((cells, change))
        titles = (tr("BRANCH"), tr("DELAY"), tr("LAST"), tr("NO DELAY"), tr("CHANGE"))
        _fill(self.branches, titles, rows, list(branches).index(active))
        header = self.branches.horizontalHeader().sizeHint().height()
        self.branches.setFixedHeight(header + ROW_HEIGHT * min(len(rows), _BRANCH_ROWS) + 2)

    def _show_differences(
        self, against: str, before: Outcome | None, active: str, after: Outcome | None
    ) -> None:
        found = compare(before.plan, after.plan) if before and after else []
        if before and after:
            self.summary.say(_summary(found, active))
        else:
            self.summary.say(tr("No plan to compare yet.") if against else _INVITATION)
        if len(found) > _MOST_ROWS:
            found = found[: _MOST_ROWS // 2] + found[-_MOST_ROWS // 2 :]
        self._flight_ids = [p.flight.id for d in found if (p := d.after or d.before)]
        rows = [
            ([d.callsign, _takeoff(d.before), _takeoff(d.after), delay(d.lost_s)], d.lost_s)
            for d in found
        ]
        _fill(self.differences, (tr("CALLSIGN"), against, active, tr("CHANGE")), rows, None)
        self.differences.horizontalHeader().setVisible(bool(rows))

    def _switch(self) -> None:
        editor = self._session.editor
        name = list(editor.branches)[self.branches.currentRow()]
        if name != editor.active_branch:
            editor.switch(name)

    def _select(self) -> None:
        for index in self.differences.selectedIndexes()[:1]:
            self._session.select(self._flight_ids[index.row()])


def _summary(differences: list[Difference], active: str) -> str:
    if not differences:
        return tr("The two plans are the same.")
    gains = [-each.lost_s for each in differences if each.lost_s < 0]
    losses = [each.lost_s for each in differences if each.lost_s > 0]
    gained = trn("{count} flight gains {time}.", "{count} flights gain {time}.", len(gains))
    lost = trn("{count} flight loses {time}.", "{count} flights lose {time}.", len(losses))
    sentences = (
        text.format(count=len(each), time=duration(sum(each)))
        for text, each in ((gained, gains), (lost, losses))
        if each
    )
    return f"{active}: " + (" ".join(sentences) or tr("Times differ, but no delay does."))


def _takeoff(planned: PlannedFlight | None) -> str:
    return f"{hhmmss(planned.ttot)} {planned.runway}" if planned else "–"


def _table() -> QTableWidget:
    table = QTableWidget()
    style_table(table)
    table.setMinimumHeight(ROW_HEIGHT)
    table.horizontalHeader().setStretchLastSection(False)
    table.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
    return table


def _fill(
    table: QTableWidget,
    titles: Sequence[str],
    rows: Sequence[tuple[list[str], int]],
    selected: int | None,
) -> None:
    """Each row comes with a change in delay, which colours its last cell."""
    colours = theme.colours()
    table.blockSignals(True)
    table.clear()
    table.setColumnCount(len(titles))
    table.setRowCount(len(rows))
    table.setHorizontalHeaderLabels(titles)
    table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
    table.horizontalHeader().setMaximumSectionSize(130)
    for number, (cells, change) in enumerate(rows):
        for section, text in enumerate(cells):
            item = QTableWidgetItem(text)
            if section == len(cells) - 1:
                item.setForeground(colours.good if change < 0 else colours.warning)
            table.setItem(number, section, item)
    if selected is not None:
        table.selectRow(selected)
    table.blockSignals(False)
