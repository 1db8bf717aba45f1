"""Gaps between routes, and measures that space or lift them. Numbers name the field cases."""

from dataclasses import replace

import pytest

from dman_gui.files.airports import airport_from_data
from dman_gui.files.measures import add_measures
from dman_gui.model.measures import LowVisibility, Mdi
from dman_gui.model.times import Period
from dman_gui.solver.planner import solve
from tests.support.building import at, flight, scenario, ttots
from tests.support.gaps import kept_gap, reason_of


def airport(**keys):
    fixes = {"ALPHA": {"interval_s": 180}, "BRAVO": {}, "COAST": {}}
    usual = {"runways": ["09", "13"], "fixes": fixes, "taxi": {"default_min": 10}}
    return airport_from_data(usual | keys)


def to(fix, callsign=None, tobt="0800", **fields):
    return flight(callsign or fix or "X", tobt, fix=fix, **fields)


def one_way(first, second, interval_s):
    return {"fixes": [first, second], "interval_s": interval_s, "one_way": True}


def test_38_the_order_with_the_shorter_one_way_gap_goes_first():
    rules = airport(fix_pairs=[one_way("ALPHA", "BRAVO", 180), one_way("BRAVO", "ALPHA", 120)])
    assert kept_gap(rules, to("ALPHA"), to("BRAVO")) == (180, "ALPHA→BRAVO pair")
    plan = solve(scenario(to("ALPHA"), to("BRAVO"), airport=rules))
    assert ttots(plan) == {"BRAVO": "0810", "ALPHA": "0812"}


def test_a_one_way_gap_across_runways_leaves_no_doubt_about_who_leads():
    rules = airport(fix_pairs=[one_way("ALPHA", "BRAVO", 180)])
    assert kept_gap(rules, to("BRAVO", runway="13"), to("ALPHA"))[0] == 1


GROUPS = {
    "N": {"fixes": ["ALPHA"], "sids": ["ZULU1*"], "interval_s": {"S": 150}},
    "S13": {"fixes": ["BRAVO"], "runways": ["13"], "interval_s": {"N": 70}},
    "S": {"fixes": ["BRAVO"], "sids": ["ALPHA9X"], "interval_s": {"N": 90, "S": 100}},
}


@pytest.mark.parametrize(
    ("leader", "follower", "gap"),
    [
        (to("ALPHA"), to("BRAVO"), (150, "routes N→S")),
        (to("BRAVO"), to("ALPHA"), (90, "routes S→N")),
        (to("BRAVO", runway="13"), to("ALPHA"), (70, "routes S13→N")),
        (to("", sid="ZULU1A"), to("BRAVO"), (150, "routes N→S")),
        (to("", sid="ALPH1A"), to("", sid="BRAVO2B"), (150, "routes N→S")),
        (to("ALPHA", sid="ALPHA9X"), to("BRAVO"), (100, "routes S→S")),
        (to("ALPHA"), to("COAST"), (60, "runway 09 interval")),
    ],
)
def test_a_flights_sid_or_else_its_fix_gives_its_route_group(leader, follower, gap):
    assert kept_gap(airport(route_groups=GROUPS), leader, follower) == gap


def test_a_flight_that_no_route_gap_covers_gets_a_notice():
    day = scenario(to("BRAVO"), to("COAST"), to(""), airport=airport(route_groups=GROUPS))
    assert [(alert.flight_ids, "route group" in alert.text) for alert in solve(day).alerts] == [
        ((2, 3), True)
    ]


SPEEDS = [{"types": ["AT7*"]}, {"types": ["DH8D", "AT75"]}, {"types": ["*"]}, {"types": ["CONC"]}]


@pytest.mark.parametrize(
    ("leader", "follower", "gap"),
    [
        ("AT76 ALPHA", "A320 ALPHA", (300, "ALPHA interval + 120 s for speed")),
        ("AT75 ALPHA", "A320 ALPHA", (240, "ALPHA interval + 60 s for speed")),
        ("A320 ALPHA", "AT76 ALPHA", (180, "ALPHA interval")),
        ("AT76 BRAVO", "A320 BRAVO", (180, "runway 09 interval + 120 s for speed")),
        ("DH8D BRAVO", "CONC COAST", (210, "BRAVO→COAST pair + 120 s for speed")),
        ("AT76 ALPHA", "A320 BRAVO", (60, "runway 09 interval")),
    ],
)
def test_39_the_gap_on_a_route_grows_for_each_speed_group(leader, follower, gap):
    rules = airport(speed_groups=SPEEDS, fix_pairs=[one_way("BRAVO", "COAST", 90)])
    pair = (to(fix, type=type_) for type_, fix in map(str.split, (leader, follower)))
    assert kept_gap(rules, *pair) == gap


