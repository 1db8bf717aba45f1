"""Help: the keys, signs and abbreviations on one page, and what the product is."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QGridLayout, QLayout, QWidget

from dman_gui.language import N_, tr
from dman_gui.ui.common import theme
from dman_gui.ui.common.signs import Sign, paint_sign
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.common.widgets import Text, ask, column, row
from dman_gui.ui.common.wording import GLOSSARY

_KEYS = {
    N_("Drag"): N_("onto a flight to swap, into a gap to move"),
    N_("Click"): N_("select a flight, and see why it waits"),
    N_("Arrows"): N_("select; with a flight picked up, aim"),
    N_("Shift+↑ ↓"): N_("aim at gaps"),
    N_("Space"): N_("pick up, then drop"),
    N_("Esc"): N_("put it back"),
    N_("Ctrl+wheel"): N_("zoom"),
    "[  ]": N_("step through equal-cost sequences"),
    N_("Enter"): N_("do what is due"),
    N_("Backspace"): N_("take back the last report"),
    "N": N_("the selected flight's next step"),
    "T  C  P  W": N_("its TOBT, CTOT, pin and priority"),
    "K  R": N_("acknowledge its change, release its choice"),
    "F5  F6": N_("play or pause the clock, speed it up"),
    "M": N_("show or hide the map"),
}
_SIGNS = {
    Sign.CHOICE: N_("kept in order by your choice"),
    Sign.PIN: N_("pinned"),
    Sign.MOVED: N_("moved from its listed runway by runway choice"),
    Sign.SLOT: N_("has a CTOT, bracketed on the ladder"),
    Sign.PRIORITY: N_("has priority"),
    Sign.READY: N_("ready"),
    Sign.APPROVED: N_("start-up approved"),
    Sign.MOVING: N_("off-block"),
    Sign.HOLDING: N_("at the runway"),
}
_TSATS: dict[Tone, str] = {
    "muted": N_("not yet issued, or already used"),
    "": N_("issued"),
    "good": N_("its ±5 min window is open"),
    "bad": N_("ready, and over 5 min past its start time"),
    "warning": N_("boxed: changed, and the pilot must be told"),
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
    keys = _section(
        tr("On the timeline"), ((Text(tr(key), font), text) for key, text in _KEYS.items())
    )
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
        grid.addWidget(Text(tr(meaning), theme.sans(12), "muted"), number, 1)
    return column(Text(title, theme.sans(14, bold=True)), grid)


def show_about(parent: QWidget) -> None:
    text = tr(
        "DMAN sequences departures for the least delay, after Wang et al. (2015).\n\n"
        "It is a training and what-if tool, not certified for live control.\n\n"
        "MIT licence. The fonts Inter and JetBrains Mono are under the SIL Open Font License."
    )
    ask(parent, tr("About DMAN"), text, tr("Close"))
