"""Saved mappings, as TOML."""

from collections.abc import Mapping
from dataclasses import fields
from datetime import date, time
from pathlib import Path
from typing import Annotated, Any

import pydantic
import tomlkit

from dman_gui.files import toml
from dman_gui.files.atomic import write_atomically
from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.mapping import ListMapping
from dman_gui.files.lists.statuses import RowKind
from dman_gui.files.times.parsing import checked_format, parse_zone


def _checked_zone(text: str) -> str:
    if text:
        parse_zone(text)
    return text


def _header_or_number(value: object) -> str | int:
    if isinstance(value, str) or (type(value) is int and value > 0):
        return value
    raise ValueError("needs a header in quotes, or a column's number from 1")


class _MappingFile(toml.Document):
    columns: Mapping[Field, Annotated[str | int, pydantic.PlainValidator(_header_or_number)]] = {}
    recognise: bool = True
    defaults: Mapping[Field, Annotated[str, pydantic.Field(coerce_numbers_to_str=True)]] = {}
    statuses: Mapping[str, RowKind] = {}
    sheet: str = ""
    encoding: str = ""
    header_line: pydantic.NonNegativeInt | None = None
    time_format: Annotated[str, pydantic.AfterValidator(checked_format)] = ""
    day_first: bool | None = None
    day: date | None = None
    day_starts: time | None = None
    time_zone: Annotated[str, pydantic.AfterValidator(_checked_zone)] = ""
    home: str = ""
    merge_codeshares: bool = False
    skip_bad_rows: bool = False


def load_mapping(path: Path) -> ListMapping:
    file = toml.read_toml(path, lambda data: toml.validate(_MappingFile, data))
    return ListMapping(**{key.name: getattr(file, key.name) for key in fields(ListMapping)})


def save_mapping(mapping: ListMapping, path: Path) -> None:
    write_atomically(path, mapping_text(mapping).encode())


def mapping_text(mapping: ListMapping) -> str:
    """Only what differs from the defaults is written."""
    data: dict[str, Any] = {"format": _MappingFile.newest_format}
    for key in fields(ListMapping):
        value = getattr(mapping, key.name)
        if value == getattr(ListMapping(), key.name):
            continue
        if isinstance(value, Mapping):
            value = {str(k): v if isinstance(v, int) else str(v) for k, v in value.items()}
        data[key.name] = value
    return tomlkit.dumps(data)
