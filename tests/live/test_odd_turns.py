"""Rare turns of a live day. Unless stated: one runway, 120 s apart, 10 min of taxiing."""

from dataclasses import replace

import pytest

from dman_gui.live.day import LiveDay
from dman_gui.live.events import Event, Source
from dman_gui.live.events.conditions import AddMeasures, SetArrival, SetSettings
from dman_gui.live.events.flights import EditFlight
from dman_gui.model.airport import Apron, Taxi
from dman_gui.model.answers import Mark
from dman_gui.model.choices import Insert, Ladder, LadderKind, Swap
from dman_gui.model.day import Day
from dman_gui.model.flight import Arrival
from dman_gui.model.measures import Closure, Mdi, RunwayChange, StartupStop
from dman_gui.model.plan import AlertKind
from dman_gui.model.settings import Method, Settings
from dman_gui.solver.queries.alternatives import equal_cost_sequences
from dman_gui.solver.queries.moves import MoveEvaluator
from dman_gui.solver.queries.reasons import Reasons
from tests.support.building import at, flight, plain_airport, scenario, ttots
from tests.support.live import Tower, alike
from tests.support.plan_checking import check_plan

TWO_RUNWAYS = plain_airport(runways=("09", "27"), fixes={"X": 0})
FCFS = Settings(method=Method.FCFS)


def change_to_27(clock):
    return RunwayChange(at=at(clock), old=("09", "27"), new=("27",))


def assert_reopens_with_its_plan(tower):
    plan, again = tower.plan, LiveDay(tower.day.state.day()).replan().plan
    assert again.targets == plan.targets


def test_a_leap_of_the_clock_gives_a_silent_flight_the_later_tsat_that_it_was_due():
    tower = Tower(flight("B", "0830"), *alike("WXYZ", "0900"), now="0800")
    for name in "WXYZ":
        tower.edit(name, tobt="0830", weight=50, ctot="0845")
    assert (tower.starts["B"], tower.tsats["B"]) == ("0838", "0830")
    assert tower.wait("0840", step_s=3600).tsats["B"] == "0838"
    assert "B" not in tower.wait("084301").tsats


def test_taking_back_an_early_call_takes_back_the_early_tsat():
    tower = Tower(flight("A", "0830"), now="0800").report("A", "ready")
    assert tower.tsats == {"A": "0800"}
    assert tower.report("A", "planned").tsats == {"A": "0830"}


def test_undoing_a_swap_does_not_bring_back_a_tsat_from_before_a_new_tobt():
    tower = Tower(*alike("AB", "0830"), now="0800").swap("A", "B")
    later = EditFlight(tower.flight("A").id, {"tobt": at("0850")})
    tower.day.take(Event((later,), Source.FEED))
    assert tower.tsats["A"] == "0850"
    tower.day.undo()
    assert tower.tsats["A"] == "0850"


@pytest.mark.parametrize(("reached", "ttot"), [("0806", "0810"), ("0811", "0815")])
def test_a_rerouted_flight_needs_four_minutes_from_when_it_reaches_the_old_runway(reached, ttot):
    tower = Tower(flight("A", "0800"), airport=TWO_RUNWAYS, now="0800").report("A", "off-block")
    assert tower.do(AddMeasures((change_to_27("0805"),))).ttots == {"A": "0814"}
    assert tower.report("A", "at-runway", reached).ttots == {"A": ttot}


@pytest.mark.parametrize("news", ["no slot", "fast taxi"])
def test_a_rerouted_flight_keeps_its_first_runway_if_it_can_make_that_after_all(news):
    ctot, closes = (at("0830"), "0815") if news == "no slot" else (None, "0809")
    tower = Tower(flight("A", "0800", ctot=ctot), airport=TWO_RUNWAYS, now="0800")
    tower.report("A", "off-block").do(AddMeasures((change_to_27(closes),)))
    assert tower.planned("A").runway == "27"
    tower.edit("A", ctot=None) if ctot else tower.report("A", "at-runway", "0807")
    assert (tower.planned("A").runway, tower.ttots["A"]) == ("09", "0810" if ctot else "0807")


def test_a_flight_that_leaves_an_hour_early_does_not_wait_for_the_runway_of_that_hour():
    changes = change_to_27("0700"), RunwayChange(at=at("0900"), old=("27",), new=("09",))
    tower = Tower(flight("A", "0900"), airport=TWO_RUNWAYS, measures=changes, now="0800")
    assert tower.report("A", "off-block").ttots == {"A": "0814"}


def test_a_choice_is_judged_by_the_taxi_time_to_the_runway_that_the_flight_really_has():
    taxi = Taxi(aprons=(Apron(name="N", taxi_s={"09": 1200, "27": 300}),))
    flights = (flight(name, "0800", apron="N") for name in "AB")
    airport = replace(TWO_RUNWAYS, taxi=taxi)
    tower = Tower(*flights, airport=airport, measures=(change_to_27("0700"),), now="0750")
    tower.swap("A", "B").edit("A", weight=2)
    assert (tower.order, tower.day.take_lapses()) == ("BA", ())


