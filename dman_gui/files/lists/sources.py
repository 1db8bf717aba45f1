"""From a file or a paste to a table. The content decides the format, not the file's name."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from dman_gui.files.ats import has_messages
from dman_gui.files.code_pages import Guess, is_clear
from dman_gui.files.lists.cdm_data import is_cdm_data, read_cdm_data
from dman_gui.files.lists.delimited import has_known_header, read_delimited
from dman_gui.files.lists.flight_plans import read_flight_plans
from dman_gui.files.lists.mapping import AmbiguityError, Answer, ListMapping
from dman_gui.files.lists.networks import is_snapshot
from dman_gui.files.lists.records import json_table, parse_json
from dman_gui.files.lists.snapshots import read_snapshot
from dman_gui.files.lists.table import NO_FLIGHTS, Table
from dman_gui.files.lists.unread_formats import (
    refuse_large_unread_file,
    refuse_unread_bytes,
    refuse_unread_text,
)
from dman_gui.files.lists.workbooks import is_workbook, read_workbook
from dman_gui.files.progress import Progress
from dman_gui.files.text import MAX_FILE_BYTES, MEGABYTE, decode, read_bytes
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

_MOST_ENCODINGS = 4
_JSON = re.compile(r'\s*(?:\{\s*["}]|\[\s*[\[{\]])')


def read_table(
    path: Path,
    mapping: ListMapping | None = None,
    airport: Airport | None = None,
    *,
    progress: Progress | None = None,
) -> Table:
    source, mapping = str(path), mapping or ListMapping()
    refuse_large_unread_file(path)
    data = read_bytes(path)
    refuse_unread_bytes(data, source)
    if is_workbook(data):
        return _require_rows(read_workbook(data, source, mapping, progress))
    text, guesses = decode(data, source, mapping.encoding)
    if guesses and not is_clear(guesses):
        raise _which_encoding(text, source, guesses)
    table = _read_text(text, source, mapping, airport, progress)
    if not guesses:
        return table
    notice = Message(
        "list.encoding-guessed",
        "The file is not Unicode; it was read as {guessed} ({preview}).",
        guessed=guesses[0].code_page.name,
        preview=guesses[0].label,
    )
    return replace(table, guessed_encodings=tuple(guesses), notices=(notice, *table.notices))


def pasted_table(
    text: str,
    mapping: ListMapping | None = None,
    airport: Airport | None = None,
    *,
    progress: Progress | None = None,
) -> Table:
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
    return _read_text(text, source, mapping or ListMapping(), airport, progress)


def encoding_answers(guesses: Sequence[Guess]) -> list[Answer]:
    """Each shows the file's own words as that code page reads them."""
    labels = {guess.code_page.name: guess.label for guess in guesses[:_MOST_ENCODINGS]}
    return [Answer(text, f"--encoding {name}", {"encoding": name}) for name, text in labels.items()]


def _which_encoding(text: str, source: str, guesses: Sequence[Guess]) -> AmbiguityError:
    line = next(number for number, line in enumerate(text.split("\n"), 1) if not line.isascii())
    cause = Message(
        "list.which-encoding", "the file does not name its encoding: which reading is right?"
    )
    return AmbiguityError(InputError(cause, source=source, line=line), encoding_answers(guesses))


def _read_text(
    text: str, source: str, mapping: ListMapping, airport: Airport | None, progress: Progress | None
) -> Table:
    refuse_unread_text(text, source)
    if is_cdm_data(text):
        return read_cdm_data(text, source)
    if source.lower().endswith(".json") or _JSON.match(text):
        document = parse_json(text, source)
        if is_snapshot(document):
            return read_snapshot(document, source, mapping.home, airport)
        return _require_rows(json_table(document, source, progress))
    # A list may quote a message in one of its cells.
    if has_messages(text) and not has_known_header(text):
        return read_flight_plans(text, source, airport)
    return _require_rows(read_delimited(text, source, mapping.separator, progress))


def _require_rows(table: Table) -> Table:
    if not table.rows:
        raise table.error(NO_FLIGHTS)
    return table
