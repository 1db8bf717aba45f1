"""What runway choice saves, against the best plan with every flight on its listed runway."""

from dataclasses import replace

from dman_gui.model.answers import Outcome, RunwaySaving
from dman_gui.model.flight import Flight
from dman_gui.model.plan import Limit, PlannedFlight, Status
from dman_gui.model.scenario import Scenario
from dman_gui.rules.decisions import without_drags
from dman_gui.rules.runways import intended_runway
from dman_gui.solver.planner import solve_promptly
from dman_gui.solver.stop import Stop


def runway_saving(outcome: Outcome, stop: Stop | None = None) -> RunwaySaving | None:
    """None if `stop` is hurried. Started and pinned flights keep their runways in both plans."""
    plan, dragged = outcome.plan, outcome.scenario.listed_runways
    moved = [p for p in plan.flights if _is_free(p) and (p.listed_runway or p.flight.id in dragged)]
    if not moved:
        return RunwaySaving(moved=0)
    listed = solve_promptly(_as_listed(outcome), stop)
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
        slots=listed.slots_missed - plan.slots_missed,
        proven=listed.status is Status.OPTIMAL,
    )


def _is_free(planned: PlannedFlight) -> bool:
    return not planned.flight.state.started and planned.flight.pin is None


def _as_listed(outcome: Outcome) -> Scenario:
    """The controller's drags go too, as they do for the first-come plan."""
    scenario, settings = without_drags(outcome.scenario), outcome.scenario.settings

    def on_its_runway(flight: Flight) -> Flight:
        planned = outcome.plan.by_id.get(flight.id)
        if planned and not _is_free(planned):
            return replace(flight, runway=planned.runway)
        return replace(flight, runway=intended_runway(scenario, flight)) if planned else flight

    return replace(
        scenario,
        flights=tuple(map(on_its_runway, scenario.flights)),
        choices=(),
        settings=replace(settings, choose_runways=False),
    ).needing_plan()
