"""What the user should know about how a list was read."""

from collections import Counter
from collections.abc import Iterator, Sequence

from dman_gui.files.lists.cells import Cells
from dman_gui.files.lists.fields import plain
from dman_gui.files.lists.listing import counted
from dman_gui.files.lists.statuses import RowKind
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.messages import some_of
from dman_gui.model.times import DAY, HOUR, to_datetime

_RESULTS = ("delay_s", "fcfs_ttot", "start_at")
_FAR_APART_S = 5 * HOUR


def column_notices(cells: Cells) -> Iterator[str]:
    table, columns = cells.table, cells.columns
    if table.header is not None and table.header is not table.rows[0]:
        above = table.rows.index(table.header)
        yield f"The header is on line {table.header.line}; skipped {counted(above, 'row')} above."
    if not cells.mapping.recognise:
        return
    guessed = [
        f"{'' if table.header else 'column '}{table.names[column]} as {field}"
        for field, column in columns.items()
        if field not in cells.mapping.columns
        and plain(table.names[column]) not in (plain(field), plain(field.stored_name))
    ]
    if guessed:
        yield f"{'Read' if table.header else 'There is no header; read'} {', '.join(guessed)}."
    unused = [
        name
        for column, name in enumerate(table.names)
        if column not in columns.values()
        and name not in _RESULTS
        and any(row.cell(column) for row in table.body)
    ]
    if unused:
        yield f"Columns not used: {some_of(unused)}."


def flight_notices(flights: Sequence[Flight], kinds: Sequence[RowKind]) -> Iterator[str]:
    for state in (FlightState.CANCELLED, FlightState.SUSPENDED):
        if names := [flight.callsign for flight in flights if flight.state is state]:
            yield f"Not planned, as {state}: {counted(len(names), 'flight')} ({some_of(names)})."
    undated = [
        flight.callsign
        for flight, kind in zip(flights, kinds, strict=True)
        if kind is RowKind.AIRBORNE and flight.atot is None
    ]
    if undated:
        yield f"Said to have left, but planned as there is no ATOT: {some_of(undated)}."
    if flights and all(flight.state is FlightState.AIRBORNE for flight in flights):
        yield "Every flight has an ATOT, so none is left to plan. To plan afresh, leave it unread."
    yield from _repeats(flights)
    yield from _unlikely(flights)
    times = [time for flight in flights if (time := flight.off_block) is not None]
    if times and max(times) - min(times) > 2 * DAY:
        first, last = to_datetime(min(times)).date(), to_datetime(max(times)).date()
        yield f"The list runs from {first} to {last}, and every day of it is kept."


def _unlikely(flights: Sequence[Flight]) -> Iterator[str]:
    """Values that can be planned, but more probably have another unit or zone."""
    if slow := [flight.callsign for flight in flights if (flight.taxi_s or 0) > HOUR]:
        yield f"Taxi times of over an hour; are they in minutes? {some_of(slow)}."
    apart = [
        f.callsign
        for f in flights
        if f.eobt is not None
        and any(t is not None and abs(t - f.eobt) > _FAR_APART_S for t in (f.tobt, f.ctot))
    ]
    if apart:
        yield f"A TOBT or CTOT is many hours from the EOBT; are they in one zone? {some_of(apart)}."


def likely_codeshares(flights: Sequence[Flight]) -> int:
    """How many flights leave at the time and from the stand of an earlier one."""
    parked = (f for f in flights if f.state.sequenced and f.stand and f.off_block is not None)
    stands = [(flight.stand, flight.off_block) for flight in parked]
    return len(stands) - len(set(stands))


def _repeats(flights: Sequence[Flight]) -> Iterator[str]:
    """Rows that are probably one aircraft. They are all kept: only the user can be sure."""
    flights = [flight for flight in flights if flight.state.sequenced]
    twice = Counter((flight.callsign, flight.off_block, flight.etot) for flight in flights)
    if names := [callsign for (callsign, _, _), count in twice.items() if count > 1]:
        yield f"Listed more than once at the same time, and kept so: {some_of(names)}."
    if shared := likely_codeshares(flights):
        yield (
            f"{counted(shared, 'flight')} with the time and stand of another may be codeshares; "
            "merging codeshares keeps one of each."
        )
