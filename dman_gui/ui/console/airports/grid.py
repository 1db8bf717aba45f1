"""One sheet of a draft, to be typed in like a spreadsheet."""

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QKeySequence, QPainter, QShortcut
from PySide6.QtWidgets import (
    QCompleter,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from dman_gui.language import tr
from dman_gui.model.airport import Airport
from dman_gui.ui.common import theme
from dman_gui.ui.common.large_dialog import push
from dman_gui.ui.common.tables import ROOT, Index
from dman_gui.ui.common.widgets import Text, column, paragraph, row, style_table
from dman_gui.ui.common.wording import tip
from dman_gui.ui.console.airports.cells import TICK
from dman_gui.ui.console.airports.draft import MATRICES, Draft, Row
from dman_gui.ui.console.airports.sheets import NAME, OPPOSITE, Column, Sheet
from dman_gui.ui.console.airports.validation import DraftError

_ROLE = Qt.ItemDataRole
_LONGEST_TEXT = 2**30
"""Qt's own limit would cut a long zone short."""


class SheetModel(QAbstractTableModel):
    """A sheet's rows, then a blank one with examples. Typing in the blank row adds it."""

    edited = Signal()

    def __init__(self, parent: QWidget, sheet: Sheet, draft: Draft) -> None:
        super().__init__(parent)
        self.sheet, self.draft = sheet, draft
        self.airport: Airport | None = None
        self.mistake: DraftError | None = None
        self.columns = list(draft.columns(sheet).items())

    @property
    def rows(self) -> list[Row]:
        return self.draft.rows[self.sheet]

    @property
    def locked(self) -> bool:
        return self.sheet in MATRICES and bool(self.draft.scheme)

    def reload(self) -> None:
        self.beginResetModel()
        self.columns = list(self.draft.columns(self.sheet).items())
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.rows) + (not self.locked)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        usual = super().flags(index)
        if self.columns[index.column()][1].format is TICK:
            return usual | Qt.ItemFlag.ItemIsUserCheckable
        return usual if self.locked else usual | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        named = role == _ROLE.DisplayRole and orientation is Qt.Orientation.Horizontal
        return self.columns[section][1].title if named else None

    def data(self, index: Index, role: int = 0) -> object:
        key, column = self.columns[index.column()]
        if index.row() >= len(self.rows):
            prompt = column.example if index.column() else tr("+ Add")
            blank: dict[int, object] = {_ROLE.DisplayRole: prompt, _ROLE.EditRole: ""}
            return theme.colours().faint if role == _ROLE.ForegroundRole else blank.get(role)
        line, mistake = self.rows[index.row()], self.mistake
        if mistake and mistake.place == (self.sheet, line, key):
            if role == _ROLE.BackgroundRole:
                return theme.faded(theme.colours().bad, 0.35)
            if role == _ROLE.ToolTipRole:
                return tip(mistake.cause)
        if column.format is TICK:
            state = Qt.CheckState.Checked if line[key] else Qt.CheckState.Unchecked
            return state if role == _ROLE.CheckStateRole else None
        if implied := key == OPPOSITE.key and not line[key] and self._other_end(line[NAME]):
            faint: dict[int, object] = {
                _ROLE.DisplayRole: implied,
                _ROLE.ForegroundRole: theme.colours().faint,
            }
            return faint.get(role)
        return line[key] if role in (_ROLE.DisplayRole, _ROLE.EditRole) else None

    def _other_end(self, runway: str) -> str:
        """What an empty cell comes to, so that a wrong guess from the names can be seen."""
        if self.airport is None:
            return ""
        others = (end for end in self.airport.landing_runways if end != runway)
        return next((end for end in others if self.airport.same_runway(runway, end)), "")

    def setData(self, index: Index, value: object, role: int = 0) -> bool:
        if role == _ROLE.CheckStateRole:
            value = TICK.show(Qt.CheckState(value) is Qt.CheckState.Checked)
        text, key = str(value).strip(), self.columns[index.column()][0]
        if index.row() == len(self.rows):
            if not text:
                return False
            self.beginInsertRows(ROOT, len(self.rows) + 1, len(self.rows) + 1)
            self.rows.append(Row())
            self.endInsertRows()
        self.draft.put(self.sheet, self.rows[index.row()], key, text)
        self._update_columns()
        self.edited.emit()
        return True

    def _update_columns(self) -> None:
        """Each row of a matrix is also a column. Resetting the model would lose the cursor."""
        columns, known = list(self.draft.columns(self.sheet).items()), len(self.columns)
        if columns == self.columns:
            return
        if len(columns) > known:
            self.beginInsertColumns(ROOT, known, known)
            self.columns = columns
            self.endInsertColumns()
        elif len(columns) < known:
            self.beginRemoveColumns(ROOT, known - 1, known - 1)
            self.columns = columns
            self.endRemoveColumns()
        self.columns = columns
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(columns) - 1)


