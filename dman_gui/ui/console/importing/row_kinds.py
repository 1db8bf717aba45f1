"""Which rows are departures: each word of the status columns, and what it is taken to mean."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QStackedWidget, QTableWidget, QTableWidgetItem

from dman_gui.files.lists import Field, RowKind, row_kind
from dman_gui.language import tr
from dman_gui.model.flight import FlightState
from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import paragraph, style_table
from dman_gui.ui.common.wording import state_name
from dman_gui.ui.console.importing.reading import Reading

_MOST_WORDS = 40


class RowKinds(QStackedWidget):
    """A table of the words, each with a choice of its meaning, or a note if there are none."""

    chosen = Signal(str, str)
    """A word, and its kind."""

    def __init__(self) -> None:
        super().__init__()
        self.pickers: dict[str, QComboBox] = {}
        self._table = QTableWidget(0, 3)
        style_table(self._table)
        self._table.setHorizontalHeaderLabels([tr("IN THE FILE"), tr("ROWS"), tr("MEANS")])
        self._table.verticalHeader().setDefaultSectionSize(30)
        self._table.horizontalHeader().setStretchLastSection(False)
        for column, width in enumerate((220, 80, 220)):
            self._table.setColumnWidth(column, width)
        note = paragraph(
            tr(
                "No column is read as Status, or as Dep or arr. So a row is a departure unless "
                "it comes from another origin, or has only a landing time."
            )
        )
        note.setMargin(30)
        self.addWidget(note)
        self.addWidget(self._table)

    def show_reading(self, reading: Reading) -> None:
        columns = (reading.words.get(field) for field in (Field.MOVEMENT, Field.STATE))
        counts = dict(pair for words in columns if words for pair in words.most_common(_MOST_WORDS))
        self.setCurrentIndex(bool(counts))
        if list(counts) != list(self.pickers):
            self.pickers = {}
            self._table.setRowCount(0)
            for word in counts:
                self._add(word)
        for line, (word, picker) in enumerate(self.pickers.items()):
            kind = row_kind(word, reading.request.mapping.statuses)
            picker.setCurrentIndex(picker.findData(kind.value) if kind else -1)
            self._table.setItem(line, 1, QTableWidgetItem(f"{counts[word]:,}"))

    def _add(self, word: str) -> None:
        self.pickers[word] = picker = QComboBox()
        picker.setFont(theme.sans(12))
        picker.setAccessibleName(word)
        picker.setPlaceholderText(tr("Unknown"))
        for kind, text in _kind_names().items():
            picker.addItem(text, kind.value)
        picker.activated.connect(self._picked)
        line = self._table.rowCount()
        self._table.insertRow(line)
        self._table.setItem(line, 0, QTableWidgetItem(word))
        self._table.setCellWidget(line, 2, picker)

    def _picked(self) -> None:
        picker = self.sender()
        assert isinstance(picker, QComboBox)
        self.chosen.emit(picker.accessibleName(), picker.currentData())


def _kind_names() -> dict[RowKind, str]:
    names = {
        RowKind.DEPARTURE: tr("Departure"),
        RowKind.ARRIVAL: tr("Arrival"),
        RowKind.IGNORE: tr("Leave these rows out"),
    }
    text = tr("Departure: {state}")
    for state in FlightState:
        names[RowKind(state.value)] = text.format(state=state_name(state).lower())
    return names
