"""Where one taxiway meets others, by which a part of it is named: A between A3 and A4."""

from collections import defaultdict, deque

from dman_gui.model.layout import Layout


def taxiways_meeting(layout: Layout, taxiway: str) -> list[str]:
    nodes = _nodes_of(layout, taxiway)
    names = {edge.name for edge in layout.edges if edge.start in nodes or edge.end in nodes}
    return [name for name in layout.taxiways if name in names and name != taxiway]


def edges_between(layout: Layout, taxiway: str, one: str, other: str) -> frozenset[int]:
    """The numbers of its edges from the one junction to the other. Empty if it links no two."""
    leaving: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for number, edge in enumerate(layout.edges):
        if edge.name == taxiway and not edge.along_runway:
            leaving[edge.start].append((number, edge.end))
            leaving[edge.end].append((number, edge.start))
    goals = _nodes_of(layout, other)
    paths: dict[int, frozenset[int]] = dict.fromkeys(sorted(_nodes_of(layout, one)), frozenset())
    to_visit = deque(paths)
    while to_visit:
        node = to_visit.popleft()
        for number, after in leaving[node]:
            if after not in paths:
                paths[after] = paths[node] | {number}
                if after in goals:
                    return paths[after]
                to_visit.append(after)
    return frozenset()


def _nodes_of(layout: Layout, taxiway: str) -> set[int]:
    edges = (edge for edge in layout.edges if edge.name == taxiway and not edge.along_runway)
    return {node for edge in edges for node in (edge.start, edge.end)}
