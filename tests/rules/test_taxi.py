"""Taxi times by route, against values worked out by hand on the small layout."""

from dataclasses import replace

import pytest

from dman_gui.files.airports import airport_from_data, airport_to_data
from dman_gui.model.airport import Apron
from dman_gui.model.flight import FlightState
from dman_gui.model.settings import Settings
from dman_gui.model.sizes import Size
from dman_gui.rules.calibration import calibrate
from dman_gui.rules.departures import resolve
from dman_gui.solver.planner import solve
from tests.support.building import at, flight, plain_airport, scenario
from tests.support.layouts import ROUND_TAXI, small_layout

LAYOUT = small_layout()


def airport(layout=LAYOUT, **taxi):
    return plain_airport(runways=("09", "27"), layout=layout, taxi=replace(ROUND_TAXI, **taxi))


def taxi_s(airport, **fields):
    (departure,) = resolve(scenario(flight("A", "0800", **fields), airport=airport))
    return departure.taxi_s


@pytest.mark.parametrize(
    ("fields", "metres", "quarter_turns", "crossings"),
    [
        ({"stand": "1", "runway": "09"}, 80 + 400 + 200 + 280 + 100, 3, 0),
        ({"stand": "4", "runway": "27"}, 80 + 200 + 200 + 800 + 100, 3, 0),
        ({"stand": "3", "runway": "09"}, 80 + 1400 + 200 + 280 + 100, 3, 1),
        ({"position": LAYOUT.projection.coordinates((810, -470))}, 1060, 3, 0),
        (
            {"stand": "4", "runway": "27", "intersection": True, "intersection_name": "a3"},
            580,
            1,
            0,
        ),
        ({"stand": "1", "intersection": True, "intersection_name": "Z9"}, 1060, 3, 0),
        (
            {"stand": "1", "state": FlightState.APPROVED, "bound_for": "09", "entry": "A1"},
            1180,
            3,
            0,
        ),
    ],
)
def test_a_route_takes_push_back_length_turns_and_crossings(
    fields, metres, quarter_turns, crossings
):
    assert taxi_s(airport(), **fields) == 120 + metres // 10 + 5 * quarter_turns + 30 * crossings


def test_an_own_time_and_an_apron_win_over_the_route():
    aprons = (Apron(name="West", taxi_s={"09": 420}, stands=("1",)),)
    assert taxi_s(airport(aprons=aprons), stand="1", taxi_s=77) == 77
    assert taxi_s(airport(aprons=aprons), stand="1") == 420
    assert taxi_s(airport(aprons=aprons), stand="2") == 261


def test_a_flight_with_no_route_has_the_median_route_or_else_the_default():
    loose = replace(LAYOUT, stands=(LAYOUT.stands[0]._replace(node=None),))
    assert taxi_s(airport()) == taxi_s(airport(), stand="99") == 300
    assert taxi_s(airport(loose), stand="1") == taxi_s(airport(from_routes=False), stand="1") == 600


def test_a_calibration_wins_even_if_it_fits_only_the_default():
    past = [flight(f"F{n}", eobt=at("0800") + 900 * n, stand="1", taxi_s=700) for n in range(12)]
    fitted = calibrate(scenario(*past, airport=airport())).taxi
    assert (fitted.aprons, fitted.pace) == ((), ROUND_TAXI.pace)
    assert taxi_s(replace(airport(), taxi=fitted), stand="1") == 700


@pytest.mark.parametrize("own_s", [None, 900])
def test_runway_choice_counts_the_route_to_each_runway(own_s):
    far = flight("A", "0800", stand="4", runway="09", allowed_runways=("09", "27"), taxi_s=own_s)
    settings = Settings(choose_runways=True)
    (planned,) = solve(scenario(far, airport=airport(), settings=settings)).flights
    to_09_s, to_27_s = 391, 273
    assert (planned.runway, planned.taxi_s) == ("27", (own_s or to_09_s) - to_09_s + to_27_s)


def test_the_keys_about_routes_are_written_only_where_they_differ():
    keys = {
        "from_routes": False,
        "push_back_min": 2.5,
        "speed_kt": 20,
        "turn_s": 0,
        "crossing_s": 9,
    }
    usual = airport_to_data(airport_from_data({"runways": ["09"]}))["taxi"]
    written = airport_to_data(airport_from_data({"runways": ["09"], "taxi": keys}))["taxi"]
    assert usual.keys().isdisjoint(keys)
    assert written == usual | keys


def test_each_kind_of_poor_route_gets_one_notice():
    edges = tuple(edge._replace(max_size=Size.C) for edge in LAYOUT.edges)
    stands = (LAYOUT.stands[0]._replace(node=None), *LAYOUT.stands[1:])
    listed = [("1", "A320"), ("1", "A320"), ("2", "B77W"), ("3", "A388"), ("77", ""), ("78", "")]
    flights = [flight(f"F{n}", "0800", stand=s, type=t) for n, (s, t) in enumerate(listed)]
    flights += [flight("OWN", "0800", stand="79", taxi_s=300), flight("NONE", "0800")]
    plan = solve(scenario(*flights, airport=airport(replace(LAYOUT, edges=edges, stands=stands))))
    subjects = [sorted(alert.text.rpartition(": ")[2].split(", ")) for alert in plan.alerts]
    assert subjects == [["77", "78"], ["1"], ["F2", "F3"]]
