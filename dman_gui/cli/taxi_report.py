"""A taxi study as text: its two charts, its errors, its caveats and its `[taxi]` table."""

import textwrap
from collections.abc import Mapping

from dman_gui.cli.terminal import aligned
from dman_gui.files.airports import taxi_to_toml
from dman_gui.files.history import TaxiStudy
from dman_gui.files.lists.listing import counted
from dman_gui.model.times import duration, hhmm
from dman_gui.rules.calibration import Calibration, Point

_BAR_CELLS = 16
_WIDTH = 80


def taxi_report(study: TaxiStudy) -> str:
    fit = study.calibration
    by_time = {hhmm(second): point for second, point in fit.by_quarter_hour.items()}
    by_traffic = {str(departures): point for departures, point in fit.by_departures.items()}
    caveats = (textwrap.fill(f"- {c}", _WIDTH, subsequent_indent="  ") for c in study.caveats)
    sections = [
        [
            "Taxi time and traffic by quarter-hour (means, min:s)",
            *_chart("From", by_time, traffic=True),
        ],
        [
            "Taxi time by the departures in its quarter-hour",
            *_chart("Departures", by_traffic, traffic=False),
        ],
        _errors(fit),
        ["What this history can and cannot show", *caveats],
        [taxi_to_toml(fit.taxi)],
    ]
    return "\n\n".join("\n".join(lines) for lines in sections)


def _chart(title: str, points: Mapping[str, Point], *, traffic: bool) -> list[str]:
    longest_s = max(point.taxi_s for point in points.values())
    busiest = max(point.departures + point.arrivals for point in points.values())
    rows = [[title, "Flights", "Fitted", "Taxi", "", "Dep", "Arr", ""]]
    for label, point in points.items():
        departures = _cells(point.departures, busiest)
        arrivals = _cells(point.departures + point.arrivals, busiest) - departures
        rows.append(
            [
                label,
                f"{point.flights:,}",
                duration(point.fitted_s),
                duration(point.taxi_s),
                "█" * _cells(point.taxi_s, longest_s),
                f"{point.departures:.1f}",
                f"{point.arrivals:.1f}",
                "█" * departures + "░" * arrivals,
            ]
        )
    return aligned([row if traffic else row[:5] for row in rows], right={0, 1, 2, 3, 5, 6})


def _cells(value: float, most: float) -> int:
    return round(_BAR_CELLS * value / most)


def _errors(fit: Calibration) -> list[str]:
    basis = f"Fitted to {counted(fit.flights, 'flight')} on {counted(fit.days, 'day')}."
    if fit.held_out is None:
        return [basis]
    rows = [["Error on days left out of the fit", "Mean absolute", "Root mean square"]]
    for label, errors in (("This fit", fit.held_out.fit), ("A constant", fit.held_out.constant)):
        rows.append([label, *(f"{error:.0f} s" for error in errors)])
    return [basis, *aligned(rows, right={1, 2})]
