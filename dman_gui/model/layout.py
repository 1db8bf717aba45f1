"""An airport's ground: runways, pavement, stands and the taxi network, in metres on a flat map."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple
from uuid import UUID, uuid4

from dman_gui.model.geometry import Point, Projection
from dman_gui.model.runway_names import end_key
from dman_gui.model.sizes import Size


class RunwayEnd(NamedTuple):
    """Where the pavement of a runway begins for take-offs and landings under this name."""

    name: str
    position: Point
    displaced_m: float = 0
    """How far from there the landing threshold is."""


class RunwayStrip(NamedTuple):
    """A runway as a piece of pavement with two ends."""

    ends: tuple[RunwayEnd, RunwayEnd]
    width_m: float

    @property
    def name(self) -> str:
        return "/".join(end.name for end in self.ends)


class Edge(NamedTuple):
    """A straight piece of centre line between two nodes of the taxi network."""

    start: int
    end: int
    name: str = ""
    """Of its taxiway."""
    one_way: bool = False
    max_size: Size = Size.F
    along_runway: bool = False
    zones: frozenset[int] = frozenset()
    """The numbers of the runway strips that it lies on or too near to wait on.

    A node at which a taxiway enters such a protected zone is a holding point.
    """


class Stand(NamedTuple):
    """A parking position."""

    name: str
    position: Point
    heading: float
    """Of the parked aircraft, in degrees clockwise from true north."""
    max_size: Size = Size.F
    node: int | None = None
    """Where a straight line from it joins the taxi network. None if it could not be joined."""


class Area(NamedTuple):
    """A polygon. Its rings do not repeat their first point."""

    outline: tuple[Point, ...]
    holes: tuple[tuple[Point, ...], ...] = ()


@dataclass(frozen=True, kw_only=True)
class Layout:
    """All that is drawn on the map, and all that routes are found on."""

    projection: Projection
    runways: tuple[RunwayStrip, ...]
    nodes: tuple[Point, ...] = field(default=(), repr=False)
    edges: tuple[Edge, ...] = field(default=(), repr=False)
    stands: tuple[Stand, ...] = field(default=(), repr=False)
    """Each has a name of its own."""
    holding_point_names: Mapping[int, str] = field(default_factory=dict, repr=False)
    """By node, for those that are not simply called after their taxiway."""
    pavement: tuple[Area, ...] = field(default=(), repr=False)
    buildings: tuple[Area, ...] = field(default=(), repr=False)
    is_schematic: bool = False
    """Only its runways are true."""
    credit: str = ""
    _mark: UUID = field(default_factory=uuid4, init=False, repr=False, compare=False)
    """Layouts that have been found equal share it."""

    def __eq__(self, other: object) -> bool:
        """A file that is opened again gives an equal layout, which every plan looks up often."""
        if not isinstance(other, Layout):
            return NotImplemented
        if self._mark != other._mark:
            values = attrgetter(*(each.name for each in fields(self) if each.compare))
            if values(self) != values(other):
                return False
            mark = min(self._mark, other._mark)
            for layout in (self, other):
                object.__setattr__(layout, "_mark", mark)
        return True

    def __hash__(self) -> int:
        """Quick, because each plan looks up the layout's routes by it."""
        return hash((self.projection, len(self.nodes), len(self.edges), len(self.stands)))

    @cached_property
    def has_network(self) -> bool:
        """Whether it has taxiways. Its runways have edges either way."""
        return not all(edge.along_runway for edge in self.edges)

    def strip_number(self, runway: str) -> int | None:
        """Which of `runways` has an end of this name, however that is spelt."""
        return self._strip_numbers.get(end_key(runway))

    def ends_from(self, runway: str) -> tuple[RunwayEnd, RunwayEnd] | None:
        """The end of this name, and then the far one."""
        number = self.strip_number(runway)
        if number is None:
            return None
        one, other = self.runways[number].ends
        return (one, other) if end_key(one.name) == end_key(runway) else (other, one)

    @cached_property
    def taxiways(self) -> tuple[str, ...]:
        """Their names, with A2 before A10."""
        names = {edge.name for edge in self.edges if edge.name and not edge.along_runway}
        return tuple(sorted(names, key=natural_order))

    @cached_property
    def _strip_numbers(self) -> Mapping[str, int]:
        strips = enumerate(self.runways)
        return {end_key(end.name): number for number, strip in strips for end in strip.ends}


def natural_order(name: str) -> str:
    """A sort key for names with numbers in them."""
    return re.sub(r"\d+", lambda number: number[0].zfill(9), name)
