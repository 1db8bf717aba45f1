"""A workbook's sheet as a table, with its merged cells, hidden rows and formulas accounted for."""

import io
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from zipfile import ZipFile

from dman_gui.files.lists.fields import header_matches
from dman_gui.files.lists.mapping import ListMapping
from dman_gui.files.lists.table import (
    HEADER_WITHIN_ROWS,
    MAX_LINES,
    Row,
    Table,
    cell_name,
    collect_rows,
    find_header,
    known_headers,
)
from dman_gui.files.lists.workbooks.sheets import Cell, Marks, Sheet
from dman_gui.files.progress import READING, Cancelled, Progress, reporting
from dman_gui.files.text import MEGABYTE
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, Plural, joined, some_of

MAX_UNPACKED_BYTES = 200 * MEGABYTE
SUMMARY_SHEET = "DMAN summary"
"""In DMAN's own exports. It holds no flights, so it is never offered."""

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_LOCKED = Message("list.locked-workbook", "the workbook has a password; save a copy without one")
_DAMAGED = Message(
    "list.bad-workbook",
    "this is not an XLSX, XLS or ODS workbook, or it is damaged; save it again as XLSX or CSV",
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_workbook(
    data: bytes, source: str, mapping: ListMapping, progress: Progress | None
) -> Table:
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = [each for each in _sheets(data, source) if each.name != SUMMARY_SHEET]
            sheet = _chosen(sheets, mapping.sheet, source)
            marks = sheet.marks()
            rows = collect_rows(
                reporting(_numbered(sheet), marks.height, READING, progress), source
            )
    except (InputError, Cancelled, KeyboardInterrupt):
        raise
    except PermissionError:
        raise InputError(_LOCKED, source=source) from None
    except BaseException as error:
        # Each library fails on damage in its own way, and a panic in Rust is no Exception.
        raise InputError(_DAMAGED, source=source) from error
    rows, merges = _filled_down(rows, marks)
    header = _header(rows, marks)
    top = header.line if header else 0
    hidden = [row.line for row in rows if row.line in marks.hidden and row.line > top]
    left_out = set(hidden if mapping.skip_hidden_rows else ())
    kept = (row for row in rows if row.line not in left_out)
    valueless: dict[int, list[int]] = defaultdict(list)
    for line, column in marks.valueless:
        valueless[line].append(column)
    notices = (
        *_sheet_notices(sheet, sheets, mapping),
        *_formula_notices(marks.valueless),
        *_merge_notices([cell for cell in merges if cell.line > top], marks),
        *_hidden_notices(hidden, mapping),
    )
    return Table(
        source=source,
        rows=tuple(header if header and row.line == top else row for row in kept),
        header=header,
        sheet=sheet.name,
        sheets=tuple(each.name for each in sheets),
        hidden_rows=len(hidden),
        valueless=dict(valueless),
        notices=notices,
    )


def _sheets(data: bytes, source: str) -> list[Sheet]:
    """Each library is loaded only for a file that needs it."""
    if data.startswith(_COMPOUND_FILE):
        from dman_gui.files.lists.workbooks.xls import xls_sheets

        return xls_sheets(data)
    archive = ZipFile(io.BytesIO(data))
    # zipfile never unpacks more than a member's declared size.
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        cause = Message(
            "list.large-workbook",
            "unpacked, the workbook is past the limit of {limit} MB",
            limit=MAX_UNPACKED_BYTES // MEGABYTE,
        )
        raise InputError(cause, source=source)
    if "mimetype" in archive.namelist():
        from dman_gui.files.lists.workbooks.ods import ods_sheets

        return ods_sheets(data, archive, source)
    from dman_gui.files.lists.workbooks.xlsx import xlsx_sheets

    return xlsx_sheets(data, archive)


def _chosen(sheets: Sequence[Sheet], wanted: str, source: str) -> Sheet:
    def score(sheet: Sheet) -> tuple[bool, int, bool]:
        top = collect_rows(islice(_numbered(sheet), HEADER_WITHIN_ROWS), source)
        return sheet.visible, max((known_headers(row.cells) for row in top), default=0), bool(top)

    if not wanted:
        return sheets[0] if len(sheets) == 1 else max(sheets, key=score)
    for sheet in sheets:
        if sheet.name == wanted:
            return sheet
    cause = Message(
        "list.unknown-sheet",
        "there is no sheet {wanted!r}, only {names}",
        wanted=wanted,
        names=joined(sheet.name for sheet in sheets),
    )
    raise InputError(cause, source=source)


def _numbered(sheet: Sheet) -> Iterator[tuple[int, Sequence[object]]]:
    return enumerate(islice(sheet.rows(), MAX_LINES), 1)


def _filled_down(rows: tuple[Row, ...], marks: Marks) -> tuple[tuple[Row, ...], list[Cell]]:
    """A merged cell's value in each of its rows, and the cells that gave one.

    A cell that is merged across columns is a title, and stays in the first.
    """
    if not marks.merged:
        return rows, []
    filled, used = [], set()
    above: dict[int, tuple[Cell, str]] = {}
    for line, cells in rows:
        above = {c: each for c, each in above.items() if marks.merged[each[0]] >= line}
        texts = [*cells, *[""] * (max(above, default=0) + 1 - len(cells))]
        for column, (first, text) in above.items():
            texts[column] = text
            used.add(first)
        for column, text in enumerate(cells):
            if text and (line, column) in marks.merged:
                above[column] = Cell(line, column), text
        filled.append(Row(line, tuple(texts)))
    return tuple(filled), sorted(used)


def _header(rows: Sequence[Row], marks: Marks) -> Row | None:
    """A header whose cells are merged downwards has two tiers, of which the lower says more."""
    upper = find_header(rows)
    if upper is None:
        return None
    last = max((end for first, end in marks.merged.items() if first.line == upper.line), default=0)
    lower = next((row for row in rows[:HEADER_WITHIN_ROWS] if row.line == last), upper)
    tiers = ((upper.cell(c), lower.cell(c)) for c in range(max(len(upper.cells), len(lower.cells))))
    return Row(lower.line, tuple(low if header_matches(low) else up or low for up, low in tiers))


def _sheet_notices(
    sheet: Sheet, sheets: Sequence[Sheet], mapping: ListMapping
) -> Iterator[Message]:
    if len(sheets) > 1 and not mapping.sheet:
        yield Message(
            "list.sheet-read",
            "Read the sheet {name}, and not {others}.",
            name=sheet.name,
            others=joined(other.name for other in sheets if other is not sheet),
        )


def _formula_notices(cells: Sequence[Cell]) -> Iterator[Message]:
    if cells:
        yield Message(
            "list.formulas-without-value",
            "Formulas with no saved value: {cells}.",
            cells=some_of(cell_name(*cell) for cell in cells),
        )


def _merge_notices(firsts: Sequence[Cell], marks: Marks) -> Iterator[Message]:
    if firsts:
        ranges = (f"{cell_name(*c)}:{cell_name(marks.merged[c], c.column)}" for c in firsts)
        yield Message(
            "list.merged-cells",
            "A merged cell counts for each of its rows: {ranges}.",
            ranges=some_of(ranges),
        )


def _hidden_notices(lines: Sequence[int], mapping: ListMapping) -> Iterator[Message]:
    if lines and mapping.skip_hidden_rows:
        yield Plural(
            "list.hidden-left-out",
            "Left out {count:,} hidden row ({lines}).",
            "Left out {count:,} hidden rows ({lines}).",
            len(lines),
            lines=some_of(map(str, lines)),
        )
    elif lines:
        yield Plural(
            "list.hidden-read",
            "Read {count:,} hidden row too ({lines}); --skip-hidden-rows leaves it out.",
            "Read {count:,} hidden rows too ({lines}); --skip-hidden-rows leaves them out.",
            len(lines),
            lines=some_of(map(str, lines)),
        )
