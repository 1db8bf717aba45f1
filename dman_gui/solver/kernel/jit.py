"""How the kernel is compiled and cached."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from dman_gui.solver.cache import kernel_cache
from dman_gui.solver.kernel.storing import KernelCache

F = TypeVar("F", bound=Callable[..., Any])

_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}


def _compiled(function: F, **options: Any) -> F:
    return cast(F, numba.njit(**options)(function))


def entry(function: F) -> F:
    """Called from Python. It lets go of the interpreter lock, so the window keeps drawing."""
    dispatcher: Any = _compiled(function, nogil=True, error_model="numpy")
    if kernel_cache() is not None:
        dispatcher._cache = KernelCache(function)
    return cast(F, dispatcher)


def allocating(function: F) -> F:
    """A record does not keep its array alive: never read one after the array's last use."""
    return _compiled(function, **_INNER)


def inner(function: F) -> F:
    """It makes no arrays, so Numba need not count references to those that it is given."""
    return _compiled(function, _nrt=False, **_INNER)


def inline(function: F) -> F:
    """As `inner`, for the hottest loops: a call would copy every array's descriptor."""
    return _compiled(function, _nrt=False, forceinline=True, **_INNER)
