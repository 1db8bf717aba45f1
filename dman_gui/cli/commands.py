"""The table of commands, each with its line of help."""

from collections.abc import Callable, Sequence

import typer

from dman_gui.cli import (
    airports,
    checking,
    console,
    lists,
    live,
    new_airport,
    planning,
    taxi,
    training,
)
from dman_gui.cli.terminal import BAD_INPUT
from dman_gui.cli.usage import TranslatedCommand, TranslatedGroup, UsageError, report_usage_error
from dman_gui.language import tr

_COMMANDS: dict[str, tuple[Callable[..., None], str]] = {
    "open": (console.open_file, tr("Open the console on a file.")),
    "plan": (planning.plan, tr("Give each flight a take-off and a start-up time.")),
    "check": (checking.check, tr("Judge anyone's take-off times by the rules.")),
    "live": (live.live, tr("Run a day on reports, one line of JSON at a time.")),
    "train": (training.train, tr("Open the training window.")),
    "exercises": (training.exercises, tr("List the built-in exercises, easiest first.")),
    "simulate": (training.simulate, tr("Let an automatic controller work an exercise.")),
    "replay": (training.replay, tr("Replay a recorded run, and give its debrief.")),
    "make-exercise": (
        training.make_exercise,
        tr("Turn flights or a recorded run into an exercise."),
    ),
    "generate": (training.generate, tr("Make up an exercise from a rate and a mix.")),
    "map": (lists.map_list, tr("Show how a list is read, as a mapping to save.")),
    "samples": (lists.samples, tr("List the samples that can stand for a file.")),
    "new-airport": (
        new_airport.new_airport,
        tr("Make an airport from its code, or from a layout."),
    ),
    "import-cdm": (
        airports.import_cdm,
        tr("Make an airport from the EuroScope CDM plugin's files."),
    ),
    "taxi": (taxi.taxi, tr("List the taxi time from each stand to each runway.")),
    "calibrate": (airports.calibrate, tr("Fit taxi times to past days.")),
}
_EPILOGUES = {
    "check": tr("Exit status 1 means a breach."),
    "calibrate": tr("With -o, only the [taxi] table of an existing file changes."),
}


def run_command(arguments: Sequence[str] | None) -> int:
    """The exit status."""
    try:
        return _application()(arguments, prog_name="dman", standalone_mode=False) or 0
    except UsageError as error:
        report_usage_error(error)
        return BAD_INPUT


def _application() -> typer.Typer:
    application = typer.Typer(
        cls=TranslatedGroup,
        help=tr(
            "A departure manager for training and what-if use. With no command, open the console."
        ),
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    application.callback(invoke_without_command=True)(console.start)
    for name, (function, summary) in _COMMANDS.items():
        application.command(
            name,
            cls=TranslatedCommand,
            help=summary,
            short_help=summary,
            epilog=_EPILOGUES.get(name),
        )(function)
    return application
