import pytest

from dman_gui.cli import main
from dman_gui.files.airports import airport_from_data, airport_to_toml
from dman_gui.files.toml import DataError, parse_toml
from dman_gui.model.flight import EDCT_WINDOW_S
from dman_gui.rules.checker import check, slot_misses
from dman_gui.solver.planner import solve
from tests.support.building import at, flight, plain_airport, scenario, ttots

OWN = {"slot_window_s": EDCT_WINDOW_S}


@pytest.mark.parametrize(
    ("airport", "own", "late_s"),
    [({}, {}, []), (OWN, {}, [240]), ({}, OWN, [240]), (OWN, {"slot_window_s": (0, 540)}, [])],
)
def test_a_slot_closes_by_the_flights_window_or_else_the_airports(airport, own, late_s):
    day = scenario(flight("A", "0800", ctot=at("0830"), **own), airport=plain_airport(**airport))
    assert [miss.seconds for miss in slot_misses(day, {1: at("0839")})] == late_s


def test_a_flight_waits_until_its_own_window_opens():
    day = scenario(flight("A", "0800", ctot=at("0830"), slot_window_s=(60, 60)))
    assert ttots(solve(day)) == {"A": "0829"}
    assert [breach.seconds for breach in check(day, {1: at("0825")}, shift_limit=False)] == [240]


def test_the_flight_whose_window_closes_sooner_goes_first():
    slotted = {"ctot": at("0806")}
    day = scenario(flight("A", "0800", **slotted), flight("B", "0800", **slotted, **OWN))
    assert ttots(solve(day)) == {"B": "0810", "A": "0812"}


def test_the_airports_window_is_read_and_written():
    airport = airport_from_data({"slot_window_min": [2.5, 5], "runways": ["09"]})
    assert airport.slot_window_s == (150, 300)
    assert parse_toml(airport_to_toml(airport), "", airport_from_data) == airport


@pytest.mark.parametrize("window", [5, [5], [-5, 10], [5, 5, 5], "5"])
def test_a_window_needs_two_lengths(window):
    with pytest.raises(DataError) as error:
        airport_from_data({"slot_window_min": window, "runways": ["09"]})
    assert error.value.keys[0] == "slot_window_min"


@pytest.mark.parametrize(("column", "breaches"), [("edct", 1), ("ctot", 0)])
def test_40_the_check_names_a_take_off_nine_minutes_after_an_edct(
    tmp_path, capsys, column, breaches
):
    (tmp_path / "list.csv").write_text(f"callsign,type,eobt,{column},ttot\nA,A320,0810,0830,0839\n")
    with pytest.raises(SystemExit) as end:
        main(["check", str(tmp_path / "list.csv")])
    assert (end.value.code, capsys.readouterr().out.count("misses its slot")) == (
        breaches,
        breaches,
    )
