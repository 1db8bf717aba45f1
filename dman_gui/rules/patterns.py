"""Shell-style patterns, and which flights a departure interval matches."""

from collections.abc import Iterable
from fnmatch import fnmatchcase

from dman_gui.model.flight import Flight
from dman_gui.model.measures import Mdi


def matches(text: str, patterns: Iterable[str]) -> bool:
    """Letter case is ignored, and a missing value matches nothing."""
    return bool(text) and any(fnmatchcase(text.upper(), pattern.upper()) for pattern in patterns)


def is_under(mdi: Mdi, flight: Flight) -> bool:
    by_fix = flight.fix in mdi.fixes
    by_dest = bool(mdi.dests) and ("*" in mdi.dests or matches(flight.dest, mdi.dests))
    return (by_fix and by_dest) if mdi.needs_both else (by_fix or by_dest)
