"""From an exercise file's data to an exercise. Every fault is a `DataError`, which has a line."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from dman_gui.files.airports import airport_from_data, builtin_airports, load_airport
from dman_gui.files.measures import add_measures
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
from dman_gui.model.messages import Message
from dman_gui.model.settings import Settings
from dman_gui.model.times import hhmm
from dman_gui.rules.validity import validate_scenario
from dman_gui.training.exercise import Exercise, Goals, OrderGoal, Variation, tobt_of
from dman_gui.training.files.reading.events import read_event
from dman_gui.training.files.reading.traffic import read_traffic
from dman_gui.training.files.reading.values import dated, errors_at
from dman_gui.training.files.schema import ExerciseFile, GoalsTable
from dman_gui.training.making import MADE_UP, usual_start
from dman_gui.training.validity import require_near, validate_event


def exercise_from_data(data: object, name: str, folder: Path) -> Exercise:
    """Files that the exercise names are looked for in `folder`."""
    file = validate(ExerciseFile, data)
    with errors_at("airport"):
        airport = _airport(file.airport, folder)
    scenario, ready = read_traffic(file, airport, folder)
    configuration = file.configuration and known_name(
        file.configuration, airport.configurations, "configuration", "configuration"
    )
    scenario = replace(scenario, configuration=configuration, settings=_settings(file.max_shift))
    with errors_at("measures"):
        scenario = add_measures(file.measures, scenario)
        validate_scenario(scenario)
        start = usual_start(scenario.flights, ready)
        require_near(start, *(time for measure in scenario.measures for time in measure.period))
    if file.start is not None:
        first, start = start, dated(file.start, start)
        with errors_at("start"):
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
        with errors_at("event", index):
            event = read_event(table, exercise)
            validate_event(exercise, event)
        exercise = replace(exercise, events=(*exercise.events, event))
    return replace(exercise, goals=_goals(file.goals, exercise))


def _credit(file: ExerciseFile) -> str:
    """DMAN's own credit for generated traffic stays translatable after it has been saved."""
    generated = file.credit == MADE_UP or (file.generate and not file.credit)
    return MADE_UP if generated else file.credit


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
