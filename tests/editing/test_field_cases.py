"""Situations that other departure tools got wrong. One runway, 120 s apart, 10 min of taxiing."""

from dataclasses import replace
from random import Random

import pytest

from dman_gui.editing.alerts import standing_alerts
from dman_gui.editing.commands.conditions import AddMeasures, ReplaceMeasure
from dman_gui.editing.commands.flights import AddFlight, SetCtot, SetPin, SetTobt
from dman_gui.editing.commands.progress import Acknowledge, ReachRunway, SetClock, SetState
from dman_gui.editing.following import follow, planned, tick
from dman_gui.model.answers import Mark
from dman_gui.model.choices import Ladder, LadderKind, Swap
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Arrival, Flight, FlightState
from dman_gui.model.measures import (
    Closure,
    Deicing,
    DeicingPlace,
    LowVisibility,
    Mdi,
    RunwayChange,
    StartupStop,
)
from dman_gui.model.plan import AlertKind
from dman_gui.model.settings import Settings
from dman_gui.model.times import DAY, Period, nearest_time
from dman_gui.rules.publishing import TsatWindow, publish, tsat_window, unacknowledged_change_s
from dman_gui.solver.moves import Judge
from dman_gui.solver.planner import solve
from tests.support.building import at, flight, plain_airport, scenario, tsats, ttots
from tests.support.random_cases import STANDING_RULES, START, random_case, random_rules

READY_FIRST = Settings(ready_first=True)
TWO_RUNWAYS = plain_airport(runways=("09", "27"))


def alike(names, tobt):
    return [flight(name, tobt) for name in names]


def test_a_tobt_after_midnight_is_tomorrow():
    now = at("2356")
    start = planned(scenario(*alike("AB", "2350"), now=now))
    changes = [SetTobt(i, nearest_time(at(t) % DAY, now)) for i, t in ((1, "0005"), (2, "2358"))]
    assert list(ttots(follow(start, changes).plan).items()) == [("B", "0008"), ("A", "0015")]


@pytest.mark.parametrize("now", [None, "0800", "0850"])
@pytest.mark.parametrize(("number", "tobt"), [(6, "0907"), (2, "0902"), (3, "0901"), (8, "0914")])
def test_a_new_tobt_before_the_tsat_changes_no_tsat(now, number, tobt):
    start = planned(scenario(*alike("ABCDEFGH", "0900"), now=now and at(now)))
    assert tsats(follow(start, [SetTobt(number, at(tobt))]).plan) == tsats(start.plan)


def test_reporting_ready_before_the_tsat_changes_no_tsat():
    start = planned(scenario(*alike("ABCDEFGH", "0900"), now=at("0850")))
    ready = follow(
        start, [SetClock(at("0907"), fly_as_planned=True), SetState(6, FlightState.READY)]
    )
    assert tsats(ready.plan) == tsats(start.plan)


def test_no_tobt_up_to_the_tsat_ever_makes_it_later():
    for seed in range(120):
        random = Random(seed)
        case = random_case(seed, random_rules(seed, ("weights", "ctot", "closure", "mdi")), most=12)
        outcome = planned(replace(case, now=random.choice([None, START - 900])))
        for _ in range(3):
            before = random.choice(outcome.plan.flights)
            tobt = random.choice([before.tsat, before.tsat - random.randint(0, 600)])
            outcome = follow(outcome, [SetTobt(before.flight.id, tobt)])
            assert outcome.plan.by_id[before.flight.id].tsat <= before.tsat, seed


@pytest.mark.parametrize("tobts", [("1325",) * 3, ("1327", "1326", "1325")])
def test_a_closure_that_is_extended_keeps_the_order(tobts):
    closure = Closure(runway="09", start=at("1330"), end=at("1340"))
    flights = [flight(name, tobt) for name, tobt in zip("ABC", tobts, strict=True)]
    start = planned(scenario(*flights, measures=(closure,), now=at("1300")))
    later = follow(start, [ReplaceMeasure(closure, replace(closure, end=at("1350")))])
    assert list(ttots(later.plan)) == list(ttots(start.plan))
    assert list(ttots(later.plan).values()) == ["1350", "1352", "1354"]


