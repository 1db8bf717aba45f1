"""The table of airports with airline traffic, which tools/world_table.py builds."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from difflib import get_close_matches
from enum import StrEnum
from functools import cache
from typing import NamedTuple

from dman_gui.bundled import RESOURCES
from dman_gui.model.errors import InputError
from dman_gui.model.geometry import Projection
from dman_gui.model.layout import RunwayEnd, RunwayStrip
from dman_gui.model.messages import Message, joined

FOLDER = RESOURCES / "world"
DATE = "2022-10-11"
_MOST_SUGGESTED = 4


class Gap(StrEnum):
    """Why a runway of the table is not simply as the source has it."""

    POSITION = "position"
    """The source has no credible ends for it, so it was placed by its name and length."""
    RUNWAY = "runway"
    """The source has no open runway at all, so this one is made up."""
    UNPAVED = "unpaved"
    """It is left out, because the airport also has a paved one."""


class Aerodrome(NamedTuple):
    """An airport as the table has it: a place with runways, and no rules."""

    codes: tuple[str, ...]
    """Its ICAO code if it has one, and then any former or newer one, and its IATA code."""
    name: str
    town: str
    country: str
    size: str
    """One of large, medium and small."""
    projection: Projection
    time_zone: str

    @property
    def code(self) -> str:
        return self.codes[0]

    @property
    def runways(self) -> tuple[RunwayStrip, ...]:
        return tuple(strip for strip, gap in _runways(self.code) if gap != Gap.UNPAVED)

    def runways_with(self, gap: Gap) -> list[str]:
        return [strip.name for strip, its_gap in _runways(self.code) if its_gap == gap]


def find_aerodrome(code: str) -> Aerodrome | None:
    """By any of its codes, in any case."""
    code = code.strip().upper()
    if not re.fullmatch(r"[A-Z\d]{3,4}", code):
        return None
    rows = _rows_of("airports", code) or csv.reader(
        re.findall(rf"^\w+,(?:\w+ )*{code}\b.*", _text("airports"), re.MULTILINE)
    )
    return min(map(_aerodrome, rows), key=lambda aerodrome: aerodrome.size, default=None)


def known_aerodrome(code: str) -> Aerodrome:
    """Raises `InputError`, with the airports that may have been meant."""
    if aerodrome := find_aerodrome(code):
        return aerodrome
    raise InputError(
        Message(
            "world.unknown",
            "{code!r} is not in the table of airports{hint}",
            code=code,
            hint=similar_airports(code),
        )
    )


def similar_airports(text: str) -> str:
    """The end of a message, which may be empty."""
    names = joined(f"{a.code} ({a.name})" for a in search_aerodromes(text)[:_MOST_SUGGESTED])
    return names and Message("world.similar", "; did you mean {names}?", names=names)


def search_aerodromes(text: str) -> list[Aerodrome]:
    """By code, or the start of words in the name and town, or else by a similar code or word.

    The airport with that very code is first, and then the larger ones.
    """
    words, index = _words(text), _index()
    if not words:
        return []
    found = [a for a, own in index if all(f" {word}" in own for word in words)]
    if not found:
        choices = {word for _, own in index for word in own.split()}
        is_code = len(words[0]) <= 4
        similar = get_close_matches(words[0], choices, n=60, cutoff=0.75 if is_code else 0.8)
        found = [a for a, own in index if any(f" {word} " in own for word in similar)]
    exact = find_aerodrome(text)
    return sorted(found, key=lambda a: (a != exact, a.size, -_runway_count(a)))


def all_aerodromes() -> Iterator[Aerodrome]:
    return map(_aerodrome, csv.reader(_text("airports").splitlines()[1:]))


def _runway_count(aerodrome: Aerodrome) -> int:
    return _text("runways").count(f"\n{aerodrome.code},") if aerodrome.size == "large" else 0


@cache
def _index() -> list[tuple[Aerodrome, str]]:
    texts = ((a, " ".join((*a.codes, a.name, a.town))) for a in all_aerodromes())
    return [(aerodrome, f" {' '.join(_words(text))} ") for aerodrome, text in texts]


def _words(text: str) -> list[str]:
    """Without accents and apostrophes, so that "ohare" and "zurich" are found."""
    return re.findall(
        r"\w+", re.sub("['\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
    )


def _aerodrome(row: list[str]) -> Aerodrome:
    code, others, name, town, country, size, latitude, longitude, time_zone = row
    projection = Projection(float(latitude), float(longitude))
    return Aerodrome((code, *others.split()), name, town, country, size, projection, time_zone)


def _runways(code: str) -> Iterator[tuple[RunwayStrip, str]]:
    for _, *cells, width_m, gap in _rows_of("runways", code):
        one, other = (
            RunwayEnd(name, (float(east), float(north)), float(displaced_m))
            for name, east, north, displaced_m in (cells[:4], cells[4:])
        )
        yield RunwayStrip((one, other), float(width_m)), gap


def _rows_of(table: str, code: str) -> list[list[str]]:
    """Only these lines are parsed, because every start of DMAN looks up a built-in airport."""
    return list(csv.reader(re.findall(rf"\n({code},.*)", _text(table))))


@cache
def _text(table: str) -> str:
    return (FOLDER / f"{table}.csv").read_text(encoding="utf-8")