class _CellDelegate(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        """A mistake also gets an outline, because the selection hides its tint."""
        super().paint(painter, option, index)
        if index.data(_ROLE.BackgroundRole):
            painter.setPen(theme.colours().bad)
            painter.drawRect(option.rect.adjusted(0, 0, -1, -1))

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        model = index.model()
        assert isinstance(model, SheetModel)
        about: Column = model.columns[index.column()][1]
        editor = QLineEdit(parent, maxLength=_LONGEST_TEXT, placeholderText=about.example)
        completer = QCompleter(model.draft.names(about), editor)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        completer.setCompletionMode(QCompleter.CompletionMode.InlineCompletion)
        editor.setCompleter(completer)
        return editor


class Grid(QWidget):
    """A sheet's page: its title, its note, the table, and buttons to move or remove a row."""

    def __init__(self, sheet: Sheet, draft: Draft) -> None:
        super().__init__()
        self.model = SheetModel(self, sheet, draft)
        self.table = table = QTableView()
        table.setObjectName("grid")
        table.setAccessibleName(tr(sheet.title))
        table.setModel(self.model)
        table.setItemDelegate(_CellDelegate(table))
        style_table(table)
        table.setShowGrid(True)
        table.setTabKeyNavigation(True)
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectItems)
        trigger = QTableView.EditTrigger
        table.setEditTriggers(trigger.AllEditTriggers & ~trigger.CurrentChanged)
        table.verticalHeader().setDefaultSectionSize(27)
        table.horizontalHeader().setDefaultSectionSize(64)
        table.horizontalHeader().setStretchLastSection(sheet not in MATRICES)
        table.clicked.connect(self._clicked)
        self.model.headerDataChanged.connect(self._fit_columns)
        here = Qt.ShortcutContext.WidgetShortcut
        QShortcut(QKeySequence.StandardKey.Delete, table, self._clear_cell, context=here)
        self.tools = (
            push(tr("Move up"), self.move_up),
            push(tr("Move down"), self.move_down),
            push(tr("Remove row"), self.remove),
        )
        table.selectionModel().currentChanged.connect(self._enable_tools)
        self.model.edited.connect(self._enable_tools)
        top = row(Text(tr(sheet.title), theme.sans(14, bold=True)), None, *self.tools)
        self.lock_note = paragraph(
            tr("To edit these gaps, choose “A table of its own” as the wake scheme."), "accent"
        )
        self.setLayout(column(top, paragraph(tr(sheet.note)), self.lock_note, table, spacing=8))
        self.reload()

    def reload(self) -> None:
        self.model.reload()
        self.lock_note.setVisible(self.model.locked)
        self._fit_columns()
        self._enable_tools()

    def _fit_columns(self) -> None:
        for index, (_, about) in enumerate(self.model.columns):
            self.table.setColumnWidth(index, about.width)

    def mark(self, airport: Airport | None, mistake: DraftError | None) -> None:
        self.model.airport, self.model.mistake = airport, mistake
        self.table.viewport().update()

    def go_to(self, line: Row | None, key: object) -> None:
        keys = [each for each, _ in self.model.columns]
        down = self.model.rows.index(line) if line else 0
        self.table.setCurrentIndex(self.model.index(down, keys.index(key) if key else 0))
        self.table.setFocus()

    def move_up(self) -> None:
        self._move(-1)

    def move_down(self) -> None:
        self._move(1)

    def remove(self) -> None:
        at = self.table.currentIndex().row()
        del self.model.rows[at]
        self._rearranged(at)

    def _move(self, step: int) -> None:
        rows, at = self.model.rows, self.table.currentIndex().row()
        rows[at], rows[at + step] = rows[at + step], rows[at]
        self._rearranged(at + step)

    def _rearranged(self, current: int) -> None:
        self.reload()
        self.table.setCurrentIndex(self.model.index(current, 0))
        self.model.edited.emit()

    def _clear_cell(self) -> None:
        if self.table.currentIndex().isValid() and not self.model.locked:
            self.model.setData(self.table.currentIndex(), "")

    def _clicked(self, index: Index) -> None:
        if index.row() == len(self.model.rows) and index.flags() & Qt.ItemFlag.ItemIsEditable:
            self.table.edit(index)

    def _enable_tools(self) -> None:
        at, count = self.table.currentIndex().row(), len(self.model.rows)
        possible = (0 < at < count, 0 <= at < count - 1, 0 <= at < count)
        for tool, enabled in zip(self.tools, possible, strict=True):
            tool.setEnabled(enabled and not self.model.locked)
