"""Keeping compiled functions on disk, in the best way that the installed Numba allows."""

import logging
from collections.abc import Callable
from pathlib import Path
from pickle import UnpicklingError
from typing import Any

import numba

from dman_gui.solver.cache import kernel_cache

_PORTABLE_WITH = ("0.68.",)
"""The versions of Numba whose private classes `portable_cache` has been tested with.

A change in them might show only as a crash in loading, so no other version is tried.
"""

_log = logging.getLogger(__name__)


def compile_cached(function: Callable[..., Any], **options: Any) -> Any:
    """As `numba.njit`, with a cache in `kernel_cache` if there can be one."""
    folder = kernel_cache()
    cached = folder and (
        _with_portable_cache(function, options) or _with_public_cache(function, options, folder)
    )
    return cached or numba.njit(**options)(function)


def call_first_time(compiled: Any, *arguments: object) -> None:
    """Load or compile a function. Numba's public cache would raise its file errors here."""
    try:
        try:
            compiled(*arguments)
        except (EOFError, UnpicklingError):
            # This empties the damaged cache.
            compiled.recompile()
            compiled(*arguments)
    except OSError:
        if not compiled.signatures:
            raise
        _log.debug("the compiled search could not be saved", exc_info=True)


def _with_portable_cache(function: Callable[..., Any], options: dict[str, Any]) -> Any | None:
    if not numba.__version__.startswith(_PORTABLE_WITH):
        return None
    try:
        from dman_gui.solver.kernel.portable_cache import PortableCache

        compiled: Any = numba.njit(**options)(function)
        compiled._cache = PortableCache(function)  # type: ignore[no-untyped-call]
    except (ImportError, AttributeError, TypeError, RuntimeError):
        _log.debug("Numba's private cache classes cannot be used", exc_info=True)
        return None
    return compiled


def _with_public_cache(
    function: Callable[..., Any], options: dict[str, Any], folder: Path
) -> Any | None:
    """The folder is set for this function only, which leaves a script's own use of Numba alone."""
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(folder)
    try:
        compiled: Any = numba.njit(cache=True, **options)(function)
    except RuntimeError:
        # Numba found no folder that it can write.
        return None
    finally:
        config.CACHE_DIR = usual
    # Anywhere but in our folder, an edit to another file of the kernel would go unnoticed.
    return compiled if Path(compiled.stats.cache_path).is_relative_to(folder) else None
