"""On the small layout, A3 is 800 m along runway 27 and 2,200 m along runway 09."""

from dataclasses import replace

import pytest

from dman_gui.files.wake import load_scheme
from dman_gui.live.events.conditions import AddMeasures, SetAirport
from dman_gui.live.events.progress import SetState
from dman_gui.model.airport import Taxi
from dman_gui.model.flight import FlightState
from dman_gui.model.measures import RunwayChange, TaxiwayClosure
from dman_gui.model.plan import AlertKind
from dman_gui.solver.queries.reasons import Reasons
from tests.support.building import at, flight, plain_airport
from tests.support.layouts import small_layout
from tests.support.live import Tower

FROM_A3 = {"intersection": True, "intersection_name": "A3", "stand": "4"}


def airport(*runways):
    return plain_airport(60, runways, layout=small_layout(), wake=load_scheme("icao"))


def closure(taxiway, start, end):
    return TaxiwayClosure(taxiway=taxiway, start=at(start), end=at(end))


def heavy_then_medium(**fields):
    flights = flight("H", "0800", wake="H", **FROM_A3), flight("M", "0803", **FROM_A3)
    return Tower(*flights, airport=airport("27"), **fields)


def gap_s(tower):
    return tower.planned("M").ttot - tower.planned("H").ttot


def test_a_leader_that_a_closure_sends_to_the_full_length_no_longer_shares_the_intersection():
    tower = heavy_then_medium(measures=(closure("A3", "0700", "0808"),))
    assert (tower.planned("H").entry, tower.planned("M").entry, gap_s(tower)) == ("A4", "A3", 180)
    assert "behind H" in Reasons(tower.day.replan()).of(tower.flight("M").id).text


@pytest.mark.parametrize(("entry", "seconds"), [("A3", 120), ("A4", 180)])
def test_nor_does_one_that_is_reported_at_another_holding_point(entry, seconds):
    tower = heavy_then_medium(now="0807").report("M", "at-runway")
    tower.do(SetState(2, FlightState.OFF_BLOCK), SetState(1, FlightState.AT_RUNWAY, entry=entry))
    assert gap_s(tower.report("H", "airborne").report("M", "at-runway")) == seconds


def test_an_intersection_near_the_far_end_is_not_used():
    tower = Tower(flight("A", "0800", **FROM_A3), airport=airport("09"))
    assert tower.planned("A").entry == "A2"
    assert tower.alerts(AlertKind.NOTICE)[0].endswith("routed to its full length: A")


def test_a_flight_with_no_stand_takes_the_median_route_to_its_own_runway():
    flights = flight("A", "0800", runway="09"), flight("B", "0800", runway="27")
    tower = Tower(*flights, airport=airport("09", "27"))
    assert [planned.taxi_s for planned in map(tower.planned, "AB")] == [480, 540]
    calibrated = replace(airport("09", "27"), taxi=Taxi(default_s=700, from_routes=False))
    assert Tower(*flights, airport=calibrated).planned("B").taxi_s == 700


def test_a_flight_needs_the_time_of_its_route_from_one_end_to_the_other():
    tower = Tower(flight("A", "0750", stand="1"), airport=airport("09", "27"), now="0800")
    tower.report("A", "at-runway")
    tower.do(AddMeasures((RunwayChange(at=at("0759"), old=("09",), new=("27",)),)))
    # 3,080 m at 15 kt, two turns and a crossing.
    assert tower.planned("A").ttot == at("0800") + 399 + 12 + 30
    assert tower.wait("0803").planned("A").ttot == at("080721")


def test_a_flight_at_its_holding_point_stays_there_when_the_way_to_it_closes():
    tower = Tower(flight("A", "0800", stand="4"), airport=airport("27"), now="0800")
    tower.report("A", "off-block").report("A", "at-runway", "0804")
    planned = tower.do(AddMeasures((closure("A4", "0804", "0900"),))).planned("A")
    assert (planned.entry, planned.detour.closed, planned.ttot) == ("A4", frozenset(), at("0804"))


def test_a_tsat_does_not_stay_behind_its_take_off():
    slow = replace(airport("27"), runways=plain_airport(1500, ("27",)).runways)
    tower = Tower(flight("A", "0820"), flight("B", "0821"), airport=slow, now="0800")
    assert tower.tsats["B"] == "0845"
    assert tower.do(SetAirport(airport("27"))).tsats["B"] == "0821"
