"""`dman plan`."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from dman_gui.cli.options import shift_limit, time_in, with_groups
from dman_gui.cli.reading import MappingOptions, RuleOptions, read_flights
from dman_gui.cli.tables import count_text, plan_table, saving_lines
from dman_gui.cli.terminal import notify, show
from dman_gui.files import exports
from dman_gui.files.atomic import write_atomically
from dman_gui.files.exports import Export, Selection
from dman_gui.files.toml import known_name
from dman_gui.language import tr, trn
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Method, Settings
from dman_gui.model.times import DAY, MINUTE, Period

_LONGEST_WINDOW_S = 3660 * DAY


class Format(StrEnum):
    """The ways to print a plan."""

    TABLE = "table"
    CSV = "csv"
    JSON = "json"
    CDM = "cdm"


_WRITERS: dict[Format, Callable[[Export], str]] = {
    Format.TABLE: plan_table,
    Format.CSV: exports.csv_text,
    Format.JSON: exports.json_text,
    Format.CDM: exports.cdm_text,
}


@dataclass
class SearchOptions:
    """The options that change the planning settings and the clock."""

    method: Annotated[Method | None, Option(case_sensitive=False, help=tr("Default optimal."))] = (
        None
    )
    window: Annotated[
        str | None, Option(metavar="MIN|all", help=tr("Default 30; all is one exact search."))
    ] = None
    step: Annotated[str | None, Option(metavar="MIN", help=tr("Default 15."))] = None
    refine: Annotated[
        bool | None, Option(help=tr("Search across windows. On, unless a window or step is given."))
    ] = None
    max_shift: Annotated[
        str | None, Option(metavar="K|none", help=tr("Most places from the FCFS order. Default 2."))
    ] = None
    time_limit: Annotated[
        float | None, Option(metavar="S", help=tr("Stop then, and give the best plan so far."))
    ] = None
    ready_first: Annotated[
        bool | None, Option("--ready-first", help=tr("Ready flights go before the others."))
    ] = None
    choose_runways: Annotated[
        bool | None, Option(help=tr("Pick each flight's runway among those that it is allowed."))
    ] = None
    now: Annotated[str | None, Option(metavar="TIME", help=tr("No new TSAT is before this."))] = (
        None
    )

    def applied_to(self, scenario: Scenario) -> Scenario:
        given: dict[str, Any] = {
            "method": self.method,
            "refine": self.refine,
            "time_limit_s": self.time_limit,
            "ready_first": self.ready_first,
            "choose_runways": self.choose_runways,
        }
        changes = self._horizon(scenario.settings)
        changes |= {key: value for key, value in given.items() if value is not None}
        if self.max_shift is not None:
            changes["max_shift"] = shift_limit(self.max_shift)
        now = scenario.now if self.now is None else time_in(scenario, self.now, "--now")
        settings = replace(scenario.settings, **changes)
        return scenario.revised(replace(scenario, settings=settings, now=now))

    def _horizon(self, settings: Settings) -> dict[str, Any]:
        """If only the window or the step is given, the other is adjusted to fit it."""
        if self.window is None and self.step is None:
            return {}
        step_s = settings.step_s if self.step is None else _seconds(self.step, "--step")
        if self.window is None:
            window_s = settings.window_s and max(settings.window_s, step_s)
        else:
            window_s = None if self.window.lower() == "all" else _seconds(self.window, "--window")
            if self.step is None and window_s is not None and step_s > window_s:
                step_s = max(1, window_s // 2)
        return {"window_s": window_s, "step_s": step_s, "refine": False}


@dataclass
class OutputOptions:
    """The options that say which part of a plan is wanted, in which format and where."""

    count: Annotated[bool, Option("--count", help=tr("Count the equal-cost sequences."))] = False
    format: Annotated[Format | None, Option(case_sensitive=False, help=tr("Default table."))] = None
    output: Annotated[
        Path | None,
        Option(
            "-o",
            "--output",
            metavar="FILE",
            help=tr("One of {suffixes}.").format(suffixes=" ".join(exports.FORMATS)),
        ),
    ] = None
    runway: Annotated[
        list[str] | None, Option(metavar="NAME", help=tr("List only this runway's flights."))
    ] = None
    start: Annotated[
        str | None, Option("--from", metavar="TIME", help=tr("List only TTOTs from this time."))
    ] = None
    until: Annotated[
        str | None, Option(metavar="TIME", help=tr("List only TTOTs before this time."))
    ] = None

    def check_target(self, flights: Path) -> None:
        if self.output is None:
            return
        if self.format is None:
            exports.checked_extension(self.output)
        if self.output.resolve() == flights.resolve():
            raise InputError(
                Message("option.output-is-input", "the plan would replace the list itself"),
                source=str(self.output),
            )

    def selection(self, scenario: Scenario) -> Selection:
        runways = [
            known_name(name, scenario.airport.runways, "runway") for name in self.runway or []
        ]
        start = None if self.start is None else time_in(scenario, self.start, "--from")
        end = None if self.until is None else time_in(scenario, self.until, "--until")
        if start is not None and end is not None and end <= start:
            raise InputError(Message("option.empty-period", "--until must be later than --from"))
        return Selection(tuple(runways), Period(start, end))

    def is_printed_as(self, wanted: Format) -> bool:
        return self.output is None and (self.format or Format.TABLE) is wanted

    def save(self, export: Export, path: Path) -> None:
        if path.suffix.lower() in exports.FORMATS:
            exports.write_export(export, path)
        else:
            write_atomically(path, self._text(export).encode(errors="replace"))

    def write(self, export: Export) -> None:
        if self.output is None:
            show(self._text(export))
            return
        self.save(export, self.output)
        count = len(export.flights)
        written = trn(
            "Wrote {count:,} flight to {path}.", "Wrote {count:,} flights to {path}.", count
        )
        notify([written.format(count=count, path=self.output)])

    def _text(self, export: Export) -> str:
        return _WRITERS[self.format or Format.TABLE](export)


@with_groups
def plan(
    flights: Annotated[
        Path, Argument(metavar="FLIGHTS", help=tr("A list, a .dman scenario or a sample's name."))
    ],
    rules: RuleOptions,
    search: SearchOptions,
    out: OutputOptions,
    reading: MappingOptions,
) -> None:
    out.check_target(flights)
    imported = read_flights(flights, rules, reading)
    scenario = search.applied_to(imported.scenario)
    selection = out.selection(scenario)
    export = replace(_planned(scenario), selection=selection, branch=imported.branch)
    if not out.is_printed_as(Format.TABLE):
        notify([exports.status_text(export.plan)] if export.plan.limit else [])
        notify(saving_lines(export))
    if out.count:
        _write_and_count(export, out)
    else:
        out.write(export)


def print_plan(flights: Path, rules: RuleOptions, reading: MappingOptions) -> None:
    imported = read_flights(flights, rules, reading)
    show(plan_table(replace(_planned(imported.scenario), branch=imported.branch)))


def _planned(scenario: Scenario) -> Export:
    from dman_gui.cli.searching import best_plan, saving_of

    best = best_plan(scenario)
    notify(alert.text for alert in best.alerts)
    return Export(scenario, best, runway_saving=saving_of(scenario, best))


def _write_and_count(export: Export, out: OutputOptions) -> None:
    """The plan goes out first. Only printed JSON must wait, because it is one document."""
    from dman_gui.cli.searching import sequence_count

    def counted(count: int | None) -> Export:
        return replace(export, figures={"optimal_sequences": count})

    if out.is_printed_as(Format.JSON):
        out.write(counted(sequence_count(export.scenario, export.plan)))
        return
    out.write(counted(None))
    if (count := sequence_count(export.scenario, export.plan)) is None:
        return
    if out.is_printed_as(Format.TABLE):
        show(count_text(count))
    else:
        notify([count_text(count)])
    if out.output:
        out.save(counted(count), out.output)


def _seconds(minutes: str, option: str) -> int:
    try:
        return min(round(float(minutes) * MINUTE), _LONGEST_WINDOW_S)
    except (ValueError, OverflowError):
        cause = Message("option.not-minutes", "{text!r} is not a number of minutes", text=minutes)
        raise InputError(cause, source=option) from None
