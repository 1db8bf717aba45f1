"""Errors that DMAN did not expect: catching them wherever they happen, and logging them."""

import faulthandler
import logging
import platform
import re
import sys
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from importlib import metadata
from pathlib import Path

from dman_gui.language import worded
from dman_gui.model.messages import Message
from dman_gui.user_folders import data_folder, writable_folder

FAULT_STATUS = 70
"""EX_SOFTWARE of sysexits.h."""

_LOG = "dman.log"
_CRASHES = "crashes.log"
_LARGEST_LOG = 1_000_000
_LONGEST_SUMMARY = 300
# Windows also reports the warnings, numbered 0x8..., that its own file dialogs raise and catch.
_FATAL = re.compile(r"^(Fatal Python error|Windows fatal exception)(?!: code 0x8).*", re.MULTILINE)
_QT_CALLERS = re.compile(r"Error calling Python override of \S+ ")

_log = logging.getLogger("dman_gui")


@dataclass(frozen=True, slots=True)
class Fault:
    """An unexpected error: a line for the user, the traceback, and where it was logged."""

    summary: str
    details: str
    log: Path | None
    """None if no folder can be written."""


class _Recorder(logging.Handler):
    """Prints warnings, and logs and reports each place that fails once, however often it does."""

    def __init__(self, report: Callable[[Fault], None]) -> None:
        super().__init__()
        self._report = report
        self._seen: set[object] = set()

    def emit(self, record: logging.LogRecord) -> None:
        error = record.exc_info[1] if record.exc_info else None
        if error is None:
            if sys.stderr:
                print(worded(record.getMessage()), file=sys.stderr, flush=True)
            return
        frames = [(frame.f_code, line) for frame, line in traceback.walk_tb(error.__traceback__)]
        place = type(error), *frames[-1:]
        if place not in self._seen:
            self._seen.add(place)
            details = "".join(traceback.format_exception(error))
            self._report(Fault(_summary(error), details, _write(record.getMessage(), details)))


@contextmanager
def watching(report: Callable[[Fault], None]) -> Iterator[None]:
    """Pass every uncaught or logged exception to `report`, on the thread that failed.

    If these are nested, only the innermost reports.
    """
    before = _log.handlers, sys.excepthook, threading.excepthook, sys.unraisablehook
    _log.handlers = [_Recorder(report)]
    sys.excepthook = lambda _, error, __: record(error)
    threading.excepthook = lambda raised: record(raised.exc_value)
    sys.unraisablehook = lambda raised: record(raised.exc_value)
    try:
        with _logging_crashes():
            yield
    finally:
        _log.handlers, sys.excepthook, threading.excepthook, sys.unraisablehook = before


def record(error: BaseException | None) -> None:
    if isinstance(error, Exception):
        _log.error("unexpected error", exc_info=error)


def take_crash() -> Fault | None:
    """The traceback that a crashed process left. It moves to the log, so it is given only once."""
    folder = _folder()
    if folder is None:
        return None
    try:
        when = datetime.fromtimestamp((folder / _CRASHES).stat().st_mtime)
        details = (folder / _CRASHES).read_text(errors="replace")
        (folder / _CRASHES).write_bytes(b"")
    except OSError:
        return None
    fatal = _FATAL.search(details)
    return fatal and Fault(fatal[0], details, _write(f"crashed at {when:%F %T}", details))


def version() -> str:
    try:
        return metadata.version("dman-gui")
    except metadata.PackageNotFoundError:
        return Message("version.unknown", "(not installed, so of no known version)")


@contextmanager
def _logging_crashes() -> Iterator[None]:
    """A crashing process cannot open a file, so the one for its traceback is opened in advance."""
    with ExitStack() as stack:
        if not faulthandler.is_enabled() and (folder := _folder()):
            with suppress(OSError):
                faulthandler.enable(stack.enter_context((folder / _CRASHES).open("ab")))
                stack.callback(faulthandler.disable)
        yield


def _summary(error: BaseException) -> str:
    words = f"{type(error).__name__}: {_QT_CALLERS.sub('', str(error))}".split()
    return " ".join(words)[:_LONGEST_SUMMARY]


def _write(what: str, details: str) -> Path | None:
    folder = _folder()
    if folder is None:
        return None
    log = folder / _LOG
    with suppress(OSError):
        if log.stat().st_size > _LARGEST_LOG:
            log.replace(log.with_suffix(".old.log"))
    system = f"DMAN {version()}, Python {platform.python_version()}, {platform.platform()}"
    try:
        with log.open("a", encoding="utf-8", errors="replace") as file:
            file.write(f"{datetime.now():%F %T} {what}\n{system}\n{details}\n")
    except OSError:
        return None
    return log


def _folder() -> Path | None:
    return writable_folder(data_folder(), "logs")
