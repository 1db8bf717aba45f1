"""A copy of unsaved work after every change, and finding it again after a crash."""

import logging
import uuid
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from filelock import FileLock

from dman_gui.files.os_errors import error_text
from dman_gui.files.scenarios import SUFFIX, read_autosave, write_day
from dman_gui.model.day import Day
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message
from dman_gui.user_folders import data_folder, writable_folder

_log = logging.getLogger(__name__)
_MOST_FLIGHTS_TO_WAIT_FOR = 2000
"""Writing more than this would stall the window, so it finishes in the background."""


class Autosave:
    """One console's copy of its work, with a lock that the system releases if it crashes."""

    def __init__(self) -> None:
        self.keeps_copy = False
        """Whether `close` leaves the copy to be recovered."""
        self._path = _folder() / f"{uuid.uuid4().hex}{SUFFIX}"
        self._lock = _lock_of(self._path)
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="autosave")
        self._pending: Future[None] | None = None
        self._problem: Message | None = None

    def write(self, day: Day, origin: Path | None, *, wait: bool = True) -> Message | None:
        """Returns why the work is not protected, if it is not. `origin` is the user's own file."""
        if self._pending:
            self._pending.cancel()
        self._pending = self._thread.submit(self._write, day, origin)
        is_short = len(day.facts.movements.flights) * len(day.branches) <= _MOST_FLIGHTS_TO_WAIT_FOR
        # The first copy is always waited for, since a recovered one is then discarded.
        if wait and (is_short or not self._path.exists()):
            self._pending.result()
        return self._problem

    def clear(self) -> None:
        self._thread.submit(_remove, self._path).result()

    def close(self) -> None:
        self._thread.shutdown(cancel_futures=not self.keeps_copy)
        if not self.keeps_copy:
            _remove(self._path)
        self._lock.release(force=True)
        _remove(Path(self._lock.lock_file))

    def _write(self, day: Day, origin: Path | None) -> None:
        try:
            if not self._lock.is_locked:
                self._path.parent.mkdir(parents=True, exist_ok=True)
                self._lock.acquire()
            write_day(day, self._path, origin)
        except Exception as error:
            if not isinstance(error, OSError | InputError):
                _log.error("autosave failed", exc_info=error)
            self._problem = Message(
                "autosave.failed",
                "Autosave is not working, so save your work yourself: {why}",
                why=error_text(error),
            )
        else:
            self._problem = None


@dataclass(frozen=True, slots=True)
class Recoverable:
    """The work of a console that did not close."""

    path: Path
    saved_at: datetime

    def read(self) -> tuple[Day, Path | None]:
        """The work, and the file that it was opened from or last saved to."""
        return read_autosave(self.path)

    def discard(self) -> None:
        """Call it once the work is safe elsewhere, or not wanted."""
        _remove(self.path)
        _remove(Path(_lock_of(self.path).lock_file))


def find_recoverable() -> list[Recoverable]:
    """Newest first. Files of consoles that are still running are left out."""
    found = []
    with suppress(OSError):
        for path in _folder().glob(f"[!.]*{SUFFIX}"):
            with suppress(OSError), _lock_of(path):
                found.append(Recoverable(path, datetime.fromtimestamp(path.stat().st_mtime)))
    return sorted(found, key=lambda work: work.saved_at, reverse=True)


def _folder() -> Path:
    return writable_folder(data_folder(), "autosave") or data_folder() / "autosave"


def _lock_of(path: Path) -> FileLock:
    return FileLock(path.with_suffix(".lock"), timeout=0, thread_local=False)


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
