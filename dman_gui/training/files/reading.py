"""From an exercise file's data to an exercise. Every fault is a `DataError`, which has a line."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime, time
from pathlib import Path

from dman_gui.files.aircraft import icao_type
from dman_gui.files.airports import airport_from_data, builtin_airports, load_airport
from dman_gui.files.measures import add_measures, arrival_from_data, measure_from_data
from dman_gui.files.opening import open_flights
from dman_gui.files.samples import find_sample
from dman_gui.files.times.parsing import Stamp
from dman_gui.files.toml import (
    DataError,
    errors_under,
    known_name,
    known_names,
    seconds,
    suggestion,
    validate,
)
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Flight
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Settings
from dman_gui.model.times import Time, from_datetime, hhmm, nearest_time
from dman_gui.rules.validity import validate_scenario
from dman_gui.training.exercise import (
    Cancellation,
    Change,
    Event,
    Exercise,
    Goals,
    NewCtot,
    NewTobt,
    OrderGoal,
    Variation,
    tobt_of,
)
from dman_gui.training.files.schema import (
    EventTable,
    ExerciseFile,
    FlightTable,
    GenerateTable,
    GoalsTable,
)
from dman_gui.training.making import (
    MADE_UP,
    USUAL_FLEET,
    TrafficMix,
    from_scenario,
    generate,
    usual_start,
)
from dman_gui.training.validity import require_near, validate_event

_CHANGES = ("tobt", "ctot", "cancelled", "measure", "flight", "arrival")


def exercise_from_data(data: object, name: str, folder: Path) -> Exercise:
    """Files that the exercise names are looked for in `folder`."""
    file = validate(ExerciseFile, data)
    with _at("airport"):
        airport = _airport(file.airport, folder)
    scenario, ready = _traffic(file, airport, folder)
    configuration = file.configuration and known_name(
        file.configuration, airport.configurations, "configuration", "configuration"
    )
    scenario = replace(scenario, configuration=configuration, settings=_settings(file.max_shift))
    with _at("measures"):
        scenario = add_measures(file.measures, scenario)
        validate_scenario(scenario)
        start = usual_start(scenario.flights, ready)
        require_near(start, *(time for measure in scenario.measures for time in measure.period))
    if file.start is not None:
        first, start = start, _dated(file.start, start)
        with _at("start"):
            require_near(first, start)
            if start > max(map(tobt_of, scenario.flights)):
                raise DataError(
                    Message(
                        "exercise.late-start",
                        "{time} is after the last flight's EOBT",
                        time=hhmm(start),
                    )
                )
    exercise = Exercise(
        name=name,
        title=" ".join(file.title.split()),
        lesson=file.lesson,
        briefing=file.briefing,
        credit=_credit(file),
        scenario=scenario,
        start=start,
        ready=ready,
        variation=Variation(
            ready_early_s=file.variation.ready_early_s,
            ready_late_s=file.variation.ready_late_s,
            taxi_s=file.variation.taxi_s,
        ),
        seed=file.seed,
        help=file.help,
    )
    for index, table in enumerate(file.event):
        with _at("event", index):
            event = _event(table, exercise)
            validate_event(exercise, event)
        exercise = replace(exercise, events=(*exercise.events, event))
    return replace(exercise, goals=_goals(file.goals, exercise))


def _credit(file: ExerciseFile) -> str:
    """DMAN's own credit for generated traffic stays translatable after it has been saved."""
    generated = file.credit == MADE_UP or (file.generate and not file.credit)
    return MADE_UP if generated else file.credit


@contextmanager
def _at(*keys: str | int) -> Iterator[None]:
    """Like `under`, but it also gives this place to errors from the rules or from other files."""
    with errors_under(*keys):
        try:
            yield
        except DataError:
            raise
        except InputError as error:
            raise DataError(str(error)) from None


def _dated(stamp: Stamp, around: Time) -> Time:
    if stamp.offset_s:
        raise DataError(
            Message(
                "exercise.zone", "times in an exercise are on the tower's clock; leave the zone out"
            )
        )
    return nearest_time(stamp.second, around) if stamp.day is None else stamp.day + stamp.second


def _airport(given: object, folder: Path) -> Airport:
    if isinstance(given, Mapping):
        return airport_from_data(given)
    if not isinstance(given, str) or not given.isprintable():
        raise DataError(
            Message(
                "exercise.bad-airport", 'needs a name such as "zspd", a file, or an [airport] table'
            )
        )
    if given.lower() in builtin_airports():
        return load_airport(given)
    if not Path(given).suffix:
        hint = suggestion(given, builtin_airports())
        raise DataError(
            Message(
                "exercise.unknown-airport",
                "{name!r} is neither a built-in airport nor a file{hint}",
                name=given[:40],
                hint=hint,
            )
        )
    return load_airport(folder / given)


