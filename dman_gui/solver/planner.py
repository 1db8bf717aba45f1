"""From a scenario to a checked plan."""

from dataclasses import replace
from time import perf_counter

import numpy as np

from dman_gui.model.plan import Alert, AlertKind, Plan, PlannedFlight, Status
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Method
from dman_gui.model.wake import UNKNOWN_WAKE
from dman_gui.rules.checker import check_plan, slot_misses
from dman_gui.rules.pins import given_times
from dman_gui.solver import warmup
from dman_gui.solver.problem import Ints
from dman_gui.solver.stop import Stop, give_way
from dman_gui.solver.translation import Translation, translate


class RejectedPlanError(RuntimeError):
    """The checker found a breach in a plan that the search made. This is a bug in DMAN."""


def solve(scenario: Scenario, stop: Stop | None = None) -> Plan:
    """Raises ConflictError if the inputs contradict each other, and CancelledError on `stop`."""
    if scenario.settings.method is Method.FCFS:
        return solve_fcfs(scenario)
    warmup.load()
    from dman_gui.solver.optimiser import optimise  # Imports Numba, which FCFS does without.
    from dman_gui.solver.starting import find_start

    began, stop = perf_counter(), stop or Stop()
    with stop.after(scenario.settings.time_limit_s):
        given = given_times(scenario)
        start = find_start(given, stop)
        translation = start.translation
        stop.raise_if_cancelled()
        best = optimise(start, scenario.settings, stop)
    stop.raise_if_cancelled()
    kept = {choice.flight_id for choice in translation.scenario.choices}
    released = frozenset(choice.flight_id for choice in scenario.choices) - kept
    alerts = (*given.alerts, *_released_alerts(scenario, released))
    plan = _checked(translation, best.times, best.status, best.least_delay, alerts)
    return replace(plan, released=released, solve_time_s=perf_counter() - began)


def solve_fcfs(scenario: Scenario) -> Plan:
    """First come, first served, whatever the settings and the choices say."""
    began = perf_counter()
    given = given_times(replace(scenario, choices=()))
    translation = translate(given)
    flights = translation.problem.flights
    least_delay = int(translation.weights @ (flights["release"] - flights["etot"]))
    plan = _checked(translation, translation.fcfs, Status.FCFS, least_delay, given.alerts)
    return replace(plan, solve_time_s=perf_counter() - began)


def _checked(
    translation: Translation,
    times: Ints,
    status: Status,
    least_delay: int,
    alerts: tuple[Alert, ...],
) -> Plan:
    ttots, fcfs = (
        (t.astype(np.int64) + translation.origin).tolist() for t in (times, translation.fcfs)
    )
    given = [PlannedFlight(*departure[:5], time, time) for departure, time in translation.given]
    flights = given + [
        PlannedFlight(*departure[:5], ttot, fcfs_ttot)
        for departure, ttot, fcfs_ttot in zip(translation.departures, ttots, fcfs, strict=True)
    ]
    flights.sort(key=lambda planned: planned.ttot)
    thousandths = least_delay * translation.unit + sum(
        p.flight.milliweight * p.delay_s for p in given
    )
    plan = Plan(
        flights=tuple(flights),
        status=status,
        lower_bound_s=thousandths / 1000,
        alerts=(*alerts, *_slot_alerts(translation.scenario, flights), *_type_notices(flights)),
    )
    give_way()
    if breaches := check_plan(translation.scenario, plan):
        raise RejectedPlanError(f"the checker rejected the plan: {breaches[0].text}")
    return plan


def _slot_alerts(scenario: Scenario, flights: list[PlannedFlight]) -> list[Alert]:
    ttots = {p.flight.id: p.ttot for p in flights if p.flight.ctot is not None}
    return [
        Alert(AlertKind.SLOT_MISSED, m.text, m.flight_ids) for m in slot_misses(scenario, ttots)
    ]


def _type_notices(flights: list[PlannedFlight]) -> list[Alert]:
    unknown: dict[str, list[PlannedFlight]] = {}
    for planned in flights:
        if planned.wake == UNKNOWN_WAKE:
            unknown.setdefault(planned.flight.type, []).append(planned)
    notices = []
    for name, group in unknown.items():
        what = f"Type {name} has no category in this wake scheme" if name else "No aircraft type"
        who = group[0].flight.callsign + (f" and {len(group) - 1} more" if group[1:] else "")
        text = f"{what} ({who}): the longest wake gaps are used, ahead and behind"
        notices.append(Alert(AlertKind.NOTICE, text, tuple(p.flight.id for p in group)))
    return notices


def _released_alerts(scenario: Scenario, released: frozenset[int]) -> list[Alert]:
    return [
        Alert(
            AlertKind.CHOICE_RELEASED,
            f"{scenario.by_id[flight_id].callsign} is released: "
            "its chosen place can no longer be kept within the rules",
            (flight_id,),
        )
        for flight_id in sorted(released & scenario.by_id.keys())
    ]
