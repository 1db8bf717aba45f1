"""The debrief: the score, the comparison, the costliest decisions and the two orders."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QPushButton, QWidget

from dman_gui.language import tr
from dman_gui.model.times import duration, hhmmss
from dman_gui.training.debrief import COMPARISON_NOTE, Debrief
from dman_gui.training.decisions import NONE_COSTLY, PRICING_NOTE, Decision
from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import (
    ROW_HEIGHT,
    ElidedText,
    Text,
    Tone,
    button,
    column,
    panel,
    paragraph,
    row,
)
from dman_gui.ui.training.parts import caption, main_button, scrolling
from dman_gui.ui.training.tables import TextTable

_GOOD, _FAIR = 80, 50


class Debriefing(QWidget):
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
            _titled(tr("Against the same traffic"), self.figures, paragraph(tr(COMPARISON_NOTE))),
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

    def show_waiting(self, title: str) -> None:
        self._title.say(title)
        self.score.say("…", "muted")
        self.verdict.say(tr("The optimiser and FCFS are working the same traffic."))
        self._show_goals([])
        for table in (self.figures, self.orders):
            table.fill([[]])
        self._show_cards([])

    def show_debrief(self, debrief: Debrief) -> None:
        points = debrief.own.score
        tone: Tone = "good" if points >= _GOOD else "warning" if points >= _FAIR else "bad"
        self.score.say(str(points), tone)
        self._title.say(f"{debrief.recording.exercise.title} · {debrief.setting}")
        self.verdict.say(debrief.verdict)
        self._show_goals(debrief.goals())
        rows = debrief.table()
        self.figures.fill(rows, stretched=range(1, len(rows[0])))
        self.figures.setFixedHeight(len(rows) * ROW_HEIGHT + 4)
        for place in range(len(rows) - 1):
            name, own = self.figures.item(place, 0), self.figures.item(place, 1)
            assert name and own
            name.setFont(theme.sans(12))
            own.setFont(theme.mono(bold=True))
        self._show_orders(debrief.orders())
        self._show_cards([paragraph(tr("Playing each of your decisions on, both ways…"))])

    def show_decisions(self, debrief: Debrief, decisions: Sequence[Decision]) -> None:
        cards = [self._card(decision) for decision in decisions]
        cards.append(paragraph(tr(PRICING_NOTE if decisions else NONE_COSTLY)))
        if stopped := debrief.own.run.stopped:
            cards.append(caption(tr("Stopped clearances")))
            cards += [paragraph(message.text, "bad") for message in stopped[:20]]
        self._show_cards(cards)

    def _show_orders(self, rows: list[list[str]]) -> None:
        self.orders.fill(rows, stretched=(1, 4))
        for place, cells in enumerate(rows[1:]):
            own, best = self.orders.item(place, 1), self.orders.item(place, 4)
            if own and best and cells[1] != cells[4]:
                own.setForeground(theme.colours().warning)
                best.setForeground(theme.colours().accent)

    def _show_goals(self, goals: list[tuple[str, bool]]) -> None:
        while item := self.goals.takeAt(0):
            if widget := item.widget():
                widget.deleteLater()
        for text, met in goals:
            mark = "✓" if met else "✗"
            self.goals.addWidget(Text(f"{mark} {text}", theme.sans(12), "good" if met else "bad"))
        self.goals.addStretch(1)

    def _show_cards(self, cards: list[QWidget]) -> None:
        for card in self.cards:
            card.hide()
            card.deleteLater()
        self.cards = cards
        for card in cards:
            self._decisions.addWidget(card)

    def _card(self, decision: Decision) -> QWidget:
        done = Text(f"{hhmmss(decision.at)}  {decision.done}", theme.sans(bold=True))
        better = Text(tr("Better: {choice}").format(choice=decision.better), tone="good")
        for text in (done, better):
            text.setWordWrap(True)
        cost = Text(duration(decision.cost_s), theme.sans(17, bold=True), "warning")
        cost.setMinimumWidth(66)
        cost.setAlignment(Qt.AlignmentFlag.AlignTop)
        see = QPushButton(tr("See it"))
        see.setProperty("decision", decision)
        see.clicked.connect(self._see)
        words = column(done, better, paragraph(decision.loss.capitalize()), spacing=2)
        layout = row(cost, words, see, spacing=10)
        layout.setStretch(1, 1)
        card = QWidget()
        card.setLayout(layout)
        return card

    def _see(self) -> None:
        self.replay_requested.emit(self.sender().property("decision"))


def _titled(title: str, *parts: QWidget) -> QWidget:
    return panel(column(Text(title, theme.sans(bold=True)), *parts, margin=14))
