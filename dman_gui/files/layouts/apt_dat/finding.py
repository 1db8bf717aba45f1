"""Finding one airport in an apt.dat file, with no more than that airport in memory."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from dman_gui.files.text import MEGABYTE
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, some_of

_MOST_CHARACTERS = 20 * MEGABYTE
_MOST_LISTED = 3
_FIELD = re.compile(r"\n(?=(?:1|16|17|99)[\s\x1a])")
_AIRPORT = re.compile(r"1[ \t]+(?:\S+[ \t]+){3}(\S+)[ \t]*(.*)")
_ICAO_CODE = re.compile(r"\n1302[ \t]+icao_code[ \t]+(\S+)")
_VERSION = re.compile(r"\s*[IA]\s+(\d{3,4})\b")
_OLDEST_VERSION = 850


class AirportRows(NamedTuple):
    """The text from an airport's first row to its last."""

    text: str
    line: int
    identifier: str
    name: str

    @property
    def code(self) -> str:
        found = _ICAO_CODE.search(self.text)
        return (found[1] if found else self.identifier).upper()


def find_airport(chunks: Iterable[str], code: str) -> AirportRows:
    """The airport of this code. A file's only airport is returned whatever its code is.

    An identifier may be a code that has since passed to another airport, so `icao_code` wins.
    """
    first: list[AirportRows] = []
    namesake = None
    for airport in _airports(chunks):
        if code and airport.code == code:
            return airport
        if airport.identifier.upper() == code:
            namesake = namesake or airport
        if len(first) < _MOST_LISTED:
            first.append(airport)
        elif not code:
            break
    if namesake or len(first) == 1:
        return namesake or first[0]
    if not first:
        raise InputError(Message("layout.no-airport", "it has no airport on land"))
    if code:
        raise InputError(Message("layout.no-such-airport", "it has no airport {code}", code=code))
    raise InputError(
        Message(
            "layout.which-airport",
            "it has several airports, such as {codes}; give the code of one",
            codes=some_of(airport.code for airport in first),
        )
    )


def _airports(chunks: Iterable[str]) -> Iterator[AirportRows]:
    parts = _parts(chunks)
    line, head, _ = first = next(parts)
    version = _VERSION.match(head)
    if version and int(version[1]) < _OLDEST_VERSION:
        cause = Message(
            "layout.old-version",
            "this is version {version} of apt.dat, and DMAN reads {oldest} and later",
            version=version[1],
            oldest=_OLDEST_VERSION,
        )
        raise InputError(cause)
    for line, text, is_last in chain([first], parts):
        # Rows that were copied out of a larger file have neither its first lines nor its last.
        if is_last and version and not text.startswith("99"):
            cause = Message("layout.cut-off", "the file is cut off: its last row should be 99")
            raise InputError(cause, line=line + text.rstrip().count("\n"))
        if found := _AIRPORT.match(text):
            yield AirportRows(text, line, found[1], found[2])


def _parts(chunks: Iterable[str]) -> Iterator[tuple[int, str, bool]]:
    """The text of each airfield with the number of its first line, and whether it is the last."""
    line, rest = 1, ""
    for chunk in chain(chunks, ["\n"]):
        if "\0" in chunk:
            raise InputError(Message("file.not-text", "this is not a text file"))
        *whole, rest = _FIELD.split(rest + chunk.replace("\N{NO-BREAK SPACE}", " "))
        for text in whole:
            yield line, text, False
            line += text.count("\n") + 1
        if len(rest) > _MOST_CHARACTERS:
            cause = Message(
                "layout.large-airport",
                "one airport takes more than the limit of {megabytes} MB",
                megabytes=_MOST_CHARACTERS // MEGABYTE,
            )
            raise InputError(cause, line=line)
    yield line, rest, True
