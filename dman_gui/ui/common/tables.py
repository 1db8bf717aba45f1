"""A read-only table, whose rows are only put into words when they come into view."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias, TypeVar

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QHeaderView, QTableView

from dman_gui.language import worded
from dman_gui.ui.common import theme
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.common.widgets import ROW_HEIGHT, style_table
from dman_gui.ui.common.wording import tip

T = TypeVar("T")
Index: TypeAlias = QModelIndex | QPersistentModelIndex

ROOT = QModelIndex()
_MEASURED_ROWS = 40
_PADDING = 22


class Cell(NamedTuple):
    """A cell that is to stand out. Plain text will do for the others."""

    text: str
    tone: Tone = ""
    font: QFont | None = None


class _Model(QAbstractTableModel):
    titles: Sequence[str] = ()
    items: Sequence[Any] = ()
    cells: Callable[[Any], Sequence[str | Cell]] = tuple
    dimmed: Callable[[Any], bool] | None = None

    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        # Qt asks for each role of each cell in turn, at every repaint.
        self._rows: dict[int, list[Cell]] = {}

    def endResetModel(self) -> None:
        self._rows.clear()
        super().endResetModel()

    def row(self, number: int) -> list[Cell]:
        """With as many cells as there are titles."""
        if number not in self._rows:
            cells = [c if isinstance(c, Cell) else Cell(c) for c in self.cells(self.items[number])]
            self._rows[number] = cells + [Cell("")] * (len(self.titles) - len(cells))
        return self._rows[number]

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.items)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        named = role == Qt.ItemDataRole.DisplayRole and orientation is Qt.Orientation.Horizontal
        return self.titles[section] if named else None

    def data(self, index: Index, role: int = 0) -> object:
        if role not in _ROLES:
            return None
        cell = self.row(index.row())[index.column()]
        if role == Qt.ItemDataRole.ForegroundRole:
            dimmed = self.dimmed and self.dimmed(self.items[index.row()])
            return theme.colours().of("faint" if dimmed else cell.tone)
        if role == Qt.ItemDataRole.FontRole:
            return cell.font
        return worded(cell.text) if role == Qt.ItemDataRole.DisplayRole else tip(cell.text)


_ROLES = (
    Qt.ItemDataRole.DisplayRole,
    Qt.ItemDataRole.ToolTipRole,
    Qt.ItemDataRole.ForegroundRole,
    Qt.ItemDataRole.FontRole,
)


class TextTable(QTableView):
    """Shows any items, one a row. Columns are as wide as the first rows need."""

    chosen = Signal(object)
    """The item that the user has selected."""
    opened = Signal(object)
    """The item that was double-clicked."""

    def __init__(self, name: str, narrowest: int = 56, widest: int = 600) -> None:
        super().__init__()
        self._model, self._narrowest, self._widest = _Model(self), narrowest, widest
        self.setModel(self._model)
        self.setAccessibleName(name)
        style_table(self)
        self.selectionModel().selectionChanged.connect(self._choose)
        self.activated.connect(self._open)

    def show_rows(
        self,
        titles: Sequence[str],
        items: Sequence[T],
        cells: Callable[[T], Sequence[str | Cell]],
        dimmed: Callable[[T], bool] | None = None,
        *,
        stretched: Sequence[int] = (),
    ) -> None:
        """The `stretched` columns share the spare width, or else the last one has it."""
        model, position = self._model, self.horizontalScrollBar().value()
        model.beginResetModel()
        model.titles = [worded(title) for title in titles]
        model.items, model.cells, model.dimmed = items, cells, dimmed
        model.endResetModel()
        header, modes = self.horizontalHeader(), QHeaderView.ResizeMode
        header.setStretchLastSection(not stretched)
        top = [model.row(number) for number in range(min(len(items), _MEASURED_ROWS))]
        for column, title in enumerate(model.titles):
            header.setSectionResizeMode(
                column, modes.Stretch if column in stretched else modes.Interactive
            )
            widths = (self._width(cells[column]) for cells in top)
            width = max([header.fontMetrics().horizontalAdvance(title), *widths]) + _PADDING
            self.setColumnWidth(column, min(max(width, self._narrowest), self._widest))
        self.horizontalScrollBar().setValue(position)

    def select(self, row: int) -> None:
        """Without sending `chosen`."""
        self.blockSignals(True)
        self.selectRow(row)
        self.blockSignals(False)

    def fit_height(self, most_rows: int) -> None:
        rows = min(len(self._model.items), most_rows)
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows * ROW_HEIGHT + 2)

    def _width(self, cell: Cell) -> int:
        metrics = QFontMetrics(cell.font) if cell.font else self.fontMetrics()
        return metrics.horizontalAdvance(worded(cell.text))

    def _choose(self, selection: QItemSelection) -> None:
        for index in selection.indexes()[:1]:
            self.chosen.emit(self._model.items[index.row()])

    def _open(self, index: QModelIndex) -> None:
        self.opened.emit(self._model.items[index.row()])
