"""JSON in its usual shapes, and DataFrames."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import TYPE_CHECKING, Any

from dman_gui.files.json_errors import json_problem
from dman_gui.files.lists.fields import normalised
from dman_gui.files.lists.table import (
    MAX_COLUMNS,
    MAX_ROWS,
    Table,
    collect_rows,
    find_header,
    known_headers,
    record_place,
    too_many_rows,
)
from dman_gui.files.progress import READING, Progress, reporting
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

if TYPE_CHECKING:
    import pandas as pd

PLAN_FORMAT = 1
_MOST_BRACKETS = 10 * MAX_ROWS
"""Each becomes an object in memory before a single row can be counted."""
_LIST_KEYS = ("flights", "departures", "data", "rows", "records", "items", "results")
_TOO_DEEP = Message("list.deep-json", "the JSON is nested too deeply")
_NOT_FLIGHTS = Message(
    "list.not-flights", 'expected a list of flights, or an object with one under "flights"'
)


def read_json(text: str, source: str) -> Table:
    return json_table(parse_json(text, source), source)


def parse_json(text: str, source: str) -> Any:
    if text.count("{") + text.count("[") > _MOST_BRACKETS:
        raise too_many_rows(source)
    try:
        return _parse(text)
    except json.JSONDecodeError as error:
        cause = Message(
            "list.bad-json", "this is not valid JSON: {problem}", problem=json_problem(error)
        )
        raise InputError(cause, source=source, line=error.lineno, column=str(error.colno)) from None
    except RecursionError:
        raise InputError(_TOO_DEEP, source=source) from None


def json_table(document: Any, source: str, progress: Progress | None = None) -> Table:
    try:
        records = _find_records(document, source)
        if records and all(isinstance(record, list) for record in records):
            rows = collect_rows(enumerate(records, 1), source)
            return Table(source=source, rows=rows, header=find_header(rows), has_records=True)
        flat = [_flatten(record, source, number) for number, record in enumerate(records, 1)]
    except RecursionError:
        raise InputError(_TOO_DEEP, source=source) from None
    # One name past the limit is enough to have the table refused.
    names = list(dict.fromkeys(chain.from_iterable(flat)))[: MAX_COLUMNS + 1]
    values = ([record.get(name) for name in names] for record in flat)
    return _table(names, reporting(values, len(flat), READING, progress), source)


def read_frame(frame: "pd.DataFrame") -> Table:
    if any(name is not None and name not in frame.columns for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    values = frame.astype(object).where(frame.notna(), None).itertuples(index=False, name=None)
    return _table(list(frame.columns), values, "DataFrame")


def _table(names: Sequence[object], values: Iterable[Sequence[object]], source: str) -> Table:
    rows = collect_rows(enumerate(chain([names], values)), source)
    header = rows[0] if rows and rows[0].line == 0 else None
    return Table(source=source, rows=rows, header=header, has_records=True)


def _parse(text: str) -> Any:
    """One document, or one on each line. Numbers stay as written; NaN is an empty cell."""
    decoder = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=lambda _: None)
    try:
        return decoder.decode(text)
    except json.JSONDecodeError as error:
        try:
            return [decoder.decode(line) for line in text.split("\n") if line.strip()]
        except json.JSONDecodeError:
            raise error from None


def _find_records(document: Any, source: str) -> list[Any]:
    if isinstance(document, list):
        return document
    if not isinstance(document, dict):
        raise InputError(_NOT_FLIGHTS, source=source)
    keyed = {normalised(key): value for key, value in document.items()}
    _refuse_newer(keyed.get("format"), source)
    if isinstance(keyed.get("columns"), list) and isinstance(keyed.get("data"), list):
        return [keyed["columns"], *keyed["data"]]
    for key in _LIST_KEYS:
        if isinstance(keyed.get(key), list | dict):
            return _with_arrivals(_find_records(keyed[key], source), keyed.get("arrivals"))
    nested = [value for value in document.values() if isinstance(value, list | dict)]
    if not nested:
        return [document]
    if len(nested) == len(document) and known_headers(document) > 1:
        return _from_columns(document, source)
    if len(nested) == 1:
        return _find_records(nested[0], source)
    raise InputError(_NOT_FLIGHTS, source=source)


def _from_columns(document: dict[str, Any], source: str) -> list[Any]:
    """A list or an object for each column, as pandas writes by default."""
    records: dict[object, dict[str, object]] = {}
    for name, cells in document.items():
        for row, cell in cells.items() if isinstance(cells, dict) else enumerate(cells):
            records.setdefault(row, {})[name] = cell
    if any(len(cells) != len(records) for cells in document.values()):
        raise InputError(
            Message("list.uneven-columns", "the columns must all have the same rows"), source=source
        )
    return list(records.values())


def _refuse_newer(version: object, source: str) -> None:
    if isinstance(version, str) and version.isdecimal() and float(version) > PLAN_FORMAT:
        cause = Message(
            "list.newer-format",
            "format {version} is newer than this version of DMAN reads; update DMAN",
            version=version,
        )
        raise InputError(cause, source=source)


def _with_arrivals(departures: list[Any], arrivals: object) -> list[Any]:
    if not isinstance(arrivals, list):
        return departures
    return departures + [
        {**record, "movement": "arrival"} if isinstance(record, dict) else record
        for record in arrivals
    ]


def _flatten(record: object, source: str, number: int) -> dict[str, object]:
    if not isinstance(record, dict):
        raise InputError(
            Message("list.not-an-object", "a flight must be an object"),
            source=record_place(source, number),
        )
    return dict(_leaves(record, ""))


def _leaves(record: dict[str, Any], prefix: str) -> Iterator[tuple[str, object]]:
    for key, value in record.items():
        if isinstance(value, dict):
            yield from _leaves(value, f"{prefix}{key}.")
        else:
            yield prefix + key, ",".join(map(str, value)) if isinstance(value, list) else value
