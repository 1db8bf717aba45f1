"""Breaking text into lines. Chinese has wider characters, and no spaces to break at."""

import re
from collections.abc import Callable

_UNBROKEN = re.compile(r"[（“]*(?:[^\s\u2e80-\uffff]{1,50}|.)[，。、；：！？）”]*\s*")
"""A word or one Chinese character, with the punctuation that must stay on its line."""


def wrapped(text: str, width: float, measure: Callable[[str], float]) -> list[str]:
    """Like `textwrap.wrap`, but `measure` gives the width of a line."""
    lines: list[str] = []
    for piece in _UNBROKEN.findall(re.sub(r"\s", " ", text)):
        if not lines or measure(lines[-1] + piece.rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return [line.rstrip() for line in lines]
