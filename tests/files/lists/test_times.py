from datetime import date, time

import pytest

from dman_gui.files.lists import AmbiguityError, ListMapping, import_table, pasted_table
from dman_gui.model.errors import InputError
from dman_gui.model.times import hhmm, to_datetime


@pytest.mark.parametrize(
    "cell",
    [
        *("0805", "805", "805.0", "8:05", "08:05:00", "080500", "08:05Z", "0805Z", "0805 UTC"),
        *("8:05 AM", "8:05am", "8.05", "8h05", "8时05分", "上午8:05", '="0805"', "0.336806"),
        *("2026-03-01T08:05", "2026-03-01 08:05:00.000", "2026-03-01T08:05:00+08:00"),
        *("2026/3/1 8:05", "2026-03-01 0805", "20260301T080500Z", "202603010805"),
        *("01.03.2026 08:05", "1-Mar-26 08:05", "01MAR2026 0805", "Sun, March 1, 2026 8:05 AM"),
        *("2026年3月1日 8:05", "46082.336806", "1772352300", "1772352300000", "1772352300.0"),
    ],
)
def test_each_usual_spelling_is_the_same_time(eobts, cell):
    assert eobts(cell) == ["01 08:05:00"]


@pytest.mark.parametrize(
    "cell", ["0875", "24:01", "8:5", "13:00 PM", "2026-02-30 08:00", "2026-03-01", "08:05+25:00"]
)
def test_an_impossible_time_is_refused(eobts, cell):
    with pytest.raises(InputError, match=r"line 3, column eobt: .* is not a time"):
        eobts("0800", cell)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["12:05 AM", "12:05 PM"], ["01 00:05:00", "01 12:05:00"]),
        (["5", "45", "130"], ["01 00:05:00", "01 00:45:00", "01 01:30:00"]),
        (["8", "8.05", "8.5"], ["01 08:00:00", "01 08:05:00", "01 08:50:00"]),
        (["28800", "29100"], ["01 08:00:00", "01 08:05:00"]),
    ],
)
def test_a_column_is_read_in_one_way(eobts, cells, expected):
    assert eobts(*cells) == expected


@pytest.mark.parametrize(
    ("cells", "days"),
    [
        ("2350 0005 0010", "122"),
        ("0005 2358", "21"),
        ("0010 0005 2350", "221"),
        ("0030 2200 0200 2330", "2121"),
        ("0600 0700 2200", "111"),
        ("2200 0700 0600", "111"),
        ("0005 0600 1200 1800 2355", "11111"),
        ("0005 0600 1200 1800 2355 0010", "111112"),
        ("0600 1400 2200 0600 1400 2200", "111111"),
        ("23:00 24:00", "12"),
        ("23:00 00:10+1", "12"),
    ],
)
def test_times_without_dates_cross_midnight_only_where_the_list_does(eobts, cells, days):
    assert "".join(eobt[1] for eobt in eobts(*cells.split())) == days


def test_the_mapping_can_say_when_the_day_starts(eobts):
    assert eobts("0300", "0500", day_starts=time(4)) == ["02 03:00:00", "01 05:00:00"]


def test_a_flights_other_times_lie_near_its_first(read):
    flight = read("callsign,date,eobt,ctot\nA,2026-03-01,2355,0020\n").scenario.flights[0]
    assert flight.ctot - flight.eobt == 25 * 60


def test_a_date_may_be_in_three_columns(read):
    flight = read("year,month,day,flight,sched_dep_time\n2013,4,15,A,515\n").scenario.flights[0]
    assert str(to_datetime(flight.eobt)) == "2013-04-15 05:15:00"


def test_a_list_without_dates_says_which_day_it_was_put_on(read):
    imported = read("callsign,eobt\nA,0805\n")
    assert any(
        str(to_datetime(imported.scenario.flights[0].eobt).date()) in n for n in imported.notices
    )


def test_offsets_keep_true_gaps_when_the_clocks_change(read):
    text = "callsign,eobt\nA,2026-03-29T01:59+01:00\nB,2026-03-29T03:01+02:00\n"
    scenario = read(text).scenario
    assert [hhmm(flight.eobt) for flight in scenario.flights] == ["01:59", "02:01"]
    assert scenario.utc_offset_s == 3600


def test_a_time_zone_moves_only_times_that_have_one(eobts):
    cells = ("1772323500", "2026-03-01 08:10")
    assert eobts(*cells, time_zone="Asia/Shanghai") == ["01 08:05:00", "01 08:10:00"]


def test_a_pattern_reads_what_nothing_else_can(eobts):
    assert eobts("08-05 26|03|01", time_format="%H-%M %y|%m|%d") == ["01 08:05:00"]


@pytest.mark.parametrize(
    ("cell", "readings"),
    [("01/03/2026 08:05", ["03-01 08:05", "01-03 08:05"]), ("33600", ["03:36", "09:20"])],
)
def test_an_ambiguous_time_is_a_question_that_each_answer_settles(cell, readings):
    table = pasted_table(f"callsign,eobt\nA,{cell}\n")
    with pytest.raises(AmbiguityError, match="line 2, column eobt") as asked:
        import_table(table)
    for answer, reading in zip(asked.value.answers, readings, strict=True):
        flight = import_table(table, None, answer.applied_to(ListMapping())).scenario.flights[0]
        assert f"{to_datetime(flight.eobt):%m-%d %H:%M}".endswith(reading)


def test_one_clear_date_or_the_header_settles_the_order(read, eobts):
    assert eobts("01/03/2026 08:05", "13/03/2026 08:05")[0] == "01 08:05:00"
    assert eobts("01/03/2026 08:05", "01/13/2026 08:05")[0] == "03 08:05:00"
    imported = read("callsign,Date (MM/DD/YYYY),eobt\nA,01/03/2026,0805\n")
    assert to_datetime(imported.scenario.flights[0].eobt).date() == date(2026, 1, 3)
    assert "Dates are read month first." in imported.notices


def test_a_day_takes_only_its_own_flights_and_names_the_others(read):
    text = "callsign,eobt\nA,2026-03-01 23:59\nB,2026-03-02 00:00\n"
    imported = read(text, day=date(2026, 3, 2))
    assert [flight.callsign for flight in imported.scenario.flights] == ["B"]
    assert "Skipped line 2: not on 2026-03-02." in imported.notices
