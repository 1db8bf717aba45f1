"""A table to read, whose rows are only put into words when they come into view."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, TypeVar

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QTableView

from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import style_table
from dman_gui.ui.common.wording import tip

T = TypeVar("T")
Index: TypeAlias = QModelIndex | QPersistentModelIndex

ROOT = QModelIndex()
_MEASURED_ROWS = 40
_WIDEST_COLUMN = 600


class _Model(QAbstractTableModel):
    titles: Sequence[str] = ()
    items: Sequence[Any] = ()
    cells: Callable[[Any], Sequence[str]] = tuple
    dimmed: Callable[[Any], bool] | None = None

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.items)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        named = role == Qt.ItemDataRole.DisplayRole and orientation is Qt.Orientation.Horizontal
        return self.titles[section] if named else None

    def data(self, index: Index, role: int = 0) -> object:
        if role == Qt.ItemDataRole.ForegroundRole:
            dimmed = self.dimmed and self.dimmed(self.items[index.row()])
            return theme.colours().faint if dimmed else None
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        cells = self.cells(self.items[index.row()])
        text = cells[index.column()] if index.column() < len(cells) else ""
        return text if role == Qt.ItemDataRole.DisplayRole else tip(text)


class Rows(QTableView):
    def __init__(self, name: str, narrowest: int = 56) -> None:
        super().__init__()
        self._model, self._narrowest = _Model(self), narrowest
        self.setModel(self._model)
        self.setAccessibleName(name)
        style_table(self)

    def show_rows(
        self,
        titles: Sequence[str],
        items: Sequence[T],
        cells: Callable[[T], Sequence[str]],
        dimmed: Callable[[T], bool] | None = None,
    ) -> None:
        model, position = self._model, self.horizontalScrollBar().value()
        model.beginResetModel()
        model.titles, model.items, model.cells, model.dimmed = titles, items, cells, dimmed
        model.endResetModel()
        top = [titles, *map(cells, items[:_MEASURED_ROWS])]
        for column in range(len(titles)):
            longest = max((texts[column] for texts in top if column < len(texts)), key=_length)
            width = self.fontMetrics().horizontalAdvance(longest) + 22
            self.setColumnWidth(column, min(max(width, self._narrowest), _WIDEST_COLUMN))
        self.horizontalScrollBar().setValue(position)


def _length(text: str) -> int:
    """In bytes, so that wide scripts count for more."""
    return len(text.encode(errors="replace"))
