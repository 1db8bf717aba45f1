"""Where the compiled search is kept between starts."""

import getpass
import hashlib
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from dman_gui.solver.problem import PROMISE_S
from dman_gui.user_folders import cache_folder

_SOLVER = Path(__file__).resolve().parent


@cache
def kernel_cache() -> Path | None:
    """A writable folder for this very kernel, or None if there is none.

    Its name follows the source, as Numba misses edits to a function in another file.
    """
    digest = hashlib.sha256(f"{sys.version}{_SOLVER}{PROMISE_S}".encode())
    for path in [_SOLVER / "problem.py", *sorted((_SOLVER / "kernel").glob("*.py"))]:
        with suppress(OSError):
            digest.update(path.read_bytes())
    for parent in _parents():
        folder = parent / f"kernel-{digest.hexdigest()[:16]}"
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


def _parents() -> Iterator[Path]:
    yield cache_folder()
    with suppress(OSError, KeyError):
        folder = Path(tempfile.gettempdir()) / f"dman-{getpass.getuser()}"
        folder.mkdir(mode=0o700, exist_ok=True)
        # The cache holds code that will be run, so nobody else may have put it there.
        status = folder.lstat()
        if sys.platform == "win32" or (status.st_uid == os.getuid() and not status.st_mode & 0o077):
            yield folder
