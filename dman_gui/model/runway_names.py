"""What a runway's name says about it: 09L points east, and its other end is 27R."""

import re
from functools import lru_cache

_DESIGNATOR = re.compile(r"(?:RWY?)? ?(0?[1-9]|[12][0-9]|3[0-6]) ?([A-Z]?)")
_OTHER_SIDE = {"L": "R", "R": "L"}


@lru_cache(maxsize=1024)
def end_key(name: str) -> str:
    """The same for every spelling of one runway end, such as 9l, 09L and RWY 09L."""
    found = _DESIGNATOR.fullmatch(name.upper())
    return f"{int(found[1]):02}{found[2]}" if found else name.upper()


def reciprocal(name: str) -> str:
    """The key of the other end, or "" if the name is no designator.

    The numbers must differ by exactly 18. An airport with four parallels has 08L/26R beside
    09L/27R, so a difference of 17 or 19 usually means another runway.
    """
    found = _DESIGNATOR.fullmatch(name.upper())
    if not found:
        return ""
    return f"{(int(found[1]) + 17) % 36 + 1:02}{_OTHER_SIDE.get(found[2], found[2])}"


def are_reciprocal_headings(one: str, other: str) -> bool:
    back = reciprocal(one)
    return bool(back and reciprocal(other)) and back[:2] == end_key(other)[:2]


def differ_only_by_side(one: str, other: str) -> bool:
    """Such as 09 and 09L, of which one is more likely a slip than another runway."""
    shorter, longer = sorted((end_key(one), end_key(other)), key=len)
    return shorter != longer and shorter == longer.rstrip("LRC")
