"""A run: the controller's actions on simulated traffic, and the sequence that follows.

The day is replanned only at calls, events, actions and whole minutes. A run therefore depends
on its exercise, seed and actions alone, and not on the steps in which time passed.
"""

from copy import copy
from dataclasses import replace
from functools import partial

from dman_gui.live.day import LiveDay, planned
from dman_gui.live.events.flights import ReleaseChoices, set_tobt
from dman_gui.live.events.progress import SetState
from dman_gui.model.answers import Outcome
from dman_gui.model.day import Day
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import TSAT_WINDOW_S, Flight, FlightState
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import MINUTE, Time, hhmm
from dman_gui.rules import timing
from dman_gui.rules.departures import resolve
from dman_gui.solver.planner import solve, solve_fcfs
from dman_gui.solver.queries.moves import MoveEvaluator
from dman_gui.training.actions import MOVES, Action, LogEntry, Verb, Voice
from dman_gui.training.aircraft import Aircraft
from dman_gui.training.clearances import against_start_up, against_takeoff
from dman_gui.training.exercise import (
    Exercise,
)
from dman_gui.training.sequencing import as_move, keep_order, moved_order
from dman_gui.training.traffic import Traffic

HOLD_S = 2 * MINUTE


class Simulation(Traffic):
    """Use it from one thread at a time. A `fork` shares nothing that changes."""

    def __init__(
        self, exercise: Exercise, seed: int, *, optimised: bool, early_starts: bool = True
    ) -> None:
        super().__init__(exercise, seed, early_starts)
        self.optimised = optimised
        self.follows_runways = True
        """Whether taxiing aircraft are sent wherever the plan has them. A replay knows better."""
        self.departed: tuple[Aircraft, ...] = ()
        self.actions: tuple[Action, ...] = ()
        self.stopped: tuple[LogEntry, ...] = ()
        self.outcome: Outcome = self._day.replan(keep_order)
        """The last plan, which the clock may have overtaken by up to a minute."""
        self.say(Voice.TOWER, "On frequency.")
        self._happen()

    def planned(self, aircraft: Aircraft) -> PlannedFlight | None:
        """None only before it has called: it may have expired, or be hours away."""
        return self.outcome.plan.by_id.get(aircraft.flight.id)

    def sequenced(self, aircraft: Aircraft) -> PlannedFlight:
        """For an aircraft that has called."""
        return self.outcome.plan.by_id[aircraft.flight.id]

    def fork(self) -> "Simulation":
        other = copy(self)
        other.aircraft, other._day = dict(self.aircraft), self._day.fork()
        other.follows_runways = True
        return other

    def refreshed(self) -> "Simulation":
        """A fork in whose sequence no time has slipped into the past."""
        other = self.fork()
        other._replan()
        return other

    def handed_over(self) -> "Simulation":
        """A fork that the optimiser sequences, free of the trainee's order and its TSATs."""
        other, scenario = self.fork(), self._day.scenario
        if scenario.choices or not self.optimised:
            targets = {
                i: each._replace(tsat=None) if i in self.outcome.plan.by_id else each
                for i, each in scenario.memory.targets.items()
            }
            memory = replace(scenario.memory, targets=targets, plan_is_current=False)
            free = replace(scenario, choices=(), memory=memory)
            other._day, other.optimised = LiveDay(Day.of(free), near_only=True), True
        other._replan()
        return other

    def without_traffic_after(self, time: Time) -> "Simulation":
        """A fork in which no strip appears after `time`."""
        other = self.fork()
        other._script = tuple(
            cue for cue in self._script if cue.at <= time or not isinstance(cue.change, Flight)
        )
        return other

    def do(self, verb: Verb, callsign: str = "", other: str = "") -> LogEntry | None:
        """Returns why a clearance was stopped, if it was.

        Raises ConflictError, and records nothing, for what makes no sense at this moment.
        """
        action = Action(self.now, verb, callsign, other)
        if verb is Verb.APPROVE:
            action = self.judged_start(action)
        elif verb is Verb.CLEAR:
            action = self.judged_takeoff(action, self._find(callsign, FlightState.AT_RUNWAY).runway)
        elif verb is Verb.REROUTE:
            raise ConflictError("In an exercise only a runway change moves a flight's runway.")
        return self.perform(action, insist=True)

    def judged_start(self, action: Action, runway: str = "") -> Action:
        """The approval with its result: for the planned runway, unless another is given."""
        aircraft, scenario = self._find(action.callsign, FlightState.READY), self._day.scenario
        if reason := against_start_up(scenario, self.now):
            return replace(action, stopped=reason)
        flight, planned = aircraft.flight, self.sequenced(aircraft)
        (departure,) = resolve(scenario, {flight.id: runway or planned.runway}, [flight])
        in_window = abs(self.now - planned.tsat) <= TSAT_WINDOW_S
        return replace(
            action,
            runway=departure.runway,
            taxi_s=max(1, departure.taxi_s + aircraft.luck.taxi_s),
            on_tsat=in_window and departure.punctuality is not timing.Punctuality.STALLED,
        )

    def judged_takeoff(self, action: Action, runway: str) -> Action:
        """The clearance with its result."""
        flight = self._find(action.callsign).flight
        return replace(
            action, runway=runway, stopped=against_takeoff(self._day.scenario, flight, runway)
        )

    def perform(self, action: Action, *, insist: bool = False) -> LogEntry | None:
        """Carry out an action whose result is known, whatever the plan says.

        A move changes only the plan, so unless `insist` it is passed over if it is refused.
        """
        trial = self.fork()
        trial.follows_runways = self.follows_runways
        trial.actions += (action,)
        stopped = trial._perform(action, insist)
        vars(self).update(vars(trial))
        return stopped

    def _perform(self, action: Action, insist: bool) -> LogEntry | None:
        verb, callsign = action.verb, action.callsign
        if action.stopped:
            text = f"Stopped: {action.stopped}."
            self.stopped += (self.say(Voice.STOPPED, text, self._find(callsign).callsign),)
            return self.stopped[-1]
        if verb is Verb.APPROVE:
            self._approve(self._find(callsign, FlightState.READY), action)
        elif verb is Verb.CLEAR:
            self._clear(self._started(callsign), action.runway)
        elif verb is Verb.REROUTE:
            self._reroute(self._started(callsign), action.runway)
        elif verb is Verb.HOLD:
            self._hold(self._find(callsign, FlightState.READY))
        elif verb in MOVES:
            self._move(verb, self._find(callsign), self._find(action.other), insist)
        elif verb is Verb.RELEASE:
            self._release()
        return None

    def _approve(self, aircraft: Aircraft, action: Action) -> None:
        name, runway = aircraft.callsign, action.runway
        aobt = max(self.now, aircraft.could_start or self.now)
        started = replace(aircraft, runway=runway, on_tsat=action.on_tsat, taxi_s=action.taxi_s)
        self._put(replace(started, aobt=aobt, reaches=aobt + action.taxi_s))
        self.say(Voice.TOWER, f"{name}, start-up and push-back approved, runway {runway}.", name)
        self._report(SetState(aircraft.flight.id, FlightState.APPROVED, runway=runway))
        if aobt > self.now:
            self.say(Voice.PILOT, f"{name}, roger, we can push at {hhmm(aobt)}.", name)
        self._report(*self._calls())
        self._replan()

    def _clear(self, aircraft: Aircraft, runway: str) -> None:
        name = aircraft.callsign
        self._report(SetState(aircraft.flight.id, FlightState.AIRBORNE, runway=runway))
        self.departed += (replace(self.aircraft.pop(name), runway=runway),)
        self.say(Voice.TOWER, f"{name}, runway {runway}, cleared for take-off.", name)
        if self.departed[-1].missed_slot(self.now):
            self.say(Voice.NOTICE, f"{name} left after its slot.", name)
        self._replan()

    def _reroute(self, aircraft: Aircraft, runway: str) -> None:
        name = aircraft.callsign
        reaches = max(self.now, aircraft.reaches) + timing.REROUTE_S
        self._put(replace(aircraft, runway=runway, reaches=reaches))
        text = f"{name} is too late for {aircraft.runway}, and taxis to {runway}."
        self.say(Voice.NOTICE, text, name)
        if aircraft.state is FlightState.AT_RUNWAY:
            self._report(SetState(aircraft.flight.id, FlightState.OFF_BLOCK))
        self._replan()

    def _hold(self, aircraft: Aircraft) -> None:
        """Before its start time this only answers the call. After that it gives up its turn."""
        name, start_at = aircraft.callsign, self.sequenced(aircraft).start_at
        self._put(replace(aircraft, held=True))
        if start_at <= self.now or aircraft.held:
            self._report(set_tobt(aircraft.flight.id, max(self.now, start_at) + HOLD_S))
            self._replan()
        expect = hhmm(self.sequenced(aircraft).start_at)
        self.say(Voice.TOWER, f"{name}, hold on stand, expect start-up at {expect}.", name)

    def _move(self, verb: Verb, one: Aircraft, other: Aircraft, insist: bool) -> None:
        if one is other:
            raise ConflictError(f"{one.callsign} cannot change places with itself.")
        self._replan()
        basis, ids = self.outcome, (one.flight.id, other.flight.id)
        try:
            if self.optimised:
                judge = MoveEvaluator(basis)
                result = judge.drop(judge.judge(as_move(basis.plan, verb, *ids), what_if=True))
            else:
                in_order = partial(solve_fcfs, order=moved_order(basis.plan, verb, *ids))
                result = planned(basis.scenario.unplanned(), in_order)
        except ConflictError:
            if insist:
                raise
            result = basis
        self._day.accept(verb, basis, result)
        place = "changes places with" if verb is Verb.SWAP else f"now leaves {verb}"
        self.say(Voice.TOWER, f"{one.callsign} {place} {other.callsign}.", one.callsign)
        self._replan()

    def _release(self) -> None:
        self._day.do(ReleaseChoices())
        self._replan()
        if not self.optimised:
            first_come = planned(self.outcome.scenario.unplanned(), solve_fcfs)
            self._day.accept(Verb.RELEASE, self.outcome, first_come)
            self._replan()
        self.say(Voice.TOWER, "All resequencing is undone.")

    def _happen(self) -> None:
        super()._happen()
        self._replan()

    def _replan(self) -> None:
        before = self.outcome.plan
        self.outcome = self._day.replan(solve if self.optimised else keep_order)
        self._day.take_lapses()
        for name, aircraft in list(self.aircraft.items()):
            old, new = before.by_id.get(aircraft.flight.id), self.planned(aircraft)
            if old and old is not new and (notice := _missed_turn(old, new, self.now)):
                self.say(Voice.NOTICE, notice, name)
        for name in list(self.aircraft) if self.follows_runways else ():
            aircraft = self.aircraft[name]
            if aircraft.state.started and self.sequenced(aircraft).runway != aircraft.runway:
                runway = self.sequenced(aircraft).runway
                self.perform(Action(self.now, Verb.REROUTE, name, runway=runway))


def _missed_turn(old: PlannedFlight, new: PlannedFlight | None, now: Time) -> str:
    name = old.flight.callsign
    if new is None:
        expired = old.issued_tsat is not None
        return f"{name} has not called, and its TSAT has expired." if expired else ""
    overdue = old.flight.state is new.flight.state is FlightState.READY and old.start_at < now
    if overdue and new.tsat != old.tsat and new.etot == old.etot:
        return f"{name} was not started in time. Its TSAT is now {hhmm(new.tsat)}."
    return ""