def _settings(max_shift: object) -> Settings:
    if max_shift == "none":
        return Settings(max_shift=None)
    if type(max_shift) is not int or not 0 <= max_shift < 1000:
        raise DataError(
            Message("exercise.bad-shift", 'needs a number of places, or "none"'), "max_shift"
        )
    return Settings(max_shift=max_shift)


def _traffic(
    file: ExerciseFile, airport: Airport, folder: Path
) -> tuple[Scenario, Mapping[str, Time]]:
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
    with _at(given[0]):
        if file.flight_list:
            return _flights_of_list(file.flight_list, airport, folder)
        if file.generate:
            flights = generate(airport, _generator_settings(file.generate, airport, noon))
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


def _generator_settings(table: GenerateTable, airport: Airport, noon: Time) -> TrafficMix:
    fixes = {known_name(f, airport.fixes, "fix", "fixes", f): n for f, n in table.fixes.items()}
    return TrafficMix(
        start=_dated(table.start, noon),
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
        with _at(index):
            flight = _flight(table, index + 1, airport, around)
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
                ready[flight.callsign] = _dated(table.ready, around)
            first = around if first is None else first
            require_near(first, around, flight.ctot, ready.get(flight.callsign))
    return Scenario(airport=airport, flights=tuple(flights.values())), ready


def _flight(table: FlightTable, flight_id: int, airport: Airport, around: Time) -> Flight:
    eobt = _dated(table.eobt, around)
    return Flight(
        id=flight_id,
        callsign=table.callsign.upper(),
        type=icao_type(table.type),
        wake=table.wake and known_name(table.wake, airport.wake.categories, "category", "wake"),
        runway=table.runway and known_name(table.runway, airport.runways, "runway", "runway"),
        fix=table.fix and known_name(table.fix, airport.fixes, "fix", "fix"),
        dest=table.dest.upper(),
        apron=table.apron,
        stand=table.stand,
        intersection=table.intersection,
        eobt=eobt,
        taxi_s=None if table.taxi_min is None else seconds(table.taxi_min),
        ctot=None if table.ctot is None else _dated(table.ctot, eobt),
        weight=table.weight,
    )


def _event(table: EventTable, exercise: Exercise) -> Event:
    times = [tobt_of(flight) for flight in exercise.scenario.flights]
    at = _dated(table.at, (min(times) + max(times)) // 2)
    given = [key for key in _CHANGES if getattr(table, key) not in (None, False)]
    if len(given) > 1:
        raise DataError(
            Message(
                "event.two-changes",
                "one event cannot have both {one} and {other}",
                one=given[0],
                other=given[1],
            ),
            given[1],
        )
    if (table.callsign is None) == bool({*given} & {*_CHANGES[:3]}):
        raise DataError(
            Message("event.callsign", "callsign goes with one of tobt, ctot and cancelled = true")
        )
    return Event(at, _change(table, exercise, at), table.text)


def _change(table: EventTable, exercise: Exercise, at: Time) -> Change | None:
    moment = Scenario(airport=exercise.scenario.airport, now=at)
    if table.callsign is not None:
        known = [flight.callsign for flight in exercise.flights]
        callsign = known_name(table.callsign, known, "flight", "callsign")
        if table.tobt is not None:
            return NewTobt(callsign, _dated(table.tobt, at))
        if table.ctot is not None:
            return NewCtot(callsign, _dated(table.ctot, at))
        return Cancellation(callsign)
    if table.measure is not None:
        with errors_under("measure"):
            return measure_from_data(table.measure, moment)
    if table.arrival is not None:
        with errors_under("arrival"):
            return arrival_from_data(table.arrival, moment)
    if table.flight is not None:
        if table.flight.ready is not None:
            raise DataError(
                Message("event.ready", "a flight that an event brings is ready at its EOBT"),
                "flight",
                "ready",
            )
        with errors_under("flight"):
            return _flight(table.flight, 0, moment.airport, at)
    return None


def _goals(table: GoalsTable, exercise: Exercise) -> Goals:
    known = [flight.callsign for flight in exercise.flights]
    order = []
    for index, goal in enumerate(table.order):
        with errors_under("goals", "order", index):
            pairs = (
                known_names(pair, known, "flight", "pairs", n) for n, pair in enumerate(goal.pairs)
            )
            order.append(OrderGoal(goal.text, tuple((first, second) for first, second in pairs)))
    return Goals(
        score=table.score,
        delay_s=None if table.delay_min is None else seconds(table.delay_min),
        queue_s=None if table.queue_min is None else seconds(table.queue_min),
        slots_missed=table.slots_missed,
        stopped=table.stopped,
        order=tuple(order),
    )
