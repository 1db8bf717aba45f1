"""The frequency: calls, clearances and news, the newest last."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from dman_gui.language import tr
from dman_gui.model.times import hhmmss
from dman_gui.training.actions import LogEntry, Voice
from dman_gui.ui.common import theme

_CALLSIGN = Qt.ItemDataRole.UserRole
_SPEAKERS = {
    Voice.PILOT: (tr("Pilot"), "text"),
    Voice.TOWER: (tr("You"), "muted"),
    Voice.NOTICE: (tr("News"), "warning"),
    Voice.STOPPED: (tr("Alarm"), "bad"),
    Voice.HINT: (tr("Hint"), "accent"),
}


class Log(QListWidget):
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

    def show_messages(self, messages: tuple[LogEntry, ...]) -> None:
        if messages is self._shown:
            return
        last = self._shown[-1] if self._shown else None
        known = next((n for n, message in enumerate(messages, 1) if message is last), 0)
        self._shown = messages
        if not known:
            self.clear()
        for message in messages[known:]:
            speaker, colour = _SPEAKERS[message.voice]
            item = QListWidgetItem(f"{hhmmss(message.at)}  {speaker:<6} {message.text}", self)
            item.setForeground(getattr(theme.colours(), colour))
            item.setData(_CALLSIGN, message.callsign)
        while self.count() > len(messages):
            self.takeItem(0)
        self.scrollToBottom()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._shown:
            messages, self._shown = self._shown, ()
            self.show_messages(messages)

    def _clicked(self, item: QListWidgetItem) -> None:
        self.chosen.emit(item.data(_CALLSIGN))
