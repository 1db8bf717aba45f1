"""Which of a file's runways are kept, and where its map is centred."""

from collections.abc import Iterable, Sequence
from math import dist

from dman_gui.model.errors import InputError
from dman_gui.model.geometry import Projection
from dman_gui.model.layout import RunwayStrip
from dman_gui.model.messages import Message

NO_RUNWAY = Message("layout.no-runway", "it has no runway for aeroplanes")

_LENGTHS_M = 100, 15_000
_USUAL_WIDTH_M = 45
_WIDTHS_M = 3, 150


def projection_about(places: Sequence[tuple[float, float]]) -> Projection:
    """About the middle of some latitudes and longitudes, which may lie either side of 180°."""
    if not places:
        raise InputError(NO_RUNWAY)
    first = Projection(*places[0])
    east, north = zip(*(first.point(*place) for place in places), strict=True)
    middle = first.coordinates((sorted(east)[len(east) // 2], sorted(north)[len(north) // 2]))
    return Projection(round(middle[0], 6), round(middle[1], 6))


def length_m(strip: RunwayStrip) -> float:
    return dist(*(end.position for end in strip.ends))


def usable_strips(strips: Iterable[RunwayStrip]) -> tuple[RunwayStrip, ...]:
    """Of two with one name, such as a grass strip beside its runway, the longer is kept."""
    given, kept, names = list(strips), [], set[str]()
    for strip in sorted(given, key=length_m, reverse=True):
        own = {end.name for end in strip.ends}
        if _LENGTHS_M[0] <= length_m(strip) <= _LENGTHS_M[1] and len(own - names) == 2:
            kept.append(strip)
            names |= own
    if not kept:
        raise InputError(NO_RUNWAY)
    return tuple(map(_with_likely_width, sorted(kept, key=given.index)))


def _with_likely_width(strip: RunwayStrip) -> RunwayStrip:
    is_likely = _WIDTHS_M[0] <= strip.width_m <= _WIDTHS_M[1]
    return strip._replace(width_m=round(strip.width_m, 1) if is_likely else _USUAL_WIDTH_M)
