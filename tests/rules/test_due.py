from dataclasses import replace

import pytest

from dman_gui.live.day import plan_and_remember
from dman_gui.model.flight import Arrival, FlightState
from dman_gui.model.measures import Closure, StartupStop
from dman_gui.rules.due import CueKind, cues, first_due
from tests.support.building import at, flight, plain_airport, scenario

READY = {"state": FlightState.READY, "asrt": at("0800")}
TAXIING = {"state": FlightState.OFF_BLOCK, "aobt": at("0750")}


def listed(day, plan, **options):
    return [(c.planned.flight.callsign, c.kind, c.due) for c in cues(day, plan, **options)]


def test_what_is_due_comes_first_and_a_flight_that_has_not_called_is_never_due():
    flights = flight("SILENT", "0800"), flight("R", "0800", **READY), flight("T", "0750", **TAXIING)
    made = plan_and_remember(scenario(*flights, flight("EVENING", "2000"), now=at("0800")))
    assert listed(made.scenario, made.plan) == [
        ("T", CueKind.TAKE_OFF, True),
        ("R", CueKind.START, True),
        ("SILENT", CueKind.CALL, False),
    ]
    found = cues(made.scenario, made.plan)
    assert [first_due(found, i).planned.flight.callsign for i in (None, 1, 2)] == ["T", "T", "R"]


def test_a_day_without_a_clock_has_nothing_due():
    made = plan_and_remember(scenario(flight("R", "0800", **READY)))
    assert cues(made.scenario, made.plan) == []


def test_where_aircraft_report_at_the_holding_point_a_taxiing_one_is_not_cued():
    made = plan_and_remember(scenario(flight("T", "0750", **TAXIING), now=at("0800")))
    assert listed(made.scenario, made.plan, holding_point_reported=True) == []


@pytest.mark.parametrize(
    ("state", "restriction"),
    [
        (TAXIING, {"measures": (Closure(runway="09", start=at("080003"), end=at("0810")),)}),
        (TAXIING, {"arrivals": (Arrival(id=9, callsign="IN", eldt=at("080103"), runway="09"),)}),
        (READY, {"measures": (StartupStop(start=at("080003"), end=at("0810")),)}),
    ],
)
def test_a_cue_is_withdrawn_in_the_second_that_a_restriction_begins(state, restriction):
    made = plan_and_remember(scenario(flight("A", "0750", **state), now=at("0800"), **restriction))
    later = (replace(made.scenario, now=at(clock)) for clock in ("080002", "080004"))
    assert [cues(day, made.plan)[0].due for day in later] == [True, False]


def test_a_take_off_out_of_turn_withdraws_the_cue_before_there_is_a_new_plan():
    flights = (flight(name, "0750", **TAXIING) for name in "AB")
    made = plan_and_remember(scenario(*flights, airport=plain_airport(), now=at("0800")))
    a, b = made.scenario.flights
    gone = replace(b, state=FlightState.AIRBORNE, atot=at("0800"))
    assert listed(made.scenario, made.plan)[0] == ("A", CueKind.TAKE_OFF, True)
    assert listed(replace(made.scenario, flights=(a, gone)), made.plan) == [
        ("A", CueKind.TAKE_OFF, False)
    ]
