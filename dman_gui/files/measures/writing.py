"""From measures and arrivals to plain data that suits both TOML and JSON."""

from typing import Any

from dman_gui.files.measures.schema import MeasuresFile
from dman_gui.files.toml import minutes, plain
from dman_gui.model.flight import Arrival
from dman_gui.model.measures import (
    Closure,
    Deicing,
    LowVisibility,
    Mdi,
    Measure,
    RunwayChange,
    StartupStop,
    TaxiwayClosure,
)
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Period, Time, to_datetime


def measures_to_data(scenario: Scenario) -> dict[str, Any]:
    """A whole measures file's data. It groups the measures by kind."""
    data: dict[str, Any] = {"format": MeasuresFile.newest_format}
    for measure in scenario.measures:
        table = measure_to_data(measure)
        data.setdefault(table.pop("kind"), []).append(table)
    return data | plain(arrival=[arrival_to_data(arrival) for arrival in scenario.arrivals])


def measure_to_data(measure: Measure) -> dict[str, Any]:
    match measure:
        case Closure():
            keys = plain(kind="closure", runway=measure.runway)
        case TaxiwayClosure(taxiway=taxiway):
            keys = plain(
                kind="taxiway_closure", taxiway=taxiway, between=measure.between, at=measure.at
            )
        case StartupStop():
            keys = plain(kind="startup_stop")
        case Mdi(fixes=fixes, dests=dests):
            keys = plain(
                kind="mdi",
                fixes=fixes,
                dests=dests,
                match="both" if measure.needs_both else None,
                interval_s=measure.interval_s,
                lifts=measure.lifts or None,
            )
        case LowVisibility(runways=runways):
            keys = plain(kind="low_visibility", runways=runways, interval_s=measure.interval_s)
        case Deicing():
            keys = plain(
                kind="deicing",
                place=measure.place.value,
                duration_min=minutes(measure.duration_s),
                detour_min=minutes(measure.detour_s) or None,
                callsigns=measure.callsigns,
            )
        case RunwayChange():
            return plain(
                kind="runway_change",
                at=_iso(measure.at),
                old=measure.old,
                new=measure.new,
                takes_min=minutes(measure.takes_s) or None,
            )
    return keys | _period(measure.period)


def arrival_to_data(arrival: Arrival) -> dict[str, Any]:
    return {"id": arrival.id, "callsign": arrival.callsign} | plain(
        eldt=_iso(arrival.eldt), runway=arrival.runway, type=arrival.type
    )


def _period(period: Period) -> dict[str, str]:
    ends = zip(("from", "until"), period, strict=True)
    return {key: _iso(time) for key, time in ends if time is not None}


def _iso(time: Time) -> str:
    return to_datetime(time).isoformat()
