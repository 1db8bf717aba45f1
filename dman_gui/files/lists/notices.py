"""What the user should know about how a list was read."""

from collections import Counter
from collections.abc import Iterator, Sequence

from dman_gui.files.lists.cells import Cells
from dman_gui.files.lists.fields import normalised
from dman_gui.files.lists.statuses import RowKind
from dman_gui.files.wording import CLAUSES
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.messages import Message, Plural, joined, some_of
from dman_gui.model.times import DAY, HOUR, to_datetime

_EXPORTED_RESULTS = ("delay_s", "fcfs_ttot", "start_at", "listed_runway", "extra_taxi_s", "branch")
_FAR_APART_S = 5 * HOUR


def column_notices(cells: Cells) -> Iterator[Message]:
    table, columns = cells.table, cells.columns
    if table.header is not None and table.header is not table.rows[0]:
        above = table.rows.index(table.header)
        yield Plural(
            "list.rows-above-header",
            "The header is on line {line}; skipped {count:,} row above.",
            "The header is on line {line}; skipped {count:,} rows above.",
            above,
            line=table.header.line,
        )
    if not cells.mapping.recognise:
        return
    guessed = [
        Message(
            "list.header-read-as", "{header} as {field}", header=table.names[column], field=field
        )
        if table.header
        else Message(
            "list.number-read-as",
            "column {column} as {field}",
            column=table.names[column],
            field=field,
        )
        for field, column in columns.items()
        if field not in cells.mapping.columns
        and normalised(table.names[column])
        not in (normalised(field), normalised(field.stored_name))
    ]
    if guessed and table.header:
        yield Message("list.columns-read", "Read {columns}.", columns=joined(guessed, CLAUSES))
    elif guessed:
        yield Message(
            "list.no-header",
            "There is no header; read {columns}.",
            columns=joined(guessed, CLAUSES),
        )
    unused = [
        name
        for column, name in enumerate(table.names)
        if column not in columns.values()
        and name not in _EXPORTED_RESULTS
        and any(row.cell(column) for row in table.body)
    ]
    if unused:
        yield Message(
            "list.columns-unused", "Columns not used: {columns}.", columns=some_of(unused)
        )


def flight_notices(flights: Sequence[Flight], kinds: Sequence[RowKind]) -> Iterator[Message]:
    if names := [f.callsign for f in flights if f.state is FlightState.CANCELLED]:
        yield Plural(
            "list.cancelled-flights",
            "Not planned, as cancelled: {count:,} flight ({names}).",
            "Not planned, as cancelled: {count:,} flights ({names}).",
            len(names),
            names=some_of(names),
        )
    if names := [f.callsign for f in flights if f.state is FlightState.SUSPENDED]:
        yield Plural(
            "list.suspended-flights",
            "Not planned, as suspended: {count:,} flight ({names}).",
            "Not planned, as suspended: {count:,} flights ({names}).",
            len(names),
            names=some_of(names),
        )
    without_atot = [
        flight.callsign
        for flight, kind in zip(flights, kinds, strict=True)
        if kind is RowKind.AIRBORNE and flight.atot is None
    ]
    if without_atot:
        yield Message(
            "list.left-without-atot",
            "Said to have left, but planned as there is no ATOT: {names}.",
            names=some_of(without_atot),
        )
    if flights and all(flight.state is FlightState.AIRBORNE for flight in flights):
        yield Message(
            "list.all-flown",
            "Every flight has an ATOT, so none is left to plan. To plan afresh, leave it unread.",
        )
    yield from _duplicate_notices(flights)
    yield from _unlikely_value_notices(flights)
    times = [time for flight in flights if (time := flight.expected_off_block) is not None]
    if times and max(times) - min(times) > 2 * DAY:
        first, last = to_datetime(min(times)).date(), to_datetime(max(times)).date()
        yield Message(
            "list.several-days",
            "The list runs from {first} to {last}, and every day of it is kept.",
            first=first,
            last=last,
        )


def _unlikely_value_notices(flights: Sequence[Flight]) -> Iterator[Message]:
    """Values that can be planned, but more probably have another unit or zone."""
    if slow := [flight.callsign for flight in flights if (flight.taxi_s or 0) > HOUR]:
        yield Message(
            "list.long-taxi",
            "Taxi times of over an hour; are they in minutes? {names}.",
            names=some_of(slow),
        )
    apart = [
        f.callsign
        for f in flights
        if f.eobt is not None
        and any(t is not None and abs(t - f.eobt) > _FAR_APART_S for t in (f.tobt, f.ctot))
    ]
    if apart:
        yield Message(
            "list.times-far-apart",
            "A TOBT or CTOT is many hours from the EOBT; are they in one zone? {names}.",
            names=some_of(apart),
        )


def likely_codeshares(flights: Sequence[Flight]) -> int:
    """How many flights leave at the time and from the stand of an earlier one."""
    parked = (
        f for f in flights if f.state.sequenced and f.stand and f.expected_off_block is not None
    )
    stands = [(flight.stand, flight.expected_off_block) for flight in parked]
    return len(stands) - len(set(stands))


def _duplicate_notices(flights: Sequence[Flight]) -> Iterator[Message]:
    """Rows that are probably one aircraft. They are all kept: only the user can be sure."""
    flights = [flight for flight in flights if flight.state.sequenced]
    twice = Counter((flight.callsign, flight.expected_off_block, flight.etot) for flight in flights)
    if names := [callsign for (callsign, _, _), count in twice.items() if count > 1]:
        yield Message(
            "list.listed-twice",
            "Listed more than once at the same time, and kept so: {names}.",
            names=some_of(names),
        )
    if shared := likely_codeshares(flights):
        yield Plural(
            "list.likely-codeshares",
            "{count:,} flight with the time and stand of another may be a codeshare; "
            "merging codeshares keeps one of each.",
            "{count:,} flights with the time and stand of another may be codeshares; "
            "merging codeshares keeps one of each.",
            shared,
        )
