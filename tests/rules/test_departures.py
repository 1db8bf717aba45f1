from dataclasses import replace

import pytest

from dman_gui.model.airport import Apron, Configuration, Fix, Taxi
from dman_gui.model.flight import Arrival, flight_fields
from dman_gui.model.measures import Closure, LowVisibility
from dman_gui.rules.capacity import runway_load
from dman_gui.rules.departures import resolve
from dman_gui.solver.planner import solve_fcfs
from tests.support.building import at, flight, plain_airport, scenario

SQUARE = ((50.0, 8.0), (50.1, 8.0), (50.1, 8.1), (50.0, 8.1))
APRON = Apron(name="7L", taxi_s={"09": 900, "27": 300}, stands=("5*",), zone=SQUARE)


@pytest.mark.parametrize(
    ("fields", "taxi_s", "etot"),
    [
        ({}, 600, "0810"),
        ({"apron": "7l"}, 900, "0815"),
        ({"apron": "7L", "runway": "27"}, 300, "0805"),
        ({"stand": "512"}, 900, "0815"),
        ({"position": (50.05, 8.05)}, 900, "0815"),
        ({"position": (50.05, 8.15)}, 600, "0810"),
        ({"apron": "7L", "etot": at("0820")}, 1200, "0820"),
        ({"etot": at("0820"), "tobt": "0805"}, 1200, "0825"),
        ({"etot": at("0820"), "taxi_s": 60}, 60, "0801"),
        ({"eobt": None, "etot": at("0820")}, 600, "0820"),
    ],
)
def test_taxi_time_and_etot(fields, taxi_s, etot):
    airport = plain_airport(runways=("09", "27"), taxi=Taxi(default_s=600, aprons=(APRON,)))
    (departure,) = resolve(scenario(flight("A", **{"eobt": at("0800"), **fields}), airport=airport))
    assert (departure.taxi_s, departure.etot) == (taxi_s, at(etot))


def test_congestion_counts_the_other_traffic_of_the_same_quarter_hour():
    airport = plain_airport(taxi=Taxi(default_s=600, per_departure_s=20, per_arrival_s=7))
    flights = [flight("F", eobt=at(eobt)) for eobt in ("0800", "0807", "081459", "0815")]
    case = scenario(
        *flights, airport=airport, arrivals=(Arrival(id=9, callsign="IN", eldt=at("0803")),)
    )
    assert [departure.taxi_s for departure in resolve(case)] == [647, 647, 647, 600]


def test_the_runway_comes_from_the_flight_then_the_configuration_then_the_fix():
    airport = replace(
        plain_airport(runways=("09", "27", "36")),
        fixes={name: Fix(name=name, runway="09") for name in "NS"},
        configurations={
            "west": Configuration(name="west", runways=("27", "36"), fixes={"N": "36"})
        },
    )
    flights = (
        flight("A", "0800", fix="N", runway="27"),
        flight("B", "0800", fix="N"),
        flight("C", "0800", fix="S"),
    )
    case = scenario(*flights, airport=airport)
    assert [d.runway for d in resolve(case)] == ["27", "09", "09"]
    assert [d.runway for d in resolve(replace(case, configuration="west"))] == ["27", "36", "27"]


def test_capacity_falls_with_closures_and_low_visibility():
    closure = Closure(runway="09", start=at("0820"), end=at("0826"))
    fog = LowVisibility(interval_s=300, period=closure.period._replace(start=at("0830"), end=None))
    case = scenario(*(flight("F", "0800") for _ in range(8)), measures=(closure, fog))
    loads = runway_load(case, solve_fcfs(case), "09")
    assert [(load.demand, load.planned, load.capacity) for load in loads] == [
        (8, 5, 5),
        (0, 2, 2),
        (0, 1, 2),
    ]


def test_a_set_of_field_names_refuses_one_that_a_flight_lacks():
    with pytest.raises(AttributeError, match="ardt"):
        flight_fields("asrt", "ardt")
