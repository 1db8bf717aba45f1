import json
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest

from dman_gui.files.airports import load_airport
from dman_gui.files.measures import (
    add_measures,
    arrival_from_data,
    arrival_to_data,
    far_from_flights,
    measure_from_data,
    measure_to_data,
    measures_to_data,
    read_measures,
)
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.measures import (
    Closure,
    Deicing,
    DeicingPlace,
    LowVisibility,
    Mdi,
    RunwayChange,
    StartupStop,
)
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import HOUR, Period, from_datetime

SAMPLES = Path(__file__).parent / "samples"
SAMPLE = SAMPLES / "measures-format-1.toml"


def at(clock, day=1):
    return from_datetime(datetime.fromisoformat(f"2026-01-{day:02}T{clock}"))


def scenario(*times, **fields):
    times = times or (at("08:00"), at("09:00"))
    flights = tuple(Flight(id=n, callsign="TST", eobt=time) for n, time in enumerate(times, 1))
    airport = load_airport(SAMPLES / "airport-format-1.toml")
    return Scenario(airport=airport, flights=flights, **fields)


def closed(start, until, day):
    data = {"kind": "closure", "runway": 27, "from": start, "until": until}
    return measure_from_data(data, day).period


def test_every_key_reaches_the_model():
    day = read_measures(SAMPLE, scenario())
    assert day.measures == (
        Closure(runway="09L", start=at("08:10"), end=at("08:25")),
        StartupStop(start=at("08:30"), end=at("08:40")),
        Mdi(fixes=("ALPHA",), dests=("ZB*",), interval_s=360, period=Period(at("08:00"))),
        LowVisibility(runways=("09R",), interval_s=180, period=Period(end=at("09:00"))),
        RunwayChange(at=at("09:00"), old=("09L", "09R"), new=("27",), takes_s=300),
        Deicing(place=DeicingPlace.REMOTE, duration_s=540, detour_s=150, callsigns=("TST*",)),
    )
    assert day.arrivals == (
        Arrival(id=3, callsign="TST900", eldt=at("08:05:30"), runway="09L", type="B738"),
    )


def test_measures_and_arrivals_survive_json_together_and_one_by_one():
    empty = scenario()
    day = read_measures(SAMPLE, empty)
    assert add_measures(json.loads(json.dumps(measures_to_data(day))), empty) == day
    assert tuple(measure_from_data(measure_to_data(m), empty) for m in day.measures) == day.measures
    assert arrival_from_data(arrival_to_data(day.arrivals[0]), empty) == day.arrivals[0]


def test_a_second_file_adds_to_the_first_with_new_ids():
    twice = read_measures(SAMPLE, read_measures(SAMPLE, scenario()))
    assert (len(twice.measures), [arrival.id for arrival in twice.arrivals]) == (12, [3, 4])


@pytest.mark.parametrize(
    "typed", ["08:05", "8:05", "0805", "805", "08:05:00", "8:05 AM", "0805Z", "2026-01-01 08:05"]
)
def test_a_time_may_be_typed_as_in_a_flight_list(typed):
    assert closed(typed, "08:20", scenario()) == (at("08:05"), at("08:20"))


@pytest.mark.parametrize(
    ("flights", "start", "until", "period"),
    [
        ((at("23:30"), at("00:40", 2)), "00:05", "00:20", (at("00:05", 2), at("00:20", 2))),
        ((at("23:30"), at("00:40", 2)), "23:50", "00:10", (at("23:50"), at("00:10", 2))),
        ((at("05:00", 2), at("08:00", 2)), "22:00", "06:00", (at("22:00"), at("06:00", 2))),
        ((at("05:00"), at("23:59")), "00:00", "12:00", (at("00:00"), at("12:00"))),
        ((at("05:00"), at("23:59")), "00:00", "24:00", (at("00:00"), at("00:00", 2))),
        ((at("05:00"), at("23:59")), "23:00", "2026-01-02T01:00", (at("23:00"), at("01:00", 2))),
    ],
)
def test_bare_times_are_dated_by_the_flights(flights, start, until, period):
    assert closed(start, until, scenario(*flights)) == period


