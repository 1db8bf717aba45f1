"""XLS, the workbook of Excel 95 to 2003. The records are those of Microsoft's [MS-XLS]."""

import io
import struct
from collections.abc import Iterator

from olefile import OleFileIO

from dman_gui.files.lists.workbooks.sheets import Cell, Marks, Sheet, calamine_sheets

_FORMULA, _END, _PASSWORD, _SHEET, _MERGED = 0x06, 0x0A, 0x2F, 0x85, 0xE5
_DIMENSIONS, _BOOL_OR_ERROR, _ROW = 0x200, 0x205, 0x208
_CELLS = {_FORMULA, 0xBD, 0xD6, 0xFD, 0x203, 0x204, _BOOL_OR_ERROR, 0x27E}
_LINES, _COLUMNS = 65_536, 256
_IS_HIDDEN = 0x20
_NOT_AVAILABLE = 0x2A
"""The error #N/A, which counts as an empty cell."""


def xls_sheets(data: bytes) -> list[Sheet]:
    """Raises PermissionError for a workbook with a password, which may also be an XLSX."""
    with OleFileIO(io.BytesIO(data)) as file:
        if file.exists("EncryptedPackage"):
            raise PermissionError
        stream = file.openstream("Workbook" if file.exists("Workbook") else "Book").read()
    header = list(_records(stream, 0))
    if any(kind == _PASSWORD for kind, _ in header):
        raise PermissionError
    starts = [struct.unpack_from("<I", body)[0] for kind, body in header if kind == _SHEET]
    return calamine_sheets(data, [_marks(stream, start) for start in starts])


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while True:
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _marks(stream: bytes, start: int) -> Marks:
    marks = Marks()
    for kind, body in _records(stream, start):
        if kind == _ROW and body[12] & _IS_HIDDEN:
            marks.hidden.add(struct.unpack_from("<H", body)[0] + 1)
        elif kind == _MERGED:
            for first, last, column, _ in struct.iter_unpack("<4H", body[2:]):
                marks.merged[Cell(first + 1, column)] = last + 1
        elif kind == _DIMENSIONS:
            first, end, left, right = struct.unpack_from("<IIHH" if body[13:] else "<4H", body)
            _require(first <= end <= _LINES and left <= right <= _COLUMNS + 1)
        elif kind in _CELLS:
            row, column = struct.unpack_from("<HH", body)
            _require(column < _COLUMNS)
            marks.height = row + 1
            if _error(kind, body) not in (None, _NOT_AVAILABLE):
                marks.valueless.append(Cell(row + 1, column))
    return marks


def _error(kind: int, body: bytes) -> int | None:
    if kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
        return body[8]
    return body[6] if kind == _BOOL_OR_ERROR and body[7] else None


def _require(is_within_sheet: bool) -> None:
    """Calamine would make room for a damaged size, and end the process if it could not."""
    if not is_within_sheet:
        raise ValueError("a cell is outside the sheet")
