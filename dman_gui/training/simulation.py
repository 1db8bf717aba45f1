"""A run: the controller's actions on simulated traffic, and the sequence that follows.

The day is replanned only at calls, events, actions and whole minutes. A run therefore depends
on its exercise, seed and actions alone, and not on the steps in which time passed.
"""

from copy import copy
from dataclasses import replace
from functools import partial

from dman_gui.live.day import LiveDay, plan_and_remember
from dman_gui.live.events.flights import ReleaseChoices, set_tobt
from dman_gui.live.events.progress import SetState
from dman_gui.model.answers import Outcome
from dman_gui.model.day import Day
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import TSAT_WINDOW_S, Flight, FlightState
from dman_gui.model.messages import Message
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import MINUTE, Time
from dman_gui.rules import timing
from dman_gui.rules.departures import resolve
from dman_gui.rules.due import why_no_takeoff
from dman_gui.rules.runways import last_runway
from dman_gui.rules.starts import starting_at, why_no_start
from dman_gui.solver.planner import solve, solve_fcfs
from dman_gui.solver.queries.moves import MoveEvaluator
from dman_gui.training import phrases
from dman_gui.training.actions import MOVES, Action, LogEntry, Verb, Voice
from dman_gui.training.aircraft import Aircraft
from dman_gui.training.exercise import Exercise
from dman_gui.training.sequencing import as_move, keep_order, moved_order
from dman_gui.training.traffic import TrafficSimulator

HOLD_S = 2 * MINUTE


