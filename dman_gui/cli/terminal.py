"""Results on standard output; notices, errors and progress on standard error."""

import io
import re
import sys
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich.cells import cell_len

from dman_gui.faults import Fault
from dman_gui.files.lists import AmbiguityError, Progress
from dman_gui.model.errors import InputError

BREACH_FOUND = 1
BAD_INPUT = 2

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def tolerate_any_text() -> None:
    """Piped output is UTF-8; a terminal shows "?" for a character that it lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


def show(text: str) -> None:
    print(_harmless(text.removesuffix("\n")), flush=True)


def notify(notices: Iterable[str]) -> None:
    for notice in notices:
        print(_harmless(notice), file=sys.stderr)


def report_error(error: InputError) -> None:
    notify([f"Error: {error}"])
    if isinstance(error, AmbiguityError):
        options = [(f"  {answer.option}", answer.label) for answer in error.answers]
        notify(["Run it again with one of:", *aligned(options)])


def report_fault(fault: Fault) -> None:
    where = f"The log is {fault.log}" if fault.log else f"No log could be written.\n{fault.details}"
    notify([f"DMAN met a fault of its own: {fault.summary}", where])


def aligned(rows: Sequence[Sequence[str]], right: Collection[int] = ()) -> list[str]:
    """Lines of columns. Nothing is cut to fit, so a pipe gets what a wide terminal does."""
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]

    def padded(column: int, cell: str) -> str:
        padding = " " * (widths[column] - cell_len(cell))
        return padding + cell if column in right else cell + padding

    return ["  ".join(padded(*place) for place in enumerate(row)).rstrip() for row in rows]


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """A bar that leaves no trace, and only where a person is watching."""
    if not sys.stderr.isatty():
        yield None
        return
    import rich.console
    import rich.progress

    with rich.progress.Progress(console=rich.console.Console(stderr=True), transient=True) as bar:
        task = bar.add_task("Reading", total=1)
        yield lambda stage, done: bar.update(task, description=stage, completed=done)


@contextmanager
def spinner(activity: str) -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    import rich.console

    with rich.console.Console(stderr=True).status(activity):
        yield


def _harmless(text: str) -> str:
    """A file's text must not be able to send the terminal commands."""
    return _CONTROL.sub(" ", text)
