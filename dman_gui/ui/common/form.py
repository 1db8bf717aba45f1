"""A dialog that stays open, with the reason, until what was entered is accepted."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QPushButton, QWidget

from dman_gui.language import tr
from dman_gui.model.errors import InputError
from dman_gui.model.plan import Alert
from dman_gui.ui.common import theme
from dman_gui.ui.common.fields import FieldError
from dman_gui.ui.common.widgets import ElidedText, Text, column, paragraph, row
from dman_gui.ui.common.wording import sentence, tip

W = TypeVar("W", bound=QWidget)

_COLUMN_WIDTH = 300


class Form(QDialog):
    """Labelled fields in one or more columns, with OK and Cancel."""

    def __init__(self, parent: QWidget, title: str, note: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.fields: dict[str, QWidget] = {}
        self.problem = paragraph(tone="bad")
        self._submit: Callable[[], Alert | None] | None = None
        self._columns = row(spacing=22)
        self.next_column()
        accept, cancel = QPushButton(tr("OK")), QPushButton(tr("Cancel"))
        accept.setDefault(True)
        accept.setMinimumWidth(76)
        accept.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        heading, explanation = ElidedText(title, theme.sans(15, bold=True)), paragraph(note)
        buttons = row(None, accept, cancel)
        self.setLayout(
            column(
                heading, explanation, self._columns, self.problem, buttons, spacing=12, margin=18
            )
        )
        explanation.setVisible(bool(note))
        self.problem.hide()

    def next_column(self) -> None:
        self._rows = QFormLayout()
        self._rows.setSpacing(8)
        self._rows.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._columns.addLayout(self._rows, 1)
        self.setMinimumWidth(70 + _COLUMN_WIDTH * self._columns.count())

    def add(self, name: str, field: W, hint: str = "") -> W:
        label = Text(name, tone="muted")
        label.setToolTip(tip(hint or name))
        field.setAccessibleName(name)
        if hint:
            field.setToolTip(tip(hint))
        self._rows.addRow(label, field)
        self.fields[name or hint] = field
        return field

    def ask(self, submit: Callable[[], Alert | None]) -> None:
        """Open without blocking. `submit` raises InputError, or returns a refusal, to stay open."""
        self._submit = submit
        first = next(iter(self.fields.values()))
        self.open()
        _focus(first)

    def accept(self) -> None:
        try:
            refusal = self._submit() if self._submit else None
        except InputError as error:
            self._complain(str(error))
            if isinstance(error, FieldError):
                _focus(error.field)
            return
        if refusal:
            self._complain(refusal.text)
        else:
            super().accept()

    def _complain(self, text: str) -> None:
        self.problem.say(sentence(text))
        self.problem.show()
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))


def _focus(field: QWidget) -> None:
    field.setFocus()
    if isinstance(field, QLineEdit):
        field.selectAll()
