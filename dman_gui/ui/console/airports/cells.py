"""An airport file's values as text in a cell, and back. The file's reader validates them."""

import json
import re
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from dman_gui.language import tr

_BARE = r'[^\s,;="，；＝、]+'
"""A Chinese keyboard types the full-width separators."""
_WORD = re.compile(rf'"(?:[^"\\]|\\["\\])*"|{_BARE}')


class CellFormat(NamedTuple):
    """How one kind of value is shown in a cell, and read from it."""

    show: Callable[[Any], str]
    parse: Callable[[str], object]
    """Raises ValueError."""


def words(text: str) -> list[str]:
    """Separated by commas or spaces. Quotes keep a name that has those in one piece."""
    found = _WORD.findall(text)
    return [json.loads(word, strict=False) if word.startswith('"') else word for word in found]


def listed(names: Iterable[object]) -> str:
    return ", ".join(map(_word, names))


def renamed(text: str, old: str, new: str) -> str:
    return _WORD.sub(lambda found: _word(new) if words(found[0]) == [old] else found[0], text)


def _word(value: object) -> str:
    text = _plain(value)
    return text if re.fullmatch(_BARE, text) else json.dumps(text, ensure_ascii=False)


def _plain(value: object) -> str:
    return repr(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _pairs(text: str, problem: str) -> list[list[str]]:
    found = words(text)
    if len(found) % 2:
        raise ValueError(problem)
    return [found[start : start + 2] for start in range(0, len(found), 2)]


def _two(text: str) -> list[str]:
    if len(words(text)) != 2:
        raise ValueError(tr("needs two, with a comma between them"))
    return words(text)


def _assignments(text: str) -> dict[str, str]:
    pairs = _pairs(text, tr("needs a runway for each fix, as in ALPHA=09L, BRAVO=09R"))
    assigned = dict(pairs)
    if len(assigned) < len(pairs):
        raise ValueError(tr("names a fix twice"))
    return assigned


TEXT = CellFormat(_plain, str)
TICK = CellFormat(lambda value: "true" if value else "", bool)
"""Shown as a tick box."""
SWITCH = CellFormat(lambda value: str(bool(value)), str)
"""A setting that is shown as a tick box. Unlike a cell, it may be on by default."""
LIST = CellFormat(listed, words)
PAIR = CellFormat(listed, _two)
SECTOR = CellFormat(listed, lambda text: _two(re.sub(r"(?<=\d)\s*[-–]", " ", text)))
ASSIGNMENTS = CellFormat(
    lambda table: ", ".join(f"{_word(key)}={_word(value)}" for key, value in table.items()),
    _assignments,
)
CORNERS = CellFormat(
    lambda corners: "; ".join(map(listed, corners)),
    lambda text: _pairs(text, tr("needs a latitude and a longitude for each corner")),
)
