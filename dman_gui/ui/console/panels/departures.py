"""The sortable, searchable list of departures."""

from collections.abc import Sequence
from itertools import accumulate

from PySide6.QtCore import (
    QByteArray,
    QModelIndex,
    QPoint,
    QRectF,
    Qt,
    Signal,
)
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QResizeEvent, QShortcut
from PySide6.QtWidgets import QLineEdit, QMenu, QTableView, QWidget

from dman_gui.language import tr
from dman_gui.model.answers import Outcome
from dman_gui.model.flight import Flight, FlightState
from dman_gui.rules.due import Cue, CueKind
from dman_gui.rules.memory import unacknowledged_runway
from dman_gui.ui.common import primitives, signs, theme
from dman_gui.ui.common.event_filters import KeepEnter
from dman_gui.ui.common.widgets import ROW_HEIGHT, column, row, style_table
from dman_gui.ui.console.panels.departure_model import (
    CALLSIGN,
    COLUMNS,
    DELAY,
    RUNWAY,
    START,
    TSAT,
    TTOT,
    USUAL_ORDER,
    Column,
    DepartureModel,
)


class _Table(QTableView):
    """Paints all its cells in one call: a delegate would wait for the interpreter lock for each."""

    def __init__(self, model: DepartureModel) -> None:
        super().__init__()
        self._model = model
        self._fitting = True
        """Columns come and go with the width, until the controller chooses them."""
        self.setModel(model)
        style_table(self)
        for section, each in enumerate(COLUMNS):
            self.setColumnWidth(section, each.width)
        header = self.horizontalHeader()
        header.setSectionsMovable(True)
        header.moveSection(COLUMNS.index(START), USUAL_ORDER.index(START))
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._offer_columns)

    def chosen_columns(self) -> QByteArray:
        """Empty unless the controller has chosen them."""
        return QByteArray() if self._fitting else self.horizontalHeader().saveState()

    def restore_columns(self, state: QByteArray) -> None:
        self._fitting = not self.horizontalHeader().restoreState(state)
        self.sortByColumn(COLUMNS.index(TTOT), Qt.SortOrder.AscendingOrder)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit_columns()
        super().resizeEvent(event)

    def fit_columns(self) -> None:
        if not self._fitting:
            return
        widths = [self._model.width(each) for each in USUAL_ORDER]
        for each, width, right in zip(USUAL_ORDER, widths, accumulate(widths), strict=True):
            too_wide = each is not CALLSIGN and right > self.viewport().width()
            self.setColumnHidden(COLUMNS.index(each), too_wide or not width)
        self.setColumnWidth(COLUMNS.index(TSAT), self._model.width(TSAT))

    def _offer_columns(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for each in USUAL_ORDER[1:]:
            section = COLUMNS.index(each)
            entry = menu.addAction(tr(each.title))
            entry.setData(section)
            entry.setCheckable(True)
            entry.setChecked(not self.isColumnHidden(section))
        menu.triggered.connect(self._toggle_column)
        menu.popup(self.horizontalHeader().mapToGlobal(point))

    def _toggle_column(self, entry: QAction) -> None:
        self._fitting = False
        self.setColumnHidden(entry.data(), not entry.isChecked())

    def paintEvent(self, event: QPaintEvent) -> None:
        area, flights = event.rect(), self._model.flights
        first, last = self.rowAt(area.top()), self.rowAt(area.bottom())
        if first < 0:
            return
        selected = {index.row() for index in self.selectedIndexes()}
        cells = [
            (self.columnViewportPosition(i), self.columnWidth(i), by)
            for i, by in enumerate(COLUMNS)
            if not self.isColumnHidden(i)
        ]
        cells = [(x, width, by) for x, width, by in cells if x <= area.right() and x + width > 0]
        with QPainter(self.viewport()) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for number in range(first, len(flights) if last < 0 else last + 1):
                y = self.rowViewportPosition(number)
                if number in selected:
                    band = QRectF(0, y, self.viewport().width(), ROW_HEIGHT)
                    primitives.box(painter, band, theme.colours().selection)
                for x, width, by in cells:
                    self._paint_cell(painter, QRectF(x, y, width, ROW_HEIGHT), flights[number], by)

    def _paint_cell(self, painter: QPainter, rect: QRectF, flight: Flight, by: Column) -> None:
        model, colours = self._model, theme.colours()
        planned = model.planned(flight)
        colour = colours.text if by is CALLSIGN or by is TTOT or by is DELAY else colours.muted
        if planned is None or flight.state is FlightState.AIRBORNE:
            colour = colours.faint
        elif by is TSAT and model.outcome:
            colour = colours.of(signs.tsat_tone(model.outcome.scenario, planned))
            if signs.tsat_changed(model.outcome.scenario, planned):
                primitives.highlight(painter, rect.adjusted(1, 2, -4, -2))
        elif by is RUNWAY and model.outcome:
            colour = colours.accent if planned.listed_runway else colour
            if unacknowledged_runway(model.outcome.scenario, planned):
                primitives.highlight(painter, rect.adjusted(1, 2, -4, -2))
        elif by is START and flight.id in model.due_to_start:
            colour = colours.card
            primitives.box(painter, rect.adjusted(1, 2, -4, -2), colours.good, radius=3)
        if by is CALLSIGN:
            moved = bool(planned and planned.listed_runway)
            for sign in signs.signs_of(flight, chosen=flight.id in model.chosen, moved=moved)[:2]:
                rect.adjust(0, 0, -12, 0)
                signs.paint_sign(painter, rect.right() + 2, rect.center().y(), sign)
        font = theme.mono(bold=by is CALLSIGN or by is TSAT)
        primitives.write(painter, rect.adjusted(4, 0, -1, 0), model.text(flight, by), font, colour)


class DepartureList(QWidget):
    """The search box over the table."""

    selected = Signal(object)
    opened = Signal(object)
    menu_requested = Signal(object, object, QPoint)
    picked_up = Signal()

    def __init__(self, *tools: QWidget) -> None:
        super().__init__()
        self._model = DepartureModel(self)
        self._selected: int | None = None
        self.search = QLineEdit(placeholderText=tr("Search callsign, runway, fix, state…"))
        self.search.setClearButtonEnabled(True)
        self.search.addAction(theme.icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        KeepEnter(self.search)
        self.search.textChanged.connect(self._filter)
        self.search.returnPressed.connect(self._take_first_match)
        self.table = _Table(self._model)
        self.table.setAccessibleName(tr("Departures"))
        self.table.sortByColumn(COLUMNS.index(TTOT), Qt.SortOrder.AscendingOrder)
        self.table.setSortingEnabled(True)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.table.customContextMenuRequested.connect(self._menu)
        self.table.doubleClicked.connect(self._activate)
        self.table.selectionModel().selectionChanged.connect(self._selection_changed)
        space = QShortcut(Qt.Key.Key_Space, self.table)
        space.setContext(Qt.ShortcutContext.WidgetShortcut)
        space.activated.connect(self.picked_up)
        self._model.modelReset.connect(self._mark_selection)
        self.setLayout(column(row(self.search, *tools), self.table, spacing=4))

    def show_outcome(self, outcome: Outcome | None, cues: Sequence[Cue]) -> None:
        starts = (cue for cue in cues if cue.due and cue.kind is CueKind.START)
        self._model.due_to_start = frozenset(cue.planned.flight.id for cue in starts)
        before, self._model.outcome = self._model.outcome, outcome
        if not (before and outcome and before.plan is outcome.plan):
            self._model.rebuild()
            self.table.fit_columns()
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

    def _take_first_match(self) -> None:
        """The focus leaves the search box, so that the keys for a flight work at once."""
        if self._model.flights:
            self.table.selectRow(0)
            self.table.setFocus()

    def _activate(self, index: QModelIndex) -> None:
        self.opened.emit(self._model.flights[index.row()])

    def _menu(self, point: QPoint) -> None:
        index = self.table.indexAt(point)
        flight = self._model.flights[index.row()] if index.isValid() else None
        self.menu_requested.emit(flight, None, self.table.viewport().mapToGlobal(point))
