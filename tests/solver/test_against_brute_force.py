import os
from dataclasses import replace
from random import Random

import pytest

from dman_gui.model.answers import Mark, Outcome
from dman_gui.model.choices import Insert, Swap
from dman_gui.model.memory import Memory
from dman_gui.model.plan import Status
from dman_gui.solver.planner import solve
from dman_gui.solver.queries.alternatives import equal_cost_sequences
from dman_gui.solver.queries.counting import count_sequences
from dman_gui.solver.queries.moves import MoveEvaluator
from tests.support.brute_force import BruteForce
from tests.support.random_cases import RULES, STATIC_RULES, random_case, random_rules

SCALE = int(os.environ.get("DMAN_TEST_SCALE", "1"))


def planned_times(plan, brute):
    return {i: plan.by_id[i].ttot for i in brute.free}


def brute_force_of(case, plan):
    """A runway change assigns runways by FCFS, before any search, so they are taken as given."""
    return BruteForce(case, {p.flight.id: p.runway for p in plan.flights})


def assert_best(case):
    plan = solve(case)
    brute = brute_force_of(case, plan)
    assert brute.cost(planned_times(plan, brute)) == min(map(brute.cost, brute.plans())), case
    assert plan.status is Status.OPTIMAL
    assert plan.lower_bound_s <= plan.weighted_delay_s


@pytest.mark.parametrize("rule", ["none", *RULES])
def test_the_search_finds_the_best_plan_under_each_rule_alone(rule, pruning):
    for seed in range(12 * SCALE):
        assert_best(random_case(seed, (rule,)))


def test_the_search_finds_the_best_plan_under_mixed_rules(pruning):
    for seed in range(150 * SCALE):
        assert_best(random_case(seed, random_rules(seed)))


def with_competing_slots(seed):
    """Most flights have a slot that closes within a few take-offs of their ETOT."""
    random, case = Random(seed), random_case(seed, random_rules(seed, ("weights", "odd_wake")))
    flights = [
        replace(f, runway="A", ctot=f.eobt + random.randint(-150, 200) if f.id % 5 else None)
        for f in case.flights
    ]
    return replace(case, flights=tuple(flights))


def test_fewer_slots_missed_beats_fewer_seconds_past_them(pruning):
    at_odds = 0
    for seed in range(60 * SCALE):
        case = with_competing_slots(seed)
        assert_best(case)
        brute = BruteForce(case)
        costs = list(map(brute.cost, brute.plans()))
        at_odds += min(costs)[1] > min(seconds for _, seconds, _ in costs)
    assert at_odds >= 3


def assert_fewest_overtakings(case, previous=None):
    """Returns whether the best plans differ in their overtakings."""
    plan = solve(case)
    brute = brute_force_of(case, plan)
    counts = [brute.overtakings(times, previous) for times in best_plans(brute)]
    times = planned_times(plan, brute)
    assert brute.cost(times) == min(map(brute.cost, brute.plans())), case
    assert brute.overtakings(times, previous) == min(counts), case
    return min(counts) < max(counts)


def test_ties_go_to_the_fewest_overtakings_against_first_come():
    assert sum(map(assert_fewest_overtakings, tie_cases(80))) >= 20


def test_ties_go_to_the_fewest_overtakings_against_the_previous_plan():
    decided = 0
    for seed, case in enumerate(tie_cases(80)):
        plan, brute = solve(case), BruteForce(case)
        # Any valid plan may have been the last one, as after a drop that is then released.
        previous = Random(seed).choice(brute.plans())
        targets = {i: t._replace(ttot=previous.get(i, t.ttot)) for i, t in plan.targets.items()}
        memory = Memory(targets=targets, measures=case.measures)
        decided += assert_fewest_overtakings(replace(case, memory=memory), previous)
    assert decided >= 20


