"""What runway choice saves, against the best plan with every flight on its listed runway."""

from dataclasses import replace

from dman_gui.model.answers import Outcome, RunwaySaving
from dman_gui.model.flight import Flight
from dman_gui.model.plan import AlertKind, Limit, Plan, Status
from dman_gui.model.scenario import Scenario
from dman_gui.solver.planner import solve
from dman_gui.solver.stop import Stop

_EXACT_SEARCH_S = 1.0
"""Without the choice an exact search can be far harder, and this is only a comparison."""


def runway_saving(outcome: Outcome, stop: Stop | None = None) -> RunwaySaving | None:
    """None if `stop` is hurried. Flights that the search may no longer move stay where they are."""
    plan, moved = outcome.plan, _moved_ids(outcome)
    if not moved:
        return RunwaySaving(moved=0)
    listed = solve(_as_listed(outcome, moved), stop)
    if listed.limit is Limit.INTERRUPTED:
        return None
    # Both delays count from the flight's earliest ETOT on any runway that it is allowed.
    thousandths = sum(
        own.flight.milliweight * (own.delay_at(other.ttot) - own.delay_s)
        for other in listed.flights
        if (own := plan.by_id.get(other.flight.id))
    )
    return RunwaySaving(
        moved=len(moved),
        delay_s=thousandths / 1000,
        slots=_slots_missed(listed) - _slots_missed(plan),
        proven=listed.status is Status.OPTIMAL,
    )


def _moved_ids(outcome: Outcome) -> set[int]:
    placed = {choice.flight_id for choice in outcome.plan.choices}
    return {
        planned.flight.id
        for planned in outcome.plan.flights
        if planned.listed_runway
        and not (planned.flight.state.started or planned.flight.pin or planned.flight.id in placed)
    }


def _as_listed(outcome: Outcome, moved: set[int]) -> Scenario:
    scenario, settings = outcome.scenario, outcome.scenario.settings

    def on_its_runway(flight: Flight) -> Flight:
        planned = outcome.plan.by_id.get(flight.id)
        if planned is None:
            return flight
        if flight.id in moved:
            return replace(flight, runway=planned.listed_runway)
        return replace(flight, runway=planned.runway)

    if settings.window_s is None and settings.time_limit_s is None:
        settings = replace(settings, time_limit_s=_EXACT_SEARCH_S)
    return replace(
        scenario,
        flights=tuple(map(on_its_runway, scenario.flights)),
        settings=replace(settings, choose_runways=False),
    ).needing_plan()


def _slots_missed(plan: Plan) -> int:
    return sum(alert.kind is AlertKind.SLOT_MISSED for alert in plan.alerts)
