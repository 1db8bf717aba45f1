"""`dman check`."""

from pathlib import Path
from typing import Annotated

import typer

from dman_gui.cli.options import shift_limit, with_groups
from dman_gui.cli.reading import MappingOptions, RuleOptions, read_flights
from dman_gui.cli.terminal import BREACH_FOUND, notify, show
from dman_gui.files.lists.listing import counted


@with_groups
def check(
    plan: Annotated[Path, typer.Argument(metavar="PLAN", help="A list with a ttot column.")],
    rules: RuleOptions,
    reading: MappingOptions,
    max_shift: Annotated[
        str, typer.Option(metavar="K|none", help="Also judge places from first come.")
    ] = "none",
) -> None:
    """Judge anyone's take-off times by the rules. Exit status 1 means a breach."""
    from dman_gui.api import judge

    limit = shift_limit(max_shift)
    imported = read_flights(plan, rules, reading, as_plan=True)
    report = judge(imported, limit)
    notify(report.notices[len(imported.notices) :])
    count = len(report.breaches)
    verdict = {0: "No breach", 1: "1 breach"}.get(count, f"{count:,} breaches")
    flights = [flight for flight in imported.scenario.flights if flight.state.sequenced]
    verdict += f" among {counted(len(flights), 'flight')}"
    if flown := sum(flight.atot is not None for flight in flights):
        verdict += f", of which {flown:,} had left and only bind the others"
    show("\n".join([*(breach.text for breach in report.breaches), f"{verdict}."]))
    if count:
        raise typer.Exit(BREACH_FOUND)