def test_a_short_horizon_is_never_worse_than_fcfs_nor_falsely_optimal():
    for seed in range(150 * SCALE):
        case = random_case(seed, random_rules(seed))
        case = replace(case, settings=replace(case.settings, window_s=90, step_s=45, refine=False))
        plan = solve(case)
        brute = brute_force_of(case, plan)
        cost = brute.cost(planned_times(plan, brute))
        best = min(brute.plans(), key=brute.cost)
        assert cost <= brute.cost({i: plan.by_id[i].fcfs_ttot for i in brute.free})
        assert cost[:2] == brute.cost(best)[:2], "no horizon excuses a missed slot"
        assert plan.status is not Status.OPTIMAL or cost == brute.cost(best)
        delays = [(p.flight.weight, best.get(p.flight.id, p.ttot) - p.etot) for p in plan.flights]
        assert plan.lower_bound_s <= sum(weight * max(0, delay) for weight, delay in delays)


def best_plans(brute):
    plans = brute.plans()
    least = min(map(brute.cost, plans))
    return [times for times in plans if brute.cost(times) == least]


def with_identical_flights(case):
    twin = case.flights[0]
    flights = [replace(twin, id=f.id, eobt=f.eobt) if f.id % 5 else f for f in case.flights]
    return replace(case, flights=tuple(replace(flight, pin=None) for flight in flights))


def tie_cases(count):
    for seed in range(count * SCALE):
        case = random_case(seed, random_rules(seed, STATIC_RULES) if seed % 3 else ())
        yield with_identical_flights(case) if seed % 2 else case


def test_equal_cost_sequences_are_counted_exactly():
    counts = [(count_sequences(case), len(best_plans(BruteForce(case)))) for case in tie_cases(120)]
    assert [found for found, _ in counts] == [true for _, true in counts]
    assert max(true for _, true in counts) >= 24


def test_sequences_in_view_are_listed_in_full_with_the_fewest_moves_first():
    for case in tie_cases(80):
        plan, brute = solve(case), BruteForce(case)
        now, in_view = planned_times(plan, brute), [f.id for f in case.flights if f.id != 2]
        expected = [
            {i: time for i, time in times.items() if time != now[i]}
            for times in best_plans(brute)
            if times.get(2) == now.get(2)
        ]
        found = equal_cost_sequences(Outcome(case, plan), in_view, limit=1000)
        assert found.count == len(expected)
        assert sorted(sorted(c.items()) for c in found.first) == sorted(
            sorted(c.items()) for c in expected
        )
        assert [len(changes) for changes in found.first] == sorted(map(len, expected))


def moves_of(plan):
    for ladder, flights in plan.ladders.items():
        order = [planned.flight.id for planned in flights]
        for place, other in enumerate(order[1:], 1):
            yield order, Swap(ladder, order[0], other), {order[0]: place, other: 0}
            yield order, Insert(ladder, order[-1], place - 1), {order[-1]: place - 1}


def test_a_drop_costs_what_the_best_plan_with_those_places_costs():
    marks = set()
    for seed in range(60 * SCALE):
        rules = [rule for rule in random_rules(seed, STATIC_RULES) if rule != "pin"]
        case = random_case(seed, tuple(rules))
        case = with_identical_flights(case) if seed % 4 == 0 else case
        plan, brute = solve(case), BruteForce(case)
        evaluator, plans = MoveEvaluator(Outcome(case, plan)), brute.plans()
        cost = brute.cost(planned_times(plan, brute))
        for order, move, places in moves_of(plan):
            costs = [
                brute.cost(times)
                for times in plans
                if all(sorted(order, key=times.get)[place] == i for i, place in places.items())
            ]
            verdict = evaluator.evaluate(move)
            marks.add(verdict.mark)
            assert (verdict.mark is Mark.REFUSED) == (not costs), (seed, move)
            if costs:
                assert verdict.cost_s == (min(costs)[2] - cost[2]) / 1000, (seed, move)
                assert (verdict.mark is Mark.FREE) == (min(costs) == cost)
                dropped = evaluator.drop(verdict).plan
                assert dropped.weighted_delay_s == plan.weighted_delay_s + verdict.cost_s
    assert marks == set(Mark)
