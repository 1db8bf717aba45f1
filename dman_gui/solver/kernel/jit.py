"""The decorators that compile the kernel's functions."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from dman_gui.solver.kernel.storing import compile_cached

F = TypeVar("F", bound=Callable[..., Any])

_INNER = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}


def _compiled(function: F, **options: Any) -> F:
    return cast(F, numba.njit(**options)(function))


def entry(function: F) -> F:
    """For a function that Python calls. It releases the interpreter lock, and is cached on disk."""
    return cast(F, compile_cached(function, nogil=True, error_model="numpy"))


def allocating(function: F) -> F:
    """For one that makes arrays. Never read a record after its array's last use."""
    return _compiled(function, **_INNER)


def inner(function: F) -> F:
    """For one that makes no arrays, so that Numba need not count references to its arguments."""
    return _compiled(function, _nrt=False, **_INNER)


def inline(function: F) -> F:
    """As `inner`, for the hottest loops: a call would copy every array's descriptor."""
    return _compiled(function, _nrt=False, forceinline=True, **_INNER)
