"""What the way that runways lie says about them: other ends, dependence, and flow directions."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import cos, radians

from dman_gui.files.layouts import RunwayFlow
from dman_gui.model.airport import Configuration
from dman_gui.model.geometry import bearing, turn
from dman_gui.model.layout import Layout, RunwayStrip
from dman_gui.model.runway_names import end_key
from dman_gui.rules.ground.centre_line import CentreLine
from dman_gui.rules.ground.flight_routes import load_network

CLOSE_PARALLEL_M = 760
"""Nearer than this, two parallels count as one runway for wake (ICAO Doc 4444)."""
_PARALLEL_DEGREES = 15
_TOUCHING_M = 100
_TRADE_WINDS_LATITUDE = 28
_HEADWIND_WORTH, _PARALLEL_WORTH = 0.15, 0.1
"""As shares of a runway's length. Airports build their parallels in the direction most used."""
_USEFUL_SHARE_OF_LENGTH = 0.65
_BACKTRACK_WORTH = 0.5
_MOST_FOR_DEPARTURES = 2

Pair = tuple[RunwayStrip, RunwayStrip]


def close_parallels(layout: Layout) -> list[Pair]:
    pairs = combinations(layout.runways, 2)
    return [p for p in pairs if _are_parallel(*p) and _apart_m(*p) < CLOSE_PARALLEL_M]


def crossings(layout: Layout) -> list[Pair]:
    """With those whose pavements nearly touch."""
    pairs = combinations(layout.runways, 2)
    return [p for p in pairs if not _are_parallel(*p) and _apart_m(*p) < _TOUCHING_M]


def ends_by_merit(layout: Layout) -> dict[str, CentreLine]:
    """The likeliest for departures first: long, with parallels, and facing the prevailing wind."""
    wind = 90 if abs(layout.projection.latitude) < _TRADE_WINDS_LATITUDE else 270

    def merit(name: str, line: CentreLine) -> float:
        strip = layout.runways[line.strip]
        parallels = sum(_are_parallel(strip, other) for other in layout.runways) - 1
        headwind = cos(radians(line.heading - wind))
        return (
            line.length_m
            * _access(layout, name)
            * (1 + _HEADWIND_WORTH * headwind + _PARALLEL_WORTH * parallels)
        )

    names = (end.name for strip in layout.runways for end in strip.ends)
    ends = ((name, line) for name in names if (line := CentreLine.of(layout, name)))
    return dict(sorted(ends, key=lambda end: -merit(*end)))


def _access(layout: Layout, runway: str) -> float:
    """On a real layout, an end to which no taxiway leads is probably for landings only."""
    if layout.is_schematic or any(e.is_full_length for e in load_network(layout).entries(runway)):
        return 1
    return _BACKTRACK_WORTH


def direction_configurations(layout: Layout) -> Iterator[Configuration]:
    """One for each direction. The shorter parallels are left to the arrivals."""
    left = ends_by_merit(layout)
    close = [{layout.runways.index(strip) for strip in pair} for pair in close_parallels(layout)]
    while left:
        first = next(iter(left.values()))
        used: dict[str, int] = {}
        for name, line in list(left.items()):
            if turn(line.heading, first.heading) < _PARALLEL_DEGREES:
                del left[name]
                is_long = line.length_m >= _USEFUL_SHARE_OF_LENGTH * first.length_m
                is_close = any({line.strip, strip} in close for strip in used.values())
                if is_long and not is_close and len(used) < _MOST_FOR_DEPARTURES:
                    used[name] = line.strip
        yield Configuration(name="+".join(used), runways=tuple(used))


def flow_configurations(layout: Layout, flows: Sequence[RunwayFlow]) -> list[Configuration]:
    """Those of a layout file's flows that have departures. The likeliest runway is first."""
    ends = list(ends_by_merit(layout))
    found: dict[str, Configuration] = {}
    for flow in flows:
        departures = set(map(end_key, flow.departures))
        if runways := tuple(name for name in ends if end_key(name) in departures):
            is_usable = flow.name and flow.name not in found and flow.name.isprintable()
            name = flow.name[:60].strip() if is_usable else "+".join(runways)
            found.setdefault(name, Configuration(name=name, runways=runways))
    return sorted(found.values(), key=lambda configuration: ends.index(configuration.runways[0]))


def _are_parallel(one: RunwayStrip, other: RunwayStrip) -> bool:
    headings = (bearing(strip.ends[0].position, strip.ends[1].position) for strip in (one, other))
    return not _PARALLEL_DEGREES <= turn(*headings) <= 180 - _PARALLEL_DEGREES


def _apart_m(*strips: RunwayStrip) -> float:
    import shapely

    one, other = (shapely.LineString([end.position for end in strip.ends]) for strip in strips)
    return one.distance(other)
