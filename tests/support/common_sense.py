"""What a tower controller would expect of any plan. It knows nothing of the solver."""

from dman_gui.model.flight import FlightState
from dman_gui.model.settings import Method
from dman_gui.model.times import hhmmss
from dman_gui.rules.breaches import Rule
from dman_gui.rules.checker import check_takeoffs, queued
from dman_gui.rules.departures import resolve
from dman_gui.rules.timing import LATE_TAXI_S, REROUTE_S
from tests.support.clearances import Clearances

_RULES_OF_ORDER = {Rule.SHIFT_LIMIT, Rule.CHOICE, Rule.QUEUE}


def clearances_of(outcome):
    return Clearances(outcome.scenario, {p.flight.id: p.runway for p in outcome.plan.flights})


def needless_waits(outcome):
    """A sentence for each flight that could leave sooner while all others keep their times."""
    scenario, plan = outcome.scenario, outcome.plan
    clearances, ttots = clearances_of(outcome), {i: p.ttot for i, p in plan.by_id.items()}
    listed = {i: planned.listed_runway or planned.runway for i, planned in plan.by_id.items()}
    first_come = queued(scenario, resolve(scenario, listed))
    waits = []
    for i in clearances.free:
        planned = plan.by_id[i]
        others = {j: ttots[j] for j in clearances.free if j != i}
        soonest = max(_surely_at_runway(scenario, planned), _window_opens(scenario, planned))
        starts = {soonest, *(ttot for ttot in others.values() if soonest < ttot < planned.ttot)}
        for time in sorted({clearances.first_clear(i, s, others) for s in starts} - {None}):
            if time >= planned.ttot or _jumps_first_come_order(clearances, ttots, i, time):
                continue
            takeoffs = [((ttots | {i: time})[j], d) for j, d in clearances.departures.items()]
            breaches = check_takeoffs(scenario, takeoffs, first_come)
            assert {breach.rule for breach in breaches} <= _RULES_OF_ORDER, breaches
            if not breaches:
                callsign = planned.flight.callsign
                waits.append(f"{callsign} could go at {hhmmss(time)}, not {hhmmss(planned.ttot)}")
                break
    return waits


def _surely_at_runway(scenario, planned):
    """From the flight's reports alone, with the allowances made for one that is running late."""
    flight, taxi_s, now = planned.flight, planned.taxi_s, scenario.now or 0
    if flight.state is FlightState.AT_RUNWAY:
        time = now
    elif flight.state is FlightState.OFF_BLOCK:
        time = max(flight.aobt + taxi_s, planned.etot)
        time = time if time > now else now + LATE_TAXI_S
    elif flight.state is FlightState.READY:
        time = now + taxi_s
    else:
        time = now + -now % 60 + taxi_s
    time = max(time, planned.etot)
    if flight.state is not FlightState.APPROVED and flight.bound_for not in ("", planned.runway):
        time += REROUTE_S
    return max(time, (flight.ctot or 0) - 300)


def _window_opens(scenario, planned):
    """A flight may wait for its TSAT window, but for no longer than leaving it would cost."""
    if planned.issued_tsat is None or planned.flight.state.started:
        return 0
    opens = planned.issued_tsat - 300 + planned.taxi_s
    return opens if opens - planned.earliest <= scenario.airport.stability.move_price_s else 0


def _jumps_first_come_order(clearances, ttots, i, time):
    return clearances.scenario.settings.method is Method.FCFS and any(
        time <= ttots[j] < ttots[i] and clearances.gap_s(j, i, (ttots[j], ttots[j]))
        for j in clearances.free
    )


def impossible_passes(outcome):
    """A sentence for each flight that is to leave while another is in its way."""
    scenario, passes = outcome.scenario, []
    to_fly = [p for p in outcome.plan.flights if p.flight.atot is None]
    for place, planned in enumerate(to_fly):
        flight = planned.flight
        may_choose = scenario.settings.choose_runways and not flight.state.started
        if may_choose or planned.earliest > (scenario.planning_time or 0) + 3600:
            continue
        is_there = flight.at_runway_since and flight.bound_for in ("", planned.runway)
        for other in (p.flight for p in to_fly[place + 1 :] if p.runway == planned.runway):
            same_queue = (other.bound_for, other.entry) == (planned.runway, planned.entry)
            if not (same_queue and other.entry and other.at_runway_since):
                continue
            came_first = not is_there or other.at_runway_since < flight.at_runway_since
            if came_first and not is_stuck(outcome, other) and (flight.entry or not is_there):
                passes.append(f"{flight.callsign} passes {other.callsign} at {other.entry}")
    return passes


def greedy_tower(outcome):
    """TTOTs from sending whoever can go soonest. None if that strands one on a closing runway."""
    clearances, times = clearances_of(outcome), {}
    soonest = {
        i: _surely_at_runway(outcome.scenario, outcome.plan.by_id[i]) for i in clearances.free
    }
    while soonest:
        soonest = {i: clearances.first_clear(i, time, times) for i, time in soonest.items()}
        if None in soonest.values():
            return None
        first = min(soonest, key=soonest.get)
        times[first] = soonest.pop(first)
    return times


def expected_flights(outcome):
    """Those for which the plan is made: not stuck or silent, and called if the ready go first."""
    plan, settings = outcome.plan, outcome.scenario.settings
    return [
        planned
        for planned in plan.flights
        if planned.flight.atot is None
        and not (is_stuck(outcome, planned.flight) or _is_silent(outcome, planned.flight))
        and not (settings.ready_first and planned.flight.state is FlightState.PLANNED)
    ]


def is_stuck(outcome, flight):
    """It has started, and is more than five minutes late for its next step."""
    since = outcome.plan.targets[flight.id].overdue_since
    return flight.state.started and since is not None and outcome.scenario.now > since + 300


def _is_silent(outcome, flight):
    overdue = outcome.plan.targets[flight.id].overdue_since is not None
    return overdue and flight.state is FlightState.PLANNED


def slots_missed(flights, ttots):
    late = [ttots[p.flight.id] - p.flight.ctot - 600 for p in flights if p.flight.ctot is not None]
    return sum(seconds > 0 for seconds in late), sum(max(0, seconds) for seconds in late)


def weighted_wait_s(flights, ttots):
    """Only what is still to come, because delay that is already past would dilute a comparison."""
    return sum(p.flight.weight * (ttots[p.flight.id] - p.earliest) for p in flights)
