"""Unless stated: 120 s between any two flights on a runway, and 10 min of taxiing."""

import os
from dataclasses import replace

import pytest

from dman_gui import check
from dman_gui.files.scenarios import read_day, write_day
from dman_gui.live.events.conditions import AddMeasures
from dman_gui.live.events.flights import ReleaseChoices, set_pin
from dman_gui.model.airport import Apron, Configuration, Fix, Taxi
from dman_gui.model.answers import Mark, Outcome
from dman_gui.model.choices import Choice, Insert, Ladder, LadderKind, Swap
from dman_gui.model.day import Day
from dman_gui.model.measures import Closure, RunwayChange
from dman_gui.model.plan import AlertKind, Status
from dman_gui.model.settings import Settings
from dman_gui.solver.planner import solve
from dman_gui.solver.queries.counting import count_sequences
from dman_gui.solver.queries.moves import MoveEvaluator
from tests.support.building import at, flight, plain_airport, scenario
from tests.support.drops import assert_drop_did_as_said
from tests.support.live import Tower, alike
from tests.support.plan_checking import check_plan
from tests.support.random_cases import RULES, STATIC_RULES, random_rules
from tests.support.runway_choice import EveryChoice, random_choice_case

SCALE = int(os.environ.get("DMAN_TEST_SCALE", "1"))
CHOOSE = Settings(choose_runways=True)
TWO = plain_airport(runways=("09", "13"))
WITHOUT_CHANGES = tuple(rule for rule in RULES if rule != "runway_change")


def with_taxi_to_13(seconds):
    return replace(TWO, taxi=Taxi(aprons=(Apron(name="N", taxi_s={"09": 600, "13": seconds}),)))


def runways(plan):
    return {p.flight.callsign: p.runway for p in plan.flights}


def planned(*flights, airport=TWO, **fields):
    return solve(scenario(*flights, airport=airport, settings=CHOOSE, **fields))


def cases(count, among):
    for seed in range(count * SCALE):
        yield random_choice_case(seed, random_rules(seed, among) if seed % 4 else ())


def test_the_search_finds_the_best_runways_and_times_under_mixed_rules(pruning):
    moved = 0
    for case in cases(90, WITHOUT_CHANGES):
        plan, every = solve(case), EveryChoice(case)
        assert every.cost(every.of(plan)) == min(map(every.cost, every.plans())), case
        assert plan.status is Status.OPTIMAL
        assert plan.lower_bound_s <= plan.weighted_delay_s
        moved += every.moves(every.of(plan)) > 0
    assert moved >= 30


def test_best_plans_are_counted_exactly_and_the_one_shown_moves_the_fewest():
    for case in cases(60, STATIC_RULES):
        every = EveryChoice(case)
        plans = every.plans()
        least = min(map(every.cost, plans))
        best = [plan for plan in plans if every.cost(plan) == least]
        assert count_sequences(case) == len(best), case
        assert every.moves(every.of(solve(case))) == min(map(every.moves, best)), case


def test_a_short_horizon_and_a_runway_change_give_valid_plans_no_worse_than_first_come():
    for case in cases(80, (*STATIC_RULES, *["runway_change"] * 3)):
        case = replace(case, flights=tuple(replace(f, ctot=None, weight=1) for f in case.flights))
        exact = solve(case)
        short = solve(replace(case, settings=replace(case.settings, window_s=90, step_s=45)))
        assert exact.total_delay_s <= short.total_delay_s <= short.fcfs_total_delay_s


def test_every_drop_does_as_it_says_and_survives_the_next_plan():
    made = 0
    for case in cases(25, STATIC_RULES):
        plan = solve(case)
        evaluator, mover = MoveEvaluator(Outcome(case, plan)), plan.flights[-1].flight
        for runway in mover.allowed_runways:
            verdict = evaluator.evaluate(Insert(Ladder(LadderKind.RUNWAY, runway), mover.id, 0))
            if verdict.mark is not Mark.REFUSED:
                after = evaluator.drop(verdict)
                assert_drop_did_as_said(plan, verdict, after.plan)
                assert solve(after.scenario.needing_plan()).by_id[mover.id].runway == runway
                made += 1
    assert made >= 25


