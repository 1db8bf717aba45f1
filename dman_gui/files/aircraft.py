"""The project's table of aircraft types."""

import csv
from collections.abc import Mapping
from functools import cache

from dman_gui.bundled import RESOURCES


def icao_type(code: str) -> str:
    """The ICAO designator for an IATA or ICAO code. An unknown code comes back as given."""
    key = code.strip().upper()
    if key in _designators():
        return key
    return _other_codes().get(key, code)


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
