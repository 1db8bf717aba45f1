"""The alerts that last as long as their cause."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from dman_gui.model.airport import Airport
from dman_gui.model.choices import Ladder, LadderKind
from dman_gui.model.flight import TSAT_WINDOW_S, Flight, FlightState
from dman_gui.model.messages import Message
from dman_gui.model.plan import Alert, AlertKind, Plan, PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE, Time, hhmm
from dman_gui.model.wake import UNKNOWN_WAKE
from dman_gui.rules.checker import slot_misses
from dman_gui.rules.measure_alerts import measure_alerts
from dman_gui.rules.routes import Groups
from dman_gui.rules.runway_choice import AllowedRunways
from dman_gui.rules.runways import outages, reopening
from dman_gui.rules.taxi_alerts import taxi_alerts
from dman_gui.rules.timing import Punctuality, expires_at, punctuality

_TOBT_TOLERANCE_S = 15 * MINUTE
"""A flight plan does not allow for leaving the stand more than this before its EOBT."""
_BLOCKING_S = 5 * MINUTE
"""Longer than any wake gap, and than it takes to move an aircraft out of the way."""


def ongoing_alerts(scenario: Scenario, plan: Plan) -> list[Alert]:
    ttots = {p.flight.id: p.ttot for p in plan.flights if p.flight.ctot is not None}
    misses = slot_misses(scenario, ttots) if ttots else ()
    return [
        *(Alert(AlertKind.SLOT_MISSED, miss.text, miss.flight_ids) for miss in misses),
        *_overdue(scenario, plan),
        *_blocked_queues(scenario, plan),
        *_mismatches(scenario),
        *measure_alerts(scenario),
        *taxi_alerts(scenario, plan),
        *_unknown_types(plan.flights),
        *_without_route(scenario.airport, plan.flights),
        *_nothing_to_choose(scenario),
    ]


def _nothing_to_choose(scenario: Scenario) -> Iterator[Alert]:
    if scenario.settings.choose_runways and scenario.flights:
        allowed = AllowedRunways(scenario)
        if not any(map(allowed.of, scenario.flights)):
            text = Message(
                "alert.no-runway-choice",
                "Runway choice is on, but no flight may use more than one runway. Give flights "
                "allowed_runways, or give their fixes other_runways in the airport",
            )
            yield Alert(AlertKind.NOTICE, text)


def _overdue(scenario: Scenario, plan: Plan) -> Iterator[Alert]:
    for flight_id, targets in plan.targets.items():
        since = targets.overdue_since
        if flight_id not in plan.by_id:
            text = Message(
                "alert.expired",
                "{flight} did not call within 5 min of its TSAT {tsat}. "
                "It is out of the sequence until it calls or sends a TOBT",
                flight=targets.flight.callsign,
                tsat=hhmm(expires_at(targets) - TSAT_WINDOW_S),
            )
            yield Alert(AlertKind.TSAT_EXPIRED, text, (flight_id,))
        elif since is not None and targets.flight.state is not FlightState.PLANNED:
            if punctuality(since, scenario.now) is not Punctuality.STALLED:
                continue
            yield Alert(AlertKind.OVERDUE, _missed_target(targets.flight, since), (flight_id,))


def _missed_target(flight: Flight, due: Time) -> Message:
    fields = {"flight": flight.callsign, "time": hhmm(due)}
    if flight.state is FlightState.READY:
        return Message(
            "alert.not-started", "{flight} is ready, and was to start at {time}", **fields
        )
    if flight.state is FlightState.APPROVED:
        return Message(
            "alert.on-stand",
            "{flight} was to leave its stand by {time}. Others no longer wait for it",
            **fields,
        )
    return Message(
        "alert.not-airborne",
        "{flight} was to take off at {time}. Others no longer wait for it",
        **fields,
    )


def _blocked_queues(scenario: Scenario, plan: Plan) -> Iterator[Alert]:
    """A flight that must wait at its holding point, while the runway stands idle for others."""
    behind: dict[int, list[PlannedFlight]] = defaultdict(list)
    for planned in plan.flights:
        for leader_id in planned.follows:
            behind[leader_id].append(planned)
    for leader_id, followers in behind.items():
        leader = plan.by_id[leader_id]
        ladder = plan.ladders[Ladder(LadderKind.RUNWAY, leader.runway)]
        busy_until = max((p.ttot for p in ladder if p.ttot < leader.ttot), default=0)
        could_go = max(busy_until, min(follower.earliest for follower in followers))
        could_go = reopening(outages(scenario, leader.runway), could_go)
        if leader.flight.state is FlightState.AT_RUNWAY and leader.ttot - could_go >= _BLOCKING_S:
            text = Message(
                "alert.queue-blocked",
                "{flight} waits at holding point {entry} until {time}, and holds up {others}. "
                "Send it to another holding point, or take it out of the queue",
                flight=leader.flight.callsign,
                entry=leader.entry,
                time=hhmm(leader.ttot),
                others=_first_and_more([follower.flight for follower in followers]),
            )
            yield Alert(AlertKind.CONFLICT, text, (leader_id,))


def _mismatches(scenario: Scenario) -> Iterator[Alert]:
    for flight in scenario.flights:
        eobt, tobt = flight.eobt, flight.tobt
        if eobt is None or tobt is None or eobt - tobt <= _TOBT_TOLERANCE_S:
            continue
        if flight.state.sequenced and not flight.state.started:
            text = Message(
                "alert.tobt-mismatch",
                "{flight} has EOBT {eobt}, {minutes} min after its TOBT {tobt}. "
                "It is planned by the TOBT until one of them is put right",
                flight=flight.callsign,
                eobt=hhmm(eobt),
                minutes=(eobt - tobt) // MINUTE,
                tobt=hhmm(tobt),
            )
            yield Alert(AlertKind.TOBT_MISMATCH, text, (flight.id,))


def _unknown_types(flights: Sequence[PlannedFlight]) -> Iterator[Alert]:
    unknown: dict[str, list[Flight]] = {}
    for planned in flights:
        if planned.wake == UNKNOWN_WAKE:
            unknown.setdefault(planned.flight.type, []).append(planned.flight)
    for group in unknown.values():
        yield Alert(AlertKind.NOTICE, _unknown_type(group), tuple(flight.id for flight in group))


def _without_route(airport: Airport, flights: Sequence[PlannedFlight]) -> Iterator[Alert]:
    """Where groups give the gaps between routes, a flight that is in none would evade them."""
    if not airport.route_groups:
        return
    groups = Groups(airport)
    lacking = [
        flight
        for flight, runway in ((planned.flight, planned.runway) for planned in flights)
        if flight.atot is None
        and not groups.route(runway, flight.fix, flight.sid)
        and not (flight.fix and airport.fixes[flight.fix].interval_s)
    ]
    if lacking:
        text = Message(
            "alert.no-route-group",
            "No route group has the SID or fix ({flights}): no gap between routes is kept",
            flights=_first_and_more(lacking),
        )
        yield Alert(AlertKind.NOTICE, text, tuple(flight.id for flight in lacking))


def _first_and_more(flights: Sequence[Flight]) -> str:
    first = flights[0].callsign
    if more := len(flights) - 1:
        return Message("alert.flight-and-more", "{flight} and {more} more", flight=first, more=more)
    return first


def _unknown_type(flights: Sequence[Flight]) -> Message:
    who = _first_and_more(flights)
    if not flights[0].type:
        return Message(
            "alert.no-type",
            "No aircraft type ({flights}): the longest wake gaps are used, ahead and behind",
            flights=who,
        )
    return Message(
        "alert.unknown-type",
        "Type {type} has no category in this wake scheme ({flights}): "
        "the longest wake gaps are used, ahead and behind",
        type=flights[0].type,
        flights=who,
    )
