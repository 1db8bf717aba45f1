"""The training commands. Each imports what it needs, so that the others start no slower."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dman_gui.cli.console import has_display
from dman_gui.cli.options import time_in
from dman_gui.cli.reading import AirportOption
from dman_gui.cli.terminal import aligned, flight_count, notify, show, spinner
from dman_gui.files.airports import load_airport
from dman_gui.files.opening import open_flights
from dman_gui.language import tr, worded
from dman_gui.model.errors import InputError
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, MINUTE, duration, from_datetime, hhmmss
from dman_gui.training.exercise import MAX_SEED, USUAL_DATE, Controller, Exercise

if TYPE_CHECKING:
    from dman_gui.training.debrief import Debrief
    from dman_gui.training.decisions import Decision


class Format(StrEnum):
    """How a result is printed."""

    TABLE = "table"
    JSON = "json"


_Exercise = Annotated[
    str, typer.Argument(metavar="EXERCISE", help=tr("A built-in name or a file."))
]
_Format = Annotated[Format, typer.Option("--format", case_sensitive=False)]
_Seed = Annotated[
    int | None,
    typer.Option(min=0, max=MAX_SEED, metavar="N", help=tr("Default: the exercise's own.")),
]
_Output = Annotated[
    Path | None, typer.Option("-o", "--output", metavar="FILE", help=tr("Save it as .toml."))
]


def train(
    exercise: Annotated[
        str | None,
        typer.Argument(metavar="[EXERCISE]", help=tr("A built-in name, a file or a recorded run.")),
    ] = None,
) -> None:
    if not has_display():
        raise InputError(tr("there is no display; dman simulate runs an exercise without one"))
    from dman_gui.ui.training.app import run

    raise typer.Exit(run(exercise))


def exercises() -> None:
    from dman_gui.training.files.exercises import builtin_exercises, load_exercise

    found = map(load_exercise, builtin_exercises())
    rows = [(each.name, flight_count(len(each.flights)), each.lesson) for each in found]
    show("\n".join(aligned(rows, right=(1,))))


def simulate(
    exercise: _Exercise,
    controller: Annotated[
        Controller,
        typer.Option(
            case_sensitive=False, help=tr("ready: start everyone who calls, with no TSATs.")
        ),
    ] = Controller.PLAN,
    seed: _Seed = None,
    form: _Format = Format.TABLE,
) -> None:
    from dman_gui.cli.run_json import run_json
    from dman_gui.training import controllers
    from dman_gui.training.debrief import figure_rows
    from dman_gui.training.files.exercises import load_exercise
    from dman_gui.training.scoring import figures_of, result_of

    loaded = load_exercise(exercise)
    seed = loaded.seed if seed is None else seed
    with spinner(tr("Simulating")):
        best = controllers.simulate(loaded, Controller.PLAN, seed)
        run = (
            best
            if controller is Controller.PLAN
            else controllers.simulate(loaded, controller, seed)
        )
    result = result_of(run, figures_of(best))
    if form is Format.JSON:
        show(run_json(result, controller=controller))
    else:
        heading = tr("{title}, seed {seed}, controller {controller}").format(
            title=worded(loaded.title), seed=seed, controller=controller
        )
        show("\n".join([heading, "", *_table(figure_rows([result]))]))


def replay(
    recording: Annotated[Path, typer.Argument(metavar="RUN", help=tr("A .dmanrun recording."))],
    form: _Format = Format.TABLE,
    pdf: Annotated[Path | None, typer.Option(metavar="FILE", help=tr("Also print it."))] = None,
) -> None:
    from dman_gui.cli.run_json import decision_data, run_json
    from dman_gui.training.debrief import debrief
    from dman_gui.training.decisions import NONE_COSTLY, costliest_decisions
    from dman_gui.training.files.printing import save_debrief
    from dman_gui.training.files.recordings import load_recording
    from dman_gui.training.replay import Replay

    recorded = load_recording(recording)
    with spinner(tr("Replaying")):
        report = debrief(Replay(recorded).final, recorded.help, recorded=recorded)
        decisions = costliest_decisions(report.recording)
    if pdf is not None:
        save_debrief(report, decisions, pdf)
    if form is Format.JSON:
        costly = [*map(decision_data, decisions)]
        show(run_json(report.own, help=recorded.help, decisions=costly))
        return
    lines = [*map(_decision_line, decisions)] or [worded(NONE_COSTLY)]
    show("\n".join([*_debrief_lines(report), "", *lines]))


def make_exercise(
    source: Annotated[
        Path,
        typer.Argument(metavar="SOURCE", help=tr("A list, a .dman scenario or a recorded run.")),
    ],
    airport: AirportOption = None,
    output: _Output = None,
) -> None:
    from dman_gui.training.files.recordings import SUFFIX, load_recording
    from dman_gui.training.making import from_recording, from_scenario

    if source.suffix.lower() == SUFFIX:
        _save_or_print(from_recording(load_recording(source)), output)
        return
    imported = open_flights(source, load_airport(airport) if airport else None)
    notify(imported.notices)
    _save_or_print(from_scenario(imported.scenario), output)


def generate(
    airport: Annotated[
        str, typer.Option(metavar="A", help=tr("A built-in name or a file."))
    ] = "zspd",
    rate: Annotated[int, typer.Option(min=1, metavar="N", help=tr("Departures an hour."))] = 50,
    minutes: Annotated[int, typer.Option(min=1, max=1440, metavar="N")] = 30,
    start: Annotated[str, typer.Option("--from", metavar="TIME")] = "08:00",
    fleet: Annotated[str, typer.Option(metavar="MIX", help=tr("Such as A320=3,B77W=1."))] = "",
    fixes: Annotated[str, typer.Option(metavar="MIX", help=tr("Such as HSN=2,ODULO=1."))] = "",
    seed: Annotated[int, typer.Option(min=0, max=MAX_SEED, metavar="N")] = 1,
    output: _Output = None,
) -> None:
    from dman_gui.training.making import USUAL_FLEET, TrafficMix, from_traffic, parse_mix

    rules = load_airport(airport)
    first = time_in(Scenario(airport=rules), start, "--from")
    traffic = TrafficMix(
        start=first if first > DAY else from_datetime(USUAL_DATE) + first % DAY,
        rate=rate,
        length_s=minutes * MINUTE,
        fleet=parse_mix(fleet) or USUAL_FLEET,
        fixes=parse_mix(fixes),
        seed=seed,
    )
    _save_or_print(from_traffic(rules, traffic), output)


def _save_or_print(exercise: Exercise, output: Path | None) -> None:
    from dman_gui.training.files.exercises import save_exercise
    from dman_gui.training.files.writing import exercise_to_toml

    if output is None:
        show(exercise_to_toml(exercise))
    else:
        save_exercise(exercise, output)


def _table(rows: list[list[str]]) -> list[str]:
    return aligned(rows, right=range(1, len(rows[0])))


def _debrief_lines(report: "Debrief") -> list[str]:
    from dman_gui.training.debrief import goal_line

    return [
        f"{worded(report.recording.exercise.title)} · {worded(report.setting)}",
        worded(report.verdict),
        *(worded(goal_line(goal, met)) for goal, met in report.goals()),
        "",
        *_table(report.table()),
    ]


def _decision_line(decision: "Decision") -> str:
    better = tr("Better: {choice}").format(choice=worded(decision.better))
    return f"{hhmmss(decision.at)}  {duration(decision.cost_s)}  {worded(decision.done)} {better}"
