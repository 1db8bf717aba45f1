"""A departure manager: least-delay take-off and start-up times."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from dman_gui.api import InputError, Live, Method, Report, Result, Settings, check, plan

__all__ = ["InputError", "Live", "Method", "Report", "Result", "Settings", "check", "plan"]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that importing one module of the package does not import them all.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from dman_gui import api

    return getattr(api, name)
