"""The CDM_data lists that the EuroScope CDM plugin writes, which have no header."""

import re

from dman_gui.files.formulas import unguard
from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.table import Table, table_of_fields
from dman_gui.model.times import DAY, HOUR, MINUTE, duration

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
    taxi_s = (
        (_second(ttot) - _second(tsat)) % DAY if _CLOCK.match(ttot) and _CLOCK.match(tsat) else 0
    )
    return {
        Field.CALLSIGN: unguard(callsign),
        Field.TOBT: _in_utc(tobt or tsat),
        Field.TSAT: _in_utc(tsat),
        Field.TTOT: _in_utc(ttot),
        Field.CTOT: "" if ctot == "ctot" else _in_utc(ctot),
        # The plugin's TSAT is its TTOT less the taxi time.
        Field.TAXI_MIN: f"0:{duration(taxi_s):0>5}" if 0 < taxi_s < HOUR else "",
        Field.REMARK: "" if regulation == "flowRestriction" else regulation,
    }


def _in_utc(cell: str) -> str:
    found = _CLOCK.fullmatch(cell)
    return ":".join(found.groups("00")) + "Z" if found else cell


def _second(cell: str) -> int:
    hour, minute, second = (int(part or 0) for part in _CLOCK.findall(cell)[0])
    return hour * HOUR + minute * MINUTE + second
