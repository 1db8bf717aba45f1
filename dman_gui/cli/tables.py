"""A plan as a table for the terminal."""

from dman_gui.cli.terminal import aligned
from dman_gui.files.exports import Export
from dman_gui.files.exports.document import digits
from dman_gui.files.exports.summary import status_text
from dman_gui.model.figures import BAND_NAMES, Figures, fcfs_figures, plan_figures
from dman_gui.model.plan import Plan, PlannedFlight
from dman_gui.model.times import DAY, duration, hhmmss, to_datetime, zone_name

_HEADER = ("Callsign", "Type", "Wake", "Rwy", "Fix", "ETOT", "TTOT", "TSAT", "Delay")
_FIGURE_NAMES = (
    "Total delay (s)",
    "Last take-off",
    "Flights with no delay",
    *(f"Delayed {name}" for name in BAND_NAMES[1:]),
)


def plan_table(export: Export) -> str:
    plan = export.plan
    figures = zip(
        _FIGURE_NAMES, _cells(plan_figures(plan)), _cells(fcfs_figures(plan)), strict=True
    )
    lines = [_title(export), "", *_flight_lines(export.flights), "", status_text(plan)]
    if (count := export.figures.get("optimal_sequences")) is not None:
        lines.append(f"Equal-cost sequences: {digits(count)}")
    heading = ("" if len(export.flights) == len(plan.flights) else "All flights", "Plan", "FCFS")
    return (
        "\n".join([*lines, "", *aligned([heading, *_weighted_row(plan), *figures], right=(1, 2))])
        + "\n"
    )


def _title(export: Export) -> str:
    scenario, flights = export.scenario, export.flights
    parts = [f"{scenario.airport.icao} {scenario.airport.name}".strip()]
    parts += [f"{to_datetime(flights[0].ttot):%Y-%m-%d}"] if flights else []
    parts += [] if scenario.utc_offset_s is None else [zone_name(scenario.utc_offset_s)]
    return ", ".join([*parts, f"{len(flights):,} flight{'' if len(flights) == 1 else 's'}"])


def _flight_lines(flights: list[PlannedFlight]) -> list[str]:
    """A line with the date stands before each further day."""
    header, *rows = aligned([_HEADER, *map(_row, flights)], right=(len(_HEADER) - 1,))
    lines = [header]
    for index, (planned, row) in enumerate(zip(flights, rows, strict=True)):
        if index and planned.ttot // DAY != flights[index - 1].ttot // DAY:
            lines.append(f"{to_datetime(planned.ttot):%Y-%m-%d}")
        lines.append(row)
    return lines


def _row(planned: PlannedFlight) -> tuple[str, ...]:
    flight = planned.flight
    names = (flight.callsign, flight.type, planned.wake, planned.runway, flight.fix)
    times = (planned.etot, planned.ttot, planned.tsat)
    return (*(name or "-" for name in names), *map(hhmmss, times), duration(planned.delay_s))


def _weighted_row(plan: Plan) -> list[tuple[str, str, str]]:
    """With weights it is this sum that the plan makes least, and the plain one may exceed FCFS."""
    if all(planned.flight.weight == 1 for planned in plan.flights):
        return []
    fcfs_s = sum(p.flight.milliweight * p.fcfs_delay_s for p in plan.flights) / 1000
    return [("Weighted delay (s)", f"{plan.weighted_delay_s:,.0f}", f"{fcfs_s:,.0f}")]


def _cells(figures: Figures) -> list[str]:
    last = "-" if figures.last_takeoff is None else hhmmss(figures.last_takeoff)
    return [f"{figures.total_delay_s:,}", last, *(f"{count:,}" for count in figures.bands)]
