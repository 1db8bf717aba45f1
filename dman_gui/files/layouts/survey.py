"""What a file says about an airport's ground, in terms that belong to no format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import hypot
from typing import TYPE_CHECKING, NamedTuple

from dman_gui.model.errors import InputError
from dman_gui.model.geometry import Point, Projection
from dman_gui.model.layout import RunwayStrip
from dman_gui.model.messages import Message
from dman_gui.model.sizes import Size

if TYPE_CHECKING:
    from shapely.geometry.base import BaseGeometry

MAP_RADIUS_M = 30_000
"""Nothing of an airport is further than this from its map's origin."""


class Segment(NamedTuple):
    """An `Edge` between two points. Segments meet where their ends are equal."""

    start: Point
    end: Point
    name: str = ""
    one_way: bool = False
    max_size: Size = Size.F
    along_runway: bool = False
    zones: frozenset[int] = frozenset()

    @property
    def ends(self) -> tuple[Point, Point]:
        return self.start, self.end

    def other_end(self, node: Point) -> Point:
        return self.end if node == self.start else self.start

    def between(self, start: Point, end: Point) -> "Segment":
        return Segment(start, end, *self[2:])


class Parking(NamedTuple):
    """A stand as a file gives it."""

    name: str
    point: Point
    heading: float | None = None
    max_size: Size | None = None
    is_nose_wheel: bool = True
    """Otherwise `point` is the middle of the aircraft."""


class RunwayFlow(NamedTuple):
    """A named way of using the runways."""

    name: str
    departures: tuple[str, ...]
    arrivals: tuple[str, ...]


class Wanted(NamedTuple):
    """The airport that is asked for, as far as it is known."""

    code: str = ""
    position: tuple[float, float] | None = None


@dataclass(frozen=True, kw_only=True)
class Survey:
    """One airport before its network has protected zones and its stands are joined."""

    projection: Projection
    runways: Sequence[RunwayStrip]
    segments: Sequence[Segment] = ()
    holding_positions: Mapping[Point, str] = field(default_factory=dict)
    """Each with its name, which may be empty."""
    parkings: Sequence[Parking] = ()
    pavement: Sequence["BaseGeometry"] = ()
    buildings: Sequence["BaseGeometry"] = ()
    credit: str = ""
    code: str = ""
    name: str = ""
    flows: tuple[RunwayFlow, ...] = ()
    notices: tuple[Message, ...] = ()


def rounded(point: Sequence[float]) -> Point:
    """To a tenth of a metre. Adding zero turns -0.0 into 0.0."""
    return round(float(point[0]), 1) + 0.0, round(float(point[1]), 1) + 0.0


def on_earth(latitude: float, longitude: float) -> tuple[float, float]:
    if not (abs(latitude) <= 90 and abs(longitude) <= 180):
        raise InputError(
            Message(
                "layout.not-coordinates",
                "{latitude}, {longitude} is not a latitude and a longitude in degrees",
                latitude=latitude,
                longitude=longitude,
            )
        )
    return latitude, longitude


def on_map(projection: Projection, latitude: float, longitude: float) -> Point:
    point = projection.point(*on_earth(latitude, longitude))
    if hypot(*point) > MAP_RADIUS_M:
        raise InputError(
            Message(
                "layout.far-point",
                "{latitude}, {longitude} is {km:,.0f} km from the airport's runways",
                latitude=latitude,
                longitude=longitude,
                km=hypot(*point) / 1000,
            )
        )
    return rounded(point)