def test_replanning_with_no_new_input_changes_nothing():
    for seed in range(100):
        case = random_case(seed, (*random_rules(seed, STANDING_RULES), "clock"), most=12)
        case = replace(
            case, published={i: replace(t, firm=False) for i, t in case.published.items()}
        )
        plan = solve(case)
        for settled in (True, False):
            again = solve(replace(publish(case, plan), settled=settled))
            assert [p.ttot for p in again.flights] == [p.ttot for p in plan.flights], seed


def test_a_ctot_takes_effect_in_the_same_replan():
    start = planned(scenario(flight("A", "1500"), now=at("1440")))
    plan = follow(start, [SetCtot(1, at("1540"))]).plan
    assert (ttots(plan), tsats(plan)) == ({"A": "1535"}, {"A": "1525"})


def test_flights_for_the_new_runway_wait_for_the_change():
    change = RunwayChange(at=at("1900"), old=("09",), new=("27",))
    flights = (
        flight("A", "1840", taxi_s=300, runway="27"),
        flight("B", "1840", taxi_s=900, runway="27"),
    )
    plan = solve(scenario(*flights, airport=TWO_RUNWAYS, measures=(change,)))
    assert (ttots(plan), tsats(plan)) == ({"A": "1900", "B": "1902"}, {"A": "1855", "B": "1847"})


def test_the_new_runway_opens_only_when_the_change_is_done():
    change = RunwayChange(at=at("1100"), old=("09",), new=("27",), takes_s=300)
    flights = flight("A", "1050"), flight("B", "1040", runway="27"), flight("C", "1050")
    plan = solve(scenario(*flights, airport=TWO_RUNWAYS, measures=(change,)))
    assert ttots(plan) == {"A": "1100", "B": "1105", "C": "1107"}
    assert [p.runway for p in plan.flights] == ["09", "27", "27"]


def test_a_runway_is_used_again_after_a_change_back():
    there = RunwayChange(at=at("1000"), old=("09",), new=("27",))
    back = RunwayChange(at=at("1200"), old=("27",), new=("09",), takes_s=300)
    flights = [flight(*pair) for pair in zip("ABCD", ("0900", "1150", "1150", "1300"), strict=True)]
    plan = solve(scenario(*flights, airport=TWO_RUNWAYS, measures=(back, there)))
    assert ttots(plan) == {"A": "0910", "B": "1200", "C": "1205", "D": "1310"}
    assert [p.runway for p in plan.flights] == ["09", "27", "09", "09"]


def test_another_fix_fills_the_gap_of_a_fix_interval():
    flights = [flight(name, "1000", fix=name[0]) for name in ("N1", "N2", "S1")]
    plan = solve(scenario(*flights, airport=plain_airport(60, fixes={"N": 120, "S": 120})))
    assert ttots(plan) == {"N1": "1010", "S1": "1011", "N2": "1012"}


def test_a_ready_flight_goes_before_those_that_are_only_filed():
    filed = [flight(name, eobt=at("1200")) for name in "ABCDEFGHIJR"]
    start = planned(scenario(*filed, settings=READY_FIRST, now=at("1200")))
    assert ttots(follow(start, [SetState(11, FlightState.READY)]).plan)["R"] == "1210"


def test_after_a_startup_stop_the_ready_flight_starts_first():
    flights = flight("A", "0930"), flight("B", "0935"), flight("C", "0928")
    outcome = planned(scenario(*flights, settings=READY_FIRST, now=at("0928")))
    outcome = follow(
        outcome, [SetState(3, FlightState.APPROVED), SetState(3, FlightState.OFF_BLOCK)]
    )
    outcome = follow(outcome, [AddMeasures((StartupStop(end=at("1000")),))])
    outcome = follow(tick(outcome, at("0935")), [SetState(2, FlightState.READY)])
    assert tsats(outcome.plan) == {"C": "0928", "B": "1000", "A": "1002"}


