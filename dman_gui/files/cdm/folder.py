"""Finding the plugin's files, and one airport's lines in them."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, TypeVar

from dman_gui.files.cdm.lines import RateLine, SidLine, ZoneLine, rate_line, sid_line, zone_line
from dman_gui.files.os_errors import unreadable
from dman_gui.files.text import MEGABYTE, read_text
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

MAX_PLUGIN_BYTES = 2 * MEGABYTE

_KINDS = {"rate": "rate", "sid": "sid|interval", "zone": "taxi|zone"}
_ICAO = re.compile(r"([A-Z][A-Z0-9]{3}) *(?:[:,;\t]|$)", re.ASCII | re.IGNORECASE)
_T = TypeVar("_T")


class Line(NamedTuple):
    """A line of one of the plugin's files, without its comment."""

    path: Path
    number: int
    icao: str
    text: str
    heading: str
    """The comment above its block, which often names a zone."""


class AirportLines(NamedTuple):
    """The lines about one airport, and those that could not be read."""

    rates: list[RateLine]
    sids: list[SidLine]
    zones: list[tuple[Line, ZoneLine]]
    skipped: tuple[InputError, ...]

    @property
    def runways(self) -> list[str]:
        """The departure runways, in the order that they are first named."""
        named = [
            *(runway for line in self.rates for runway in line.departures),
            *(runway for line in self.sids for runway in line.runways),
            *(zone.runway for _, zone in self.zones),
        ]
        return list(dict.fromkeys(named))

    def during(self, departures: Sequence[str], arrivals: Sequence[str]) -> "AirportLines":
        """The lines that apply while these runways are in use. An empty list says nothing."""
        kept = set(departures or self.runways)
        return self._replace(
            rates=[line for line in self.rates if line.suits(departures, arrivals)],
            sids=[line for line in self.sids if kept.issuperset(line.runways)],
            zones=[(line, zone) for line, zone in self.zones if zone.runway in kept],
        )


class Folder:
    """The plugin's files in one folder, or a single one of them."""

    def __init__(self, path: Path) -> None:
        self._lines: dict[str, list[Line]] = {kind: [] for kind in _KINDS}
        files = [(file, kind) for file in _text_files(path) if (kind := _kind(file))]
        if not files:
            cause = Message(
                "cdm.no-files", "there is no rate.txt, sidInterval.txt or taxizones.txt here"
            )
            raise InputError(cause, source=str(path))
        for file, kind in files:
            self._lines[kind] += _lines(file)

    @property
    def airports(self) -> list[str]:
        return sorted({line.icao for lines in self._lines.values() for line in lines} - {""})

    def lines_of(self, icao: str) -> AirportLines:
        """Its bad lines, and those that belong to no airport, are named in `skipped`."""
        skipped: list[InputError] = []
        rates = [rate for _, rate in _parsed(self._lines["rate"], icao, rate_line, skipped)]
        sids = [sid for _, sid in _parsed(self._lines["sid"], icao, sid_line, skipped)]
        zones = list(_parsed(self._lines["zone"], icao, zone_line, skipped))
        return AirportLines(rates, sids, zones, tuple(skipped))


def _parsed(
    lines: Sequence[Line], icao: str, parse: Callable[[str], _T], skipped: list[InputError]
) -> Iterator[tuple[Line, _T]]:
    for line in lines:
        try:
            if not line.icao:
                raise ValueError(
                    Message("cdm.no-code", "it does not begin with an airport's ICAO code")
                )
            if line.icao == icao:
                yield line, parse(line.text)
        except ValueError as why:
            skipped.append(
                InputError(
                    Message("cdm.line-left-out", "left out: {why}", why=str(why)),
                    source=str(line.path),
                    line=line.number,
                )
            )


def _text_files(path: Path) -> list[Path]:
    try:
        if path.is_file():
            return [path]
        return sorted(file for file in path.iterdir() if file.suffix.lower() == ".txt")
    except OSError as error:
        raise unreadable(path, error) from error


def _kind(file: Path) -> str:
    name = file.stem.lower()
    return next((kind for kind, words in _KINDS.items() if re.search(words, name)), "")


def _lines(file: Path) -> Iterator[Line]:
    heading = ""
    for number, raw in enumerate(read_text(file, MAX_PLUGIN_BYTES).split("\n"), start=1):
        text, comment, *_ = *map(str.strip, re.split("#|//", raw, maxsplit=1)), ""
        text = unicodedata.normalize("NFKC", text).replace('"', "")
        if text:
            code = _ICAO.match(text)
            yield Line(file, number, code[1].upper() if code else "", text, heading)
        else:
            heading = comment
