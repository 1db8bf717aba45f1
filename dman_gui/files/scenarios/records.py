"""The model's small records as plain data, exactly: times in ISO 8601, defaults left out."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import fields
from datetime import datetime
from functools import cache, lru_cache
from typing import Any, TypeVar, cast

from pydantic import TypeAdapter, ValidationError

from dman_gui.files.toml import DataError, known_name, suggestion, under
from dman_gui.model.measures import (
    Closure,
    Deicing,
    LowVisibility,
    Mdi,
    Measure,
    RunwayChange,
    StartupStop,
)
from dman_gui.model.times import Period, Time, from_datetime, to_datetime

T = TypeVar("T")

_TIMES = frozenset(
    {"eobt", "tobt", "etot", "ctot", "pin", "eldt"}
    | {"ardt", "asat", "aobt", "at_runway", "atot"}
    | {"ttot", "tsat", "start_at", "overdue_since", "queued_at", "rerouted_eta", "told"}
    | {"issued", "due", "acknowledged"}
    | {"start", "end", "at"}
)


_MEASURES: Mapping[str, type[Measure]] = {
    "closure": Closure,
    "startup_stop": StartupStop,
    "mdi": Mdi,
    "low_visibility": LowVisibility,
    "runway_change": RunwayChange,
    "deicing": Deicing,
}
_KINDS = {kind: name for name, kind in _MEASURES.items()}

Row = dict[str, Any]


def each_row(key: str, rows: Sequence[Row], convert: Callable[[Row], T]) -> tuple[T, ...]:
    """`convert` gets a copy of each row, and its faults are given the row's place."""
    converted = []
    for index, row in enumerate(rows):
        with under(key, index):
            converted.append(convert(dict(row)))
    return tuple(converted)


def records(kind: type[T], key: str, rows: Sequence[Row]) -> tuple[T, ...]:
    return each_row(key, rows, lambda row: record_from_data(kind, row))


def measure_to_row(measure: Measure) -> Row:
    return {"kind": _KINDS[type(measure)], **record_to_data(measure)}


def measure_from_row(row: Row) -> Measure:
    name = known_name(str(row.pop("kind", "")), _MEASURES, "kind of measure", "kind")
    return record_from_data(_MEASURES[name], row)


def values_to_data(values: Mapping[str, Any]) -> Row:
    """Some of a record's fields."""
    return {name: _plain(name, value) for name, value in values.items()}


def with_values(record: T, data: object) -> T:
    """The record with the fields that `values_to_data` wrote."""
    if not isinstance(data, Mapping):
        raise DataError("needs a table in {braces}")
    return record_from_data(type(record), {**record_to_data(record), **data})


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
