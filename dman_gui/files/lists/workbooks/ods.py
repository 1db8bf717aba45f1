"""ODS, the workbook of LibreOffice and other OpenDocument programs."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from dman_gui.files.lists.table import MAX_CELLS, TOO_MANY_CELLS
from dman_gui.files.lists.workbooks.sheets import Cell, Marks, Sheet, calamine_sheets
from dman_gui.model.errors import InputError

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_LONG_TIME = re.compile(r"PT(\d+)H(\d\d)M(\d\d)(?:\.\d+)?S")
"""Calamine leaves a time from 24:00 on as it is stored."""


def ods_sheets(data: bytes, archive: ZipFile, source: str) -> list[Sheet]:
    """Raises PermissionError for a workbook with a password."""
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise PermissionError
    sheets = calamine_sheets(data, list(_marks(archive, source)))
    return [sheet._replace(rows=partial(_with_long_times, sheet.rows)) for sheet in sheets]


def _with_long_times(rows: Callable[[], Iterable[Sequence[object]]]) -> Iterator[list[object]]:
    for row in rows():
        times = (isinstance(value, str) and _LONG_TIME.fullmatch(value) for value in row)
        yield [":".join(t.groups()) if t else value for t, value in zip(times, row, strict=True)]


def _marks(archive: ZipFile, source: str) -> Iterator[Marks]:
    """It also refuses a size that calamine, which makes room for every cell, could not hold."""
    marks, line, width, earlier_cells = Marks(), 1, 0, 0
    for _, element in iterparse(archive.open("content.xml")):
        if element.tag == f"{_TABLE}table-row":
            lines = range(line, line + _count(element, "rows-repeated"))
            line = lines.stop
            if filled := list(_filled_cells(element)):
                marks.height, width = lines[-1], max(width, filled[-1][0].stop)
                if earlier_cells + marks.height * width > MAX_CELLS:
                    raise InputError(TOO_MANY_CELLS, source=source)
                _mark_row(marks, element, lines, filled)
            element.clear()
        elif element.tag == f"{_TABLE}table":
            yield marks
            marks, line, width, earlier_cells = Marks(), 1, 0, earlier_cells + marks.height * width


def _filled_cells(row: Element) -> Iterator[tuple[range, Element]]:
    column = 0
    for cell in row:
        columns = range(column, column + _count(cell, "columns-repeated"))
        column = columns.stop
        if len(cell) or cell.get(_TYPE) or cell.get(f"{_TABLE}formula"):
            yield columns, cell


def _mark_row(
    marks: Marks, row: Element, lines: range, filled: Sequence[tuple[range, Element]]
) -> None:
    if row.get(f"{_TABLE}visibility") in ("collapse", "filter"):
        marks.hidden.update(lines)
    for columns, cell in filled:
        if (span := _count(cell, "rows-spanned")) > 1:
            marks.merged[Cell(lines[0], columns[0])] = lines[0] + span - 1
        failed = cell.get(_CALC_TYPE) == "error" and "".join(cell.itertext()).strip() != "#N/A"
        if failed or not (len(cell) or cell.get(_TYPE)):
            marks.valueless += [Cell(line, column) for line in lines for column in columns]


def _count(element: Element, name: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{name}", 1)))
