"""Small lists that are easy to misread. Each is made up after a real file."""

import json
import re
import shutil
from pathlib import Path

import pytest

LISTS = Path(__file__).parent / "lists"


@pytest.fixture
def run(dman):
    def run(name, options="", command="plan --format json"):
        shutil.copy(LISTS / name, name)
        return dman(f"{command} {name} {options}")

    return run


def column(result, key):
    assert result.status == 0, result.err
    return [flight[key] for flight in json.loads(result.out)["flights"]]


def clocks(result, key="ttot"):
    return [moment[11:16] for moment in column(result, key)]


def hints(result):
    return re.findall(r"^  (--.+?)  ", result.err, re.MULTILINE)


@pytest.mark.parametrize(
    ("name", "options", "departures", "arrivals", "notice"),
    [
        ("arr-dep-column.csv", "", "XX1", 2, "TRANSACTION as movement"),
        ("cancelled.csv", "", "XX2", 0, "as cancelled: 1 flight (XX1)"),
        ("no-origin.csv", "--home EDDF", "TST1", 0, "line 4: it has no origin"),
        ("which-home.csv", "", " ".join(f"OUT{n}" for n in range(9)), 9, "arrivee as dest"),
        ("placeholder-0000.csv", "--now 08:50", "TST1 TST3", 0, "no time. Suspended"),
        ("codeshares.csv", "--merge-codeshares", "XX1", 0, "line 3: a codeshare"),
        ("many-hints.csv", "", "2400 2401 2402", 0, "OperatingFlightNumber as callsign"),
    ],
)
def test_the_right_flights_leave(run, name, options, departures, arrivals, notice):
    result = run(name, options)
    assert column(result, "callsign") == departures.split()
    assert len(json.loads(result.out).get("arrivals", ())) == arrivals
    assert notice in result.err


@pytest.mark.parametrize(
    ("name", "options", "ttots"),
    [
        ("slots-only.csv", "", "17:55 17:57"),
        ("placeholder-0000.csv", "--now 08:50", "09:15 09:20"),
        ("scheduled-and-estimated.csv", "", "08:20 09:45"),
        ("etot-and-tobt.csv", "", "08:32"),
        ("etot-later.csv", "", "08:25"),
        ("foreign-wake-letters.csv", "--method fcfs", "08:15 08:17"),
        ("cobt-asrt.csv", "", "08:55"),
    ],
)
def test_they_leave_at_the_right_times(run, name, options, ttots):
    assert clocks(run(name, options)) == ttots.split()


def test_an_estimate_beside_a_schedule_is_the_tobt(run):
    assert clocks(run("scheduled-and-estimated.csv"), "tsat") == ["08:05", "09:30"]


def test_an_early_call_does_not_start_a_flight_before_its_cobt(run):
    result = run("cobt-asrt.csv")
    assert (clocks(result, "ardt"), clocks(result, "tsat")) == (["08:01"], ["08:40"])


def test_two_airports_are_a_question(run):
    asked = run("two-airports.json")
    assert (asked.status, hints(asked)) == (2, ["--home EDDF", "--home LIRF"])
    assert column(run("two-airports.json", hints(asked)[0]), "type") == ["A320", "B738"]


def test_an_a380_given_as_heavy_is_checked_as_what_it_is(run):
    result = run("a380-as-heavy.csv", command="check")
    assert result.status == 1
    assert "J→M" in result.out and "contradicts the type A388" in result.err


@pytest.mark.parametrize(
    ("name", "types"),
    [("flight-plan-type.csv", "A320 B738"), ("type-names.csv", "BCS3 A21N CRJ9 AT72 A320")],
)
def test_every_type_is_known(run, name, types):
    assert sorted(column(run(name), "type")) == sorted(types.split())


def test_unknown_types_are_the_first_notice_with_their_cost_and_a_remedy(run):
    result = run("no-types.csv", "--method fcfs")
    assert "20 take-offs an hour" in result.err.splitlines()[0]
    assert set(column(run("no-types.csv", hints(result)[0]), "wake")) == {"M"}


def test_an_error_in_one_row_offers_to_skip_it(dman):
    asked = dman("plan list.csv", "callsign,type,eobt\nA1,A320,0800\nA2,A320,soon\n")
    assert (asked.status, hints(asked)) == (2, ["--skip-bad-rows"])
    assert column(dman("plan list.csv --format json --skip-bad-rows"), "callsign") == ["A1"]


def test_each_answer_about_an_unread_column_can_be_typed(dman):
    rows = "callsign,type,eobt,Zeit\nA1,A320,0800,08:40\nA2,A320,0801,\nA3,A320,0802,\n"
    options = hints(dman("plan list.csv", rows))
    assert options == ["--column ctot=4", "--column tobt=4", "--ignore 4"]
    last = [clocks(dman(f"plan list.csv --format json {option}"))[-1] for option in options]
    assert last == ["08:35", "08:55", "08:17"]
