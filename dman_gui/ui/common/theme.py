"""Colours, fonts and icons: the same on every platform."""

from dataclasses import dataclass
from functools import cache
from string import Template
from typing import Literal, TypeAlias

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPainter, QPalette
from PySide6.QtWidgets import QApplication

from dman_gui.bundled import RESOURCES

Tone: TypeAlias = Literal["", "faint", "muted", "good", "warning", "bad", "accent"]
"""What a text's colour means, whatever the theme. "" is ordinary text."""

_ICONS = RESOURCES / "icons"
_CHINESE_FAMILIES = ("Noto Sans CJK SC", "Microsoft YaHei UI", "PingFang SC")
"""Tried before the system's own fallback, which may draw characters in their Japanese forms."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Theme:
    """The colours of the dark or the light look."""

    window: QColor
    panel: QColor
    raised: QColor
    card: QColor
    grid: QColor
    border: QColor
    faint: QColor
    muted: QColor
    text: QColor
    selection: QColor
    accent: QColor
    good: QColor
    warning: QColor
    bad: QColor
    fixes: tuple[QColor, ...]
    """No green, amber or red: those are kept for verdicts and time windows."""

    def of(self, tone: Tone) -> QColor:
        colour: QColor = getattr(self, tone or "text")
        return colour

    def of_fix(self, number: int | None) -> QColor:
        """`number` is the fix's place in the airport's list. None is a flight with no fix."""
        return self.muted if number is None else self.fixes[number % len(self.fixes)]


def _theme(fixes: str, **colours: str) -> Theme:
    named = {name: QColor(colour) for name, colour in colours.items()}
    return Theme(fixes=tuple(QColor(colour) for colour in fixes.split()), **named)


DARK = _theme(
    "#6cb6ff #c79bff #4fd6d2 #d9cf8a #9fb0f5 #f595c8 #c9a38c #8fd0f0",
    window="#0e1218",
    panel="#171d27",
    raised="#242d3b",
    card="#0f141c",
    grid="#252e3c",
    border="#344052",
    faint="#5d697c",
    muted="#94a0b3",
    text="#e9eef6",
    selection="#1e4370",
    accent="#5aa9ff",
    good="#3ddc97",
    warning="#ffb93e",
    bad="#ff6f6f",
)
LIGHT = _theme(
    "#1769c4 #7d43d1 #08797d #7a6c12 #4353c4 #b8307c #8a5638 #1c7399",
    window="#e4e8ef",
    panel="#fbfcfe",
    raised="#edf1f6",
    card="#ffffff",
    grid="#e1e6ed",
    border="#c5cdd9",
    faint="#97a1b0",
    muted="#586476",
    text="#161d29",
    selection="#d2e5fc",
    accent="#1769c4",
    good="#0a7a48",
    warning="#a85d00",
    bad="#c42b2b",
)

_active = DARK


def colours() -> Theme:
    return _active


def apply(theme: Theme) -> None:
    """Restyle the whole application. Widgets that keep colours get a palette change event."""
    global _active
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    if theme is _active and application.styleSheet():
        return
    _active = theme
    if not application.styleSheet():
        application.setStyle("Fusion")
        application.setFont(sans())
    application.setPalette(_palette(theme))
    names = {name: value.name() for name, value in vars(theme).items() if name != "fixes"}
    sheet = Template((RESOURCES / "console.qss").read_text(encoding="utf-8"))
    application.setStyleSheet(sheet.substitute(names, icons=_ICONS.as_posix()))


def _palette(theme: Theme) -> QPalette:
    palette = QPalette(theme.raised, theme.panel)
    role = QPalette.ColorRole
    for text_role in (role.Text, role.WindowText, role.ButtonText, role.HighlightedText):
        palette.setColor(text_role, theme.text)
    palette.setColor(role.Base, theme.panel)
    palette.setColor(role.Highlight, theme.selection)
    palette.setColor(role.PlaceholderText, theme.faint)
    palette.setColor(role.Link, theme.accent)
    return palette


def faded(colour: QColor, opacity: float) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), round(255 * opacity))


@cache
def sans(pixels: int = 13, *, bold: bool = False) -> QFont:
    return _font("Inter", pixels, QFont.Weight.DemiBold if bold else QFont.Weight.Normal)


@cache
def mono(pixels: int = 12, *, bold: bool = False) -> QFont:
    font = _font("JetBrains Mono", pixels, QFont.Weight.Bold if bold else QFont.Weight.Normal)
    font.setFeature(QFont.Tag("calt"), 0)  # Programmers' ligatures would redraw users' text.
    return font


def _font(family: str, pixels: int, weight: QFont.Weight) -> QFont:
    _load_fonts()
    font = QFont([family, *_CHINESE_FAMILIES])
    font.setPixelSize(pixels)
    font.setWeight(weight)
    font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return font


@cache
def _load_fonts() -> None:
    for path in sorted((RESOURCES / "fonts").glob("*.[ot]tf")):
        QFontDatabase.addApplicationFont(str(path))


@cache
def icon(name: str) -> QIcon:
    """A line icon in a grey that reads on both themes, and fades when disabled."""
    result = QIcon(str(_ICONS / f"{name}.svg"))
    disabled = result.pixmap(32, 32)
    with QPainter(disabled) as painter:
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationIn)
        painter.fillRect(disabled.rect(), faded(QColor(Qt.GlobalColor.black), 0.35))
    result.addPixmap(disabled, QIcon.Mode.Disabled)
    return result
