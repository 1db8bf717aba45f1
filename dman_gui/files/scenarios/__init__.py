"""A day and its what-if branches as one JSON file."""

import json
from pathlib import Path

from dman_gui.files.atomic import write_atomically
from dman_gui.files.json_errors import json_problem
from dman_gui.files.json_text import readable_json
from dman_gui.files.scenarios.document import day_from_data, day_to_data
from dman_gui.files.text import read_text
from dman_gui.model.day import Day
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

SUFFIX = ".dman"

_MAX_BYTES = 512 << 20


def write_day(day: Day, path: Path, origin: Path | None = None) -> None:
    """An autosave gives as `origin` the user's file of which it is a newer copy."""
    text = readable_json(day_to_data(day, origin))
    write_atomically(path, text.encode(errors="backslashreplace"))


def read_day(path: Path) -> Day:
    """Raises InputError for a damaged or newer file, which is never written to."""
    return read_autosave(path)[0]


def read_autosave(path: Path) -> tuple[Day, Path | None]:
    """As `read_day`, with the origin that an autosave has noted."""
    try:
        return day_from_data(json.loads(read_text(path, _MAX_BYTES)))
    except json.JSONDecodeError as error:
        cause = Message(
            "scenario-file.bad-json",
            "is damaged, or is not a DMAN scenario: {problem}",
            problem=json_problem(error),
        )
        raise InputError(
            cause, source=str(path), line=error.lineno, column=str(error.colno)
        ) from None
    except InputError as error:
        raise InputError(error.cause, source=str(path), line=error.line) from None
    except (RecursionError, ValueError):
        raise InputError(
            Message("scenario-file.damaged", "is damaged, or is not a DMAN scenario"),
            source=str(path),
        ) from None
