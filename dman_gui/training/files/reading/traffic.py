"""The flights of an exercise file: written out, taken from a list, or made up."""

from collections.abc import Mapping
from datetime import datetime, time
from pathlib import Path

from dman_gui.files.aircraft import icao_type
from dman_gui.files.opening import open_flights
from dman_gui.files.samples import find_sample
from dman_gui.files.toml import DataError, known_name, seconds
from dman_gui.model.airport import Airport
from dman_gui.model.flight import Flight
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time, from_datetime
from dman_gui.training.exercise import tobt_of
from dman_gui.training.files.reading.values import dated, errors_at
from dman_gui.training.files.schema import ExerciseFile, FlightTable, GenerateTable
from dman_gui.training.making import USUAL_FLEET, TrafficMix, from_scenario, generate
from dman_gui.training.validity import require_near


def read_traffic(
    file: ExerciseFile, airport: Airport, folder: Path
) -> tuple[Scenario, Mapping[str, Time]]:
    """The flights, and by callsign the ready times that the file gives."""
    given = [key for key in ("flights", "flight_list", "generate") if getattr(file, key)]
    if len(given) != 1:
        raise DataError(
            Message(
                "exercise.traffic-source",
                "the traffic needs one of flights, flight_list and [generate]",
            ),
            *given[1:2],
        )
    noon = from_datetime(datetime.combine(file.date, time(12)))
    with errors_at(given[0]):
        if file.flight_list:
            return _flights_of_list(file.flight_list, airport, folder)
        if file.generate:
            flights = generate(airport, _traffic_mix(file.generate, airport, noon))
            return Scenario(airport=airport, flights=flights), {}
        return _flights_of_tables(file.flights, airport, noon)


def _flights_of_list(
    name: str, airport: Airport, folder: Path
) -> tuple[Scenario, Mapping[str, Time]]:
    if not name.isprintable():
        raise DataError(Message("exercise.bad-list", "needs the name of a file"))
    path = Path(name) if find_sample(Path(name)) else folder / name
    listed = from_scenario(open_flights(path, airport).scenario)
    return listed.scenario, listed.ready


def _traffic_mix(table: GenerateTable, airport: Airport, noon: Time) -> TrafficMix:
    fixes = {known_name(f, airport.fixes, "fix", "fixes", f): n for f, n in table.fixes.items()}
    return TrafficMix(
        start=dated(table.start, noon),
        rate=table.rate,
        length_s=seconds(table.minutes),
        fleet={icao_type(name): share for name, share in table.fleet.items()} or USUAL_FLEET,
        fixes=fixes,
        seed=table.seed,
    )


def _flights_of_tables(
    tables: tuple[FlightTable, ...], airport: Airport, around: Time
) -> tuple[Scenario, Mapping[str, Time]]:
    """An EOBT without a date is put nearest to the one before it, so a list may cross midnight."""
    flights: dict[str, Flight] = {}
    ready = {}
    first = None
    for index, table in enumerate(tables):
        with errors_at(index):
            flight = read_flight(table, index + 1, airport, around)
            if flight.callsign in flights:
                raise DataError(
                    Message(
                        "exercise.repeated-callsign",
                        "{name} is in the exercise already",
                        name=flight.callsign,
                    ),
                    "callsign",
                )
            flights[flight.callsign], around = flight, tobt_of(flight)
            if table.ready is not None:
                ready[flight.callsign] = dated(table.ready, around)
            first = around if first is None else first
            require_near(first, around, flight.ctot, ready.get(flight.callsign))
    return Scenario(airport=airport, flights=tuple(flights.values())), ready


def read_flight(table: FlightTable, flight_id: int, airport: Airport, around: Time) -> Flight:
    eobt, window = dated(table.eobt, around), table.slot_window_min
    return Flight(
        id=flight_id,
        callsign=table.callsign.upper(),
        type=icao_type(table.type),
        wake=table.wake and known_name(table.wake, airport.wake.categories, "category", "wake"),
        runway=table.runway and known_name(table.runway, airport.runways, "runway", "runway"),
        fix=table.fix and known_name(table.fix, airport.fixes, "fix", "fix"),
        sid=table.sid.upper(),
        dest=table.dest.upper(),
        apron=table.apron,
        stand=table.stand,
        intersection=table.intersection or bool(table.intersection_name),
        intersection_name=table.intersection_name.upper(),
        eobt=eobt,
        taxi_s=None if table.taxi_min is None else seconds(table.taxi_min),
        ctot=None if table.ctot is None else dated(table.ctot, eobt),
        slot_window_s=window and (seconds(window[0]), seconds(window[1])),
        weight=table.weight,
    )
