from dataclasses import replace
from itertools import pairwise
from math import dist

import pytest

from dman_gui.files.layouts import read_layout
from dman_gui.files.samples import SAMPLES
from dman_gui.live.day import LiveDay
from dman_gui.live.events import Event
from dman_gui.live.events.progress import SetClock
from dman_gui.model.airport import Apron, Taxi
from dman_gui.model.day import Day
from dman_gui.model.flight import Arrival, FlightState
from dman_gui.model.geometry import turn
from dman_gui.model.ground import Phase
from dman_gui.model.measures import TaxiwayClosure
from dman_gui.rules.tracks import Tracks
from tests.support.building import at, flight, plain_airport, scenario
from tests.support.layouts import small_layout
from tests.support.traffic import busy_hour, faults, frames, outcome_of

LAYOUT = small_layout()


def day(*flights, layout=LAYOUT, taxi=None, runways=("09",), **fields):
    airport = plain_airport(runways=runways, taxi=taxi or Taxi(default_s=420, from_routes=False))
    return outcome_of(scenario(*flights, airport=replace(airport, layout=layout), **fields))


def history(outcome, aircraft):
    return [(time, t) for time, tracks in frames(outcome, 1) for t in tracks if t.id == aircraft]


def first_times(outcome, aircraft):
    return {track.phase: time for time, track in reversed(history(outcome, aircraft))}


def sample(name):
    return next(each for each in SAMPLES if each.name == name).load()


def assert_flown(outcome, late_s):
    """Nobody touches anybody, and everybody takes off no more than `late_s` after the TTOT."""
    rolled = {}
    for moment, tracks in frames(outcome, 3):
        assert list(faults(outcome.scenario.airport.layout, tracks)) == []
        for track in tracks:
            if track.phase is Phase.ROLLING:
                rolled.setdefault(track.id, moment)
    assert all(0 <= rolled[p.flight.id] - p.ttot <= late_s for p in outcome.plan.flights)


def test_a_flight_pushes_back_tail_first_and_keeps_its_planned_times():
    outcome = day(flight("A", "0800", stand="1"))
    times, tracks = first_times(outcome, 1), dict(history(outcome, 1))
    assert [phase.name for phase in sorted(times, key=times.get) if phase is not Phase.HOLDING] == [
        *("PARKED", "PUSHING", "TAXIING", "LINING_UP", "ROLLING", "CLIMBING")
    ]
    assert times[Phase.PARKED] == at("0750")
    assert (times[Phase.PUSHING], times[Phase.ROLLING]) == (at("080001"), at("0807"))
    pushed = tracks[at("080020")]
    assert pushed.position[1] > -470
    assert turn(pushed.heading, 180) < 1
    assert tracks[at("0807")].position[1] == pytest.approx(0)
    assert turn(tracks[at("080710")].heading, 90) < 1


def test_a_flight_that_is_not_reported_off_block_stays_on_its_stand():
    outcome = day(flight("A", "0800", stand="1", state=FlightState.READY), now=at("0803"))
    tracks = Tracks(outcome, LAYOUT, at("0803"))
    assert [track.position for track in tracks.at(tracks.reported_until)] == [(800, -480)]
    assert tracks.at(at("0808"))[0].phase is Phase.TAXIING


def test_a_flight_that_is_reported_at_the_runway_is_there_however_early():
    early = flight("A", "0800", stand="4", state=FlightState.AT_RUNWAY, aobt=at("0800"))
    outcome = day(early | {"at_runway_since": at("0802"), "pin": at("0810")}, now=at("0802"))
    (track,) = Tracks(outcome, LAYOUT, at("0802")).at(at("0802"))
    assert (track.phase, track.position[1]) == (Phase.HOLDING, pytest.approx(-123, abs=5))


def test_flights_queue_in_the_order_in_which_they_leave():
    started = {"state": FlightState.OFF_BLOCK, "aobt": at("0800"), "entry": "A2", "bound_for": "09"}
    flights = (flight(s, "0800", stand=s, pin=at(f"081{2 * int(s)}"), **started) for s in "123")
    outcome = day(*flights, now=at("0810"))
    tracks = Tracks(outcome, LAYOUT, at("0810")).at(at("0810"))
    from_hold = [dist(track.position, (120, -123)) for track in tracks]
    assert [track.id for track in tracks] == [1, 2, 3]
    assert from_hold[0] < 5 < from_hold[1] < from_hold[2]
    assert all(46 < dist(a.position, b.position) < 90 for a, b in pairwise(tracks))


