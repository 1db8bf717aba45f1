"""The dialog for an unexpected error, and keeping the user's work through one."""

from collections.abc import Callable
from typing import Protocol, runtime_checkable

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from dman_gui import faults
from dman_gui.faults import FAULT_STATUS, Fault
from dman_gui.language import tr
from dman_gui.model.errors import InputError


@runtime_checkable
class HoldsWork(Protocol):
    """A window with work that a fault must not lose."""

    def protect_work(self) -> None:
        """Called after a fault, since the user may now end the program in any way."""


class FaultDialogs(QObject):
    """One dialog at a time: faults that happen behind it are added to its details."""

    _met = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._box: QMessageBox | None = None
        # Queued even on the GUI thread: no dialog may open in the middle of a paint.
        self._met.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, fault: Fault) -> None:
        """Any thread may call it."""
        self._met.emit(fault)

    def show_earlier_crash(self) -> None:
        if crash := faults.take_crash():
            box = _message(crash, tr("DMAN crashed when it last ran."))
            box.exec()
            box.deleteLater()

    def finish(self) -> None:
        """Let the user read a fault that came as the last window closed, or before the first."""
        QApplication.sendPostedEvents(self)
        if self._box is not None:
            self._box.exec()

    def _show(self, fault: Fault) -> None:
        if self._box is not None:
            self._box.setDetailedText(f"{self._box.detailedText()}\n{fault.details}")
            return
        windows = [each for each in QApplication.topLevelWidgets() if isinstance(each, HoldsWork)]
        if any(window.isVisible() for window in windows):
            advice = tr("Your work is still open. Save it, and restart if this goes on.")
        else:
            advice = tr("If you had unsaved work, the next start will offer it.")
        self._box = _message(fault, tr("DMAN met a fault of its own.") + f"\n{advice}")
        self._box.finished.connect(self._dismissed)
        self._box.show()
        for window in windows:
            window.protect_work()

    def _dismissed(self) -> None:
        if self._box is not None:
            self._box.deleteLater()
        self._box = None


def run_guarded(application: QApplication, open_window: Callable[[], QWidget]) -> int:
    """Open the first window, run until the last one closes, and return the exit status."""
    dialogs = FaultDialogs(application)
    with faults.watching(dialogs.report):
        try:
            dialogs.show_earlier_crash()
            _window = open_window()  # It has no parent: this name keeps it alive.
            status = application.exec()
        except InputError:
            raise
        except Exception as error:
            faults.record(error)
            status = FAULT_STATUS
        dialogs.finish()
    return status


def _message(fault: Fault, text: str) -> QMessageBox:
    where = tr("The log is {path}") if fault.log else tr("No log could be written.")
    parts = text, fault.summary, where.format(path=fault.log)
    box = QMessageBox(QMessageBox.Icon.Warning, tr("Unexpected error"), "")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    box.setText("\n\n".join(parts))
    box.setDetailedText(fault.details)
    close = box.addButton(tr("Close"), QMessageBox.ButtonRole.RejectRole)
    box.setDefaultButton(close)
    box.setEscapeButton(close)
    return box
