"""`dman` and `dman open`, which start the console. Qt is loaded only once it is needed."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from dman_gui import faults
from dman_gui.cli.options import with_groups
from dman_gui.cli.planning import print_plan
from dman_gui.cli.reading import MappingOptions, RuleOptions, read_flights
from dman_gui.cli.terminal import notify, show
from dman_gui.files.lists import Imported
from dman_gui.files.samples import DEMO, find_sample
from dman_gui.language import N_, tr
from dman_gui.model.messages import joined

_NO_DISPLAY = N_("There is no display for the console, so here is the plan as a table.")


def start(
    context: typer.Context,
    version: Annotated[bool, typer.Option("--version", help=tr("Show the version."))] = False,
) -> None:
    if version:
        show(joined(["dman", faults.version()], " "))
        raise typer.Exit
    if context.invoked_subcommand is not None:
        return
    if has_display():
        _run(None, None, None)
    else:
        notify([tr(_NO_DISPLAY)])
        print_plan(Path(DEMO.name), RuleOptions(), MappingOptions())


@with_groups
def open_file(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help=tr("A list, a .dman scenario or a sample's name.")),
    ],
    rules: RuleOptions,
    reading: MappingOptions,
    screenshot: Annotated[
        Path | None, typer.Option(metavar="OUT.png", help=tr("Plan, save the window and exit."))
    ] = None,
) -> None:
    if not has_display():
        if screenshot is None:
            notify([tr(_NO_DISPLAY)])
            print_plan(file, rules, reading)
            return
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    if rules != RuleOptions(airport=rules.airport) or reading != MappingOptions():
        _run(read_flights(file, rules, reading), None, screenshot)
    elif sample := find_sample(file):
        _run(sample.path, rules.airport or sample.airport, screenshot)
    else:
        _run(file, rules.airport, screenshot)


def _run(source: Path | Imported | None, airport: str | None, screenshot: Path | None) -> None:
    from dman_gui.ui.console.app import run

    raise typer.Exit(run(source, airport, screenshot))


def has_display() -> bool:
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    return named or sys.platform in ("win32", "darwin")
