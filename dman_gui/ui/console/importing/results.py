"""What a list has become: its departures and arrivals, the rows left out, and the notices."""

from collections.abc import Sequence

from PySide6.QtWidgets import QTabWidget

from dman_gui.files.lists import Skipped
from dman_gui.language import N_, tr
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.times import MINUTE, Time, hhmm, hhmmss, to_datetime
from dman_gui.ui.common.line_list import LineList, note_lines
from dman_gui.ui.common.tables import TextTable
from dman_gui.ui.common.wording import sentence, state_name
from dman_gui.ui.console.importing.reading import Reading

_TITLES = (N_("Departures"), N_("Arrivals"), N_("Left out"), N_("Assumed"))
# fmt: off
_DEPARTURE = (N_("CALLSIGN"), N_("TYPE"), N_("RWY"), N_("FIX"), N_("DEST"), N_("STAND"),
    "EOBT", "TOBT", "ETOT", "CTOT", N_("STATE"))
# fmt: on


class Results(QTabWidget):
    """The tabs under the file, each with its count."""

    def __init__(self) -> None:
        super().__init__()
        self.departures, self.arrivals, self.skipped = (TextTable(tr(name)) for name in _TITLES[:3])
        self.notices = LineList(tr(_TITLES[3]), tr("Nothing was assumed."))
        for page in (self.departures, self.arrivals, self.skipped, self.notices):
            self.addTab(page, "")

    def show_reading(self, reading: Reading) -> None:
        imported = reading.imported
        flights = imported.scenario.flights if imported else ()
        arrivals = imported.scenario.arrivals if imported else ()
        notices, skipped = imported.notices if imported else (), skipped_rows(reading)
        rows = {row.line: row.cells for row in reading.table.rows} if reading.table else {}
        titles = [*map(tr, _DEPARTURE)]
        self.departures.show_rows(titles, flights, _departure, lambda f: not f.state.sequenced)
        self.arrivals.show_rows((*titles[:3], "ELDT"), arrivals, _arrival)
        self.skipped.show_rows(
            (tr("LINE"), tr("WHY"), tr("ROW")),
            skipped,
            lambda row: (str(row.line), sentence(row.reason), ", ".join(rows.get(row.line, ()))),
        )
        doubts = len(imported.doubts) if imported else 0
        self.notices.show_lines(
            [*note_lines(notices[:doubts], warning=True), *note_lines(notices[doubts:])]
        )
        counts = map(len, (flights, arrivals, skipped, notices))
        for index, (title, count) in enumerate(zip(map(tr, _TITLES), counts, strict=True)):
            self.setTabText(index, f"{title} {count:,}" if count else title)


def skipped_rows(reading: Reading) -> Sequence[Skipped]:
    furthest = reading.imported or reading.listing
    return furthest.skipped if furthest else ()


def _departure(flight: Flight) -> tuple[str, ...]:
    return (
        *(flight.callsign, flight.type or flight.wake, flight.runway, flight.fix, flight.dest),
        flight.stand or flight.apron,
        *map(_moment, (flight.eobt, flight.tobt, flight.etot, flight.ctot)),
        state_name(flight.state),
    )


def _arrival(arrival: Arrival) -> tuple[str, ...]:
    return arrival.callsign, arrival.type, arrival.runway, _moment(arrival.eldt)


def _moment(time: Time | None) -> str:
    """With the month's name, which shows at a glance if day and month are the wrong way round."""
    if time is None:
        return ""
    clock = hhmmss(time) if time % MINUTE else hhmm(time)
    return tr("{day:%d %b %Y} {clock}").format(day=to_datetime(time), clock=clock)
