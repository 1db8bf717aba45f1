import json
import subprocess
import sys
from datetime import datetime

import pandas as pd
import pytest

import dman_gui

AIRPORT = """
runways = { 09 = { min_interval_s = 120 }, 13 = { min_interval_s = 120 } }
fixes = { NORTH = { runway = "13", dests = ["EG*"] } }
taxi = { default_min = 10 }
stability = { runway_buffer_s = 0 }
"""
FLIGHTS = """callsign,type,eobt
TST1,A320,2026-03-01 08:00
TST2,A320,2026-03-01 08:00
TST3,A320,2026-03-01 12:00
"""


def on(clock):
    return f"2026-03-01T{clock}:00"


@pytest.fixture
def files(tmp_path):
    (tmp_path / "day.csv").write_text(FLIGHTS)
    (tmp_path / "field.toml").write_text(AIRPORT)
    return tmp_path / "day.csv", tmp_path / "field.toml"


@pytest.fixture
def live(files):
    day = dman_gui.Live(*files)
    day.step(on("07:50"))
    return day


def column(answer, key):
    assert answer["refused"] == []
    return {row["callsign"]: row[key] and row[key][-8:-3] for row in answer["flights"]}


def test_each_line_gets_one_flushed_answer_and_a_bad_one_does_not_end_the_day(files):
    command = [sys.executable, "-m", "dman_gui", "live", files[0], "--airport", files[1]]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:

        def ask(line):
            process.stdin.write(line + b"\r\n")
            process.stdin.flush()
            return json.loads(process.stdout.readline())

        reports = [
            {"callsign": "TST1", "state": "ready"},
            {"callsign": "TST2", "tobt": on("08:20")},
        ]
        first = ask(json.dumps({"at": on("08:02"), "reports": reports}).encode())
        for bad in (b"", b"{", b"\xff\xfe", b"[]", b"[" * 100_000):
            answer = ask(bad)
            assert (len(answer["refused"]), answer | {"refused": []}) == (1, first)
        assert ask(b'\xef\xbb\xbf{"at": "08:03"}')["at"] == on("08:03")
        process.stdin.close()
    assert process.returncode == 0
    assert first == {
        "format": 1,
        "at": on("08:02"),
        "flights": [
            {"callsign": name, "state": state, "runway": "09"}
            | {"tsat": on(start), "start_at": on(start), "ttot": on(ttot)}
            for name, state, start, ttot in (
                ("TST1", "ready", "08:02", "08:12"),
                ("TST2", "planned", "08:20", "08:30"),
            )
        ],
        "alerts": [],
        "refused": [],
    }


@pytest.mark.parametrize(
    ("report", "words"),
    [
        ({"callsign": "NOBODY", "state": "ready"}, "reports[2].callsign: there is no flight"),
        ({"callsign": "TST2", "state": "redy"}, "did you mean 'ready'"),
        ({"callsign": "TST2", "tbot": "08:10"}, "did you mean 'tobt'"),
        ({"callsign": "TST2", "tobt": "soon"}, "reports[2].tobt: 'soon' is not a time"),
        ({"callsign": "TST2", "tobt": "2062-03-01T08:00"}, "over a year"),
        ({"callsign": "TST2", "eobt": None}, "TST2 has no EOBT, TOBT or ETOT"),
        ({"callsign": "TST2"}, "says nothing about TST2"),
        ({"state": "ready"}, "callsign: is missing"),
        (
            {"measure": {"kind": "closure", "runway": "18", "from": "8:00", "until": "9:00"}},
            "no runway '18'",
        ),
        ({"flight": {"callsign": "NEW"}}, "reports[2].flight"),
        ("ready", "needs a table"),
    ],
)
def test_a_line_with_one_bad_report_is_refused_whole_and_names_the_fault(live, report, words):
    before = live.step(on("07:50"))
    answer = live.step(on("07:55"), [{"callsign": "TST1", "state": "ready"}, report])
    (refusal,) = answer["refused"]
    assert words in refusal
    assert answer | {"refused": []} == before


def test_the_clock_never_goes_back(live):
    answer = live.step(on("07:49"))
    assert (answer["at"], "does not go back" in answer["refused"][0]) == (on("07:50"), True)


def test_any_true_run_of_states_is_taken_and_an_earlier_state_corrects_a_mistake(live):
    states = ["airborne", "off-block", "cancelled", "ready", "ready", "suspended", "at-runway"]
    seen = []
    for state in states:
        answer = live.step(on("08:00"), [{"callsign": "tst1", "state": state}])
        assert answer["refused"] == []
        seen += [row["state"] for row in answer["flights"] if row["callsign"] == "TST1"] or [None]
    assert seen == [None, "off-block", None, "ready", "ready", None, "at-runway"]


def test_null_withdraws_a_time(live):
    assert (
        column(live.step(on("07:50"), [{"callsign": "TST1", "ctot": "0900"}]), "ttot")["TST1"]
        == "08:55"
    )
    assert (
        column(live.step(on("07:51"), [{"callsign": "TST1", "ctot": None}]), "ttot")["TST1"]
        < "08:13"
    )


