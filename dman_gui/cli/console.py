"""`dman` and `dman open`: the only commands that load Qt."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from dman_gui import faults
from dman_gui.cli.planning import print_plan
from dman_gui.cli.reading import AirportOption
from dman_gui.cli.terminal import notify, show
from dman_gui.files.samples import DEMO, find_sample

_NO_DISPLAY = "There is no display for the console, so here is the plan as a table."


def start(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False,
) -> None:
    if version:
        show(f"dman {faults.version()}")
        raise typer.Exit
    if context.invoked_subcommand is not None:
        return
    if has_display():
        _run(None, None, None)
    else:
        notify([_NO_DISPLAY])
        print_plan(Path(DEMO.name))


def open_file(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A list, a .dman scenario or a sample's name.")
    ],
    airport: AirportOption = None,
    screenshot: Annotated[
        Path | None, typer.Option(metavar="OUT.png", help="Plan, save the window and exit.")
    ] = None,
) -> None:
    """Open the console on a file."""
    if not has_display():
        if screenshot is None:
            notify([_NO_DISPLAY])
            print_plan(file, airport)
            return
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if sample := find_sample(file):
        file, airport = sample.path, airport or sample.airport
    _run(file, airport, screenshot)


def _run(path: Path | None, airport: str | None, screenshot: Path | None) -> None:
    from dman_gui.ui.app import run

    raise typer.Exit(run(path, airport, screenshot))


def has_display() -> bool:
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    return named or sys.platform in ("win32", "darwin")
