"""Which columns of airport codes are the origin and the destination."""

from dman_gui.files.lists import values
from dman_gui.files.lists.columns.contents import MOST, Column
from dman_gui.files.lists.columns.found import Found
from dman_gui.files.lists.columns.header_words import Sense
from dman_gui.files.lists.fields import Field
from dman_gui.files.places import same_airport

_ENDS = {Field.ORIGIN: Sense.DEPARTURE | Sense.TAKE_OFF, Field.DEST: Sense.ARRIVAL}


def find_airports(found: Found) -> None:
    for field, senses in _ENDS.items():
        codes = [column for column in unread_airports(found) if column.senses & senses]
        if codes and (named := found.get(field)) and not named.has_airports:
            found.withdraw(field)  # Codes serve better than names.
        found.offer(field, codes)
    if found.get(Field.ARRIVAL_CALLSIGN) or not any(map(found.lacks, _ENDS)):
        return  # In a turnaround's row, the other airport is where the arrival came from.
    others = unread_airports(found)
    if len(others) == 2 and len(others[0].counts) == 1 and not found.get(Field.DEST):
        found.offer(Field.ORIGIN, others)
        others = unread_airports(found)
    if len(others) == 1 and any(map(found.get, _ENDS)):
        found.offer(Field.DEST if found.get(Field.ORIGIN) else Field.ORIGIN, others)


def unread_airports(found: Found) -> list[Column]:
    """Without those that repeat another by its second code, or that hold the airline's code."""
    known = [column for field in _ENDS if (column := found.get(field))]
    columns: list[Column] = []
    for column in found.relevant:
        if column.has_airports and not _begins_callsigns(column, found.get(Field.CALLSIGN)):
            columns += [] if any(_repeats(column, c) for c in (*known, *columns)) else [column]
    return columns


def _repeats(column: Column, other: Column) -> bool:
    pairs = [(row.cell(column.index), row.cell(other.index)) for row in column.sampled_rows]
    return sum(same_airport(*map(values.code, pair)) for pair in pairs) >= MOST * len(pairs)


def _begins_callsigns(column: Column, callsigns: Column | None) -> bool:
    rows = column.sampled_rows if callsigns else ()
    begun = (callsigns and r.cell(callsigns.index).startswith(r.cell(column.index)) for r in rows)
    return sum(map(bool, begun)) > len(rows) / 2
