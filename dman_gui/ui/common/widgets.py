"""Small building blocks. They word the engine's messages, and never read text as markup."""

from typing import TypeAlias

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QFont, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QScrollArea,
    QTableView,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from dman_gui.language import worded
from dman_gui.ui.common import theme
from dman_gui.ui.common.theme import Tone

_Part: TypeAlias = QWidget | QLayout | None

ROW_HEIGHT = 24


class Text(QLabel):
    """A label of plain text in a tone."""

    def __init__(self, text: str = "", font: QFont | None = None, tone: Tone = "") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setFont(font or theme.sans())
        self.say(text, tone)

    def say(self, text: str, tone: Tone | None = None) -> None:
        self.setText(worded(text))
        if tone is not None and tone != self.property("tone"):
            self.setProperty("tone", tone)
            self.style().polish(self)


class ElidedText(Text):
    """One line that is cut short with an ellipsis, rather than widen the window."""

    def minimumSizeHint(self) -> QSize:
        return QSize(24, super().minimumSizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        text = self.fontMetrics().elidedText(
            self.text(), Qt.TextElideMode.ElideRight, area.width() + 1
        )
        with QPainter(self) as painter:
            painter.drawText(area, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextSingleLine, text)


def paragraph(text: str = "", tone: Tone = "muted") -> Text:
    label = Text(text, theme.sans(12), tone)
    label.setWordWrap(True)
    return label


def caption(text: str) -> Text:
    return Text(text.upper(), theme.sans(10, bold=True), "muted")


def main_button(action: QAction) -> QToolButton:
    """The button that a page leads to."""
    result = button(action)
    result.setObjectName("main")
    result.setFont(theme.sans(bold=True))
    return result


def button(action: QAction, *, flat: bool = False) -> QToolButton:
    """Shows the action's icon, or its short text if it has none."""
    result = QToolButton()
    result.setDefaultAction(action)
    result.setAutoRaise(flat)
    result.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return result


def row(*parts: _Part, spacing: int = 6, margin: int = 0) -> QBoxLayout:
    """None stands for stretch."""
    return _fill(QHBoxLayout(), parts, spacing, margin)


def column(*parts: _Part, spacing: int = 6, margin: int = 0) -> QBoxLayout:
    return _fill(QVBoxLayout(), parts, spacing, margin)


def _fill(layout: QBoxLayout, parts: tuple[_Part, ...], spacing: int, margin: int) -> QBoxLayout:
    layout.setSpacing(spacing)
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


def holder(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def scrolling(layout: QLayout) -> QScrollArea:
    area = QScrollArea()
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setWidgetResizable(True)
    area.setWidget(holder(layout))
    return area


def panel(layout: QLayout) -> QFrame:
    frame = QFrame()
    frame.setObjectName("panel")
    frame.setLayout(layout)
    return frame


def style_table(table: QTableView) -> None:
    table.setFont(theme.mono())
    table.setShowGrid(False)
    table.setWordWrap(False)
    table.setTabKeyNavigation(False)
    table.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
    table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
    table.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(ROW_HEIGHT)
    header = table.horizontalHeader()
    header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
    header.setHighlightSections(False)
    header.setMinimumSectionSize(16)
    header.setStretchLastSection(True)


def ask(parent: QWidget, title: str, text: str, *answers: str) -> int | None:
    """The index of the answer chosen. The last one is also what Esc gives, and returns None."""
    box = QMessageBox(parent)
    box.setWindowTitle(title)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(worded(text))
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers[:-1]]
    last = box.addButton(answers[-1], QMessageBox.ButtonRole.RejectRole)
    box.setDefaultButton(buttons[0] if buttons else last)
    box.exec()
    chosen = next((i for i, each in enumerate(buttons) if each is box.clickedButton()), None)
    box.deleteLater()
    return chosen
