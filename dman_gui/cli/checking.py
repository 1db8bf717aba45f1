"""`dman check`."""

from pathlib import Path
from typing import Annotated

import typer

from dman_gui.cli.options import shift_limit, with_groups
from dman_gui.cli.reading import MappingOptions, RuleOptions, read_flights
from dman_gui.cli.terminal import BREACH_FOUND, notify, show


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
    flights = sum(flight.state.sequenced for flight in imported.scenario.flights)
    lines = [breach.text for breach in report.breaches]
    show("\n".join([*lines, f"{verdict} among {flights:,} flight{'' if flights == 1 else 's'}."]))
    if count:
        raise typer.Exit(BREACH_FOUND)
