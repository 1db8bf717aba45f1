"""Ordinary lists that could be read wrongly without anyone noticing."""

import pandas as pd
import pytest

from dman_gui import InputError
from dman_gui.files.aircraft import icao_type
from dman_gui.model.times import hhmm


def clocks(imported, field):
    times = (getattr(flight, field) for flight in imported.scenario.flights)
    return [None if time is None else hhmm(time) for time in times]


def told(imported, words):
    return any(words in notice for notice in imported.notices)


@pytest.mark.parametrize(
    "text",
    [
        "callsign  eobt   ctot   tobt\nTST1      0800          0830\nTST2      0800   0900\n",
        "callsign   eobt   ctot   tobt\n    TST1   8:00          8:30\n    TST2    800    900\n",
    ],
)
def test_an_empty_cell_among_aligned_columns_keeps_its_place(read, text):
    imported = read(text)
    assert clocks(imported, "tobt") == ["08:30", None]
    assert clocks(imported, "ctot") == [None, "09:00"]


def test_spaced_cells_that_are_not_aligned_are_read_in_order(read):
    assert clocks(read("callsign  eobt  ctot\nTST1  0800\nTST22  0801  0900\n"), "eobt") == [
        "08:00",
        "08:01",
    ]


@pytest.mark.parametrize("airport", ["zspd", None])
def test_the_home_airport_is_known_by_both_its_codes(read, airport):
    text = "callsign,origin,dest,std,sta\nA1,PVG,PEK,0800,\nA2,ZSPD,CAN,0801,\nA3,PEK,ZSPD,,0900\n"
    scenario = read(text, airport).scenario
    assert [flight.callsign for flight in scenario.flights] == ["A1", "A2"]
    assert [arrival.callsign for arrival in scenario.arrivals] == ["A3"]


def test_a_runway_in_a_list_without_a_header_is_not_a_date(read):
    flights = read("CCA1,B738,34,08:00\nCCA2,B738,34,08:01\n", "zspd").scenario.flights
    assert [flight.runway for flight in flights] == ["34", "34"]


def test_of_two_type_columns_the_one_with_aircraft_is_read(read):
    flights = read("callsign,Type,A/C Type,eobt\nA1,Cargo,77W,0800\n").scenario.flights
    assert flights[0].type == "B77W"


@pytest.mark.parametrize(
    ("name", "designator"),
    [
        ("Boeing 777-300ER", "B77W"),
        ("777-200", "B772"),
        ("B737-800", "B738"),
        ("737 MAX 8", "B38M"),
        ("787-10", "B78X"),
        ("787-9", "B789"),
        ("B747-400F", "B744"),
        ("757-200", "B752"),
        ("Airbus A320", "A320"),
        ("A321-200", "A321"),
        ("A320neo", "A20N"),
        ("空客A330-200", "A332"),
        ("A350-1000", "A35K"),
        ("A380-800", "A388"),
        ("A220-100", "BCS1"),
        ("A321XLR", "A21N"),
        ("Bombardier CRJ-900", "CRJ9"),
        ("ATR 72-600", "AT76"),
        ("Embraer 195-E2", "E295"),
        ("ERJ-145", "E145"),
        ("Dash 8 Q400", "DH8D"),
        ("MD-11", "MD11"),
        ("B73H", "B738"),
        ("Boeing 797", "Boeing 797"),
    ],
)
def test_a_models_name_gives_its_designator(name, designator):
    assert icao_type(name) == designator


@pytest.mark.parametrize("footer", ["2 flights", "Printed 17/03/2026 07:00", "制表时间 07:00"])
@pytest.mark.parametrize("rows", ["callsign,eobt\nA1,0800\n", "eobt,callsign\n0800,A1\n"])
def test_a_footer_is_skipped_and_named(read, rows, footer):
    assert [row.line for row in read(rows + footer).skipped] == [3]


def test_a_total_is_skipped_though_its_count_stands_under_the_callsigns(read):
    assert [row.line for row in read("type,callsign,eobt\nA320,A1,0800\nTotal,1\n").skipped] == [3]


def test_a_zero_is_no_time_unless_the_flight_is_near_midnight(read):
    imported = read("callsign,eobt,ctot\nA1,800,0\nA2,2345,0\n")
    assert clocks(imported, "ctot") == [None, "00:00"]
    assert told(imported, "As ctot, 0 is read as no time")


def test_a_range_of_times_is_not_a_time_with_an_offset(eobts):
    with pytest.raises(InputError, match="is not a time"):
        eobts("0800-0815")


def test_a_sheets_apostrophe_before_a_time_is_ignored(eobts):
    assert eobts("'0805") == ["01 08:05:00"]


def test_wall_clock_times_in_a_named_zone_keep_their_gaps_when_the_clocks_change(eobts):
    cells = ("2026-03-29 01:59", "2026-03-29 03:01")
    assert eobts(*cells, time_zone="Europe/Berlin") == ["29 01:59:00", "29 02:01:00"]
    assert eobts(*cells) == ["29 01:59:00", "29 03:01:00"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("callsign,eobt\nA1,26/03/01 08:00", "26/03/01 is read as 2001-03-26"),
        ("callsign,date,eobt\nA1,170326,0800", "170326 is read as 2017-03-26"),
        ("callsign,eobt,taxi\nA1,0800,600", "0 or over an hour: A1"),
        ("callsign,eobt,ctot\nA1,0800,0030", "many hours from the EOBT: A1"),
    ],
)
def test_a_doubtful_reading_gets_a_notice(read, text, words):
    assert told(read(text), words)


def test_a_chinese_header_shows_gbk_among_many_accented_letters(read):
    text = "callsign,eobt,离港点,remark\n" + "A1,0800,HSN,Zürich\n" * 9
    assert read(text.encode("gbk")).scenario.flights[0].fix == "HSN"


def test_json_with_an_object_or_a_list_for_each_column_is_read(read):
    columns = '{"callsign": ["A1", "A2"], "eobt": ["08:00", "08:05"]}'
    by_pandas = pd.DataFrame({"callsign": ["A1", "A2"], "eobt": ["08:00", "08:05"]}).to_json()
    assert clocks(read(columns), "eobt") == clocks(read(by_pandas), "eobt") == ["08:00", "08:05"]
    with pytest.raises(InputError, match="the same rows"):
        read('{"callsign": ["A1", "A2"], "eobt": ["08:00"]}')
