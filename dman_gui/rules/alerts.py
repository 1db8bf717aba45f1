"""The alerts that last as long as their cause."""

from collections.abc import Iterator, Sequence

from dman_gui.model.flight import TSAT_WINDOW_S, FlightState
from dman_gui.model.plan import Alert, AlertKind, Plan, PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE, hhmm
from dman_gui.model.wake import UNKNOWN_WAKE
from dman_gui.rules.checker import slot_misses
from dman_gui.rules.timing import Punctuality, expires_at, punctuality

_TOBT_TOLERANCE_S = 15 * MINUTE
"""A flight plan does not allow for leaving the stand more than this before its EOBT."""


def standing_alerts(scenario: Scenario, plan: Plan) -> list[Alert]:
    ttots = {p.flight.id: p.ttot for p in plan.flights if p.flight.ctot is not None}
    misses = slot_misses(scenario, ttots) if ttots else ()
    return [
        *(Alert(AlertKind.SLOT_MISSED, miss.text, miss.flight_ids) for miss in misses),
        *_overdue(scenario, plan),
        *_mismatches(scenario),
        *_unknown_types(plan.flights),
    ]


def _overdue(scenario: Scenario, plan: Plan) -> Iterator[Alert]:
    for flight_id, targets in plan.targets.items():
        name, since = targets.flight.callsign, targets.overdue_since
        if flight_id not in plan.by_id:
            tsat = hhmm(expires_at(targets) - TSAT_WINDOW_S)
            text = (
                f"{name} did not call within 5 min of its TSAT {tsat}. "
                "It is out of the sequence until it calls or sends a TOBT"
            )
            yield Alert(AlertKind.TSAT_EXPIRED, text, (flight_id,))
        elif since is not None and punctuality(since, scenario.now) is Punctuality.STALLED:
            if targets.flight.state.started:
                on_stand = targets.flight.state is FlightState.APPROVED
                what = "leave its stand by" if on_stand else "take off at"
                text = f"{name} was to {what} {hhmm(since)}. Others no longer wait for it"
                yield Alert(AlertKind.OVERDUE, text, (flight_id,))
            elif targets.flight.state is FlightState.READY:
                text = f"{name} is ready, and was to start at {hhmm(since)}"
                yield Alert(AlertKind.OVERDUE, text, (flight_id,))


def _mismatches(scenario: Scenario) -> Iterator[Alert]:
    for flight in scenario.flights:
        eobt, tobt = flight.eobt, flight.tobt
        if eobt is None or tobt is None or eobt - tobt <= _TOBT_TOLERANCE_S:
            continue
        if flight.state.sequenced and not flight.state.started:
            text = (
                f"{flight.callsign} has EOBT {hhmm(eobt)}, {(eobt - tobt) // MINUTE} min after "
                f"its TOBT {hhmm(tobt)}. It is planned by the TOBT until one of them is put right"
            )
            yield Alert(AlertKind.TOBT_MISMATCH, text, (flight.id,))


def _unknown_types(flights: Sequence[PlannedFlight]) -> Iterator[Alert]:
    unknown: dict[str, list[PlannedFlight]] = {}
    for planned in flights:
        if planned.wake == UNKNOWN_WAKE:
            unknown.setdefault(planned.flight.type, []).append(planned)
    for name, group in unknown.items():
        what = f"Type {name} has no category in this wake scheme" if name else "No aircraft type"
        who = group[0].flight.callsign + (f" and {len(group) - 1} more" if group[1:] else "")
        text = f"{what} ({who}): the longest wake gaps are used, ahead and behind"
        yield Alert(AlertKind.NOTICE, text, tuple(p.flight.id for p in group))
