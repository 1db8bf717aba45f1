"""What a plan asks of the controller: which start-ups and take-offs are due, and which are next."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.plan import Plan, PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE, Time
from dman_gui.rules.breaches import Rule
from dman_gui.rules.checker import check
from dman_gui.rules.intervals import longest_gap_s
from dman_gui.rules.life_cycle import planned_time
from dman_gui.rules.starts import why_no_start

_FORBID_TAKEOFF = frozenset({Rule.SEPARATION, Rule.ARRIVAL, Rule.CLOSURE, Rule.SLOT})
_FAST_TAXI_S = 3 * MINUTE
"""How much sooner than expected a flight may well be at the runway."""


class CueKind(Enum):
    """What a flight is waiting for."""

    CALL = auto()
    """Its own ready call, so there is nothing for the controller to do yet."""
    START = auto()
    TAKE_OFF = auto()


@dataclass(frozen=True, slots=True)
class Cue:
    """A flight's next step, and when the plan wants it."""

    kind: CueKind
    planned: PlannedFlight
    at: Time
    due: bool
    """The time has come, and the step breaks no rule if it is taken now."""


def cues(scenario: Scenario, plan: Plan, *, holding_point_reported: bool = False) -> list[Cue]:
    """Those that are due come first, the longest waiting ahead; then the others by their time.

    `scenario` may be newer than `plan`: a flight that has moved on since then has no cue.
    Unless aircraft always report at the holding point, a taxiing one may be there already, and
    so it is cued at its TTOT.
    """
    now = scenario.now
    if now is None:
        return []
    kinds = {
        FlightState.PLANNED: CueKind.CALL,
        FlightState.READY: CueKind.START,
        FlightState.OFF_BLOCK: None if holding_point_reported else CueKind.TAKE_OFF,
        FlightState.AT_RUNWAY: CueKind.TAKE_OFF,
    }
    found = []
    for planned in plan.flights:
        kind = kinds.get(planned.flight.state)
        if kind is None or (kind is CueKind.CALL and planned.issued_tsat is None):
            continue
        flight = scenario.by_id.get(planned.flight.id)
        if flight is None or flight.state is not planned.flight.state:
            continue
        at = planned.ttot if kind is CueKind.TAKE_OFF else planned.start_at
        found.append(Cue(kind, planned, at, at <= now and _is_allowed(scenario, kind, planned)))

    def waiting_since(cue: Cue) -> Time:
        since = plan.targets[cue.planned.flight.id].overdue_since if cue.due else None
        return cue.at if since is None else since

    return sorted(found, key=lambda cue: (not cue.due, waiting_since(cue)))


def first_due(found: Sequence[Cue], selected_id: int | None) -> Cue | None:
    """The selected flight's cue if that is due, or else the one that has waited longest."""
    due = [cue for cue in found if cue.due]
    return next(iter([cue for cue in due if cue.planned.flight.id == selected_id] or due), None)


def may_go_early(scenario: Scenario, plan: Plan, cue: Cue) -> bool:
    """Whether a flight that is not yet due could take off now, should it be at the runway already.

    The plan does not know who has taxied fast unless that is reported. A controller who only ever
    waited for the TTOT would leave the runway idle, with an aircraft at the holding point.
    """
    flight, now = cue.planned.flight, scenario.now or 0
    if cue.due or flight.state is not FlightState.OFF_BLOCK or flight.pin is not None:
        return False
    if cue.planned.follows:
        return False
    expected = planned_time(plan.targets[flight.id], FlightState.AT_RUNWAY)
    return expected - now <= _FAST_TAXI_S and _is_allowed(scenario, cue.kind, cue.planned)


def _is_allowed(scenario: Scenario, kind: CueKind, planned: PlannedFlight) -> bool:
    """Since the plan was made, a restriction may have begun or another flight may have left."""
    if kind is CueKind.TAKE_OFF:
        return not why_no_takeoff(scenario, planned.flight, planned.runway)
    now = scenario.now or 0
    return kind is CueKind.START and not why_no_start(scenario, planned.flight, planned.runway, now)


def why_no_takeoff(scenario: Scenario, flight: Flight, runway: str) -> str:
    """The rule that a take-off at the clock's time would break by the most, or "" if none."""
    now = scenario.now or 0
    since = now - longest_gap_s(scenario)
    ahead = [each for each in scenario.flights if each.atot is not None and each.atot >= since]
    times = {each.id: each.atot or 0 for each in ahead} | {flight.id: now}
    nearby = replace(scenario, flights=(*ahead, flight), choices=())
    found = check(nearby, times, shift_limit=False, runways={flight.id: runway})
    breaches = [breach for breach in found if breach.rule in _FORBID_TAKEOFF]
    return max(breaches, key=lambda breach: breach.seconds).text if breaches else ""
