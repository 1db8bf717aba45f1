"""The frame of a large dialog: a heading, panels, a line for what went wrong, and buttons."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QDialog,
    QFormLayout,
    QLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QWidget,
)

from dman_gui.model.errors import InputError
from dman_gui.ui.common import theme
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.common.widgets import ElidedText, Text, column, paragraph, row
from dman_gui.ui.common.wording import menu_text, sentence, tip

_CHOICE_HEIGHT = 29
_FRAME = QSize(16, 48)
"""Left on the screen for the window's title bar and borders."""


class LargeDialog(QDialog):
    """The base of the import, export and airport dialogs."""

    def __init__(self, parent: QWidget, title: str, width: int, height: int) -> None:
        super().__init__(parent)
        self.setObjectName("large-dialog")
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(QSize(width, height).boundedTo(self.screen().availableSize() - _FRAME))
        self.heading = ElidedText(title, theme.sans(15, bold=True))
        self.message = paragraph()

    def arrange(
        self, body: QLayout, *buttons: QWidget | None, tools: tuple[QWidget, ...] = ()
    ) -> None:
        top = row(self.heading, *tools)
        top.setStretch(0, 1)
        layout = column(top, body, self.message, row(*buttons), spacing=10, margin=14)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.say("")

    def say(self, text: str, tone: Tone = "muted") -> None:
        self.message.say(sentence(text), tone)
        self.message.setVisible(bool(text))

    def complain(self, error: Exception) -> None:
        # Not as a sentence: it may begin with the name of a file.
        self.message.say(str(error), "bad")
        self.message.show()

    @contextmanager
    def complaining(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.complain(error)


class FormLayout(QFormLayout):
    """Fields with their names at the left."""

    def __init__(self, margin: int = 12) -> None:
        super().__init__()
        self.setSpacing(8)
        self.setContentsMargins(margin, margin, margin, margin)
        self.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)

    def add(self, name: str, field: QWidget, hint: str = "") -> None:
        field.setAccessibleName(name or hint)
        if hint:
            field.setToolTip(tip(hint))
        self.addRow(Text(name, tone="muted"), field)


def push(text: str, slot: Callable[[], object], *, default: bool = False) -> QPushButton:
    """`slot` is a method of a QObject, so that the connection ends with that."""
    result = QPushButton(menu_text(text))
    result.setAutoDefault(default)
    result.setDefault(default)
    result.clicked.connect(slot)
    return result


def choice_list(name: str, titles: Iterable[str]) -> QListWidget:
    result = QListWidget()
    result.setAccessibleName(name)
    for title in titles:
        QListWidgetItem(title, result).setSizeHint(QSize(0, _CHOICE_HEIGHT))
    return result
