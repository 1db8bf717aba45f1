"""Flight plan and slot messages, in ICAO's format and in EUROCONTROL's ADEXP."""

import re
import unicodedata
from dataclasses import replace
from itertools import pairwise

from dman_gui.files.ats.adexp import ADEXP_START, parse_adexp
from dman_gui.files.ats.icao import ICAO_START, parse_icao
from dman_gui.files.ats.matching import Filed, flight_meant
from dman_gui.files.ats.message import AtsMessage, Kind

__all__ = ["AtsMessage", "Filed", "Kind", "flight_meant", "has_messages", "read_messages"]

_START = re.compile(f"{ICAO_START}|{ADEXP_START}")
_SURE_START = re.compile(f"{ICAO_START}[^-()]{{2,20}}-|{ADEXP_START}")
_SNIFFED_CHARACTERS = 10_000


def has_messages(text: str) -> bool:
    return _SURE_START.search(_in_capitals(text[:_SNIFFED_CHARACTERS])) is not None


def read_messages(text: str) -> list[AtsMessage]:
    """Each message in the text, in order. What surrounds them, such as addresses, is ignored."""
    text = _in_capitals(text)
    starts = [found.start() for found in _START.finditer(text)]
    messages, line, counted = [], 1, 0
    for start, end in pairwise([*starts, len(text)]):
        line, counted = line + text.count("\n", counted, start), start
        parse = parse_icao if text[start] == "(" else parse_adexp
        messages.append(replace(parse(text[start:end]), line=line))
    return messages


def _in_capitals(text: str) -> str:
    """A word processor may also have made dashes of the hyphens."""
    return re.sub("[‐–—−]", "-", unicodedata.normalize("NFKC", text).upper())
