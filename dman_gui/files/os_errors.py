"""Why the system could not read or write a file, as a message."""

import errno
from pathlib import Path

from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

_DENIED = Message("file.permission", "permission is denied, or another program has it open")
_NOT_FOLDER = Message("file.not-folder", "a part of its path is not a folder")
_PROBLEMS: dict[int | None, Message] = {
    errno.ENOENT: Message("file.no-folder", "there is no such folder"),
    errno.EACCES: _DENIED,
    errno.EPERM: _DENIED,
    errno.EISDIR: Message("file.is-folder", "it is a folder"),
    errno.ENOTDIR: _NOT_FOLDER,
    errno.EEXIST: _NOT_FOLDER,  # A folder cannot be made where a file has its name.
    errno.ENOSPC: Message("file.disk-full", "the disk is full"),
    errno.EROFS: Message("file.read-only", "the disk is read-only"),
    errno.ENAMETOOLONG: Message("file.long-name", "its name is too long"),
}


def os_problem(error: OSError | ValueError) -> str:
    """A rare cause stays in the system's words. A path that no system allows is a ValueError."""
    if isinstance(error, OSError):
        return _PROBLEMS.get(error.errno, error.strerror or str(error))
    return str(error)


def error_text(error: Exception) -> str:
    """Like `str(error)`, but a system error is a message too, with the file that it names."""
    if isinstance(error, OSError) and error.filename:
        return str(InputError(os_problem(error), source=str(error.filename)))
    return str(error)


def unreadable(path: Path, error: OSError | ValueError) -> InputError:
    cause = Message("file.unreadable", "cannot be read: {problem}", problem=os_problem(error))
    return InputError(cause, source=str(path))
