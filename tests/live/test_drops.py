"""Drops and reasons as the screen shows them. Unless stated: 120 s apart, 10 min of taxiing."""

import os
from dataclasses import replace
from itertools import permutations
from random import Random

import pytest

from dman_gui.live.day import LiveDay
from dman_gui.live.events.conditions import AddMeasures
from dman_gui.live.events.flights import EditFlight, ReleaseChoices, set_pin
from dman_gui.live.events.progress import Acknowledge
from dman_gui.model.airport import Apron, Taxi
from dman_gui.model.answers import Mark
from dman_gui.model.choices import Insert, Ladder, LadderKind, Swap
from dman_gui.model.flight import FlightState
from dman_gui.model.measures import Closure, StartupStop
from dman_gui.model.settings import Settings
from dman_gui.rules.memory import unacknowledged_change_s
from dman_gui.solver.queries.moves import MoveEvaluator
from dman_gui.solver.queries.reasons import Reasons
from tests.support.building import at, flight, plain_airport
from tests.support.cases import load
from tests.support.drops import assert_drop_did_as_said
from tests.support.live import Tower, alike
from tests.support.random_days import RandomDay

SCALE = int(os.environ.get("DMAN_TEST_SCALE", "1"))
TWO_RUNWAYS = plain_airport(runways=("09", "13"))
FAR_13 = replace(TWO_RUNWAYS, taxi=Taxi(aprons=(Apron(name="N", taxi_s={"09": 600, "13": 1500}),)))


def insert(tower, callsign, runway, place):
    return Insert(Ladder(LadderKind.RUNWAY, runway), tower.flight(callsign).id, place)


def verdict_on(tower, move, *, what_if=True):
    """A drop that is not refused is also made on a copy of the plan, and checked."""
    evaluator = MoveEvaluator(tower.day.replan())
    verdict = evaluator.evaluate(move, what_if=what_if)
    if verdict.mark is not Mark.REFUSED:
        assert_drop_did_as_said(tower.plan, verdict, evaluator.drop(verdict).plan)
    return verdict


def reason_of(tower, callsign):
    return Reasons(tower.day.replan()).of(tower.flight(callsign).id)


def test_a_drop_that_changes_only_weighted_delay_says_so():
    tower = Tower(flight("A", "0800", weight=3), flight("B", "0800"))
    verdict = verdict_on(tower, insert(tower, "B", "09", 0))
    assert (verdict.mark, verdict.cost_s, verdict.delay_change_s) == (Mark.COSTLY, 240, 0)


def test_a_drop_can_save_plain_delay_and_cost_weighted_delay():
    tower = Tower(flight("A", "0801", weight=9), flight("B", "0800"))
    verdict = verdict_on(tower, insert(tower, "B", "09", 0))
    assert (verdict.cost_s, verdict.delay_change_s) == (9 * 60 - 180, -120)


@pytest.mark.parametrize("pair", ["AC", "CA", "AD", "CD"])
def test_a_swap_beside_a_pinned_and_approved_flight_ends_in_the_other_flights_place(pair):
    tower = Tower(*alike("APCD", "0800"), now="0800", settings=Settings(max_shift=None))
    tower.edit("P", pin="0812").report("P", "approved")
    assert tower.swap(*pair).order == "APCD".translate(str.maketrans(pair, pair[::-1]))


def test_a_swap_that_cannot_get_ahead_of_a_pinned_flight_is_refused():
    tower = Tower(*alike("AP", "0800"), flight("B", "0803"), now="0800")
    tower.edit("P", pin="0812").report("P", "approved")
    assert (tower.order, tower.verdict("A", "B").mark) == ("APB", Mark.REFUSED)


def test_no_drop_pretends_to_put_a_flight_ahead_of_one_that_has_left():
    gone = flight("X", "0802", state=FlightState.AIRBORNE, atot=at("0812"))
    tower = Tower(flight("A", "0800"), gone, flight("B", "0804"))
    assert tower.verdict("B", "A").reason == "X has already left."
    assert verdict_on(tower, insert(tower, "B", "09", 1)).mark is Mark.REFUSED