class Simulation(TrafficSimulator):
    """One run of an exercise, which takes the controller's actions and keeps a plan.

    Use it from one thread at a time. A `fork` is a copy that shares nothing that can change.
    """

    def __init__(
        self, exercise: Exercise, seed: int, *, optimised: bool, early_starts: bool = True
    ) -> None:
        super().__init__(exercise, seed, early_starts)
        self.optimised = optimised
        self.reroutes_automatically = True
        """Whether taxiing aircraft go to the plan's runway. A replay uses recorded reroutes."""
        self.departed: tuple[Aircraft, ...] = ()
        self.actions: tuple[Action, ...] = ()
        self.stopped: tuple[LogEntry, ...] = ()
        self.outcome: Outcome = self._day.replan(keep_order)
        """The last plan, which the clock may have overtaken by up to a minute."""
        self.say(Voice.TOWER, phrases.ON_FREQUENCY)
        self._process_due_events()

    def planned(self, aircraft: Aircraft) -> PlannedFlight | None:
        """None if it has not called, and its TSAT has expired or it is too far off to plan."""
        return self.outcome.plan.by_id.get(aircraft.flight.id)

    def sequenced(self, aircraft: Aircraft) -> PlannedFlight:
        """Like `planned`, for an aircraft that has called and so is always in the plan."""
        return self.outcome.plan.by_id[aircraft.flight.id]

    def fork(self) -> "Simulation":
        other = copy(self)
        other.aircraft, other._day = dict(self.aircraft), self._day.fork()
        other.reroutes_automatically = True
        return other

    def fork_replanned(self) -> "Simulation":
        """A fork that is planned afresh, so that none of its target times is in the past."""
        other = self.fork()
        other._replan()
        return other

    def fork_for_optimiser(self) -> "Simulation":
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

    def fork_without_traffic_after(self, time: Time) -> "Simulation":
        """A fork in which no strip appears after `time`."""
        other = self.fork()
        other._script = tuple(
            step for step in self._script if step.at <= time or not isinstance(step.change, Flight)
        )
        return other

    def do(self, verb: Verb, callsign: str = "", other: str = "") -> LogEntry | None:
        """Returns why a clearance was stopped, if it was.

        Raises ConflictError, and records nothing, for what makes no sense at this moment.
        """
        action = Action(self.now, verb, callsign, other)
        if verb is Verb.APPROVE:
            action = self.evaluate_start_up(action)
        elif verb is Verb.CLEAR:
            action = self.evaluate_takeoff(
                action, self._find(callsign, FlightState.AT_RUNWAY).runway
            )
        elif verb is Verb.REROUTE:
            raise ConflictError(
                Message(
                    "run.no-reroute", "In an exercise only a runway change moves a flight's runway."
                )
            )
        return self.perform(action, strict=True)

    def evaluate_start_up(self, action: Action, runway: str = "") -> Action:
        """The approval with its result: for the planned runway, unless another is given."""
        aircraft, scenario = self._find(action.callsign, FlightState.READY), self._day.scenario
        flight, planned = aircraft.flight, self.sequenced(aircraft)
        if reason := why_no_start(scenario, flight, runway or planned.runway, self.now):
            return replace(action, stopped=reason)
        (departure,) = resolve(scenario, {flight.id: runway or planned.runway}, [flight])
        departure = starting_at(departure, max(self.now, aircraft.could_start or self.now))
        in_window = abs(self.now - planned.tsat) <= TSAT_WINDOW_S
        return replace(
            action,
            runway=departure.runway,
            taxi_s=max(1, departure.taxi_s + aircraft.deviation.taxi_s),
            on_tsat=in_window and departure.punctuality is not timing.Punctuality.STALLED,
        )

    def evaluate_takeoff(self, action: Action, runway: str) -> Action:
        """The clearance with its result."""
        flight = self._find(action.callsign).flight
        return replace(
            action, runway=runway, stopped=why_no_takeoff(self._day.scenario, flight, runway)
        )

    def perform(self, action: Action, *, strict: bool = False) -> LogEntry | None:
        """Carry out an action whose result is known, whatever the plan says.

        A move changes only the plan, so a refused one is skipped unless `strict` is set.
        """
        trial = self.fork()
        trial.reroutes_automatically = self.reroutes_automatically
        trial.actions += (action,)
        stopped = trial._perform(action, strict)
        vars(self).update(vars(trial))
        return stopped

    def _perform(self, action: Action, strict: bool) -> LogEntry | None:
        verb, callsign = action.verb, action.callsign
        if action.stopped:
            text = Message("run.stopped", "Stopped: {reason}.", reason=self._stop_reason(action))
            self.stopped += (self.say(Voice.STOPPED, text, self._find(callsign).callsign),)
            return self.stopped[-1]
        if verb is Verb.APPROVE:
            self._approve(self._find(callsign, FlightState.READY), action)
        elif verb is Verb.CLEAR:
            self._clear(self._find_started(callsign), action.runway)
        elif verb is Verb.REROUTE:
            self._reroute(self._find_started(callsign), action.runway)
        elif verb is Verb.HOLD:
            self._hold(self._find(callsign, FlightState.READY))
        elif verb in MOVES:
            self._move(verb, self._find(callsign), self._find(action.other), strict)
        elif verb is Verb.RELEASE:
            self._release()
        return None

    def _stop_reason(self, action: Action) -> str:
        """A file stores the reason in English. Working it out again makes it translatable."""
        if isinstance(action.stopped, Message):
            return action.stopped
        aircraft, scenario = self._find(action.callsign), self._day.scenario
        reason = ""
        if action.verb is Verb.APPROVE:
            runway = last_runway(scenario, aircraft.flight)
            reason = why_no_start(scenario, aircraft.flight, runway, self.now)
        elif aircraft.state.started and action.runway in scenario.airport.runways:
            reason = why_no_takeoff(scenario, aircraft.flight, action.runway)
        return reason if reason == action.stopped else action.stopped

    def _approve(self, aircraft: Aircraft, action: Action) -> None:
        name, runway = aircraft.callsign, action.runway
        aobt = max(self.now, aircraft.could_start or self.now)
        started = replace(aircraft, runway=runway, on_tsat=action.on_tsat, taxi_s=action.taxi_s)
        self._put(replace(started, aobt=aobt, reaches_runway_at=aobt + action.taxi_s))
        self.say(Voice.TOWER, phrases.start_up_approved(name, runway), name)
        self._report(SetState(aircraft.flight.id, FlightState.APPROVED, runway=runway))
        if aobt > self.now:
            self.say(Voice.PILOT, phrases.can_push_at(name, aobt), name)
        self._report(*self._calls())
        self._replan()

    def _clear(self, aircraft: Aircraft, runway: str) -> None:
        name = aircraft.callsign
        self._report(SetState(aircraft.flight.id, FlightState.AIRBORNE, runway=runway))
        self.departed += (replace(self.aircraft.pop(name), runway=runway),)
        self.say(Voice.TOWER, phrases.cleared(name, runway), name)
        if self.departed[-1].missed_slot(self.now):
            self.say(Voice.NOTICE, phrases.left_after_slot(name), name)
        self._replan()

    def _reroute(self, aircraft: Aircraft, runway: str) -> None:
        name = aircraft.callsign
        reaches_runway_at = max(self.now, aircraft.reaches_runway_at) + timing.REROUTE_S
        self._put(replace(aircraft, runway=runway, reaches_runway_at=reaches_runway_at))
        self.say(Voice.NOTICE, phrases.rerouted(name, aircraft.runway, runway), name)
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
        self.say(Voice.TOWER, phrases.hold_on_stand(name, self.sequenced(aircraft).start_at), name)

    def _move(self, verb: Verb, one: Aircraft, other: Aircraft, strict: bool) -> None:
        if one is other:
            raise ConflictError(
                Message(
                    "run.same-flight", "{name} cannot change places with itself.", name=one.callsign
                )
            )
        self._replan()
        basis, ids = self.outcome, (one.flight.id, other.flight.id)
        try:
            if self.optimised:
                evaluator = MoveEvaluator(basis)
                result = evaluator.drop(
                    evaluator.evaluate(as_move(basis.plan, verb, *ids), what_if=True)
                )
            else:
                in_order = partial(solve_fcfs, order=moved_order(basis.plan, verb, *ids))
                result = plan_and_remember(basis.scenario.needing_plan(), in_order)
        except ConflictError:
            if strict:
                raise
            result = basis
        self._day.accept(verb, basis, result)
        self.say(Voice.TOWER, phrases.moved(verb, one.callsign, other.callsign), one.callsign)
        self._replan()

    def _release(self) -> None:
        self._day.do(ReleaseChoices())
        self._replan()
        if not self.optimised:
            first_come = plan_and_remember(self.outcome.scenario.needing_plan(), solve_fcfs)
            self._day.accept(Verb.RELEASE, self.outcome, first_come)
            self._replan()
        self.say(Voice.TOWER, phrases.RELEASED)

    def _process_due_events(self) -> None:
        super()._process_due_events()
        self._replan()

    def _replan(self) -> None:
        before = self.outcome.plan
        self.outcome = self._day.replan(solve if self.optimised else keep_order)
        self._day.take_lapses()
        for name, aircraft in list(self.aircraft.items()):
            old, new = before.by_id.get(aircraft.flight.id), self.planned(aircraft)
            if old and old is not new and (notice := _missed_tsat_notice(old, new, self.now)):
                self.say(Voice.NOTICE, notice, name)
        for name in list(self.aircraft) if self.reroutes_automatically else ():
            aircraft = self.aircraft[name]
            if aircraft.state.started and self.sequenced(aircraft).runway != aircraft.runway:
                runway = self.sequenced(aircraft).runway
                self.perform(Action(self.now, Verb.REROUTE, name, runway=runway))


def _missed_tsat_notice(old: PlannedFlight, new: PlannedFlight | None, now: Time) -> Message | None:
    name = old.flight.callsign
    if new is None:
        expired = old.issued_tsat is not None
        return phrases.tsat_expired(name) if expired else None
    overdue = old.flight.state is new.flight.state is FlightState.READY and old.start_at < now
    if overdue and new.tsat != old.tsat and new.etot == old.etot:
        return phrases.not_started_in_time(name, new.tsat)
    return None
