"""Taxiway closures on the small layout, against values worked out by hand.

From stand 1 to runway 09 is 241 s, by B, C, A and A2, with C from 175 s to 198 s after the start.
With C closed it is 581 s: 3,860 m by D, with three quarter turns and two crossings. Stands 1 and 2
are cut off when the west of B is closed, which a flight from stand 1 enters after 129 s.
"""

from dataclasses import replace

import pytest

from dman_gui.model.airport import Apron
from dman_gui.model.answers import Outcome
from dman_gui.model.flight import FlightState
from dman_gui.model.measures import StartupStop, TaxiwayClosure
from dman_gui.model.settings import Method, Settings
from dman_gui.rules.breaches import Rule
from dman_gui.rules.checker import check
from dman_gui.rules.due import cues
from dman_gui.rules.ground.flight_routes import flight_routes
from dman_gui.rules.memory import remember
from dman_gui.rules.starts import why_no_start
from dman_gui.solver.planner import solve
from dman_gui.solver.queries.reasons import Reasons
from tests.support.building import at, flight, plain_airport, scenario
from tests.support.layouts import ROUND_TAXI, small_layout

LAYOUT = small_layout()
DIRECT_S, ROUND_S = 241, 581


def closed(taxiway, start="0800", end="0900", point=None):
    place = point and LAYOUT.projection.coordinates(point)
    return TaxiwayClosure(taxiway=taxiway, at=place, start=at(start), end=at(end))


def day(*flights, measures, taxi=ROUND_TAXI, interval_s=120, **fields):
    airport = plain_airport(interval_s, ("09", "18"), layout=LAYOUT, taxi=taxi)
    return scenario(*flights, airport=airport, measures=tuple(measures), **fields)


def only(*flights, **fields):
    (planned,) = solve(day(*flights, **fields)).flights
    return planned


def reason(case, flight_id):
    return Reasons(Outcome(case, solve(case))).of(flight_id).text


def test_a_flight_goes_round_and_the_detour_is_its_delay():
    case = day(flight("A", "0810", stand="1"), measures=[closed("C")])
    (planned,) = solve(case).flights
    assert (planned.start_at, planned.taxi_s) == (at("0810"), ROUND_S)
    assert (planned.ttot, planned.delay_s) == (at("0810") + ROUND_S, ROUND_S - DIRECT_S)
    route = flight_routes(LAYOUT, planned.flight, "09", planned.detour.closed)[0]
    assert route.via == ("B", "D", "A", "A2")
    assert reason(case, 1) == "5:40 longer taxi, as taxiway C is closed until 09:00"


def test_the_detour_is_added_to_whichever_time_won():
    measures, detour_s = [closed("C")], ROUND_S - DIRECT_S
    by_apron = replace(ROUND_TAXI, aprons=(Apron(name="W", taxi_s={"09": 400}, stands=("1",)),))
    one = flight("A", "0810", stand="1")
    assert only({**one, "taxi_s": 900}, measures=measures).taxi_s == 900 + detour_s
    assert only(one, measures=measures, taxi=by_apron).taxi_s == 400 + detour_s


def test_a_flight_with_no_stand_has_the_mean_detour_of_the_stands():
    detours = [only(flight("A", "0810", stand=n), measures=[closed("C")]).delay_s for n in "1234"]
    assert len(set(detours)) == 4
    assert only(flight("A", "0810"), measures=[closed("C")]).taxi_s == 300 + round(sum(detours) / 4)


@pytest.mark.parametrize(
    ("start", "taxi_s"),
    [
        (at("0800") - 199, DIRECT_S),
        (at("0800") - 198, ROUND_S),
        (at("0900") - 175, DIRECT_S),
    ],
)
def test_only_a_flight_that_would_meet_the_closure_goes_round(start, taxi_s):
    waiting = only(flight("A", eobt=start, stand="1"), measures=[closed("C")])
    taxiing = flight("A", eobt=start, stand="1", state=FlightState.OFF_BLOCK, aobt=start)
    assert (waiting.start_at, waiting.taxi_s) == (start, taxi_s)
    assert only(taxiing, measures=[closed("C")], now=start + 230).taxi_s == taxi_s


def test_a_flight_waits_for_the_taxiway_if_that_is_quicker_than_going_round():
    case = day(flight("A", "0855", stand="1"), measures=[closed("C")])
    (planned,) = solve(case).flights
    assert (planned.start_at, planned.taxi_s) == (at("0900") - 175, DIRECT_S)
    assert reason(case, 1) == "taxiway C is closed until 09:00"


def test_a_flight_that_the_plan_delays_into_the_closure_goes_round():
    flights = [flight(name, "0750", stand="1") for name in "ABC"]
    case = day(*flights, measures=[closed("C")], interval_s=450)
    plan = solve(case)
    assert [p.ttot - at("0750") for p in plan.flights] == [241, 691, 1141]
    assert [p.taxi_s for p in plan.flights] == [DIRECT_S, ROUND_S, ROUND_S]
    assert [p.delay_s for p in plan.flights] == [0, 450, 900]
    assert solve(remember(case, plan).needing_plan()).flights == plan.flights


