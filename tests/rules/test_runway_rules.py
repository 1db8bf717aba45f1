"""Opposite ends, dependent runways and intersections. Numbers name the field cases."""

from dataclasses import replace

import pytest

import dman_gui
from dman_gui.files.airports import airport_from_data
from dman_gui.files.measures import add_measures
from dman_gui.model.flight import Arrival
from dman_gui.model.measures import Closure, LowVisibility, RunwayChange
from dman_gui.model.plan import AlertKind
from dman_gui.rules.capacity import runway_load
from dman_gui.solver.planner import solve
from tests.support.building import at, flight, scenario, ttots
from tests.support.gaps import kept_gap, reason_of


def airport(*runways, **keys):
    return airport_from_data({"runways": list(runways), "taxi": {"default_min": 10}, **keys})


def departure(callsign, type_, runway, tobt="0800", **fields):
    return flight(callsign, tobt, type=type_, wake="", runway=runway, **fields)


def landing(runway, clock="0810", callsign="IN1"):
    return Arrival(id=100, callsign=callsign, eldt=at(clock), runway=runway)


ENDS = airport("09", "27")


@pytest.mark.parametrize(
    ("one", "other", "is_one_runway"),
    [
        *((*pair.split("/"), True) for pair in ("09/27", "9/27", "09L/27R", "18C/36C", "01/19")),
        *((*pair.split("/"), True) for pair in ("RWY 09l/rwy27r", "07G/25G")),
        *((*pair.split("/"), False) for pair in ("09L/27L", "09L/27", "09L/26R", "09/28", "A/B")),
        ("19", "37", False),
    ],
)
def test_the_names_tell_which_ends_are_one_runway(one, other, is_one_runway):
    assert bool(airport(one, other).other_ends) == is_one_runway


@pytest.mark.parametrize(
    ("runways", "other_ends"),
    [
        ({"East": {"opposite": "west"}, "West": {}}, {"East": "West", "West": "East"}),
        ({"09": {"opposite": "26"}, "26": {}, "27": {}}, {"09": "26", "26": "09"}),
        ({"09": {"opposite": "None"}, "27": {}, "18": {"opposite": "none"}}, {}),
    ],
)
def test_the_file_can_say_otherwise(runways, other_ends):
    assert airport_from_data({"runways": runways}).other_ends == other_ends


def test_35_take_offs_from_opposite_ends_are_never_together():
    big, small = departure("BIG", "A388", "09"), departure("SMALL", "C172", "27")
    assert kept_gap(ENDS, small, big) == (120, "opposite ends 27/09")
    assert kept_gap(ENDS, big, small) == (240, "wake J→L across opposite ends 09/27")
    assert ttots(solve(scenario(big, small, airport=ENDS))) == {"SMALL": "0810", "BIG": "0812"}


def test_the_airport_sets_the_least_gap_between_ends_and_a_runways_interval_holds_too():
    pair = departure("A", "A320", "09"), departure("B", "A320", "27")
    assert kept_gap(replace(ENDS, opposite_interval_s=300), *pair)[0] == 300
    assert kept_gap(replace(ENDS, opposite_interval_s=0), *pair) == (60, "runway 09 interval")


@pytest.mark.parametrize("listed", [("09", "27"), ("27",)])
def test_35_closing_one_end_closes_the_other(listed):
    day = scenario(departure("A", "A320", "27"), airport=airport(*listed))
    day = add_measures({"closure": [{"runway": "9", "from": "08:00", "until": "08:30"}]}, day)
    assert reason_of(day, "A") == ("0830", "runway 27 is closed until 08:30")


def test_low_visibility_on_one_end_holds_for_both():
    fog = (LowVisibility(interval_s=200, runways=("09",)),)
    for leads, follows in (("27", "27"), ("09", "27"), ("27", "09")):
        pair = departure("A", "A320", leads), departure("B", "A320", follows)
        assert kept_gap(ENDS, *pair, measures=fog) == (200, "low-visibility interval")


def test_a_change_of_direction_that_takes_no_time_still_keeps_the_ends_apart():
    change = RunwayChange(at=at("0811"), old=("27",), new=("09",))
    flights = (departure(name, "A320", "27") for name in "ABCD")
    plan = solve(scenario(*flights, airport=ENDS, measures=(change,)))
    assert ttots(plan) == {"A": "0810", "B": "0811", "C": "0813", "D": "0814"}
    assert [planned.runway for planned in plan.flights] == ["27", "27", "09", "09"]


