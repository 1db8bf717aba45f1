"""Whole runways from OpenStreetMap's ways, of which one runway may have several."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from math import dist
from typing import NamedTuple

import shapely

from dman_gui.files.layouts import limits
from dman_gui.files.layouts.osm.features import Feature
from dman_gui.files.layouts.osm.tags import metres
from dman_gui.files.layouts.strips import length_m, usable_strips
from dman_gui.files.layouts.survey import rounded
from dman_gui.model.geometry import Point, bearing, moved, turn
from dman_gui.model.layout import RunwayEnd, RunwayStrip
from dman_gui.model.messages import Message, some_of
from dman_gui.model.runway_names import end_key, reciprocal
from dman_gui.rules.ground.centre_line import CentreLine

_DESIGNATOR = re.compile(r"(?<![\dA-Z])(\d\d?) ?([LRC]?)(?![\dA-Z])")
_FOR_HELICOPTERS = re.compile(r"\bH ?\d|\dH\b|^H$|HELI|FATO")
_NOT_RUNWAY = ("stopway", "blast_pad", "overrun")
_IN_LINE_M = 20
_LONGEST_GAP_M = 300
_SHORTEST_NAMELESS_M = 800
_SIDES = {1: [""], 2: ["L", "R"], 3: ["L", "C", "R"]}


class _Way(NamedTuple):
    start: Point
    end: Point
    feature: Feature


def runway_strips(features: Sequence[Feature]) -> tuple[tuple[RunwayStrip, ...], list[Message]]:
    """The runways, and a notice if some had to be named after their direction."""
    ways = [_way(feature) for feature in features if _is_runway(feature)]
    limits.RUNWAY_WAYS.check(len(ways))
    # An outline serves only for a runway that has no centre line.
    ways.sort(key=lambda way: (way.feature.shape.area > 0, -dist(way.start, way.end)))
    strips = [_strip(group) for group in _in_line([way for way in ways if way.start != way.end])]
    named = [strip for strip in strips if strip.ends[0].name]
    shortest_m = min(_SHORTEST_NAMELESS_M, max(map(length_m, strips), default=0))
    nameless = [s for s in strips if s not in named and length_m(s) >= shortest_m]
    kept = usable_strips([*named, *_named_by_direction(nameless)])
    if guessed := [s.name for s in kept if s.ends not in [strip.ends for strip in named]]:
        notice = Message(
            "layout.runway-names-guessed",
            "Runways without a name in the file are called after their true direction: {names}.",
            names=some_of(guessed),
        )
        return kept, [notice]
    return kept, []


def _is_runway(feature: Feature) -> bool:
    tags = feature.tags
    return (
        feature.kind == "runway"
        and feature.shape.length > 0
        and tags.get("runway") not in _NOT_RUNWAY
        and tags.get("surface") != "water"
        and tags.get("ref", "").upper() not in ("X", "X/X")
        and not _FOR_HELICOPTERS.search((tags.get("ref") or tags.get("name", "")).upper())
    )


def _way(feature: Feature) -> _Way:
    if not feature.shape.area:
        points = shapely.get_coordinates(feature.shape)
        return _Way(rounded(points[0]), rounded(points[-1]), feature)
    corners = shapely.get_coordinates(shapely.oriented_envelope(feature.shape))
    short_sides = sorted(pairwise(corners), key=lambda side: dist(*side))[:2]
    start, end = (rounded((one + other) / 2) for one, other in short_sides)
    tags = {"width": f"{dist(*short_sides[0]):.0f}", **feature.tags}
    return _Way(start, end, feature._replace(tags=tags))


def _in_line(ways: list[_Way]) -> Iterator[list[_Way]]:
    """Each group begins with its longest way, and grows at both ends."""
    while ways:
        group = [ways.pop(0)]
        while more := [way for way in ways if _continues(_span(group), way)]:
            group += more
            ways = [way for way in ways if way not in more]
        yield [way for way in group if not way.feature.shape.area] or group


def _continues(line: CentreLine, way: _Way) -> bool:
    first_m, last_m = sorted(map(line.along_m, way[:2]))
    is_near = first_m <= line.length_m + _LONGEST_GAP_M and last_m >= -_LONGEST_GAP_M
    return is_near and max(map(line.across_m, way[:2])) <= _IN_LINE_M


def _span(ways: Sequence[_Way]) -> CentreLine:
    points = [point for way in ways for point in way[:2]]
    return CentreLine(0, *max(combinations(points, 2), key=lambda pair: dist(*pair)), 0)


def _strip(ways: Sequence[_Way]) -> RunwayStrip:
    line = _span(ways)
    landing = [way for way in ways if way.feature.tags.get("runway") != "displaced_threshold"]
    along = [line.along_m(point) for way in landing or ways for point in way[:2]]
    displaced_m = max(0, min(along)), max(0, line.length_m - max(along))
    texts = (way.feature.tags.get(key, "") for key in ("ref", "name") for way in ways)
    names = next(filter(None, (_end_names(text, line.heading) for text in texts)), ("", ""))
    one, other = map(RunwayEnd, names, (line.start, line.end), (round(m, 1) for m in displaced_m))
    width_m = next(filter(None, (metres(way.feature.tags, "width") for way in ways)), 0)
    return RunwayStrip((one, other) if one.name <= other.name else (other, one), width_m)


def _end_names(text: str, heading: float) -> tuple[str, str] | None:
    """That of the start first. A way may be drawn in either direction, whatever its name says."""
    names = [end_key(number + side) for number, side in _DESIGNATOR.findall(text.upper())]
    if not names or not reciprocal(names[0]):
        return None
    is_pair = len(names) > 1 and reciprocal(names[1]) and names[1] != names[0]
    one, other = names[0], names[1] if is_pair else reciprocal(names[0])
    return (one, other) if turn(10 * int(one[:2]), heading) <= 90 else (other, one)


def _named_by_direction(strips: Sequence[RunwayStrip]) -> Iterator[RunwayStrip]:
    by_number: dict[int, list[RunwayStrip]] = {}
    for strip in strips:
        number = (round(bearing(*(end.position for end in strip.ends)) / 10) - 1) % 36 + 1
        ends = strip.ends if number <= 18 else strip.ends[::-1]
        by_number.setdefault((number - 1) % 18 + 1, []).append(strip._replace(ends=ends))
    for number, parallels in by_number.items():
        across = CentreLine(0, (0, 0), moved((0, 0), 10 * number + 90, 1), 0)
        parallels = sorted(parallels[:3], key=lambda strip: across.along_m(strip.ends[0].position))
        for strip, side in zip(parallels, _SIDES[len(parallels)], strict=True):
            name, (one, other) = f"{number:02}{side}", strip.ends
            yield strip._replace(
                ends=(one._replace(name=name), other._replace(name=reciprocal(name)))
            )