def test_a_flight_that_is_approved_and_never_pushes_is_named_and_holds_nobody_up():
    tower = Tower(flight("A", "0800"), flight("B", "0815"), now="0800").report("A", "approved")
    assert not tower.wait("0810").alerts(AlertKind.OVERDUE)
    (alert,) = tower.wait("0814").alerts(AlertKind.OVERDUE)
    assert alert.startswith("A was to leave its stand by 08:05")
    assert tower.ttots == {"B": "0825", "A": "0827"}
    assert not tower.report("A", "off-block").alerts(AlertKind.OVERDUE)


def test_a_tobt_that_is_sent_after_start_up_approval_counts():
    tower = Tower(flight("A", "0800"), now="0800").report("A", "approved").edit("A", tobt="0830")
    assert tower.ttots == {"A": "0840"}
    left = tower.wait("0845", flying=True).flight("A")
    assert (left.aobt, left.atot) == (at("0830"), at("0840"))


def test_a_flight_that_was_put_ahead_of_a_silent_one_stays_there():
    tower = Tower(flight("A", "0800"), flight("B", "0810"), now="0750").wait("0801")
    tower.drop(Insert(Ladder(LadderKind.RUNWAY, "09"), tower.flight("B").id, 0))
    assert tower.edit("B", weight=2).order == "BA"


def test_flights_of_a_fix_with_no_interval_can_be_swapped_across_runways():
    flights = flight("A", "0800", fix="X"), flight("B", "0805", fix="X", runway="13")
    tower = Tower(*flights, airport=plain_airport(runways=("09", "13"), fixes={"X": 0}), now="0750")
    tower.drop(Swap(Ladder(LadderKind.FIX, "X"), 1, 2)).edit("A", weight=2)
    assert tower.ttots == {"A": "0815", "B": "0815"}
    assert Reasons(tower.day.outcome).of(1).text == "chosen to follow B"


def test_a_flight_cannot_be_swapped_with_itself():
    assert Tower(*alike("AB", "0800")).verdict("A", "A").mark is Mark.REFUSED


def test_a_choice_is_ignored_but_kept_under_first_come_first_served():
    tower = Tower(*alike("AB", "0800"), now="0750").swap("A", "B").do(SetSettings(FCFS))
    assert (tower.order, check_plan(tower.scenario, tower.plan)) == ("AB", [])
    assert tower.do(SetSettings(Settings())).order == "BA"


def test_a_flight_that_comes_near_does_not_join_a_plan_that_still_stands():
    case = scenario(*alike("AB", "0830"), flight("C", "0901"), now=at("0800"))
    day = LiveDay(Day.of(case), near_only=True)
    day.replan()
    day.take(Event(at=at("0805")))
    assert check_plan(day.outcome.scenario, day.outcome.plan) == []
    evaluator = MoveEvaluator(day.outcome)
    dropped = evaluator.drop(evaluator.evaluate(Swap(Ladder(LadderKind.RUNWAY, "09"), 1, 2)))
    assert ttots(dropped.plan) == {"B": "0840", "A": "0842"}


def test_a_plan_reopens_as_it_was_after_a_new_measure_has_excused_a_silent_flight():
    tower = Tower(flight("A", "0800"), now="0750").wait("080130")
    assert_reopens_with_its_plan(tower.do(AddMeasures((Mdi(interval_s=300, dests=("ZB*",)),))))


@pytest.mark.parametrize(("state", "late"), [("planned", "080030"), ("approved", "080530")])
def test_a_plan_reopens_as_it_was_while_a_late_flight_is_put_back_by_the_minute(state, late):
    tower = Tower(flight("A", "0800"), now="0800").report("A", state).wait(late)
    tower.do(
        SetArrival(Arrival(id=2, callsign="IN", eldt=tower.planned("A").ttot + 40, runway="09"))
    )
    for seconds in range(10, 180, 10):
        assert_reopens_with_its_plan(tower.wait(at(late) + seconds))


def test_a_flight_that_kept_its_turn_by_a_later_tobt_still_gains_by_calling_early():
    tower = Tower(*alike("ABCDE", "0830"), now="0800").edit("E", tobt="0832")
    assert tower.report("E", "ready", "0805").ttots["E"] == "0815"


def test_a_rerouted_flight_is_expected_sooner_once_its_taxi_time_is_put_right():
    tower = Tower(flight("A", "0800"), airport=TWO_RUNWAYS, now="0800").report("A", "off-block")
    tower.do(AddMeasures((change_to_27("0801"),)))
    assert tower.edit("A", taxi_s=300).ttots == {"A": "0809"}


def test_a_tie_that_would_change_the_weighted_delay_is_no_equal_cost_sequence():
    tower = Tower(flight("A", "0800", weight=5), flight("B", "0802"), now="0750").wait("0802")
    assert tower.ttots == {"A": "0812", "B": "0814"}
    assert equal_cost_sequences(tower.day.outcome, [1, 2]).first == ({},)


def test_a_tsat_window_that_a_start_up_stop_has_closed_does_not_shape_the_start_time():
    tower = Tower(flight("A", "0802"), now="0750", buffer_s=300).report("A", "ready", "0802")
    closure = Closure(runway="09", start=at("0800"), end=at("0822"))
    tower.do(AddMeasures((closure, StartupStop(end=at("0808")))))
    assert tower.planned("A").start_at == at("080818")
    assert_reopens_with_its_plan(tower)
