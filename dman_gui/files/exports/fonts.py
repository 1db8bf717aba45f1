"""A font for each character of a PDF. Those beyond Helvetica come from this computer's fonts."""

from contextlib import suppress
from functools import cache
from itertools import groupby

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFError, TTFont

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
_VIEWERS_OWN = "STSong-Light"
"""The last resort: a standard Chinese font that is not embedded, and that some viewers lack."""


def runs(text: str, font: str) -> list[tuple[str, str]]:
    """The text in pieces, each with the name of a font that has its characters."""
    if text.isascii():
        return [(text, font)]
    pieces = groupby(text, key=lambda c: font if c.encode("cp1252", "ignore") else _font_with(c))
    return [("".join(characters), name) for name, characters in pieces]


def text_width(text: str, font: str, size: float) -> float:
    return sum(pdfmetrics.stringWidth(piece, name, size) for piece, name in runs(text, font))


def _font_with(character: str) -> str:
    for name in _INSTALLED:
        if ord(character) in _characters(name):
            return name
    if _VIEWERS_OWN not in pdfmetrics.getRegisteredFontNames():
        pdfmetrics.registerFont(UnicodeCIDFont(_VIEWERS_OWN))
    return _VIEWERS_OWN


@cache
def _characters(file_name: str) -> frozenset[int]:
    """Registers the font under its file's name. Empty if it is absent or may not be embedded."""
    with suppress(TTFError, OSError):
        font = TTFont(file_name, file_name)
        pdfmetrics.registerFont(font)
        return frozenset(font.face.charWidths)
    return frozenset()
