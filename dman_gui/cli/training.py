"""The training commands. Each imports what it needs, so that the others start no slower."""

from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dman_gui.cli.console import has_display
from dman_gui.cli.options import time_in
from dman_gui.cli.reading import AirportOption
from dman_gui.cli.terminal import aligned, notify, show, spinner
from dman_gui.files.airports import load_airport
from dman_gui.files.json_layout import readable_json
from dman_gui.files.opening import open_flights
from dman_gui.model.errors import InputError
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, MINUTE, duration, from_datetime, hhmmss, to_datetime
from dman_gui.training.exercise import MAX_SEED, USUAL_DATE, Controller, Exercise

if TYPE_CHECKING:
    from dman_gui.training.debrief import Debrief
    from dman_gui.training.scoring import Result

_ACTUAL_TIMES = ("ardt", "asat", "aobt", "atot")


class Format(StrEnum):
    TABLE = "table"
    JSON = "json"


_Exercise = Annotated[str, typer.Argument(metavar="EXERCISE", help="A built-in name or a file.")]
_Format = Annotated[Format, typer.Option("--format", case_sensitive=False)]
_Seed = Annotated[
    int | None, typer.Option(min=0, max=MAX_SEED, metavar="N", help="Default: the exercise's own.")
]
_Output = Annotated[
    Path | None, typer.Option("-o", "--output", metavar="FILE", help="Save it as .toml.")
]


def train(
    exercise: Annotated[
        str | None,
        typer.Argument(metavar="[EXERCISE]", help="A built-in name, a file or a recorded run."),
    ] = None,
) -> None:
    """Open the training window."""
    if not has_display():
        raise InputError("there is no display; dman simulate runs an exercise without one")
    from dman_gui.ui.training.app import run

    raise typer.Exit(run(exercise))


def exercises() -> None:
    """List the built-in exercises, easiest first."""
    from dman_gui.training.files.exercises import builtin_exercises, load_exercise

    found = map(load_exercise, builtin_exercises())
    rows = [(each.name, f"{len(each.flights)} flights", each.lesson) for each in found]
    show("\n".join(aligned(rows, right=(1,))))


def simulate(
    exercise: _Exercise,
    controller: Annotated[
        Controller,
        typer.Option(case_sensitive=False, help="ready: start everyone who calls, with no TSATs."),
    ] = Controller.PLAN,
    seed: _Seed = None,
    form: _Format = Format.TABLE,
) -> None:
    """Let an automatic controller work an exercise."""
    from dman_gui.training import controllers
    from dman_gui.training.debrief import figure_rows
    from dman_gui.training.files.exercises import load_exercise
    from dman_gui.training.scoring import figures_of, result_of

    loaded = load_exercise(exercise)
    seed = loaded.seed if seed is None else seed
    with spinner("Simulating"):
        best = controllers.simulate(loaded, Controller.PLAN, seed)
        run = (
            best
            if controller is Controller.PLAN
            else controllers.simulate(loaded, controller, seed)
        )
    result = result_of(run, figures_of(best))
    if form is Format.JSON:
        _show_json(result, controller=controller)
    else:
        heading = f"{loaded.title}, seed {seed}, controller {controller}"
        show("\n".join([heading, "", *aligned(figure_rows([result]), right=(1,))]))


def replay(
    recording: Annotated[Path, typer.Argument(metavar="RUN", help="A .dmanrun recording.")],
    form: _Format = Format.TABLE,
    pdf: Annotated[Path | None, typer.Option(metavar="FILE", help="Also print it.")] = None,
) -> None:
    """Replay a recorded run, and give its debrief."""
    from dman_gui.training.debrief import debrief
    from dman_gui.training.decisions import NONE_COSTLY, costliest_decisions
    from dman_gui.training.files.printing import save_debrief
    from dman_gui.training.files.recordings import load_recording
    from dman_gui.training.replay import Replay

    recorded = load_recording(recording)
    with spinner("Replaying"):
        report = debrief(Replay(recorded).final, recorded.help, recorded=recorded)
        decisions = costliest_decisions(report.recording)
    if pdf is not None:
        save_debrief(report, decisions, pdf)
    if form is Format.JSON:
        rows = [asdict(d) | {"at": to_datetime(d.at).isoformat()} for d in decisions]
        _show_json(report.own, help=recorded.help, decisions=rows)
        return
    lines = [
        f"{hhmmss(d.at)}  {duration(d.cost_s)}  {d.done} Better: {d.better}" for d in decisions
    ]
    show("\n".join([*_debrief_lines(report), "", *(lines or [NONE_COSTLY])]))


