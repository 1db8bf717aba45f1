"""Applying a mapping to a table: every row becomes a flight, or is skipped with a reason."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from dman_gui.files.lists.calendar import RowTimes, place_times
from dman_gui.files.lists.cells import Cells, without_dittos
from dman_gui.files.lists.codeshares import codeshare_field, nothing_merged
from dman_gui.files.lists.columns.finding import recognise, with_mapped_header
from dman_gui.files.lists.columns.required import require_columns
from dman_gui.files.lists.fields import DEPARTURE_TIMES, PLAN_TIMES, READY_TIMES, SLOT_TIMES, Field
from dman_gui.files.lists.idle_options import idle_options
from dman_gui.files.lists.listing import Listing
from dman_gui.files.lists.mapping import ListMapping
from dman_gui.files.lists.movements import MovementReader, not_a_flight
from dman_gui.files.lists.notices import column_notices, flight_notices, placeholder_notice
from dman_gui.files.lists.rows import FlightReader
from dman_gui.files.lists.skipping import SkippedRows
from dman_gui.files.lists.statuses import RowKind
from dman_gui.files.lists.table import NO_FLIGHTS, Row, Table
from dman_gui.files.lists.time_columns import TimeReader
from dman_gui.files.progress import Progress, reporting
from dman_gui.files.times.dates import YEARS, midnight
from dman_gui.files.times.parsing import checked_format
from dman_gui.files.times.undated import midnight_is_placeholder
from dman_gui.files.times.zones import parse_zone
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.messages import Message
from dman_gui.model.times import DAY, Time
from dman_gui.rules.tsat_checker import ListedStart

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
    airport_zone: str = "",
    as_plan: bool = False,
    progress: Progress | None = None,
) -> Listing:
    """`airport` is an ICAO code, which picks the departures of a list with an origin column.

    With `as_plan` each flight needs a TTOT, and no other time.
    """
    reader = _Import(table, mapping or ListMapping(), airport, as_plan)
    return reader.listing(None, airport_zone, progress)


def preview(
    table: Table, mapping: ListMapping, *, rows: int = 50, airport: str = "", airport_zone: str = ""
) -> Listing:
    """The first rows, read as the whole table would be. A bad row is skipped, not refused."""
    lenient = replace(mapping, skip_bad_rows=True)
    return _Import(table, lenient, airport, as_plan=False).listing(rows, airport_zone, None)


_Placed: TypeAlias = list[tuple[_Movement, dict[Field, Time]]]


class _Import:
    def __init__(self, table: Table, mapping: ListMapping, airport: str, as_plan: bool) -> None:
        _check_settings(mapping)
        self._table = table = without_dittos(with_mapped_header(table, mapping))
        self._mapping = mapping
        self._fields = [field for field in DEPARTURE_TIMES if as_plan or field not in PLAN_TIMES]
        if not table.body:
            raise table.error(NO_FLIGHTS)
        self._found = recognise(table, mapping)
        require_columns(self._found, as_plan=as_plan)
        self._cells = Cells(table, mapping, self._found.indexes)
        self._needed = (Field.TTOT,) if as_plan else (*READY_TIMES, *SLOT_TIMES)
        self._times = TimeReader(self._cells, table.body)
        self._airport = airport
        self._skipped = SkippedRows()

    def listing(self, limit: int | None, airport_zone: str, progress: Progress | None) -> Listing:
        reader = MovementReader(self._cells, self._table.body, self._airport)
        movements = self._movements(reader, self._table.body[:limit], progress)
        untimed = [] if self._cells.has(Field.TTOT) else self._suspend_placeholders(movements)
        calendar = place_times(
            [movement.times for movement in movements], self._mapping, airport_zone
        )
        placed = list(zip(movements, calendar.times, strict=True))
        if calendar.dated and self._mapping.day is not None:
            placed = self._on_day(placed, midnight(self._mapping.day))
        idle = list(idle_options(self._cells, dated=calendar.dated))
        if self._mapping.merge_codeshares:
            placed = self._without_codeshares(placed, idle)
        builder = FlightReader(self._cells)
        built = self._build(builder, placed, progress)
        skipped = self._skipped.accepted(self._found, len(built), self._mapping.skip_bad_rows)
        flights = tuple(flight for flight in built if isinstance(flight, Flight))
        notices = [
            *self._table.notices,
            *column_notices(self._found),
            *self._times.notices,
            *calendar.notices,
            *builder.notices,
            *flight_notices(flights, [placed[flight.id - 1][0].kind for flight in flights]),
            *reader.notices,
        ]
        times = {flight.id: placed[flight.id - 1][1] for flight in flights}
        return Listing(
            found=self._found,
            airport=self._airport,
            flights=flights,
            arrivals=tuple(flight for flight in built if isinstance(flight, Arrival)),
            lines={flight.id: placed[flight.id - 1][0].row.line for flight in built},
            ttots={key: row[Field.TTOT] for key, row in times.items() if Field.TTOT in row},
            starts={
                key: ListedStart(row[Field.TSAT], row.get(Field.START_AT))
                for key, row in times.items()
                if Field.TSAT in row
            },
            home=reader.home if reader.home.isascii() and len(reader.home) <= 4 else "",
            utc_offset_s=calendar.utc_offset_s,
            on_today=not calendar.dated and self._mapping.day is None,
            skipped=skipped,
            notices=(*untimed, *idle, *notices),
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
            try:
                self._check_width(row)
                self._table.require_values(row, self._cells.columns.values())
                kind = reader.movement(row)
                if kind is RowKind.IGNORE:
                    self._skip(row, reader.why_ignored(row))
                elif kind is RowKind.ARRIVAL:
                    movements += self._arrival(row, reader)
                else:
                    movements += self._departure(row, self._state(row, reader))
            except InputError as error:
                self._skipped.add_bad(row.line, error)
        return movements

    def _state(self, row: Row, reader: MovementReader) -> RowKind:
        return RowKind.CANCELLED if self._times.says_cancelled(row) else reader.state(row)

    def _departure(self, row: Row, state: RowKind) -> list[_Movement]:
        stamps = self._times.stamps(row, self._fields)
        if not any(field in stamps for field in self._needed):
            if state in _WITHDRAWN_WITHOUT_TIME:
                self._skip(row, _WITHDRAWN_WITHOUT_TIME[state])
                return []
            field = next(field for field in self._needed if field in self._cells.columns)
            if placeholder := self._cells.typed(row, field):
                reason = Message(
                    "list.no-time-yet", "it has no time yet ({text})", text=placeholder
                )
                self._skip(row, reason)
                return []
            raise self._cells.error(Message("list.no-time", "the time is missing"), row, field)
        departure = _Movement(row, state, RowTimes(stamps, self._times.date(row, Field.DATE)))
        if self._cells.text(row, Field.ARRIVAL_CALLSIGN) and (
            landing := self._landing(row, [Field.ELDT])
        ):
            return [departure, landing._replace(turnaround=True)]
        return [departure]

    def _arrival(self, row: Row, reader: MovementReader) -> list[_Movement]:
        fields = [Field.ELDT, *self._fields] if reader.is_timed_here(row) else [Field.ELDT]
        if self._state(row, reader) is RowKind.CANCELLED:
            self._skip(row, Message("list.cancelled-arrival", "a cancelled arrival"))
        elif landing := self._landing(row, fields):
            return [landing]
        else:
            self._skip(row, Message("list.arrival-untimed", "an arrival without a landing time"))
        return []

    def _landing(self, row: Row, fields: Sequence[Field]) -> _Movement | None:
        stamps = (stamp for field in fields for stamp in self._times.stamps(row, [field]).values())
        if (stamp := next(stamps, None)) is None:
            return None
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

    def _suspend_placeholders(self, movements: list[_Movement]) -> list[Message]:
        """Of flights at 00:00 in a list that has no others near then. It returns the notice."""
        seconds = [next(iter(movement.times.stamps.values())).second for movement in movements]
        names = []
        for index, second in enumerate(seconds if midnight_is_placeholder(seconds) else ()):
            row, kind = movements[index][:2]
            if not second and kind not in (RowKind.ARRIVAL, RowKind.CANCELLED):
                movements[index] = movements[index]._replace(kind=RowKind.SUSPENDED)
                names.append(self._cells.typed(row, Field.CALLSIGN))
        return [placeholder_notice(names)] if names else []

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

    def _without_codeshares(self, placed: _Placed, idle: list[Message]) -> _Placed:
        """Two aircraft cannot leave one stand at one time, so such rows are one flight."""
        place = codeshare_field(self._cells.columns)
        reason = Message(
            "list.codeshare",
            "a codeshare, with the time and {field} of an earlier row",
            field=place,
        )
        kept, seen = [], set()
        for movement, times in placed:
            cell = self._cells.text(movement.row, place)
            key = (cell, movement.kind is RowKind.CANCELLED, next(iter(times.items())))
            if cell and key in seen and (place is Field.STAND or Field.ELDT not in times):
                self._skip(movement.row, reason)
            else:
                seen.add(key)
                kept.append((movement, times))
        if len(kept) == len(placed):
            idle.append(nothing_merged(self._cells))
        return kept

    def _build(
        self, reader: FlightReader, placed: _Placed, progress: Progress | None
    ) -> list[Flight | Arrival]:
        built: list[Flight | Arrival] = []
        steps = reporting(
            placed, len(placed), Message("progress.reading-flights", "Reading flights"), progress
        )
        for flight_id, ((row, kind, _, turnaround), times) in enumerate(steps, 1):
            try:
                if kind is RowKind.ARRIVAL:
                    eldt = times[Field.ELDT]
                    built.append(reader.arrival(flight_id, row, eldt, turnaround=turnaround))
                else:
                    built.append(reader.departure(flight_id, row, kind, times))
            except InputError as error:
                self._skipped.add_bad(row.line, error)
        return built

    def _skip(self, row: Row, reason: str) -> None:
        self._skipped.add(row.line, reason)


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