def with_mdi(*flights, **keys):
    return add_measures({"mdi": [keys]}, scenario(*flights, airport=airport()))


@pytest.mark.parametrize(("match", "held"), [({"match": "both"}, 2), ({}, 4)])
def test_41_an_interval_can_hold_only_those_that_match_by_fix_and_destination(match, held):
    routes = [("BRAVO", "EGLL"), ("BRAVO", "LFPG"), ("COAST", "EGKK"), ("BRAVO", "EGCC")]
    flights = (to(fix, dest, dest=dest) for fix, dest in routes)
    plan = solve(with_mdi(*flights, fixes="BRAVO", dests="EG*", interval_s=600, **match))
    assert plan.flights[-1].delay_s == (held - 1) * 600


def test_a_rate_spaces_every_flight_evenly_even_one_without_a_destination():
    flights = (
        to("", name, runway=runway) for name, runway in zip("ABC", ("09", "13", "09"), strict=True)
    )
    plan = solve(with_mdi(*flights, dests="*", rate=7))
    assert [planned.delay_s for planned in plan.flights] == [0, 515, 1030]


def stream(count=5):
    return [to("ALPHA", f"A{number}") for number in range(count)]


def test_42_a_measure_can_lift_a_fixs_interval_for_a_period():
    keys = {"from": "08:12", "until": "08:14", "fixes": "ALPHA", "interval_s": 60, "lifts": True}
    day = with_mdi(*stream(), **keys)
    assert list(ttots(solve(day)).values()) == ["0810", "0812", "0813", "0814", "0817"]
    assert solve(day).alerts == ()
    assert reason_of(day, "A1") == ("0812", "2:00 behind A0, ALPHA interval")


def test_a_lift_leaves_the_gap_behind_a_slower_aircraft_alone():
    lift = (Mdi(interval_s=60, fixes=("ALPHA",), lifts=True),)
    rules, slow, fast = airport(speed_groups=SPEEDS), to("ALPHA", type="DH8D"), to("ALPHA")
    assert kept_gap(rules, slow, fast, measures=lift)[0] == 240
    assert kept_gap(rules, fast, slow, measures=lift)[0] == 60


LIFT = Mdi(interval_s=60, fixes=("ALPHA",), lifts=True)


@pytest.mark.parametrize(
    ("measures", "words"),
    [
        ([Mdi(interval_s=120, fixes=("ALPHA",))], "let the measure lift it"),
        ([Mdi(interval_s=180, fixes=("ALPHA",))], "does nothing"),
        ([Mdi(interval_s=120, dests=("EG*",))], "does nothing"),
        ([Mdi(interval_s=180, fixes=("ALPHA",), lifts=True)], "does nothing"),
        ([Mdi(interval_s=120, fixes=("COAST",))], "No flight is under"),
        ([LowVisibility(interval_s=60)], "does nothing"),
        ([LowVisibility(interval_s=61)], None),
        ([Mdi(interval_s=181, fixes=("ALPHA",))], None),
        ([Mdi(interval_s=120, fixes=("ALPHA", "BRAVO"))], None),
        ([LIFT, Mdi(interval_s=120, dests=("EG*",))], None),
        ([Mdi(interval_s=120, fixes=("ALPHA",), period=Period(None, at("0700")))], None),
    ],
)
def test_42_a_measure_that_does_nothing_gets_a_notice_while_it_lasts(measures, words):
    day = scenario(to("ALPHA", dest="EGLL"), to("BRAVO"), airport=airport(), now=at("0730"))
    alerts = solve(replace(day, measures=tuple(measures))).alerts
    assert [words in alert.text for alert in alerts] == [True] * bool(words)


def test_42_a_measure_that_does_not_lift_leaves_the_fixs_interval():
    plan = solve(with_mdi(*stream(2), fixes="ALPHA", interval_s=60))
    assert list(ttots(plan).values()) == ["0810", "0813"]
