"""The base classes of a file's tables, and validation against them."""

import re
from collections.abc import Mapping
from typing import Any, ClassVar, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from dman_gui.files.toml.errors import DataError
from dman_gui.files.toml.problems import data_error, unknown_key
from dman_gui.model.messages import Message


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
                raise unknown_key(str(key), known)

    def changed_keys(self) -> dict[str, Any]:
        """The keys whose values are not the format's defaults, which are all that a file needs."""
        known = type(self).model_fields
        return {key: value for key, value in self if value != known[key].default}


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
            raise DataError(
                Message(
                    "data.bad-format",
                    "needs a whole number such as {newest}",
                    newest=cls.newest_format,
                ),
                "format",
            )
        if found > cls.newest_format:
            raise DataError(
                Message(
                    "data.newer-format",
                    "this is format {found}, from a newer DMAN; this version reads format {newest}",
                    found=found,
                    newest=cls.newest_format,
                ),
                "format",
            )
        super().check_keys(data)


_Schema = TypeVar("_Schema", bound=BaseModel)


def validate(schema: type[_Schema], data: object) -> _Schema:
    """`data` as a `schema`, or a `DataError` for the first thing that is wrong with it."""
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        raise data_error(error) from None
