"""The debrief: the score, the comparison, the costliest decisions and the two orders."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from dman_gui.language import tr, worded
from dman_gui.model.times import duration, hhmmss
from dman_gui.training.debrief import COMPARISON_NOTE, Debrief
from dman_gui.training.decisions import COST_NOTE, NONE_COSTLY, Decision
from dman_gui.ui.common import theme
from dman_gui.ui.common.tables import Cell, TextTable
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.common.widgets import (
    ElidedText,
    Text,
    button,
    caption,
    column,
    main_button,
    panel,
    paragraph,
    row,
    scrolling,
)
from dman_gui.ui.common.wording import sentence
from dman_gui.ui.training.prompts import better_text
from dman_gui.ui.training.review import Review

_GOOD, _FAIR = 80, 50
_MOST_STOPPED = 20


class Debriefing(QWidget):
    """The page that shows a `Review`."""

    replay_requested = Signal(object)
    """The Decision to be seen again."""

    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.score = Text(font=theme.sans(44, bold=True))
        self.verdict = ElidedText(font=theme.sans(14))
        self.goals = row(spacing=18)
        self.figures, self.orders = TextTable(tr("Comparison")), TextTable(tr("Take-off order"))
        self.cards: list[QWidget] = []
        self._title = ElidedText(font=theme.sans(17, bold=True))
        self._decisions = column(spacing=12)
        words = column(self._title, self.verdict, self.goals, spacing=3)
        choices = [button(actions[name]) for name in ("lobby", "again")]
        top = row(
            column(caption(tr("Score")), self.score, spacing=0),
            words,
            row(*choices, main_button(actions["onward"])),
            spacing=26,
        )
        top.setStretch(1, 1)
        top.setContentsMargins(20, 6, 12, 8)
        header = QFrame()
        header.setObjectName("header")
        header.setLayout(top)
        watch = (button(actions[name]) for name in ("replay", "watch"))
        keep = (button(actions[name]) for name in ("pdf", "save_run"))
        decisions = column(
            Text(tr("What cost you most"), theme.sans(bold=True)),
            scrolling(column(self._decisions, None)),
            row(*watch, None, *keep),
            spacing=10,
            margin=14,
        )
        right = column(
            _titled(tr("Against the same traffic"), self.figures, paragraph(COMPARISON_NOTE)),
            _titled(tr("Take-off order"), self.orders),
            spacing=8,
        )
        right.setStretch(1, 1)
        body = row(panel(decisions), right, spacing=8)
        body.setContentsMargins(8, 8, 8, 0)
        for place in (0, 1):
            body.setStretch(place, 1)
        layout = column(header, body, spacing=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def show_review(self, review: Review) -> None:
        debrief = review.debrief
        if debrief is None:
            self._show_waiting(review.title)
            return
        points = debrief.own.score
        tone: Tone = "good" if points >= _GOOD else "warning" if points >= _FAIR else "bad"
        self.score.say(str(points), tone)
        self._title.say(f"{worded(review.title)} · {worded(debrief.setting)}")
        self.verdict.say(debrief.verdict)
        self._show_goals(debrief.goals())
        titles, *rows = debrief.table()
        stretched = range(1, len(titles))
        self.figures.show_rows(_capitals(titles), rows, _figure_cells, stretched=stretched)
        self.figures.fit_height(len(rows))
        titles, *rows = debrief.orders()
        self.orders.show_rows(_capitals(titles), rows, _order_cells, stretched=(1, 4))
        self._show_decisions(debrief, review.decisions)

    def _show_waiting(self, title: str) -> None:
        self._title.say(title)
        self.score.say("…", "muted")
        self.verdict.say(tr("The optimiser and FCFS are working the same traffic."))
        self._show_goals([])
        for table in (self.figures, self.orders):
            table.show_rows((), (), tuple)
        self._show_cards([])

    def _show_decisions(self, debrief: Debrief, decisions: Sequence[Decision] | None) -> None:
        if decisions is None:
            self._show_cards([paragraph(tr("Playing each of your decisions on, both ways…"))])
            return
        cards = [self._card(decision) for decision in decisions]
        cards.append(paragraph(COST_NOTE if decisions else NONE_COSTLY))
        if stopped := debrief.own.run.stopped:
            cards.append(caption(tr("Stopped clearances")))
            cards += [paragraph(entry.text, "bad") for entry in stopped[:_MOST_STOPPED]]
        self._show_cards(cards)

    def _show_goals(self, goals: Sequence[tuple[str, bool]]) -> None:
        while item := self.goals.takeAt(0):
            if widget := item.widget():
                widget.deleteLater()
        for text, met in goals:
            mark = "✓" if met else "✗"
            self.goals.addWidget(
                Text(f"{mark} {worded(text)}", theme.sans(12), "good" if met else "bad")
            )
        self.goals.addStretch(1)

    def _show_cards(self, cards: list[QWidget]) -> None:
        for card in self.cards:
            card.hide()
            card.deleteLater()
        self.cards = cards
        for card in cards:
            self._decisions.addWidget(card)

    def _card(self, decision: Decision) -> QWidget:
        done = Text(f"{hhmmss(decision.at)}  {worded(decision.done)}", theme.sans(bold=True))
        better = Text(better_text(decision), tone="good")
        for text in (done, better):
            text.setWordWrap(True)
        cost = Text(duration(decision.cost_s), theme.sans(17, bold=True), "warning")
        cost.setMinimumWidth(66)
        cost.setAlignment(Qt.AlignmentFlag.AlignTop)
        see = QPushButton(tr("See it"))
        see.setProperty("decision", decision)
        see.clicked.connect(self._see)
        words = column(done, better, paragraph(sentence(decision.loss)), spacing=2)
        layout = row(cost, words, see, spacing=10)
        layout.setStretch(1, 1)
        card = QWidget()
        card.setLayout(layout)
        return card

    def _see(self) -> None:
        self.replay_requested.emit(self.sender().property("decision"))


def _capitals(titles: Sequence[str]) -> list[str]:
    return [worded(title).upper() for title in titles]


def _figure_cells(cells: Sequence[str]) -> list[str | Cell]:
    name, own, *others = cells
    return [Cell(name, font=theme.sans(12)), Cell(own, font=theme.mono(bold=True)), *others]


def _order_cells(cells: Sequence[str]) -> list[Cell]:
    """Where the trainee's flight and the optimiser's differ, both are coloured."""
    tones: dict[int, Tone] = {1: "warning", 4: "accent"} if cells[1] != cells[4] else {}
    return [Cell(text, tones.get(place, "")) for place, text in enumerate(cells)]


def _titled(title: str, *parts: QWidget) -> QWidget:
    return panel(column(Text(title, theme.sans(bold=True)), *parts, margin=14))
