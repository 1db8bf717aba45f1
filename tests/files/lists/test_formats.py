"""An ordinary file gives the same flights as a clean one."""

import io
import json
import zipfile
from datetime import date, datetime, time
from pathlib import Path

import openpyxl
import pytest

from dman_gui.files.lists import (
    AmbiguityError,
    Cancelled,
    import_table,
    pasted_table,
    read_list,
    read_table,
    table,
    workbooks,
)
from dman_gui.model.errors import InputError

HEADER = "callsign,type,runway,fix,eobt\n"
BODY = "CES1,A320,34,HSN,2026-03-01 08:05\nCCA2,B744,35R,NXD,2026-03-01 08:10\n"
CLEAN = HEADER + BODY
CHINESE = "航班号,机型,起飞跑道,离港点,预计撤轮挡时间\n" + BODY
RECORDS = [
    dict(zip(HEADER.split()[0].split(","), r.split(","), strict=True)) for r in BODY.splitlines()
]


def xlsx(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


SHEET = [
    ["Departures"],
    [],
    ["Flight\nNo", "A/C Type", "RWY", "Exit Fix", "Date", "STD"],
    ["CES1", 320, 34.0, "HSN", date(2026, 3, 1), time(8, 4, 59, 999000)],
    ["CCA2", 744, "35R", "NXD", None, datetime(2026, 3, 1, 8, 10)],
]
ORDINARY = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "gbk": CHINESE.encode("gbk"),
    "windows-1252": ("Départs de Conceição\n" + CLEAN).encode("cp1252"),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "spaces": CLEAN.replace(",", "   "),
    "spaces, and a comma in a remark": CLEAN.replace(",", "   ")
    .replace(":10", ":10  late, crew")
    .replace("eobt", "eobt  remark"),
    "declared separator": "sep=;\n" + CLEAN.replace(",", ";"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "titles and a total": f"Pudong, 1 March\n,,,\n{CLEAN}\n,,,,\nTotal,2\nPrinted at the tower\n",
    "repeated header": HEADER + BODY.replace("\n", "\n" + HEADER, 1),
    "second header": HEADER + CHINESE,
    "units": HEADER + ",,,,(local)\n" + BODY,
    "padding and case": CLEAN.swapcase().replace(",", " ,\xa0"),
    "usual headers": "ARCID,A/C Type,Dep RWY,SID,EOBT time (local)\n" + BODY,
    "iata types and runway words": CLEAN.replace("A320", "320").replace(",34", ",RWY 34"),
    "full width": CLEAN.replace("08:05", "０８：０５").replace("CES1", "ＣＥＳ１"),
    "json list": json.dumps(RECORDS),
    "json object": json.dumps({"meta": {}, "data": {"flights": RECORDS}}),
    "json lines": "\n".join(map(json.dumps, RECORDS)),
    "json rows": json.dumps([line.split(",") for line in CLEAN.splitlines()]),
    "workbook": xlsx([["Read me"]], SHEET),
}


def essentials(imported):
    return [(f.callsign, f.type, f.runway, f.fix, f.eobt) for f in imported.scenario.flights]


@pytest.mark.parametrize("form", ORDINARY)
def test_an_ordinary_file_gives_the_same_flights_as_a_clean_one(read, form):
    assert essentials(read(ORDINARY[form], "zspd")) == [
        ("CES1", "A320", "34", "HSN", 1772352300),
        ("CCA2", "B744", "35R", "NXD", 1772352600),
    ]


def test_pasted_cells_are_read_like_a_file(read):
    pasted = import_table(pasted_table(CLEAN.replace(",", "\t").replace("\n", "\r\n")))
    assert essentials(pasted) == essentials(read(CLEAN))


def test_a_guessed_code_page_and_a_chosen_sheet_are_said(read):
    assert "read as GB18030" in read(ORDINARY["gbk"]).notices[0]
    assert read(ORDINARY["workbook"]).notices[0] == "Read the sheet S1, and not S0."


@pytest.mark.parametrize(
    ("encoding", "remarks"),
    [
        ("gbk", ("延误", "除冰")),
        ("big5", ("延誤", "準時")),
        ("cp932", ("遅延", "定刻①")),
        ("cp949", ("지연", "탑승중")),
        ("cp1251", ("Задержан", "Вылетел")),
        ("cp1250", ("Łódź", "Wrocław")),
        ("cp1252", ("Málaga", "Genève")),
        ("utf-16", ("Málaga", "지연")),
    ],
)
@pytest.mark.parametrize("separator", ",;\t|")
def test_another_encoding_and_separator_give_the_same_flights(read, encoding, remarks, separator):
    cells = zip(CLEAN.splitlines(), ("remark", *remarks), strict=True)
    text = "".join(f"{line},{remark}\n" for line, remark in cells)
    flights = read(text.replace(",", separator).encode(encoding), "zspd").scenario.flights
    assert flights == read(text, "zspd").scenario.flights
    assert tuple(flight.remark for flight in flights) == remarks


def test_a_doubtful_encoding_is_asked_about_with_the_words_as_each_reads_them(read):
    content = "callsign,eobt,remark\nKAL1,0800,구분\n".encode("cp949")
    with pytest.raises(AmbiguityError, match="line 2: the file does not name") as asked:
        read(content)
    korean, chinese, *_ = asked.value.answers
    assert (korean.label, korean.option) == ("Korean: 구분", "--encoding EUC-KR")
    assert chinese.label == "Simplified Chinese: 备盒"
    assert read(content, **korean.changes).scenario.flights[0].remark == "구분"


@pytest.mark.parametrize("points", [(3, 2, 4), (2, 2, 2), (300, 2, 400)])
def test_commas_in_positions_do_not_separate_a_list_that_spaces_do(points):
    text = "".join(
        f"DEP TST{row} M A1 27L 28800 29400 _{' -10,20' * count}\n"
        for row, count in enumerate(points)
    )
    first = pasted_table(text).rows[0]
    assert first.cells[:9] == ("DEP", "TST0", "M", "A1", "27L", "28800", "29400", "_", "-10,20")


def test_a_list_with_spaces_and_commas_is_split_at_the_spaces():
    rows = read_table(Path(__file__).parent / "samples" / "spaces-and-commas.txt").rows
    assert [row.cells[:2] for row in rows] == [("DEP", "TST1"), ("ARR", "TST2"), ("DEP", "TST3")]
    assert rows[2].cells[7:9] == ("30000", "-10,20")


def test_words_in_the_first_cell_do_not_make_spaces_the_separator():
    rows = pasted_table("Air France 1,A320,0800\nAir France 2,A320,0805\n").rows
    assert rows[0].cells == ("Air France 1", "A320", "0800")


def test_the_separator_can_be_chosen(read):
    assert essentials(read(CLEAN.replace(",", "~"), separator="~")) == essentials(read(CLEAN))
    assert (
        read("callsign eobt\nA;1 0800\n", separator="space").scenario.flights[0].callsign == "A;1"
    )
    with pytest.raises(InputError, match="'dots' cannot be the separator"):
        read(CLEAN, separator="dots")


def test_rows_that_are_not_flights_are_named(read):
    assert [row.line for row in read(ORDINARY["titles and a total"]).skipped] == [8, 9]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "there are no flights"),
        (HEADER, "there are no flights"),
        (CLEAN + 'CSN3,"A320,34,HSN,08:00\nCSN4,A320,34,HSN,08:00\n', "line 4: a quotation mark"),
        (CLEAN + "CSN3,A320,34,HSN,08:00,late\n", "line 4: the row has 6 cells"),
        (CLEAN + "CSN3,A320,34,HSN,25:61\n", "line 4, column eobt: '25:61' is not a time"),
        (CLEAN + "CSN3,A320,34,HSN,\n", "line 4, column eobt: the time is missing"),
        (CLEAN + "CSN3\n", "line 4, column eobt: the time is missing"),
        (CLEAN + ",A320,34,HSN,08:00\n", "line 4, column callsign: the callsign is missing"),
        ("callsign,type\nCES1,A320\n", "line 1: no column is recognised as eobt"),
        (CHINESE.encode() + b"\xff", "line 4: this is not utf-8"),
        (b"\x89MNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(1, 128)), "not a text file"),
        (b"PK\x03\x04 broken", "not an XLSX, XLS or ODS workbook"),
        (b"\xd0\xcf\x11\xe0", "or it is damaged"),
        ('[{"callsign": "A",\n"eobt": }]', "line 2, column 9: this is not valid JSON"),
        ('[{"callsign": "A", "eobt": "soon"}]', "record 1, column eobt"),
        ('{"format": 2, "flights": []}', "format 2 is newer"),
        ("[" * 100_000, "nested too deeply"),
        ("callsign,eobt\n" + "," * 200_000, "line 2: the line is past the limit"),
        ("\n" * 1_100_000, "past the limit"),
        ("x," * 300, "limit of 250 columns"),
    ],
    ids=lambda value: ascii(value[-30:]),
)
def test_bad_input_is_refused_with_its_place_and_cause(read, content, message):
    with pytest.raises(InputError, match=f"list.csv.*{message}"):
        read(content)