@pytest.mark.parametrize(("atot", "expected"), [("1008", "1010"), ("1013", "1015")])
def test_an_actual_takeoff_drives_the_flight_waiting_behind(atot, expected):
    outcome = planned(
        scenario(flight("A", "1000"), flight("B", "0959", ctot=at("1017")), now=at("0950"))
    )
    assert ttots(outcome.plan) == {"A": "1010", "B": "1012"}
    waiting = [SetClock(at("1009"), fly_as_planned=True), SetCtot(2, None), ReachRunway(2)]
    left = [SetClock(max(at(atot), at("1009"))), SetState(1, FlightState.AIRBORNE, at(atot))]
    assert ttots(follow(outcome, waiting + left).plan)["B"] == expected


@pytest.mark.parametrize(
    ("place", "tsat", "ttot"),
    [(DeicingPlace.STAND, "0809", "0819"), (DeicingPlace.REMOTE, "0800", "0822")],
)
def test_deicing_on_stand_delays_the_startup_and_remote_lengthens_the_taxi(place, tsat, ttot):
    deicing = Deicing(place=place, duration_s=540, detour_s=180)
    plan = solve(scenario(flight("A", "0800"), measures=(deicing,)))
    assert (tsats(plan), ttots(plan)) == ({"A": tsat}, {"A": ttot})


@pytest.mark.parametrize("now", [None, "0850"])
def test_low_visibility_spreads_the_flights_and_its_end_closes_them_up(now):
    fog = LowVisibility(interval_s=180)
    slow = follow(
        planned(scenario(*alike("ABCD", "0910"), now=now and at(now))), [AddMeasures((fog,))]
    )
    assert ttots(slow.plan) == {"A": "0920", "B": "0923", "C": "0926", "D": "0929"}
    clear = follow(slow, [ReplaceMeasure(fog, None)])
    assert ttots(clear.plan) == {"A": "0920", "B": "0922", "C": "0924", "D": "0926"}


def test_an_interval_binds_flights_that_delay_pushed_into_its_period():
    mdi = Mdi(interval_s=600, dests=("ZB*",), period=Period(at("0812"), at("0830")))
    plan = solve(scenario(*(flight(name, "0800", dest="ZBAA") for name in "ABC"), measures=(mdi,)))
    assert ttots(plan) == {"A": "0810", "B": "0812", "C": "0822"}


def test_departures_fill_the_gaps_between_arrivals():
    arrivals = [
        Arrival(id=10 + n, callsign="IN", eldt=at("0810") + 180 * n, runway="09") for n in range(3)
    ]
    plan = solve(scenario(*alike("ABC", "0800"), arrivals=tuple(arrivals)))
    assert ttots(plan) == {"A": "0811", "B": "0814", "C": "0817"}


def test_an_approved_flight_keeps_its_ttot_even_against_a_slot():
    outcome = planned(scenario(flight("A", "0800"), now=at("0800")))
    urgent = Flight(id=2, callsign="B", wake="M", tobt=at("0800"), ctot=at("0800"), weight=1000)
    outcome = follow(outcome, [SetState(1, FlightState.APPROVED), AddFlight(urgent)])
    assert ttots(outcome.plan) == {"A": "0810", "B": "0812"}
    assert [alert.kind for alert in outcome.plan.alerts] == [AlertKind.SLOT_MISSED]


@pytest.mark.parametrize(("weight", "order"), [(1.25, "AB"), (1.5, "BA")])
def test_an_issued_tsat_moves_only_if_that_saves_more_than_its_price(weight, order):
    outcome = planned(scenario(flight("A", "0800"), now=at("0740")))
    newcomer = Flight(id=2, callsign="B", wake="M", tobt=at("0800"), weight=weight)
    assert "".join(ttots(follow(outcome, [AddFlight(newcomer)]).plan)) == order


def test_moves_of_under_a_minute_cannot_add_up_without_the_price():
    outcome = planned(scenario(flight("A", "0800"), flight("B", "0800"), now=at("0740")))
    outcome = follow(outcome, [SetPin(1, at("0810"))])
    for pin, issued in (("081040", "0802"), ("081120", "080320")):
        outcome = follow(outcome, [SetPin(1, at(pin))])
        assert publish(outcome.scenario, outcome.plan).published[2].issued == at(issued)


