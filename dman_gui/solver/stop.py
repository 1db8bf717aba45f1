"""Ending or pausing a search from another thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from threading import TIMEOUT_MAX, Event, Timer

import numpy as np

_LONGEST_PAUSE_S = 0.05
_may_run = Event()
_may_run.set()


@contextmanager
def searches_paused() -> Iterator[None]:
    """Pause searches between their Python steps, so that the caller has the interpreter lock."""
    outermost = _may_run.is_set()
    _may_run.clear()
    try:
        yield
    finally:
        if outermost:
            _may_run.set()


def pause_if_asked() -> None:
    """Wait briefly while another thread has `searches_paused`."""
    if not _may_run.is_set():
        _may_run.wait(_LONGEST_PAUSE_S)


class CancelledError(Exception):
    """The result is no longer wanted."""


class Stop:
    """Tells one search to end. The kernel reads the flags without the interpreter lock."""

    def __init__(self) -> None:
        self.hurry_flag = np.zeros(1, np.int64)
        self.cancel_flag = np.zeros(1, np.int64)
        self.timed_out = False

    def hurry(self) -> None:
        """Finish now, with the best plan so far."""
        self.hurry_flag[0] = 1

    def cancel(self) -> None:
        """Finish now, with CancelledError."""
        self.cancel_flag[0] = 1
        self.hurry()

    @property
    def cancelled(self) -> bool:
        return bool(self.cancel_flag[0])

    @property
    def hurried(self) -> bool:
        """Raises CancelledError once cancelled, so that every loop that asks also ends."""
        self.raise_if_cancelled()
        return bool(self.hurry_flag[0])

    def raise_if_cancelled(self) -> None:
        pause_if_asked()
        if self.cancelled:
            raise CancelledError

    @contextmanager
    def after(self, seconds: float | None) -> Iterator[None]:
        """Hurry the enclosed work once `seconds` have passed."""
        if seconds is None:
            yield
            return
        timer = Timer(min(seconds, TIMEOUT_MAX), self._time_out)
        timer.start()
        try:
            yield
        finally:
            timer.cancel()
            timer.join()

    def _time_out(self) -> None:
        self.timed_out = not self.hurry_flag[0]
        self.hurry()
