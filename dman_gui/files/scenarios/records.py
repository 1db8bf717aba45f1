"""The model's small records as plain data, exactly: times in ISO 8601, defaults left out."""

from collections.abc import Mapping
from dataclasses import fields
from datetime import datetime
from functools import cache, lru_cache
from typing import Any, TypeVar, cast

from pydantic import TypeAdapter, ValidationError

from dman_gui.files.toml import DataError, suggestion
from dman_gui.model.times import Period, Time, from_datetime, to_datetime

T = TypeVar("T")

_TIMES = frozenset(
    {"eobt", "tobt", "etot", "ctot", "pin", "queued_at", "eldt"}
    | {"ardt", "asat", "aobt", "at_runway", "atot"}
    | {"ttot", "tsat", "issued", "due", "acknowledged"}
    | {"start", "end", "at"}
)


def record_to_data(record: Any) -> dict[str, Any]:
    data = {}
    for name, default in _defaults(cast(type, type(record))).items():
        value = getattr(record, name)
        if value != default:
            data[name] = _plain(name, value)
    return data


def record_from_data(kind: type[T], data: object) -> T:
    if not isinstance(data, Mapping):
        raise DataError("needs a table in {braces}")
    known = _defaults(cast(type, kind))
    for key in data:
        if key not in known:
            raise DataError(f"unknown key{suggestion(key, known)}", key)
    try:
        return cast(T, _adapter(cast(type, kind)).validate_python(_with_times(data)))
    except ValidationError as error:
        fault = error.errors(include_url=False)[0]
        raise DataError(fault["msg"].removeprefix("Value error, "), *fault["loc"]) from None


@lru_cache(maxsize=1 << 16)
def time_to_data(time: Time) -> str:
    return to_datetime(time).isoformat()


def time_from_data(text: object, key: str) -> Time:
    try:
        return from_datetime(datetime.fromisoformat(cast(str, text)))
    except (TypeError, ValueError):
        raise DataError("needs a time such as 2026-01-01T08:10:00", key) from None


@cache
def _defaults(kind: type) -> dict[str, object]:
    return {field.name: field.default for field in fields(kind)}


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def _plain(name: str, value: Any) -> object:
    if isinstance(value, Period):
        return [None if time is None else time_to_data(time) for time in value]
    if name in _TIMES and value is not None:
        return time_to_data(value)
    return sorted(value) if isinstance(value, frozenset) else value


def _with_times(data: Mapping[str, Any]) -> dict[str, Any]:
    converted = dict(data)
    for key, value in data.items():
        if key in _TIMES and value is not None:
            converted[key] = time_from_data(value, key)
        elif key == "period" and isinstance(value, list):
            converted[key] = [None if end is None else time_from_data(end, key) for end in value]
    return converted
