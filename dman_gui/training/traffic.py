"""Simulated aircraft and scripted events, which report to a live day as time passes."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import replace

from dman_gui.live import events
from dman_gui.live.day import LiveDay
from dman_gui.live.events.conditions import AddMeasures, SetArrival
from dman_gui.live.events.flights import AddFlight, EditFlight, set_ctot, set_tobt
from dman_gui.live.events.progress import SetState
from dman_gui.model.day import Day
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Arrival, Flight, FlightState
from dman_gui.model.messages import Message
from dman_gui.model.times import MINUTE, Time
from dman_gui.rules.departures import stand_deicing_s
from dman_gui.rules.timing import round_down
from dman_gui.training import phrases
from dman_gui.training.actions import LogEntry, Voice
from dman_gui.training.aircraft import Aircraft, draw_deviation
from dman_gui.training.exercise import (
    Cancellation,
    Change,
    Event,
    Exercise,
    NewCtot,
    NewTobt,
    Revision,
    tobt_of,
)
from dman_gui.training.script import script_of, step_of
from dman_gui.training.validity import validate_event

_LOG_LENGTH = 150
_STATES = {
    FlightState.PLANNED: Message("run.state-planned", "pending"),
    FlightState.READY: Message("run.state-ready", "ready"),
    FlightState.APPROVED: Message("run.state-approved", "starting up"),
    FlightState.OFF_BLOCK: Message("run.state-off-block", "taxiing"),
    FlightState.AT_RUNWAY: Message("run.state-at-runway", "at the runway"),
}


class TrafficSimulator:
    """The part of a run that needs no controller: aircraft call and taxi, and events happen."""

    def __init__(self, exercise: Exercise, seed: int, early_starts: bool) -> None:
        self.exercise, self.seed = exercise, seed
        self.early_starts = early_starts
        """Whether an aircraft that calls before its TOBT can also push before it."""
        self.aircraft: dict[str, Aircraft] = {}
        """Those that have a strip, by callsign."""
        self.log: tuple[LogEntry, ...] = ()
        """Only the latest entries are kept."""
        self._script = script_of(exercise)
        self._day = LiveDay(Day.of(exercise.opening_scenario), near_only=True)

    @property
    def now(self) -> Time:
        now = self._day.scenario.now
        assert now is not None
        return now

    @property
    def flights_to_come(self) -> int:
        """How many flights have no strip yet."""
        return sum(isinstance(step.change, Flight) for step in self._script)

    @property
    def finished(self) -> bool:
        return not self.aircraft and not self.flights_to_come

    @property
    def next_change(self) -> Time:
        """Until then nothing happens unless the controller acts."""
        now = self.now
        times = [round_down(now, MINUTE) + MINUTE, *(step.at for step in self._script[:1])]
        times += (
            time for a in self.aircraft.values() if (time := self._next_state_at(a)) is not None
        )
        return max(now + 1, min(times))

    def advance(self, until: Time) -> None:
        while self.now < until and not self.finished:
            change = self.next_change
            self._day.take(events.Event(source=events.Source.SIMULATOR, at=min(change, until)))
            if change <= until:
                self._process_due_events()

    def inject(self, event: Event) -> None:
        """Add the event to the exercise, so that replays have it too. It happens after now."""
        event = replace(event, at=max(event.at, self.now + 1))
        validate_event(self.exercise, event)
        if isinstance(event.change, Revision):
            aircraft = self._find(event.change.callsign)
            if aircraft.state is not FlightState.PLANNED and not isinstance(event.change, NewCtot):
                raise ConflictError(
                    Message(
                        "run.already-ready",
                        "{name} has already called ready.",
                        name=aircraft.callsign,
                    )
                )
        self.exercise = replace(self.exercise, events=(*self.exercise.events, event))
        place = bisect_right(self._script, event.at, key=lambda step: step.at)
        self._script = (*self._script[:place], step_of(event), *self._script[place:])

    def say(self, voice: Voice, text: Message, callsign: str = "") -> LogEntry:
        self.log = (*self.log[1 - _LOG_LENGTH :], LogEntry(self.now, voice, text, callsign))
        return self.log[-1]

    def _find(self, callsign: str, state: FlightState | None = None) -> Aircraft:
        aircraft = self.aircraft.get(callsign)
        if aircraft is None:
            raise ConflictError(
                Message("run.unknown-flight", "{name} is not on the frequency.", name=callsign)
            )
        if state is not None and aircraft.state is not state:
            raise ConflictError(
                Message(
                    "run.wrong-state",
                    "{name} is {state}, not {needed}.",
                    name=callsign,
                    state=_STATES[aircraft.state],
                    needed=_STATES[state],
                )
            )
        return aircraft

    def _find_started(self, callsign: str) -> Aircraft:
        aircraft = self._find(callsign)
        if not aircraft.state.started:
            raise ConflictError(
                Message(
                    "run.on-stand",
                    "{name} is {state}, and has not started.",
                    name=callsign,
                    state=_STATES[aircraft.state],
                )
            )
        return aircraft

    def _put(self, aircraft: Aircraft) -> None:
        self.aircraft[aircraft.callsign] = aircraft

    def _report(self, *changes: events.Change) -> None:
        """Send the changes to the live day, and copy its updated flights to the aircraft."""
        self._day.take(events.Event(changes, events.Source.SIMULATOR))
        flights = self._day.scenario.by_id
        for aircraft in list(self.aircraft.values()):
            if (flight := flights[aircraft.flight.id]) is not aircraft.flight:
                self._put(replace(aircraft, flight=flight))

    def _process_due_events(self) -> None:
        count = bisect_right(self._script, self.now, key=lambda step: step.at)
        steps, self._script = self._script[:count], self._script[count:]
        for step in steps:
            change = None if step.change is None else self._apply_scripted(step.change)
            if change:
                self._report(change)
            if step.announcement and (change or step.change is None):
                self.say(Voice.NOTICE, step.announcement, step.callsign)
        if calls := list(self._calls()):
            self._report(*calls)

    def _apply_scripted(self, change: Change) -> events.Change | None:
        if isinstance(change, Revision):
            aircraft = self.aircraft.get(change.callsign)
            return self._revise(aircraft, change) if aircraft else None
        if isinstance(change, Arrival):
            return SetArrival(replace(change, id=self._day.scenario.next_id))
        if not isinstance(change, Flight):
            return AddMeasures((change,))
        flight = replace(change, id=self._day.scenario.next_id)
        deviation = draw_deviation(self.seed, flight.callsign, self.exercise.variation)
        ready_at = self.exercise.ready.get(flight.callsign, tobt_of(flight) + deviation.ready_s)
        airport = self._day.scenario.airport
        self._put(Aircraft(flight=flight, airport=airport, deviation=deviation, ready_at=ready_at))
        return AddFlight(flight)

    def _revise(self, aircraft: Aircraft, change: Revision) -> events.Change | None:
        """A flight that has called takes only a new CTOT, whether or not it has been started."""
        flight_id = aircraft.flight.id
        if isinstance(change, NewCtot):
            return set_ctot(flight_id, change.time)
        if aircraft.state is not FlightState.PLANNED:
            return None
        if isinstance(change, Cancellation):
            del self.aircraft[aircraft.callsign]
            return SetState(flight_id, FlightState.CANCELLED)
        assert isinstance(change, NewTobt)
        deviation_s = 0 if aircraft.callsign in self.exercise.ready else aircraft.deviation.ready_s
        self._put(replace(aircraft, ready_at=change.time + deviation_s))
        return set_tobt(flight_id, change.time)

    def _next_state_at(self, aircraft: Aircraft) -> Time | None:
        """When it reaches its next state by itself."""
        match aircraft.state:
            case FlightState.PLANNED:
                return aircraft.ready_at + stand_deicing_s(self._day.scenario, aircraft.flight)
            case FlightState.APPROVED:
                return aircraft.aobt
            case FlightState.OFF_BLOCK:
                return aircraft.reaches_runway_at
            case _:
                return None

    def _calls(self) -> Iterator[events.Change]:
        for aircraft in list(self.aircraft.values()):
            time, flight, name = self._next_state_at(aircraft), aircraft.flight, aircraft.callsign
            if time is None or time > self.now:
                continue
            if aircraft.state is FlightState.PLANNED:
                self.say(Voice.PILOT, phrases.ready_for_start_up(name), name)
                yield from self._call_ready(aircraft)
            elif aircraft.state is FlightState.APPROVED:
                yield SetState(flight.id, FlightState.OFF_BLOCK, runway=aircraft.runway)
            else:
                self.say(Voice.PILOT, phrases.ready_for_departure(name, aircraft.runway), name)
                # An exercise has no queues: any aircraft at the runway can be cleared.
                yield SetState(flight.id, FlightState.AT_RUNWAY, runway=aircraft.runway, entry="")

    def _call_ready(self, aircraft: Aircraft) -> Iterator[events.Change]:
        flight, deicing_s = aircraft.flight, stand_deicing_s(self._day.scenario, aircraft.flight)
        waits = deicing_s > 0 or not self.early_starts
        could_start = max(self.now, tobt_of(flight) + deicing_s) if waits else self.now
        self._put(replace(aircraft, could_start=could_start))
        yield SetState(flight.id, FlightState.READY)
        if waits:
            yield EditFlight(flight.id, {"waits_for_tobt": True})
