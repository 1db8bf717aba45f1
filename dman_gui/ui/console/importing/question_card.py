"""One question, with a button for each answer."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QButtonGroup, QFrame, QGridLayout, QPushButton

from dman_gui.language import worded
from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import column, paragraph, row
from dman_gui.ui.common.wording import menu_text, tip
from dman_gui.ui.console.importing.questions import Question

_MOST_ANSWERS = 12
_USUAL_HEIGHT = 76
"""This keeps the widgets below the card from moving between one question and the next."""
_ROW_WIDTH = 780
_WIDEST_LABEL = 360


class QuestionCard(QFrame):
    """Shows one question at a time, and is hidden while there is none."""

    answered = Signal(object, object)
    """The question and its answer."""

    def __init__(self) -> None:
        super().__init__()
        self.question: Question | None = None
        self.text = paragraph(tone="")
        self.text.setFont(theme.sans(13, bold=True))
        self.buttons = QButtonGroup(self)
        self.buttons.idClicked.connect(self._clicked)
        self._grid = QGridLayout()
        self.setObjectName("question")
        self.setLayout(column(self.text, row(self._grid, None), spacing=8, margin=12))
        self.setMinimumHeight(_USUAL_HEIGHT)
        self.hide()

    def show_question(self, question: Question | None) -> None:
        if question == self.question:
            return
        self.question = question
        for old in self.buttons.buttons():
            self.buttons.removeButton(old)
            self._grid.removeWidget(old)
            old.hide()
            old.deleteLater()
        self.setVisible(question is not None)
        if question:
            # An error is amber, because red is hard to read on the card's blue.
            self.text.say(question.text, "" if question.answers or question.topic else "warning")
            self._add_buttons([worded(answer.label) for answer in question.answers[:_MOST_ANSWERS]])

    def _add_buttons(self, labels: list[str]) -> None:
        metrics = self.fontMetrics()
        texts = [metrics.elidedText(t, Qt.TextElideMode.ElideRight, _WIDEST_LABEL) for t in labels]
        widths = [metrics.horizontalAdvance(text) + 32 for text in texts]
        across = len(texts) if sum(widths) <= _ROW_WIDTH else _ROW_WIDTH // max(widths)
        for index, text in enumerate(texts):
            button = QPushButton(menu_text(text))
            button.setAutoDefault(False)
            button.setToolTip(tip(labels[index]) if text != labels[index] else "")
            self.buttons.addButton(button, index)
            self._grid.addWidget(button, *divmod(index, across))

    def _clicked(self, index: int) -> None:
        if self.question:
            self.answered.emit(self.question, self.question.answers[index])
