"""The samples are made up. LibreOffice saved one workbook as day.xlsx, day.xls and day.ods."""

import io
import random
import zipfile
from contextlib import suppress
from datetime import date
from pathlib import Path

import openpyxl
import pytest

from dman_gui.model.errors import InputError
from dman_gui.model.times import hhmm

SAMPLES = Path(__file__).parent / "samples"
each_kind = pytest.mark.parametrize("name", ["day.xlsx", "day.xls", "day.ods"])


def sample(name):
    return (SAMPLES / name).read_bytes()


def workbook(rows, *merged):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cells in merged:
        book.active.merge_cells(cells)
    book.save(file)
    return file.getvalue()


def edited(data, old, new):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(file, "w") as target:
        members = {name: source.read(name) for name in source.namelist()}
        assert any(old in content for content in members.values())
        for name, content in members.items():
            target.writestr(name, content.replace(old, new))
    return file.getvalue()


@each_kind
def test_each_kind_of_workbook_gives_the_same_flights(read, name):
    imported = read(sample(name))
    flights = imported.scenario.flights
    assert [(f.callsign, f.type, f.runway, f.eobt, f.ctot, f.remark) for f in flights] == [
        ("TST1", "A320", "27L", 1772352300, 1772355000, "延误"),
        ("TST2", "B744", "27L", 1772352600, None, ""),
        ("TST3", "A320", "27R", 1772352900, None, ""),
        ("TST4", "A320", "27", 1772353200, None, ""),
    ]
    assert "A merged cell counts for each of its rows: F4:F5." in imported.notices
    assert "Read 1 hidden row too (6); --skip-hidden-rows leaves it out." in imported.notices


@each_kind
def test_hidden_rows_can_be_left_out(read, name):
    imported = read(sample(name), skip_hidden_rows=True)
    assert [flight.callsign for flight in imported.scenario.flights] == ["TST1", "TST2", "TST4"]
    assert "Left out 1 hidden row (6)." in imported.notices


@each_kind
def test_a_formula_that_failed_is_no_empty_cell_unless_it_says_not_available(read, name):
    with pytest.raises(InputError, match="line 2, column ctot"):
        read(sample(name), sheet="Errors")
    flights = read(sample(name), sheet="Errors", skip_bad_rows=True).scenario.flights
    assert [(f.callsign, hhmm(f.eobt)) for f in flights] == [("TST2", "08:00"), ("TST3", "00:00")]


@each_kind
def test_an_empty_sheet_has_no_flights(read, name):
    with pytest.raises(InputError, match="there are no flights"):
        read(sample(name), sheet="Empty")


def test_a_merged_runway_is_that_of_each_of_its_rows(read):
    flights = read(sample("merged-runway.xlsx")).scenario.flights
    assert [flight.runway for flight in flights] == ["27L", "27L", "27R", "27R"]


def test_a_header_of_two_tiers_is_one_header(read):
    rows = [["Callsign", "Type", "EOBT", "Network"], [None, None, "(local)", "CTOT"]]
    data = workbook([*rows, ["TST1", "A320", "08:00", "08:40"]], "A1:A2", "B1:B2")
    imported = read(data, day=date(2026, 3, 1))
    (flight,) = imported.scenario.flights
    assert (hhmm(flight.eobt), hhmm(flight.ctot), imported.skipped) == ("08:00", "08:40", ())


def test_a_flight_that_is_merged_over_two_rows_is_one_flight(read):
    data = workbook([["callsign", "eobt"], ["TST1", "08:00"]], "A2:A3", "B2:B3")
    assert len(read(data).scenario.flights) == 1


@pytest.mark.parametrize("stand_in", [b"<v />", b"<v></v>", b"", b"<v>0</v>"])
def test_formulas_without_a_saved_value_are_named(read, stand_in):
    data = edited(sample("unsaved-formula.xlsx"), b"<v />", stand_in)
    with pytest.raises(InputError, match=r"line 2, column ctot: .* formula in D2"):
        read(data)
    imported = read(data, skip_bad_rows=True)
    assert [flight.callsign for flight in imported.scenario.flights] == ["A2"]
    assert "Formulas with no saved value: D2, E2." in imported.notices


def test_such_a_formula_in_a_column_that_is_not_read_stops_nothing(read):
    imported = read(workbook([["callsign", "eobt", "seats"], ["TST1", "08:00", "=2*90"]]))
    assert "Formulas with no saved value: C2." in imported.notices


def test_an_ods_formula_without_a_saved_value_is_named(read):
    data = edited(sample("day.ods"), b'2)"><text:p/>', b'2)">')
    with pytest.raises(InputError, match="formula in G5"):
        read(data)


def test_a_cell_far_from_the_others_cannot_fill_the_memory(read):
    last = b'<table:table-cell table:number-columns-repeated="16384"/></table:table-row></table:t'
    far = last.replace(b"/>", b' office:value-type="float" office:value="1"/>')
    with pytest.raises(InputError, match="limit of 10,000,000 cells"):
        read(edited(sample("day.ods"), last, far))


def test_a_password_is_named_as_the_cause(read):
    locked_ods = edited(sample("day.ods"), b"</manifest:manifest>", b"<manifest:encryption-data/>")
    # The record after the first becomes FilePass.
    locked_xls = sample("day.xls").replace(b"\xe1\x00\x02\x00", b"\x2f\x00\x02\x00", 1)
    for data in (locked_ods, locked_xls):
        with pytest.raises(InputError, match="has a password"):
            read(data)


@each_kind
def test_a_damaged_workbook_is_read_or_refused(read, name):
    chance, refused = random.Random(1), 30
    for _ in range(30):
        data = bytearray(sample(name))
        for _ in range(8):
            data[chance.randrange(8, len(data))] = chance.randrange(256)
        with suppress(InputError):
            assert read(bytes(data)).scenario.flights
            refused -= 1
    assert refused
