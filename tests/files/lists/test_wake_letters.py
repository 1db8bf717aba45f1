from dataclasses import replace

import pytest

from dman_gui.files.lists import Field, read_list
from dman_gui.files.wake import load_scheme
from dman_gui.rules.departures import resolve
from dman_gui.solver.planner import solve_fcfs
from tests.support.building import plain_airport


@pytest.mark.parametrize(
    ("leader", "follower", "gap_s"),
    [("B77W,H", "A320,M", 120), (",H", "A320,", 180), ("B77W,H", "A320,F", 60)],
)
def test_icao_letters_are_not_read_as_the_faas(tmp_path, leader, follower, gap_s):
    path = tmp_path / "list.csv"
    path.write_text(f"callsign,type,wake,eobt\nA,{leader},08:00\nB,{follower},08:00\n")
    airport = replace(plain_airport(60), wake=load_scheme("faa-cwt"))
    first, second = solve_fcfs(read_list(path, airport).scenario).flights
    assert second.ttot - first.ttot == gap_s


@pytest.mark.parametrize(
    ("scheme", "header", "rows", "categories"),
    [
        ("icao", "CWT", "C56X,H", "M"),
        ("icao", "wake", "B77W,B C56X,H", "H M"),
        ("icao", "wake", "C56X,H", "M"),
        ("icao", "CWT", ",B ,H ,I ,A", "H M L ?"),
        ("icao", "RECAT", ",B ,D", "H M"),
        ("icao", "Qx", ",H ,M", "H M"),
        ("icao", "wake", "A388,H A320,H", "J H"),
        ("recat-eu", "CWT", "A320,F B77W,B", "D B"),
        ("recat-eu", "wake", "A320,F B738,F E190,F", "D D E"),
        ("faa-cwt", "CWT", ",H", "H"),
        ("faa-cwt", "wake", "A320,F ,H", "F H"),
    ],
)
def test_letters_mean_what_their_own_scheme_says(read, scheme, header, rows, categories):
    text = f"callsign,eobt,type,{header}\n" + "".join(f"A,0800,{row}\n" for row in rows.split())
    scenario = read(text, replace(plain_airport(60), wake=load_scheme(scheme))).scenario
    assert [departure.wake for departure in resolve(scenario)] == categories.split()


def test_an_assumed_type_is_only_for_flights_without_a_letter(read):
    imported = read("callsign,wake,eobt\nA,H,0800\nB,,0800\n", defaults={Field.TYPE: "A320"})
    assert [flight.type for flight in imported.scenario.flights] == ["", "A320"]
    assert not imported.doubts


def test_an_airport_that_lists_no_types_keeps_its_own_letters(read):
    own = replace(load_scheme("faa-cwt"), name="", types={})
    imported = read("callsign,type,CWT,eobt\nA,B77W,B,0800\n", replace(plain_airport(60), wake=own))
    assert imported.scenario.flights[0].wake == "B"


def test_an_assumed_letter_is_only_for_unknown_types(read):
    text = "callsign,type,eobt\nA,B77W,0800\nB,,0800\nC,Jet,0800\n"
    scenario = read(text, defaults={Field.WAKE: "M"}).scenario
    assert [departure.wake for departure in resolve(scenario)] == ["H", "M", "M"]
