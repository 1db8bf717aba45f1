"""The rows of one airport of an apt.dat file. Those that DMAN has no use for are passed over."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from math import isfinite

import shapely

from dman_gui.files.layouts.apt_dat.finding import AirportRows
from dman_gui.files.layouts.apt_dat.pavement import Corner, ring_points
from dman_gui.files.layouts.names import taxiway_name, tidy_name
from dman_gui.files.layouts.strips import projection_about, usable_strips
from dman_gui.files.layouts.survey import Parking, RunwayFlow, Segment, Survey, on_earth, on_map
from dman_gui.files.toml import quoted
from dman_gui.model.errors import InputError
from dman_gui.model.geometry import Point, Projection
from dman_gui.model.layout import RunwayEnd, RunwayStrip
from dman_gui.model.messages import Message
from dman_gui.model.runway_names import end_key
from dman_gui.model.sizes import Size

_CREDIT, _GATEWAY = "X-Plane apt.dat", "X-Plane Scenery Gateway (GPL)"
_UNDRAWN_SURFACES = ("3", "13", "15")
"""Grass, water and transparent."""
_SIZES = {size.value: size for size in Size}
_SIZES_BY_CLASS = {"heavy": Size.E, "jets": Size.C, "turboprops": Size.C, "props": Size.B}
_UNDECODED = re.compile(r"[\udc80-\udcff]+")
_NOT_FOR_AEROPLANES = re.compile(r"H\d*|X+\d*|\d+[HX]")

Row = Sequence[str]


def survey_of(airport: AirportRows) -> Survey:
    places: list[tuple[float, float]] = []
    _read(airport, {"100": lambda row: places.extend(_runway_places(row))})
    reader = _Reader(projection_about(places))
    _read(airport, reader.by_code())
    strips = usable_strips(reader.strips)
    ends = {end.name for strip in strips for end in strip.ends}
    return Survey(
        projection=reader.projection,
        runways=strips,
        segments=reader.segments,
        holding_positions=dict.fromkeys(reader.ends_of_zones(), ""),
        parkings=[parking for parking in reader.parkings if parking],
        pavement=[shapely.Polygon(rings[0], rings[1:]) for rings in reader.pavement if rings],
        credit=f"{_GATEWAY}: {reader.authors}" if reader.authors else _CREDIT,
        code=tidy_name(airport.code),
        name=_text([airport.name]),
        flows=tuple(_flows(reader.flows, ends)),
    )


def _read(airport: AirportRows, readers: Mapping[str, Callable[[Row], None]]) -> None:
    for line, text in enumerate(airport.text.split("\n"), airport.line):
        row = text.split()
        try:
            if row and row[0] in readers:
                readers[row[0]](row)
        except InputError as error:
            raise InputError(error.cause, line=line) from None
        except (ValueError, IndexError):
            cause = Message(
                "layout.bad-row",
                "{text} lacks a field, or has text in place of a number",
                text=quoted(text.strip()),
            )
            raise InputError(cause, line=line) from None


def _runway_places(row: Row) -> list[tuple[float, float]]:
    return [on_earth(float(row[at]), float(row[at + 1])) for at in (9, 18)]


def _number(text: str) -> float:
    if not isfinite(number := float(text)):
        raise ValueError(text)
    return number


def _text(words: Row) -> str:
    """Files are meant to be UTF-8, but older ones are in the code page of Western Windows."""
    return tidy_name(_UNDECODED.sub(_as_western, " ".join(words)))


def _as_western(found: re.Match[str]) -> str:
    return found[0].encode(errors="surrogateescape").decode("cp1252", errors="replace")


def _flows(flows: Sequence[tuple[str, list[Row]]], ends: set[str]) -> Iterator[RunwayFlow]:
    for name, rules in flows:
        uses = [(end_key(r[1]), r[3]) for r in rules if end_key(r[1]) in ends and r[4] != "helos"]
        departures = tuple(dict.fromkeys(end for end, use in uses if "departures" in use))
        arrivals = tuple(dict.fromkeys(end for end, use in uses if "arrivals" in use))
        if departures:
            yield RunwayFlow(name, departures, arrivals)


class _Reader:
    """Collects the rows in their order, because many of them add to the row before."""

    def __init__(self, projection: Projection) -> None:
        self.projection = projection
        self.strips: list[RunwayStrip] = []
        self.segments: list[Segment] = []
        self.parkings: list[Parking | None] = []
        self.pavement: list[list[list[Point]]] = []
        self.flows: list[tuple[str, list[Row]]] = []
        self.authors = ""
        self._nodes: dict[int, Point] = {}
        self._protected: dict[int, set[str]] = defaultdict(set)
        self._last_edge: int | None = None
        self._corners: list[Corner] | None = None

    def by_code(self) -> dict[str, Callable[[Row], None]]:
        return {
            "15": self._old_stand,
            "100": self._runway,
            "110": self._pavement,
            **dict.fromkeys(("111", "112", "113", "114"), self._corner),
            **dict.fromkeys(("120", "130"), self._other_line),
            "1000": lambda row: self.flows.append((_text(row[1:]), [])),
            **dict.fromkeys(("1100", "1110"), self._runway_use),
            "1201": self._node,
            "1202": self._edge,
            "1204": self._active_zone,
            "1206": self._vehicle_edge,
            "1300": self._stand,
            "1301": self._stand_size,
            "1302": self._metadata,
        }

    def ends_of_zones(self) -> list[Point]:
        """The nodes at which an edge that is marked for a runway meets one that is not."""
        seen = defaultdict(set)
        for number, segment in enumerate(self.segments):
            for node in segment.ends:
                seen[node].add(frozenset(self._protected[number]))
        return [node for node, kinds in seen.items() if len(kinds) > 1]

    def _point(self, row: Row, at: int) -> Point:
        return on_map(self.projection, float(row[at]), float(row[at + 1]))

    def _runway(self, row: Row) -> None:
        one, other = (
            RunwayEnd(
                end_key(_text([row[at]])),
                self._point(row, at + 1),
                round(max(0.0, _number(row[at + 3])), 1),
            )
            for at in (8, 17)
        )
        if not _NOT_FOR_AEROPLANES.fullmatch(one.name):
            self.strips.append(RunwayStrip((one, other), _number(row[1])))

    def _pavement(self, row: Row) -> None:
        self._corners = None if row[1].lstrip("0") in _UNDRAWN_SURFACES else []
        self.pavement.append([])

    def _other_line(self, _: Row) -> None:
        self._corners = None

    def _corner(self, row: Row) -> None:
        if self._corners is None:
            return
        control = self._point(row, 3) if row[0] in ("112", "114") else None
        self._corners.append(Corner(self._point(row, 1), control))
        if row[0] in ("113", "114"):
            if len(ring := ring_points(self._corners)) > 2:
                self.pavement[-1].append(ring)
            self._corners = []

    def _runway_use(self, row: Row) -> None:
        if self.flows:
            self.flows[-1][1].append([row[at] for at in range(5)])

    def _node(self, row: Row) -> None:
        self._nodes[int(row[4])] = self._point(row, 1)

    def _edge(self, row: Row) -> None:
        for node in map(int, row[1:3]):
            if node not in self._nodes:
                cause = Message("layout.no-such-node", "there is no node {node}", node=node)
                raise InputError(cause)
        start, end = self._nodes[int(row[1])], self._nodes[int(row[2])]
        is_runway, size = row[4] == "runway", _SIZES.get(row[4].partition("_")[2], Size.F)
        name = "" if is_runway else taxiway_name(_text(row[5:]))
        self._last_edge = len(self.segments)
        self.segments.append(Segment(start, end, name, row[3] == "oneway", size, is_runway))

    def _vehicle_edge(self, _: Row) -> None:
        self._last_edge = None

    def _active_zone(self, row: Row) -> None:
        """An ILS zone reaches much further than aircraft usually hold."""
        if self._last_edge is not None and row[1] != "ils":
            self._protected[self._last_edge].update(row[2].split(","))

    def _old_stand(self, row: Row) -> None:
        point, heading = self._point(row, 1), _number(row[3])
        self.parkings.append(Parking(_text(row[4:]), point, heading, is_nose_wheel=False))

    def _stand(self, row: Row) -> None:
        sizes = [_SIZES_BY_CLASS[kind] for kind in row[5].split("|") if kind in _SIZES_BY_CLASS]
        point, heading, size = self._point(row, 1), _number(row[3]), max(sizes, default=None)
        parking = Parking(_text(row[6:]), point, heading, size, is_nose_wheel=row[4] != "misc")
        self.parkings.append(None if row[5] == "helos" else parking)

    def _stand_size(self, row: Row) -> None:
        if self.parkings and (last := self.parkings[-1]):
            self.parkings[-1] = last._replace(max_size=_SIZES.get(row[1], last.max_size))

    def _metadata(self, row: Row) -> None:
        if row[1:2] == ["gw_credits"]:
            names = " ".join(row[2:]).split(",")
            self.authors = ", ".join(_text([name]) for name in names[:20])
