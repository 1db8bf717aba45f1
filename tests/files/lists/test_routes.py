"""Fitting a list to an airport, and an airport to a list."""

from dataclasses import replace

import pytest

from dman_gui.files.airports import load_airport
from dman_gui.model.airport import Fix
from dman_gui.model.errors import InputError


@pytest.fixture
def airport():
    fixes = [
        Fix(name="PIKAS", sids=("NORTH*",), dests=("ZB*",)),
        Fix(name="LAMEN", bearings=(350, 120)),
        Fix(name="ODULO"),
    ]
    return replace(load_airport("zspd"), fixes={fix.name: fix for fix in fixes})


@pytest.mark.parametrize(
    ("cells", "fix"),
    [
        ("odulo,,ZBAA", "ODULO"),
        ("ODULO1D,,", "ODULO"),
        (",ODUL2A,ZBAA", "ODULO"),
        (",ODU-01D,", "ODULO"),
        (",NORTH3,", "PIKAS"),
        (",,ZBAA", "PIKAS"),
        (",,PEK", "PIKAS"),
        (",,RJAA", "LAMEN"),
        (",,VHHH", ""),
        (",WEST1A,", ""),
    ],
)
def test_a_missing_fix_comes_from_the_sid_then_the_destination(read, airport, cells, fix):
    imported = read(f"callsign,eobt,fix,sid,dest\nA,0800,{cells}\n", airport)
    assert imported.scenario.flights[0].fix == fix
    assert any(notice.startswith("No fix") for notice in imported.notices) == (not fix)


@pytest.mark.parametrize(
    ("column", "cell", "nearest"), [("fix", "PIKSA", "PIKAS"), ("runway", "35L", "35R")]
)
def test_a_name_that_the_airport_lacks_gets_its_cell_and_a_suggestion(read, column, cell, nearest):
    with pytest.raises(InputError, match=f"line 2, column {column}: .*did you mean '{nearest}'"):
        read(f"callsign,eobt,{column}\nA,0800,{cell}\n", "zspd")


def test_a_stand_column_may_name_aprons(read):
    imported = read("callsign,eobt,Stand\nA,0800,7l\nB,0800,999\n", "zspd")
    assert [flight.apron for flight in imported.scenario.flights] == ["7L", ""]
    assert "ZSPD has no apron for the stands 999." in imported.notices


def test_an_unknown_wake_category_or_apron_is_said(read):
    said = " ".join(read("callsign,eobt,wake,apron\nA,0800,Q,9Z\n", "zspd").notices)
    assert "no wake category Q" in said
    assert "aprons 9Z" in said


@pytest.mark.parametrize(
    ("cells", "icao"),
    [
        ("34,HSN,", "ZSPD"),
        (",BIGGY,", "KEWR"),
        (",,PVG", "ZSPD"),
        ("34,,", "ZZZZ"),
        ("16,HSN,", "ZZZZ"),
        ("22R,WHITE,JFK", "KJFK"),
    ],
)
def test_a_built_in_airport_is_used_only_for_a_list_that_belongs_to_it(read, cells, icao):
    imported = read(f"callsign,eobt,runway,fix,origin\nA,0800,{cells}\n")
    assert imported.scenario.airport.icao == icao
    assert any(notice.startswith("No airport was given") for notice in imported.notices)


def test_an_airport_is_built_from_the_list_and_its_assumptions_are_shown(read):
    imported = read(
        "callsign,eobt,runway,sid\nA,0800,09L,BPK7F\nB,0800,9L,BPK5J\nC,0800,27,DET2F\n"
    )
    airport = imported.scenario.airport
    assert list(airport.runways) == ["09L", "27"]
    assert {fix.name: fix.runway for fix in airport.fixes.values()} == {"BPK": "09L", "DET": "27"}
    assert airport.wake.name == "icao"
    assert [flight.runway for flight in imported.scenario.flights] == ["09L", "09L", "27"]
    assert any(
        "60 s between" in notice and "120 s on each fix" in notice for notice in imported.notices
    )
