"""Tables of thousands of rows as one text each, which TOML reads far more quickly than arrays.

A row is a JSON list without its brackets, and may leave out the defaults at its end.
"""

import json
import re
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple, TypeVar

from pydantic import ConfigDict, TypeAdapter

from dman_gui.files.toml import DataError, quoted
from dman_gui.model.messages import Message

_Row = TypeVar("_Row", bound=NamedTuple)
_ENCODE = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
_DOUBTFUL = re.compile(r"[^ -&(-~]")


def rows_to_text(rows: Iterable[NamedTuple]) -> str:
    return "".join(f"{_row_text(row)}\n" for row in rows)


def rows_from_text(kind: type[_Row], text: str, key: str) -> list[_Row]:
    """`key` is the text's own, for errors."""
    adapter, rows = _adapter(kind), []
    for number, line in enumerate(text.rstrip().split("\n") if text.strip() else ()):
        try:
            rows.append(adapter.validate_json(f"[{line}]"))
        except ValueError:
            problem = Message(
                "layout.bad-stored-row",
                "{text} is not a valid row of: {columns}",
                text=quoted(line),
                columns=", ".join(kind._fields),
            )
            raise DataError(problem, key, number) from None
    return rows


@cache
def _adapter(kind: type) -> TypeAdapter[Any]:
    return TypeAdapter(kind, config=ConfigDict(allow_inf_nan=False))


def _row_text(row: NamedTuple) -> str:
    values, defaults = list(row), list(row._field_defaults.values())
    while defaults and values[-1] == defaults.pop():
        values.pop()
    return _DOUBTFUL.sub(_escaped, _ENCODE(_short(values))[1:-1])


def _short(value: object) -> object:
    if isinstance(value, list | tuple):
        return list(map(_short, value))
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _escaped(found: re.Match[str]) -> str:
    """Apostrophes would end TOML's string, and it refuses or alters some unseen characters."""
    letter = found[0]
    if letter == "'":
        return r"\u0027"
    return letter if letter.isprintable() else json.dumps(letter)[1:-1].replace("\x7f", r"\u007f")
