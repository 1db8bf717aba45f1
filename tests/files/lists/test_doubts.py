"""What no airport has is said first, and an option that did nothing says so."""

from datetime import time

import pytest

from dman_gui.files.lists import Field, ListMapping, RowKind
from dman_gui.files.samples import SAMPLES


def rows(count, every_s, line):
    times = (8 * 3600 + n * every_s for n in range(count))
    clocks = (f"{t // 3600:02}:{t // 60 % 60:02}" for t in times)
    return "".join(line.format(n=n, time=clock) + "\n" for n, clock in enumerate(clocks))


ORDINARY = "callsign,type,eobt\n" + rows(30, 120, "TST{n},A320,{time}")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("callsign,type,eobt,taxi_min\nA1,A320,0800,0\n", "taxi-unit"),
        ("callsign,type,eobt,taxi_min\nA1,A320,0800,720\n", "taxi-unit"),
        ("callsign,type,eobt,etot\nA1,A320,0800,0930\n", "etot-as-tobt"),
        ("callsign,type,wake,eobt\nA1,B77W,M,0800\n", "wake-letters"),
        ("callsign,type,eobt,atot\nA1,A320,0800,0815\n", "flown"),
        ("callsign,Qx,type,eobt\n" + rows(30, 120, "DLH,TST{n},A320,{time}"), "few-callsigns"),
        ("callsign,type,gate,eobt\nA1,A320,5,0800\nB2,A320,5,0800\n", "codeshares"),
        ("callsign,type,dest,eobt\n" + rows(12, 15, "TST{n},A320,LHR,{time}"), "codeshares"),
        (ORDINARY.replace("A320", "Jet"), "unknown-types"),
    ],
)
def test_a_doubt_comes_first_and_its_first_answer_removes_it(read, text, code):
    imported = read(text)
    (doubt,) = imported.doubts
    assert (doubt.text.code, imported.notices[0]) == (f"doubt.{code}", doubt.text)
    assert not read(text, **vars(doubt.answers[0].applied_to(ListMapping()))).doubts


@pytest.mark.parametrize(
    ("text", "airport", "words"),
    [
        (ORDINARY + "LATE1,A320,19:00\n", None, "LATE1 is 10 hours from all other flights"),
        (ORDINARY + rows(240, 20, "B{n},A320,{time}"), None, "Up to 210 flights an hour"),
        ("callsign,type,origin,eobt\nA1,A320,EGLL,0800\n", "zspd", "of EGLL, but is planned at"),
    ],
)
def test_a_doubt_that_no_option_removes_is_still_said(read, text, airport, words):
    assert words in read(text, airport).notices[0]


def test_ordinary_lists_raise_no_doubt(read):
    assert not read(ORDINARY).doubts
    assert not read("callsign,type,eobt\n" + rows(4, 4 * 3600, "TST{n},A320,{time}")).doubts
    assert not any(sample.read().doubts for sample in SAMPLES)


@pytest.mark.parametrize(
    ("mapping", "option"),
    [
        ({"home": "EDDF"}, "home"),
        ({"merge_codeshares": True}, "merge-codeshares"),
        ({"day_first": False}, "month-first"),
        ({"time_format": "seconds"}, "time-format"),
        ({"sheet": "Day"}, "sheet"),
        ({"skip_bad_rows": True}, "skip-bad-rows"),
        ({"day_starts": time(4)}, "day_starts"),
        ({"statuses": {"Parti": RowKind.DEPARTURE}}, "status Parti"),
        ({"defaults": {Field.TYPE: "B738"}}, "default type"),
    ],
)
def test_an_option_that_had_no_effect_says_so(read, mapping, option):
    notices = read("callsign,type,eobt\nA1,A320,2026-03-01 08:00\n", **mapping).notices
    assert [n.split(" had no effect")[0] for n in notices if "no effect" in n] == [
        f"The option {option}"
    ]


def test_options_that_had_an_effect_say_nothing(read):
    imported = read(
        "callsign,type,origin,gate,status,date,eobt\nA1,,FRA,5,Parti,01/02/2026,28800\n"
        "A2,,FRA,5,,01/02/2026,28800\nA3,,FRA,6,,01/02/2026,x\n",
        home="FRA",
        merge_codeshares=True,
        day_first=True,
        time_format="seconds",
        skip_bad_rows=True,
        statuses={"Parti": RowKind.DEPARTURE},
        defaults={Field.TYPE: "B738"},
    )
    assert not [notice for notice in imported.notices if "no effect" in notice]
