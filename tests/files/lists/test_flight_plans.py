"""Files of ICAO and ADEXP messages. All are made up."""

from datetime import date

import pytest

from dman_gui.files.airports import load_airport
from dman_gui.files.filed_routes import sid_and_fix
from dman_gui.model.errors import InputError
from dman_gui.model.flight import FlightState
from dman_gui.model.times import to_datetime

PLANS = """\
ZCZC ABC001 011800
FF ZSPDZTZX ZSHAZQZX
011800 ZBBBZPZX
(FPL-TST1/A1234-IS
-B738/M-SDE3FGHIRWY/LB1
-ZSPD2330
-K0830S0920 PIK81D PIKAS G330 PIMOL
 A593 VYK
-ZBAA0150 ZBTJ
-PBN/A1B1 DOF/260301 REG/B-1234 RMK/TCAS)
NNNN
(FPLA/B002-TST2-IS-B77W/H-SDFG/S-ZSPD2345-N0480F330 DCT LAMEN/N0490F350 A593-RJAA0220-DOF/260301)
(FPL-TST3-IN-2ZZZZ/L-S/C-ZBAA2200-N0200F100 DCT-ZSPD0230-DOF/260301 TYP/C172)
"""


def when(time):
    return time and f"{to_datetime(time):%d %H:%M}"


def test_flight_plans_give_departures_and_arrivals(read):
    scenario = read(PLANS, "zspd").scenario
    assert [(f.callsign, f.type, f.sid, f.fix, f.dest, when(f.eobt)) for f in scenario.flights] == [
        ("TST1", "B738", "PIK81D", "PIKAS", "ZBAA", "01 23:30"),
        ("TST2", "B77W", "", "LAMEN", "RJAA", "01 23:45"),
    ]
    (arrival,) = scenario.arrivals
    assert (arrival.callsign, arrival.type, when(arrival.eldt)) == ("TST3", "C172", "02 00:30")
    assert scenario.utc_offset_s == 0


@pytest.mark.parametrize(
    ("message", "expected"),
    [
        ("(DLA-TST1-ZSPD0015-ZBAA-DOF/260301)", {"eobt": "02 00:15"}),
        ("(DLA-TST1-ZSPD2350-ZBAA)", {"eobt": "01 23:50"}),
        ("(CHG-TST1-ZSPD2330-ZBAA-DOF/260301-13/ZSPD0040-18/DOF/260302)", {"eobt": "02 00:40"}),
        ("(CHG-TST1-ZSPD2330-ZBAA-0-9/A333/H-16/ZBTJ0140)", {"type": "A333", "dest": "ZBTJ"}),
        ("(CHG-TST1-ZSPD-ZBAA-7/TST9-15/K0830S0920 ODULO)", {"callsign": "TST9", "fix": "ODULO"}),
        ("(CNL-TST1-ZSPD2330-ZBAA-DOF/260301)", {"state": FlightState.CANCELLED}),
        ("(DEP-TST1/A1234-ZSPD0002-ZBAA-DOF/260301)", {"atot": "02 00:02"}),
        (
            "-TITLE SAM -ARCID TST1 -ADEP ZSPD -EOBD 260301 -EOBT 2330 -CTOT 0010",
            {"ctot": "02 00:10"},
        ),
        ("-TITLE IDLA -ARCID TST1 -ADEP ZSPD -EOBD 260302 -EOBT 0020", {"eobt": "02 00:20"}),
        ("（dla－tst1－zspd2350－zbaa）", {"eobt": "01 23:50"}),
    ],
)
def test_a_later_message_changes_its_flight(read, message, expected):
    first, _ = read(PLANS + message, "zspd").scenario.flights
    found = {key: getattr(first, key) for key in expected}
    assert {k: when(v) if isinstance(v, int) else v for k, v in found.items()} == expected


def test_a_plan_that_is_sent_again_is_one_flight_and_a_later_one_is_another(read):
    again = PLANS + PLANS.replace("RJAA", "RJTT") + PLANS.replace("DOF/260301", "DOF/260302")
    flights = read(again, "zspd").scenario.flights
    assert [when(f.eobt) for f in flights] == ["01 23:30", "01 23:45", "02 23:30", "02 23:45"]


