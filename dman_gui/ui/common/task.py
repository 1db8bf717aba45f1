"""Background work, with a progress bar while it lasts."""

import logging
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from dman_gui.files.progress import Cancelled, Progress
from dman_gui.language import tr
from dman_gui.live.worker import Worker
from dman_gui.model.errors import InputError
from dman_gui.solver.stop import Stop
from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import Text, row

T = TypeVar("T")

_log = logging.getLogger(__name__)
_UNSEEN_MS = 200
"""Work that ends sooner would only make the bar flicker."""
_STEPS = 1000


class Task(QWidget):
    """Runs a job on a worker. A new job cancels the last, and errors go to `failed`."""

    failed = Signal(object)
    lasting = Signal(bool)

    def __init__(self, worker: Worker) -> None:
        super().__init__()
        self.running = False
        self._worker = worker
        self.stage = Text(font=theme.sans(12), tone="muted")
        self.bar = QProgressBar()
        self.bar.setTextVisible(False)
        self.bar.setFixedSize(160, 6)
        self._appear = QTimer(self, interval=_UNSEEN_MS, singleShot=True)
        self._appear.timeout.connect(self._show)
        self.setLayout(row(self.stage, self.bar, spacing=10))
        self.hide()

    def start(self, job: Callable[[Progress], T], done: Callable[[T], None]) -> None:
        self.running = True
        self.stage.say(tr("Working"))
        self.bar.setRange(0, 0)
        self._appear.start()
        self._worker.submit(
            partial(self._run, job), partial(self._end, done), partial(self._end, self._fail)
        )

    def cancel(self) -> None:
        if self.running:
            self._worker.cancel()
            self._finish()

    def _run(self, job: Callable[[Progress], T], stop: Stop) -> T:
        def progress(stage: str, share: float) -> None:
            if stop.cancelled:
                raise Cancelled
            self._worker.report(stop, self._advance, (stage, share))

        return job(progress)

    def _advance(self, step: tuple[str, float]) -> None:
        self.stage.say(step[0])
        self.bar.setRange(0, _STEPS)
        self.bar.setValue(round(step[1] * _STEPS))

    def _show(self) -> None:
        self.show()
        self.lasting.emit(True)

    def _finish(self) -> None:
        self.running = False
        self._appear.stop()
        self.hide()
        self.lasting.emit(False)

    def _end(self, receiver: Callable[[T], None], result: T) -> None:
        self._finish()
        receiver(result)

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            _log.error("background work failed", exc_info=error)
        self.failed.emit(error)
