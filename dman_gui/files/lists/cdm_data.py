"""The CDM_data lists that the EuroScope CDM plugin writes, which have no header."""

import re
from datetime import datetime, timedelta

from dman_gui.files.formulas import unguard
from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.table import Table, table_of_fields

_LINE = re.compile(r"[^,]+,(?:\d{6}|\d{4})?,(?:\d{6})?,(?P<ttot>\d{6})?,(?:\d{4}|ctot)?,.*")
_ENDS = (",", "flowRestriction")
_CLOCK = re.compile(r"(\d\d)(\d\d)(\d\d)?")
_AIRPORT = re.compile(r"CDM_data_([A-Z]{4})\b")
_SNIFFED_LINES = 20


def is_cdm_data(text: str) -> bool:
    """Its closing comma and its times to the second set it apart from other lists."""
    lines = text.lstrip().split("\n", _SNIFFED_LINES)[:_SNIFFED_LINES]
    found = [_LINE.fullmatch(line.strip()) for line in lines if line.strip()]
    sure = [line for line in found if line and line["ttot"] and line[0].endswith(_ENDS)]
    return bool(found and found[0]) and 2 * len(sure) >= len(found)


def read_cdm_data(text: str, source: str) -> Table:
    airport = _AIRPORT.search(source)
    origin = {Field.ORIGIN: airport[1]} if airport else {}
    lines = enumerate(map(str.strip, text.split("\n")), 1)
    return table_of_fields(((n, _fields(line) | origin) for n, line in lines if line), source)


def _fields(line: str) -> dict[Field, str]:
    """A line with a bad time keeps it, so that the error can name its place."""
    callsign, tobt, tsat, ttot, ctot, regulation, *_ = *line.split(","), *[""] * 5
    return {
        Field.CALLSIGN: unguard(callsign),
        Field.TOBT: _in_utc(tobt or tsat),
        Field.TSAT: _in_utc(tsat),
        Field.TTOT: _in_utc(ttot),
        Field.CTOT: "" if ctot == "ctot" else _in_utc(ctot),
        Field.TAXI_MIN: _taxi_time(tsat, ttot),
        Field.REMARK: "" if regulation == "flowRestriction" else regulation,
    }


def _in_utc(cell: str) -> str:
    found = _CLOCK.fullmatch(cell)
    return ":".join(found.groups("00")) + "Z" if found else cell


def _taxi_time(*tsat_and_ttot: str) -> str:
    """The plugin's TSAT is its TTOT less the taxi time."""
    try:
        tsat, ttot = (datetime.strptime(cell, "%H%M%S") for cell in tsat_and_ttot)
    except ValueError:
        return ""
    taxi = (ttot - tsat) % timedelta(days=1)
    return str(taxi) if taxi < timedelta(hours=2) else ""