@pytest.mark.parametrize(("taxi_s", "runway", "delay_s"), [(660, "13", 60), (720, "09", 120)])
def test_a_longer_taxi_counts_as_delay_and_a_tie_moves_nobody(taxi_s, runway, delay_s):
    plan = planned(*(flight(n, "0800", apron="N") for n in "AB"), airport=with_taxi_to_13(taxi_s))
    assert sorted(runways(plan).values()) == ["09", runway]
    assert plan.total_delay_s == plan.lower_bound_s == delay_s
    assert [p.listed_runway for p in plan.flights] == ["", "09" if runway == "13" else ""]
    assert {p.ttot - p.start_at for p in plan.flights if p.runway == "13"} <= {taxi_s}


@pytest.mark.parametrize("own", [{"taxi_s": 900}, {"eobt": at("0800"), "etot": at("0815")}])
def test_a_taxi_time_from_the_list_grows_with_the_way_to_the_other_runway(own):
    flights = (flight(n, "0800", apron="N", runway="09", **own) for n in "AB")
    plan = planned(*flights, airport=with_taxi_to_13(660))
    assert {p.runway: p.taxi_s for p in plan.flights} == {"09": 900, "13": 960}
    assert plan.total_delay_s == 60


@pytest.mark.parametrize(("own_s", "nearer_s"), [(900, 420), (300, 120), (60, 60)])
def test_it_shrinks_for_a_nearer_runway_but_not_below_the_aprons_time(own_s, nearer_s):
    flights = (flight(n, "0800", apron="N", runway="09", taxi_s=own_s) for n in "AB")
    plan = planned(*flights, airport=with_taxi_to_13(120))
    assert {p.taxi_s for p in plan.flights if p.runway == "13"} == {nearer_s}


def test_a_fix_that_names_its_runway_leaves_no_choice_and_a_notice_says_so():
    airport = replace(TWO, fixes={"X": Fix(name="X", runway="13")})
    plan = planned(*(flight(name, "0800", fix="X") for name in "AB"), airport=airport)
    assert set(runways(plan).values()) == {"13"}
    assert ["allowed_runways" in alert.text for alert in plan.alerts] == [True]


def test_a_fix_can_name_further_runways_that_serve_it():
    fixes = {"X": Fix(name="X", runway="13", other_runways=("09",))}
    plan = planned(
        *(flight(name, "0800", fix="X") for name in "AB"), airport=replace(TWO, fixes=fixes)
    )
    assert (plan.total_delay_s, plan.alerts) == (0, ())


def test_a_checked_list_may_not_use_a_runway_outside_its_allowed_ones(tmp_path):
    text = "callsign,wake,runway,allowed_runways,eobt,ttot\nTST1,M,34,35R,2026-01-01 08:00,08:15\n"
    (tmp_path / "plan.csv").write_text(text)
    (breach,) = check(tmp_path / "plan.csv", "zspd").breaches
    assert breach.text == "TST1 has runway 34, but is allowed only 35R"


def test_no_flight_is_sent_against_the_others_or_to_a_runway_that_is_not_in_use():
    airport = plain_airport(runways=("09L", "09R", "27R", "27L", "13"))
    flights = (*alike("ABCDE", "0800"), flight("F", "0900", runway="09R"))
    assert set(runways(planned(*flights, airport=airport)).values()) == {"09L", "09R", "13"}
    crossing = plain_airport(runways=("09", "18", "36"))
    assert set(runways(planned(*alike("ABC", "0800"), airport=crossing)).values()) == {"09"}
    east = {"E": Configuration(name="E", runways=("09L", "09R"))}
    flights = (flight(name, "0800", allowed_runways=("13", "09R")) for name in "AB")
    plan = planned(*flights, airport=replace(airport, configurations=east), configuration="E")
    assert set(runways(plan).values()) == {"09R"}


