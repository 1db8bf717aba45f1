"""The two sources of a run's sequence: the optimiser, and an order that the trainee builds."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np

from dman_gui.editing.commands.flights import with_flight
from dman_gui.editing.following import planned
from dman_gui.model.answers import Outcome
from dman_gui.model.choices import Insert, Ladder, LadderKind, Move, Swap
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import FlightState
from dman_gui.model.plan import Plan, PlannedFlight, Status
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE, Time
from dman_gui.rules.departures import resolve
from dman_gui.rules.pins import given_times
from dman_gui.solver.moves import Judge
from dman_gui.solver.schedule import schedule
from dman_gui.solver.translation import translate
from dman_gui.training.actions import Verb
from dman_gui.training.aircraft import QUEUE_FACTOR
from dman_gui.training.exercise import filed_time

Sequenced: TypeAlias = tuple["Sequencer", Outcome]


@dataclass(frozen=True, slots=True)
class Optimiser:
    """The console's planner. The trainee's moves become choices that it keeps."""

    def plan(self, scenario: Scenario) -> Sequenced:
        # The planner would put off whoever is a second overdue until the next whole minute,
        # and with them the TSATs of all behind. A simulation can afford to be exact.
        now, published = scenario.now or 0, {}
        for flight_id, times in scenario.published.items():
            if scenario.by_id[flight_id].state.started:
                published[flight_id] = replace(times, ttot=max(times.ttot, now))
            elif times.due is None and times.tsat >= now:
                published[flight_id] = times
        return self, planned(replace(scenario, published=published, settled=False))

    def take_over(self, scenario: Scenario) -> Sequenced:
        """Plan afresh. Those that have started weigh more, since they wait with engines running."""
        flights = tuple(
            replace(flight, weight=flight.weight + QUEUE_FACTOR) if flight.state.started else flight
            for flight in scenario.flights
        )
        return self.plan(replace(scenario, flights=flights, choices=(), published={}))

    def move(self, outcome: Outcome, verb: Verb, flight_id: int, other_id: int) -> Sequenced:
        judge = Judge(outcome)
        move = _as_move(outcome.plan, verb, flight_id, other_id)
        return self, judge.drop(judge.judge(move, what_if=True))

    def started(self, outcome: Outcome, flight_id: int, now: Time) -> "Optimiser":
        return self


@dataclass(frozen=True, slots=True)
class OwnOrder:
    """Each flight as early as its place allows. Left alone, it is first come, first served."""

    order: tuple[int, ...] = ()
    queued: Mapping[int, Time] = field(default_factory=dict)
    """Each flight's first-come time. When that changes, the flight queues again."""

    def plan(self, scenario: Scenario) -> Sequenced:
        waiting = [d for d in resolve(scenario) if d.flight.state is not FlightState.AIRBORNE]
        queued = {d.flight.id: d.first_come for d in waiting}
        for departure in waiting:
            flight = departure.flight
            if flight.state.started and flight.id in self.queued:
                queued[flight.id] = self.queued[flight.id]
        order = [i for i in self.order if queued.get(i) == self.queued[i]]
        for flight_id in sorted(queued.keys() - set(order), key=lambda i: (queued[i], i)):
            ahead = (n for n, i in enumerate(order, 1) if queued[i] <= queued[flight_id])
            order.insert(max(ahead, default=0), flight_id)
        return OwnOrder(tuple(order), queued), Outcome(scenario, _in_order(scenario, order))

    def move(self, outcome: Outcome, verb: Verb, flight_id: int, other_id: int) -> Sequenced:
        _shared_ladder(outcome.plan, flight_id, other_id)
        order = list(self.order)
        if verb is Verb.SWAP:
            one, other = order.index(flight_id), order.index(other_id)
            order[one], order[other] = other_id, flight_id
        else:
            order.remove(flight_id)
            order.insert(order.index(other_id) + (verb is Verb.AFTER), flight_id)
        return replace(self, order=tuple(order)).plan(outcome.scenario)

    def started(self, outcome: Outcome, flight_id: int, now: Time) -> "OwnOrder":
        """A flight started out of turn passes those on stand that cannot now get there first."""
        flights = outcome.plan.by_id
        mine = flights[flight_id]
        order = list(self.order)
        for place, other in enumerate(flights[i] for i in order[: order.index(flight_id)]):
            later = max(other.etot, now + other.taxi_s) >= max(mine.etot, now + mine.taxi_s)
            overdue = other.tsat + MINUTE < now
            on_stand = other.runway == mine.runway and not other.flight.state.started
            if on_stand and (later or overdue):
                order.insert(place, order.pop(order.index(flight_id)))
                break
        return replace(self, order=tuple(order))


Sequencer: TypeAlias = Optimiser | OwnOrder


def _in_order(scenario: Scenario, order: list[int]) -> Plan:
    """A flight whose turn comes after its runway's last take-off is put off past that time.

    The planner's own rule then finds its new runway. Times only rise, so this comes to an end.
    """
    settings = replace(scenario.settings, max_shift=None)
    trial = replace(scenario, published={}, choices=(), settings=settings)
    while True:
        translation = translate(given_times(trial))
        times = schedule(translation.problem, np.array([translation.index[i] for i in order], int))
        latest = translation.problem.flights["latest"]
        late = np.flatnonzero(times > latest)
        if not len(late):
            break
        first = late[times[late].argmin()]
        departure, last = translation.departures[first], int(latest[first]) + translation.origin
        tobt = filed_time(departure.flight) + max(0, last - departure.etot) + 1
        trial = with_flight(trial, replace(departure.flight, tobt=tobt))
    ttots = (time + translation.origin for time in times.tolist())
    flights = []
    for departure, ttot in (*translation.given, *zip(translation.departures, ttots, strict=True)):
        flight = scenario.by_id[departure.flight.id]
        etot = departure.etot - (filed_time(departure.flight) - filed_time(flight))
        flights.append(PlannedFlight(flight, *departure[1:4], etot, ttot, ttot))
    flights.sort(key=lambda flight: flight.ttot)
    return Plan(flights=tuple(flights), status=Status.FCFS, lower_bound_s=0)


def _shared_ladder(plan: Plan, flight_id: int, other_id: int) -> Ladder:
    one, other = plan.by_id[flight_id], plan.by_id[other_id]
    if one.runway == other.runway:
        return Ladder(LadderKind.RUNWAY, one.runway)
    if one.flight.fix and one.flight.fix == other.flight.fix:
        return Ladder(LadderKind.FIX, one.flight.fix)
    names = f"{one.flight.callsign} and {other.flight.callsign}"
    raise ConflictError(f"{names} share neither a runway nor a fix.")


def _as_move(plan: Plan, verb: Verb, flight_id: int, other_id: int) -> Move:
    ladder = _shared_ladder(plan, flight_id, other_id)
    if verb is Verb.SWAP:
        return Swap(ladder, flight_id, other_id)
    others = [p.flight.id for p in plan.ladders[ladder] if p.flight.id != flight_id]
    return Insert(ladder, flight_id, others.index(other_id) + (verb is Verb.AFTER))