def test_too_many_rows_are_refused(read, monkeypatch):
    monkeypatch.setattr(table, "MAX_ROWS", 2)
    assert len(read(CLEAN).scenario.flights) == 2
    with pytest.raises(InputError, match="limit of 2 rows"):
        read(CLEAN + BODY)


def test_a_workbook_that_unpacks_past_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 1_000_000)
    file = io.BytesIO(xlsx(SHEET))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", " " * 1_000_000)
    with pytest.raises(InputError, match="unpacked, the workbook is past the limit of 1 MB"):
        read(file.getvalue())


@pytest.mark.parametrize("form", ["tabs", "json list", "workbook"])
def test_a_progress_callback_can_cancel(tmp_path, form):
    def cancel(stage, done):
        raise Cancelled

    content, path = ORDINARY[form], tmp_path / "list"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    with pytest.raises(Cancelled):
        read_list(path, progress=cancel)


def test_progress_through_a_workbook_is_a_share_of_its_rows(tmp_path):
    path, shares = tmp_path / "list.xlsx", []
    path.write_bytes(xlsx([["callsign", "eobt"], *[["A", 805]] * 999]))
    read_table(path, progress=lambda stage, done: shares.append(done))
    assert shares == [0, 0.5]


def test_progress_rises_through_a_long_list(tmp_path):
    path, reports = tmp_path / "list.csv", []
    path.write_text(HEADER + BODY * 1000)
    read_list(path, progress=lambda stage, done: reports.append((stage, done)))
    assert [done for stage, done in reports if stage == "Reading flights"] == [0, 0.25, 0.5, 0.75]
