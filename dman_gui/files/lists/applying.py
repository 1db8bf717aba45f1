"""Applying a mapping to a table: every row becomes a flight, or is skipped with a reason."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from dman_gui.files.lists.calendar import RowTimes, place_times
from dman_gui.files.lists.cells import Cells
from dman_gui.files.lists.columns import (
    find_columns,
    refuse_duplicate_headers,
    require_column,
    with_mapped_header,
)
from dman_gui.files.lists.fields import DEPARTURE_TIMES, PLAN_TIMES, READY_TIMES, Field
from dman_gui.files.lists.listing import Listing, Skipped
from dman_gui.files.lists.mapping import AmbiguityError, ListMapping
from dman_gui.files.lists.movements import MovementReader, not_a_flight
from dman_gui.files.lists.notices import column_notices, flight_notices
from dman_gui.files.lists.rows import FlightReader
from dman_gui.files.lists.statuses import RowKind
from dman_gui.files.lists.table import NO_FLIGHTS, Row, Table
from dman_gui.files.lists.time_columns import TimeReader
from dman_gui.files.progress import Progress, reporting
from dman_gui.files.times.dates import YEARS, midnight
from dman_gui.files.times.parsing import checked_format
from dman_gui.files.times.zones import parse_zone
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.messages import Message, some_of
from dman_gui.model.times import DAY, Time

_WITHDRAWN_WITHOUT_TIME = {
    RowKind.CANCELLED: Message("list.cancelled-untimed", "cancelled, and without a time"),
    RowKind.SUSPENDED: Message("list.suspended-untimed", "suspended, and without a time"),
}


class _Movement(NamedTuple):
    row: Row
    kind: RowKind
    """ARRIVAL, or a departure's state."""
    times: RowTimes
    turnaround: bool = False


def apply_mapping(
    table: Table,
    mapping: ListMapping | None = None,
    *,
    airport: str = "",
    as_plan: bool = False,
    progress: Progress | None = None,
) -> Listing:
    """`airport` is an ICAO code, which picks the departures of a list with an origin column.

    With `as_plan` each flight needs a TTOT, and no other time.
    """
    return _Import(table, mapping or ListMapping(), airport, as_plan).listing(None, progress)


def preview(table: Table, mapping: ListMapping, *, rows: int = 50, airport: str = "") -> Listing:
    """The first rows, read as the whole table would be. A bad row is skipped, not refused."""
    lenient = replace(mapping, skip_bad_rows=True)
    return _Import(table, lenient, airport, as_plan=False).listing(rows, None)


_Placed: TypeAlias = list[tuple[_Movement, dict[Field, Time]]]


