"""Where settings, autosaves, logs and the compiled search are kept."""

import getpass
import os
import sys
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import platformdirs

_APPLICATION = "dman"


def data_folder() -> Path:
    """DMAN_HOME, else the platform's folder. It may not exist, and may not be writable."""
    home = os.environ.get("DMAN_HOME")
    return Path(home) if home else platformdirs.user_data_path(_APPLICATION, appauthor=False)


def cache_folder() -> Path:
    return platformdirs.user_cache_path(_APPLICATION, appauthor=False)


def writable_folder(parent: Path, name: str) -> Path | None:
    """Make `name` in `parent`, or else among the temporary files. None if neither can be done."""
    for place in _places(parent):
        with suppress(OSError):
            (place / name).mkdir(parents=True, exist_ok=True)
            _try_writing(place / name)
            return place / name
    return None


def _try_writing(folder: Path) -> None:
    """Not with `tempfile`: on Windows it takes a refusal for a name in use, and keeps trying."""
    probe = folder / f".probe-{uuid.uuid4().hex}"
    probe.touch(exist_ok=False)
    probe.unlink()


def _places(first: Path) -> Iterator[Path]:
    yield first
    with suppress(OSError, KeyError):
        user = getpass.getuser() if sys.platform == "win32" else os.getuid()
        folder = Path(tempfile.gettempdir()) / f"{_APPLICATION}-{user}"
        folder.mkdir(mode=0o700, exist_ok=True)
        # It may hold code that will be run, so nobody else may have put it there.
        status = folder.lstat()
        if sys.platform == "win32" or (status.st_uid == user and not status.st_mode & 0o077):
            yield folder
