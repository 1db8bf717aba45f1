"""Background work whose results, and faults, arrive on the GUI thread."""

import logging
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, Signal

from dman_gui.language import tr
from dman_gui.live.worker import Worker
from dman_gui.model.errors import InputError

_log = logging.getLogger(__name__)


class Threads(QObject):
    complained = Signal(str)
    _posted = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._workers: list[Worker] = []
        self._posted.connect(self._call, Qt.ConnectionType.QueuedConnection)

    def worker(self, name: str) -> Worker:
        self._workers.append(Worker(self._posted.emit, name))
        return self._workers[-1]

    def complain(self, error: Exception) -> None:
        if isinstance(error, InputError):
            self.complained.emit(str(error))
        else:
            _log.error("training failed", exc_info=error)
            self.complained.emit(tr("DMAN met a fault of its own: {error}").format(error=error))

    def close(self) -> None:
        for worker in self._workers:
            worker.cancel()
        for worker in self._workers:
            worker.close()

    def _call(self, call: Callable[[], None]) -> None:
        call()
