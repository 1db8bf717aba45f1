"""From a scenario to a checked plan."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from time import perf_counter

from dman_gui.model.plan import Plan, PlannedFlight, Status
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Method, Settings
from dman_gui.model.times import Time
from dman_gui.rules.alerts import ongoing_alerts
from dman_gui.rules.checker import out_of_queue_order
from dman_gui.rules.decisions import (
    KeptDecisions,
    choice_against_rules,
    drop_lapsed_decisions,
    without_drags,
)
from dman_gui.rules.ground.holding import has_queues
from dman_gui.rules.plan_checker import check_resolved_plan
from dman_gui.rules.sequence import expired_targets
from dman_gui.rules.targets import TargetSetter
from dman_gui.solver import warmup
from dman_gui.solver.problem import Takeoffs
from dman_gui.solver.stop import Stop, pause_if_asked
from dman_gui.solver.translation import Translation, translate, translate_as_planned


class RejectedPlanError(RuntimeError):
    """The checker found a breach in a plan that the search made. This is a bug in DMAN."""


def solve(
    scenario: Scenario, stop: Stop | None = None, on_progress: Callable[[Plan], None] | None = None
) -> Plan:
    """Raises ConflictError if a flight does not fit the airport, and CancelledError on `stop`.

    During a long search, `on_progress` is given the best plan so far, checked and with its bound.
    """
    if scenario.settings.method is Method.FCFS:
        return solve_fcfs(scenario)
    warmup.load()
    # FCFS does without Numba.
    from dman_gui.solver.search.initial_plan import find_initial_plan
    from dman_gui.solver.search.optimiser import Optimised, optimise
    from dman_gui.solver.search.queue_choices import Searched, best_of, queue_choices

    def plan_of(searched: Searched) -> Plan:
        kept, initial, best = searched
        plan = _checked(kept, initial.translation, best.takeoffs, best.status, best.least_delay)
        return replace(plan, limit=best.limit, solve_time_s=perf_counter() - began)

    def search(case: Scenario, stop: Stop) -> Searched:
        kept = _kept_decisions(case)
        initial = find_initial_plan(kept.scenario, stop)
        stop.raise_if_cancelled()
        released = (
            choice_against_rules(scenario.by_id[choice.flight_id])
            for choice in kept.scenario.choices
            if choice not in initial.translation.scenario.choices
        )
        kept = kept._replace(alerts=(*kept.alerts, *released))

        def report(best: Optimised) -> None:
            assert on_progress is not None
            on_progress(plan_of(Searched(kept, initial, best)))

        progress = report if on_progress and len(cases) == 1 else None
        return Searched(kept, initial, optimise(initial, scenario.settings, stop, progress))

    began, stop = perf_counter(), stop or Stop()
    with stop.after(scenario.settings.time_limit_s):
        cases = list(queue_choices(scenario))
        searches = [search(case, stop) for case in cases]
    stop.raise_if_cancelled()
    return plan_of(best_of(searches))


def solve_promptly(scenario: Scenario, stop: Stop | None = None) -> Plan:
    """For a question that the controller is waiting on: never with an unlimited exact search."""
    if scenario.settings.window_s is None:
        usual = Settings()
        settings = replace(
            scenario.settings, window_s=usual.window_s, step_s=usual.step_s, refine=True
        )
        scenario = replace(scenario, settings=settings)
    return solve(scenario, stop)


def solve_fcfs(scenario: Scenario, order: Sequence[int] | None = None) -> Plan:
    """First come, first served, whatever the settings and the choices say.

    Given an `order` of flight ids, each flight leaves as early as it can in that order instead.
    """
    began, settings = perf_counter(), scenario.settings
    if order is not None:
        settings = replace(settings, max_shift=None)
    kept = _kept_decisions(replace(scenario, choices=(), settings=settings))
    if order is None and settings.method is Method.FCFS:
        translation = translate_as_planned(kept.scenario)
        current = translation.current_takeoffs(translation.problem)
    else:
        translation, current = translate(kept.scenario, order), None
    problem = translation.problem
    least_delay = int(translation.weights @ (problem.first_releases() - problem.flights["etot"]))
    plan = _checked(
        kept, translation, current or Takeoffs.at(translation.fcfs), Status.FCFS, least_delay
    )
    return replace(plan, choices=scenario.choices, solve_time_s=perf_counter() - began)


def _kept_decisions(scenario: Scenario) -> KeptDecisions:
    """A pin also lapses if the flights ahead of it in its queue cannot leave before it."""
    kept, blocked = drop_lapsed_decisions(scenario), {}
    while has_queues(scenario) and any(f.pin for f in kept.scenario.flights if f.atot is None):
        translation = translate(kept.scenario)
        takeoffs = [(ttot, d) for d, ttot in translation.takeoffs(translation.fcfs)]
        breach = next(out_of_queue_order(takeoffs), None)
        if breach is None:
            break
        blocked[breach.flight_ids[-1]] = breach
        kept = drop_lapsed_decisions(scenario, blocked)
    return kept


def _baseline(translation: Translation) -> dict[int, tuple[Time, int]]:
    """Each flight's TTOT and delay in the plan that savings are measured against."""
    baseline = without_drags(translation.scenario)
    if baseline is not translation.scenario:
        translation = translate(baseline)
    takeoffs = translation.takeoffs(translation.fcfs)
    return {d.flight.id: (ttot, max(0, ttot - d.delay_from)) for d, ttot in takeoffs}


def _checked(
    kept: KeptDecisions, translation: Translation, found: Takeoffs, status: Status, least_delay: int
) -> Plan:
    scenario, takeoffs = translation.scenario, translation.on(found.picks).takeoffs(found.times)
    first_come, setter = _baseline(translation), TargetSetter(scenario)
    targets = setter.targets(takeoffs)
    flights = [
        PlannedFlight(
            *(d.flight, d.runway, d.wake, d.taxi_s, d.etot, ttot, *first_come[d.flight.id]),
            *(d.earliest, own.start_at, own.tsat, d.listed_runway, d.extra_taxi_s),
            *(own.entry, d.follows),
            detour=d.detour,
            may_miss_intersection=d.may_miss_intersection,
        )
        for (d, ttot), own in zip(takeoffs, targets.values(), strict=True)
    ]
    thousandths = least_delay * translation.unit
    thousandths += sum(
        d.flight.milliweight * max(0, time - d.delay_from) for d, time in translation.fixed
    )
    plan = Plan(
        flights=tuple(flights),
        status=status,
        lower_bound_s=thousandths / 1000,
        choices=scenario.choices,
        lapsed_pins=kept.lapsed_pins,
        targets=targets | expired_targets(scenario),
        valid_until=setter.valid_until(targets.values()),
    )
    pause_if_asked()
    departures = [departure for departure, _ in takeoffs]
    if breaches := check_resolved_plan(scenario, plan, departures, translation.queued):
        raise RejectedPlanError(f"the checker rejected the plan: {breaches[0].text}")
    return replace(plan, alerts=(*kept.alerts, *ongoing_alerts(scenario, plan)))
