"""From an exercise to data that suits TOML and JSON, and that needs no other file."""

from typing import Any

from dman_gui.files.airports import airport_to_data, builtin_airports, load_airport
from dman_gui.files.measures import arrival_to_data, measure_to_data, measures_to_data
from dman_gui.files.toml import minutes, plain
from dman_gui.model.airport import Airport
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.times import Time, hhmm, to_datetime
from dman_gui.training.exercise import Cancellation, Event, Exercise, NewCtot, NewTobt, tobt_of
from dman_gui.training.files.schema import ExerciseFile

_UNDATED_WITHIN_S = 5 * 3600


def exercise_to_data(exercise: Exercise, *, name_airport: bool) -> dict[str, Any]:
    """With `name_airport`, a built-in airport is named rather than spelled out."""
    scenario, goals, variation = exercise.scenario, exercise.goals, exercise.variation
    first = tobt_of(scenario.flights[0])
    # An EOBT without a date takes it from the flight before, so all must be near for that.
    compact = all(abs(tobt_of(flight) - first) <= _UNDATED_WITHIN_S for flight in scenario.flights)
    anchor = first if compact else None
    measures = measures_to_data(scenario)
    del measures["format"]
    for arrival in measures.get("arrival", ()):
        del arrival["id"]
    shift = scenario.settings.max_shift
    return plain(
        format=ExerciseFile.newest_format,
        title=" ".join(exercise.title.split())[:100],
        lesson=exercise.lesson,
        briefing=exercise.briefing,
        credit=exercise.credit,
        date=to_datetime(first).date().isoformat(),
        start=_time(exercise.start, anchor),
        seed=exercise.seed,
        help=exercise.help.value,
        configuration=scenario.configuration,
        max_shift="none" if shift is None else shift,
        airport=_airport(scenario.airport, name_airport),
        flights=[_flight(f, anchor, exercise.ready.get(f.callsign)) for f in scenario.flights],
        variation=plain(
            ready_early_s=variation.ready_early_s,
            ready_late_s=variation.ready_late_s,
            taxi_s=variation.taxi_s,
        ),
        goals=plain(
            score=goals.score,
            delay_min=None if goals.delay_s is None else minutes(goals.delay_s),
            queue_min=None if goals.queue_s is None else minutes(goals.queue_s),
            slots_missed=goals.slots_missed,
            stopped=goals.stopped,
            order=[plain(text=goal.text, pairs=goal.pairs) for goal in goals.order],
        ),
        measures=measures,
        event=[_event(event) for event in exercise.events],
    )


def exercise_to_toml(exercise: Exercise) -> str:
    import tomlkit

    from dman_gui.files.airports.toml_text import layout_table

    data = exercise_to_data(exercise, name_airport=True)
    flights = tomlkit.array().multiline(True)
    for flight in data["flights"]:
        row = tomlkit.inline_table()
        row.update(flight)
        flights.append(row)
    data["flights"] = flights
    if "\n" in exercise.briefing:
        data["briefing"] = tomlkit.string(exercise.briefing, multiline=True)
    if isinstance(data["airport"], dict) and isinstance(data["airport"].get("layout"), dict):
        data["airport"]["layout"] = layout_table(data["airport"]["layout"])
    return tomlkit.dumps(data)


def _airport(airport: Airport, by_name: bool) -> str | dict[str, Any]:
    name = airport.icao.lower()
    if by_name and name in builtin_airports() and load_airport(name) == airport:
        return name
    return airport_to_data(airport, whole_layout=not by_name)


def _time(time: Time | None, anchor: Time | None = None) -> str | None:
    """The date is left out if the time is near `anchor`, so that it cannot be misread."""
    if time is None:
        return None
    moment = to_datetime(time)
    if anchor is None or abs(time - anchor) > _UNDATED_WITHIN_S:
        return moment.isoformat()
    return moment.time().isoformat() if moment.second else hhmm(time)


def _flight(
    flight: Flight, anchor: Time | None = None, ready: Time | None = None
) -> dict[str, Any]:
    return plain(
        callsign=flight.callsign,
        type=flight.type,
        wake=flight.wake,
        runway=flight.runway,
        fix=flight.fix,
        sid=flight.sid,
        dest=flight.dest,
        apron=flight.apron,
        stand=flight.stand,
        intersection=flight.intersection or None,
        intersection_name=flight.intersection_name,
        eobt=_time(flight.eobt, anchor),
        taxi_min=None if flight.taxi_s is None else minutes(flight.taxi_s),
        ctot=_time(flight.ctot, flight.eobt),
        slot_window_min=[*map(minutes, flight.slot_window_s or ())],
        weight=None if flight.weight == 1 else flight.weight,
        ready=_time(ready, flight.eobt),
    )


def _event(event: Event) -> dict[str, Any]:
    keys: dict[str, object]
    match change := event.change:
        case None:
            keys = {}
        case NewTobt():
            keys = {"callsign": change.callsign, "tobt": _time(change.time, event.at)}
        case NewCtot():
            keys = {"callsign": change.callsign, "ctot": _time(change.time, event.at)}
        case Cancellation():
            keys = {"callsign": change.callsign, "cancelled": True}
        case Flight():
            keys = {"flight": _flight(change)}
        case Arrival():
            keys = {"arrival": {k: v for k, v in arrival_to_data(change).items() if k != "id"}}
        case _:
            keys = {"measure": measure_to_data(change)}
    return plain(at=_time(event.at), text=event.text, **keys)
