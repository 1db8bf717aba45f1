"""Background work whose results, and faults, arrive on the GUI thread."""

import logging
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, Signal

from dman_gui.language import tr
from dman_gui.live.worker import Worker
from dman_gui.model.errors import InputError

_log = logging.getLogger(__name__)


class Threads(QObject):
    """A window's worker threads."""

    failed = Signal(object)
    """The text of an error that was given to `report_error`."""
    _posted = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._workers: list[Worker] = []
        self._posted.connect(self._call, Qt.ConnectionType.QueuedConnection)

    def worker(self, name: str) -> Worker:
        self._workers.append(Worker(self.post, name))
        return self._workers[-1]

    def post(self, call: Callable[[], None]) -> None:
        """Run `call` on the GUI thread. Any thread may ask."""
        self._posted.emit(call)

    def report_error(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self.failed.emit(str(error))
        else:
            _log.error("background work failed", exc_info=error)
            self.failed.emit(tr("DMAN met a fault of its own: {error}").format(error=error))

    def cancel(self) -> None:
        for worker in self._workers:
            worker.cancel()

    def close(self) -> None:
        self.cancel()
        for worker in self._workers:
            worker.close()

    def _call(self, call: Callable[[], None]) -> None:
        call()
