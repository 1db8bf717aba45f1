"""A font for each character of a PDF. Those beyond Helvetica come from this computer's fonts."""

import sys
from contextlib import suppress
from functools import cache
from itertools import groupby
from pathlib import Path

from reportlab import rl_config
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFError, TTFont

from dman_gui.language import current_language
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

# Of Linux, Windows and macOS; alphabets first. ReportLab cannot embed Noto CJK's outlines.
_INSTALLED = (
    "DejaVuSans.ttf",
    "arial.ttf",
    "wqy-microhei.ttc",
    "wqy-zenhei.ttc",
    "DroidSansFallbackFull.ttf",
    "uming.ttc",
    "msyh.ttc",
    "simsun.ttc",
    "Arial Unicode.ttf",
    "STHeiti Light.ttc",
)
_NOT_EMBEDDED = "STSong-Light"
"""A standard Chinese font. A viewer shows it with whichever Chinese font its computer has."""
_FOR_VIEWERS_ONLY = ("Noto*CJK*", "SourceHan*")


def font_runs(text: str, font: str) -> list[tuple[str, str]]:
    """The text in pieces, each with the name of a font that has its characters."""
    if text.isascii():
        return [(text, font)]
    pieces = groupby(text, key=lambda c: font if c.encode("cp1252", "ignore") else _font_with(c))
    return [("".join(characters), name) for name, characters in pieces]


def text_width(text: str, font: str, size: float) -> float:
    return sum(pdfmetrics.stringWidth(piece, name, size) for piece, name in font_runs(text, font))


def _font_with(character: str) -> str:
    for name in _INSTALLED:
        if ord(character) in _characters(name):
            return name
    # In English only a user's own text would be lost, which is no reason to refuse the whole page.
    if current_language() == "zh" and not _can_show_chinese():
        raise InputError(
            Message(
                "export.no-chinese-font",
                "no font on this computer has Chinese characters; install one, such as the "
                "package fonts-wqy-microhei or fonts-droid-fallback",
            )
        )
    if _NOT_EMBEDDED not in pdfmetrics.getRegisteredFontNames():
        pdfmetrics.registerFont(UnicodeCIDFont(_NOT_EMBEDDED))
    return _NOT_EMBEDDED


@cache
def _can_show_chinese() -> bool:
    """Windows and macOS always have a Chinese font, wherever they keep it."""
    return (
        sys.platform in ("win32", "darwin")
        or any(ord("中") in _characters(name) for name in _INSTALLED)
        or any(
            any(Path(folder).rglob(name))
            for folder in rl_config.TTFSearchPath
            for name in _FOR_VIEWERS_ONLY
        )
    )


@cache
def _characters(file_name: str) -> frozenset[int]:
    """Registers the font under its file's name. Empty if it is absent or may not be embedded."""
    with suppress(TTFError, OSError):
        font = TTFont(file_name, file_name)
        pdfmetrics.registerFont(font)
        return frozenset(font.face.charWidths)
    return frozenset()
