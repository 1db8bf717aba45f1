"""Rows of text cells, whatever kind of file they came from."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import NamedTuple

from dman_gui.files.ats import AtsMessage
from dman_gui.files.code_pages import Guess
from dman_gui.files.lists.fields import Field, header_matches, normalised
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, joined
from dman_gui.model.times import Time, to_datetime

MAX_ROWS = 200_000
MAX_LINES = 1_048_576
"""With the empty ones, of which a spreadsheet may save this many."""
MAX_COLUMNS = 250
MAX_CELLS = 10_000_000
HEADER_WITHIN_ROWS = 50

NO_FLIGHTS = Message("list.no-flights", "there are no flights in it")
_TOO_MANY_COLUMNS = Message(
    "list.too-many-columns", "the list is past the limit of {limit:,} columns", limit=MAX_COLUMNS
)
TOO_MANY_CELLS = Message(
    "list.too-many-cells", "the list is past the limit of {limit:,} cells", limit=MAX_CELLS
)

_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff\ud800-\udfff]")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\xa0\u2028\u2029\u202f]+")
_HALF_SECOND = timedelta(milliseconds=500)


class Row(NamedTuple):
    """One row's cells, with its line in the file or its number among the records."""

    line: int
    cells: tuple[str, ...]
    """Trimmed, and without the empty cells at the end."""

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, kw_only=True)
class Table:
    """A file's rows as text, and which of them is the header."""

    source: str
    rows: tuple[Row, ...]
    """Every row that is not empty, titles and header included."""
    header: Row | None
    has_records: bool = False
    """A row's number counts the records of JSON or a DataFrame, and not the lines of a file."""
    sheet: str = ""
    sheets: tuple[str, ...] = ()
    hidden_rows: int = 0
    """How many of a sheet's rows are hidden, whether or not they are among `rows`."""
    valueless: Mapping[int, Sequence[int]] = field(default_factory=dict)
    """By line, the columns whose cells are empty only because a formula has no value."""
    bad_lines: Mapping[int, str] = field(default_factory=dict)
    """Why a row could not be made whole."""
    guessed_encodings: tuple[Guess, ...] = ()
    """The code page that was assumed, then the others that fit."""
    separator: str = ""
    """Empty unless it is separated text."""
    has_flight_plans: bool = False
    """The rows were made from flight plans, and another airport or home would give other rows."""
    messages: tuple[AtsMessage, ...] = ()
    """Those from which the rows were made, if any."""
    notices: tuple[Message, ...] = ()

    @property
    def unit(self) -> Message:
        """What a row's number counts."""
        if self.has_records:
            return Message("list.unit-record", "record")
        return Message("list.unit-line", "line")

    @cached_property
    def body(self) -> tuple[Row, ...]:
        header = self.header
        return tuple(row for row in self.rows if header is None or row.line > header.line)

    @cached_property
    def names(self) -> tuple[str, ...]:
        """Each column's header, or else its number from 1."""
        header = self.header or Row(0, ())
        width = max((len(row.cells) for row in (header, *self.body)), default=0)
        return tuple(header.cell(column) or str(column + 1) for column in range(width))

    @cached_property
    def width(self) -> int:
        """How many cells most rows have, which shows a last column that lacks a header."""
        widths = sorted(len(row.cells) for row in self.body)
        return widths[(len(widths) - 1) // 2] if len(widths) > 1 else 0

    def column(self, name: str | int) -> int | None:
        """The index of a column given by its header, or by its number from 1."""
        if isinstance(name, str):
            for spelling in (str, normalised):
                for column, header in enumerate(self.names):
                    if spelling(header) == spelling(name):
                        return column
        number = int(name) if re.fullmatch(r"[0-9]{1,9}", str(name)) else 0
        return number - 1 if 1 <= number <= len(self.names) else None

    def with_header(self, line: int) -> "Table":
        """The same rows with the header on another line; 0 means that there is none."""
        header = next((row for row in self.rows if row.line == line), None)
        if line and header is None:
            raise self.error(Message("list.no-header-here", "there is no header here"), line)
        return replace(self, header=header)

    def require_values(self, row: Row, columns: Collection[int]) -> None:
        """A value that is lost must not pass for an empty cell in a column that is read."""
        if row.line in self.bad_lines:
            raise self.error(self.bad_lines[row.line], row.line)
        if missing := [c for c in self.valueless.get(row.line, ()) if c in columns]:
            cause = Message(
                "list.formula-without-value",
                "no value was saved for the formula in {cells}; "
                "open the file in a spreadsheet, and save it again",
                cells=joined(cell_name(row.line, column) for column in missing),
            )
            raise self.error(cause, row.line, missing[0])

    def row_name(self, number: int) -> Message:
        if self.has_records:
            return Message("list.record", "record {number}", number=number)
        return Message("list.line", "line {number}", number=number)

    def error(self, cause: str, line: int | None = None, column: int | None = None) -> InputError:
        name = None if column is None else self.names[column]
        if line is None or not self.has_records:
            return InputError(cause, source=self.source, line=line, column=name)
        return InputError(cause, source=record_place(self.source, line), column=name)


def table_of_fields(records: Iterable[tuple[int, Mapping[Field, str]]], source: str) -> Table:
    """For formats that say what each value means. A field that no record fills has no column."""
    records = list(records)
    fields = [each for each in Field if any(values.get(each) for _, values in records)]
    numbered = ((line, [values.get(each, "") for each in fields]) for line, values in records)
    header = Row(0, tuple(each.value for each in fields))
    return Table(source=source, rows=(header, *collect_rows(numbered, source)), header=header)


def utc_cell(time: Time | None) -> str:
    return "" if time is None else f"{to_datetime(time).isoformat()}Z"


def cell_name(line: int, column: int) -> str:
    """As a spreadsheet has it: D2."""
    letters = ""
    while column >= 0:
        letters, column = chr(ord("A") + column % 26) + letters, column // 26 - 1
    return f"{letters}{line}"


def record_place(source: str, number: int) -> Message:
    return Message("list.record-place", "{source}, record {number}", source=source, number=number)


def too_many_rows(source: str) -> InputError:
    cause = Message(
        "list.too-many-rows", "the list is past the limit of {limit:,} rows", limit=MAX_ROWS
    )
    return InputError(cause, source=source)


def collect_rows(numbered: Iterable[tuple[int, Sequence[object]]], source: str) -> tuple[Row, ...]:
    """Clean the cells, leave out empty rows, and stop as soon as a limit is passed."""
    rows: list[Row] = []
    size = 0
    for line, values in numbered:
        cells = [cell_text(value) for value in values]
        size += len(cells)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, tuple(cells)))
        if len(cells) > MAX_COLUMNS:
            raise InputError(_TOO_MANY_COLUMNS, source=source)
        if len(rows) - 1 > MAX_ROWS:
            raise too_many_rows(source)
        if size > MAX_CELLS:
            raise InputError(TOO_MANY_CELLS, source=source)
    return tuple(rows)


