"""What the user should know about how a list was read."""

from collections import Counter
from collections.abc import Iterator, Sequence

from dman_gui.files.lists.codeshares import is_past_chance, likely_codeshares
from dman_gui.files.lists.columns.answers import read_as
from dman_gui.files.lists.columns.found import Found
from dman_gui.files.lists.fields import Field, normalised
from dman_gui.files.lists.statuses import RowKind
from dman_gui.files.wording import CLAUSES
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.messages import Message, Plural, joined, some_of
from dman_gui.model.times import DAY, to_datetime


def column_notices(found: Found) -> Iterator[Message]:
    table, columns = found.table, found.indexes
    if table.header is not None and table.header is not table.rows[0]:
        above = table.rows.index(table.header)
        yield Plural(
            "list.rows-above-header",
            "The header is on line {line}; skipped {count:,} row above.",
            "The header is on line {line}; skipped {count:,} rows above.",
            above,
            line=table.header.line,
        )
    if not found.mapping.recognise:
        return
    guessed = [
        read_as(found.all[column], field)
        for field, column in columns.items()
        if field not in found.mapping.columns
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
    if unused := [column.name for column in found.unread]:
        yield Message(
            "list.columns-unused", "Columns not used: {columns}.", columns=some_of(unused)
        )


def placeholder_notice(names: Sequence[str]) -> Message:
    return Message(
        "list.midnight-placeholder",
        "No other flight is near midnight, so 00:00 is read as no time. Suspended until given one "
        "and resumed: {names}. If midnight is meant, write 00:01 or 24:00.",
        names=some_of(names),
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
    yield from _duplicate_notices(flights)
    times = [time for flight in flights if (time := flight.expected_off_block) is not None]
    if times and max(times) - min(times) > 2 * DAY:
        first, last = to_datetime(min(times)).date(), to_datetime(max(times)).date()
        yield Message(
            "list.several-days",
            "The list runs from {first} to {last}, and every day of it is kept.",
            first=first,
            last=last,
        )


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
    shared = likely_codeshares(flights, Field.STAND)
    if shared and not is_past_chance(shared, len(flights), Field.STAND):  # More are a doubt.
        yield Plural(
            "list.likely-codeshares",
            "{count:,} flight with the time and stand of another may be a codeshare; "
            "merging codeshares keeps one of each.",
            "{count:,} flights with the time and stand of another may be codeshares; "
            "merging codeshares keeps one of each.",
            shared,
        )
