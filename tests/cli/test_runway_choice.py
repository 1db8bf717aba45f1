"""`--choose-runways` on `dman plan` and `dman live`."""

import io
import json
from pathlib import Path

import pytest

AIRPORT = """format = 1
icao = "ZZZZ"
[runways.A]
min_interval_s = 300
[runways.B]
min_interval_s = 300
[taxi.aprons]
WEST = { A = 10, B = 11 }
"""
PAIR = "callsign,type,runway,apron,eobt\nONE,A320,{0},WEST,{1}\nTWO,A320,{0},WEST,{1}\n"
PLAN = "plan list.csv --airport two.toml"


@pytest.fixture(autouse=True)
def airport(dman):
    Path("two.toml").write_text(AIRPORT)


def test_the_table_says_who_was_moved_and_what_that_saves(dman):
    out = dman(f"{PLAN} --choose-runways", PAIR.format("A", "0800")).out
    assert "Delay Extra taxi Moved from" in " ".join(out.split())
    assert "08:11:00 08:11:00 08:00:00 1:00 1:00 A" in " ".join(out.split())
    assert "moves 1 flight. That saves 240 s of delay against the best plan on the listed" in out


def test_the_saving_counts_the_longer_taxi_to_a_listed_runway_too(dman):
    """On B the two wait 0 and 300 s, and each taxis 60 s longer than it would to A."""
    run = dman(f"{PLAN} --choose-runways --format json", PAIR.format("B", "0800"))
    document = json.loads(run.out)
    figures = [document[key] for key in ("total_delay_s", "flights_moved", "runway_saving_s")]
    assert figures == [60, 1, 360]
    flights = [(f["runway"], f["listed_runway"], f["extra_taxi_s"]) for f in document["flights"]]
    assert flights == [("A", "B", None), ("B", None, 60)]


def test_a_slot_that_the_choice_keeps_is_named(dman):
    rows = "callsign,type,runway,apron,eobt,ctot\n" + "".join(
        f"{name},A320,A,WEST,0800,0802\n" for name in ("ONE", "TWO")
    )
    assert "It keeps 1 more slot." in dman(f"{PLAN} --choose-runways", rows).out


def test_nothing_is_said_of_runway_choice_while_it_is_off(dman):
    run = dman(f"{PLAN} --format json", PAIR.format("A", "0800"))
    assert not any(word in run.out + run.err for word in ("moved", "listed", "saving", "choice"))


def test_the_demos_saving_is_the_difference_of_its_two_plans_and_its_export_is_checked(dman):
    off, on = (
        json.loads(dman(f"plan pudong-peak --{flag} --format json").out)
        for flag in ("no-choose-runways", "choose-runways")
    )
    assert on["runway_saving_s"] == off["total_delay_s"] - on["total_delay_s"] > 0
    assert "Runway choice moves" in dman("plan pudong-peak --choose-runways -o plan.csv").err
    checked = dman("check plan.csv --airport zspd")
    assert (checked.status, "not used" in checked.err) == (0, False)


def test_a_feed_is_told_once_of_a_new_runway_for_a_flight_with_a_tsat(dman, monkeypatch):
    closure = {"kind": "closure", "runway": "A", "from": "08:00", "until": "09:00"}
    lines = [
        {"at": "2026-03-01T07:50:00"},
        {"at": "2026-03-01T07:51:00", "reports": [{"measure": closure}]},
        {"at": "2026-03-01T07:52:00"},
    ]
    text = "".join(json.dumps(line) + "\n" for line in lines)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
    rows = "callsign,type,runway,apron,eobt\nONE,A320,A,WEST,2026-03-01 08:00\n"
    out = dman("live list.csv --airport two.toml --choose-runways", rows).out
    answers = [(a["flights"][0]["runway"], a["alerts"]) for a in map(json.loads, out.splitlines())]
    assert answers == [("A", []), ("B", ["ONE now has runway B instead of A."]), ("B", [])]
