"""Checks a whole plan: who is in it, its take-offs, and its start times and TSATs.

It reads the A-CDM rules on its own, so that it can catch a fault in the code that applies them.
Its own texts describe such faults for a log, and are not translated.
"""

from collections.abc import Iterable, Iterator, Sequence

from dman_gui.model.flight import TSAT_WINDOW_S, FlightState
from dman_gui.model.measures import StartupStop
from dman_gui.model.memory import Targets
from dman_gui.model.plan import Plan, PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE, Time, hhmm, hhmmss
from dman_gui.rules.breaches import Breach, Rule
from dman_gui.rules.checker import check_takeoffs
from dman_gui.rules.departures import Departure
from dman_gui.rules.queues import QueuedFlight
from dman_gui.rules.runway_choice import AllowedRunways
from dman_gui.rules.sequence import in_sequence
from dman_gui.rules.targets import NEAR_S


def check_resolved_plan(
    scenario: Scenario,
    plan: Plan,
    departures: Iterable[Departure],
    first_come: Sequence[QueuedFlight],
) -> list[Breach]:
    """`departures` are on their planned runways, and `first_come` on their listed ones."""
    by_id = plan.by_id
    breaches = [
        Breach(Rule.MISSING, (flight.id,), 0, f"{flight.callsign} has no TTOT")
        for flight in in_sequence(scenario)
        if flight.id not in by_id
    ]
    takeoffs = [(by_id[departure.flight.id].ttot, departure) for departure in departures]
    breaches += check_takeoffs(scenario, takeoffs, first_come)
    breaches += _wrongly_moved(scenario, [p for p in plan.flights if p.listed_runway])
    stops = [measure for measure in scenario.measures if isinstance(measure, StartupStop)]
    for _, departure in takeoffs:
        planned = by_id[departure.flight.id]
        for fault in _start_faults(scenario, stops, planned, departure.can_start):
            text = f"{planned.flight.callsign} {fault}"
            breaches.append(Breach(Rule.START_UP, (planned.flight.id,), 0, text))
    return breaches


def _wrongly_moved(scenario: Scenario, moved: list[PlannedFlight]) -> Iterator[Breach]:
    allowed = AllowedRunways(scenario) if moved and scenario.settings.choose_runways else None
    for planned in moved:
        flight = scenario.by_id[planned.flight.id]
        if flight.state.started or not allowed or planned.runway not in allowed.of(flight):
            text = f"{flight.callsign} may not be moved to runway {planned.runway}"
            yield Breach(Rule.RUNWAY, (flight.id,), 0, text)


def _start_faults(
    scenario: Scenario, stops: list[StartupStop], planned: PlannedFlight, can_start: Time
) -> Iterator[str]:
    flight, now, start = planned.flight, scenario.now, planned.start_at
    if flight.state.started:
        if planned.issued_tsat != flight.tsat:
            yield "has started, and no longer shows the TSAT that it used"
        return
    wait_s = planned.ttot - planned.taxi_s - start
    buffer_s = 0 if now is None else scenario.airport.stability.runway_buffer_s
    if not 0 <= wait_s <= buffer_s:
        yield f"would wait {wait_s} s at the runway, with a buffer of {buffer_s} s"
    if start < max(planned.etot - planned.taxi_s, flight.asrt or start, now or start, can_start):
        yield f"cannot start as early as {hhmmss(start)}"
    for stop in stops:
        if stop.period.holds(start):
            yield f"would start at {hhmmss(start)}, while start-ups are stopped"
    if now is not None:
        yield from _tsat_faults(scenario, planned, now)


def _tsat_faults(scenario: Scenario, planned: PlannedFlight, now: Time) -> Iterator[str]:
    flight, tsat = planned.flight, planned.issued_tsat
    uncalled = flight.state is FlightState.PLANNED
    if tsat is None:
        lead_s = scenario.airport.stability.issue_before_tobt_s
        if not uncalled or (
            flight.expected_off_block is not None and now >= flight.expected_off_block - lead_s
        ):
            yield "should have a TSAT by now"
        return
    if tsat % MINUTE:
        yield f"has TSAT {hhmmss(tsat)}, which is not a whole minute"
    if uncalled and now > tsat + TSAT_WINDOW_S:
        yield f"is silent 5 min after its TSAT {hhmm(tsat)}, and still in the sequence"
    if not uncalled and _is_due_to_change(planned.start_at, tsat, now):
        yield f"would start at {hhmmss(planned.start_at)}, outside its TSAT {hhmm(tsat)} ±5"
    last = scenario.memory.targets.get(flight.id)
    if last and last.tsat not in (None, tsat) and not _may_change(scenario, planned, last, now):
        yield f"gets the new TSAT {hhmm(tsat)} without need"


def _is_due_to_change(start: Time, tsat: Time, now: Time) -> bool:
    return abs(start - tsat) > TSAT_WINDOW_S and min(start, tsat) <= now + NEAR_S


def _may_change(scenario: Scenario, planned: PlannedFlight, last: Targets, now: Time) -> bool:
    has_news = planned.flight != last.flight or scenario.measures != scenario.memory.measures
    is_after_takeoff = (last.tsat or 0) > planned.ttot
    return has_news or is_after_takeoff or _is_due_to_change(planned.start_at, last.tsat or 0, now)
