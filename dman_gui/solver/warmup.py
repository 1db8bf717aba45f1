"""Getting the compiled search ready: a long compile the first time, a short load after that."""

import logging
import multiprocessing
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from multiprocessing.process import BaseProcess
from threading import Lock

from dman_gui.model.messages import Message
from dman_gui.solver.cache import is_filled, kernel_cache, record_use
from dman_gui.solver.stop import Stop

_POLL_S = 0.05

_log = logging.getLogger(__name__)
_lock = Lock()
_compilers: list[BaseProcess] = []


def is_compiled() -> bool:
    """Whether `load` will be quick."""
    return load.cache_info().currsize > 0 or is_filled()


@cache
def load() -> None:
    """Load the kernel in this thread, compiling it if need be."""
    if not is_filled():
        _log.warning(
            Message(
                "progress.compiling",
                "Compiling the search. This takes up to a minute, the first time only.",
            )
        )
    from dman_gui.solver.kernel.entry_points import run_every_entry

    run_every_entry()
    record_use()


def load_in_background(stop: Stop) -> None:
    """As `load`, but a child process compiles: here it would hold the interpreter lock.

    If `stop` is cancelled the child goes on, and the next call waits for the same one.
    """
    with _lock:
        stop.raise_if_cancelled()
        compiler = None if is_compiled() or kernel_cache() is None else _compiler()
    while compiler and compiler.is_alive():
        compiler.join(_POLL_S)
        stop.raise_if_cancelled()
    load()


@contextmanager
def postponed() -> Iterator[None]:
    """Meanwhile `load_in_background` waits: importing Numba would slow the caller down."""
    with _lock:
        yield


def abandon() -> None:
    """End a compile that nobody waits for any more."""
    with _lock:
        while _compilers:
            compiler = _compilers.pop()
            compiler.terminate()
            compiler.join()


def _compiler() -> BaseProcess:
    if not _compilers:
        child = multiprocessing.get_context("spawn").Process(target=load, daemon=True)
        child.start()
        _compilers.append(child)
    return _compilers[0]