@pytest.mark.parametrize(("tobt", "ttot"), [("0758", "0808"), ("075801", "0811"), ("0800", "0811")])
def test_a_landing_on_an_end_without_departures_holds_take_offs_towards_it_for_longer(tobt, ttot):
    day = scenario(
        departure("A", "A320", "09", tobt), airport=airport("09"), arrivals=(landing("27"),)
    )
    assert ttots(solve(day)) == {"A": ttot}


def parallels(**keys):
    group = {"runways": ["28L", "28R"], "interval_s": 30, **keys}
    return airport("28L", "28R", "10L", "10R", dependent_runways=[group])


@pytest.mark.parametrize(
    ("keys", "runways", "gap"),
    [
        ({"wake": True}, "28L 28R", (120, "wake H→L across dependent runways 28L/28R")),
        ({"wake": True}, "10R 10L", (120, "wake H→L across dependent runways 10R/10L")),
        ({"wake": True}, "28L 10L", (180, "wake H→L across dependent runways 28L/10L")),
        ({}, "28L 28R", (30, "dependent runways 28L/28R")),
        ({}, "10R 10L", (0, "")),
    ],
)
def test_36_wake_gaps_reach_across_close_parallels_from_either_end(keys, runways, gap):
    leads, follows = runways.split()
    pair = departure("A", "B77W", leads), departure("B", "C172", follows)
    assert kept_gap(parallels(**keys), *pair) == gap


def test_a_light_aircraft_cannot_evade_a_wake_gap_by_leaving_in_the_same_second():
    pair = departure("A", "C172", "28L"), departure("B", "B77W", "28R")
    assert kept_gap(parallels(wake=True, interval_s=0), *pair)[0] == 1


@pytest.mark.parametrize("listed", [("09", "18"), ("09",)])
@pytest.mark.parametrize("lands_on", ["18", "36"])
def test_37_a_landing_on_a_crossing_runway_holds_take_offs(listed, lands_on):
    crossing = airport(*listed, dependent_runways=[{"runways": ["09", "18"], "arrivals": True}])
    day = scenario(departure("A", "A320", "09"), airport=crossing, arrivals=(landing(lands_on),))
    assert reason_of(day, "A") == ("0811", f"1:00 behind the landing of IN1 on runway {lands_on}")
    assert runway_load(day, solve(day), "09")[0].capacity == 9


def test_a_landing_holds_no_dependent_runway_unless_the_airport_says_so():
    day = scenario(
        departure("A", "A320", "28L"), airport=parallels(wake=True), arrivals=(landing("28R"),)
    )
    assert ttots(solve(day)) == {"A": "0810"}


@pytest.mark.parametrize(
    ("leads", "follows", "gap_s"),
    [
        ("N7", "N7", 120),
        ("", "", 120),
        ("N7", "N8", 180),
        ("", "N8", 180),
        (None, "", 180),
        ("N7", None, 120),
    ],
)
def test_43_flights_from_the_same_intersection_keep_the_full_length_gap(leads, follows, gap_s):
    heavy, medium = (
        departure(type_, type_, "09", intersection=name is not None, intersection_name=name or "")
        for type_, name in (("B77W", leads), ("A320", follows))
    )
    assert kept_gap(ENDS, heavy, medium)[0] == gap_s


@pytest.mark.parametrize(
    ("arrival", "now", "raised"),
    [
        (landing("09", "0900"), None, True),
        (landing("27", "0929"), "0915", True),
        (landing("09", "0930"), None, False),
        (landing("18", "0910"), None, False),
        (landing("09", "0910"), "0915", False),
    ],
)
def test_a_landing_on_a_closed_runway_raises_an_alert_until_it_is_past(arrival, now, raised):
    closure = Closure(runway="09", start=at("0900"), end=at("0930"))
    day = scenario(airport=ENDS, measures=(closure,), arrivals=(arrival,), now=now and at(now))
    alerts = [(alert.kind, "IN1" in alert.text) for alert in solve(day).alerts]
    assert alerts == [(AlertKind.LANDING_ON_CLOSED_RUNWAY, True)] * raised


def test_the_check_of_a_list_names_a_landing_on_a_closed_runway(tmp_path):
    files = {
        "list.csv": "callsign,type,runway,eobt,ttot\nA,A320,09,0700,0800\nB,A320,27,0700,0802\n",
        "day.toml": 'closure = [{ runway = "09", from = "09:00", until = "09:30" }]\n'
        'arrival = [{ callsign = "IN1", runway = "27", eldt = "09:10" }]',
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    report = dman_gui.check(tmp_path / "list.csv", measures=tmp_path / "day.toml")
    assert "120 s between the two ends of a runway" in " ".join(report.notices)
    assert (report.breaches, "IN1 (09:10) is due to land" in report.notices[-1]) == ((), True)
