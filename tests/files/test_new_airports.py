from dataclasses import replace
from math import dist

import pytest

from dman_gui.files.airports import (
    airport_from_data,
    airport_to_data,
    completed,
    load_airport,
    propose_airport,
)
from dman_gui.files.layouts import read_layout
from dman_gui.files.lists import ListMapping, import_table, pasted_table
from dman_gui.files.scenarios import read_day, write_day
from dman_gui.files.times.zones import parse_zone
from dman_gui.files.toml import DataError
from dman_gui.files.world import all_aerodromes, find_aerodrome, search_aerodromes
from dman_gui.model.day import Day
from dman_gui.model.errors import InputError
from dman_gui.model.geometry import bearing, turn
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import hhmm
from dman_gui.rules.ground.network import network_of
from tests.support.layout_files import apt_airport, apt_dat
from tests.support.schematics import blemishes, faults


def imported(text, airport=None, **mapping):
    return import_table(pasted_table(text), airport, ListMapping(**mapping))


def dependent(airport, one, other):
    return any(group.wake and group.arrivals for group in airport.dependencies(one, other))


def test_every_airport_of_the_table_has_a_zone_and_a_code_of_its_own():
    aerodromes = list(all_aerodromes())
    assert len({aerodrome.code for aerodrome in aerodromes}) == len(aerodromes) > 5000
    for zone in {aerodrome.time_zone for aerodrome in aerodromes}:
        parse_zone(zone)


@pytest.mark.parametrize(
    ("typed", "code"), [(" egll", "EGLL"), ("Lhr", "EGLL"), ("SPIM", "SPJC"), ("TAO", "ZSQD")]
)
def test_any_of_an_airports_codes_finds_it(typed, code):
    assert find_aerodrome(typed).code == code


@pytest.mark.parametrize(
    ("text", "code"),
    [("zurich", "LSZH"), ("ohare", "KORD"), ("new york", "KJFK"), ("hethrow", "EGLL")],
)
def test_a_search_puts_the_likeliest_first(text, code):
    assert search_aerodromes(text)[0].code == code


@pytest.mark.parametrize("text", ["", "E.LL", "(", "机场", "EGLL\n,"])
def test_odd_text_is_no_code(text):
    with pytest.raises(InputError, match="is not in the table"):
        propose_airport(text)


def test_heathrows_runways_are_where_they_really_are():
    airport = propose_airport("lhr").airport
    assert (airport.icao, airport.time_zone) == ("EGLL", "Europe/London")
    assert list(airport.runways) == ["27R", "27L", "09L", "09R"]
    start, end = (each.position for each in airport.layout.ends_from("27R"))
    assert dist(start, end) == pytest.approx(3902, abs=15)
    assert turn(bearing(start, end), 269.7) < 0.5
    assert airport.dependent_runways == ()
    assert [c.runways for c in airport.configurations.values()] == [("27R", "27L"), ("09L", "09R")]


def test_close_parallels_and_crossings_depend_on_each_other_from_either_end():
    paris, zurich = (propose_airport(code).airport for code in ("LFPG", "LSZH"))
    assert dependent(paris, "26R", "26L") and dependent(paris, "09L", "09R")
    assert not dependent(paris, "26R", "27L")
    assert set(next(iter(paris.configurations.values())).runways) == {"26R", "27L"}
    assert dependent(zurich, "28", "16") and dependent(zurich, "10", "34")
    assert not dependent(zurich, "14", "16")


@pytest.mark.parametrize(
    ("code", "scheme", "after_s"),
    [
        ("KSFO", "faa-cwt", 300),
        ("PHNL", "faa-cwt", 300),
        ("EDDM", "recat-eu", 600),
        ("ZBAA", "icao", 600),
        ("LIM", "icao", 600),
    ],
)
def test_the_region_gives_the_wake_scheme_and_slot_window(code, scheme, after_s):
    airport = propose_airport(code).airport
    assert (airport.wake.name, airport.slot_window_s) == (scheme, (300, after_s))


def test_closed_runways_and_helipads_are_left_out_and_a_guessed_position_is_said():
    chicago = propose_airport("KORD")
    assert "14L" not in chicago.airport.runways
    assert any("where 09C/27C lies" in text for text in chicago.assumptions)
    assert set(propose_airport("KLGA").airport.runways) == {"04", "22", "13", "31"}


@pytest.mark.parametrize("code", ["EGLL", "KJFK", "EHAM", "LSZH", "ZSPD", "KSFO", "EGJJ", "TNCS"])
def test_a_schematic_is_connected_and_tidy(code):
    layout = propose_airport(code).airport.layout
    assert layout.is_schematic
    assert [*faults(layout), *blemishes(layout)] == []


@pytest.mark.parametrize("code", ["KORD", "KBOS", "KMDW", "KDCA"])
def test_a_schematic_on_awkward_runways_can_still_be_used(code):
    assert list(faults(propose_airport(code).airport.layout)) == []


@pytest.mark.parametrize("name", ["EGLL", "EGKK", "zspd", "kewr"])
def test_any_one_section_on_the_way_to_the_main_runway_can_be_closed(name):
    airport = load_airport(name)
    layout, runway = airport.layout, next(iter(airport.runways))
    network, stand = network_of(layout), layout.stands[9]
    route = network.routes(stand, runway)[0]
    ends = ((layout.nodes[e.start], layout.nodes[e.end]) for e in layout.edges)
    middles = [((a[0] + b[0]) / 2, (a[1] + b[1]) / 2) for a, b in ends]
    sections = {network.section_at(middles[number]) for number in route.edges}
    away = [section for section in sections if route.edges[0] not in section]
    cut_off = [s for s in away if not network.routes(stand, runway, closed=s)]
    assert len(away) > 3
    assert len(cut_off) <= 2  # Only the last metres, before the two holding points part.