def test_flights_that_can_use_only_a_closed_runway_hold_back_nobody():
    stuck = [flight(name, "0800", allowed_runways=("09",)) for name in "ABCD"]
    closure = Closure(runway="09", start=at("0700"), end=at("1000"))
    plan = planned(*stuck, *alike("EF", "0805"), measures=(closure,))
    assert [(p.runway, p.delay_s) for p in plan.flights[:2]] == [("13", 0), ("13", 120)]


def test_a_runway_that_a_change_has_closed_is_not_chosen():
    change = RunwayChange(at=at("0811"), old=("09", "13"), new=("09",))
    plan = planned(*alike("ABCD", "0800"), measures=(change,))
    assert [p.runway for p in plan.flights if p.ttot > at("0811")] == ["09", "09"]


def test_the_checker_rejects_a_runway_that_is_not_allowed():
    case = scenario(*alike("AB", "0800"), airport=TWO, settings=CHOOSE)
    only_09 = tuple(replace(f, allowed_runways=("09",)) for f in case.flights)
    assert [b.rule for b in check_plan(replace(case, flights=only_09), solve(case))] == ["runway"]


@pytest.mark.parametrize(("until", "runway"), [("0812", "09"), ("0814", "13")])
def test_a_runway_that_was_issued_changes_only_if_that_saves_three_minutes(until, runway):
    tower = Tower(flight("A", "0800"), now="0740", airport=TWO, settings=CHOOSE)
    tower.do(AddMeasures((Closure(runway="09", start=at("0805"), end=at(until)),)))
    assert runways(tower.plan) == {"A": runway}


def moved_tower():
    tower = Tower(*alike("AB", "0800"), now="0750", airport=TWO, settings=CHOOSE)
    return tower, next(p.flight for p in tower.plan.flights if p.listed_runway)


def test_a_moved_flight_keeps_its_runway_when_it_is_pinned_and_when_it_starts():
    tower, moved = moved_tower()
    assert runways(tower.do(set_pin(moved.id, at("0820"))).plan)[moved.callsign] == "13"
    tower, moved = moved_tower()
    tower.wait("0800").report("A B", "approved")
    tower.do(AddMeasures((Closure(runway="13", start=at("0805"), end=at("0830")),)))
    assert runways(tower.plan)[moved.callsign] == "13"


def test_a_flight_dragged_back_to_its_listed_runway_stays_until_it_is_released():
    flights = (flight(name, "0800", runway="09") for name in "AB")
    tower = Tower(*flights, airport=TWO, settings=CHOOSE)
    moved = next(p.flight for p in tower.plan.flights if p.listed_runway)
    other = next(p.flight for p in tower.plan.flights if not p.listed_runway)
    tower.drop(Swap(Ladder(LadderKind.RUNWAY, "09"), moved.id, other.id))
    assert runways(solve(tower.scenario.needing_plan()))[moved.callsign] == "09"
    assert not tower.alerts(AlertKind.LAPSED)
    tower.do(ReleaseChoices(frozenset({moved.id})))
    assert tower.plan.total_delay_s == 0


def test_an_order_against_a_pinned_flight_holds_on_every_runway():
    flights = flight("A", "0800"), flight("B", "0800"), flight("P", "0800", pin=at("0820"))
    plan = planned(*flights, choices=(Choice(flight_id=3, behind=frozenset({1, 2})),))
    assert [p.ttot for p in plan.flights] == [at("0820"), at("0820"), at("0822")]


def test_a_drag_to_a_runway_that_is_not_allowed_is_refused_even_in_a_what_if():
    case = scenario(flight("A", "0800", allowed_runways=("09",)), airport=TWO)
    move = Insert(Ladder(LadderKind.RUNWAY, "13"), 1, 0)
    verdict = MoveEvaluator(Outcome(case, solve(case))).evaluate(move, what_if=True)
    assert (verdict.mark, verdict.brief) == (Mark.REFUSED, "runway not allowed")


def test_a_saved_day_opens_with_the_same_flights_moved(tmp_path):
    tower, _ = moved_tower()
    write_day(Day.of(tower.scenario), tmp_path / "day.dman")
    assert solve(read_day(tmp_path / "day.dman").scenario).flights == tower.plan.flights
