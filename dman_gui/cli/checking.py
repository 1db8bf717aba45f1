"""`dman check`."""

from pathlib import Path
from typing import Annotated

import typer

from dman_gui.cli.options import shift_limit, with_groups
from dman_gui.cli.reading import MappingOptions, RuleOptions, read_flights
from dman_gui.cli.terminal import BREACH_FOUND, flight_count, notify, show
from dman_gui.language import tr, trn
from dman_gui.model.scenario import Scenario


@with_groups
def check(
    plan: Annotated[Path, typer.Argument(metavar="PLAN", help=tr("A list with a ttot column."))],
    rules: RuleOptions,
    reading: MappingOptions,
    max_shift: Annotated[
        str, typer.Option(metavar="K|none", help=tr("Also judge the shift from the FCFS order."))
    ] = "none",
) -> None:
    from dman_gui.api import check_imported

    limit = shift_limit(max_shift)
    imported = read_flights(plan, rules, reading, as_plan=True)
    report = check_imported(imported, limit)
    notify(report.notices[len(imported.notices) :])
    for breach in report.breaches:
        show(breach.text)
    show(_verdict(len(report.breaches), imported.scenario))
    if report.breaches:
        raise typer.Exit(BREACH_FOUND)


def _verdict(breaches: int, scenario: Scenario) -> str:
    flights = [flight for flight in scenario.flights if flight.state.sequenced]
    flown = sum(flight.atot is not None for flight in flights)
    found = trn("{count:,} breach", "{count:,} breaches", breaches) if breaches else tr("No breach")
    verdict = (
        tr("{breaches} among {flights}, of which {flown:,} had left and only bind the others.")
        if flown
        else tr("{breaches} among {flights}.")
    )
    return verdict.format(
        breaches=found.format(count=breaches), flights=flight_count(len(flights)), flown=flown
    )
