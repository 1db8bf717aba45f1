"""From the model to an airport file's data and text. Defaults are left out."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from dman_gui.files.airports import schema
from dman_gui.files.airports.reading import airport_from_data
from dman_gui.files.airports.schematics import has_usual_schematic
from dman_gui.files.atomic import write_atomically
from dman_gui.files.layouts import layout_to_data
from dman_gui.files.text import read_text
from dman_gui.files.toml import minutes, parse_toml, plain
from dman_gui.files.toml.reading import MAX_TOML_BYTES
from dman_gui.files.wake import wake_to_data
from dman_gui.model.airport import (
    Airport,
    Apron,
    DependentRunways,
    Fix,
    FixPair,
    RouteGroup,
    Runway,
    Stability,
    Taxi,
)
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message


def airport_to_data(airport: Airport, *, whole_layout: bool = False) -> dict[str, Any]:
    """Dicts, lists, text and numbers that `airport_from_data` turns back into `airport`.

    A saved day names holding points and taxiways, so it needs its `whole_layout`: another
    release may draw a schematic differently.
    """
    wake = wake_to_data(airport.wake)
    usual_s = schema.default_min_interval_s(named_scheme="scheme" in wake)
    return plain(
        format=schema.AirportFile.newest_format,
        icao=airport.icao,
        name=airport.name,
        time_zone=airport.time_zone,
        **_changed_settings(airport),
        runways={name: _runway(runway, usual_s) for name, runway in airport.runways.items()},
        wake=wake,
        fixes={name: _fix(fix) for name, fix in airport.fixes.items()},
        fix_pairs=[_fix_pair(pair) for pair in airport.fix_pairs],
        route_groups={group.name: _route_group(group) for group in airport.route_groups},
        speed_groups=[plain(types=types) for types in airport.speed_groups],
        dependent_runways=[_dependent_runways(group) for group in airport.dependent_runways],
        configurations={
            name: plain(runways=configuration.runways, fixes=configuration.fixes)
            for name, configuration in airport.configurations.items()
        },
        taxi=taxi_to_data(airport.taxi),
        stability=_stability(airport.stability),
        layout=_layout(airport, whole_layout),
    )


def taxi_to_data(taxi: Taxi) -> dict[str, Any]:
    return plain(
        default_min=minutes(taxi.default_s),
        per_departure_s=taxi.per_departure_s,
        per_arrival_s=taxi.per_arrival_s,
        **schema.TaxiTable.model_construct(**route_keys(taxi)).changed_keys(),
        aprons={apron.name: _apron(apron) for apron in taxi.aprons},
    )


def route_keys(taxi: Taxi) -> dict[str, Any]:
    """The keys of `[taxi]` that are about routes, whether or not they have their defaults."""
    return {
        "from_routes": taxi.from_routes,
        "push_back_min": minutes(taxi.pace.push_back_s),
        "speed_kt": taxi.pace.speed_kt,
        "turn_s": taxi.pace.turn_s,
        "crossing_s": taxi.pace.crossing_s,
    }


def airport_to_toml(airport: Airport, heading: str = "") -> str:
    """The text of an airport file, under `heading` as a comment."""
    from dman_gui.files.airports.toml_text import document

    data = airport_to_data(airport)
    airport_from_data(data)  # A file that could not be opened again must not be written.
    return document(data, heading)


def taxi_to_toml(taxi: Taxi) -> str:
    from dman_gui.files.airports.toml_text import document

    return document({"taxi": taxi_to_data(taxi)}, "")


def write_airport(airport: Airport, path: Path, heading: str = "") -> None:
    write_atomically(path, airport_to_toml(airport, heading).encode())


def write_taxi(airport: Airport, path: Path, original: Path | None = None) -> None:
    """Write `airport.taxi` into the file at `path`, and leave the rest of it as it is.

    A new file is a copy of the airport file `original`, or else holds all of `airport`.
    """
    from dman_gui.files.airports.toml_text import with_taxi

    kept = path if path.is_file() and path.stat().st_size else original
    if kept is None:
        write_airport(airport, path)
        return
    text = read_text(kept, MAX_TOML_BYTES)
    parse_toml(text, str(kept), airport_from_data)
    text = with_taxi(text, taxi_to_data(airport.taxi))
    try:
        parse_toml(text, str(kept), airport_from_data)
    except InputError as error:
        raise InputError(
            Message(
                "airport-file.taxi-misfit",
                "the new taxi times do not fit it: {cause}",
                cause=error.cause,
            ),
            source=str(kept),
        ) from None
    write_atomically(path, text.encode())


def _changed_settings(airport: Airport) -> dict[str, object]:
    values = {
        "slot_window_min": tuple(map(minutes, airport.slot_window_s)),
        "opposite_interval_s": airport.opposite_interval_s,
        "speed_step_s": airport.speed_step_s,
    }
    known = schema.AirportFile.model_fields
    return {key: value for key, value in values.items() if value != known[key].default}


def _layout(airport: Airport, is_whole: bool) -> object:
    if not is_whole and has_usual_schematic(airport):
        return schema.SCHEMATIC
    return airport.layout and layout_to_data(airport.layout)


def _runway(runway: Runway, usual_s: int) -> dict[str, Any]:
    table = schema.RunwayTable.model_construct(
        min_interval_s=None if runway.min_interval_s == usual_s else runway.min_interval_s,
        before_arrival_s=runway.before_arrival_s,
        after_arrival_s=runway.after_arrival_s,
        opposite=runway.opposite,
    )
    return table.changed_keys()


def _fix(fix: Fix) -> dict[str, Any]:
    return plain(
        runway=fix.runway,
        other_runways=fix.other_runways,
        interval_s=fix.interval_s,
        sids=fix.sids,
        dests=fix.dests,
        bearings=fix.bearings,
    )


def _fix_pair(pair: FixPair) -> dict[str, Any]:
    return plain(
        fixes=pair.fixes,
        runways=pair.runways,
        interval_s=pair.interval_s,
        one_way=pair.one_way or None,
    )


def _route_group(group: RouteGroup) -> dict[str, Any]:
    return plain(
        fixes=group.fixes, sids=group.sids, runways=group.runways, interval_s=group.interval_s
    )


def _dependent_runways(group: DependentRunways) -> dict[str, Any]:
    return plain(
        runways=group.runways,
        interval_s=group.interval_s,
        wake=group.wake or None,
        arrivals=group.arrivals or None,
    )


def _apron(apron: Apron) -> dict[str, Any]:
    times = {runway: minutes(taxi_s) for runway, taxi_s in apron.taxi_s.items()}
    return times | plain(stands=apron.stands, zone=apron.zone)


def _stability(stability: Stability) -> Mapping[str, Any]:
    """All of its keys, or none if they are all at their defaults."""
    table = schema.StabilityTable.model_construct(
        issue_before_tobt_min=minutes(stability.issue_before_tobt_s),
        move_price_s=stability.move_price_s,
        runway_buffer_s=stability.runway_buffer_s,
    )
    return dict(table) if table.changed_keys() else {}