@pytest.mark.parametrize("seed", range(16 * SCALE))
def test_on_a_random_day_with_pins_every_drop_does_as_it_said_or_is_refused(seed):
    run, random, tower = RandomDay(seed), Random(seed), Tower()
    for _ in range(12):
        run.day.replan()
        run.step()
    tower.day = run.day
    for planned in tower.plan.flights[1::3]:
        now = tower.plan.by_id.get(planned.flight.id)
        if now and now.flight.atot is None:
            tower.do(set_pin(now.flight.id, now.ttot))
    ids = {ladder: [p.flight.id for p in on] for ladder, on in tower.plan.ladders.items()}
    moves = [Swap(ladder, *pair) for ladder, on in ids.items() for pair in permutations(on, 2)]
    moves += [
        Insert(ladder, i, random.randrange(len(on)))
        for ladder, on in ids.items()
        for i in (tower.plan.by_id if ladder.kind is LadderKind.RUNWAY else on)
    ]
    for move in random.sample(moves, min(len(moves), 25)):
        verdict = verdict_on(tower, move, what_if=random.random() < 0.7)
        assert verdict.blocking_choices <= {c.flight_id for c in tower.scenario.choices}


@pytest.mark.parametrize("airport", [TWO_RUNWAYS, FAR_13], ids=["same taxi", "longer taxi"])
def test_after_a_free_swap_a_flight_can_join_that_runway_between_the_two(airport):
    tobt = "0746" if airport is FAR_13 else "0801"
    on_13 = (flight(name, "0800", runway="13", taxi_s=600 + 40 * n) for n, name in enumerate("ABC"))
    first = flight("S", "0800", runway="13", taxi_s=590)
    tower = Tower(first, *on_13, flight("X", tobt, apron="N"), airport=airport)
    assert tower.verdict("A", "C").mark is Mark.FREE
    move = insert(tower.swap("A", "C"), "X", "13", 2)
    verdict = verdict_on(tower, move)
    assert (verdict.brief, verdict.past_shift_limit) == ("shift 3 > 2", True)
    assert tower.drop(move).edit("S", weight=2).order == "SCXBA"
    assert not tower.day.take_lapses()


def test_after_a_free_swap_in_the_papers_plan_a_flight_can_take_any_place_on_that_runway():
    tower = Tower.of(load("zspd-published.csv")).swap("CCA1216", "CCA1258")
    runway = tower.planned("CCA1216").runway
    marks = {verdict_on(tower, insert(tower, "CPA3257", runway, n)).mark for n in range(7)}
    assert Mark.REFUSED not in marks


@pytest.mark.parametrize("runway_of_x", ["09", "13"])
def test_a_refusal_names_the_choice_in_the_way_and_releasing_it_allows_the_drop(runway_of_x):
    tower = Tower(
        *alike("AB", "0800"),
        flight("P", "0800", pin=at("0814")),
        flight("X", "0800", runway=runway_of_x),
        *alike("YZ", "1000"),
        airport=TWO_RUNWAYS,
    )
    move = insert(tower.swap("A", "B").swap("Y", "Z"), "X", "09", 0)
    verdict = verdict_on(tower, move)
    assert (verdict.mark, verdict.blocking_choices) == (Mark.REFUSED, {1, 2})
    assert verdict.reason == "It would undo the swap of A and B. Release that choice first."
    assert tower.do(ReleaseChoices(verdict.blocking_choices)).drop(move).order[0] == "X"
    assert tower.order.endswith("ZY")


def test_a_drop_that_is_refused_anyway_blames_no_choice():
    tower = Tower(*alike("ABCDEF", "0800")).swap("E", "F")
    verdict = tower.verdict("A", "D", what_if=False)
    assert (verdict.brief, verdict.blocking_choices) == ("shift 3 > 2", frozenset())


def test_a_swap_with_a_flight_that_is_not_on_the_other_runway_is_refused():
    tower = Tower(*alike("AB", "0800"), airport=TWO_RUNWAYS)
    assert verdict_on(tower, Swap(Ladder(LadderKind.RUNWAY, "13"), 1, 2)).brief == "other ladder"


