"""Kinds of value that several formats share."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints

from dman_gui.model.messages import Message
from dman_gui.model.times import DAY, MINUTE


def _no_boolean(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError(Message("data.boolean-number", "needs a number, not true or false"))
    return value


def _as_text(value: object) -> object:
    """Runway 34 is often typed without quotes."""
    return str(value) if type(value) is int else value


def _printable(name: str) -> str:
    if not name.isprintable():
        raise ValueError(
            Message(
                "data.control-characters", "a name cannot hold line breaks or control characters"
            )
        )
    return name


def _as_list(value: object) -> object:
    return [value] if isinstance(value, str | int) else value


Number = Annotated[float, BeforeValidator(_no_boolean)]
Seconds = Annotated[int, Field(ge=0, le=DAY), BeforeValidator(_no_boolean)]
Minutes = Annotated[float, Field(ge=0, le=DAY // MINUTE), BeforeValidator(_no_boolean)]
LatLon = tuple[Annotated[Number, Field(ge=-90, le=90)], Annotated[Number, Field(ge=-180, le=180)]]
Text = Annotated[str, StringConstraints(strip_whitespace=True), BeforeValidator(_as_text)]
Name = Annotated[
    str,
    StringConstraints(strip_whitespace=True, min_length=1, max_length=100),
    BeforeValidator(_as_text),
    AfterValidator(_printable),
]
Names = Annotated[tuple[Name, ...], BeforeValidator(_as_list)]
"""A list of names, or one alone."""


def plain(**values: object) -> dict[str, Any]:
    """A table to be written: lists for tuples, and no keys for what is empty or not given."""
    return {
        key: _plain_value(value)
        for key, value in values.items()
        if value or isinstance(value, int | float)
    }


def _plain_value(value: object) -> object:
    if isinstance(value, tuple | list):
        return [_plain_value(item) for item in value]
    return dict(value) if isinstance(value, Mapping) else value


def seconds(in_minutes: float) -> int:
    return round(in_minutes * MINUTE)


def minutes(in_seconds: int) -> float:
    """The shortest decimal that `seconds` turns back into the same whole seconds."""
    return in_seconds // MINUTE if in_seconds % MINUTE == 0 else round(in_seconds / MINUTE, 2)
