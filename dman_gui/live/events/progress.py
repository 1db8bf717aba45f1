"""Reports of what has happened: the clock, and each flight's way to the runway."""

from dataclasses import dataclass, replace

from dman_gui.live.events import Scope
from dman_gui.live.events.flights import flight_of, name_flights, with_flights
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.memory import Targets
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time, hhmm, hhmmss
from dman_gui.rules import life_cycle
from dman_gui.rules.ground.holding import at_back_of_queue
from dman_gui.rules.sequence import last_targets
from dman_gui.rules.timing import has_expired


class _Report:
    __slots__ = ()

    def scope(self, scenario: Scenario) -> Scope:
        return Scope.REPORT


@dataclass(frozen=True, slots=True)
class SetClock(_Report):
    """Setting the clock back is a correction: it takes back every report after that time."""

    now: Time | None
    """None turns the clock off."""
    fly_as_planned: bool = False
    """Assume that all that was due by `now` went as planned, instead of waiting for reports."""

    def label(self, scenario: Scenario) -> Message:
        if self.now is None:
            return Message("step.clock-off", "Turn the clock off")
        return Message("step.set-clock", "Set the clock to {time}", time=hhmm(self.now))

    def apply(self, scenario: Scenario) -> Scenario:
        now, moved = self.now, {}
        if now is not None and scenario.now is not None and now < scenario.now:
            moved = {flight.id: life_cycle.as_it_was(flight, now) for flight in scenario.flights}
        elif now is not None and self.fly_as_planned:
            for flight in scenario.flights:
                last = last_targets(scenario, flight)
                if last is None or has_expired(flight, last, scenario.now):
                    continue
                if (flown := life_cycle.as_planned(flight, last, now)) is not flight:
                    moved[flight.id] = flown
        return replace(with_flights(scenario, moved), now=now)


@dataclass(frozen=True, slots=True)
class SetState:
    """A flight reaches a state. An earlier state corrects a mistake, and clears the later times."""

    flight_id: int
    state: FlightState
    at: Time | None = None
    """The actual time. None is the clock's, or with no clock the planned one."""
    runway: str = ""
    """Where it is bound, if that is known and may differ from the plan."""
    entry: str | None = None
    """Its holding point. None leaves it to the plan, and "" says that it is not known."""

    def label(self, scenario: Scenario) -> Message:
        name = flight_of(scenario, self.flight_id).callsign
        labels = {
            FlightState.PLANNED: Message("step.planned", "Return {flight} to planned", flight=name),
            FlightState.READY: Message("step.ready", "Mark {flight} ready", flight=name),
            FlightState.APPROVED: Message(
                "step.approve", "Approve start-up of {flight}", flight=name
            ),
            FlightState.OFF_BLOCK: Message(
                "step.off-block", "Mark {flight} off-block", flight=name
            ),
            FlightState.AT_RUNWAY: Message(
                "step.at-runway", "Mark {flight} at the runway", flight=name
            ),
            FlightState.AIRBORNE: Message("step.airborne", "Mark {flight} airborne", flight=name),
            FlightState.SUSPENDED: Message("step.suspend", "Suspend {flight}", flight=name),
            FlightState.CANCELLED: Message("step.cancel", "Cancel {flight}", flight=name),
        }
        return labels[self.state]

    def scope(self, scenario: Scenario) -> Scope:
        """A cancellation or a suspension may be supposed in a what-if, and so may its end."""
        before = flight_of(scenario, self.flight_id).state
        reinstated = self.state is FlightState.PLANNED and not before.sequenced
        return Scope.LIST if reinstated or not self.state.sequenced else Scope.REPORT

    def apply(self, scenario: Scenario) -> Scenario:
        flight = flight_of(scenario, self.flight_id)
        last = last_targets(scenario, flight)
        if last and has_expired(flight, last, scenario.now):
            last = None
        at = self._actual_time(scenario, flight, last and life_cycle.planned_time(last, self.state))
        reported = life_cycle.reported(flight, self.state, at, last, self.runway, self.entry)
        reported = at_back_of_queue(scenario, reported)
        repeated = flight.state is self.state and reported.bound_for == flight.bound_for
        if repeated and self.at is None and self.entry not in (None, flight.entry):
            # One that waits goes to the back of its new queue. One on its way keeps its times.
            is_waiting = self.state is FlightState.AT_RUNWAY
            sent = reported if is_waiting else replace(flight, entry=reported.entry)
            return with_flights(scenario, {flight.id: sent})
        calls_again = self.state is FlightState.READY and flight.waits_for_tobt
        if repeated and self.at is None and not calls_again:
            return scenario
        return with_flights(scenario, {flight.id: reported})

    def _actual_time(self, scenario: Scenario, flight: Flight, planned: Time | None) -> Time | None:
        if self.state is FlightState.PLANNED or not self.state.sequenced:
            return None
        now = scenario.now
        known = flight.actual_times.get(self.state) if flight.state is not self.state else None
        time = next((time for time in (self.at, known, now, planned) if time is not None), None)
        if time is None:
            cause = Message(
                "report.no-time",
                "{flight}: give the time, or set the clock",
                flight=flight.callsign,
            )
            raise ConflictError(cause, (flight.id,))
        if self.at is not None and now is not None and time > now:
            cause = Message(
                "report.in-future",
                "{flight}: an actual time of {time} is in the future (the clock reads {now})",
                flight=flight.callsign,
                time=hhmmss(time),
                now=hhmmss(now),
            )
            raise ConflictError(cause, (flight.id,))
        return time


