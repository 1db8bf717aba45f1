"""The `dman` command."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence

import typer

from dman_gui import faults
from dman_gui.cli import airports, checking, console, lists, live, planning, training
from dman_gui.cli.terminal import BAD_INPUT, report_error, report_fault, tolerate_any_text
from dman_gui.model.errors import InputError

app = typer.Typer(
    help="A departure manager for training and what-if use. With no command, open the console.",
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.callback(invoke_without_command=True)(console.start)
app.command("open")(console.open_file)
app.command()(planning.plan)
app.command()(checking.check)
app.command()(live.live)
app.command()(training.train)
app.command()(training.exercises)
app.command()(training.simulate)
app.command()(training.replay)
app.command()(training.make_exercise)
app.command()(training.generate)
app.command("map")(lists.map_list)
app.command()(lists.samples)
app.command()(airports.import_cdm)
app.command()(airports.calibrate)


def main(arguments: Sequence[str] | None = None) -> None:
    _spare_needless_work()
    tolerate_any_text()
    with faults.watching(report_fault):
        try:
            app(arguments, prog_name="dman")
        except InputError as error:
            report_error(error)
            sys.exit(BAD_INPUT)
        except Exception as error:
            faults.record(error)
            sys.exit(faults.FAULT_STATUS)


def _spare_needless_work() -> None:
    """NumPy's pool of threads would never be used, and imported modules are never garbage."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.freeze()
    atexit.register(gc.freeze)
