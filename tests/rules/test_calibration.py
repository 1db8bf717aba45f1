import random
from collections import Counter
from dataclasses import replace

import pytest

from dman_gui.model.airport import Airport, Apron, Runway, Taxi
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, HOUR
from dman_gui.model.wake import WakeScheme
from dman_gui.rules.calibration import calibrate
from dman_gui.rules.taxi import TaxiTimes

UNIMPEDED_S = {("N", "09"): 480, ("N", "27"): 840, ("S", "09"): 720, ("S", "27"): 600}
AIRPORT = Airport(
    icao="ZZZZ",
    runways={name: Runway(name=name) for name in ("09", "27")},
    wake=WakeScheme(categories=("M",), seconds=((60,),)),
    taxi=Taxi(aprons=(Apron(name="N", taxi_s={}), Apron(name="S", taxi_s={}))),
)


def history(*, days=6, per_departure_s=20, per_arrival_s=8, noise_s=0, each_day_s=0):
    """Made-up mornings that follow the taxi formula."""
    chance = random.Random(1)

    def times():
        mornings = (day * DAY + 6 * HOUR for day in range(days) for _ in range(120))
        return [start + round(chance.triangular(0, 5 * HOUR)) for start in mornings]

    eobts, landings = times(), times()
    leaving, landing = (Counter(time // 900 for time in group) for group in (eobts, landings))
    flights = []
    for number, eobt in enumerate(eobts):
        apron, runway = chance.choice(list(UNIMPEDED_S))
        taxi_s = (
            UNIMPEDED_S[apron, runway]
            + round(chance.gauss(0, noise_s))
            + each_day_s * (eobt // DAY)
        )
        taxi_s += (
            per_departure_s * (leaving[eobt // 900] - 1) + per_arrival_s * landing[eobt // 900]
        )
        flights.append(
            Flight(id=number, callsign="TST", eobt=eobt, apron=apron, runway=runway, taxi_s=taxi_s)
        )
    arrivals = tuple(
        Arrival(id=-1 - n, callsign="TST", eldt=eldt) for n, eldt in enumerate(landings)
    )
    return Scenario(airport=AIRPORT, flights=tuple(flights), arrivals=arrivals)


def unimpeded(taxi):
    return {(apron.name, runway): s for apron in taxi.aprons for runway, s in apron.taxi_s.items()}


def test_an_exact_history_gives_back_its_table_and_the_planner_its_times():
    past = history()
    fit = calibrate(past)
    assert (fit.taxi.per_departure_s, fit.taxi.per_arrival_s) == (20, 8)
    assert unimpeded(fit.taxi) == UNIMPEDED_S
    assert fit.held_out.fit == (0, 0)
    planner = TaxiTimes(replace(past, airport=replace(AIRPORT, taxi=fit.taxi)))
    assert all(planner.seconds(replace(f, taxi_s=None), f.runway) == f.taxi_s for f in past.flights)


def test_a_noisy_history_gives_its_coefficients_and_beats_a_constant():
    fit = calibrate(history(days=12, noise_s=60))
    assert (fit.taxi.per_departure_s, fit.taxi.per_arrival_s) == pytest.approx((20, 8), abs=1.5)
    assert unimpeded(fit.taxi) == pytest.approx(UNIMPEDED_S, abs=20)
    assert fit.held_out.fit.root_mean_square_s == pytest.approx(60, abs=4)
    assert fit.held_out.constant.root_mean_square_s > 150


def test_traffic_that_seems_to_shorten_taxiing_gets_a_coefficient_of_zero():
    taxi = calibrate(history(per_arrival_s=-8)).taxi
    assert taxi.per_arrival_s == 0
    assert taxi.per_departure_s > 0


def test_the_error_is_measured_on_days_that_the_fit_did_not_see():
    fit = calibrate(history(days=2, each_day_s=100))
    assert fit.held_out.fit == (100, 100)
    assert calibrate(history(days=1)).held_out is None


def test_flights_without_a_time_still_count_as_traffic():
    past = history()
    halved = tuple(replace(f, taxi_s=None) if f.id % 2 else f for f in past.flights)
    fit = calibrate(replace(past, flights=halved))
    assert (fit.flights, fit.taxi.per_departure_s, unimpeded(fit.taxi)) == (360, 20, UNIMPEDED_S)


def test_an_apron_with_few_flights_keeps_its_time():
    past = history()
    rare = Apron(name="Rare", taxi_s={"09": 111}, stands=("9*",))
    airport = replace(AIRPORT, taxi=Taxi(aprons=(*AIRPORT.taxi.aprons, rare)))
    moved = replace(past.flights[0], apron="", stand="91", runway="09")
    fit = calibrate(replace(past, airport=airport, flights=(moved, *past.flights[1:])))
    assert fit.taxi.aprons[2] == rare


def test_the_charts_hold_each_flight_once():
    fit = calibrate(history(per_arrival_s=0))
    for points in (fit.by_quarter_hour, fit.by_departures):
        assert sum(point.flights for point in points.values()) == 720
        assert all(point.fitted_s == point.taxi_s for point in points.values())
    assert set(fit.by_quarter_hour) <= set(range(6 * HOUR, 11 * HOUR, 900))
    assert all(point.departures == count for count, point in fit.by_departures.items())


def test_a_handful_of_flights_is_refused():
    past = history()
    with pytest.raises(InputError, match="there are 9"):
        calibrate(replace(past, flights=past.flights[:9]))
