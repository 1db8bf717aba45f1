"""A taxi study as text: its two charts, its errors, its caveats and its `[taxi]` table."""

from collections.abc import Mapping

from rich.cells import cell_len

from dman_gui.cli.terminal import aligned, flight_count
from dman_gui.files.airports import taxi_to_toml
from dman_gui.files.history import TaxiStudy
from dman_gui.files.wrapping import wrapped
from dman_gui.language import tr, trn, worded
from dman_gui.model.times import duration, hhmm
from dman_gui.rules.calibration import Calibration, Point

_BAR_CELLS = 16
_WIDTH = 80


def taxi_report(study: TaxiStudy) -> str:
    fit = study.calibration
    by_time = {hhmm(second): point for second, point in fit.by_quarter_hour.items()}
    by_traffic = {str(departures): point for departures, point in fit.by_departures.items()}
    sections = [
        [
            tr("Taxi time and traffic by quarter-hour (means, min:s)"),
            *_chart(tr("From"), by_time, traffic=True),
        ],
        [
            tr("Taxi time by the departures in its quarter-hour"),
            *_chart(tr("Departures"), by_traffic, traffic=False),
        ],
        _errors(fit),
        [tr("What this history can and cannot show"), *map(_bullet, study.caveats)],
        [taxi_to_toml(fit.taxi)],
    ]
    return "\n\n".join("\n".join(lines) for lines in sections)


def _bullet(text: str) -> str:
    return "- " + "\n  ".join(wrapped(worded(text), _WIDTH - 2, cell_len))


def _chart(title: str, points: Mapping[str, Point], *, traffic: bool) -> list[str]:
    longest_s = max(point.taxi_s for point in points.values())
    busiest = max(point.departures + point.arrivals for point in points.values())
    rows = [[title, tr("Flights"), tr("Fitted"), tr("Taxi"), "", tr("Dep"), tr("Arr"), ""]]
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
    basis = tr("Fitted to {flights} on {days}.").format(
        flights=flight_count(fit.flights),
        days=trn("{count:,} day", "{count:,} days", fit.days).format(count=fit.days),
    )
    if fit.held_out is None:
        return [basis]
    rows = [[tr("Error on days left out of the fit"), tr("Mean absolute"), tr("Root mean square")]]
    for label, errors in (
        (tr("This fit"), fit.held_out.fit),
        (tr("A constant"), fit.held_out.constant),
    ):
        rows.append([label, *(tr("{seconds:.0f} s").format(seconds=error) for error in errors)])
    return [basis, *aligned(rows, right={1, 2})]
