"""The CDM plugin's lists, and formats that are refused by name. All are made up."""

import io
import zipfile
from datetime import date

import pytest

from dman_gui.model.errors import InputError
from dman_gui.model.times import hhmmss

CDM_DATA = """\
TST12,234000,234200,235400,ctot,flowRestriction,
TST34,2355,235930,001000,0010,London Event,
TST56,000500,000500,002000,,flowRestriction,
"""


def test_the_cdm_plugins_list_is_read_with_its_taxi_times_and_slots(read):
    scenario = read(CDM_DATA, name="CDM_data_EGLL.txt", day=date(2026, 3, 1)).scenario
    first, second, third = scenario.flights
    assert (scenario.airport.icao, scenario.utc_offset_s) == ("EGLL", 0)
    assert (hhmmss(first.tobt), first.taxi_s, first.ctot, first.remark) == (
        "23:40:00",
        720,
        None,
        "",
    )
    assert (second.taxi_s, second.ctot - second.tobt, second.remark) == (630, 900, "London Event")
    assert (third.tobt - first.tobt, third.ctot) == (1500, None)


def test_a_bad_time_in_it_is_named_by_its_line(read):
    with pytest.raises(InputError, match="line 3, column tobt"):
        read(CDM_DATA.replace("TST56,000500", "TST56,soon"))


def archive(member):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as packed:
        packed.writestr(member, "callsign,eobt\n")
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("SCR\n/REF1\nS26\n12JAN\nFRA\nN XX101 29MAR24OCT 1234567 180320 0805LHR J\n", "SSIM"),
        ("QU FRAZTXH\n.HDQXXXX 120800\nSIR\nW26\n12JAN\nFRA\nH XX1 01NOV 180320 0805LHR J", "SSIM"),
        ("SSM\nUTC\n12JAN00001E001\nNEW\nXX101\n29MAR26 24OCT26 1234567\nFRA0805 LHR0930", "SSIM"),
        ("1AIRLINE STANDARD SCHEDULE DATA SET" + " " * 156 + "001000001\n", "SSIM"),
        ("3 XX  1010101J29MAR2624OCT261234567 FRA08050805+0200  LHR09300930+0100  320\n", "SSIM"),
        ("MVT\nXX101/01.DABCD.FRA\nAD0805/0817 EA0930 LHR\n", "movement"),
        ("@N:TST1:2000:1:50.0:8.5:360:0:0:0\n$FPTST1:*A:I:A320:420:EDDF\n", "EuroScope"),
        ("ZZZZ:A:09L:09R:D:09R,09L:*:*:40_20,24_12\n", "import-cdm"),
        ("<html><table><tr><td>callsign,eobt", "HTML"),
        ('<?xml version="1.0"?><Workbook/>', "XML"),
        (b"%PDF-1.7\n\xe2\xe3", "PDF"),
        (archive("xl/workbook.bin"), "XLSB"),
        (archive("list.csv"), "unpack it"),
    ],
    ids=range(13),
)
def test_a_format_that_is_not_read_is_refused_by_its_name(read, content, name):
    with pytest.raises(InputError, match=f"list.csv: this is .*{name}"):
        read(content)
