"""The frequency: calls, clearances and news, the newest last."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from dman_gui.language import N_, tr, worded
from dman_gui.model.times import hhmmss
from dman_gui.training.actions import LogEntry, Voice
from dman_gui.ui.common import theme
from dman_gui.ui.common.theme import Tone

_CALLSIGN = Qt.ItemDataRole.UserRole
_SPEAKERS: dict[Voice, tuple[str, Tone]] = {
    Voice.PILOT: (N_("Pilot"), ""),
    Voice.TOWER: (N_("You"), "muted"),
    Voice.NOTICE: (N_("News"), "warning"),
    Voice.STOPPED: (N_("Alarm"), "bad"),
    Voice.HINT: (N_("Hint"), "accent"),
}


class Log(QListWidget):
    """A run's log. A click on an entry chooses its flight."""

    chosen = Signal(str)
    _shown: tuple[LogEntry, ...] = ()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("Messages"))
        self.setFont(theme.mono(11))
        self.setStyleSheet("QListView::item { padding: 1px 4px; }")
        self.setWordWrap(True)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.itemClicked.connect(self._clicked)

    def show_entries(self, entries: tuple[LogEntry, ...]) -> None:
        if entries is self._shown:
            return
        last = self._shown[-1] if self._shown else None
        known = next((n for n, entry in enumerate(entries, 1) if entry is last), 0)
        self._shown = entries
        if not known:
            self.clear()
        for entry in entries[known:]:
            speaker, tone = _SPEAKERS[entry.voice]
            item = QListWidgetItem(
                f"{hhmmss(entry.at)}  {tr(speaker):<6} {worded(entry.text)}", self
            )
            item.setForeground(theme.colours().of(tone))
            item.setData(_CALLSIGN, entry.callsign)
        while self.count() > len(entries):
            self.takeItem(0)
        self.scrollToBottom()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scrollToBottom()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._shown:
            entries, self._shown = self._shown, ()
            self.show_entries(entries)

    def _clicked(self, item: QListWidgetItem) -> None:
        self.chosen.emit(item.data(_CALLSIGN))
