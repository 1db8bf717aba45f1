"""Turning a plan into the memory that the next plan starts from, and reading that memory."""

from collections.abc import Mapping
from dataclasses import replace
from enum import StrEnum

from dman_gui.model.flight import TSAT_WINDOW_S, FlightState
from dman_gui.model.memory import Memory, Targets
from dman_gui.model.plan import Plan, PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.timing import Punctuality, punctuality


class TsatWindow(StrEnum):
    """Where the clock stands in an issued TSAT's ±5 min."""

    BEFORE = "before"
    OPEN = "open"
    MISSED = "missed"
    """The flight is ready, and was due to start more than five minutes ago."""


def remember(scenario: Scenario, plan: Plan) -> Scenario:
    """The scenario for which `plan` is current, without the pins and choices that have lapsed."""
    before, flights = scenario.memory, scenario.flights
    if lapsed := plan.lapsed_pins:
        flights = tuple(replace(f, pin=None) if f.id in lapsed else f for f in flights)
    memory = Memory(
        targets=plan.targets,
        measures=scenario.measures,
        planned_at=scenario.planning_time,
        plan_is_current=True,
    )
    return replace(scenario, flights=flights, choices=plan.choices, memory=marked(memory, before))


def with_remembered_ttots(scenario: Scenario, ttots: Mapping[int, Time]) -> Scenario:
    """As if the last plan had given these flights these TTOTs."""
    targets = scenario.memory.targets
    moved = {i: targets[i]._replace(ttot=ttot) for i, ttot in ttots.items()}
    return replace(scenario, memory=replace(scenario.memory, targets={**targets, **moved}))


def marked(memory: Memory, known: Memory) -> Memory:
    """`memory`, with what must be passed on to crews who have the TSATs and runways of `known`."""
    return replace(
        memory,
        crew_tsats=_outdated_crew_tsats(known, memory.targets),
        crew_runways=outdated_crew_runways(known, memory.targets),
    )


def outdated_crew_runways(before: Memory, targets: Mapping[int, Targets]) -> dict[int, str]:
    """The runway that each crew with a TSAT has, where `targets` give it another."""
    outdated = {}
    for flight_id, new in targets.items():
        old = before.targets.get(flight_id)
        if old and None not in (old.tsat, new.tsat) and not new.flight.state.started:
            known = before.crew_runways.get(flight_id, old.runway)
            if known != new.runway:
                outdated[flight_id] = known
    return outdated


def _outdated_crew_tsats(before: Memory, targets: Mapping[int, Targets]) -> dict[int, Time]:
    """The TSAT that each crew has, where `targets` give it another."""
    outdated = {}
    for flight_id, new in targets.items():
        if new.tsat is not None and (old := before.targets.get(flight_id)):
            known = before.crew_tsats.get(flight_id, old.tsat)
            if known is not None and known != new.tsat and not new.flight.state.started:
                outdated[flight_id] = known
    return outdated


def tsat_window(scenario: Scenario, planned: PlannedFlight) -> TsatWindow | None:
    """None until the TSAT is issued, and after start-up."""
    if scenario.now is None or planned.issued_tsat is None or planned.flight.state.started:
        return None
    targets = scenario.memory.targets.get(planned.flight.id)
    since = targets.overdue_since if targets and planned.flight.state is FlightState.READY else None
    if punctuality(since, scenario.now) is Punctuality.STALLED:
        return TsatWindow.MISSED
    is_open = scenario.now >= planned.issued_tsat - TSAT_WINDOW_S
    return TsatWindow.OPEN if is_open else TsatWindow.BEFORE


def unacknowledged_runway(scenario: Scenario, planned: PlannedFlight) -> str:
    """The runway that the crew still has, if they must be told another. Otherwise ""."""
    started = planned.flight.state.started
    return "" if started else scenario.memory.crew_runways.get(planned.flight.id, "")


def unacknowledged_change_s(scenario: Scenario, planned: PlannedFlight) -> int:
    """How far the issued TSAT has moved from the one that the crew has. 0 if they need not know."""
    tsat = planned.issued_tsat
    if tsat is None or planned.flight.state.started:
        return 0
    return tsat - scenario.memory.crew_tsats.get(planned.flight.id, tsat)
