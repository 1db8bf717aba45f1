"""Random runs of events, with every plan on the way judged as a tower controller would."""

import json
import os
from dataclasses import replace
from operator import eq

import pytest

from dman_gui.files.scenarios.document import day_from_data, day_to_data
from dman_gui.live.day import LiveDay, plan_and_remember
from dman_gui.live.events import Event, Source
from dman_gui.live.events.progress import SetState
from dman_gui.model.flight import FlightState
from dman_gui.model.memory import Memory
from dman_gui.model.settings import Method
from dman_gui.model.times import HOUR, hhmmss
from dman_gui.rules.memory import unacknowledged_change_s
from dman_gui.solver.queries.reasons import Reasons
from tests.support.common_sense import (
    clearances_of,
    expected_flights,
    greedy_tower,
    impossible_passes,
    is_stuck,
    needless_waits,
    slots_missed,
    weighted_wait_s,
)
from tests.support.plan_checking import check_plan
from tests.support.random_days import RandomDay

SCALE = int(os.environ.get("DMAN_TEST_SCALE", "1"))
STEPS = 30
MARGIN = 1.25
MARGIN_A_FLIGHT_S = 90
"""The rivals mind only delay. The plan also prefers flights that are sure to go, and keeps TSATs
and the shift limit, which may cost each flight about one place, and more in a long queue."""


def assert_every_wait_has_a_cause(outcome):
    assert needless_waits(outcome) == [], "needless wait"
    reasons = Reasons(outcome)
    delayed = [p.flight for p in outcome.plan.flights if p.delay_s]
    assert [f.callsign for f in delayed if not reasons.of(f.id)] == [], "no reason is named"


def assert_not_much_better(outcome, ttots, who):
    ours, flights = {i: p.ttot for i, p in outcome.plan.by_id.items()}, expected_flights(outcome)
    theirs = ours | ttots
    everyone = outcome.plan.flights
    if slots_missed(everyone, ours) < slots_missed(everyone, theirs):
        return
    if outcome.scenario.settings.max_shift is None:
        hoped_for = [p for p in everyone if not is_stuck(outcome, p.flight)]
        lost = slots_missed(hoped_for, ours)[0] - slots_missed(hoped_for, theirs)[0]
        assert lost <= 0, f"{who} keeps more slots"
    allowed_s = MARGIN * weighted_wait_s(flights, theirs)
    allowed_s += MARGIN_A_FLIGHT_S * sum(p.flight.weight for p in everyone if p.flight.atot is None)
    assert weighted_wait_s(flights, ours) <= allowed_s, f"{who} is much better"


def assert_nobody_plans_much_better(outcome):
    scenario, settings = outcome.scenario, outcome.scenario.settings
    # Neither rival knows of the queues at the holding points as the plan does.
    is_queueing = any(planned.follows for planned in outcome.plan.flights)
    if scenario.choices or settings.method is Method.FCFS or is_queueing:
        return
    # A tight limit all but fixes the order, and a place that was kept or lost is part of that.
    is_tight = settings.max_shift in (0, 1)
    if is_tight and any(t.queued_at is not None for t in outcome.plan.targets.values()):
        return
    # Without memory nothing has expired, so those flights are taken out by hand.
    expired = outcome.plan.targets.keys() - outcome.plan.by_id.keys()
    flights = tuple(
        replace(f, state=FlightState.SUSPENDED) if f.id in expired else f for f in scenario.flights
    )
    afresh = plan_and_remember(replace(scenario, flights=flights, memory=Memory())).plan
    # A fresh plan takes no account of the runways that crews have been given.
    runways = ({p.flight.id: p.runway for p in plan.flights} for plan in (afresh, outcome.plan))
    if not settings.choose_runways or eq(*runways):
        ttots = {i: p.ttot for i, p in afresh.by_id.items()}
        assert_not_much_better(outcome, ttots, "a fresh plan")
    if not is_tight and (ttots := greedy_tower(outcome)):
        assert_not_much_better(outcome, ttots, "a greedy tower")


