"""Runway choice, tight slots and shared fixes at sizes that brute force cannot reach."""

from dataclasses import replace

import pytest

from benchmarks.cases import alp, choices, from_any_runway, hub_day, peak
from dman_gui.model.plan import AlertKind, Status
from dman_gui.solver.planner import solve
from dman_gui.solver.search import optimiser, parallel, widening
from tests.support.cases import load


def missed(plan):
    return sum(alert.kind is AlertKind.SLOT_MISSED for alert in plan.alerts)


def test_the_known_optima_with_runway_choice_are_proven():
    plans = [solve(case) for _, case, _ in choices()]
    assert [plan.total_delay_s for plan in plans] == [1724, 2264, 1140, 891]
    assert {plan.status for plan in plans} == {Status.OPTIMAL}


@pytest.mark.parametrize(("flights", "fewest"), [("slots-60-1.csv", 0), ("slots-60-2.csv", 5)])
def test_the_default_settings_miss_no_more_slots_than_the_best_plan_known(flights, fewest):
    assert missed(solve(load(flights))) <= fewest


def test_the_published_landing_optima_are_proven(shared):
    published = [(name, case, known) for name, case, known in alp() if known is not None]
    assert len(published) == 74
    for name, case, known in published:
        plan = solve(case)
        assert (plan.total_delay_s, missed(plan), plan.status) == (known, 0, Status.OPTIMAL), name


@pytest.mark.parametrize("seed", range(6))
def test_sorting_alike_runways_and_ordering_alike_flights_lose_nothing(seed, monkeypatch):
    case = from_any_runway(peak(16, 2, seed))
    pruned = solve(case)
    monkeypatch.setattr(widening, "_SMALL", 16)
    assert solve(case).total_delay_s == pruned.total_delay_s


@pytest.mark.parametrize("seed", range(4))
def test_runway_choice_is_never_worse_than_the_listed_runways(seed):
    case = peak(30, 2, seed, max_shift=2)
    assert solve(from_any_runway(case)).total_delay_s <= solve(case).total_delay_s


@pytest.mark.parametrize("seed", range(3))
def test_joining_only_the_flights_that_clash_gives_the_optimum_of_one_search(seed, monkeypatch):
    case = hub_day(flights=500, seed=seed, crossing=0.3)
    joined = solve(case)
    monkeypatch.setattr(optimiser, "resolve_conflicts", lambda problem, found, *_: found)
    whole = solve(replace(case, settings=replace(case.settings, window_s=None)))
    assert joined.status is whole.status is Status.OPTIMAL
    assert joined.total_delay_s == whole.total_delay_s


def test_a_hub_with_shared_fixes_ends_within_three_percent_on_any_number_of_cores(monkeypatch):
    case = hub_day(seed=2)
    monkeypatch.setattr(parallel, "_THREADS", 2)
    plan = solve(case)
    assert plan.lower_bound_s >= 0.97 * plan.total_delay_s
    monkeypatch.setattr(parallel, "_THREADS", 1)
    assert solve(case) == plan
