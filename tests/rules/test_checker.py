from dataclasses import replace

import pytest

from dman_gui.model.airport import DependentRunways, FixPair
from dman_gui.model.choices import Choice
from dman_gui.model.flight import Arrival, FlightState
from dman_gui.model.measures import Closure, LowVisibility, Mdi, RunwayChange, StartupStop
from dman_gui.model.settings import Settings
from dman_gui.model.times import Period
from dman_gui.rules.breaches import Rule
from dman_gui.rules.checker import check, slot_misses
from tests.support.building import PAPER_WAKE, at, flight, plain_airport, scenario

AIRPORT = plain_airport(
    0,
    runways=("09", "13", "36"),
    fixes={"N": 300, "E": 0, "S": 0},
    wake=replace(PAPER_WAKE, intersection_seconds=((200,) * 3,) * 3),
    fix_pairs=(FixPair(fixes=("E", "S"), interval_s=150),),
    dependent_runways=(DependentRunways(runways=("09", "36"), interval_s=50),),
)
T = at("0900")


def breaches(case, *times):
    found = check(case, dict(enumerate(times, 1)), shift_limit=True)
    return [(breach.rule, breach.seconds) for breach in found]


@pytest.mark.parametrize(
    ("leader", "follower", "measures", "gap_s"),
    [
        ({"wake": "H"}, {"wake": "L"}, (), 167),
        ({"wake": "L"}, {"wake": "H"}, (), 74),
        ({"wake": ""}, {}, (), 114),
        ({}, {"wake": ""}, (), 136),
        ({}, {"intersection": True}, (), 200),
        ({"fix": "N"}, {"fix": "N", "runway": "13"}, (), 300),
        ({"fix": "S"}, {"fix": "E", "runway": "13"}, (), 150),
        ({"runway": "36"}, {}, (), 50),
        ({}, {}, (LowVisibility(interval_s=180),), 180),
        (
            {"dest": "ZBAA"},
            {"fix": "E", "runway": "13"},
            (Mdi(interval_s=400, dests=("zb*",), fixes=("E",)),),
            400,
        ),
    ],
)
def test_a_gap_is_kept_to_the_second(leader, follower, measures, gap_s):
    flights = flight("A", "0800", **leader), flight("B", "0800", **follower)
    case = scenario(*flights, airport=AIRPORT, measures=measures)
    assert breaches(case, T, T + gap_s) == []
    assert breaches(case, T, T + gap_s - 1) == [(Rule.SEPARATION, 1)]


def test_a_gap_holds_across_the_flights_between():
    flights = flight("A", "0800", fix="N"), flight("B", "0800"), flight("C", "0800", fix="N")
    (breach,) = check(
        scenario(*flights, airport=AIRPORT), {1: T, 2: T + 100, 3: T + 200}, shift_limit=True
    )
    assert breach.text == "C at 09:03:20 is 200 s behind A, 100 s short of 300 s (N interval)"


def test_an_interval_binds_only_two_takeoffs_inside_its_period():
    mdi = Mdi(interval_s=900, dests=("X",), period=Period(T, T + 600))
    case = scenario(flight("A", "0800", dest="X"), flight("B", "0800", dest="X"), measures=(mdi,))
    assert breaches(case, T - 1, T + 200) == breaches(case, T, T + 600) == []
    assert breaches(case, T, T + 599) == [(Rule.SEPARATION, 301)]


@pytest.mark.parametrize(
    ("fields", "conditions", "good", "bad", "rule"),
    [
        ({"eobt": T - 600}, {}, T, T - 1, Rule.ETOT),
        ({"ctot": T + 300}, {}, T, T - 1, Rule.SLOT),
        ({"pin": T}, {}, T, T + 1, Rule.PIN),
        ({}, {"now": T - 600}, T, T - 1, Rule.CLOCK),
        ({"state": FlightState.OFF_BLOCK, "aobt": T - 600}, {}, T, T - 1, Rule.CLOCK),
        ({}, {"measures": (Closure(runway="09", start=T - 60, end=T),)}, T, T - 1, Rule.CLOSURE),
        ({}, {"measures": (Closure(runway="09", start=T, end=T + 1),)}, T - 1, T, Rule.CLOSURE),
        ({}, {"measures": (RunwayChange(at=T, old=("09",), new=("27",)),)}, T, T + 1, Rule.CLOSURE),
        ({}, {"measures": (StartupStop(end=T - 600),)}, T, T - 1, Rule.STARTUP_STOP),
        (
            {},
            {"arrivals": (Arrival(id=9, callsign="IN", eldt=T, runway="09"),)},
            T + 60,
            T + 59,
            Rule.ARRIVAL,
        ),
        (
            {},
            {"arrivals": (Arrival(id=9, callsign="IN", eldt=T, runway="09"),)},
            T - 60,
            T - 59,
            Rule.ARRIVAL,
        ),
    ],
)
def test_a_limit_on_one_flight_is_kept_to_the_second(fields, conditions, good, bad, rule):
    case = scenario(flight("A", **{"eobt": at("0800"), **fields}), airport=AIRPORT, **conditions)
    assert (breaches(case, good), breaches(case, bad)) == ([], [(rule, 1)])


def test_a_slot_closes_ten_minutes_after_the_ctot():
    case = scenario(flight("A", "0800", ctot=T))
    assert [[m.seconds for m in slot_misses(case, {1: T + s})] for s in (600, 601)] == [[], [1]]


def test_the_shift_limit_does_not_count_flights_with_a_slot():
    flights = [flight(name, "0800") for name in "ABC"]
    last_first = (T + 200, T + 400, T)
    limit = Settings(max_shift=1)
    assert breaches(scenario(*flights, settings=limit), *last_first) == [(Rule.SHIFT_LIMIT, 0)]
    flights[2]["ctot"] = T
    assert breaches(scenario(*flights, settings=limit), *last_first) == []


def test_a_choice_is_checked():
    choice = Choice(flight_id=1, ahead=frozenset({2}))
    case = scenario(flight("A", "0800"), flight("B", "0800"), choices=(choice,))
    assert breaches(case, T, T + 120) == [(Rule.CHOICE, 120)]


def test_two_takeoffs_that_have_happened_are_no_breach_of_the_plan():
    flown = [flight(name, "0800", state=FlightState.AIRBORNE, atot=T) for name in "AB"]
    assert breaches(scenario(*flown, flight("C", "0800")), T, T + 10, T + 120) == [
        (Rule.SEPARATION, 10)
    ]
