"""Past runs: their scores as bars, oldest first, and as a list from which one is reopened."""

from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from dman_gui.language import tr, worded
from dman_gui.model.times import duration
from dman_gui.training.debrief import HELP_NAMES
from dman_gui.training.files.history import HistoryEntry
from dman_gui.ui.common import primitives, theme
from dman_gui.ui.common.tables import TextTable
from dman_gui.ui.common.widgets import Text, column, paragraph, row

_BAR_PITCH = 28


class _Bars(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.entries: list[HistoryEntry] = []
        self.setFixedWidth(9 * _BAR_PITCH)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, floor = theme.colours(), self.height() - 2
        with QPainter(self) as painter:
            primitives.rule(painter, 0, self.width(), floor, colours.border)
            for place, entry in enumerate(self.entries[-(self.width() // _BAR_PITCH) :]):
                height = max(2, (floor - 20) * min(entry.score, 100) / 100)
                bar = QRectF(place * _BAR_PITCH + 4, floor - height, _BAR_PITCH - 8, height)
                primitives.box(
                    painter, bar, colours.good if entry.goals_met else colours.faint, radius=2
                )
                above = QRectF(bar.left() - 4, bar.top() - 16, _BAR_PITCH, 14)
                primitives.write(
                    painter,
                    above,
                    str(entry.score),
                    theme.sans(10),
                    colours.text,
                    primitives.CENTRE,
                )


class Progress(QWidget):
    """The past runs of one exercise."""

    opened = Signal(object)
    """A HistoryEntry."""

    def __init__(self) -> None:
        super().__init__()
        self.table = TextTable(tr("Past runs"))
        self._bars, self._note = _Bars(), paragraph()
        self._note.setWordWrap(False)
        heading = row(
            Text(tr("Your progress"), theme.sans(bold=True)), self._note, None, spacing=12
        )
        self.setLayout(column(heading, row(self._bars, self.table, spacing=16)))
        self.table.opened.connect(self.opened)

    def show_entries(self, entries: list[HistoryEntry]) -> None:
        self._bars.entries = entries
        self._bars.update()
        header = [tr("When"), tr("Score"), tr("Goals"), tr("Delay"), tr("Queueing"), tr("Help")]
        self.table.show_rows([title.upper() for title in header], entries[::-1], _cells)
        for part in (self._bars, self.table):
            part.setVisible(bool(entries))
        note = tr("Double-click a run for its debrief.") if entries else tr("No runs of this yet.")
        self._note.say(note)


def _cells(entry: HistoryEntry) -> list[str]:
    help = tr("{help}, taken over") if entry.retaken else "{help}"
    return [
        f"{entry.when:%Y-%m-%d %H:%M}",
        str(entry.score),
        tr("met") if entry.goals_met else "–",
        duration(entry.total_delay_s),
        duration(entry.queue_s),
        help.format(help=worded(HELP_NAMES[entry.help])),
    ]