def test_plans_without_dates_cross_midnight_as_any_list_does(read):
    plan = "(FPL-TST{}-IS-A320/M-S/C-EGLL{}-N0450F350 DET L6 DVR-EHAM0045-0)\n"
    text = plan.format(1, "2350") + plan.format(2, "0010")
    flights = read(text, day=date(2026, 3, 1)).scenario.flights
    assert [(when(f.eobt), f.fix) for f in flights] == [("01 23:50", "DET"), ("02 00:10", "DET")]


def test_adexp_plans_and_slots_alone_are_a_list(read):
    text = (
        "-TITLE IFPL -BEGIN ADDR -FAC EGLLZTZX -END ADDR -ARCID TST1 -ARCTYP A343 -WKTRC H\n"
        "-ADEP EGLL -ADES EDDH -EOBD 260301 -EOBT 0740 -ROUTE N0450F280 BPK7F BPK Q295 CLN\n"
        "-TITLE SAM\n-ARCID TST2\n-ADEP EGLL\n-ADES LMML\n-EOBD 260301\n-EOBT 0750\n-CTOT 0830\n"
        "-TTO -PTID VEULE -TO 0850 -FL F300\n-TAXITIME 0020\n-REGCAUSE CE 81\n"
    )
    first, second = read(text).scenario.flights
    assert (first.type, first.fix, when(first.eobt)) == ("A343", "BPK", "01 07:40")
    assert (when(second.ctot), second.taxi_s) == ("01 08:30", 1200)


def test_messages_that_are_of_no_use_are_named(read):
    text = PLANS + "(CNL-TST7-ZSPD2330-ZBAA-0)\n(ARR-TST3-ZBAA-ZSPD0031)"
    notices = read(text, "zspd").notices
    assert "Not used, as no departure has this callsign: CNL TST7 (line 14)." in notices
    assert "Not used, as DMAN has no use for its kind: ARR TST3 (line 15)." in notices


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("ZSPD2345", "ZSPD2575", "'2575' is not a time"),
        ("0220-DOF/260301", "0220-DOF/261301", "'261301' is not a date"),
        ("-RJAA0220-DOF/260301)", ")", "it has no field 16"),
        ("0220-DOF/260301)", "0220", "it has no closing bracket"),
        ("-IS-B77W/H", "-B77W/H", "'SDFG/S' cannot be its field 9|cannot be its field 13"),
    ],
)
def test_a_message_that_cannot_be_read_is_a_bad_row(read, old, new, cause):
    with pytest.raises(InputError, match=f"line 12: this FPL message cannot be read: .*({cause})"):
        read(PLANS.replace(old, new), "zspd")
    imported = read(PLANS.replace(old, new), "zspd", skip_bad_rows=True)
    assert [flight.callsign for flight in imported.scenario.flights] == ["TST1"]


def test_a_list_that_quotes_a_message_is_still_a_list(read):
    (flight,) = read("callsign,eobt,remark\nTST5,0800,(DLA-TST1-ZSPD0015-ZBAA)\n").scenario.flights
    assert flight.callsign == "TST5"


@pytest.mark.parametrize(
    ("route", "expected"),
    [
        ("EGLL/27R N0450F350 MAXI1F MAXIT Y803 MID", ("MAXI1F", "MAXIT")),
        ("ANEKI/N0356F130 Y163 PABLA", ("", "ANEKI")),
        ("CINDY5S/18 CINDY2F CINDY Z74", ("CINDY5S", "CINDY")),
        ("TRUKN2 TIPRE Q126", ("TRUKN2", "TRUKN")),
        ("DCT UL9 KONAN LENDY8", ("", "KONAN")),
        ("VFR", ("", "")),
    ],
)
def test_the_fix_is_where_the_sid_ends_or_the_route_begins(route, expected):
    assert sid_and_fix(route, None) == expected


def test_at_a_known_airport_it_is_the_first_of_its_own_fixes():
    assert sid_and_fix("DCT ALDAP DCT HSN DCT NXD", load_airport("zspd")) == ("", "HSN")
