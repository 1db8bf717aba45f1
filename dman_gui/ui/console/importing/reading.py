"""One attempt to read a list, which keeps all that the dialog shows. It runs on a worker."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from dman_gui.files.lists import (
    AmbiguityError,
    BadRowError,
    Field,
    Imported,
    Listing,
    ListMapping,
    Progress,
    Table,
    apply_mapping,
    find_columns,
    guess_mapping,
    import_listing,
    pasted_table,
    preview,
    read_table,
    ready_time,
    with_mapped_header,
)
from dman_gui.files.places import same_airport
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.model.times import DAY, to_datetime

_FILE_SETTINGS = attrgetter("sheet", "skip_hidden_rows", "encoding", "separator")
_WORD_FIELDS = (Field.MOVEMENT, Field.STATE, Field.ORIGIN)


class ChosenAirport(NamedTuple):
    """The airport to read a list for. Without one, the list itself decides."""

    airport: Airport | None = None
    name: str | None = None
    """The built-in name or the file that it came from."""


@dataclass(frozen=True)
class ImportRequest:
    """What to read, and how."""

    source: Path | str
    """A file, or pasted text."""
    chosen: ChosenAirport = field(default_factory=ChosenAirport)
    mapping: ListMapping = field(default_factory=ListMapping)
    preferred: Airport | None = None
    """If no airport was chosen, this one is used provided that the list fits it."""


@dataclass(kw_only=True)
class Reading:
    """The results of each step of reading a list. It ends with either `imported` or `error`."""

    request: ImportRequest
    table: Table | None = None
    """As the file has it. `headed` has the header that the mapping names."""
    headed: Table | None = None
    columns: Mapping[Field, int] = field(default_factory=dict)
    words: Mapping[Field, Counter[str]] = field(default_factory=dict)
    """The distinct cells of the columns that say what a row is."""
    listing: Listing | None = None
    days: Counter[date] = field(default_factory=Counter)
    """Departures by day."""
    span_s: int = 0
    imported: Imported | None = None
    error: InputError | None = None

    def mapping_to_save(self) -> ListMapping:
        """A mapping with which the command line reads the list exactly as it was read here."""
        mapping = self.request.mapping
        if self.imported and any(row.is_bad for row in self.imported.skipped):
            mapping = replace(mapping, skip_bad_rows=True)
        return guess_mapping(self.table, mapping) if self.table else mapping


def try_import(
    request: ImportRequest,
    earlier: Reading | None,
    progress: Progress | None,
    rows: int | None = None,
) -> Reading:
    """Reuses the table of an `earlier` reading if it can. `rows` limits how much is read."""
    reading = Reading(request=request)
    try:
        reading.table = _table(request, earlier, progress)
        _find_columns(reading, reading.table)
        _import(reading, reading.table, progress, rows)
    except InputError as error:
        reading.error = error.with_traceback(None)
    return reading


def _table(request: ImportRequest, earlier: Reading | None, progress: Progress | None) -> Table:
    mapping, airport = request.mapping, request.chosen.airport
    unchanged = earlier and _FILE_SETTINGS(earlier.request.mapping) == _FILE_SETTINGS(mapping)
    if unchanged and earlier and earlier.table and not earlier.table.has_flight_plans:
        return earlier.table
    if isinstance(request.source, str):
        return pasted_table(request.source, mapping, airport, progress=progress)
    return read_table(request.source, mapping, airport, progress=progress)


def _find_columns(reading: Reading, table: Table) -> None:
    reading.headed = table  # It stays in view if the mapping's header line is refused.
    reading.headed = table = with_mapped_header(table, reading.request.mapping)
    reading.columns = find_columns(table, reading.request.mapping)
    reading.words = {
        meaning: Counter(filter(None, (row.cell(column) for row in table.body)))
        for meaning, column in reading.columns.items()
        if meaning in _WORD_FIELDS
    }


def _import(reading: Reading, table: Table, progress: Progress | None, rows: int | None) -> None:
    request = reading.request
    airport = request.chosen.airport
    # Bad rows are set aside to be shown, so that the user sees all of them at once.
    lenient = replace(request.mapping, skip_bad_rows=True)
    icao, zone = (airport.icao, airport.time_zone) if airport else ("", "")
    reading.listing = listing = (
        apply_mapping(table, lenient, airport=icao, airport_zone=zone, progress=progress)
        if rows is None
        else preview(table, lenient, rows=rows, airport=icao, airport_zone=zone)
    )
    times = [ready_time(flight) for flight in listing.flights]
    days = Counter(time // DAY for time in times)
    reading.days = Counter({to_datetime(day * DAY).date(): days[day] for day in sorted(days)})
    reading.span_s = max(times, default=0) - min(times, default=0)
    if airport is None and request.preferred:
        reading.imported = _if_it_fits(listing, request.preferred, progress)
    reading.imported = reading.imported or import_listing(listing, airport, lenient, progress)


def _if_it_fits(listing: Listing, airport: Airport, progress: Progress | None) -> Imported | None:
    if not listing.home or same_airport(listing.home, airport.icao):
        try:
            return import_listing(listing, airport, ListMapping(), progress)
        except InputError as error:
            if isinstance(error, AmbiguityError) and not isinstance(error, BadRowError):
                raise  # The list fits, and leaves a question.
    return None
