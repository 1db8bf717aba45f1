"""What the columns and rows of a list mean."""

from datetime import date, time
from pathlib import Path

import pytest

from dman_gui.files.lists import (
    AmbiguityError,
    Field,
    ListMapping,
    RowKind,
    guess_mapping,
    import_table,
    load_mapping,
    pasted_table,
    preview,
    save_mapping,
)
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Flight
from dman_gui.model.times import DAY, hhmm


def callsigns(imported):
    scenario = imported.scenario
    return [f.callsign for f in scenario.flights], [a.callsign for a in scenario.arrivals]


def test_every_column_of_a_flight_is_read(read):
    text = (
        "callsign;type;wake;dest;stand;lat;lon;intersection;eobt;tobt;taxi_min;ctot;pin;weight;remark\n"
        "CES1;B738/M;Heavy;zbaa;51;31,15;121,8;yes;0001;0002;12,5;0030;00:31:05;2,5;Late crew\n"
    )
    assert read(text, day=date(1970, 1, 2)).scenario.flights[0] == Flight(
        id=1,
        callsign="CES1",
        type="B738",
        wake="H",
        dest="ZBAA",
        stand="51",
        position=(31.15, 121.8),
        intersection=True,
        eobt=DAY + 60,
        tobt=DAY + 120,
        taxi_s=750,
        ctot=DAY + 1800,
        pin=DAY + 1865,
        weight=2.5,
        remark="Late crew",
    )


@pytest.mark.parametrize(
    ("column", "cell"),
    [
        ("weight", "0"),
        ("weight", "inf"),
        ("taxi_min", "-1"),
        ("intersection", "maybe"),
        ("etot", "0759"),
        ("slot_window_min", "5 10 15"),
        ("slot_window_min", "300"),
    ],
)
def test_an_impossible_value_is_refused_at_its_cell(read, column, cell):
    with pytest.raises(InputError, match=f"line 2, column {column}"):
        read(f"callsign,eobt,{column}\nA,0800,{cell}\n")


def test_allowed_runways_are_the_airports_own_or_make_up_an_assumed_one(read):
    text = "callsign,eobt,allowed_runways\nA,0800,35r 34\nB,0800,\nC,0800,{}\n"
    flights = read(text.format("RWY34"), "zspd").scenario.flights
    assert [flight.allowed_runways for flight in flights] == [("35R", "34"), (), ("34",)]
    with pytest.raises(InputError, match=r"line 4, column allowed_runways.*09"):
        read(text.format("34 09"), "zspd")
    assert list(read(text.format("34 09")).scenario.airport.runways) == ["35R", "34", "09"]


def test_an_edct_is_a_slot_with_its_own_window(read):
    header = "callsign,eobt,ctot,EDCT,slot_window_min\n"
    text = header + "A,0800,0830\nB,0800,,0840\nC,0800,0850,,2 7\nD,0800,,0900,-3/+1\n"
    assert [(hhmm(f.ctot), f.slot_window_s) for f in read(text).scenario.flights] == [
        ("08:30", None),
        ("08:40", (300, 300)),
        ("08:50", (120, 420)),
        ("09:00", (180, 60)),
    ]
    with pytest.raises(InputError, match="line 2, column EDCT"):
        read(header + "A,0800,0830,0840\n")


def test_an_intersection_keeps_its_name(read):
    flights = read("callsign,eobt,intersection\nA,0800,n7\nB,0800,Y\nC,0800,N\n").scenario.flights
    found = [(flight.intersection, flight.intersection_name) for flight in flights]
    assert found == [(True, "N7"), (True, ""), (False, "")]


def test_a_state_is_the_furthest_that_its_word_or_an_actual_time_shows(read):
    imported = read(
        "callsign,eobt,state,asat,atot\nA,0800,Ready\nB,0800,ready,0801\nC,0800,,,0815\n"
        "D,0800,CNX\nE,0800,Departed\nF,0800,Gone fishing\nG,,cancelled\n"
    )
    states = [flight.state for flight in imported.scenario.flights]
    assert states == ["ready", "approved", "airborne", "cancelled", "planned", "planned"]
    said = " ".join(imported.notices)
    assert all(part in said for part in ("(D)", "no ATOT: E", "Gone fishing", "Skipped line 8"))


@pytest.mark.parametrize(
    "text",
    [
        'Flight,Status,Time\nOUT1,"DEP,DEL",08:00\nIN2,"ARR,EXP",08:05\n',
        "Flight,Type,Time\nOUT1,D,08:00\nIN2,A,08:05\n",
        "callsign,eobt,eldt\nOUT1,08:00,\nIN2,,08:05\n",
        "callsign,adep,ades,std,sta\nOUT1,EGLL,LFPG,08:00,09:00\nIN2,EDDF,EGLL,07:00,08:05\n",
        "到达航班,到达时刻,出发航班,出发时刻\nIN2,08:05,OUT1,09:00\n",
    ],
)
def test_arrivals_are_told_from_departures(read, text):
    imported = read(text)
    assert callsigns(imported) == (["OUT1"], ["IN2"])
    assert hhmm(imported.scenario.arrivals[0].eldt) == "08:05"


