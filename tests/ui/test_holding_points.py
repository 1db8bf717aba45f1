from dman_gui.model.flight import FlightState
from tests.support.building import at, flight, plain_airport, scenario
from tests.support.layouts import small_layout


def queue_at_a1(open_console):
    there = {"state": FlightState.AT_RUNWAY, "bound_for": "09", "entry": "A1"}
    flights = [
        flight("A", "0745", at_runway_since=at("0758"), ctot=at("0820"), **there),
        flight("B", "0745", at_runway_since=at("0759"), **there),
    ]
    airport = plain_airport(layout=small_layout())
    return open_console(scenario(*flights, airport=airport, now=at("0800")))


def test_a_flight_that_is_sent_to_another_holding_point_passes_the_queue(open_console):
    tower = queue_at_a1(open_console)
    assert tower.ttot("B") == "08:17:00"
    tower.select("B")
    tower.keys("H")
    tower.fill({"Holding point": "A2"})
    assert (tower.ttot("B"), tower.flight("B").entry) == ("08:00:00", "A2")


def test_a_flight_that_is_taken_out_of_the_queue_is_taxiing_again(open_console):
    tower = queue_at_a1(open_console)
    tower.select("A")
    tower.keys("H")
    tower.fill({"Holding point": "Out of the queue"})
    assert (tower.flight("A").state, tower.ttot("B")) == (FlightState.OFF_BLOCK, "08:00:00")
