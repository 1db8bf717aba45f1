"""Situations that other departure tools got wrong. One runway, 120 s apart, 10 min of taxiing."""

from dataclasses import replace
from random import Random

import pytest

from dman_gui.live.events.conditions import AddMeasures, ReplaceMeasure
from dman_gui.live.events.flights import set_tobt
from dman_gui.live.events.progress import SetState
from dman_gui.model.flight import Arrival, FlightState
from dman_gui.model.measures import (
    Closure,
    Deicing,
    DeicingPlace,
    LowVisibility,
    Mdi,
    RunwayChange,
    StartupStop,
)
from dman_gui.model.settings import Settings
from dman_gui.model.times import DAY, Period, nearest_time
from dman_gui.solver.planner import solve
from tests.support.building import at, flight, plain_airport
from tests.support.live import Tower, alike
from tests.support.random_cases import START, STATIC_RULES, random_case, random_rules

READY_FIRST = Settings(ready_first=True)
TWO_RUNWAYS = plain_airport(runways=("09", "27"))


def test_a_tobt_after_midnight_is_tomorrow():
    tower = Tower(*alike("AB", "2350"), now="2356")
    for name, time in (("A", "0005"), ("B", "2358")):
        tower.edit(name, tobt=nearest_time(at(time) % DAY, at("2356")))
    assert list(tower.ttots.items()) == [("B", "0008"), ("A", "0015")]


@pytest.mark.parametrize("now", [None, "0800", "0850"])
@pytest.mark.parametrize(
    ("name", "tobt"), [("F", "0907"), ("B", "0902"), ("C", "0901"), ("H", "0914")]
)
def test_a_new_tobt_before_the_tsat_changes_no_tsat(now, name, tobt):
    tower = Tower(*alike("ABCDEFGH", "0900"), now=now)
    before = tower.tsats
    assert tower.edit(name, tobt=tobt).tsats == tower.starts == before


def test_reporting_ready_before_the_tsat_changes_no_tsat():
    tower = Tower(*alike("ABCDEFGH", "0900"), now="0850")
    before = tower.tsats
    assert tower.wait("0907", flying=True).report("F", "ready").tsats == tower.starts == before


def test_a_tobt_between_the_old_one_and_the_tsat_never_changes_the_tsat():
    for seed in range(120):
        random = Random(seed)
        case = random_case(seed, random_rules(seed, ("weights", "ctot", "closure", "mdi")), most=12)
        tower = Tower.of(replace(case, now=START - 900))
        for _ in range(3):
            before = random.choice(tower.plan.flights)
            tobt = random.randint(before.flight.expected_off_block, before.tsat)
            tower.do(set_tobt(before.flight.id, tobt))
            assert tower.plan.by_id[before.flight.id].tsat == before.tsat, seed


@pytest.mark.parametrize("tobts", [("1325",) * 3, ("1327", "1326", "1325")])
def test_a_closure_that_is_extended_keeps_the_order(tobts):
    closure = Closure(runway="09", start=at("1330"), end=at("1340"))
    tower = Tower(*map(flight, "ABC", tobts), measures=(closure,), now="1300")
    order = tower.order
    tower.do(ReplaceMeasure(closure, replace(closure, end=at("1350"))))
    assert tower.ttots == dict(zip(order, ["1350", "1352", "1354"], strict=True))
    assert list(tower.tsats.values()) == ["1340", "1342", "1344"]


def test_replanning_with_no_new_input_changes_nothing():
    for seed in range(100):
        case = random_case(seed, (*random_rules(seed, STATIC_RULES), "clock"), most=12)
        tower = Tower.of(case)
        for again in (tower.scenario, tower.scenario.needing_plan()):
            times = [(p.ttot, p.start_at, p.tsat) for p in solve(again).flights]
            assert times == [(p.ttot, p.start_at, p.tsat) for p in tower.plan.flights], seed


def test_a_ctot_takes_effect_in_the_same_replan():
    tower = Tower(flight("A", "1500"), now="1440").edit("A", ctot="1540")
    assert (tower.ttots, tower.tsats) == ({"A": "1535"}, {"A": "1525"})


def test_flights_for_the_new_runway_wait_for_the_change():
    tower = Tower(
        flight("A", "1840", taxi_s=300, runway="27"),
        flight("B", "1840", taxi_s=900, runway="27"),
        airport=TWO_RUNWAYS,
        measures=(RunwayChange(at=at("1900"), old=("09",), new=("27",)),),
    )
    assert (tower.ttots, tower.tsats) == ({"A": "1900", "B": "1902"}, {"A": "1855", "B": "1847"})


