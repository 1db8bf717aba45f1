"""The sortable, searchable list of departures."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    QRectF,
    Qt,
    Signal,
)
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLineEdit, QTableView, QWidget

from dman_gui.model.answers import Outcome
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import Time, hhmm, hhmmss
from dman_gui.ui import signs, theme
from dman_gui.ui.timeline import ink
from dman_gui.ui.widgets import ROW_HEIGHT, column, row, style_table
from dman_gui.ui.wording import STATE_NAMES, delay, tip, tr

Index: TypeAlias = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class _Column(NamedTuple):
    title: str
    width: int
    value: Callable[[Flight, PlannedFlight | None], Any]
    """What it sorts by; None sorts last."""
    text: Callable[[Any], str] = str
    hint: str = ""


def _last_actual(flight: Flight) -> Time | None:
    return max(signs.actual_times(flight).values(), default=None)


_CALLSIGN = _Column(tr("CALLSIGN"), 92, lambda f, p: f.callsign)
_TSAT = _Column("TSAT", 70, lambda f, p: p and p.tsat, hhmmss)
_TTOT = _Column("TTOT", 70, lambda f, p: p and p.ttot, hhmmss)
_DELAY = _Column(tr("DELAY"), 56, lambda f, p: p and p.delay_s, delay, tr("TTOT minus ETOT"))
_COLUMNS = (
    _CALLSIGN,
    _Column("RWY", 40, lambda f, p: p.runway if p else f.runway),
    _Column("TOBT", 48, lambda f, p: f.off_block, hhmm, tr("TOBT, else EOBT")),
    _TSAT,
    _TTOT,
    _DELAY,
    _Column(tr("STATE"), 76, lambda f, p: STATE_NAMES[f.state]),
    _Column(tr("SINCE"), 50, lambda f, p: _last_actual(f), hhmm, "ARDT, ASAT, AOBT, ATOT"),
    _Column(tr("FIX"), 58, lambda f, p: f.fix),
    _Column(tr("TYPE"), 48, lambda f, p: f.type),
    _Column("EOBT", 50, lambda f, p: f.eobt, hhmm),
    _Column("CTOT", 50, lambda f, p: f.ctot, hhmm),
    _Column(tr("DEST"), 48, lambda f, p: f.dest, str, tr("Destination")),
)


class _Model(QAbstractTableModel):
    """Sorts and filters plain lists: a proxy model would call Python for every comparison."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.outcome: Outcome | None = None
        self.flights: list[Flight] = []
        self.chosen: frozenset[int] = frozenset()
        self.words: list[str] = []
        self._order = (_TTOT, False)

    def planned(self, flight: Flight) -> PlannedFlight | None:
        return self.outcome.plan.by_id.get(flight.id) if self.outcome else None

    def rebuild(self) -> None:
        flights = []
        if self.outcome:
            scenario = self.outcome.scenario
            self.chosen = frozenset(choice.flight_id for choice in scenario.choices)
            flights = [planned.flight for planned in self.outcome.plan.flights]
            flights += [flight for flight in scenario.flights if not flight.state.sequenced]
        if self.words:
            flights = [flight for flight in flights if self._matches(flight)]
        by, descending = self._order
        keyed = [(by.value(flight, self.planned(flight)), flight) for flight in flights]
        known = sorted(
            (k for k in keyed if k[0] is not None), key=lambda k: k[0], reverse=descending
        )
        self.beginResetModel()
        self.flights = [f for _, f in known] + [f for key, f in keyed if key is None]
        self.endResetModel()

    def _matches(self, flight: Flight) -> bool:
        planned = self.planned(flight)
        runway = planned.runway if planned else flight.runway
        fields = (flight.callsign, flight.type, runway, flight.fix, flight.dest, flight.stand)
        text = " ".join((*fields, STATE_NAMES[flight.state], flight.remark)).casefold()
        return all(word in text for word in self.words)

    def text(self, flight: Flight, by: _Column) -> str:
        value = by.value(flight, self.planned(flight))
        return "" if value is None else by.text(value)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = (_COLUMNS[column], order == Qt.SortOrder.DescendingOrder)
        self.rebuild()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.flights)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_COLUMNS)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        flight = self.flights[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return self.text(flight, _COLUMNS[index.column()])
        if role == Qt.ItemDataRole.ToolTipRole and self.outcome:
            return tip(*signs.describe(self.outcome.scenario, flight, self.planned(flight)))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> str | None:
        if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return _COLUMNS[section].title
        if role == Qt.ItemDataRole.ToolTipRole and orientation == Qt.Orientation.Horizontal:
            return tip(_COLUMNS[section].hint or _COLUMNS[section].title)
        return None


class _Table(QTableView):
    """Paints all its cells in one call: a delegate would wait for the interpreter lock for each."""

    def __init__(self, model: _Model) -> None:
        super().__init__()
        self._model = model
        self.setModel(model)

    def paintEvent(self, event: QPaintEvent) -> None:
        area, flights = event.rect(), self._model.flights
        first, last = self.rowAt(area.top()), self.rowAt(area.bottom())
        if first < 0:
            return
        selected = {index.row() for index in self.selectedIndexes()}
        cells = [
            (self.columnViewportPosition(i), self.columnWidth(i), by)
            for i, by in enumerate(_COLUMNS)
        ]
        cells = [(x, width, by) for x, width, by in cells if x <= area.right() and x + width > 0]
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for number in range(first, len(flights) if last < 0 else last + 1):
                y = self.rowViewportPosition(number)
                if number in selected:
                    band = QRectF(0, y, self.viewport().width(), ROW_HEIGHT)
                    ink.box(painter, band, theme.colours().selection)
                for x, width, by in cells:
                    self._paint_cell(painter, QRectF(x, y, width, ROW_HEIGHT), flights[number], by)

    def _paint_cell(self, painter: QPainter, rect: QRectF, flight: Flight, by: _Column) -> None:
        model, colours = self._model, theme.colours()
        planned = model.planned(flight)
        colour = colours.text if by is _CALLSIGN or by is _TTOT or by is _DELAY else colours.muted
        if planned is None or flight.state is FlightState.AIRBORNE:
            colour = colours.faint
        elif by is _TSAT and model.outcome:
            colour = signs.tsat_colour(model.outcome.scenario, planned)
            if signs.tsat_changed(model.outcome.scenario, planned):
                tint = theme.faded(colours.warning, 0.2)
                ink.box(painter, rect.adjusted(1, 2, -4, -2), tint, colours.warning, radius=3)
        if by is _CALLSIGN:
            for sign in signs.signs_of(flight, chosen=flight.id in model.chosen)[:2]:
                rect.adjust(0, 0, -12, 0)
                signs.paint_sign(painter, rect.right() + 2, rect.center().y(), sign)
        font = theme.mono(bold=by is _CALLSIGN or by is _TSAT)
        ink.write(painter, rect.adjusted(4, 0, -1, 0), model.text(flight, by), font, colour)


class DepartureList(QWidget):
    selected = Signal(object)
    opened = Signal(object)
    menu_requested = Signal(object, object, QPoint)

    def __init__(self, *tools: QWidget) -> None:
        super().__init__()
        self._model = _Model(self)
        self._selected: int | None = None
        self.search = QLineEdit(placeholderText=tr("Search callsign, runway, fix, state…"))
        self.search.setClearButtonEnabled(True)
        self.search.addAction(theme.icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.search.textChanged.connect(self._filter)
        self.table = _Table(self._model)
        self.table.setAccessibleName(tr("Departures"))
        style_table(self.table)
        for section, each in enumerate(_COLUMNS):
            self.table.setColumnWidth(section, each.width)
        self.table.horizontalHeader().setSectionsMovable(True)
        self.table.sortByColumn(_COLUMNS.index(_TTOT), Qt.SortOrder.AscendingOrder)
        self.table.setSortingEnabled(True)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._menu)
        self.table.activated.connect(self._activate)
        self.table.selectionModel().selectionChanged.connect(self._selection_changed)
        self._model.modelReset.connect(self._mark_selection)
        self.setLayout(column(row(self.search, *tools), self.table, spacing=4))

    def show_outcome(self, outcome: Outcome | None) -> None:
        before, self._model.outcome = self._model.outcome, outcome
        if not (before and outcome and before.plan is outcome.plan):
            self._model.rebuild()
        elif before is not outcome:
            self.table.viewport().update()

    def select(self, flight_id: int | None) -> None:
        if flight_id != self._selected:
            self._selected = flight_id
            self._mark_selection()
            if flight_id is not None:
                self.table.scrollTo(self.table.currentIndex())

    def _mark_selection(self) -> None:
        rows = (i for i, flight in enumerate(self._model.flights) if flight.id == self._selected)
        found = None if self._selected is None else next(rows, None)
        self.table.setAutoScroll(False)
        if found is None:
            self.table.clearSelection()
        else:
            self.table.selectRow(found)
        self.table.setAutoScroll(True)

    def _selection_changed(self) -> None:
        for index in self.table.selectionModel().selectedIndexes()[:1]:
            flight_id = self._model.flights[index.row()].id
            if flight_id != self._selected:
                self._selected = flight_id
                self.selected.emit(flight_id)

    def _filter(self, text: str) -> None:
        self._model.words = text.casefold().split()
        self._model.rebuild()

    def _activate(self, index: QModelIndex) -> None:
        self.opened.emit(self._model.flights[index.row()])

    def _menu(self, point: QPoint) -> None:
        index = self.table.indexAt(point)
        flight = self._model.flights[index.row()] if index.isValid() else None
        self.menu_requested.emit(flight, None, self.table.viewport().mapToGlobal(point))
