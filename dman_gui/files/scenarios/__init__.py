"""A scenario and its what-if branches as one JSON file."""

import json
from pathlib import Path

from dman_gui.files.atomic import write_atomically
from dman_gui.files.json_layout import readable_json
from dman_gui.files.scenarios.document import workspace_from_data, workspace_to_data
from dman_gui.files.text import read_text
from dman_gui.model.errors import InputError
from dman_gui.model.workspace import Workspace

SUFFIX = ".dman"

_MAX_BYTES = 512 << 20


def write_workspace(workspace: Workspace, path: Path) -> None:
    text = readable_json(workspace_to_data(workspace))
    write_atomically(path, text.encode(errors="backslashreplace"))


def read_workspace(path: Path) -> Workspace:
    """Raises InputError for a damaged or newer file, which is never written to."""
    try:
        return workspace_from_data(json.loads(read_text(path, _MAX_BYTES)))
    except json.JSONDecodeError as error:
        cause = f"is damaged, or is not a DMAN scenario: {error.msg}"
        raise InputError(
            cause, source=str(path), line=error.lineno, column=str(error.colno)
        ) from None
    except InputError as error:
        raise InputError(error.cause, source=str(path), line=error.line) from None
    except (RecursionError, ValueError):
        raise InputError("is damaged, or is not a DMAN scenario", source=str(path)) from None