class _Import:
    def __init__(self, table: Table, mapping: ListMapping, airport: str, as_plan: bool) -> None:
        _check_settings(mapping)
        self._table = table = with_mapped_header(table, mapping)
        self._mapping = mapping
        self._needed = (Field.TTOT,) if as_plan else READY_TIMES
        self._fields = [field for field in DEPARTURE_TIMES if as_plan or field not in PLAN_TIMES]
        if not table.body:
            raise table.error(NO_FLIGHTS)
        columns = find_columns(table, mapping)
        require_column(table, columns, (Field.CALLSIGN,))
        require_column(table, columns, self._needed)
        refuse_duplicate_headers(table, mapping, columns)
        self._cells = Cells(table, mapping, columns)
        self._times = TimeReader(self._cells, table.body)
        self._airport = airport
        self._skipped: list[Skipped] = []

    def listing(self, limit: int | None, progress: Progress | None) -> Listing:
        reader = MovementReader(self._cells, self._table.body, self._airport)
        movements = self._movements(reader, self._table.body[:limit], progress)
        calendar = place_times([movement.times for movement in movements], self._mapping)
        placed = list(zip(movements, calendar.times, strict=True))
        if calendar.dated and self._mapping.day is not None:
            placed = self._on_day(placed, midnight(self._mapping.day))
        if self._mapping.merge_codeshares:
            placed = self._without_codeshares(placed)
        built = self._build(placed, progress)
        flights = tuple(flight for flight in built if isinstance(flight, Flight))
        notices = [
            *self._table.notices,
            *column_notices(self._cells),
            *self._times.notices,
            *calendar.notices,
            *reader.notices,
            *flight_notices(flights, [placed[flight.id - 1][0].kind for flight in flights]),
        ]
        if reader.unknown_states:
            notices.append(
                Message(
                    "list.unknown-states",
                    "Unknown states count as planned: {states}.",
                    states=some_of(reader.unknown_states),
                )
            )
        times = {flight.id: placed[flight.id - 1][1] for flight in flights}
        return Listing(
            table=self._table,
            columns=self._cells.columns,
            flights=flights,
            arrivals=tuple(flight for flight in built if isinstance(flight, Arrival)),
            lines={flight.id: placed[flight.id - 1][0].row.line for flight in built},
            ttots={key: row[Field.TTOT] for key, row in times.items() if Field.TTOT in row},
            home=reader.home,
            utc_offset_s=calendar.utc_offset_s,
            on_today=not calendar.dated and self._mapping.day is None,
            skipped=tuple(sorted(self._skipped)),
            notices=tuple(notices),
        )

    def _movements(
        self, reader: MovementReader, rows: Sequence[Row], progress: Progress | None
    ) -> list[_Movement]:
        movements: list[_Movement] = []
        for row in reporting(
            rows, len(rows), Message("progress.reading-times", "Reading times"), progress
        ):
            if reason := not_a_flight(self._cells, row):
                self._skip(row, reason)
                continue
            with self._skipping_if_bad(row):
                self._check_width(row)
                self._table.require_values(row, self._cells.columns.values())
                kind = reader.movement(row)
                if kind is RowKind.IGNORE:
                    self._skip(
                        row,
                        Message("list.other-airport", "neither a departure nor an arrival here"),
                    )
                elif kind is RowKind.ARRIVAL:
                    movements += self._arrival(row, reader)
                else:
                    movements += self._departure(row, reader.state(row))
        return movements

    def _departure(self, row: Row, state: RowKind) -> list[_Movement]:
        stamps = self._times.stamps(row, self._fields)
        if not any(field in stamps for field in self._needed):
            if state in _WITHDRAWN_WITHOUT_TIME:
                self._skip(row, _WITHDRAWN_WITHOUT_TIME[state])
                return []
            field = next(field for field in self._needed if field in self._cells.columns)
            raise self._cells.error(Message("list.no-time", "the time is missing"), row, field)
        departure = _Movement(row, state, RowTimes(stamps, self._times.date(row, Field.DATE)))
        if self._cells.text(row, Field.ARRIVAL_CALLSIGN) and self._cells.text(row, Field.ELDT):
            return [departure, self._landing(row, Field.ELDT)._replace(turnaround=True)]
        return [departure]

    def _arrival(self, row: Row, reader: MovementReader) -> list[_Movement]:
        fields = [Field.ELDT] if reader.is_from_elsewhere(row) else [Field.ELDT, *self._fields]
        field = next((field for field in fields if self._cells.text(row, field)), None)
        if reader.state(row) is RowKind.CANCELLED:
            self._skip(row, Message("list.cancelled-arrival", "a cancelled arrival"))
        elif field is None:
            self._skip(row, Message("list.arrival-untimed", "an arrival without a landing time"))
        else:
            return [self._landing(row, field)]
        return []

    def _landing(self, row: Row, field: Field) -> _Movement:
        stamp = self._times.stamps(row, [field])[field]
        day = self._times.date(row, Field.ARRIVAL_DATE) or self._times.date(row, Field.DATE)
        return _Movement(row, RowKind.ARRIVAL, RowTimes({Field.ELDT: stamp}, day))

    def _check_width(self, row: Row) -> None:
        """A stray separator moves every later cell into the wrong column."""
        header = self._table.header
        if header is not None and len(row.cells) > max(len(header.cells), self._table.width):
            cause = Message(
                "list.row-too-wide",
                "the row has {cells} cells, and the header {headers}",
                cells=len(row.cells),
                headers=len(header.cells),
            )
            raise self._table.error(cause, row.line)

    def _on_day(self, placed: _Placed, day: Time) -> _Placed:
        kept = []
        for movement, times in placed:
            if day <= next(iter(times.values())) < day + DAY:
                kept.append((movement, times))
            elif movement.turnaround:
                self._skip(
                    movement.row,
                    Message(
                        "list.arrival-other-day",
                        "its arrival is not on {day}",
                        day=self._mapping.day,
                    ),
                )
            else:
                self._skip(
                    movement.row, Message("list.other-day", "not on {day}", day=self._mapping.day)
                )
        return kept

    def _without_codeshares(self, placed: _Placed) -> _Placed:
        """Two aircraft cannot leave one stand at one time, so such rows are one flight."""
        kept, seen = [], set()
        for movement, times in placed:
            stand = self._cells.text(movement.row, Field.STAND)
            key = (stand, movement.kind is RowKind.CANCELLED, next(iter(times.items())))
            if stand and key in seen:
                self._skip(
                    movement.row,
                    Message(
                        "list.codeshare", "a codeshare, with the time and stand of an earlier row"
                    ),
                )
            else:
                seen.add(key)
                kept.append((movement, times))
        return kept

    def _build(self, placed: _Placed, progress: Progress | None) -> list[Flight | Arrival]:
        reader = FlightReader(self._cells)
        built: list[Flight | Arrival] = []
        steps = reporting(
            placed, len(placed), Message("progress.reading-flights", "Reading flights"), progress
        )
        for flight_id, ((row, kind, _, turnaround), times) in enumerate(steps, 1):
            with self._skipping_if_bad(row):
                if kind is RowKind.ARRIVAL:
                    eldt = times[Field.ELDT]
                    built.append(reader.arrival(flight_id, row, eldt, turnaround=turnaround))
                else:
                    built.append(reader.departure(flight_id, row, kind, times))
        return built

    def _skip(self, row: Row, reason: str) -> None:
        self._skipped.append(Skipped(row.line, reason))

    @contextmanager
    def _skipping_if_bad(self, row: Row) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            if isinstance(error, AmbiguityError) or not self._mapping.skip_bad_rows:
                raise
            self._skip(
                row,
                Message(
                    "list.cause-in-column",
                    "{cause} (column {column})",
                    cause=error.cause,
                    column=error.column,
                )
                if error.column
                else error.cause,
            )


def _check_settings(mapping: ListMapping) -> None:
    try:
        checked_format(mapping.time_format)
        if mapping.time_zone:
            parse_zone(mapping.time_zone)
    except ValueError as error:
        raise InputError(str(error)) from None
    if mapping.day is not None and mapping.day.year not in YEARS:
        raise InputError(
            Message(
                "list.day-out-of-range",
                "the day must be in the years {first} to {last}",
                first=YEARS[0],
                last=YEARS[-1],
            )
        )
