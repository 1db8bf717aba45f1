"""The file's own cells, with a choice above each column of the field that it is read as."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QComboBox, QHeaderView

from dman_gui.files.lists import Field, Row
from dman_gui.language import N_, tr
from dman_gui.ui.common.tables import TextTable
from dman_gui.ui.common.widgets import style_table
from dman_gui.ui.common.wording import sentence, tip
from dman_gui.ui.console.importing.reading import Reading

_PICKER_HEIGHT = 26
_FIRST = (Field.CALLSIGN, Field.EOBT, Field.DATE, Field.TYPE, Field.RUNWAY, Field.FIX)
_NAMES = {
    Field.CALLSIGN: N_("Callsign"),
    Field.AIRLINE: N_("Airline"),
    Field.TYPE: N_("Type"),
    Field.WAKE: N_("Wake"),
    Field.RUNWAY: N_("Runway"),
    Field.ALLOWED_RUNWAYS: N_("Allowed runways"),
    Field.FIX: N_("Fix"),
    Field.ORIGIN: N_("Origin"),
    Field.DEST: N_("Destination"),
    Field.APRON: N_("Apron"),
    Field.STAND: N_("Stand"),
    Field.LAT: N_("Latitude"),
    Field.LON: N_("Longitude"),
    Field.INTERSECTION: N_("Intersection"),
    Field.DATE: N_("Date"),
    Field.MONTH: N_("Month"),
    Field.YEAR: N_("Year"),
    Field.UTC_OFFSET: N_("UTC offset"),
    Field.TAXI_MIN: N_("Taxi minutes"),
    Field.SLOT_WINDOW_MIN: N_("Slot window"),
    Field.START_AT: N_("Start time"),
    Field.PIN: N_("Pinned TTOT"),
    Field.WEIGHT: N_("Weight"),
    Field.MOVEMENT: N_("Dep or arr"),
    Field.STATE: N_("Status"),
    Field.CANCELLED: N_("Cancelled"),
    Field.AT_RUNWAY: N_("Time at runway"),
    Field.ARRIVAL_DATE: N_("Arrival date"),
    Field.ARRIVAL_CALLSIGN: N_("Arrival flight"),
    Field.REMARK: N_("Remark"),
}


def field_name(field: Field) -> str:
    """A field without an entry in `_NAMES` is an abbreviation, such as EOBT."""
    return tr(_NAMES[field]) if field in _NAMES else field.upper()


class _Picker(QComboBox):
    def __init__(self, header: QHeaderView) -> None:
        super().__init__(header)
        self.addItem(tr("Not read"), "")
        for field in dict.fromkeys((*_FIRST, *Field)):
            self.addItem(field_name(field), field.value)
            self.setItemData(self.count() - 1, tip(field_name(field)), Qt.ItemDataRole.ToolTipRole)
        self.setMaxVisibleItems(20)
        self.view().setMinimumWidth(170)

    def show_field(self, field: str) -> None:
        self.setCurrentIndex(self.findData(field))
        self.setProperty("read", bool(field))
        self.style().polish(self)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling past must not change what a column means."""
        event.ignore()


class _Header(QHeaderView):
    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width(), _PICKER_HEIGHT + 30)


class Columns(TextTable):
    """The table of the file, whose header holds the choices."""

    chosen = Signal(int, str)
    """A column from 0, and its field or ""."""

    def __init__(self) -> None:
        super().__init__(tr("The file"), narrowest=118)
        self.pickers: list[_Picker] = []
        header = _Header(Qt.Orientation.Horizontal, self)
        header.setObjectName("columns")
        self.setHorizontalHeader(header)
        style_table(self)
        header.setStretchLastSection(False)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignBottom)
        header.sectionResized.connect(self._place_pickers)

    def show_reading(self, reading: Reading, skipped: set[int]) -> None:
        table = reading.headed
        names, body = (table.names, table.body) if table else ((), ())
        unit = sentence(table.unit) if table else ""
        self.show_rows([unit, *names], body, _cells, lambda row: row.line in skipped)
        self.setColumnWidth(0, 58)
        while len(self.pickers) < len(names):
            self.pickers.append(_Picker(self.horizontalHeader()))
            self.pickers[-1].activated.connect(self._picked)
        fields = {column: field.value for field, column in reversed(list(reading.columns.items()))}
        for column, picker in enumerate(self.pickers):
            picker.setVisible(column < len(names))
            if column < len(names):
                picker.show_field(fields.get(column, ""))
                picker.setAccessibleName(names[column])
                picker.setToolTip(tip(picker.currentText()))
        self._place_pickers()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._place_pickers()

    def _place_pickers(self) -> None:
        header = self.horizontalHeader()
        for section, picker in enumerate(self.pickers, 1):
            left, width = header.sectionViewportPosition(section), header.sectionSize(section)
            picker.setGeometry(left + 1, 4, width - 6, _PICKER_HEIGHT)

    def _picked(self) -> None:
        picker = self.sender()
        assert isinstance(picker, _Picker)
        self.chosen.emit(self.pickers.index(picker), picker.currentData())


def _cells(row: Row) -> tuple[str, ...]:
    return (str(row.line), *row.cells)