def test_new_flights_measures_and_arrivals_are_read_like_their_files(live):
    reports = [
        {"flight": {"callsign": "NEW1", "type": "B738", "dest": "EGLL", "eobt": "08:05"}},
        {"flight": {"callsign": "NEW1", "eobt": datetime(2026, 3, 1, 8, 5), "taxi_min": 20}},
        {"measure": {"kind": "closure", "runway": "09", "from": "08:00", "until": "08:30"}},
        {"arrival": {"callsign": "IN1", "runway": "09", "eldt": "08:32"}},
    ]
    answer = live.step(on("07:50"), reports)
    assert column(answer, "ttot") == {"NEW1": "08:25", "TST1": "08:30", "TST2": "08:33"}
    assert answer["flights"][0]["runway"] == "13"


def test_flights_whose_time_passed_before_the_clock_began_or_while_it_leapt_have_expired(files):
    for steps in (["13:00"], ["06:00", "13:00"]):
        day = dman_gui.Live(*files)
        answer = [day.step(on(clock)) for clock in steps][-1]
        assert (answer["flights"], len(answer["alerts"])) == ([], 3)
        answer = day.step(on("13:00"), [{"callsign": "TST3", "state": "ready"}])
        assert (column(answer, "tsat"), len(answer["alerts"])) == ({"TST3": "13:00"}, 2)


def test_a_tsat_is_issued_forty_minutes_ahead_without_any_report(live):
    for minute in range(0, 200, 10):
        answer = live.step(on(f"{8 + minute // 60:02}:{minute % 60:02}"))
    assert (answer["flights"], column(live.step(on("11:20")), "tsat")) == ([], {"TST3": "12:00"})


def test_a_callsign_that_flies_twice_means_the_flight_in_hand(files):
    twice = pd.DataFrame(
        {"callsign": ["A1", "A1"], "type": "A320", "eobt": [on("08:00"), on("08:30")]}
    )
    day = dman_gui.Live(twice, files[1])
    day.step(on("08:00"), [{"callsign": "A1", "state": "off-block"}])
    for _ in range(2):
        answer = day.step(on("08:25"), [{"callsign": "A1", "state": "airborne"}])
    assert column(answer, "tsat") == {"A1": "08:30"}


def test_times_with_an_offset_are_put_on_the_lists_clock(files):
    frame = pd.DataFrame({"callsign": ["A1"], "type": "A320", "eobt": [on("08:00") + "+08:00"]})
    reports = [{"flight": {"callsign": "B1", "type": "A320", "eobt": on("00:10") + "Z"}}]
    answer = dman_gui.Live(frame, files[1]).step(on("00:00") + "Z", reports)
    assert [row["tsat"] for row in answer["flights"]] == [
        on("08:00") + "+08:00",
        on("08:10") + "+08:00",
    ]


def test_a_measure_that_is_sent_again_is_revised_or_withdrawn(live):
    def ttots(measure, **more):
        return list(column(live.step(on("07:50"), [{"measure": measure, **more}]), "ttot").values())

    closure = {"kind": "closure", "runway": "09", "from": "08:05"}
    assert ttots(closure | {"until": "09:00"}) == ["09:00", "09:02"]
    assert ttots(closure | {"until": "08:20"}) == ["08:20", "08:22"]
    fog = {"kind": "low_visibility", "interval_s": 180}
    assert ttots(fog) == ["08:20", "08:23"]
    assert ttots(fog, state="cancelled") == ["08:20", "08:22"]


def test_a_flight_that_never_reports_at_the_runway_is_due_once_its_time_has_come(live):
    live.step(on("08:00"), [{"callsign": "TST1", "state": "off-block"}])
    assert column(live.step(on("08:11")), "ttot")["TST1"] == "08:11"


def test_a_slot_is_not_left_to_its_last_seconds(files):
    frame = pd.DataFrame(
        {"callsign": [f"F{n}" for n in range(10)], "type": "A320", "eobt": on("08:00")}
    )
    files[1].write_text(AIRPORT.replace("runway_buffer_s = 0", ""))
    day = dman_gui.Live(frame, files[1])
    day.step(on("08:00"), [{"callsign": name, "state": "ready"} for name in frame.callsign])
    answer = day.step(on("08:00"), [{"callsign": "F9", "ctot": "08:14"}])
    assert (column(answer, "tsat")["F9"], column(answer, "ttot")["F9"]) == ("08:00", "08:10")


def test_a_second_call_overrides_the_tobt_that_followed_the_first(live):
    ready, later = {"callsign": "TST1", "state": "ready"}, {"callsign": "TST1", "tobt": "08:30"}
    assert column(live.step(on("08:00"), [ready, later]), "start_at")["TST1"] == "08:30"
    assert column(live.step(on("08:10"), [ready]), "start_at")["TST1"] == "08:10"


def test_a_tobt_goes_to_the_leg_that_is_still_to_fly(files):
    twice = pd.DataFrame({"callsign": "A1", "type": "A320", "eobt": [on("08:00"), on("10:00")]})
    day = dman_gui.Live(twice, files[1])
    day.step(on("08:10"), [{"callsign": "A1", "state": "airborne"}])
    day.step(on("08:30"), [{"callsign": "A1", "tobt": "10:20"}])
    assert column(day.step(on("09:50")), "tsat") == {"A1": "10:20"}


def test_a_new_flight_may_already_be_airborne(live):
    flown = {"callsign": "V", "eobt": "07:30", "type": "A320", "state": "airborne"}
    assert "V" not in column(live.step(on("07:50"), [{"flight": flown}]), "tsat")


def test_the_first_zone_named_is_the_lists_and_fractions_do_not_put_the_clock_ahead(live):
    live.step("2026-03-01T08:00:00+08:00")
    assert live.step("2026-03-01T00:01:00.9Z")["at"] == on("08:01")