def make_exercise(
    source: Annotated[
        Path, typer.Argument(metavar="SOURCE", help="A list, a .dman scenario or a recorded run.")
    ],
    airport: AirportOption = None,
    output: _Output = None,
) -> None:
    """Turn flights or a recorded run into an exercise."""
    from dman_gui.training.files.recordings import SUFFIX, load_recording
    from dman_gui.training.making import from_recording, from_scenario

    if source.suffix.lower() == SUFFIX:
        _put(from_recording(load_recording(source)), output)
        return
    imported = open_flights(source, load_airport(airport) if airport else None)
    notify(imported.notices)
    _put(from_scenario(imported.scenario), output)


def generate(
    airport: Annotated[str, typer.Option(metavar="A", help="A built-in name or a file.")] = "zspd",
    rate: Annotated[int, typer.Option(min=1, metavar="N", help="Departures an hour.")] = 50,
    minutes: Annotated[int, typer.Option(min=1, max=1440, metavar="N")] = 30,
    start: Annotated[str, typer.Option("--from", metavar="TIME")] = "08:00",
    fleet: Annotated[str, typer.Option(metavar="MIX", help="Such as A320=3,B77W=1.")] = "",
    fixes: Annotated[str, typer.Option(metavar="MIX", help="Such as HSN=2,ODULO=1.")] = "",
    seed: Annotated[int, typer.Option(min=0, max=MAX_SEED, metavar="N")] = 1,
    output: _Output = None,
) -> None:
    """Make up an exercise from a rate and a mix."""
    from dman_gui.training.making import USUAL_FLEET, Traffic, from_traffic, parse_mix

    rules = load_airport(airport)
    first = time_in(Scenario(airport=rules), start, "--from")
    traffic = Traffic(
        start=first if first > DAY else from_datetime(USUAL_DATE) + first % DAY,
        rate=rate,
        length_s=minutes * MINUTE,
        fleet=parse_mix(fleet) or USUAL_FLEET,
        fixes=parse_mix(fixes),
        seed=seed,
    )
    _put(from_traffic(rules, traffic), output)


def _put(exercise: Exercise, output: Path | None) -> None:
    from dman_gui.training.files.exercises import save_exercise
    from dman_gui.training.files.writing import exercise_to_toml

    if output is None:
        show(exercise_to_toml(exercise))
    else:
        save_exercise(exercise, output)


def _debrief_lines(report: "Debrief") -> list[str]:
    return [
        f"{report.recording.exercise.title} · {report.setting}",
        report.verdict,
        *(f"{'Met' if met else 'Not met'}: {goal}" for goal, met in report.goals()),
        "",
        *aligned(report.table(), right=range(1, 5)),
    ]


def _show_json(result: "Result", **more: object) -> None:
    run = result.run
    takeoffs = [
        {"callsign": a.callsign, "runway": a.runway}
        | {name: to_datetime(getattr(a, name)).isoformat() for name in _ACTUAL_TIMES}
        | {"delay_s": a.delay_s(run.now), "queue_s": a.queue_s(run.now)}
        for a in run.departed
    ]
    head = {"format": 1, "exercise": run.exercise.name, "seed": run.seed, "score": result.score}
    show(readable_json(head | asdict(result.figures) | more | {"takeoffs": takeoffs}))
