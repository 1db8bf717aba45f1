"""The holding points of a runway end, and the way from each onto the runway."""

from collections import Counter
from collections.abc import Iterator, Sequence

from dman_gui.model.ground import Entry
from dman_gui.model.layout import Layout
from dman_gui.model.sizes import Size
from dman_gui.rules.ground.centre_line import CentreLine
from dman_gui.rules.ground.graph import Arc, Arcs, TaxiGraph, turn_cost

_SAME_POINT_M = 150
"""Rolls that begin this close together count as from one point for wake (the FAA's 500 ft)."""
_SHORTEST_BACKTRACK_M = 400
_LONGEST_LINE_UP_M = 500
_ALIGNING_M = 40
_ON_CENTRE_LINE_M = 35


def nodes_on(layout: Layout, line: CentreLine) -> set[int]:
    return {
        node
        for edge in layout.edges
        if edge.along_runway and line.strip in edge.zones
        for node in (edge.start, edge.end)
        if line.across_m(layout.nodes[node]) <= _ON_CENTRE_LINE_M
    }


def find_entries(layout: Layout, arcs: Arcs, line: CentreLine) -> dict[Entry, list[Arc]]:
    """Each with the arcs of its line-up, nearest the runway's start first."""
    paths = list(_line_ups(layout, arcs, line))
    direct = [path for path in paths if _is_direct(path)]
    paths = sorted(direct or paths, key=lambda path: line.along_m(layout.nodes[path[-1].end]))
    entries: dict[Entry, list[Arc]] = {}
    first_m = max(0, line.along_m(layout.nodes[paths[0][-1].end])) if paths else 0
    for name, path in zip(_names(layout, arcs, paths), paths, strict=True):
        points = [layout.nodes[path[0].start], *(layout.nodes[arc.end] for arc in path)]
        along_m = max(0, line.along_m(points[-1]))
        points.append(line.at(along_m + _ALIGNING_M))
        is_full_length = first_m < _SHORTEST_BACKTRACK_M and along_m <= first_m + _SAME_POINT_M
        entries[Entry(name, path[0].start, tuple(points), along_m, is_full_length)] = path
    return entries


def with_backtrack(entry: Entry, line: CentreLine) -> Entry:
    """An intersection, for a flight that taxis back along the runway to have its full length."""
    line_up = (*entry.line_up[:-1], line.start, line.at(_ALIGNING_M))
    return entry._replace(line_up=line_up, distance_m=0)


def _line_ups(layout: Layout, arcs: Arcs, line: CentreLine) -> Iterator[list[Arc]]:
    """From each holding point, the way onto the runway that stays inside the protected zones."""
    on_runway = nodes_on(layout, line)
    goals = {
        arc: turn_cost(arcs[arc].heading, line.heading)
        for node in on_runway
        for arc in arcs.arriving[node]
        if arcs[arc].start not in on_runway
    }
    outside = {number for number, edge in enumerate(layout.edges) if not edge.zones}
    paths = TaxiGraph(arcs, Size.A).without(outside).paths_to(goals)
    reached = {arc.end for arc in arcs.all if not arc.edge.zones}
    for node in sorted(reached):
        if found := paths.from_node(node):
            yield found[1]


def _is_direct(path: Sequence[Arc]) -> bool:
    is_short = sum(arc.length_m for arc in path) <= _LONGEST_LINE_UP_M
    return is_short and not any(arc.edge.along_runway for arc in path)


def _names(layout: Layout, arcs: Arcs, paths: Sequence[Sequence[Arc]]) -> Iterator[str]:
    """A holding point is called after its taxiway. Namesakes and nameless ones are numbered."""
    seen: Counter[str] = Counter()
    for path in paths:
        node = path[0].start
        near = [*path, *(arcs[arc] for arc in arcs.arriving[node])]
        taxiways = (arc.edge.name for arc in near if arc.edge.name and not arc.edge.along_runway)
        name = (layout.holding_point_names.get(node) or next(taxiways, "")).upper()
        seen[name] += 1
        yield name if name and seen[name] == 1 else f"{name}#{seen[name]}"