@pytest.mark.parametrize(
    ("fields", "measure", "cause"),
    [
        ({"ctot": at("0835")}, None, "its slot opens at 08:30, CTOT 08:35"),
        ({"state": FlightState.READY, "asrt": at("0820")}, None, "reported ready at 08:20:00"),
        ({}, Closure(runway="09", start=0, end=at("0830")), "runway 09 is closed until 08:30"),
        ({}, StartupStop(end=at("0820")), "start-ups are stopped until 08:20"),
    ],
)
def test_a_reason_begins_with_the_cause_of_most_of_the_delay(fields, measure, cause):
    ahead = (flight(name, "0820", weight=9) for name in "XY")
    tower = Tower(
        flight("A", "0800", **fields),
        *ahead,
        measures=(measure,) if measure else (),
        settings=Settings(max_shift=None),
    )
    reason = reason_of(tower, "A")
    assert tower.planned("A").delay_s == 24 * 60
    assert reason.text == f"{cause} (20:00 of its delay); then 2:00 behind Y, runway 09 interval"
    assert reason.behind_id == tower.flight("Y").id


def test_a_slot_that_is_a_small_part_of_the_delay_is_not_named_and_a_sole_cause_stands_alone():
    tower = Tower(flight("A", "0800", ctot=at("0816")), *alike("XY", "0801"))
    tower.edit("X", weight=9).edit("Y", weight=9)
    assert reason_of(tower, "A").text == "2:00 behind Y, runway 09 interval"
    assert (
        reason_of(tower.edit("A", ctot="0835"), "A").text == "its slot opens at 08:30, CTOT 08:35"
    )


def test_a_crew_that_calls_at_its_tsat_is_not_blamed_for_the_queue():
    tower = Tower(*alike("ABCDEF", "0800"), now="0750").wait("0809", flying=True)
    assert reason_of(tower.report("F", "ready"), "F").text == "2:00 behind E, runway 09 interval"


def test_a_crew_that_calls_after_its_tsat_has_expired_is_told_what_that_cost():
    tower = Tower(flight("A", "0800"), flight("B", "0820"), now="0750").wait("0820")
    assert reason_of(tower.report("B", "off-block").report("A", "ready"), "A").text == (
        "reported ready at 08:20:00 (20:00 of its delay); then 2:00 behind B, runway 09 interval"
    )


def first_come(plan):
    return {p.flight.callsign: (p.fcfs_ttot, p.fcfs_delay_s) for p in plan.flights}


@pytest.mark.parametrize("now", [None, "0750"])
@pytest.mark.parametrize("how", ["drag", "edit"])
def test_the_saving_is_against_the_same_first_come_plan_after_a_change_of_runway(how, now):
    tower = Tower(*(flight(name, "0800", apron="N") for name in "ABC"), airport=FAR_13, now=now)
    before = first_come(tower.plan)
    if how == "drag":
        tower.drop(insert(tower, "B", "13", 0))
    else:
        tower.do(EditFlight(tower.flight("B").id, {"runway": "13"}))
    assert (tower.plan.fcfs_total_delay_s, tower.plan.total_delay_s) == (360, 120)
    assert first_come(tower.plan) == before
    assert first_come(tower.do(ReleaseChoices()).edit("C", weight=2).plan) == before
    assert first_come(LiveDay(tower.day.state.day()).replan().plan) == before
    assert first_come(tower.drop(insert(tower, "B", "09", 0)).plan) == before


def test_a_flight_that_has_set_out_for_its_new_runway_is_there_in_the_first_come_plan_too():
    tower = Tower(*alike("AB", "0800"), airport=TWO_RUNWAYS, now="0800").report("A B", "ready")
    assert tower.drop(insert(tower, "B", "13", 0)).plan.fcfs_total_delay_s == 120
    assert tower.report("B", "off-block").plan.fcfs_total_delay_s == 0


def test_a_tsat_is_marked_only_while_its_crew_has_another_and_has_not_started():
    def marks():
        return [unacknowledged_change_s(tower.scenario, tower.planned(name)) for name in "ABC"]

    tower = Tower(*alike("AB", "0800"), flight("C", "0900"), now="0740")
    assert marks() == [0, 0, 0]
    tower.swap("A", "B").edit("C", ctot="0940")
    assert marks() == [0, 0, 0], "start times moved inside their windows, and C has no TSAT yet"
    tower.do(AddMeasures((Closure(runway="09", start=at("0800"), end=at("0830")),)))
    assert marks() == [1320, 1080, 0]
    tower.day.undo()
    assert marks() == [0, 0, 0], "the crews never heard of the change"
    tower.day.redo()
    tower.report("A", "approved").do(Acknowledge(frozenset({3})))
    assert [bool(mark) for mark in marks()] == [False, True, False]