def test_a_bare_time_is_refused_where_it_could_be_on_two_days():
    with pytest.raises(InputError, match="more than one day"):
        closed("08:10", "08:20", scenario(at("08:00"), at("09:00", 2)))
    with pytest.raises(InputError, match="no flights"):
        closed("08:10", "08:20", replace(scenario(), flights=()))


def test_offsets_are_moved_to_the_lists_zone_or_else_to_the_first_one_named():
    period = (at("08:10"), at("08:25"))
    assert closed("2026-01-01T00:10:00Z", "00:25Z", scenario(utc_offset_s=8 * HOUR)) == period
    assert closed("2026-01-01T08:10:00+08:00", "2026-01-01T00:25:00Z", scenario()) == period


def test_a_measure_on_another_day_than_the_flights_gets_a_notice():
    assert far_from_flights(read_measures(SAMPLE, scenario())) == []
    (notice,) = far_from_flights(read_measures(SAMPLE, scenario(at("08:00", 2))))
    assert "times: 1." in notice
    assert "2026-01-02" in notice


def test_a_fix_pattern_stands_for_the_fixes_that_match():
    mdi = measure_from_data({"kind": "mdi", "fixes": "b*", "interval_s": 60}, scenario())
    assert mdi.fixes == ("BRAVO",)


def test_an_arrival_may_land_on_a_runway_that_takes_no_departures():
    data = {"arrival": [{"callsign": "A", "eldt": "08:00", "runway": "18"}]}
    assert add_measures(data, scenario()).arrivals[0].runway == "18"


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("[[closure]]", "[[closures]]", "did you mean 'closure'"),
        ('"09L"\nfrom', '"09X"\nfrom', "no runway '09X'"),
        ("until = 2026-01-01T08:25:00", "until = 2026-01-01T08:10:00", "later than from"),
        ("until = 2026-01-01T08:25:00", "until = 2026-01-02", "is not a time"),
        ("from = 08:00:00", "from = 08:00", "needs seconds or quotes"),
        ('until = "08:40"', 'until = "08:20"', "later than from"),
        ('until = "08:40"', 'until = "08:70"', "is not a time"),
        ('until = "08:40"', 'until = "01/02/2026 08:40"', "is not a time"),
        ('["ALPHA"]', '["ALFA"]', "did you mean 'ALPHA'"),
        ("[[low_visibility]]", "[[low_visibility]]\ninterval_s = 1", "either interval_s or rate"),
        ("[[mdi]]", "[[mdi]]\ninterval_s = 1\n[[mdi]]", "needs fixes or dests"),
        ('old = "east"', 'old = "eats"', "did you mean 'east'"),
        ('new = ["27"]', 'new = "east"', "the same runways"),
        ('"remote"', '"remot"', "did you mean 'remote'"),
        ('"09L"\ntype', '"09"\ntype', "no runway '09'"),
        ('type = "73H"', "id = 1", "belongs to another flight"),
    ],
)
def test_a_slip_gets_its_line_and_cause(tmp_path, right, wrong, message):
    text = SAMPLE.read_text()
    (tmp_path / "slip.toml").write_text(text.replace(right, wrong))
    with pytest.raises(InputError) as caught:
        read_measures(tmp_path / "slip.toml", scenario())
    assert message in str(caught.value)
    assert caught.value.line == text[: text.index(right)].count("\n") + 1


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"match": "all"}, "match: cannot be 'all'; the choices are either, both"),
        ({"match": "both"}, "match: to match by both, give a fix and a destination"),
        ({"lifts": True}, "lifts: a fix's interval is lifted for all of its flights"),
        ({"interval_s": 60}, "needs either interval_s or rate"),
    ],
)
def test_keys_of_an_interval_that_do_not_go_together_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        add_measures({"mdi": [{"dests": "EG*", "rate": 6, **keys}]}, scenario())