def assert_saving_changes_nothing(day):
    saved = day.state.day()
    opened, _ = day_from_data(json.loads(json.dumps(day_to_data(saved, None))))
    assert opened == saved, "the day opens as it was saved"
    again = LiveDay(opened, near_only=day.scenario.near_only).replan().plan
    assert planned_actions(again) == planned_actions(day.outcome.plan), (
        "the plan opens as it was saved"
    )


def planned_actions(plan):
    return {i: (p.runway, p.ttot, p.start_at, p.issued_tsat) for i, p in plan.by_id.items()}


def assert_only_crews_on_their_stands_are_told(outcome):
    for p in outcome.plan.flights:
        must_be_told = p.issued_tsat is not None and not p.flight.state.started
        assert must_be_told or not unacknowledged_change_s(outcome.scenario, p), "needless mark"


def next_action(outcome):
    """The first thing that the plan has a flight do that has called."""
    actions = []
    for p in outcome.plan.flights:
        if p.flight.state is FlightState.READY:
            actions.append((p.start_at, p.flight.id, FlightState.OFF_BLOCK))
        elif p.flight.state is FlightState.APPROVED:
            actions.append((outcome.scenario.now, p.flight.id, FlightState.OFF_BLOCK))
        elif p.flight.state.started and p.flight.atot is None:
            actions.append((p.ttot, p.flight.id, FlightState.AIRBORNE))
    return min(actions, default=None)


def work_as_advised(run):
    day = run.day
    called = [f.id for f in day.scenario.flights if f.actual_times and f.state.sequenced]
    deadline = run.now + 5 * HOUR
    while action := next_action(outcome := day.replan()):
        time, flight_id, state = action
        assert run.now <= time < deadline, "a ready flight never leaves"
        if time > run.now:
            until = min(time, (outcome.plan.valid_until or time) + 1)
            day.take(Event(at=until))
            continue
        run.log.append(f"{hhmmss(time)} as advised {flight_id} {state}")
        if day.scenario.by_id[flight_id].state is FlightState.READY:
            assert abs(time - outcome.plan.by_id[flight_id].issued_tsat) <= 300, "TSAT window"
        elif state is FlightState.AIRBORNE:
            assert clearances_of(outcome).first_clear(flight_id, time, {}) == time, "broken gap"
        day.take(Event((SetState(flight_id, state),), Source.CONTROLLER))
        assert_every_wait_has_a_cause(day.replan())
    assert all(day.scenario.by_id[i].atot for i in called), "a ready flight is stranded"


def run_day(run):
    for _ in range(STEPS):
        outcome = run.day.replan()
        assert check_plan(outcome.scenario, outcome.plan) == [], "checker"
        assert impossible_passes(outcome) == []
        assert_every_wait_has_a_cause(outcome)
        assert_nobody_plans_much_better(outcome)
        assert_only_crews_on_their_stands_are_told(outcome)
        assert_saving_changes_nothing(run.day)
        run.step()
    if run.day.scenario.now is not None:
        work_as_advised(run)


def run_ten_days(first_seed, **options):
    for seed in range(first_seed, first_seed + 10):
        run = RandomDay(seed, **options)
        try:
            run_day(run)
        except Exception as error:
            error.add_note("\n".join([f"Seed {seed}:", *run.log]))
            raise


@pytest.mark.parametrize("first_seed", range(0, 50 * SCALE, 10))
def test_any_run_of_events_gets_sensible_plans(first_seed):
    run_ten_days(first_seed)


@pytest.mark.parametrize("first_seed", range(0, 30 * SCALE, 10))
def test_any_run_of_events_gets_sensible_plans_with_runway_choice(first_seed):
    run_ten_days(first_seed, choose_runways=True)


@pytest.mark.parametrize("first_seed", range(0, 30 * SCALE, 10))
def test_any_run_of_events_gets_plans_that_can_be_flown_from_the_holding_points(first_seed):
    run_ten_days(first_seed, queues=True, choose_runways=first_seed % 30 == 20)


def test_a_drop_on_another_runway_keeps_its_place_when_the_flights_there_change_their_order():
    run_day(RandomDay(1646, choose_runways=True))