def test_pudongs_aprons_are_piers_beside_their_nearest_runway():
    layout = load_airport("zspd").layout
    network = network_of(layout)
    stands = {stand.name: stand for stand in layout.stands}
    for name, nearer, further in (("7L01", "34", "35R"), ("5W01", "35R", "34")):
        near, far = (network.routes(stands[name], runway)[0] for runway in (nearer, further))
        assert near.length_m < far.length_m and near.crossings == ()


def test_a_schematic_is_stored_as_its_key_only_while_that_would_draw_it_again():
    airport = load_airport("EGLL")
    assert airport_to_data(airport)["layout"] == "schematic"
    renamed = replace(airport, icao="ZZZZ")
    assert airport_from_data(airport_to_data(renamed)) == renamed
    with pytest.raises(DataError, match="layout: there is no schematic for ZZZZ"):
        airport_from_data({"runways": ["09"], "layout": "schematic"})


def test_a_saved_day_needs_no_table_to_have_its_schematic(tmp_path, monkeypatch):
    day = Day.of(Scenario(airport=load_airport("zspd")))
    write_day(day, tmp_path / "day.dman")
    monkeypatch.setattr("dman_gui.files.airports.reading.find_aerodrome", lambda code: None)
    assert read_day(tmp_path / "day.dman").scenario.airport == day.scenario.airport


def test_a_layouts_runways_and_flows_win(tmp_path):
    flow = ["1000 Easterly", "1110 09 11920 departures jets 000359 000359 Main"]
    (tmp_path / "apt.dat").write_text(apt_dat(apt_airport("EDDF", *flow)))
    proposal = propose_airport("EDDF", read_layout(tmp_path / "apt.dat", "EDDF"))
    assert list(proposal.airport.runways) == ["09", "27"]
    assert proposal.airport.configurations["Easterly"].runways == ("09",)
    assert any("07C/25C" in text and "numbers otherwise" in text for text in proposal.assumptions)


def test_a_new_airport_takes_a_lists_fixes_stands_and_spellings():
    rows = "callsign,runway,sid,stand,eobt\nA1,RWY 27R,CPT3F,512,0800\nA2,9r,BPK7G,Gate 101,0800"
    result = imported(rows, load_airport("EGLL"))
    assert [(f.runway, f.fix) for f in result.scenario.flights] == [("27R", "CPT"), ("09R", "BPK")]
    assert result.scenario.airport.fixes["CPT"].interval_s == 120
    assert any("takes those of the list" in notice for notice in result.notices)


def test_flights_without_a_runway_go_the_way_of_the_others():
    airport = imported("callsign,runway,eobt\nA1,9R,0800\nA2,,0800", load_airport("EGLL"))
    assert next(iter(airport.scenario.airport.runways)) == "09R"


def test_a_plain_airport_takes_no_fixes_from_sids_alone():
    airport = airport_from_data({"runways": ["09"]})
    assert imported("callsign,sid,eobt\nA1,CPT3F,0800", airport).scenario.airport == airport


@pytest.mark.parametrize(
    ("eobt", "zone", "shown", "offset_s"),
    [
        ("2026-07-01T08:00Z", "", "09:00", 3600),
        ("2026-01-01T08:00Z", "", "08:00", 0),
        ("2026-07-01T08:00Z", "UTC", "08:00", 0),
        ("2026-07-01T08:00", "", "08:00", None),
    ],
)
def test_only_times_with_a_zone_go_to_the_airports_clock(eobt, zone, shown, offset_s):
    scenario = imported(f"callsign,eobt\nA1,{eobt}", load_airport("EGLL"), time_zone=zone).scenario
    assert (hhmm(scenario.flights[0].eobt), scenario.utc_offset_s) == (shown, offset_s)


def test_a_wrong_time_zone_is_named():
    with pytest.raises(DataError, match="time_zone: 'Europe/Lundon' is not a time zone"):
        airport_from_data({"runways": ["09"], "time_zone": "Europe/Lundon"})


@pytest.mark.parametrize(
    ("origin", "runway", "offered"),
    [("LHR", "9L", "EGLL"), ("EGLL", "23", ""), ("QQQQ", "09", ""), ("ZSPD", "17L", "PVG")],
)
def test_a_list_is_offered_its_origin_if_that_has_its_runways(origin, runway, offered):
    rows = f"callsign,origin,runway,eobt\nA1,{origin},{runway},0800"
    assert imported(rows).offered == offered


def test_completing_keeps_what_the_user_has_set():
    rules = {"runways": {"4L": {"min_interval_s": 75}}, "fixes": {"MERIT": {}}, "name": "Mine"}
    own = airport_from_data(rules)
    airport = completed(own, propose_airport("KJFK"))
    assert (airport.name, airport.fixes, airport.wake.name) == ("Mine", own.fixes, "faa-cwt")
    assert (len(airport.runways), next(iter(airport.runways.values()))) == (8, own.runways["4L"])
    assert dependent(airport, "4L", "31L")
    assert completed(own, propose_airport("EGLL")) is None