@dataclass(frozen=True, slots=True)
class StartUp(_Report):
    """Start-up and push-back are approved together, and the flight leaves its stand."""

    flight_id: int

    def label(self, scenario: Scenario) -> Message:
        return SetState(self.flight_id, FlightState.APPROVED).label(scenario)

    def apply(self, scenario: Scenario) -> Scenario:
        approved = SetState(self.flight_id, FlightState.APPROVED).apply(scenario)
        return SetState(self.flight_id, FlightState.OFF_BLOCK).apply(approved)


@dataclass(frozen=True, slots=True)
class Retraction(_Report):
    """Takes back a report as if it had never been made: the flight gets its old targets too."""

    before: Flight
    targets: Targets | None
    after: Flight
    """The flight as the report left it. Once it has changed again, this no longer applies."""

    def label(self, scenario: Scenario) -> Message:
        return SetState(self.before.id, self.before.state).label(scenario)

    def apply(self, scenario: Scenario) -> Scenario:
        targets = dict(scenario.memory.targets)
        targets.pop(self.before.id, None)
        if self.targets:
            targets[self.before.id] = self.targets
        memory = replace(scenario.memory, targets=targets)
        return replace(with_flights(scenario, {self.before.id: self.before}), memory=memory)


def take_back(flight: Flight) -> SetState:
    """The report that returns the flight to the state that it had before its last one."""
    earlier = [state for state in flight.actual_times if state is not flight.state]
    if flight.state is FlightState.OFF_BLOCK and flight.asat == flight.aobt:
        # The two came as one report, and so they go as one.
        earlier = [state for state in earlier if state is not FlightState.APPROVED]
    return SetState(flight.id, earlier[-1] if earlier else FlightState.PLANNED)


@dataclass(frozen=True, slots=True)
class Acknowledge(_Report):
    """The controller has passed on these flights' changed TSATs and runways."""

    flight_ids: frozenset[int] | None = None
    """None acknowledges all."""

    def label(self, scenario: Scenario) -> Message:
        if self.flight_ids is None:
            return Message("step.acknowledge-all", "Acknowledge all TSATs")
        names = name_flights(scenario, self.flight_ids)
        return Message("step.acknowledge", "Acknowledge {flights}", flights=names)

    def apply(self, scenario: Scenario) -> Scenario:
        memory = scenario.memory
        ids = memory.targets if self.flight_ids is None else self.flight_ids
        return replace(scenario, memory=memory.acknowledged(ids))
