"""A run's order without the optimiser: first come, first served, plus the trainee's moves."""

from dman_gui.model.choices import Insert, Ladder, LadderKind, Move, Swap
from dman_gui.model.errors import ConflictError
from dman_gui.model.messages import Message
from dman_gui.model.plan import Plan
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE, Time
from dman_gui.rules.departures import Departure, deicing_of, resolve
from dman_gui.rules.queues import first_come_order
from dman_gui.solver.planner import solve_fcfs
from dman_gui.training.actions import Verb


def keep_order(scenario: Scenario) -> Plan:
    """A plan in the last plan's order. A flight that is new or has new times joins by FCFS."""
    waiting = [d for d in resolve(scenario) if d.flight.atot is None]
    places = first_come_order(scenario, waiting)
    since = {place.departure.flight.id: place.since for place in places}
    kept = {d.flight.id: d.last.ttot for d in waiting if d.last and _keeps_place(scenario, d)}
    order = sorted((d for d in waiting if d.flight.id in kept), key=lambda d: kept[d.flight.id])
    for departure, time, _ in places:
        if departure.flight.id not in kept:
            ahead = (n for n, other in enumerate(order, 1) if since[other.flight.id] <= time)
            order.insert(max(ahead, default=0), departure)
    for departure in waiting:
        if departure.flight.state.started and not (
            departure.last and departure.last.flight.state.started
        ):
            _pass_those_on_stand(order, departure, scenario.now or 0)
    return solve_fcfs(scenario, [departure.flight.id for departure in order])


def _keeps_place(scenario: Scenario, departure: Departure) -> bool:
    flight = departure.flight
    before = departure.last.flight if departure.last else flight
    same_times = (flight.expected_off_block, flight.ctot) == (
        before.expected_off_block,
        before.ctot,
    )
    deicings = (deicing_of(m, flight) for m in (scenario.measures, scenario.memory.measures))
    return flight.state.started or (same_times and len(set(deicings)) == 1)


def _pass_those_on_stand(order: list[Departure], started: Departure, now: Time) -> None:
    """A flight started out of turn passes those that cannot now get to the runway first."""
    own = order.index(started)
    for place, other in enumerate(order[:own]):
        overdue = other.overdue_since is not None and other.overdue_since + MINUTE < now
        on_stand = other.runway == started.runway and not other.flight.state.started
        if on_stand and (other.earliest >= started.earliest or overdue):
            order.insert(place, order.pop(own))
            return


def moved_order(plan: Plan, verb: Verb, flight_id: int, other_id: int) -> list[int]:
    """The ids of the waiting flights after a move."""
    _shared_ladder(plan, flight_id, other_id)
    order = [planned.flight.id for planned in plan.flights if planned.flight.atot is None]
    if verb is Verb.SWAP:
        one, other = order.index(flight_id), order.index(other_id)
        order[one], order[other] = other_id, flight_id
    else:
        order.remove(flight_id)
        order.insert(order.index(other_id) + (verb is Verb.AFTER), flight_id)
    return order


def as_move(plan: Plan, verb: Verb, flight_id: int, other_id: int) -> Move:
    ladder = _shared_ladder(plan, flight_id, other_id)
    if verb is Verb.SWAP:
        return Swap(ladder, flight_id, other_id)
    others = [p.flight.id for p in plan.ladders[ladder] if p.flight.id != flight_id]
    return Insert(ladder, flight_id, others.index(other_id) + (verb is Verb.AFTER))


def _shared_ladder(plan: Plan, flight_id: int, other_id: int) -> Ladder:
    one, other = plan.by_id.get(flight_id), plan.by_id.get(other_id)
    if one is None or other is None:
        raise ConflictError(
            Message("run.not-sequenced", "Only flights that are in the sequence can be moved.")
        )
    if one.runway == other.runway:
        return Ladder(LadderKind.RUNWAY, one.runway)
    if one.flight.fix and one.flight.fix == other.flight.fix:
        return Ladder(LadderKind.FIX, one.flight.fix)
    raise ConflictError(
        Message(
            "run.no-shared-ladder",
            "{name} and {other} share neither a runway nor a fix.",
            name=one.flight.callsign,
            other=other.flight.callsign,
        )
    )
