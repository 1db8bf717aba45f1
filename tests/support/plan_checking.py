"""The checker on a finished plan, with its flights read afresh from the scenario."""

from dman_gui.rules.checker import queued
from dman_gui.rules.departures import resolve
from dman_gui.rules.plan_checker import check_resolved_plan
from dman_gui.rules.starts import taking_off_at


def check_plan(scenario, plan):
    runways = {planned.flight.id: planned.runway for planned in plan.flights}
    listed = {p.flight.id: p.listed_runway or p.runway for p in plan.flights}
    departures, as_listed = (
        [d for d in resolve(scenario, each) if d.flight.id in runways] for each in (runways, listed)
    )
    departures = [taking_off_at(d, plan.by_id[d.flight.id].ttot) for d in departures]
    return check_resolved_plan(scenario, plan, departures, queued(scenario, as_listed))