@pytest.mark.parametrize(
    ("text", "option", "expected"),
    [
        ("callsign,a/d,eobt\nA1,D,0800\nB2,Z,0805\n", "--status z=arrival", (["A1"], ["B2"])),
        ("flight,from,to,std\nA1,EWR,BOS,0800\nB2,JFK,ORD,0805\n", "--home JFK", (["B2"], [])),
        ("Vol,eobt\nA1,0800\n", "--column callsign=1", (["A1"], [])),
        ("callsign,callsign,eobt\nA1,B2,0800\n", "--column callsign=2", (["B2"], [])),
    ],
)
def test_what_the_list_leaves_open_is_asked(text, option, expected):
    table = pasted_table(text)
    with pytest.raises(AmbiguityError) as asked:
        import_table(table)
    (answer,) = [answer for answer in asked.value.answers if answer.option == option]
    assert callsigns(import_table(table, None, answer.applied_to(ListMapping()))) == expected


def test_a_header_is_not_taken_for_a_field_that_it_only_resembles():
    table = pasted_table("Flight time,Flight,Date/Time,Taxi (s),Weight (t)\n95,A1,08:00,600,78\n")
    assert guess_mapping(table).columns == {Field.CALLSIGN: "Flight", Field.EOBT: "Date/Time"}


@pytest.mark.parametrize("header", ["离港点", "离场点", "出港点", "走廊口"])
def test_each_usual_chinese_word_for_a_fix_is_read_as_a_header(read, header):
    assert read(f"callsign,eobt,{header}\nA1,0800,HSN\n").scenario.flights[0].fix == "HSN"


def test_a_column_that_no_plan_needs_is_named_as_unused(read):
    assert "Columns not used: pilot." in read("callsign,eobt,pilot\nA,0800,Ann Lee\n").notices


def test_a_list_without_a_header_is_read_by_its_cells(read):
    imported = read("TST83,EGLL,DNAA,B772,22:30,,566\nTST4Y,EGLL,HECA,A35K,06:00,,320\n")
    flight = imported.scenario.flights[1]
    assert (flight.callsign, flight.type, flight.dest) == ("TST4Y", "A35K", "HECA")
    assert imported.notices[0].startswith("There is no header; read column 1 as callsign")


def test_an_airline_and_a_number_make_a_callsign(read):
    assert callsigns(read("Carrier Code,Flight Number,STD\nDL,0309,08:00\n"))[0] == ["DL309"]


def test_codeshares_are_merged_only_on_request(read):
    text = "flight,gate,std\nKL1,D4,0800\nDL2,D4,0800\nAF3,,0800\nAF4,,0800\n"
    assert len(read(text).scenario.flights) == 4
    merged = read(text, merge_codeshares=True)
    assert callsigns(merged)[0] == ["KL1", "AF3", "AF4"]
    assert [row.line for row in merged.skipped] == [3]


def test_bad_rows_are_skipped_on_request_each_with_its_reason(read):
    text = "callsign,fix,eobt\nA,HSN,0800\nB,HSN,soon\nC,XXX,0800\n"
    imported = read(text, "zspd", skip_bad_rows=True)
    assert callsigns(imported)[0] == ["A"]
    assert [(row.line, row.reason[:8]) for row in imported.skipped] == [
        (3, "'soon' i"),
        (4, "at ZSPD "),
    ]


def test_a_preview_reads_the_first_rows_as_the_whole_table_would():
    table = pasted_table("callsign,eobt\nA,01/03/2026 0800\nB,soon\nC,13/03/2026 0800\n")
    listing = preview(table, guess_mapping(table), rows=2)
    assert [flight.eobt for flight in listing.flights] == [1772352000]
    assert [row.line for row in listing.skipped] == [3]


def test_a_format_1_mapping_is_read_and_saved_unchanged(tmp_path):
    mapping = load_mapping(Path(__file__).parents[1] / "samples" / "mapping-format-1.toml")
    assert mapping.columns == {Field.CALLSIGN: "Vol", Field.EOBT: 3}
    assert (mapping.day_starts, mapping.statuses) == (time(4), {"Parti": RowKind.DEPARTURE})
    save_mapping(mapping, tmp_path / "saved.toml")
    assert load_mapping(tmp_path / "saved.toml") == mapping
    table = pasted_table("Programme\nVol;X;Y\nAF1;-;300\n")
    flight = import_table(table, None, mapping).scenario.flights[0]
    assert (flight.callsign, flight.type, flight.eobt) == ("AF1", "A320", 1772420400)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[columns]\ncalsign = "A"', "line 2.*did you mean 'callsign'"),
        ("[columns]\neobt = 0", "line 2.*number from 1"),
        ('time_zone = "Mars/Base"', "line 1.*not a time zone"),
        ('time_format = "hours"', "line 1.*not one of"),
        ("format = 2", "newer"),
    ],
)
def test_a_mistake_in_a_mapping_gets_its_line(tmp_path, text, message):
    (tmp_path / "m.toml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_mapping(tmp_path / "m.toml")
