"""From a file or a paste to a table. The content decides the format, not the file's name."""

import re
from dataclasses import replace
from pathlib import Path

from dman_gui.files.lists.delimited import read_delimited
from dman_gui.files.lists.records import read_json
from dman_gui.files.lists.table import NO_FLIGHTS, Table
from dman_gui.files.progress import Progress
from dman_gui.files.text import MAX_FILE_BYTES, MEGABYTE, decode, read_bytes
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

_ZIP = b"PK\x03\x04"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_JSON = re.compile(r'\s*(?:\{\s*["}]|\[\s*[\[{\]])')


def read_table(
    path: Path, *, sheet: str = "", encoding: str = "", progress: Progress | None = None
) -> Table:
    data, source = read_bytes(path), str(path)
    if data.startswith(_ZIP):
        from dman_gui.files.lists.workbook import read_workbook

        return _require_rows(read_workbook(data, source, sheet, progress))
    if data.startswith(_OLD_EXCEL):
        cause = Message(
            "list.old-excel",
            "this is an old or password-protected Excel file; save it as plain XLSX or CSV",
        )
        raise InputError(cause, source=source)
    text, guessed = decode(data, source, encoding)
    table = _read_text(text, source, path.suffix.lower() == ".json", progress)
    if guessed:
        notice = Message(
            "list.encoding-guessed",
            "The file is not Unicode; it was read as {guessed}.",
            guessed=guessed,
        )
        return replace(table, guessed_encoding=guessed, notices=(notice,))
    return table


def pasted_table(text: str, progress: Progress | None = None) -> Table:
    """Cells copied from a spreadsheet, or the text of any list."""
    source = Message("list.pasted", "pasted text")
    if len(text) > MAX_FILE_BYTES:
        raise InputError(
            Message(
                "list.long-paste",
                "it is past the limit of {megabytes} MB",
                megabytes=MAX_FILE_BYTES // MEGABYTE,
            ),
            source=source,
        )
    text = decode(text.encode(errors="replace"), source, "utf-8").text
    return _read_text(text, source, False, progress)


def _read_text(text: str, source: str, is_json: bool, progress: Progress | None) -> Table:
    read = read_json if is_json or _JSON.match(text) else read_delimited
    return _require_rows(read(text, source, progress))


def _require_rows(table: Table) -> Table:
    if not table.rows:
        raise table.error(NO_FLIGHTS)
    return table
