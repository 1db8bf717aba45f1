"""A layout as the `[layout]` table of an airport file. Nodes and runways count from 0."""

from collections.abc import Iterator, Sequence, Sized
from functools import lru_cache
from itertools import chain
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import ConfigDict, Field

from dman_gui.files.layouts.stored_rows import rows_from_text, rows_to_text
from dman_gui.files.toml import DataError, Document, Number, plain, validate
from dman_gui.model.geometry import Projection
from dman_gui.model.layout import Area, Edge, Layout, RunwayEnd, RunwayStrip, Stand
from dman_gui.model.messages import Message
from dman_gui.model.runway_names import end_key
from dman_gui.model.sizes import Size

_Metres = Annotated[float, Field(ge=-100_000, le=100_000)]
_Length = Annotated[float, Field(ge=0, le=20_000)]
_Name = Annotated[str, Field(min_length=1, max_length=100)]
_REMEMBERED = 4
"""A layout is saved with each autosave, and read with each change in the airport editor."""


class _Runway(NamedTuple):
    name: _Name
    x: _Metres
    y: _Metres
    displaced_m: _Length
    other_name: _Name
    other_x: _Metres
    other_y: _Metres
    other_displaced_m: _Length
    width_m: Annotated[float, Field(gt=0, le=1_000)]


class _Node(NamedTuple):
    x: _Metres
    y: _Metres
    holding_point: str = ""


class _Edge(NamedTuple):
    start: int
    end: int
    name: str = ""
    max_size: Size = Size.F
    one_way: bool = False
    zones: tuple[int, ...] = ()
    along_runway: bool = False


class _Stand(NamedTuple):
    name: _Name
    x: _Metres
    y: _Metres
    heading: Annotated[float, Field(ge=-360, le=720)]
    max_size: Size
    node: int | None = None


class _Ring(NamedTuple):
    kind: Literal["outline", "hole"]
    xs_and_ys: Annotated[tuple[_Metres, ...], Field(min_length=6)]


class _LayoutTable(Document):
    model_config = ConfigDict(frozen=True)

    origin: tuple[
        Annotated[Number, Field(gt=-90, lt=90)], Annotated[Number, Field(ge=-180, le=180)]
    ]
    schematic: bool = False
    credit: str = ""
    runways: str
    nodes: str = ""
    edges: str = ""
    stands: str = ""
    pavement: str = ""
    buildings: str = ""


def layout_to_data(layout: Layout) -> dict[str, Any]:
    return plain(
        format=_LayoutTable.newest_format,
        origin=tuple(layout.projection),
        schematic=layout.is_schematic or None,
        credit=layout.credit,
        **_tables(layout),
    )


def layout_from_data(data: object) -> Layout:
    """Raises `DataError`."""
    return _layout(validate(_LayoutTable, data))


@lru_cache(_REMEMBERED)
def _tables(layout: Layout) -> dict[str, str]:
    names = layout.holding_point_names
    return {
        "runways": rows_to_text(map(_runway_row, layout.runways)),
        "nodes": rows_to_text(_Node(*at, names.get(n, "")) for n, at in enumerate(layout.nodes)),
        "edges": rows_to_text(map(_edge_row, layout.edges)),
        "stands": rows_to_text(
            _Stand(s.name, *s.position, s.heading, s.max_size, s.node) for s in layout.stands
        ),
        "pavement": rows_to_text(_ring_rows(layout.pavement)),
        "buildings": rows_to_text(_ring_rows(layout.buildings)),
    }


def _runway_row(strip: RunwayStrip) -> _Runway:
    one, other = ((end.name, *end.position, end.displaced_m) for end in strip.ends)
    return _Runway(*one, *other, strip.width_m)


def _edge_row(e: Edge) -> _Edge:
    zones = tuple(sorted(e.zones))
    return _Edge(e.start, e.end, e.name, e.max_size, e.one_way, zones, e.along_runway)


