"""The project's table of aircraft types."""

import csv
import re
from collections.abc import Mapping
from functools import cache

from dman_gui.bundled import RESOURCES

_MAKER = re.compile(
    r"^(?:BOEING|AIRBUS(?: INDUSTRIE)?|COMAC|BOMBARDIER|CANADAIR|DE HAVILLAND(?: CANADA)?"
    r"|MCDONNELL[ -]DOUGLAS|SUKHOI|波音|空客)[ -]*"
)
_FLIGHT_PLAN = re.compile(r"(?:[A-Z]/)?([A-Z0-9]{2,4})/[A-Z](?:-[A-Z0-9/]*)?")
_BOEING = re.compile(
    r"B?[ -]?7(?P<family>[3-8])7[ -]?(?P<max>MAX)?[ -]?(?P<series>[1-9])(?P<rest>.*)"
)
_AIRBUS = re.compile(
    r"A[ -]?(?P<family>3[0-58]\d)(?:[ -](?P<series>[1-9])\d{2,3})?[ -]?"
    r"(?:(?P<neo>NEO|N[XY]?|X?LR)|CEO|P2F|F|R)?"
)
_MODELS = (
    (r"(?:A220|CS)([13])00", r"BCS\1"),
    (r"CRJ1000\w*", "CRJX"),
    (r"CRJ([1279])0\d[A-Z]*", r"CRJ\1"),
    (r"ATR([47])2([356])\d\d\w*", r"AT\1\2"),
    (r"ATR72\w*", "AT72"),
    (r"ATR42\w*", "AT43"),
    (r"(?:EMBRAER)?(?:ERJ|EMB|E)?1(9[05])E2", r"E2\1"),
    (r"(?:EMBRAER(?:ERJ|E)?|ERJ|EMB|E)(1\d[05])[A-Z]*", r"E\1"),
    (r"(?:DASH8|DHC8)?Q([1-4])0\d|(?:DASH8|DHC8)([1-4])0\d\w*", r"Q\1\g<2>00"),
    (r"CESSNA(\d{3})[A-Z]*", r"C\1"),
    (r"(?:SSJ|SUPERJET)100\w*", "SU95"),
    (r"FOKKER(\d+)", r"F\1"),
    (r"[AB]([37]\d[A-Z])", r"\1"),
)
"""Other families, written without spaces and dashes, and the code that each name gives."""


def icao_type(code: str) -> str:
    """The ICAO designator for a code or a model's name. An unknown one comes back as given."""
    key = _MAKER.sub("", code.strip().upper()).partition(" (")[0]
    if filed := _FLIGHT_PLAN.fullmatch(key):
        # A flight plan writes the type beside its wake category and equipment: B738/M-SDFG/LB1.
        code = key = filed[1]
    for name in (key, _model_code(key)):
        if name in _designators():
            return name
        if name in _other_codes():
            return _other_codes()[name]
    return code


def _model_code(name: str) -> str:
    """Most designators follow from the model: 737-800, A330-200, CRJ-900."""
    if found := _BOEING.fullmatch(name):
        family, series, rest = found["family"], found["series"], found["rest"]
        if family == "3" and (found["max"] or not rest):
            return "B3XM" if rest == "0" else f"B3{series}M"
        long_range = {"7300ER": "W", "7200LR": "L"}.get(family + series + rest.replace(" ", ""))
        return f"B7{family}{long_range or ('X' if series + rest == '10' else series)}"
    if found := _AIRBUS.fullmatch(name):
        family, series = found["family"], found["series"]
        if family in ("319", "320", "321") and found["neo"]:
            return f"A{family[1:]}N"
        if family in ("330", "340", "350") and series:
            return "A35K" if family + series == "3501" else f"A{family[:2]}{series}"
        return f"A{family}"
    compact = re.sub("[ -]", "", name)
    for pattern, code in _MODELS:
        if found := re.fullmatch(pattern, compact):
            return found.expand(code)
    return compact


@cache
def categories_by(scheme: str) -> Mapping[str, str]:
    """Each known type's category under `icao`, `recat-eu` or `faa-cwt`."""
    header, *rows = _rows("types.csv")
    column = header.index(scheme)
    return {row[0]: row[column] for row in rows if row[column]}


def _designators() -> Mapping[str, str]:
    return categories_by("icao")


@cache
def _other_codes() -> Mapping[str, str]:
    return {row[0]: row[1] for row in _rows("codes.csv")[1:]}


@cache
def _rows(name: str) -> list[list[str]]:
    with (RESOURCES / "aircraft" / name).open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))
