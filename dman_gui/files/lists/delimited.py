"""CSV and its relatives, with whatever separator they use."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice

from dman_gui.files.formulas import unguard
from dman_gui.files.lists.table import (
    HEADER_WITHIN_ROWS,
    MAX_COLUMNS,
    MAX_LINES,
    Table,
    collect_rows,
    find_header,
    known_headers,
)
from dman_gui.files.progress import READING, Progress, reporting
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

_SEPARATORS = ",\t;|，"
_SPACES = " "
_SEPARATOR_NAMES = {
    "comma": ",",
    "semicolon": ";",
    "tab": "\t",
    "\\t": "\t",
    "space": _SPACES,
    "spaces": _SPACES,
}
_DECLARED = re.compile(r'"?sep=([^"\n])"?[,;\t]*(?=\n)', re.IGNORECASE)
_SNIFFED_CHARACTERS = 50_000
_LONGEST_LINE = 100_000
_COLUMNS_BEFORE_TRACK = 12
_END = "\0"


def read_delimited(
    text: str, source: str, separator: str = "", progress: Progress | None = None
) -> Table:
    lines = text.count("\n")
    if lines > MAX_LINES:
        raise InputError(
            Message(
                "list.too-many-lines",
                "the list is past the limit of {limit:,} lines",
                limit=MAX_LINES,
            ),
            source=source,
        )
    separator = _named_separator(separator)
    if declared := _DECLARED.match(text):
        separator, text = separator or declared[1], text[declared.end() :]
    separator = separator or _find_separator(text[:_SNIFFED_CHARACTERS])
    if separator == _SPACES:
        records = _records(_spaces_to_tabs(text), "\t", source)
    else:
        records = _records(text, separator, source)
    rows = collect_rows(reporting(records, lines, READING, progress), source)
    return Table(source=source, rows=rows, header=find_header(rows), separator=separator)


def has_known_header(text: str) -> bool:
    lines = text[:_SNIFFED_CHARACTERS].split("\n")[:HEADER_WITHIN_ROWS]
    return any(_most_known(_split(line, mark) for line in lines) for mark in _SEPARATORS)


def _named_separator(name: str) -> str:
    separator = _SEPARATOR_NAMES.get(name.lower(), name)
    if len(separator) > 1 or separator.isalnum() or separator in ('"', "\n", "\r", _END):
        cause = Message(
            "list.bad-separator",
            "{name!r} cannot be the separator: give one character, or tab or space",
            name=name,
        )
        raise InputError(cause)
    return separator


def _find_separator(start: str) -> str:
    """The separator that gives most known headers, or else most rows of one width."""
    lines = list(islice(filter(str.strip, start.split("\n")), HEADER_WITHIN_ROWS))

    def score(separator: str) -> tuple[int, int]:
        rows = [cells for line in lines if len(cells := _split(line, separator)) > 1]
        widths = Counter(len(cells) for cells in rows)
        alike = max((count * MAX_COLUMNS + width for width, count in widths.items()), default=0)
        return _most_known(rows), alike

    best = max(_SEPARATORS, key=score)
    known, alike = score(best)
    return _SPACES if not alike or (not known and _is_within_cells(best, lines)) else best


def _most_known(rows: Iterable[Sequence[str]]) -> int:
    """One known header proves nothing."""
    known = max((known_headers(cells[:MAX_COLUMNS]) for cells in rows), default=0)
    return known if known > 1 else 0


def _is_within_cells(separator: str, lines: Sequence[str]) -> bool:
    """Whether spaces divide the lines, and `separator` is only part of a number or a remark."""
    wordy = [line for line in lines if len(line.partition(separator)[0].split()) >= 3]
    if 2 * len(wordy) <= len(lines):
        return False
    counts = Counter(line.count(separator) for line in lines)
    usual, alike = counts.most_common(1)[0]
    in_numbers = separator == "," and not any(re.search(r"\D,|,[^-\d]", line) for line in wordy)
    return in_numbers or not usual or alike < 0.8 * len(lines)


def _split(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))


def _spaces_to_tabs(text: str) -> str:
    """Columns lined up with spaces. A single space separates only if there are no wider gaps."""
    cell = re.compile(r"\S+(?: \S+)*" if re.search(r"\S {2}", text) else r"\S+")
    lines = text.split("\n")
    if any(
        line.count(" ") > MAX_COLUMNS and len(cell.findall(line)) > MAX_COLUMNS for line in lines
    ):
        # Such rows end in a track of positions, which is kept as one cell.
        return "\n".join("\t".join(line.split(maxsplit=_COLUMNS_BEFORE_TRACK)) for line in lines)
    edges = _column_edges([list(cell.finditer(line)) for line in lines[:HEADER_WITHIN_ROWS]])
    return "\n".join("\t".join(_in_columns(list(cell.finditer(line)), edges)) for line in lines)


def _column_edges(rows: Sequence[Sequence[re.Match[str]]]) -> dict[tuple[int, int], int]:
    """The column of each left edge (0, position) and right edge (1, position) of all full rows."""
    width = max(map(len, rows))
    edges = {}
    for column, cells in enumerate(zip(*(row for row in rows if len(row) == width), strict=True)):
        for side in (0, 1):
            if len(positions := {cell.span()[side] for cell in cells}) == 1:
                edges[side, positions.pop()] = column
    return edges


def _in_columns(cells: Sequence[re.Match[str]], edges: dict[tuple[int, int], int]) -> list[str]:
    """An empty cell shows only in where the next one stands."""
    placed = {edges.get((0, c.start()), edges.get((1, c.end()), -1)): c[0] for c in cells}
    if -1 in placed or len(placed) < len(cells):
        return [cell[0] for cell in cells]
    return [placed.get(column, "") for column in range(max(placed, default=-1) + 1)]


def _records(text: str, separator: str, source: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(_lines(text, source), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells == [_END]:
                return
            if reader.line_num > line and _has_unclosed_quote(cells, separator):
                break
            yield line, [unguard(cell) for cell in cells]
            line = reader.line_num + 1
    except csv.Error:
        pass
    raise InputError(
        Message("list.open-quote", "a quotation mark is opened and not closed"),
        source=source,
        line=line,
    )


def _lines(text: str, source: str) -> Iterator[str]:
    for number, line in enumerate(io.StringIO(text), 1):
        if len(line) > _LONGEST_LINE:
            cause = Message(
                "list.long-line",
                "the line is past the limit of {limit:,} characters",
                limit=_LONGEST_LINE,
            )
            raise InputError(cause, source=source, line=number)
        yield line
    yield _END


def _has_unclosed_quote(cells: list[str], separator: str) -> bool:
    """A cell may hold line breaks, but not as many separators as a whole row has."""
    return any(
        _END in cell or ("\n" in cell and cell.count(separator) >= max(1, len(cells) - 1))
        for cell in cells
    )
