"""Pydantic's errors as DMAN's own messages."""

import re
from collections.abc import Collection, Mapping
from typing import TYPE_CHECKING

from pydantic import ValidationError

from dman_gui.files.toml.errors import DataError, quoted, suggestion
from dman_gui.model.messages import Message

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails

MISSING = Message("data.missing", "is missing")

_NUMBER = Message("data.type-number", "a number")
_LIST = Message("data.type-list", "a list in [brackets]")
_TABLE = Message("data.type-table", "a table")
# By the first word of Pydantic's name for the error.
_TYPES = {
    "int": Message("data.type-integer", "a whole number"),
    "float": _NUMBER,
    "finite": _NUMBER,
    "string": Message("data.type-text", "text in quotes"),
    "bool": Message("data.type-boolean", "true or false"),
    "date": Message("data.type-date", "a date such as 2026-01-31"),
    "time": Message("data.type-time", "a time such as 08:05:00"),
    "datetime": Message("data.type-datetime", "a date and time such as 2026-01-31T08:05:00"),
    "list": _LIST,
    "tuple": _LIST,
    "frozen": _LIST,
    "dict": _TABLE,
    "mapping": _TABLE,
    "model": _TABLE,
}


def data_error(error: ValidationError) -> DataError:
    """The first of Pydantic's errors."""
    details = error.errors(include_url=False)[0]
    keys = [key for key in details["loc"] if key != "[key]"]
    raised = details.get("ctx", {}).get("error")
    if isinstance(raised, DataError):
        return DataError(raised.problem, *keys, *raised.keys)
    return DataError(_problem(details), *keys)


def unknown_key(key: str, known: Collection[str]) -> DataError:
    problem = Message("data.unknown-key", "unknown key{hint}", hint=suggestion(key, known))
    return DataError(problem, key)


def _problem(details: "ErrorDetails") -> str:
    kind, context, given = details["type"], details.get("ctx", {}), _described(details["input"])
    match kind:
        case "missing":
            return MISSING
        case "value_error":
            return str(context["error"])
        case "literal_error" | "enum":
            hint = suggestion(str(details["input"]), re.findall(r"'([^']*)'", context["expected"]))
            return Message("data.not-a-choice", "cannot be {given}{hint}", given=given, hint=hint)
        case "string_too_short":
            return Message("data.empty", "cannot be empty")
        case "string_too_long":
            return Message(
                "data.long-text",
                "must have at most {most:,} characters",
                most=context["max_length"],
            )
        case "too_short":
            return Message(
                "data.too-few",
                "needs at least {least}, not {count}",
                least=context["min_length"],
                count=context["actual_length"],
            )
        case "too_long":
            return Message(
                "data.too-many",
                "takes at most {most}, not {count}",
                most=context["max_length"],
                count=context["actual_length"],
            )
        case "greater_than" | "greater_than_equal" | "less_than" | "less_than_equal":
            return _out_of_range(context, given)
        case "list_type" | "tuple_type" if isinstance(details["input"], Mapping):
            return Message(
                "data.table-for-list",
                "needs a list; start each entry with [[{key}]], in two brackets",
                key=details["loc"][-1],
            )
    if wanted := _TYPES.get(kind.split("_")[0]):
        return Message("data.wrong-type", "needs {wanted}, not {given}", wanted=wanted, given=given)
    return Message(
        "data.invalid", "cannot be {given} ({reason})", given=given, reason=details["msg"]
    )


def _out_of_range(context: Mapping[str, object], given: str) -> Message:
    ((comparison, limit),) = context.items()
    if isinstance(limit, float) and limit.is_integer():
        limit = int(limit)
    bounds = {
        "gt": Message("data.bound-above", "greater than {limit}", limit=limit),
        "ge": Message("data.bound-least", "greater than or equal to {limit}", limit=limit),
        "lt": Message("data.bound-below", "less than {limit}", limit=limit),
        "le": Message("data.bound-most", "less than or equal to {limit}", limit=limit),
    }
    return Message(
        "data.out-of-range", "must be {bound}, not {given}", bound=bounds[comparison], given=given
    )


def _described(value: object) -> str:
    if isinstance(value, Mapping):
        return _TABLE
    return Message("data.given-list", "a list") if isinstance(value, list) else quoted(value)
