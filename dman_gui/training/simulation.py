"""A run: simulated aircraft, the controller's actions, and the sequence that follows from both.

The sequence is replanned only at calls, events, actions and whole minutes. A run therefore
depends on its exercise, seed and actions alone, and not on the steps in which time passed.
"""

from bisect import bisect_right
from collections.abc import Iterator
from copy import copy
from dataclasses import replace

from dman_gui.editing.commands import Command
from dman_gui.editing.commands.conditions import AddMeasures, SetArrival
from dman_gui.editing.commands.flights import (
    AddFlight,
    ReleaseChoices,
    RemoveFlights,
    SetCtot,
    SetTobt,
)
from dman_gui.editing.commands.progress import SetClock, SetState
from dman_gui.model.answers import Outcome
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Arrival, Flight, FlightState
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.scenario import TSAT_WINDOW_S
from dman_gui.model.times import MINUTE, Time, hhmm
from dman_gui.rules.publishing import publish
from dman_gui.solver.timing import holds_until
from dman_gui.training.actions import MOVES, Action, Message, Verb, Voice
from dman_gui.training.aircraft import Aircraft, Stage, draw_luck
from dman_gui.training.clearances import against_start_up, against_takeoff
from dman_gui.training.commands import ArriveAtRunway, ForgetThePast, Reroute
from dman_gui.training.exercise import (
    Cancellation,
    Change,
    Event,
    Exercise,
    NewCtot,
    NewTobt,
    Revision,
    filed_time,
)
from dman_gui.training.script import cue_of, script_of
from dman_gui.training.sequencing import Optimiser, OwnOrder, Sequencer
from dman_gui.training.validity import validate_event

HOLD_S = 2 * MINUTE
REROUTE_S = 4 * MINUTE
_LOG_LENGTH = 150


