"""`dman taxi`."""

import csv
import io
from collections.abc import Iterator, Sequence
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from dman_gui.cli.terminal import aligned, notify, show
from dman_gui.files.aircraft import icao_type
from dman_gui.files.airports import load_airport
from dman_gui.files.formulas import guard
from dman_gui.files.json_text import readable_json
from dman_gui.files.measures import read_measures
from dman_gui.language import tr, worded
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.model.layout import Layout
from dman_gui.model.measures import TaxiwayClosure
from dman_gui.model.messages import Message, some_of
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import duration, from_datetime
from dman_gui.rules.stand_times import StandTime, stand_times

JSON_FORMAT = 1


class Format(StrEnum):
    """How the times are printed."""

    TABLE = "table"
    CSV = "csv"
    JSON = "json"


def taxi(
    name: Annotated[
        str,
        typer.Argument(
            metavar="AIRPORT", help=tr("A built-in name (zspd), a code or a TOML file.")
        ),
    ],
    form: Annotated[
        Format, typer.Option("--format", case_sensitive=False, help=tr("Default table."))
    ] = Format.TABLE,
    aircraft_type: Annotated[
        str, typer.Option("--type", metavar="TYPE", help=tr("Routes wide enough for this type."))
    ] = "A320",
    measures: Annotated[
        Path | None, typer.Option(metavar="FILE", help=tr("Close this file's taxiways."))
    ] = None,
) -> None:
    airport = load_airport(name)
    layout = _layout_with_routes(airport, name)
    times = stand_times(airport, icao_type(aircraft_type), _closures(airport, measures))
    notify(_notices(airport, layout, times))
    show({Format.TABLE: _table, Format.CSV: _csv, Format.JSON: _json}[form](times))


def _layout_with_routes(airport: Airport, name: str) -> Layout:
    layout, icao = airport.layout, airport.icao
    if layout is None:
        cause = Message(
            "taxi.no-layout",
            "{icao} has no layout, so it has no taxi routes. dman new-airport makes an airport "
            "with one",
            icao=icao,
        )
    elif not layout.has_network:
        cause = Message(
            "taxi.no-network",
            "the layout of {icao} has no taxi network, so it has no routes",
            icao=icao,
        )
    elif not layout.stands:
        cause = Message(
            "taxi.no-stands", "the layout of {icao} has no stands, so it has no routes", icao=icao
        )
    else:
        return layout
    raise InputError(cause, source=name)


def _closures(airport: Airport, path: Path | None) -> list[TaxiwayClosure]:
    # Their times are not used, so any day will do for those without a date.
    day = Scenario(airport=airport, now=from_datetime(datetime.now()))
    measures = () if path is None else read_measures(path, day).measures
    return [measure for measure in measures if isinstance(measure, TaxiwayClosure)]


def _notices(airport: Airport, layout: Layout, times: Sequence[StandTime]) -> Iterator[str]:
    if layout.is_schematic:
        yield tr("The layout is a schematic, so these are not the real stands and taxiways.")
    if not airport.taxi.from_routes or any(time.apron for time in times):
        yield tr("Times are those that a plan uses, so not all of them come from the route.")
    reached = {time.stand for time in times}
    if lost := [stand.name for stand in layout.stands if stand.name not in reached]:
        text = tr("Stands that reach no runway ({count:,} of {all:,}): {stands}.")
        yield text.format(count=len(lost), all=len(layout.stands), stands=worded(some_of(lost)))


def _table(times: Sequence[StandTime]) -> str:
    """Where every time comes from its route, the two columns that would say so are left out."""
    titles = [tr("Stand"), tr("Rwy"), tr("Metres"), tr("Time"), tr("Time from"), tr("By route")]
    rows = [[*titles, tr("Taxiways")], *map(_row, times)]
    if all(time.is_by_route for time in times):
        return "\n".join(aligned([[*row[:4], row[-1]] for row in rows], right=(2, 3)))
    return "\n".join(aligned(rows, right=(2, 3, 5)))


def _row(time: StandTime) -> list[str]:
    source = tr("route") if time.is_by_route else tr("default")
    if time.apron:
        source = tr("apron {name}").format(name=time.apron)
    metres, via = f"{time.route.length_m:,.0f}", " ".join(time.route.via)
    if time.route.is_too_narrow:
        via = tr("{taxiways} (too narrow)").format(taxiways=via)
    return [
        time.stand,
        time.runway,
        metres,
        duration(time.seconds),
        source,
        duration(time.route_s),
        via,
    ]


def _csv(times: Sequence[StandTime]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(("stand", "runway", "length_m", "time_s"))
    writer.writerows(
        (guard(t.stand), guard(t.runway), round(t.route.length_m), t.seconds) for t in times
    )
    return text.getvalue()


def _json(times: Sequence[StandTime]) -> str:
    routes = [
        {
            "stand": time.stand,
            "runway": time.runway,
            "length_m": round(time.route.length_m),
            "time_s": time.seconds,
            "time_from": "apron" if time.apron else "route" if time.is_by_route else "default",
            "route_s": time.route_s,
            "holding_point": time.route.entry.name,
            "taxiways": time.route.via,
            "crossings": len(time.route.crossings),
            "too_narrow": time.route.is_too_narrow,
        }
        for time in times
    ]
    return readable_json({"format": JSON_FORMAT, "routes": routes})
