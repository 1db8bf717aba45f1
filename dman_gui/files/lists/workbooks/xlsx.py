"""XLSX, streamed so that a sparse or huge sheet cannot fill the memory.

Calamine would make room for every cell up to the furthest, and end the process if it could not.
"""

import io
import re
from collections.abc import Iterator
from functools import partial
from typing import Any
from zipfile import ZipFile

import openpyxl
from openpyxl.utils import coordinate_to_tuple

from dman_gui.files.lists.workbooks.sheets import Cell, Marks, Sheet

# openpyxl reports none of these while it streams.
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+):[A-Z]+(\d+)"')
_HIDDEN = re.compile(rb'row (?=[^<>]*\bhidden="(?:1|true)")[^<>]*?\br="(\d+)"')
_FORMULA = re.compile(
    rb'c (?=[^<>]*?\br="(?P<cell>[A-Z]+\d+)")(?P<attributes>[^<>]*)>\s*'
    rb"<(?:\w+:)?f\b[^<>]*(?:/>|>[^<]*</[\w:]+>)\s*(?:<(?:\w+:)?v\b[^<>/]*>(?P<value>[^<]*))?"
)


def xlsx_sheets(data: bytes, archive: ZipFile) -> list[Sheet]:
    book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    for sheet in book.worksheets:
        # Some programs declare a size that leaves rows out.
        sheet.reset_dimensions()
    return [
        Sheet(
            str(sheet.title),
            sheet.sheet_state == "visible",
            partial(sheet.iter_rows, values_only=True),
            partial(_marks, archive, sheet._worksheet_path),
        )
        for sheet in book.worksheets
    ]


def _marks(archive: ZipFile, path: str) -> Marks:
    xml = archive.read(path)
    return Marks(
        height=xml.count(b"row>"),
        merged={_cell(first): int(last) for first, last in _MERGED.findall(xml)},
        hidden=set(map(int, _HIDDEN.findall(xml))) if b"hidden=" in xml else set(),
        valueless=list(_uncalculated(archive, xml)) if b"f>" in xml else [],
    )


def _uncalculated(archive: ZipFile, xml: bytes) -> Iterator[Cell]:
    """Libraries leave the result out, or write 0 and ask for a calculation on opening."""
    formulas = list(_FORMULA.finditer(xml))
    all_zero = all(formula["value"] == b"0" for formula in formulas)
    books = (archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml"))
    are_stand_ins = all_zero and any(b'fullCalcOnLoad="1"' in book for book in books)
    for formula in formulas:
        is_text = b't="str"' in formula["attributes"] or b"inlineStr" in formula["attributes"]
        if are_stand_ins or not (formula["value"] or is_text):
            yield _cell(formula["cell"])


def _cell(name: bytes) -> Cell:
    line, column = coordinate_to_tuple(name.decode())
    return Cell(line, column - 1)
