"""The departure list's columns, and its rows in their order."""

from collections.abc import Callable
from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    Qt,
)
from PySide6.QtWidgets import QWidget

from dman_gui.language import N_, tr
from dman_gui.model.answers import Outcome
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import Time, hhmm, hhmmss
from dman_gui.ui.common.flight_text import describe
from dman_gui.ui.common.tables import ROOT, Index
from dman_gui.ui.common.wording import delay, state_name, tip

_MORE_COLUMNS = N_("Right-click for more columns")
_MINUTE_WIDTH = 50


class Column(NamedTuple):
    """One column of the list. Its title and hint are marked with N_."""

    title: str
    width: int
    value: Callable[[Flight, PlannedFlight | None], Any]
    """What it sorts by; None sorts last."""
    text: Callable[[Any], str] = str
    hint: str = ""


def _last_actual(flight: Flight) -> Time | None:
    return max(flight.actual_times.values(), default=None)


def _state_name(flight: Flight, planned: PlannedFlight | None) -> str:
    return tr("Expired") if flight.state.sequenced and not planned else state_name(flight.state)


def _start(flight: Flight, planned: PlannedFlight | None) -> Time | None:
    waiting = planned and planned.issued_tsat is not None and not flight.state.started
    return planned.start_at if planned and waiting else None


CALLSIGN = Column(N_("CALLSIGN"), 92, lambda f, p: f.callsign)
RUNWAY = Column(N_("RWY"), 40, lambda f, p: p.runway if p else f.runway)
TSAT = Column("TSAT", 70, lambda f, p: p and p.tsat, hhmmss)
START = Column(
    N_("START"), 70, _start, hhmmss, N_("When to approve start-up, inside the TSAT window")
)
TTOT = Column("TTOT", 70, lambda f, p: p and p.ttot, hhmmss)
DELAY = Column(
    N_("DELAY"), 56, lambda f, p: p and p.delay_s, delay, N_("TTOT minus ETOT, plus any extra taxi")
)
COLUMNS = (
    CALLSIGN,
    RUNWAY,
    Column("TOBT", 48, lambda f, p: f.expected_off_block, hhmm, N_("TOBT, else EOBT")),
    TSAT,
    TTOT,
    DELAY,
    Column(N_("STATE"), 76, _state_name),
    Column(N_("SINCE"), 50, lambda f, p: _last_actual(f), hhmm, "ASRT, ASAT, AOBT, ATOT"),
    Column(N_("FIX"), 58, lambda f, p: f.fix),
    Column(N_("TYPE"), 48, lambda f, p: f.type),
    Column("EOBT", 50, lambda f, p: f.eobt, hhmm),
    Column("CTOT", 50, lambda f, p: f.ctot, hhmm),
    Column(N_("DEST"), 48, lambda f, p: f.dest, str, N_("Destination")),
    START,
    Column(N_("STAND"), 52, lambda f, p: f.stand or f.apron),
    Column("SID", 66, lambda f, p: f.sid),
    Column(
        N_("FROM"),
        46,
        lambda f, p: (p and p.listed_runway) or None,
        hint=N_("The listed runway of a flight that runway choice has moved"),
    ),
)
"""New columns go last, because a saved choice of columns knows them by number."""
_AFTER_TSAT = COLUMNS.index(TSAT) + 1
USUAL_ORDER = (*COLUMNS[:_AFTER_TSAT], START, *(c for c in COLUMNS[_AFTER_TSAT:] if c is not START))


class DepartureModel(QAbstractTableModel):
    """Sorts and filters plain lists: a proxy model would call Python for every comparison."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.outcome: Outcome | None = None
        self.flights: list[Flight] = []
        self.chosen: frozenset[int] = frozenset()
        self.due_to_start: frozenset[int] = frozenset()
        self.words: list[str] = []
        self._order = (TTOT, False)

    def planned(self, flight: Flight) -> PlannedFlight | None:
        return self.outcome.plan.by_id.get(flight.id) if self.outcome else None

    def rebuild(self) -> None:
        flights = []
        if self.outcome:
            scenario = self.outcome.scenario
            self.chosen = frozenset(choice.flight_id for choice in scenario.choices)
            flights = [planned.flight for planned in self.outcome.plan.flights]
            flights += [f for f in scenario.flights if f.id not in self.outcome.plan.by_id]
        if self.words:
            flights = [flight for flight in flights if self._matches(flight)]
        by, descending = self._order
        keyed = [(by.value(flight, self.planned(flight)), flight) for flight in flights]
        known = sorted(
            (k for k in keyed if k[0] is not None), key=lambda k: k[0], reverse=descending
        )
        flights = [f for _, f in known] + [f for key, f in keyed if key is None]
        self.beginResetModel()
        # Those that have left go last, so that the top of the list is the work in hand.
        self.flights = sorted(flights, key=lambda flight: flight.state is FlightState.AIRBORNE)
        self.endResetModel()

    def _matches(self, flight: Flight) -> bool:
        planned = self.planned(flight)
        runway = planned.runway if planned else flight.runway
        fields = (flight.callsign, flight.type, runway, flight.fix, flight.dest, flight.stand)
        text = " ".join(
            (*fields, flight.sid, _state_name(flight, planned), flight.remark)
        ).casefold()
        return all(word in text for word in self.words)

    def text(self, flight: Flight, by: Column) -> str:
        planned = self.planned(flight)
        if by is START and flight.id in self.due_to_start:
            return tr("now")
        value = by.value(flight, planned)
        text = hhmm if by is TSAT and self.has_clock else by.text
        return "" if value is None else text(value)

    @property
    def has_clock(self) -> bool:
        """Then a TSAT is a whole minute, and the exact start time has a column of its own."""
        return self.outcome is not None and self.outcome.scenario.now is not None

    def width(self, column: Column) -> int:
        """Zero for a column that has nothing to show."""
        if self.has_clock:
            return _MINUTE_WIDTH if column is TSAT else column.width
        return 0 if column is START else column.width

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._order = (COLUMNS[column], order == Qt.SortOrder.DescendingOrder)
        self.rebuild()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.flights)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(COLUMNS)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        flight = self.flights[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return self.text(flight, COLUMNS[index.column()])
        if role == Qt.ItemDataRole.ToolTipRole and self.outcome:
            return tip(*describe(self.outcome.scenario, flight, self.planned(flight)))
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> str | None:
        if role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal:
            return tr(COLUMNS[section].title)
        if role == Qt.ItemDataRole.ToolTipRole and orientation == Qt.Orientation.Horizontal:
            return tip(tr(COLUMNS[section].hint or COLUMNS[section].title), tr(_MORE_COLUMNS))
        return None
