"""Reading and writing the JSON files of training, each of which names its kind."""

import json
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from dman_gui.files.atomic import write_atomically
from dman_gui.files.json_errors import json_problem
from dman_gui.files.json_text import readable_json
from dman_gui.files.text import read_text
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

T = TypeVar("T")


def write_document(path: Path, kind: str, data: Mapping[str, Any]) -> None:
    text = readable_json({"kind": kind, **data})
    write_atomically(path, text.encode(errors="backslashreplace"))


def read_document(
    path: Path, kind: str, damaged: Message, convert: Callable[[dict[str, Any]], T]
) -> T:
    """`damaged` is the error for a file that is not JSON, or is of another kind."""
    text = read_text(path)
    try:
        data = json.loads(text)
    except json.JSONDecodeError as error:
        cause = Message(
            "document.not-json",
            "{damaged}: {problem}",
            damaged=damaged,
            problem=json_problem(error),
        )
        raise InputError(cause, source=str(path), line=error.lineno) from None
    except (RecursionError, ValueError):
        data = None
    if not isinstance(data, dict) or data.pop("kind", None) != kind:
        raise InputError(damaged, source=str(path))
    try:
        return convert(data)
    except InputError as error:
        raise InputError(error.cause, source=str(path)) from None