def test_the_new_runway_opens_only_when_the_change_is_done():
    change = RunwayChange(at=at("1100"), old=("09",), new=("27",), takes_s=300)
    flights = flight("A", "1050"), flight("B", "1040", runway="27"), flight("C", "1050")
    tower = Tower(*flights, airport=TWO_RUNWAYS, measures=(change,))
    assert tower.ttots == {"A": "1100", "B": "1105", "C": "1107"}
    assert [p.runway for p in tower.plan.flights] == ["09", "27", "27"]


def test_a_runway_is_used_again_after_a_change_back():
    there = RunwayChange(at=at("1000"), old=("09",), new=("27",))
    back = RunwayChange(at=at("1200"), old=("27",), new=("09",), takes_s=300)
    flights = map(flight, "ABCD", ("0900", "1150", "1150", "1300"))
    tower = Tower(*flights, airport=TWO_RUNWAYS, measures=(back, there))
    assert tower.ttots == {"A": "0910", "B": "1200", "C": "1205", "D": "1310"}
    assert [p.runway for p in tower.plan.flights] == ["09", "27", "09", "09"]


def test_another_fix_fills_the_gap_of_a_fix_interval():
    flights = [flight(name, "1000", fix=name[0]) for name in ("N1", "N2", "S1")]
    tower = Tower(*flights, airport=plain_airport(60, fixes={"N": 120, "S": 120}))
    assert tower.ttots == {"N1": "1010", "S1": "1011", "N2": "1012"}


def test_a_ready_flight_goes_before_those_that_are_only_filed():
    filed = [flight(name, eobt=at("1200")) for name in "ABCDEFGHIJR"]
    tower = Tower(*filed, settings=READY_FIRST, now="1200").report("R", "ready")
    assert (tower.ttots["R"], tower.tsats["R"]) == ("1210", "1200")


def test_after_a_startup_stop_the_ready_flight_starts_first():
    flights = flight("A", "0930"), flight("B", "0935"), flight("C", "0928")
    tower = Tower(*flights, settings=READY_FIRST, now="0928").report("C", "off-block")
    tower.do(AddMeasures((StartupStop(end=at("1000")),))).wait("0935").report("B", "ready")
    assert tower.starts == {"C": "0928", "B": "1000", "A": "1002"}


@pytest.mark.parametrize(("atot", "expected"), [("1008", "1010"), ("1013", "1015")])
def test_an_actual_takeoff_drives_the_flight_waiting_behind(atot, expected):
    tower = Tower(*alike("AB", "1000"), now="0950").wait("1007", flying=True)
    assert tower.ttots == {"A": "1010", "B": "1012"}
    tower.report("B", "at-runway", "1009").wait(max(at(atot), at("1009")))
    assert tower.do(SetState(1, FlightState.AIRBORNE, at(atot))).ttots["B"] == expected


@pytest.mark.parametrize("ready", [False, True])
@pytest.mark.parametrize(
    ("place", "tsat", "ttot"),
    [(DeicingPlace.STAND, "0809", "0819"), (DeicingPlace.REMOTE, "0800", "0822")],
)
def test_deicing_on_stand_delays_the_startup_and_remote_lengthens_the_taxi(
    place, tsat, ttot, ready
):
    deicing = Deicing(place=place, duration_s=540, detour_s=180)
    tower = Tower(flight("A", "0800"), measures=(deicing,), now="0750" if ready else None)
    if ready:
        tower.report("A", "ready", "0800")
    assert (tower.tsats, tower.ttots) == ({"A": tsat}, {"A": ttot})


@pytest.mark.parametrize("now", [None, "0850"])
def test_low_visibility_spreads_the_flights_and_its_end_closes_them_up(now):
    fog = LowVisibility(interval_s=180)
    tower = Tower(*alike("ABCD", "0910"), now=now).do(AddMeasures((fog,)))
    assert tower.ttots == {"A": "0920", "B": "0923", "C": "0926", "D": "0929"}
    tower.do(ReplaceMeasure(fog, None))
    assert tower.ttots == {"A": "0920", "B": "0922", "C": "0924", "D": "0926"}


def test_an_interval_binds_flights_that_delay_pushed_into_its_period():
    mdi = Mdi(interval_s=600, dests=("ZB*",), period=Period(at("0812"), at("0830")))
    tower = Tower(*(flight(name, "0800", dest="ZBAA") for name in "ABC"), measures=(mdi,))
    assert tower.ttots == {"A": "0810", "B": "0812", "C": "0822"}


def test_departures_fill_the_gaps_between_arrivals():
    arrivals = [
        Arrival(id=10 + n, callsign="IN", eldt=at("0810") + 180 * n, runway="09") for n in range(3)
    ]
    tower = Tower(*alike("ABC", "0800"), arrivals=tuple(arrivals))
    assert tower.ttots == {"A": "0811", "B": "0814", "C": "0817"}
