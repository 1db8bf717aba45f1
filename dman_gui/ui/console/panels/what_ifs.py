"""The branches side by side: their totals, and who gains or loses."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QComboBox, QWidget

from dman_gui.files.exports import status_text
from dman_gui.language import tr, trn, worded
from dman_gui.live.comparison import Difference, compare
from dman_gui.model.answers import Outcome
from dman_gui.model.day import MAIN
from dman_gui.model.figures import plan_figures
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import duration, hhmm, hhmmss
from dman_gui.ui.common import theme
from dman_gui.ui.common.tables import Cell, TextTable
from dman_gui.ui.common.widgets import ROW_HEIGHT, Text, button, column, paragraph, row
from dman_gui.ui.common.wording import delay, tip
from dman_gui.ui.console.session import Session

_BRANCH_ROWS = 4
_WIDEST_COLUMN = 130


class WhatIfs(QWidget):
    """A table of the branches, over a table of the flights that differ between two of them."""

    def __init__(self, session: Session, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._session = session
        self._drawn: tuple[object, ...] = ()
        self.branches = TextTable(tr("Branches"), 44, _WIDEST_COLUMN)
        self.differences = TextTable(tr("Who gains or loses"), 44, _WIDEST_COLUMN)
        self.differences.setMinimumHeight(ROW_HEIGHT)
        self.differences.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideRight)
        self.branches.setToolTip(tip(tr("Choose a branch to work in it")))
        self.branches.chosen.connect(self._switch)
        self.differences.chosen.connect(self._select)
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
        chosen = self._against.currentData()
        against = chosen if chosen in others else next(iter(others), "")
        plans = [outcome and outcome.plan for outcome in branches.values()]
        # A running clock replans often: the figures stay until there are new ones.
        replanning = editor.busy and self._drawn[:3] == (active, against, list(branches))
        drawn = (active, against, list(branches), plans)
        if not self.isVisible() or replanning or drawn == self._drawn:
            return
        self._drawn = drawn
        self._against.clear()
        for name in others:
            self._against.addItem(branch_name(name), name)
        self._against.setCurrentIndex(self._against.findData(against))
        self._against.setEnabled(bool(others))
        self._show_branches(branches, active, branches.get(against))
        self._show_differences(against, branches.get(against), active, branches[active])

    def _show_branches(
        self, branches: Mapping[str, Outcome | None], active: str, base: Outcome | None
    ) -> None:
        def cells(name: str) -> list[str | Cell]:
            outcome = branches[name]
            if outcome is None:
                return [branch_name(name), "…"]
            figures = plan_figures(outcome.plan)
            return [
                branch_name(name),
                duration(figures.total_delay_s),
                "" if figures.last_takeoff is None else hhmm(figures.last_takeoff),
                f"{figures.undelayed}/{len(outcome.plan.flights)}",
                _change(figures.total_delay_s - base.plan.total_delay_s if base else 0),
            ]

        titles = (tr("BRANCH"), tr("DELAY"), tr("LAST"), tr("NO DELAY"), tr("CHANGE"))
        self.branches.show_rows(titles, list(branches), cells, stretched=[0])
        self.branches.select(list(branches).index(active))
        self.branches.fit_height(_BRANCH_ROWS)

    def _show_differences(
        self, against: str, before: Outcome | None, active: str, after: Outcome | None
    ) -> None:
        found = compare(before.plan, after.plan) if before and after else []
        if before and after:
            limits = (
                _of_branch(name, worded(status_text(outcome.plan)))
                for name, outcome in ((active, after), (against, before))
                if outcome.plan.limit
            )
            self.summary.say("\n".join([_summary(found, active), *limits]))
        elif against:
            self.summary.say(tr("No plan to compare yet."))
        else:
            self.summary.say(
                tr("Make a what-if, change anything, and see who gains and who loses.")
            )
        titles = (tr("CALLSIGN"), branch_name(against), branch_name(active), tr("CHANGE"))
        self.differences.show_rows(titles, found, _difference_cells, stretched=[0])
        self.differences.horizontalHeader().setVisible(bool(found))

    def _switch(self, name: str) -> None:
        if name != self._session.editor.active_branch:
            self._session.editor.switch(name)

    def _select(self, difference: Difference) -> None:
        if planned := difference.after or difference.before:
            self._session.select(planned.flight.id)


def branch_name(name: str) -> str:
    """The main branch is stored under its English name."""
    return tr("Main") if name == MAIN else name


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
    return _of_branch(active, " ".join(sentences) or tr("Times differ, but no delay does."))


def _of_branch(name: str, summary: str) -> str:
    return tr("{branch}: {summary}").format(branch=branch_name(name), summary=summary)


def _takeoff(planned: PlannedFlight | None) -> str:
    return f"{hhmmss(planned.ttot)} {planned.runway}" if planned else "–"


def _difference_cells(difference: Difference) -> list[str | Cell]:
    before, after = _takeoff(difference.before), _takeoff(difference.after)
    return [difference.callsign, before, after, _change(difference.lost_s)]


def _change(seconds: int) -> Cell:
    return Cell(delay(seconds), "good" if seconds < 0 else "warning")
