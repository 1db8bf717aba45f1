"""Ways across an airport's ground, and aircraft on them."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from dman_gui.model.geometry import Point
from dman_gui.model.measures import TaxiwayClosure
from dman_gui.model.sizes import Size


class Entry(NamedTuple):
    """A holding point, with the way from it onto one runway end."""

    name: str
    """No other entry of the runway end has it."""
    node: int
    line_up: tuple[Point, ...]
    """From the holding point to where the take-off roll begins."""
    distance_m: float
    """From the runway's end to where the roll begins."""
    is_full_length: bool
    """Otherwise it is an intersection, for flights that are listed as leaving from one."""


class Route(NamedTuple):
    """The way from a stand to a holding point."""

    entry: Entry
    points: tuple[Point, ...]
    """The stand, and then each node."""
    edges: tuple[int, ...]
    """Their numbers in the layout. `edges[n]` lies between `points[n + 1]` and `points[n + 2]`."""
    length_m: float
    turned: float
    """The sum of its turns, in degrees."""
    crossings: tuple[int, ...]
    """The numbers of the runway strips that it crosses or follows."""
    via: tuple[str, ...]
    """The names of its taxiways."""
    is_too_narrow: bool
    """No route is wide enough for the aircraft, so this one ignores a size limit."""


class Detour(NamedTuple):
    """How a flight keeps clear of the taxiways that are closed while it taxis."""

    closure: TaxiwayClosure | None = None
    """The one that costs it time."""
    closed: frozenset[int] = frozenset()
    """The numbers of the edges that its route must leave out."""
    seconds: int = 0
    """Added to its taxi time."""


NO_DETOUR = Detour()


class RouteIn(NamedTuple):
    """An arrival's way from a runway exit to a stand."""

    exit_m: float
    """From the runway's end to the exit."""
    points: tuple[Point, ...]
    """Each node, and then the stand."""
    edges: tuple[int, ...]


class Phase(Enum):
    """What an aircraft on the map is doing."""

    PARKED = auto()
    PUSHING = auto()
    TAXIING = auto()
    HOLDING = auto()
    """In the queue for its holding point, or short of a runway that it is to cross."""
    LINING_UP = auto()
    ROLLING = auto()
    CLIMBING = auto()
    ON_FINAL = auto()
    LANDING = auto()
    TAXIING_IN = auto()


@dataclass(frozen=True, slots=True, kw_only=True)
class Track:
    """Where one aircraft is at one moment."""

    id: int
    """Of its flight or arrival."""
    position: Point
    heading: float
    size: Size
    phase: Phase
    way_ahead: tuple[Point, ...] = ()
    """What is left of its route, from where it is."""
