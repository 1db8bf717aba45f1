"""The SID and the fix in a flight plan's route."""

import re

from dman_gui.files.toml import known_spelling
from dman_gui.model.airport import Airport
from dman_gui.rules.routes import fix_of_sid, sid_stem

_WORD = re.compile(r"([A-Z0-9]+)(?:/\w*)?")
"""After a stroke comes a runway, or a new speed and level."""
_AIRWAY = re.compile(r"U[A-Z][0-9]+")
_POINT = re.compile(r"[A-Z]{2,3}|[A-Z]{5}")
_NOT_POINTS = frozenset({"DCT", "SID", "IFR", "VFR", "OAT", "GAT", "TO", "RADAR", "LOCAL"})


def sid_and_fix(route: str, airport: Airport | None) -> tuple[str, str]:
    """The fix is one of the airport's, or without an airport the SID's end or the first point."""
    sid, points = "", list[str]()
    for word in _WORD.findall(route.upper()):
        if _POINT.fullmatch(word) and word not in _NOT_POINTS:
            points.append(word)
        elif not (sid or points) and sid_stem(word) != word and not _AIRWAY.fullmatch(word):
            sid = word
    if airport:
        known = filter(None, (known_spelling(point, airport.fixes) for point in points))
        return sid, fix_of_sid(airport, sid) or next(known, "")
    stem = sid_stem(sid)
    return sid, next((point for point in points if point.startswith(stem)), stem)