def test_an_arrival_lands_on_time_and_vacates_while_a_departure_waits_to_cross():
    alone = history(day(flight("A", "0800", stand="3")), 1)
    crosses = next(time for time, track in alone if track.position[0] < 1500)
    arrival = Arrival(id=9, callsign="IN", eldt=crosses // 4 * 4 - 8, runway="36")
    outcome = day(flight("A", "0800", stand="3"), arrivals=(arrival,))
    times = first_times(outcome, 9)
    assert times[Phase.ON_FINAL] < times[Phase.LANDING] == arrival.eldt
    assert_flown(outcome, 3)
    waiting = dict(history(outcome, 1))[crosses + 10]
    assert (waiting.phase, waiting.position[0]) == (Phase.HOLDING, pytest.approx(1580, abs=20))


def test_an_assumed_stand_is_free_on_the_flights_apron_and_steady():
    taxi = Taxi(aprons=(Apron(name="East", taxi_s={"09": 420}, stands=("3", "4")),))
    outcome = day(flight("A", "0800", stand="3"), flight("B", "0800", apron="East"), taxi=taxi)
    for start in ("0755", "0805"):
        assumed = Tracks(outcome, LAYOUT, at(start)).assumed_stands
        assert {number: stand.name for number, stand in assumed.items()} == {2: "4"}


def test_nobody_is_drawn_on_a_closed_taxiway():
    closure = TaxiwayClosure(taxiway="C", start=at("0700"), end=at("0900"))
    outcome = day(flight("A", "0800", stand="1"), flight("B", "0803"), measures=(closure,))
    places = [track.position for _, tracks in frames(outcome) for track in tracks]
    assert not any(dist(place, (400, -300)) < 60 for place in places)
    assert any(dist(place, (2200, -300)) < 60 for place in places)


def test_a_flight_with_no_way_round_waits_short_of_the_closure():
    measures = tuple(TaxiwayClosure(taxiway=n, start=at("0801"), end=at("0830")) for n in "AD")
    started = flight("A", "0800", stand="1", state=FlightState.OFF_BLOCK, aobt=at("0800"))
    outcome = day(started, measures=measures, now=at("0820"))
    (track,) = Tracks(outcome, LAYOUT, at("0820")).at(at("0820"))
    assert track.position[1] < -240


def test_without_a_network_only_stands_and_runways_have_aircraft():
    stands = tuple(stand._replace(node=None) for stand in LAYOUT.stands)
    bare = replace(LAYOUT, nodes=(), edges=(), stands=stands)
    outcome = day(flight("A", "0800", stand="1"), layout=bare)
    assert {phase.name for phase in first_times(outcome, 1)} == {
        *("PARKED", "LINING_UP", "ROLLING", "CLIMBING")
    }


def test_a_runway_that_the_layout_lacks_has_no_traffic():
    outcome = day(flight("A", "0800"), runways=("RWY",))
    assert not any(tracks for _, tracks in frames(outcome, 30))


def test_two_arrivals_at_one_time_land_one_after_the_other():
    arrivals = tuple(Arrival(id=n, callsign="IN", eldt=at("0802"), runway="09") for n in (8, 9))
    outcome = day(flight("A", "0800", stand="1"), arrivals=arrivals)
    assert first_times(outcome, 9)[Phase.LANDING] > first_times(outcome, 8)[Phase.LANDING] + 30
    assert_flown(outcome, 3)


@pytest.mark.parametrize("name", ["pudong-peak", "newark-day"])
def test_the_samples_are_flown_as_planned_and_nobody_touches(name):
    assert_flown(outcome_of(sample(name)), 6)


@pytest.mark.parametrize(
    ("name", "departures", "landings"),
    [
        ("EGLL.dat", ["27R"], ["27L"]),
        ("LFPG.dat", ["26R", "27L"], ["26L", "27R"]),
        ("KJFK.dat", ["22R", "31L"], ["22L"]),
        ("LSZH.overpass.json", ["28", "16"], ["14"]),
        ("ELLX.overpass.json", ["24"], ["24"]),
    ],
)
def test_a_busy_hour_on_a_real_layout_is_flown_and_nobody_touches(
    shared, name, departures, landings
):
    layout = read_layout(shared / "samples" / "layouts" / name).layout
    assert_flown(outcome_of(busy_hour(layout, departures, landings)), 30)


def test_on_a_running_day_aircraft_go_on_from_where_they_were():
    case = sample("pudong-peak")
    live, layout, tracks = LiveDay(Day.of(case)), case.airport.layout, None
    first = live.replan().plan.flights[0].ttot
    for now in range(first, first + 900, 20):
        live.take(Event((SetClock(now, fly_as_planned=True),)))
        before = {track.id: track for track in tracks.at(now)} if tracks else {}
        tracks = Tracks(live.replan(), layout, now, tracks)
        after = tracks.at(now)
        assert list(faults(layout, after)) == []
        taxiing = [track for track in after if track.id in before and track.phase is Phase.TAXIING]
        assert all(dist(track.position, before[track.id].position) < 30 for track in taxiing)
    assert len(taxiing) > 5
