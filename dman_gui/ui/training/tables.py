"""Read-only tables of text."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from dman_gui.ui.common.widgets import style_table


class TextTable(QTableWidget):
    def __init__(self, name: str, *, selectable: bool = False) -> None:
        super().__init__()
        style_table(self)
        self.setAccessibleName(name)
        if not selectable:
            self.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
            self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def fill(self, rows: Sequence[Sequence[str]], stretched: Sequence[int] = ()) -> None:
        """The first row is the header."""
        header, *body = rows
        self.clear()
        self.setColumnCount(len(header))
        self.setRowCount(len(body))
        self.setHorizontalHeaderLabels([title.upper() for title in header])
        for row, cells in enumerate(body):
            for column, cell in enumerate(cells):
                self.setItem(row, column, QTableWidgetItem(cell))
        sections, modes = self.horizontalHeader(), QHeaderView.ResizeMode
        sections.setStretchLastSection(not stretched)
        for column in range(len(header)):
            mode = modes.Stretch if column in stretched else modes.ResizeToContents
            sections.setSectionResizeMode(column, mode)
