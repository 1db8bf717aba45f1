"""Finding the column of each field: as the mapping says, by its header, or by its cells."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import islice

from dman_gui.files.aircraft import categories_by
from dman_gui.files.lists import values
from dman_gui.files.lists.fields import TIMES, Field, header_matches
from dman_gui.files.lists.mapping import AmbiguityError, Answer, ListMapping
from dman_gui.files.lists.statuses import RowKind, row_kind
from dman_gui.files.lists.table import Table
from dman_gui.files.times.dates import parse_date
from dman_gui.files.times.parsing import parse_time
from dman_gui.files.toml import suggestion
from dman_gui.model.messages import Message, joined

_SAMPLED_CELLS = 50
_SAMPLED_ROWS = 5000


def guess_mapping(table: Table, given: ListMapping | None = None) -> ListMapping:
    """`given`, with every column that can be recognised written out."""
    given = given or ListMapping()
    table = with_mapped_header(table, given)
    columns = {
        field: _header_or_number(table, column)
        for field, column in find_columns(table, given).items()
    }
    return replace(given, columns=columns, recognise=False)


def with_mapped_header(table: Table, mapping: ListMapping) -> Table:
    """The table with its header on the line that the mapping names, if it names one."""
    return table if mapping.header_line is None else table.with_header(mapping.header_line)


def find_columns(table: Table, mapping: ListMapping) -> dict[Field, int]:
    found = {
        field: _named_column(table, field, name)
        for field, name in mapping.columns.items()
        if name != ""
    }
    if mapping.recognise:
        for field, column in _by_header(table) if table.header else _by_cells(table):
            if field not in mapping.columns and column not in found.values():
                found.setdefault(field, column)
    return {field: found[field] for field in Field if field in found}


def require_column(table: Table, columns: dict[Field, int], choices: tuple[Field, ...]) -> None:
    """Ask which column holds the first of `choices`, unless one of them has a column."""
    if any(field in columns for field in choices):
        return
    wanted = choices[0]
    others = range(len(table.names))
    if wanted is Field.CALLSIGN:
        others_fit = [column for column in others if column not in columns.values()]
    else:
        others_fit = [column for column in others if _fits(table, column, wanted)]
    names = joined(choices, Message("separator.or-word", " or "))
    line = table.header.line if table.header and not table.has_records else None
    question = table.error(
        Message("list.column-needed", "no column is recognised as {names}", names=names), line
    )
    if not others_fit:
        raise question
    raise AmbiguityError(question, [_column_answer(table, wanted, column) for column in others_fit])


def refuse_duplicate_headers(table: Table, mapping: ListMapping, columns: dict[Field, int]) -> None:
    """Ask which to read of two columns that have the same header and different cells."""
    for field, column in columns.items():
        duplicates = [
            other for other, name in enumerate(table.names) if name == table.names[column]
        ]
        if len(duplicates) == 1 or isinstance(mapping.columns.get(field), int):
            continue
        if any(len({row.cell(duplicate) for duplicate in duplicates}) > 1 for row in table.body):
            line = table.header.line if table.header else None
            question = table.error(
                Message(
                    "list.duplicate-header",
                    "{count} columns have this header",
                    count=len(duplicates),
                ),
                line,
                column,
            )
            raise AmbiguityError(
                question, [_column_answer(table, field, duplicate) for duplicate in duplicates]
            )


def _column_answer(table: Table, field: Field, column: int) -> Answer:
    example = ", ".join(_sample(table, column)[:2])[:50]
    return Answer(
        f"{table.names[column]} ({example})",
        f"--column {field}={column + 1}",
        {"columns": {field: _header_or_number(table, column)}},
    )


def _header_or_number(table: Table, column: int) -> str | int:
    name = table.names[column]
    has_header = table.header is not None and table.header.cell(column)
    return name if has_header and table.names.count(name) == 1 else column + 1


def _named_column(table: Table, field: Field, name: str | int) -> int:
    column = table.column(name)
    if column is None:
        hint = suggestion(str(name), table.names)
        raise table.error(
            Message(
                "list.unknown-column",
                "there is no column {name!r} to read as {field}{hint}",
                name=name,
                field=field,
                hint=hint,
            )
        )
    return column


def _by_header(table: Table) -> list[tuple[Field, int]]:
    """Best first: one with cells before an empty one, known types before others, then by rank."""
    ranked = []
    for column, name in enumerate(table.names):
        for field, rank, needs_fitting_cells in header_matches(name):
            if field in (Field.TYPE, Field.STATE) and _fits(table, column, Field.MOVEMENT):
                ranked.append((False, False, -1, column, Field.MOVEMENT))
            elif not needs_fitting_cells or _fits(table, column, field):
                doubtful = field is Field.TYPE and not _has_types(table, column)
                ranked.append((not _sample(table, column), doubtful, rank, column, field))
    return [(field, column) for *_, column, field in sorted(ranked)]


def _by_cells(table: Table) -> list[tuple[Field, int]]:
    """Without a header, a field is only taken if just one column looks like it."""
    free = list(range(len(table.names)))
    found = []
    for field in (Field.TYPE, Field.MOVEMENT, Field.EOBT, Field.DATE, Field.CALLSIGN):
        fitting = [column for column in free if _fits(table, column, field)]
        if field is Field.DATE:
            # Without a header, 34 is a runway or a stand, and no day of a month.
            fitting = [c for c in fitting if _is_date(_sample(table, c)[0])]
        if field is Field.EOBT:
            # Bare numbers could as well be stands or flight numbers.
            fitting = [c for c in fitting if not _sample(table, c)[0].isdigit()] or fitting
        if len(fitting) == 1:
            found.append((field, fitting[0]))
            free.remove(fitting[0])
    airports = [column for column in free if _fits(table, column, Field.ORIGIN)]
    if len(airports) == 2 and len(set(_sample(table, airports[0]))) == 1:
        found += [(Field.ORIGIN, airports[0]), (Field.DEST, airports[1])]
    runways = [column for column in free if _fits(table, column, Field.RUNWAY)]
    return [*found, (Field.RUNWAY, runways[0])] if len(runways) == 1 else found


def _sample(table: Table, column: int) -> list[str]:
    cells = (row.cell(column) for row in table.body[:_SAMPLED_ROWS])
    return list(islice((cell for cell in cells if not values.is_blank(cell)), _SAMPLED_CELLS))


def _fits(table: Table, column: int, field: Field) -> bool:
    sample = _sample(table, column)
    looks_right = _is_time if field in TIMES else _CELL_TESTS[field]
    return bool(sample) and sum(map(looks_right, sample)) >= 0.8 * len(sample)


def _has_types(table: Table, column: int) -> bool:
    return any(values.aircraft_type(c) in categories_by("icao") for c in _sample(table, column))


def _is_time(cell: str) -> bool:
    return len(cell) > 2 and _reads(parse_time, cell)


def _is_date(cell: str) -> bool:
    return _reads(parse_date, cell)


def _reads(parse: Callable[..., object], cell: str) -> bool:
    for day_first in (True, False):
        try:
            parse(cell, day_first=day_first)
        except ValueError:
            continue
        return True
    return False


def _matches(pattern: str) -> Callable[[str], bool]:
    return lambda cell: re.fullmatch(pattern, cell.upper()) is not None


_CELL_TESTS: dict[Field, Callable[[str], bool]] = {
    Field.CALLSIGN: _matches(r"(?:[A-Z]{2,3}|[A-Z]\d|\d[A-Z]) ?\d[A-Z\d]{0,4}"),
    Field.TYPE: lambda cell: cell.upper() in categories_by("icao"),
    Field.RUNWAY: _matches(r"(?:0?[1-9]|[12]\d|3[0-6])[LRC]?"),
    Field.ORIGIN: _matches("[A-Z]{3,4}"),
    Field.DEST: _matches("[A-Z]{3,4}"),
    Field.DATE: lambda cell: _is_date(cell) or _matches(r"[0-3]?\d")(cell),
    Field.MOVEMENT: lambda cell: (
        "," not in cell and row_kind(cell, {}) in (RowKind.DEPARTURE, RowKind.ARRIVAL)
    ),
}
