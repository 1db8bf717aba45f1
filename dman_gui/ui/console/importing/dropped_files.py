"""Files and cells dropped anywhere on the window."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QWidget

from dman_gui.ui.console.importing.opener import Opener, is_openable


class DroppedFiles(QObject):
    """Hands files and text that are dropped on a window to the opener."""

    def __init__(self, window: QWidget, opener: Opener) -> None:
        super().__init__(window)
        self._opener = opener
        window.setAcceptDrops(True)
        window.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QDropEvent) or not is_openable(event.mimeData()):
            return False
        # Accept it as a copy, because a move would tell a spreadsheet to delete the cells.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        if event.type() == QEvent.Type.Drop:
            self._opener.receive(event.mimeData())
        return True