def test_a_changed_tsat_stays_marked_until_it_is_acknowledged():
    outcome = follow(
        planned(scenario(flight("A", "0800"), now=at("0740"))), [SetCtot(1, at("0820"))]
    )
    outcome = tick(outcome, at("0745"))
    assert unacknowledged_change_s(outcome.scenario, outcome.plan.flights[0]) == 300
    outcome = follow(outcome, [Acknowledge()])
    assert unacknowledged_change_s(outcome.scenario, outcome.plan.flights[0]) == 0


def test_a_tsat_that_passes_moves_with_the_clock_and_expires_after_five_minutes():
    outcome, seen = planned(scenario(flight("A", "0800"), now=at("0750"))), []
    for now in ("0754", "0756", "080010", "080050", "080501"):
        outcome = tick(outcome, at(now))
        seen.append(
            (tsats(outcome.plan)["A"], tsat_window(outcome.scenario, outcome.plan.flights[0]))
        )
    assert [tsat for tsat, _ in seen] == ["0800", "0800", "0801", "0801", "0806"]
    assert [window for _, window in seen] == [
        TsatWindow.BEFORE,
        *[TsatWindow.OPEN] * 3,
        TsatWindow.EXPIRED,
    ]
    assert [alert.kind for alert in standing_alerts(outcome)] == [AlertKind.TSAT_EXPIRED]


@pytest.mark.parametrize(
    ("pin", "reason"),
    [("0805", "before its ETOT"), ("0821", "60 s short of 120 s"), ("0835", "closed")],
)
def test_an_impossible_pin_is_refused_with_the_reason(pin, reason):
    closure = Closure(runway="09", start=at("0830"), end=at("0840"))
    start = planned(
        scenario(flight("A", "0800", pin=at("0820")), flight("B", "0800"), measures=(closure,))
    )
    with pytest.raises(ConflictError, match=reason):
        follow(start, [SetPin(2, at(pin))])


@pytest.mark.parametrize("pin", ["0730", "0815"])
def test_a_new_pin_that_the_clock_has_already_overtaken_is_refused(pin):
    start = planned(scenario(flight("A", "0800"), now=at("0810")))
    with pytest.raises(ConflictError, match="impossible pin"):
        follow(start, [SetPin(1, at(pin))])


def test_a_taxiing_flight_that_is_seconds_late_holds_the_queue_for_seconds():
    outcome = planned(scenario(*alike("AB", "0800"), now=at("0750")))
    outcome = tick(follow(outcome, [SetClock(at("0805"), fly_as_planned=True)]), at("081001"))
    assert [p.ttot for p in outcome.plan.flights] == [at("081010"), at("081210")]


def test_a_swap_past_the_shift_limit_is_not_blamed_on_a_flight_that_has_started():
    outcome = planned(scenario(flight("S", "0740"), *alike("ABCD", "0800"), now=at("0740")))
    judge = Judge(follow(outcome, [SetState(1, FlightState.OFF_BLOCK)]))
    swap = Swap(Ladder(LadderKind.RUNWAY, "09"), 2, 5)
    refused, warned = judge.judge(swap), judge.judge(swap, what_if=True)
    assert (refused.mark, refused.brief) == (Mark.REFUSED, "shift 3 > 2")
    assert (warned.past_shift_limit, warned.cost_s, set(warned.ttots)) == (True, 0, {2, 5})


def test_a_start_up_stop_is_not_the_flights_missed_tsat():
    outcome = tick(planned(scenario(flight("A", "0800"), now=at("0750"))), at("0802"))
    outcome = follow(outcome, [AddMeasures((StartupStop(end=at("0830")),))])
    assert standing_alerts(tick(outcome, at("0820"))) == []


def test_a_pin_that_the_clock_overtakes_lapses_with_an_alert():
    outcome = tick(
        planned(scenario(flight("A", "0800", pin=at("0815")), now=at("0750"))), at("0810")
    )
    assert ttots(outcome.plan) == {"A": "0820"}
    assert [alert.kind for alert in outcome.plan.alerts] == [AlertKind.CONFLICT]