def test_a_way_round_one_closure_keeps_clear_of_another():
    measures = [closed("C"), closed("A2")]
    planned = only(flight("A", "0810", stand="1"), measures=measures)
    assert (planned.taxi_s, planned.entry) == (ROUND_S + 12, "A1")


def test_a_detour_does_not_move_a_start_into_a_start_up_stop():
    stop = StartupStop(start=at("0805"), end=at("0820"))
    planned = only(flight("A", "0810", stand="1"), measures=[closed("C"), stop])
    assert (planned.start_at, planned.ttot) == (at("0820"), at("0820") + ROUND_S)


CUT_OFF = [closed("B", point=(600, -400))]


@pytest.mark.parametrize("method", list(Method))
def test_a_flight_with_no_way_round_waits_and_holds_up_nobody(method):
    others = (flight(f"F{n}", eobt=at("0811") + 180 * n, stand="4") for n in range(8))
    settings = Settings(method=method, max_shift=0)
    case = day(flight("A", "0810", stand="1"), *others, measures=CUT_OFF, settings=settings)
    plan = solve(case)
    *first, last = plan.flights
    assert (last.start_at, last.taxi_s, last.delay_s) == (at("0900"), DIRECT_S, 50 * 60)
    assert all(planned.ttot == planned.etot for planned in first)
    assert reason(case, 1) == "taxiway B (one section) is closed until 09:00"


@pytest.mark.parametrize("method", list(Method))
def test_nor_does_a_flight_that_a_queue_delays_until_it_is_cut_off(method):
    ahead = [flight(f"F{n}", "0745", stand="4", taxi_s=DIRECT_S) for n in range(8)]
    behind = [flight(f"G{n}", "0747", stand="4", taxi_s=DIRECT_S) for n in range(4)]
    flights = *ahead, flight("A", "0746", stand="1"), *behind
    plan = solve(day(*flights, measures=CUT_OFF, settings=Settings(method=method, max_shift=0)))
    assert max(p.ttot for p in plan.flights if p.flight.stand == "4") < at("0830")


def test_no_start_is_allowed_from_a_taxi_time_before_the_closure():
    def start_at(eobt):
        return only(flight("A", eobt=eobt, stand="1"), measures=CUT_OFF).start_at

    last = at("0800") - DIRECT_S - 1
    assert (start_at(last), start_at(last + 1)) == (last, at("0900"))


def test_the_checker_refuses_a_take_off_that_no_start_leads_to():
    def breaches(measures, ttot):
        found = check(
            day(flight("A", "0810", stand="1"), measures=measures), {1: ttot}, shift_limit=False
        )
        return [(breach.rule, breach.seconds) for breach in found]

    assert breaches([closed("C")], at("0810") + ROUND_S) == []
    assert breaches([closed("C")], at("0810") + ROUND_S - 1) == [(Rule.STARTUP_STOP, 1)]
    assert breaches(CUT_OFF, at("0900")) == [(Rule.STARTUP_STOP, DIRECT_S)]


def test_a_start_up_is_not_due_once_the_flight_is_cut_off():
    ready = flight("A", "0750", stand="1", state=FlightState.READY, asrt=at("0750"))
    case = day(ready, measures=CUT_OFF, now=at("0750"))
    plan = solve(case)
    assert [cues(replace(case, now=at(now)), plan)[0].due for now in ("0750", "0759")] == [
        True,
        False,
    ]
    assert "closed until 09:00" in why_no_start(case, case.flights[0], "09", at("0759"))


def test_a_taxiing_flight_with_no_way_round_waits_short_of_the_closure():
    taxiing = flight("A", "0758", stand="1", state=FlightState.OFF_BLOCK, aobt=at("0758"))
    planned = only(taxiing, measures=CUT_OFF, now=at("0800"))
    assert planned.ttot == at("0900") + DIRECT_S - 129
    assert planned.delay_s == planned.ttot - at("0758") - DIRECT_S


def test_with_runway_choice_a_flight_that_is_cut_off_takes_another_runway():
    one = flight("A", "0810", stand="1", runway="09", allowed_runways=("09", "18"))
    measures = [closed(name) for name in ("A1", "A2", "A3", "A4")]
    assert only(one, measures=measures).start_at == at("0900")
    planned = only(one, measures=measures, settings=Settings(choose_runways=True))
    assert (planned.runway, planned.start_at) == ("18", at("0810"))


def test_one_alert_names_all_the_flights_that_a_closure_holds():
    flights = [flight(name, "0810", stand=stand) for name, stand in ("A1", "B2", "C4")]
    (alert,) = solve(day(*flights, measures=CUT_OFF)).alerts
    assert alert.text.startswith("Held on stand") and alert.text.endswith("until 09:00: A, B")
    taxiing = flight("A", "0758", stand="1", state=FlightState.OFF_BLOCK, aobt=at("0758"))
    (alert,) = solve(day(taxiing, measures=CUT_OFF, now=at("0800"))).alerts
    assert alert.text.startswith("Started, but with no way to the runway")


def test_a_way_round_along_the_runway_is_pointed_out():
    one = flight("A", "0810", stand="1")
    assert not solve(day(one, measures=[closed("C")])).alerts
    (alert,) = solve(day(one, measures=[closed("A1"), closed("A2")])).alerts
    assert "leads along a runway" in alert.text
