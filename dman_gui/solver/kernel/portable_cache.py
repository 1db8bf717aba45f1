"""A Numba cache that can be moved and loads quickly. It builds on Numba's private classes.

Numba's public cache is tied to the path of the source and, when packaged, to the executable, so it
can be neither shipped nor shared between the console and the command line.
"""

# Numba's cache classes have no annotations.
# mypy: allow-untyped-calls

from contextlib import suppress
from pickle import UnpicklingError
from typing import Any

from numba.core.caching import CompileResultCacheImpl, FunctionCache
from numba.core.runtime.nrt import rtsys

from dman_gui.solver.cache import kernel_cache


class _Locator:
    """The folder's name already says which source it is for."""

    @classmethod
    def from_function(cls, function: object, source: str) -> "_Locator":
        return cls()

    def get_cache_path(self) -> str:
        return str(kernel_cache())

    def ensure_cache_path(self) -> None:
        if folder := kernel_cache():
            folder.mkdir(parents=True, exist_ok=True)

    def get_source_stamp(self) -> int:
        return 0

    def get_disambiguator(self) -> str:
        return "entry"


class _Results(CompileResultCacheImpl):
    _locator_classes: Any = (_Locator,)


class PortableCache(FunctionCache):
    """It replaces the cache of a dispatcher."""

    _impl_class = _Results

    def load_overload(self, sig: object, target_context: object) -> object:
        """Numba would first import all that it can compile. Running needs only its allocator."""
        rtsys.initialize(target_context)
        try:
            return self._load_overload(sig, target_context)
        except (OSError, EOFError, UnpicklingError):
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: object, data: object) -> None:
        """A full disk costs a compile at the next start, and not this plan."""
        with suppress(OSError):
            super().save_overload(sig, data)
