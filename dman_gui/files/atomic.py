"""Writing that cannot leave half a file."""

import os
import shutil
import uuid
from contextlib import suppress
from itertools import count
from pathlib import Path

from dman_gui.files.os_errors import os_problem
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file with `data`, or raise `InputError` and leave it as it was."""
    try:
        if path.exists() and not path.is_file():
            # A pipe or a device such as /dev/stdout must be written to, not replaced.
            path.write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)
    except OSError as error:
        raise _unwritable(path, error) from error


def keep_a_copy(path: Path, unless: bytes) -> Path | None:
    """Before a file is replaced: a copy under a free name, unless it is empty or the same."""
    try:
        old = path.read_bytes() if path.is_file() else b""
    except OSError as error:
        raise _unwritable(path, error) from error
    if old in (b"", unless):
        return None
    names = (path.with_name(f"{path.name}.bak{number or ''}") for number in count())
    copy = next(name for name in names if not name.exists())
    write_atomically(copy, old)
    return copy


def _unwritable(path: Path, error: OSError) -> InputError:
    cause = Message("file.unwritable", "cannot be written: {problem}", problem=os_problem(error))
    return InputError(cause, source=str(path))


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".dman-{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()
