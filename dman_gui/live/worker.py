"""One background thread for which only the newest request counts."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeAlias, TypeVar

from dman_gui.solver.stop import CancelledError, Stop

T = TypeVar("T")

Post: TypeAlias = Callable[[Callable[[], None]], None]
"""Called on any thread; runs its argument soon on the thread that owns the worker."""


class Worker:
    """A new job cancels the one before it, and a cancelled job's results are never delivered."""

    def __init__(self, post: Post, name: str) -> None:
        self._post = post
        self._thread = ThreadPoolExecutor(1, thread_name_prefix=name)
        self._stop = Stop()

    def submit(
        self,
        job: Callable[[Stop], T],
        done: Callable[[T], None],
        failed: Callable[[Exception], None],
    ) -> None:
        self.cancel()
        self._thread.submit(self._run, self._stop, job, done, failed)

    def report(self, stop: Stop, receiver: Callable[[T], None], value: T) -> None:
        """Deliver a value from within the job that was given `stop`."""

        def deliver() -> None:
            if stop is self._stop:
                receiver(value)

        self._post(deliver)

    def hurry(self) -> None:
        self._stop.hurry()

    def cancel(self) -> None:
        self._stop.cancel()
        self._stop = Stop()

    def close(self) -> None:
        self.cancel()
        self._thread.shutdown(cancel_futures=True)

    def _run(
        self,
        stop: Stop,
        job: Callable[[Stop], T],
        done: Callable[[T], None],
        failed: Callable[[Exception], None],
    ) -> None:
        try:
            stop.raise_if_cancelled()
            result = job(stop)
        except CancelledError:
            return
        except Exception as error:
            self.report(stop, failed, error)
        else:
            self.report(stop, done, result)
