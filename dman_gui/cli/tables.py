"""A plan as a table for the terminal."""

from dman_gui.cli.terminal import aligned, flight_count
from dman_gui.files.exports import Export
from dman_gui.files.exports.document import digits
from dman_gui.files.exports.summary import conditions_text, saving_text, status_text
from dman_gui.files.wording import CLAUSES
from dman_gui.language import tr, worded
from dman_gui.model.figures import BAND_NAMES, Figures, fcfs_figures, plan_figures
from dman_gui.model.messages import joined
from dman_gui.model.plan import Plan, PlannedFlight
from dman_gui.model.times import DAY, duration, hhmmss, to_datetime, zone_name


def plan_table(export: Export) -> str:
    plan = export.plan
    lines = [_title(export)]
    if export.what_if or export.scenario.measures:
        lines.append(worded(conditions_text(export)))
    lines += ["", *_flight_lines(export.flights), "", worded(status_text(plan))]
    lines += [*saving_lines(export), "", *_figure_lines(export)]
    if (count := export.figures.get("optimal_sequences")) is not None:
        lines.append(count_text(count))
    return "\n".join(lines) + "\n"


def saving_lines(export: Export) -> list[str]:
    if (saving := export.runway_saving) is None:
        return []
    amount = tr("{seconds:,.0f} s").format(seconds=abs(saving.delay_s))
    return [worded(saving_text(saving, export.plan, amount))]


def count_text(count: int) -> str:
    return tr("Equal-cost sequences: {count}").format(count=digits(count))


def _title(export: Export) -> str:
    scenario, flights = export.scenario, export.flights
    parts = [f"{scenario.airport.icao} {worded(scenario.airport.name)}".strip()]
    parts += [f"{to_datetime(flights[0].ttot):%Y-%m-%d}"] if flights else []
    parts += [] if scenario.utc_offset_s is None else [zone_name(scenario.utc_offset_s)]
    parts.append(flight_count(len(flights)))
    return worded(joined(parts, CLAUSES))


def _figure_lines(export: Export) -> list[str]:
    plan = export.plan
    is_whole = len(export.flights) == len(plan.flights)
    heading = ("" if is_whole else tr("All flights"), tr("Plan"), "FCFS")
    names = (
        tr("Total delay (s)"),
        tr("Last take-off"),
        tr("Flights with no delay"),
        *(tr("Delayed {band}").format(band=worded(band)) for band in BAND_NAMES[1:]),
    )
    figures = zip(names, _cells(plan_figures(plan)), _cells(fcfs_figures(plan)), strict=True)
    return aligned([heading, *_weighted_row(plan), *figures], right=(1, 2))


def _flight_lines(flights: list[PlannedFlight]) -> list[str]:
    """A line with the date stands before each further day."""
    titles = [tr("Callsign"), tr("Type"), tr("Wake"), tr("Rwy"), tr("Fix")]
    titles += ["ETOT", "TTOT", "TSAT", tr("Delay")]
    table, delay = [titles, *map(_row, flights)], len(titles) - 1
    if any(planned.listed_runway or planned.extra_taxi_s for planned in flights):
        added = [(tr("Extra taxi"), tr("Moved from")), *map(_choice_cells, flights)]
        table = [(*cells, *more) for cells, more in zip(table, added, strict=True)]
    header, *rows = aligned(table, right=(delay, delay + 1))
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


def _choice_cells(planned: PlannedFlight) -> tuple[str, str]:
    return duration(planned.extra_taxi_s) if planned.extra_taxi_s else "", planned.listed_runway


def _weighted_row(plan: Plan) -> list[tuple[str, str, str]]:
    """With weights the plan minimises this sum, so its total delay may exceed that of FCFS."""
    if all(planned.flight.weight == 1 for planned in plan.flights):
        return []
    fcfs_s = sum(p.flight.milliweight * p.fcfs_delay_s for p in plan.flights) / 1000
    return [(tr("Weighted delay (s)"), f"{plan.weighted_delay_s:,.0f}", f"{fcfs_s:,.0f}")]


def _cells(figures: Figures) -> list[str]:
    last = "-" if figures.last_takeoff is None else hhmmss(figures.last_takeoff)
    return [f"{figures.total_delay_s:,}", last, *(f"{count:,}" for count in figures.bands)]
