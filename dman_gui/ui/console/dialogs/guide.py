"""Help: the keys, signs and abbreviations on one page, and what the product is."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QGridLayout, QLayout, QWidget

from dman_gui.language import tr
from dman_gui.ui.common import theme
from dman_gui.ui.common.signs import Sign, paint_sign
from dman_gui.ui.common.widgets import Text, Tone, ask, column, row
from dman_gui.ui.common.wording import GLOSSARY

_KEYS = {
    tr("Drag"): tr("onto a flight to swap, into a gap to move"),
    tr("Click"): tr("select a flight, and see why it waits"),
    tr("Arrows"): tr("select; with a flight picked up, aim"),
    tr("Shift+↑ ↓"): tr("aim at gaps"),
    tr("Space"): tr("pick up, then drop"),
    tr("Esc"): tr("put it back"),
    tr("Ctrl+wheel"): tr("zoom"),
    "[  ]": tr("step through equal-cost sequences"),
    "N  Backspace": tr("the selected flight's next state, or its last"),
    "T  C  P  W": tr("its TOBT, CTOT, pin and priority"),
    "K  R": tr("acknowledge its TSAT, release its choice"),
    "F5  F6": tr("play or pause the clock, change its speed"),
}
_SIGNS = {
    Sign.CHOICE: tr("held in order by your choice"),
    Sign.PIN: tr("pinned"),
    Sign.SLOT: tr("has a CTOT, bracketed on the ladder"),
    Sign.PRIORITY: tr("has priority"),
    Sign.READY: tr("ready"),
    Sign.APPROVED: tr("start-up approved"),
    Sign.MOVING: tr("off-block"),
    Sign.HOLDING: tr("at the runway"),
}
_TSATS: dict[Tone, str] = {
    "muted": tr("not yet issued, or already used"),
    "": tr("issued"),
    "good": tr("its ±5 min window is open"),
    "bad": tr("ready, and over 5 min past its start time"),
    "warning": tr("boxed: changed and not acknowledged"),
}


class _SignPicture(QWidget):
    def __init__(self, sign: Sign) -> None:
        super().__init__()
        self._sign = sign
        self.setFixedSize(16, 16)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_sign(painter, 8, 8, self._sign)


def show_guide(parent: QWidget) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle(tr("Keys, signs and abbreviations"))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    font = theme.mono(bold=True)
    keys = _section(tr("On the timeline"), ((Text(key, font), text) for key, text in _KEYS.items()))
    signs = _section(tr("Signs"), ((_SignPicture(sign), text) for sign, text in _SIGNS.items()))
    tsats = _section("TSAT", ((Text("08:05", font, tone), text) for tone, text in _TSATS.items()))
    words = _section(tr("Abbreviations"), ((Text(w, font), text) for w, text in GLOSSARY.items()))
    left, right = column(keys, signs, None, spacing=18), column(words, tsats, None, spacing=18)
    dialog.setLayout(row(left, right, spacing=36, margin=20))
    dialog.show()


def _section(title: str, entries: Iterable[tuple[QWidget, str]]) -> QLayout:
    grid = QGridLayout()
    grid.setHorizontalSpacing(12)
    grid.setVerticalSpacing(4)
    grid.setColumnStretch(1, 1)
    for number, (key, meaning) in enumerate(entries):
        grid.addWidget(key, number, 0)
        grid.addWidget(Text(meaning, theme.sans(12), "muted"), number, 1)
    return column(Text(title, theme.sans(14, bold=True)), grid)


def show_about(parent: QWidget) -> None:
    text = tr(
        "DMAN sequences departures for the least delay, after Wang et al. (2015).\n\n"
        "It is a training and what-if tool, not certified for live control.\n\n"
        "MIT licence. The fonts Inter and JetBrains Mono are under the SIL Open Font License."
    )
    ask(parent, tr("About DMAN"), text, tr("Close"))
