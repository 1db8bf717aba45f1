"""Which fix, route group and speed group a flight belongs to."""

import re
from functools import cache

from dman_gui.model.airport import OTHER_TYPES, Airport, RouteGroup
from dman_gui.rules.patterns import matches

_SID = re.compile(r"([A-Z]{2,5})[ -]?[0-9]{1,2}[A-Z]?")


def sid_stem(sid: str) -> str:
    """A SID is named after its fix, which may be cut short: ODULO1D, ODUL1D, ODU-01D."""
    found = _SID.fullmatch(sid.upper())
    return found[1] if found else sid


def fix_of_sid(airport: Airport, sid: str) -> str:
    """The fix that lists the SID, or else the one that it is named after, or else ""."""
    if listed := [fix.name for fix in airport.fixes.values() if matches(sid, fix.sids)]:
        return listed[0]
    stem, spellings = sid_stem(sid), {name.upper(): name for name in airport.fixes}
    if exact := spellings.get(sid.upper()) or spellings.get(stem):
        return exact
    begun = [name for key, name in spellings.items() if stem != sid and key.startswith(stem)]
    return begun[0] if len(begun) == 1 else ""


class Groups:
    """Finds the groups of flights at one airport, and remembers each answer."""

    def __init__(self, airport: Airport) -> None:
        self._airport = airport
        self._routes: dict[tuple[str, str, str], RouteGroup | None] = {}

    def route(self, runway: str, fix: str, sid: str) -> RouteGroup | None:
        """Of the runway's groups, the first that has the SID, or else the first with its fix."""
        key = runway, fix, sid
        if key not in self._routes:
            groups = [g for g in self._airport.route_groups if runway in (g.runways or key[:1])]
            group = next((each for each in groups if matches(sid, each.sids)), None)
            if group is None:
                fix = fix or fix_of_sid(self._airport, sid)
                group = next((each for each in groups if fix in each.fixes), None)
            self._routes[key] = group
        return self._routes[key]

    def speed(self, aircraft_type: str) -> int:
        """The place of its speed group, from 0 for the slowest."""
        return _speed_group(self._airport.speed_groups, aircraft_type)


@cache
def _speed_group(groups: tuple[tuple[str, ...], ...], aircraft_type: str) -> int:
    """A type's own name counts before a pattern, and that before the group of all other types."""
    numbered = list(enumerate(groups))
    found = (
        [n for n, types in numbered if aircraft_type.upper() in types]
        or [n for n, types in numbered if matches(aircraft_type, set(types) - {OTHER_TYPES})]
        or [n for n, types in numbered if OTHER_TYPES in types]
    )
    return found[0] if found else max(len(groups) - 1, 0)
