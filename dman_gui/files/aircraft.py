"""The project's table of aircraft types."""

import csv
import re
from collections.abc import Mapping
from functools import cache

from dman_gui.bundled import RESOURCES

_MAKER = re.compile(r"^(?:BOEING|AIRBUS|COMAC|波音|空客)[ -]*")
_BOEING = re.compile(
    r"B?[ -]?7(?P<family>[3-8])7[ -]?(?P<max>MAX)?[ -]?(?P<series>[1-9])(?P<rest>.*)"
)
_AIRBUS = re.compile(
    r"A[ -]?(?P<family>3[1-58]\d)(?:[ -](?P<series>[1-9])\d{2,3})? ?(?P<neo>NEO|NX?)?"
)


def icao_type(code: str) -> str:
    """The ICAO designator for a code or a model's name. An unknown one comes back as given."""
    key = _MAKER.sub("", code.strip().upper())
    for name in (key, _model_code(key)):
        if name in _designators():
            return name
        if name in _other_codes():
            return _other_codes()[name]
    return code


def _model_code(name: str) -> str:
    """Boeing and Airbus designators follow from the model: 737-800, 777-300ER, A330-200."""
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
    return name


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
