"""Lengths and names in OpenStreetMap's tags."""

import re
from collections.abc import Mapping

_LENGTH = re.compile(r"(\d{1,5}(?:[.,]\d+)?) *(ft|feet|')?")
_FOOT_M = 0.3048


def metres(tags: Mapping[str, str], *keys: str) -> float:
    """From the first of these tags that gives a length. Zero if none does."""
    for key in keys:
        if found := _LENGTH.match(tags.get(key, "")):
            return float(found[1].replace(",", ".")) * (_FOOT_M if found[2] else 1)
    return 0


def label(tags: Mapping[str, str]) -> str:
    """Of several names, the first."""
    return (tags.get("ref") or tags.get("name", "")).split(";")[0]
