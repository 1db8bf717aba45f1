"""Finding the column of each field: as the mapping says, by its header, or by its cells."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from dman_gui.files.lists import values
from dman_gui.files.lists.columns.airports import find_airports
from dman_gui.files.lists.columns.contents import MOST, Column, columns_of, is_date, is_movement
from dman_gui.files.lists.columns.found import Found
from dman_gui.files.lists.columns.header_words import Sense
from dman_gui.files.lists.columns.times import find_times
from dman_gui.files.lists.fields import TIMES, Field, header_matches
from dman_gui.files.lists.mapping import ListMapping
from dman_gui.files.lists.statuses import RowKind, row_kind
from dman_gui.files.lists.table import Table
from dman_gui.files.lists.wake_letters import are_wake_letters

_SURELY_CALLSIGNS = 0.4
_FEW_WORDS = 4


def guess_mapping(table: Table, given: ListMapping | None = None) -> ListMapping:
    """`given`, with every column that can be recognised written out."""
    given = given or ListMapping()
    found = recognise(with_mapped_header(table, given), given)
    columns = {field: found.all[index].reference for field, index in found.indexes.items()}
    return replace(given, columns=columns, ignore=(), recognise=False)


def with_mapped_header(table: Table, mapping: ListMapping) -> Table:
    """The table with its header on the line that the mapping names, if it names one."""
    return table if mapping.header_line is None else table.with_header(mapping.header_line)


def find_columns(table: Table, mapping: ListMapping) -> dict[Field, int]:
    return recognise(table, mapping).indexes


def recognise(table: Table, mapping: ListMapping) -> Found:
    """A column is taken only where there is little doubt. The rest are asked about later."""
    found = Found(table, mapping, columns_of(table))
    if mapping.recognise:
        for *_, index, field in sorted(_by_header(found.all)):
            found.offer(field, [found.all[index]])
        _find_type(found)
        _find_row_kinds(found)
        _find_callsign(found)
        find_airports(found)
        find_times(found)
        _find_parking_and_runway(found)
    return found


def _by_header(columns: Sequence[Column]) -> Iterator[tuple[bool, bool, int, int, Field]]:
    """Sorted, one with cells comes before an empty one, known types before others, then by rank."""
    for column in columns:
        for field, rank, needs_fitting_cells in header_matches(column.name):
            if field in (Field.TYPE, Field.STATE) and column.has_movements:
                yield False, False, -1, column.index, Field.MOVEMENT
            elif field is Field.STATE and column.senses & Sense.CANCELLED and column.has_flags:
                yield False, False, rank, column.index, Field.CANCELLED
            elif not (needs_fitting_cells or field is Field.CALLSIGN) or _fits(column, field):
                doubtful = field is Field.TYPE and not column.known_types
                yield not column.counts, doubtful, rank, column.index, field


def _fits(column: Column, field: Field) -> bool:
    if field in TIMES:
        return column.has_times
    if field is Field.CALLSIGN:
        return column.may_have_callsigns or (not column.counts and column.name == field)
    if field is Field.MOVEMENT:
        return column.has_movements
    if field is Field.DATE:
        return column.share(is_date) + column.share_like(r"[0-3]?\d") >= MOST
    is_status = (column.has_states and not column.has_airports) or column.has_flags
    return column.share_like(r"\D{3,}") >= MOST and not is_status


def _find_type(found: Found) -> None:
    """A column headed Type may hold "Cargo", and one headed Aircraft a registration."""
    typed = sorted((c for c in found.unread if c.has_types), key=lambda c: -c.known_types)
    named = found.get(Field.TYPE)
    if typed and named and named.known_types < 0.5:
        found.withdraw(Field.TYPE)
    found.offer(Field.TYPE, typed)
    types = found.get(Field.TYPE)
    letters = (c for c in found.relevant if c.share_like("[A-Z]|SUPER|HEAVY|MEDIUM|LIGHT") == 1)
    found.offer(Field.WAKE, (c for c in letters if are_wake_letters(_with_types(c, types))))


def _with_types(letters: Column, types: Column | None) -> list[tuple[str, str]]:
    return [
        (
            values.aircraft_type(row.cell(types.index)) if types else "",
            values.wake(row.cell(letters.index)),
        )
        for row in letters.sampled_rows
    ]


def _find_row_kinds(found: Found) -> None:
    found.offer(Field.MOVEMENT, filter(_tells_movements, found.unread))
    states = [column for column in found.relevant if column.has_states]
    states.sort(key=lambda column: not column.has_cancellations)
    found.offer(Field.STATE, (c for c in states if not c.senses & Sense.ARRIVAL))
    flags = (c for c in found.relevant if c.senses & Sense.CANCELLED and c.has_flags)
    found.offer(Field.CANCELLED, flags)
    found.offer(
        Field.CANCELLED, (c for c in found.unread if c.has_cancellations and not c.has_times)
    )
    if (remarks := found.get(Field.REMARK)) is None:
        return
    if remarks.has_cancellations:
        found.share(Field.CANCELLED, remarks)
    if remarks.has_movements and _tells_movements(remarks):
        found.share(Field.MOVEMENT, remarks)
    elif remarks.has_states and remarks.share(lambda c: row_kind(c, {}) is RowKind.ARRIVAL):
        found.share(Field.STATE, remarks)


def _tells_movements(column: Column) -> bool:
    """A or D alone may be a pier. Among a few words, those that are known explain the others."""
    words = {cell.upper() for cell in column.counts}
    if all(len(word) == 1 for word in words):
        return words == {"A", "D"} and Sense.IRRELEVANT not in column.senses
    if column.has_movements or len(words) > _FEW_WORDS or column.filled < MOST:
        return column.has_movements
    known = [word for word in words if row_kind(word, {})]
    return any(len(word) > 2 for word in known) and all(map(is_movement, known))


def _find_callsign(found: Found) -> None:
    def worded(column: Column) -> bool:
        return Sense.FLIGHT in column.senses and not column.senses & Sense.ARRIVAL

    likely = [c for c in found.relevant if c.callsign_likeness >= _SURELY_CALLSIGNS]
    numbered = [
        column
        for column in found.relevant
        if worded(column) and Sense.NUMBER in column.senses and column.may_have_callsigns
    ]
    named = found.get(Field.CALLSIGN)
    if named and named.has_numbers and not found.get(Field.AIRLINE) and any(map(worded, likely)):
        found.withdraw(Field.CALLSIGN)  # It numbers the rows.
        numbered = [*filter(worded, likely)][:1]
    any_alike = [] if found.table.header else [c for c in found.unread if c.callsign_likeness]
    for candidates in (likely, list(filter(worded, likely)), numbered, any_alike):
        if len(candidates) == 1:
            found.offer(Field.CALLSIGN, candidates)
    if (callsigns := found.get(Field.CALLSIGN)) and callsigns.has_numbers:
        codes = [c for c in found.relevant if c.share_like(r"[A-Z]{2,3}|[A-Z]\d|\d[A-Z]") == 1]
        found.offer(Field.AIRLINE, (c for c in codes if c.filled == 1 and not c.has_airports))


def _find_parking_and_runway(found: Found) -> None:
    found.offer(
        Field.STAND,
        (
            column
            for column in found.relevant
            if Sense.STAND in column.senses
            and not column.senses & Sense.ARRIVAL
            and column.share_like(r"[A-Z]{0,2}[ -]?\d{1,3}[A-Z]?") >= MOST
        ),
    )
    runways = [column for column in found.unread if column.has_runways]
    if found.table.header is None and len(runways) == 1:
        found.offer(Field.RUNWAY, runways)
