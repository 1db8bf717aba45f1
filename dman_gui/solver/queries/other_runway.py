"""The plan with one flight on another runway, from which its drops on that runway are priced."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dman_gui.model.answers import Outcome
from dman_gui.model.choices import Choice, grouped_by_drop
from dman_gui.model.flight import Flight
from dman_gui.model.plan import Plan
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.memory import remember, with_remembered_ttots
from dman_gui.solver.planner import solve_promptly
from dman_gui.solver.queries import refusals
from dman_gui.solver.queries.current_plan import CurrentPlan
from dman_gui.solver.queries.drops import choices_without
from dman_gui.solver.queries.refusals import RefusedError
from dman_gui.solver.schedule import largest_shift
from dman_gui.solver.stop import Stop


class OnOtherRunway(NamedTuple):
    """A plan in which a flight has changed runway, and goes wherever suits the planner."""

    current: CurrentPlan
    counted: CurrentPlan | None = None
    """If the flight had to be exempted from the shift limit, the plan in which it is not."""

    def shift_past_limit(self, ttots: Mapping[int, Time]) -> int:
        """The largest shift that the flight's exemption hides, or 0 if it is within the limit."""
        if self.counted is None:
            return 0
        translation = self.counted.translation
        times = np.array([ttots[departure.flight.id] for departure in translation.departures])
        shift = largest_shift(translation.problem, times)
        return shift if shift > (self.counted.scenario.settings.max_shift or 0) else 0


def replan_on_runway(
    current: CurrentPlan, flight: Flight, runway: str, stop: Stop
) -> OnOtherRunway:
    """Raises RefusedError if the runway is not in use, or a pin or a choice would be lost."""
    scenario = _with_runway(current.scenario, flight, runway)
    plan = solve_promptly(scenario, stop)
    if plan.by_id[flight.id].runway != runway:
        raise RefusedError(refusals.runway_not_in_use(runway))
    counted = None
    if _lost_choices(scenario, plan) and scenario.settings.max_shift is not None:
        # A newcomer to the queue can put a swap that was made there past the shift limit.
        counted = CurrentPlan(Outcome(scenario, plan))
        exempt = Choice(flight_id=flight.id, past_shift_limit=True)
        # With its old TTOT, a longer taxi would count as falling behind, and end that choice.
        scenario = with_remembered_ttots(scenario, {flight.id: plan.by_id[flight.id].ttot})
        scenario = replace(
            scenario, choices=(exempt, *choices_without(scenario.choices, [flight.id]))
        )
        plan = solve_promptly(scenario, stop)
    if lost := [
        choice for choice in _lost_choices(scenario, plan) if choice.flight_id != flight.id
    ]:
        raise RefusedError(refusals.blocked_by(scenario, grouped_by_drop(lost)))
    if plan.lapsed_pins or plan.by_id[flight.id].runway != runway:
        raise RefusedError(refusals.NO_VALID_ORDER)
    return OnOtherRunway(CurrentPlan(Outcome(remember(scenario, plan), plan)), counted)


def _with_runway(scenario: Scenario, flight: Flight, runway: str) -> Scenario:
    flights = (replace(f, runway=runway) if f.id == flight.id else f for f in scenario.flights)
    listed = {flight.id: flight.runway, **scenario.listed_runways}
    if listed[flight.id] == runway:
        del listed[flight.id]
    choices, memory = tuple(choices_without(scenario.choices, [flight.id])), scenario.memory
    if scenario.settings.choose_runways:
        # A choice holds the flight on the runway that it is remembered to have.
        there = memory.targets[flight.id]._replace(runway=runway, listed_runway="")
        memory = replace(memory, targets={**memory.targets, flight.id: there})
        choices = (*choices, Choice(flight_id=flight.id))
    return replace(
        scenario, flights=tuple(flights), listed_runways=listed, choices=choices, memory=memory
    ).needing_plan()


def _lost_choices(scenario: Scenario, plan: Plan) -> list[Choice]:
    kept = {choice.flight_id for choice in plan.choices}
    return [choice for choice in scenario.choices if choice.flight_id not in kept]
