"""Shell-style patterns for destinations, callsigns and stands."""

from collections.abc import Iterable
from fnmatch import fnmatchcase


def matches(text: str, patterns: Iterable[str]) -> bool:
    """Letter case is ignored, and a missing value matches nothing."""
    return bool(text) and any(fnmatchcase(text.upper(), pattern.upper()) for pattern in patterns)