def _ring_rows(areas: Sequence[Area]) -> Iterator[_Ring]:
    for area in areas:
        yield _Ring("outline", tuple(chain(*area.outline)))
        yield from (_Ring("hole", tuple(chain(*hole))) for hole in area.holes)


@lru_cache(_REMEMBERED)
def _layout(table: _LayoutTable) -> Layout:
    nodes = rows_from_text(_Node, table.nodes, "nodes")
    layout = Layout(
        projection=Projection(*table.origin),
        runways=tuple(map(_strip, rows_from_text(_Runway, table.runways, "runways"))),
        nodes=tuple((node.x, node.y) for node in nodes),
        edges=tuple(
            Edge(e.start, e.end, e.name, e.one_way, e.max_size, e.along_runway, frozenset(e.zones))
            for e in rows_from_text(_Edge, table.edges, "edges")
        ),
        stands=tuple(
            Stand(s.name, (s.x, s.y), s.heading, s.max_size, s.node)
            for s in rows_from_text(_Stand, table.stands, "stands")
        ),
        holding_point_names={n: at.holding_point for n, at in enumerate(nodes) if at.holding_point},
        pavement=_areas(table.pavement, "pavement"),
        buildings=_areas(table.buildings, "buildings"),
        is_schematic=table.schematic,
        credit=table.credit,
    )
    _check(layout)
    return layout


def _strip(row: _Runway) -> RunwayStrip:
    one = RunwayEnd(row.name, (row.x, row.y), row.displaced_m)
    other = RunwayEnd(row.other_name, (row.other_x, row.other_y), row.other_displaced_m)
    return RunwayStrip((one, other), row.width_m)


def _areas(text: str, key: str) -> tuple[Area, ...]:
    areas: list[Area] = []
    for number, (kind, values) in enumerate(rows_from_text(_Ring, text, key)):
        if len(values) % 2:
            raise DataError(Message("layout.odd-ring", "needs a y for each x"), key, number)
        ring = tuple(zip(values[::2], values[1::2], strict=True))
        if kind == "outline":
            areas.append(Area(ring))
        elif areas:
            areas[-1] = Area(areas[-1].outline, (*areas[-1].holes, ring))
        else:
            problem = Message("layout.lone-hole", "a hole needs an outline before it")
            raise DataError(problem, key, number)
    return tuple(areas)


def _check(layout: Layout) -> None:
    no_length = Message("layout.no-length", "its two ends are in one place")
    if not layout.runways:
        raise DataError(
            Message("airport-file.empty-configuration", "needs at least one runway"), "runways"
        )
    _check_names([[end_key(end.name) for end in strip.ends] for strip in layout.runways], "runways")
    _check_names([[stand.name] for stand in layout.stands], "stands")
    for row, strip in enumerate(layout.runways):
        if strip.ends[0].position == strip.ends[1].position:
            raise DataError(no_length, "runways", row)
    for row, edge in enumerate(layout.edges):
        _check_numbers((edge.start, edge.end), layout.nodes, "nodes", "edges", row)
        _check_numbers(sorted(edge.zones), layout.runways, "runways", "edges", row)
        if layout.nodes[edge.start] == layout.nodes[edge.end]:
            raise DataError(no_length, "edges", row)
    for row, stand in enumerate(layout.stands):
        if stand.node is not None:
            _check_numbers([stand.node], layout.nodes, "nodes", "stands", row)


def _check_names(rows: Sequence[Sequence[str]], key: str) -> None:
    seen = set()
    for row, names in enumerate(rows):
        for name in names:
            if name in seen:
                problem = Message("layout.same-name", "{name!r} is given twice", name=name)
                raise DataError(problem, key, row)
            seen.add(name)


def _check_numbers(numbers: Sequence[int], rows: Sized, table: str, *keys: str | int) -> None:
    for number in numbers:
        if not 0 <= number < len(rows):
            problem = Message(
                "layout.no-such-row",
                "there is no number {number} in {table}, whose {count} rows count from 0",
                number=number,
                table=table,
                count=len(rows),
            )
            raise DataError(problem, *keys)
