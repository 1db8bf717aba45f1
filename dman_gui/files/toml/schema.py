"""Pydantic tables, and their complaints in plain words."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator
from pydantic_core import PydanticCustomError

from dman_gui.files.toml.errors import DataError, quoted, suggestion

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails

_NEEDS = {
    "int": "a whole number",
    "float": "a number",
    "finite": "a number",
    "string": "text in quotes",
    "bool": "true or false",
    "list": "a list in [brackets]",
    "tuple": "a list in [brackets]",
    "dict": "a table",
    "model": "a table",
}


class Table(BaseModel):
    """A table that refuses unknown keys."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _check_keys(cls, data: object) -> object:
        if isinstance(data, Mapping):
            cls.check_keys(data)
        return data

    @classmethod
    def check_keys(cls, data: Mapping[Any, object]) -> None:
        """Runs first, so that a mistyped key is named rather than the one it leaves missing."""
        if cls.model_config["extra"] != "forbid":
            return
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in data:
            if key not in known:
                raise _at_key(str(key), f"unknown key{suggestion(str(key), known)}")


class Document(Table):
    """The top table of a file."""

    newest_format: ClassVar[int] = 1
    format: int = 1

    @classmethod
    def check_keys(cls, data: Mapping[Any, object]) -> None:
        # A newer format's keys are not typing mistakes, so the format is judged before them.
        found = data.get("format", 1)
        if isinstance(found, str) and re.fullmatch("[0-9]{1,3}", found):
            found = int(found)
        if type(found) is not int or found < 1:
            raise _at_key("format", f"needs a whole number such as {cls.newest_format}")
        if found > cls.newest_format:
            raise _at_key(
                "format",
                f"this is format {found}, from a newer DMAN; "
                f"this version reads format {cls.newest_format}",
            )
        super().check_keys(data)


_Schema = TypeVar("_Schema", bound=BaseModel)


def validate(schema: type[_Schema], data: object) -> _Schema:
    """`data` as a `schema`, or a `DataError` for its first fault."""
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        fault = error.errors(include_url=False)[0]
        keys = [key for key in fault["loc"] if key != "[key]"]
        if fault["type"] == "key":
            keys.append(fault["ctx"]["key"])
        raise DataError(_problem(fault), *keys) from None


def _at_key(key: str, problem: str) -> PydanticCustomError:
    return PydanticCustomError("key", "{problem}", {"key": key, "problem": problem})


def _problem(fault: "ErrorDetails") -> str:
    given, context = fault["input"], fault.get("ctx", {})
    match fault["type"]:
        case "key":
            return str(context["problem"])
        case "missing":
            return "is missing"
        case "value_error":
            return str(context["error"])
        case "literal_error" | "enum":
            choices = re.findall(r"'([^']*)'", context["expected"])
            return f"cannot be {_described(given)}{suggestion(str(given), choices)}"
        case "string_too_short":
            return "cannot be empty"
        case "too_short":
            return f"needs at least {context['min_length']}, not {context['actual_length']}"
        case "too_long":
            return f"takes at most {context['max_length']}, not {context['actual_length']}"
        case "list_type" | "tuple_type" if isinstance(given, Mapping):
            return f"needs a list; start each entry with [[{fault['loc'][-1]}]], in two brackets"
        case kind if kind.split("_")[0] in _NEEDS and kind != "string_too_long":
            return f"needs {_NEEDS[kind.split('_')[0]]}, not {_described(given)}"
    return f"{re.sub(r'^(Input|String) should', 'must', fault['msg'])}, not {_described(given)}"


def _described(value: object) -> str:
    if isinstance(value, Mapping):
        return "a table"
    return "a list" if isinstance(value, list) else quoted(value)
