"""Results go to standard output, and notices, errors and progress to standard error.

A message from the engine is put into the user's language here, if it is passed whole.
"""

import io
import re
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich.cells import cell_len

from dman_gui.faults import Fault
from dman_gui.files.lists import AmbiguityError, Answer, Imported
from dman_gui.files.progress import Progress
from dman_gui.language import tr, trn, worded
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
    print(_without_controls(worded(text).removesuffix("\n")), flush=True)


def notify(notices: Iterable[str]) -> None:
    for notice in notices:
        print(_without_controls(worded(notice)), file=sys.stderr)


def report_error(error: InputError) -> None:
    notify([tr("Error: {cause}").format(cause=worded(error))])
    if isinstance(error, AmbiguityError):
        notify([tr("Run it again with one of:"), *_options(error.answers)])


def report_reading(imported: Imported) -> None:
    """The notices, with the options that would remove a doubt below it."""
    answers = {doubt.text: doubt.answers for doubt in imported.doubts}
    for notice in imported.notices:
        notify([notice, *_options(answers.get(notice, ()))])


def _options(answers: Iterable[Answer]) -> list[str]:
    return aligned([(f"  {answer.option}", answer.label) for answer in answers])


def report_fault(fault: Fault) -> None:
    notify([tr("DMAN met a fault of its own: {summary}").format(summary=worded(fault.summary))])
    if fault.log:
        notify([tr("The log is {path}").format(path=fault.log)])
    else:
        notify([tr("No log could be written."), fault.details])


def flight_count(count: int) -> str:
    return trn("{count:,} flight", "{count:,} flights", count).format(count=count)


def aligned(rows: Sequence[Sequence[str]], right: Collection[int] = ()) -> list[str]:
    """Lines of columns. Nothing is cut to fit, so a pipe gets what a wide terminal does."""
    rows = [[worded(cell) for cell in row] for row in rows]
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
        task = bar.add_task(tr("Reading"), total=1)
        yield lambda stage, done: bar.update(task, description=worded(stage), completed=done)


@contextmanager
def spinner(activity: str) -> Iterator[Callable[[str], None]]:
    """Gives a way to report progress: on the spinner's line, or in lines where there is none."""
    if not sys.stderr.isatty():
        yield lambda text: notify([text])
        return
    import rich.console

    with rich.console.Console(stderr=True).status(worded(activity)) as status:
        yield status.update


def _without_controls(text: str) -> str:
    """A file's text must not be able to send the terminal commands."""
    return _CONTROL.sub(" ", text)
