"""The fix of a flight that names none: by its SID, or else by its destination."""

from functools import cache, partial

from dman_gui.files.places import bearing, find_place
from dman_gui.model.airport import Airport
from dman_gui.model.flight import Flight
from dman_gui.rules.patterns import matches
from dman_gui.rules.routes import fix_of_sid


class FixFinder:
    """Finds the fix of a flight or a SID at one airport. It answers "" if there is none."""

    def __init__(self, airport: Airport) -> None:
        self._airport = airport
        self.of_sid = cache(partial(fix_of_sid, airport))
        self._of_dest = cache(self._find_fix_of_dest)

    def of(self, flight: Flight) -> str:
        return self.of_sid(flight.sid) or self._of_dest(flight.dest)

    def _find_fix_of_dest(self, dest: str) -> str:
        fixes = [fix for fix in self._airport.fixes.values() if fix.dests or fix.bearings]
        if listed := [fix.name for fix in fixes if matches(dest, fix.dests)]:
            return listed[0]
        place = find_place(dest) if fixes else None
        if place is None:
            return ""
        for fix in fixes:
            if matches(place.icao, fix.dests) or matches(place.iata, fix.dests):
                return fix.name
        home = find_place(self._airport.icao)
        if home is None or home == place:
            return ""
        course = bearing(home, place)
        return next((f.name for f in fixes if f.bearings and _in_sector(course, *f.bearings)), "")


def _in_sector(course: float, start: float, end: float) -> bool:
    return (course - start) % 360 < ((end - start) % 360 or abs(end - start))
