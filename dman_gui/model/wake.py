"""A wake separation scheme."""

from collections.abc import Mapping
from dataclasses import dataclass, field

UNKNOWN_WAKE = "?"
"""The category of a type that the scheme does not know: it gets the longest gaps both ways."""


@dataclass(frozen=True, slots=True, kw_only=True)
class WakeScheme:
    """Seconds between two take-offs from one runway. Rows lead and columns follow."""

    name: str = ""
    """The built-in scheme's name, or "" for an airport's own table."""
    categories: tuple[str, ...]
    seconds: tuple[tuple[int, ...], ...]
    intersection_seconds: tuple[tuple[int, ...], ...] | None = None
    """Used instead when the follower leaves from an intersection."""
    types: Mapping[str, str] = field(default_factory=dict, repr=False)
    """ICAO type designator to category."""
