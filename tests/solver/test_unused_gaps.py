"""A search with limits still leaves no flight waiting beside a gap that it could use."""

from dataclasses import replace

from dman_gui.live.day import plan_and_remember
from dman_gui.model.answers import Outcome
from dman_gui.model.flight import FlightState
from dman_gui.model.measures import Mdi
from dman_gui.model.settings import Settings
from dman_gui.model.times import Period
from dman_gui.solver.problem import Takeoffs
from dman_gui.solver.queries.reasons import Reasons
from dman_gui.solver.search.gap_filling import fill_gaps
from dman_gui.solver.translation import translate
from tests.support.building import at, flight, plain_airport, scenario
from tests.support.common_sense import needless_waits


def filled(case, *clocks):
    translation = translate(case)
    times = translation.fcfs.copy()
    times[:] = [at(clock) - translation.origin for clock in clocks]
    return (fill_gaps(translation.problem, Takeoffs.at(times)).times + translation.origin).tolist()


def test_a_flight_moves_into_the_first_gap_that_the_shift_limit_allows():
    flights = flight("A", "0800"), flight("B", "0801", ctot=at("0825")), flight("C", "0805")
    case = scenario(*flights, settings=Settings(max_shift=0))
    assert filled(case, "0830", "0840", "0820") == [at("0810"), at("0815"), at("0820")]


def test_a_gap_must_be_wide_enough_for_a_measure_while_that_lasts():
    mdi = Mdi(interval_s=600, dests=("ZB*",), period=Period(at("0800"), at("0816")))
    case = scenario(*(flight(name, "0800", dest="ZBAA") for name in "AB"), measures=(mdi,))
    assert filled(case, "0810", "0830") == [at("0810"), at("0816")]


def test_a_started_flight_with_a_distant_slot_keeps_nobody_out_of_the_first_window():
    held = flight("S", "0800", ctot=at("1000"), state=FlightState.OFF_BLOCK, aobt=at("0800"))
    airport = plain_airport(runways=("09", "27"))
    case = scenario(held, flight("A", "0805", runway="27"), airport=airport, now=at("0800"))
    translation = translate(case)
    assert translation.join_times.max() + translation.origin == at("0815")


def test_a_wait_that_no_rule_explains_is_noticed_and_gets_no_reason():
    sound = plan_and_remember(scenario(flight("A", "0800"), flight("B", "0800"), now=at("0750")))
    assert (needless_waits(sound), Reasons(sound).of(2).behind_id) == ([], 1)
    first, second = sound.plan.flights
    idle = replace(sound.plan, flights=(first, replace(second, ttot=second.ttot + 60)))
    outcome = Outcome(sound.scenario, idle)
    assert needless_waits(outcome) == ["B could go at 08:12:00, not 08:13:00"]
    assert Reasons(outcome).of(2) is None
