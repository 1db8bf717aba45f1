"""Whether an event can happen in an exercise."""

from dataclasses import replace

from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.measures import Measure, RunwayChange
from dman_gui.model.messages import Message
from dman_gui.model.times import DAY, hhmmss
from dman_gui.rules.landings import hold_s
from dman_gui.rules.validity import validate_scenario
from dman_gui.training.exercise import Event, Exercise, NewCtot, NewTobt, Revision, tobt_of

LONGEST_S = 2 * DAY


def validate_event(exercise: Exercise, event: Event) -> None:
    """Raises ConflictError unless the event can be added to those that the exercise has."""
    change, scenario = event.change, exercise.scenario
    callsigns = {flight.callsign for flight in exercise.flights}
    if change is None and not event.text:
        raise ConflictError(Message("event.empty", "an event needs a text or a change"))
    require_near(exercise.start, event.at)
    if isinstance(change, Revision) and change.callsign not in callsigns:
        raise ConflictError(
            Message("event.no-flight", "there is no flight {name}", name=change.callsign)
        )
    if isinstance(change, NewTobt | NewCtot):
        require_near(exercise.start, change.time)
    elif isinstance(change, Flight):
        if change.callsign in callsigns:
            raise ConflictError(
                Message(
                    "event.flight-exists", "there is already a flight {name}", name=change.callsign
                )
            )
        require_near(exercise.start, tobt_of(change), change.ctot)
        validate_scenario(replace(scenario, flights=(change,)))
    elif isinstance(change, Arrival):
        holds = (hold_s(scenario.airport, name, change.runway) for name in scenario.airport.runways)
        soonest = event.at + max((hold[0] for hold in holds if hold), default=0)
        if change.eldt < soonest:
            raise ConflictError(
                Message(
                    "event.arrival-too-soon",
                    "a new arrival cannot land before {time}",
                    time=hhmmss(soonest),
                )
            )
    elif isinstance(change, Measure):
        require_near(exercise.start, *change.period)
        if isinstance(change, RunwayChange) and change.at < event.at:
            raise ConflictError(
                Message(
                    "event.change-too-soon",
                    "a runway change cannot be before {time}",
                    time=hhmmss(event.at),
                )
            )
        validate_scenario(replace(scenario, flights=(), measures=(change,)))


def require_near(start: int, *times: int | None) -> None:
    if any(time is not None and abs(time - start) > LONGEST_S for time in times):
        raise ConflictError(
            Message(
                "exercise.far-time",
                "this is more than two days from the start; is a date mistyped?",
            )
        )
