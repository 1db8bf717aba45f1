"""Excel workbooks, streamed so that a sparse or huge sheet cannot fill the memory."""

import io
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import openpyxl

from dman_gui.files.lists.table import (
    HEADER_WITHIN_ROWS,
    MAX_LINES,
    Table,
    collect_rows,
    find_header,
    known_headers,
)
from dman_gui.files.progress import READING, Cancelled, Progress, reporting
from dman_gui.files.text import MEGABYTE
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, joined

MAX_UNPACKED_BYTES = 200 * MEGABYTE


def read_workbook(data: bytes, source: str, sheet: str, progress: Progress | None) -> Table:
    try:
        height = _most_rows(data, source)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return _read_sheet(book.worksheets, source, sheet, height, progress)
    except (InputError, Cancelled):
        raise
    except Exception as error:
        # A damaged archive fails in zipfile, zlib, the XML parser or openpyxl, each its own way.
        cause = Message(
            "list.bad-workbook",
            "this is not an XLSX workbook, or it is damaged; save it again as XLSX or CSV",
        )
        raise InputError(cause, source=source) from error


def _most_rows(data: bytes, source: str) -> int:
    """About how many rows the longest sheet has, for the progress bar: not all declare it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile never unpacks more than a member's declared size.
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // MEGABYTE
            cause = Message(
                "list.large-workbook",
                "unpacked, the workbook is past the limit of {limit} MB",
                limit=limit,
            )
            raise InputError(cause, source=source)
        sheets = (name for name in archive.namelist() if "worksheets/" in name)
        return max((archive.read(name).count(b"row>") for name in sheets), default=0)


def _read_sheet(
    sheets: Sequence[Any], source: str, wanted: str, height: int, progress: Progress | None
) -> Table:
    names = tuple(str(sheet.title) for sheet in sheets)
    for sheet in sheets:
        # Some programs declare a size that leaves rows out.
        sheet.reset_dimensions()
    if wanted and wanted not in names:
        raise InputError(
            Message(
                "list.unknown-sheet",
                "there is no sheet {wanted!r}, only {names}",
                wanted=wanted,
                names=joined(names),
            ),
            source=source,
        )
    name = wanted or str(max(sheets, key=lambda sheet: _sheet_score(sheet, source)).title)
    numbered = _numbered(sheets[names.index(name)])
    rows = collect_rows(reporting(numbered, height, READING, progress), source)
    others = joined(other for other in names if other != name)
    return Table(
        source=source,
        rows=rows,
        header=find_header(rows),
        sheet=name,
        sheets=names,
        notices=(
            Message(
                "list.sheet-read",
                "Read the sheet {name}, and not {others}.",
                name=name,
                others=others,
            ),
        )
        if others and not wanted
        else (),
    )


def _sheet_score(sheet: Any, source: str) -> tuple[bool, int, bool]:
    top = collect_rows(islice(_numbered(sheet), HEADER_WITHIN_ROWS), source)
    known = max((known_headers(row.cells) for row in top), default=0)
    return sheet.sheet_state == "visible", known, bool(top)


def _numbered(sheet: Any) -> Iterator[tuple[int, Sequence[object]]]:
    return enumerate(islice(sheet.iter_rows(values_only=True), MAX_LINES), 1)