def cell_text(value: object) -> str:
    """A cell as someone would type it, with dates and times in ISO 8601."""
    if isinstance(value, str):
        if not value.isprintable():
            value = _CONTROL.sub(" ", _INVISIBLE.sub("", value))
        return value.strip()
    if value is None:
        return ""
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else str(value)
    if isinstance(value, time):
        return cell_text(datetime.combine(date(1900, 1, 1), value))
    if isinstance(value, datetime):
        # Sheets keep times as fractions of a day, so 08:05 may come back as 08:04:59.999.
        moment = (value + _HALF_SECOND if value.year < 9999 else value).replace(microsecond=0)
        return (moment.timetz() if moment.year <= 1900 else moment).isoformat()
    if isinstance(value, timedelta):
        minutes, second = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{second:02}"
    return cell_text(str(value))


def known_headers(cells: Iterable[str]) -> int:
    return len({found[0].field for cell in cells if (found := header_matches(cell))})


def find_header(rows: Sequence[Row]) -> Row | None:
    """The row with most known headers, or else a first full row that holds only words."""
    top = rows[:HEADER_WITHIN_ROWS]
    if not top:
        return None
    best = max(top, key=lambda row: (known_headers(row.cells), _is_words(row)))
    if known_headers(best.cells) >= 2 and (_is_words(best) or known_headers(best.cells) > 2):
        return best
    usual = Counter(len(row.cells) for row in reversed(top)).most_common(1)[0][0]
    first = next(row for row in top if len(row.cells) >= min(usual, max(2, usual // 2 + 1)))
    return first if _is_words(first) else None


def _is_words(row: Row) -> bool:
    return not any(cell[:1].isdigit() for cell in row.cells)
