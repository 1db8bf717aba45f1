"""Saved mappings, as TOML."""

from collections.abc import Mapping
from datetime import date, time
from pathlib import Path
from typing import Annotated

import pydantic
import tomlkit

from dman_gui.files import toml
from dman_gui.files.atomic import write_atomically
from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.mapping import ListMapping
from dman_gui.files.lists.statuses import RowKind
from dman_gui.files.times.parsing import checked_format
from dman_gui.files.times.zones import checked_zone
from dman_gui.model.messages import Message


def _header_or_number(value: object) -> str | int:
    if isinstance(value, str) or (type(value) is int and value > 0):
        return value
    raise ValueError(
        Message(
            "list.bad-column-reference", "needs a header in quotes, or a column's number from 1"
        )
    )


_Column = Annotated[str | int, pydantic.PlainValidator(_header_or_number)]


class _MappingFile(toml.Document):
    columns: Mapping[Field, _Column] = {}
    recognise: bool = True
    ignore: tuple[_Column, ...] = ()
    defaults: Mapping[Field, Annotated[str, pydantic.Field(coerce_numbers_to_str=True)]] = {}
    statuses: Mapping[str, RowKind] = {}
    sheet: str = ""
    skip_hidden_rows: bool = False
    encoding: str = ""
    separator: str = ""
    header_line: pydantic.NonNegativeInt | None = None
    time_format: Annotated[str, pydantic.AfterValidator(checked_format)] = ""
    day_first: bool | None = None
    day: date | None = None
    day_starts: time | None = None
    time_zone: Annotated[str, pydantic.AfterValidator(checked_zone)] = ""
    home: str = ""
    merge_codeshares: bool = False
    skip_bad_rows: bool = False


def load_mapping(path: Path) -> ListMapping:
    file = toml.read_toml(path, lambda data: toml.validate(_MappingFile, data))
    return ListMapping(
        columns=file.columns,
        recognise=file.recognise,
        ignore=file.ignore,
        defaults=file.defaults,
        statuses=file.statuses,
        sheet=file.sheet,
        skip_hidden_rows=file.skip_hidden_rows,
        encoding=file.encoding,
        separator=file.separator,
        header_line=file.header_line,
        time_format=file.time_format,
        day_first=file.day_first,
        day=file.day,
        day_starts=file.day_starts,
        time_zone=file.time_zone,
        home=file.home,
        merge_codeshares=file.merge_codeshares,
        skip_bad_rows=file.skip_bad_rows,
    )


def save_mapping(mapping: ListMapping, path: Path) -> None:
    write_atomically(path, mapping_text(mapping).encode())


def mapping_text(mapping: ListMapping) -> str:
    """Only what differs from the defaults is written."""
    file = _MappingFile.model_construct(
        columns={field.stored_name: column for field, column in mapping.columns.items()},
        recognise=mapping.recognise,
        ignore=mapping.ignore,
        defaults={field.stored_name: text for field, text in mapping.defaults.items()},
        statuses={word: str(kind) for word, kind in mapping.statuses.items()},
        sheet=mapping.sheet,
        skip_hidden_rows=mapping.skip_hidden_rows,
        encoding=mapping.encoding,
        separator=mapping.separator,
        header_line=mapping.header_line,
        time_format=mapping.time_format,
        day_first=mapping.day_first,
        day=mapping.day,
        day_starts=mapping.day_starts,
        time_zone=mapping.time_zone,
        home=mapping.home,
        merge_codeshares=mapping.merge_codeshares,
        skip_bad_rows=mapping.skip_bad_rows,
    )
    return tomlkit.dumps({"format": _MappingFile.newest_format, **file.changed_keys()})
