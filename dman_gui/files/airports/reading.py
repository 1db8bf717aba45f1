"""From an airport file's data to the model, with every cross-reference checked."""

from collections.abc import Callable, Collection, Iterable, Mapping

from dman_gui.files.airports import schema
from dman_gui.files.airports.names import translatable_name
from dman_gui.files.airports.routes import (
    read_fix,
    read_fix_pair,
    read_route_groups,
    read_speed_groups,
)
from dman_gui.files.airports.runways import read_dependent_runways, read_runways
from dman_gui.files.airports.schematics import schematic_of
from dman_gui.files.layouts import layout_from_data
from dman_gui.files.toml import (
    DataError,
    errors_under,
    known_name,
    known_names,
    name_key,
    seconds,
    validate,
)
from dman_gui.files.wake import wake_from_table
from dman_gui.files.world import find_aerodrome
from dman_gui.model.airport import Airport, Apron, Configuration, Pace, Stability, Taxi
from dman_gui.model.layout import Layout
from dman_gui.model.messages import Message

_RUNWAY_IN_USE = Message("data.kind-runway-in-use", "runway in this configuration called")


def airport_from_data(data: object) -> Airport:
    """The airport in a TOML or JSON table. Raises `DataError`."""
    file = validate(schema.AirportFile, data)
    if not file.runways:
        raise DataError(
            Message("airport-file.no-runways", "needs at least one runway, such as [runways.09]"),
            "runways",
        )
    _check_distinct(file.runways, "runways")
    _check_distinct(file.fixes, "fixes")
    _check_distinct(file.route_groups, "route_groups")
    _check_distinct(file.taxi.aprons, "taxi", "aprons", key=str.casefold)
    with errors_under("wake"):
        wake = wake_from_table(file.wake)
    usual_s = schema.default_min_interval_s(named_scheme=bool(wake.name))
    taxi = _taxi(file)
    return Airport(
        icao=file.icao.upper(),
        name=translatable_name(file.name),
        time_zone=file.time_zone,
        runways=read_runways(file, usual_s),
        wake=wake,
        fixes={name: read_fix(name, file) for name in file.fixes},
        fix_pairs=tuple(read_fix_pair(index, file) for index in range(len(file.fix_pairs))),
        route_groups=read_route_groups(file),
        speed_groups=read_speed_groups(file),
        speed_step_s=file.speed_step_s,
        opposite_interval_s=file.opposite_interval_s,
        dependent_runways=tuple(
            read_dependent_runways(index, file) for index in range(len(file.dependent_runways))
        ),
        configurations={name: _configuration(name, file) for name in file.configurations},
        taxi=taxi,
        layout=_layout(file, taxi),
        slot_window_s=(seconds(file.slot_window_min[0]), seconds(file.slot_window_min[1])),
        stability=Stability(
            issue_before_tobt_s=seconds(file.stability.issue_before_tobt_min),
            move_price_s=file.stability.move_price_s,
            runway_buffer_s=file.stability.runway_buffer_s,
        ),
    )


def _check_distinct(names: Iterable[str], *keys: str, key: Callable[[str], str] = name_key) -> None:
    seen: dict[str, str] = {}
    for name in names:
        first = seen.setdefault(key(name), name)
        if first != name:
            raise DataError(
                Message("airport-file.same-name", "is the same as {first}", first=first),
                *keys,
                name,
            )


def _configuration(name: str, file: schema.AirportFile) -> Configuration:
    table = file.configurations[name]
    with errors_under("configurations", name):
        runways = known_names(table.runways, file.runways, "runway", "runways")
        if not runways:
            raise DataError(
                Message("airport-file.empty-configuration", "needs at least one runway"), "runways"
            )
        fixes = {}
        for fix, runway in table.fixes.items():
            with errors_under("fixes", fix):
                in_use = known_name(runway, runways, _RUNWAY_IN_USE)
                fixes[known_name(fix, file.fixes, "fix")] = in_use
    return Configuration(name=name, runways=runways, fixes=fixes)


def _layout(file: schema.AirportFile, taxi: Taxi) -> Layout | None:
    if file.layout is None:
        return None
    if isinstance(file.layout, Mapping):
        with errors_under("layout"):
            return layout_from_data(file.layout)
    if file.layout != schema.SCHEMATIC:
        problem = Message("airport-file.bad-layout", 'needs "schematic", or a [layout] table')
        raise DataError(problem, "layout")
    if aerodrome := find_aerodrome(file.icao):
        return schematic_of(aerodrome, file.runways, taxi.aprons)
    problem = Message(
        "airport-file.no-schematic",
        "there is no schematic for {icao}, which is not in the table of airports",
        icao=file.icao,
    )
    raise DataError(problem, "layout")


def _taxi(file: schema.AirportFile) -> Taxi:
    table = file.taxi
    return Taxi(
        default_s=seconds(table.default_min),
        per_departure_s=table.per_departure_s,
        per_arrival_s=table.per_arrival_s,
        aprons=tuple(_apron(name, apron, file.runways) for name, apron in table.aprons.items()),
        from_routes=table.from_routes,
        pace=Pace(
            push_back_s=seconds(table.push_back_min),
            speed_kt=table.speed_kt,
            turn_s=table.turn_s,
            crossing_s=table.crossing_s,
        ),
    )


def _apron(name: str, table: schema.ApronTable, runways: Collection[str]) -> Apron:
    with errors_under("taxi", "aprons", name):
        if 0 < len(table.zone) < 3:
            raise DataError(
                Message("airport-file.few-corners", "needs at least three corners"), "zone"
            )
        taxi_s = _taxi_times(table.model_extra or {}, runways)
    return Apron(name=name, taxi_s=taxi_s, stands=table.stands, zone=table.zone)


def _taxi_times(given: Mapping[str, object], runways: Collection[str]) -> dict[str, int]:
    choices = [*runways, *schema.ApronTable.model_fields]
    for key in given:
        known_name(key, choices, Message("data.kind-runway-or-key", "runway or key"), key)
    times = validate(schema.ApronMinutes, given).root
    return {known_name(key, runways, "runway", key): seconds(times[key]) for key in times}
