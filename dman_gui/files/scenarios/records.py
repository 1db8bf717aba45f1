"""Storing a dataclass as one row of JSON, under keys and defaults that belong to the format.

A `RecordFormat` lists each stored key beside the attribute that it fills. So an attribute can be
renamed, or given another default, without changing what a saved file means.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING as NO_DEFAULT
from dataclasses import fields
from datetime import datetime
from functools import cached_property, lru_cache
from typing import Any, Generic, NamedTuple, TypeVar, cast

from pydantic import TypeAdapter, ValidationError

from dman_gui.files.toml import DataError, errors_under
from dman_gui.files.toml.problems import MISSING, data_error, unknown_key
from dman_gui.model.messages import Message
from dman_gui.model.times import Period, Time, from_datetime, to_datetime

T = TypeVar("T")
Row = dict[str, Any]


class Codec(NamedTuple):
    """How a value other than None is written and read, if JSON does not hold it as it is."""

    write: Callable[[Any], object]
    read: Callable[[Any], object]


class Key(NamedTuple):
    """One key of a stored row."""

    name: str
    attribute: str
    default: object = NO_DEFAULT
    """What the attribute is when a row lacks the key. Without a default the key is required."""
    codec: Codec | None = None


class RecordFormat(Generic[T]):
    """The keys of one dataclass, in the order in which they are written."""

    def __init__(self, kind: type[T], *keys: Key) -> None:
        attributes = {field.name for field in fields(cast(Any, kind))}
        if differing := attributes ^ {key.attribute for key in keys}:
            raise TypeError(f"{kind.__name__} and its stored keys differ in {sorted(differing)}")
        self.kind = kind
        self.keys = keys
        self._by_name = {key.name: key for key in keys}
        self._by_attribute = {key.attribute: key for key in keys}
        self._defaults = {k.attribute: k.default for k in keys if k.default is not NO_DEFAULT}

    def to_row(self, record: T, *, with_defaults: bool = False) -> Row:
        return {
            key.name: _written(key, value)
            for key in self.keys
            if (value := getattr(record, key.attribute)) != key.default or with_defaults
        }

    def from_row(self, row: Row) -> T:
        values = self._defaults | self._values(row)
        if len(values) < len(self.keys):
            raise DataError(MISSING, next(k.name for k in self.keys if k.attribute not in values))
        return self._validated(values)

    def from_rows(self, key: str, rows: Sequence[Row]) -> tuple[T, ...]:
        """`key` is that of the list, for errors."""
        return each_row(key, rows, self.from_row)

    def changes_to_row(self, changes: Mapping[str, Any]) -> Row:
        """New values for some attributes. A default is written like any other value."""
        keys = (self._by_attribute[attribute] for attribute in changes)
        return {key.name: _written(key, changes[key.attribute]) for key in keys}

    def changes_from_row(self, record: T, row: Row) -> dict[str, Any]:
        """What `changes_to_row` was given, validated as changes to `record`."""
        changes = self._values(row)
        old = {attribute: getattr(record, attribute) for attribute in self._by_attribute}
        changed = self._validated(old | changes)
        return {attribute: getattr(changed, attribute) for attribute in changes}

    def _values(self, row: Row) -> dict[str, Any]:
        values = {}
        for name, value in row.items():
            if (key := self._by_name.get(name)) is None:
                raise unknown_key(name, self._by_name)
            try:
                values[key.attribute] = _read(key, value)
            except DataError as error:
                raise DataError(error.problem, name) from None
        return values

    def _validated(self, values: Mapping[str, Any]) -> T:
        try:
            return self._adapter.validate_python(values)
        except ValidationError as invalid:
            error = data_error(invalid)
        names = [self._by_attribute[str(attribute)].name for attribute in error.keys[:1]]
        raise DataError(error.problem, *names, *error.keys[1:])

    @cached_property
    def _adapter(self) -> TypeAdapter[T]:
        return TypeAdapter(self.kind)


def _written(key: Key, value: object) -> object:
    return value if key.codec is None or value is None else key.codec.write(value)


def _read(key: Key, value: object) -> object:
    return value if key.codec is None or value is None else key.codec.read(value)


def each_row(key: str, rows: Sequence[Row], convert: Callable[[Row], T]) -> tuple[T, ...]:
    """`convert` gets a copy of each row, and its errors are given the row's place."""
    converted = []
    for index, row in enumerate(rows):
        with errors_under(key, index):
            converted.append(convert(dict(row)))
    return tuple(converted)


@lru_cache(maxsize=1 << 16)
def time_to_data(time: Time) -> str:
    return to_datetime(time).isoformat()


def time_from_data(text: object, *keys: str) -> Time:
    try:
        return from_datetime(datetime.fromisoformat(cast(str, text)))
    except (TypeError, ValueError):
        problem = Message("scenario-file.not-a-time", "needs a time such as 2026-01-01T08:10:00")
        raise DataError(problem, *keys) from None


def _period_to_data(period: Period) -> list[str | None]:
    return [None if time is None else time_to_data(time) for time in (period.start, period.end)]


def _period_from_data(ends: object) -> Period:
    if not isinstance(ends, list) or len(ends) != 2:
        raise DataError(Message("scenario-file.not-a-period", "needs a list of a start and an end"))
    start, end = (None if text is None else time_from_data(text) for text in ends)
    return Period(start=start, end=end)


TIME = Codec(time_to_data, time_from_data)
PERIOD = Codec(_period_to_data, _period_from_data)
SET = Codec(sorted, lambda items: items)
