"""Small exercises, and trainees that work them well or badly."""

from contextlib import suppress
from pathlib import Path
from random import Random

from dman_gui.files.toml import parse_toml
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import FlightState
from dman_gui.training.actions import Verb
from dman_gui.training.controllers import due
from dman_gui.training.files.reading import exercise_from_data
from dman_gui.training.simulation import Simulation

FIELD = """
[airport]
icao = "TEST"
wake = { scheme = "icao" }
taxi = { default_min = 5 }
stability = { move_price_s = 0 }
runways = { 27 = { min_interval_s = 60 }, 09 = { min_interval_s = 60 } }
fixes = { NORTH = { runway = "27", interval_s = 180 } }
"""
CALM = "[variation]\nready_early_s = 0\nready_late_s = 0\ntaxi_s = 0\n"


def exercise_text(flights, more=CALM):
    """Flights are "CALLSIGN TYPE EOBT [key=value ...]", separated by semicolons."""
    rows = []
    for callsign, type_, eobt, *others in map(str.split, flights.split(";")):
        keys = {"callsign": callsign, "type": type_, "eobt": eobt}
        keys |= dict(other.split("=") for other in others)
        rows.append("{ " + ", ".join(f'{key} = "{value}"' for key, value in keys.items()) + " },")
    return "\n".join(['title = "Test"', "flights = [", *rows, "]", FIELD, more])


def exercise(flights, more=CALM):
    text = exercise_text(flights, more)
    return parse_toml(text, "test.toml", lambda data: exercise_from_data(data, "test", Path()))


def at(clock):
    """That time on the day of `exercise`."""
    hours, minutes, seconds = [*map(int, clock.split(":")), 0][:3]
    return 1_767_225_600 + 3600 * hours + 60 * minutes + seconds


def work(exercise_, *steps, optimised=False, seed=1):
    """Steps are "08:00 approve A"; one with a time alone only waits."""
    run = Simulation(exercise_, seed, optimised=optimised)
    for time, *words in map(str.split, steps):
        run.advance(at(time))
        if words:
            run.do(Verb(words[0]), *words[1:])
    return run


def order(run):
    return "".join(planned.flight.callsign for planned in run.outcome.plan.flights)


def blunder_through(run, seed, until=None):
    """A trainee who is often late, and who tries anything on anyone."""
    random = Random(seed)
    while not run.finished and (until is None or run.now < until):
        run.advance(run.now + random.choice((1, 7, 30, 95)))
        names = list(run.aircraft)
        waiting = [
            n for n in names if run.aircraft[n].state in (FlightState.READY, FlightState.AT_RUNWAY)
        ]
        if waiting and random.random() < 0.5:
            with suppress(ConflictError):
                verb = random.choice([*Verb, Verb.APPROVE, Verb.CLEAR, Verb.CLEAR])
                run.do(verb, random.choice(waiting), random.choice(names))
        while due(run) and random.random() < 0.8:
            action = due(run)[0]
            run.do(action.verb, action.callsign)
    return run