class Simulation:
    """Use it from one thread at a time. A `fork` shares nothing that changes."""

    def __init__(self, exercise: Exercise, seed: int, *, optimised: bool) -> None:
        self.exercise, self.seed, self.now = exercise, seed, exercise.start
        self.aircraft: dict[str, Aircraft] = {}
        """Those that have a strip, by callsign."""
        self.departed: tuple[Aircraft, ...] = ()
        self.actions: tuple[Action, ...] = ()
        self.stopped: tuple[Message, ...] = ()
        self.log: tuple[Message, ...] = ()
        """The latest messages only."""
        self._script = script_of(exercise)
        self._last_id = 0
        self._sequencer: Sequencer = Optimiser() if optimised else OwnOrder()
        empty = replace(exercise.scenario, flights=(), arrivals=(), now=self.now)
        self.outcome: Outcome = OwnOrder().plan(empty)[1]
        self.say(Voice.TOWER, "On frequency.")
        self._happen()

    @property
    def optimised(self) -> bool:
        return isinstance(self._sequencer, Optimiser)

    @property
    def to_come(self) -> int:
        """How many flights have no strip yet."""
        return sum(isinstance(cue.change, Flight) for cue in self._script)

    @property
    def finished(self) -> bool:
        return not self.aircraft and not self.to_come

    @property
    def next_change(self) -> Time:
        """Until then nothing happens unless the controller acts."""
        times = [self.now + MINUTE - self.now % MINUTE, *(cue.at for cue in self._script[:1])]
        times += (time for a in self.aircraft.values() if (time := self._calls_at(a)) is not None)
        return max(self.now + 1, min(times))

    def planned(self, aircraft: Aircraft) -> PlannedFlight:
        return self.outcome.plan.by_id[aircraft.flight.id]

    def fork(self) -> "Simulation":
        other = copy(self)
        other.aircraft = dict(self.aircraft)
        return other

    def refreshed(self) -> "Simulation":
        """A fork in whose sequence no time has slipped into the past."""
        other = self.fork()
        if other._overtaken():
            other._replan()
        return other

    def handed_over(self) -> "Simulation":
        """A fork that the optimiser sequences, free of the trainee's order."""
        scenario = self.outcome.scenario
        if self.optimised and not scenario.choices:
            return self.refreshed()
        other = self.fork()
        other._sequencer, other.outcome = Optimiser().take_over(replace(scenario, now=self.now))
        other._reroute()
        return other

    def without_traffic_after(self, time: Time) -> "Simulation":
        """A fork in which no strip appears after `time`."""
        other = self.fork()
        other._script = tuple(
            cue for cue in self._script if cue.at <= time or not isinstance(cue.change, Flight)
        )
        return other

    def advance(self, until: Time) -> None:
        while self.now < until and not self.finished:
            change = self.next_change
            self.now = min(change, until)
            if change <= until:
                self._happen()

    def inject(self, event: Event) -> None:
        """Add the event to the exercise, a second from now at the soonest, for replays too."""
        event = replace(event, at=max(event.at, self.now + 1))
        validate_event(self.exercise, event)
        if isinstance(event.change, Revision):
            aircraft = self._find(event.change.callsign)
            if aircraft.stage is not Stage.PENDING and not isinstance(event.change, NewCtot):
                raise ConflictError(f"{aircraft.callsign} has already called ready.")
        self.exercise = replace(self.exercise, events=(*self.exercise.events, event))
        place = bisect_right(self._script, event.at, key=lambda cue: cue.at)
        self._script = (*self._script[:place], cue_of(event), *self._script[place:])

    def do(self, verb: Verb, callsign: str = "", other: str = "") -> Message | None:
        """Returns why a clearance was stopped, if it was.

        Raises ConflictError, and records nothing, for what makes no sense at this moment.
        """
        stopped = None
        if verb is Verb.APPROVE:
            stopped = self._approve(self._find(callsign, Stage.READY))
        elif verb is Verb.CLEAR:
            stopped = self._clear(self._find(callsign, Stage.AT_RUNWAY))
        elif verb is Verb.HOLD:
            self._hold(self._find(callsign, Stage.READY))
        elif verb in MOVES:
            self._move(verb, self._find(callsign), self._find(other))
        elif verb is Verb.RELEASE:
            self._sequencer = Optimiser() if self.optimised else OwnOrder()
            self._replan(ReleaseChoices())
            self.say(Voice.TOWER, "All resequencing is undone.")
        self.actions += (Action(self.now, verb, callsign, other),)
        return stopped

    def say(self, voice: Voice, text: str, callsign: str = "") -> Message:
        self.log = (*self.log[1 - _LOG_LENGTH :], Message(self.now, voice, text, callsign))
        return self.log[-1]

    def _find(self, callsign: str, stage: Stage | None = None) -> Aircraft:
        aircraft = self.aircraft.get(callsign)
        if aircraft is None:
            raise ConflictError(f"{callsign} is not on the frequency.")
        if stage is not None and aircraft.stage is not stage:
            raise ConflictError(f"{callsign} is {aircraft.stage}, not {stage}.")
        return aircraft

    def _put(self, aircraft: Aircraft) -> None:
        self.aircraft[aircraft.callsign] = aircraft

    def _stop(self, aircraft: Aircraft, reason: str) -> Message:
        self.stopped += (self.say(Voice.STOPPED, f"Stopped: {reason}.", aircraft.callsign),)
        return self.stopped[-1]

    def _approve(self, aircraft: Aircraft) -> Message | None:
        if reason := against_start_up(self.outcome.scenario, self.now):
            return self._stop(aircraft, reason)
        planned, flight_id = self.planned(aircraft), aircraft.flight.id
        tsat = planned.tsat if aircraft.tsat_passed is None else aircraft.tsat_passed
        on_tsat = abs(self.now - tsat) <= TSAT_WINDOW_S
        started = aircraft.approved(self.now, planned.runway, planned.taxi_s)
        self._put(replace(started, on_tsat=on_tsat))
        text = f"{aircraft.callsign}, start-up and push-back approved, runway {planned.runway}."
        self.say(Voice.TOWER, text, aircraft.callsign)
        if started.aobt is not None and started.aobt > self.now:
            text = f"{aircraft.callsign}, roger, we can push at {hhmm(started.aobt)}."
            self.say(Voice.PILOT, text, aircraft.callsign)
        self._sequencer = self._sequencer.started(self.outcome, flight_id, self.now)
        self._replan(
            SetState(flight_id, FlightState.APPROVED), SetState(flight_id, FlightState.OFF_BLOCK)
        )
        return None

    def _clear(self, aircraft: Aircraft) -> Message | None:
        if reason := against_takeoff(self.outcome.scenario, aircraft, self.now):
            return self._stop(aircraft, reason)
        del self.aircraft[aircraft.callsign]
        self.departed += (replace(aircraft, stage=Stage.AIRBORNE, atot=self.now),)
        text = f"{aircraft.callsign}, runway {aircraft.runway}, cleared for take-off."
        self.say(Voice.TOWER, text, aircraft.callsign)
        if self.departed[-1].missed_slot(self.now):
            self.say(Voice.NOTICE, f"{aircraft.callsign} left after its slot.", aircraft.callsign)
        self._replan(SetState(aircraft.flight.id, FlightState.AIRBORNE))
        return None

    def _hold(self, aircraft: Aircraft) -> None:
        """Before its TSAT this only answers the call. After that it gives up its turn."""
        if self.planned(aircraft).tsat <= self.now or aircraft.held:
            until = max(self.now, self.planned(aircraft).tsat) + HOLD_S
            self._replan(SetTobt(aircraft.flight.id, until))
        self._put(replace(aircraft, held=True, tsat_passed=None))
        expect = hhmm(self.planned(aircraft).tsat)
        text = f"{aircraft.callsign}, hold on stand, expect start-up at {expect}."
        self.say(Voice.TOWER, text, aircraft.callsign)

    def _move(self, verb: Verb, one: Aircraft, other: Aircraft) -> None:
        if one is other:
            raise ConflictError(f"{one.callsign} cannot change places with itself.")
        trial = self.refreshed()
        self._sequencer, self.outcome = trial._sequencer.move(
            trial.outcome, verb, one.flight.id, other.flight.id
        )
        self.aircraft, self.log = trial.aircraft, trial.log
        place = "changes places with" if verb is Verb.SWAP else f"now leaves {verb}"
        self.say(Voice.TOWER, f"{one.callsign} {place} {other.callsign}.", one.callsign)
        self._reroute()

    def _happen(self) -> None:
        count = bisect_right(self._script, self.now, key=lambda cue: cue.at)
        cues, self._script = self._script[:count], self._script[count:]
        news = []
        for cue in cues:
            command = None if cue.change is None else self._learn(cue.change)
            news += [command] if command else []
            if cue.announcement and (command or cue.change is None):
                self.say(Voice.NOTICE, cue.announcement, getattr(cue.change, "callsign", ""))
        if news:
            self._replan(*news)
        calls = list(self._calls())
        if calls or self._overtaken():
            self._replan(*calls)

    def _learn(self, change: Change) -> Command | None:
        if isinstance(change, Revision):
            aircraft = self.aircraft.get(change.callsign)
            return self._revise(aircraft, change) if aircraft else None
        if not isinstance(change, Flight | Arrival):
            return AddMeasures((change,))
        self._last_id += 1
        if isinstance(change, Arrival):
            return SetArrival(replace(change, id=self._last_id))
        flight = replace(change, id=self._last_id)
        luck = draw_luck(self.seed, flight.callsign, self.exercise.variation)
        ready_at = self.exercise.ready.get(flight.callsign, filed_time(flight) + luck.ready_s)
        self._put(Aircraft(flight=flight, luck=luck, ready_at=ready_at))
        return AddFlight(flight)

    def _revise(self, aircraft: Aircraft, change: Revision) -> Command | None:
        """A flight that has called keeps its TOBT, so the controller's pace changes nothing."""
        flight = aircraft.flight
        if isinstance(change, NewCtot):
            self._put(replace(aircraft, flight=replace(flight, ctot=change.time)))
            return SetCtot(flight.id, change.time)
        if aircraft.stage is not Stage.PENDING:
            return None
        if isinstance(change, Cancellation):
            del self.aircraft[aircraft.callsign]
            return RemoveFlights(frozenset({flight.id}))
        assert isinstance(change, NewTobt)
        luck_s = 0 if aircraft.callsign in self.exercise.ready else aircraft.luck.ready_s
        revised = replace(flight, tobt=change.time)
        self._put(replace(aircraft, flight=revised, ready_at=change.time + luck_s))
        return SetTobt(flight.id, change.time)

    def _calls_at(self, aircraft: Aircraft) -> Time | None:
        if aircraft.stage is Stage.PENDING:
            planned = self.planned(aircraft)
            deicing_s = planned.etot - planned.taxi_s - filed_time(planned.flight)
            return aircraft.ready_at + deicing_s
        return aircraft.reaches if aircraft.stage is Stage.TAXIING else None

    def _calls(self) -> Iterator[Command]:
        for aircraft in list(self.aircraft.values()):
            time, flight = self._calls_at(aircraft), aircraft.flight
            if time is None or time > self.now:
                continue
            planned = self.planned(aircraft)
            if aircraft.stage is Stage.PENDING:
                could = max(self.now, planned.etot - planned.taxi_s)
                self._put(replace(aircraft, stage=Stage.READY, ardt=self.now, could_start=could))
                text = "ready for start-up"
                yield SetState(flight.id, FlightState.READY)
            else:
                self._put(replace(aircraft, stage=Stage.AT_RUNWAY))
                text = f"holding point {aircraft.runway}, ready for departure"
                yield ArriveAtRunway(flight.id, max(0, planned.etot - self.now))
            self.say(Voice.PILOT, f"{flight.callsign}, {text}.", flight.callsign)

    def _overtaken(self) -> bool:
        limits = map(holds_until, self.outcome.plan.flights)
        return any(limit is not None and limit < self.now for limit in limits)

    def _replan(self, *commands: Command) -> None:
        scenario = publish(self.outcome.scenario, self.outcome.plan)
        for command in (SetClock(self.now), *commands, ForgetThePast()):
            scenario = command.apply(scenario)
        before = self.outcome.plan.by_id
        self._sequencer, self.outcome = self._sequencer.plan(scenario)
        for aircraft in list(self.aircraft.values()):
            if aircraft.stage is Stage.READY:
                self._note_passed_tsat(aircraft, before[aircraft.flight.id])
        self._reroute()

    def _note_passed_tsat(self, aircraft: Aircraft, before: PlannedFlight) -> None:
        name, planned = aircraft.callsign, self.planned(aircraft)
        passed = before.flight.state is FlightState.READY and before.tsat < self.now
        if passed and planned.tsat > self.now + MINUTE and planned.etot == before.etot:
            text = f"{name} was not started in time. Its TSAT is now {hhmm(planned.tsat)}."
            self.say(Voice.NOTICE, text, name)
        if planned.tsat > self.now + TSAT_WINDOW_S:
            self._put(replace(aircraft, tsat_passed=None))
        elif passed and aircraft.tsat_passed is None:
            self._put(replace(aircraft, tsat_passed=before.tsat))

    def _reroute(self) -> None:
        """Aircraft that will not get off the old runway before a change taxi on to the new."""
        commands = []
        for aircraft in list(self.aircraft.values()):
            planned = self.planned(aircraft)
            if aircraft.aobt is None or planned.runway == aircraft.runway:
                continue
            reaches = max(self.now, aircraft.reaches) + REROUTE_S
            runway = planned.runway
            self._put(replace(aircraft, stage=Stage.TAXIING, runway=runway, reaches=reaches))
            text = f"{aircraft.callsign} is too late for {aircraft.runway}, and taxis to {runway}."
            self.say(Voice.NOTICE, text, aircraft.callsign)
            taxi_s = reaches - aircraft.luck.taxi_s - aircraft.aobt
            commands.append(Reroute(aircraft.flight.id, runway, taxi_s))
        if commands:
            self._replan(*commands)
