"""The taxiways that join a schematic's aprons and parallel taxiways to each other."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import combinations, pairwise
from math import dist

import rustworkx
import shapely

from dman_gui.files.schematic.aprons import Apron
from dman_gui.files.schematic.sketch import Line, Sketch
from dman_gui.model.geometry import Point, moved

_LONGEST_M = 4000
_FROM_END_M = 300
_NEW_FACTOR = 1.5
_NEW_M = 300
"""With the factor, what a new link costs beside taxiing the same way on one that is there."""
_SLANTED_M = 600
_CROSSING_M = 400
_CLASH_FACTOR = 30
_NEVER_M = 1e9
_LONGEST_LANE_EXTENSION_M = 450


def draw_links(sketch: Sketch, aprons: Sequence[Apron], parallels: Sequence[Line]) -> None:
    """Give each apron a short way to each end of each parallel, and then a way round each link."""
    lanes = [lane for apron in aprons for lane in apron.lanes]
    linker = _Linker(sketch, [*parallels, *lanes, *(apron.back_lane for apron in aprons)])
    for lane in lanes:
        for port, heading in ((lane.start, lane.heading + 180), (lane.end, lane.heading)):
            link = linker.offer_ray(port, heading)
            if link and link.length_m <= _LONGEST_LANE_EXTENSION_M:
                linker.draw_if_clear(link, lane.name)
    for parallel in parallels:
        for port, heading in _ports(parallel):
            linker.offer_ray(port, heading)
    linker.offer_shortest()
    linker.add_taxiways()
    extended_lanes = len(linker.drawn)
    for apron in aprons:
        middle = apron.lanes[len(apron.lanes) // 2].start
        for end in (end for parallel in parallels for end in (parallel.start, parallel.end)):
            linker.connect(middle, end)
    for link in linker.drawn[extended_lanes:]:
        linker.bypass(link)


def _ports(parallel: Line) -> Iterator[tuple[Point, float]]:
    """Where a link may set out: straight on from each end, or at a right angle."""
    length_m, heading = parallel.length_m, parallel.heading
    yield from ((parallel.start, heading + 180), (parallel.end, heading))
    inside_m = max(0, length_m - 2 * _FROM_END_M)
    for along_m in (0, *(_FROM_END_M + inside_m * n / 5 for n in range(6) if inside_m), length_m):
        yield from ((parallel.at(along_m), heading + side) for side in (90, -90))


class _Linker:
    """Finds the cheapest ways over taxiways and possible links, and draws the links used."""

    def __init__(self, sketch: Sketch, taxiways: Sequence[Line]) -> None:
        self._sketch, self._taxiways = sketch, taxiways
        self._shapes = [taxiway.shape for taxiway in taxiways]
        self._graph: rustworkx.PyGraph[Point, float] = rustworkx.PyGraph(multigraph=False)
        self._nodes: dict[Point, int] = {}
        self._links: dict[frozenset[int], Line] = {}
        self._costs: dict[Line, float] = {}
        """Of each possible link. Its clashes are only measured once it is about to be used."""
        self._checked: set[Line] = set()
        self.drawn: list[Line] = []

    def offer_ray(self, port: Point, heading: float) -> Line | None:
        """As far as the first taxiway that it meets."""
        ray = Line(moved(port, heading, 1), moved(port, heading, _LONGEST_M))
        hits = shapely.get_coordinates(shapely.intersection(ray.shape, self._shapes)).tolist()
        if not hits:
            return None
        east, north = min(hits, key=lambda hit: dist(port, hit))
        link = Line(port, (east, north))
        return self._offer(link, _NEW_M + _NEW_FACTOR * link.length_m)

    def offer_shortest(self) -> None:
        """The last resort between any two taxiways. Where they meet, that is a junction."""
        one, other = zip(*combinations(self._shapes, 2), strict=True)
        ends = [
            (x, y) for x, y in shapely.get_coordinates(shapely.shortest_line(one, other)).tolist()
        ]
        for link in map(Line, ends[::2], ends[1::2]):
            if link.length_m < 1:
                self._node(link.start)
            else:
                self._offer(link, _SLANTED_M + _NEW_M + 2 * _NEW_FACTOR * link.length_m)

    def add_taxiways(self) -> None:
        """Once all links are offered, so that each taxiway is cut wherever one would join it."""
        ends = (end for taxiway in self._taxiways for end in (taxiway.start, taxiway.end))
        points = [*dict.fromkeys([*self._nodes, *ends])]
        on: dict[int, list[Point]] = defaultdict(list)
        near = shapely.STRtree(self._shapes).query(shapely.points(points), "dwithin", 1)
        for point, taxiway in near.T.tolist():
            on[taxiway].append(points[point])
        for number, found in on.items():
            for start, end in pairwise(
                sorted(found, key=partial(dist, self._taxiways[number].start))
            ):
                self._set_cost(Line(start, end), dist(start, end))
                self._links.pop(frozenset((self._nodes[start], self._nodes[end])), None)

    def _offer(self, link: Line, cost: float) -> Line:
        key = frozenset((self._node(link.start), self._node(link.end)))
        if key not in self._links:
            self._links[key], self._costs[link] = link, cost
            self._set_cost(link, cost)
        return self._links[key]

    def connect(self, start: Point, end: Point, is_needed: bool = True) -> None:
        """A way that is not needed is only drawn if it takes one new link, which fits well."""
        while new := self._new_links(start, end):
            if unchecked := [link for link in new if link not in self._checked]:
                for link in unchecked:
                    self._set_cost(link, self._costs[link] + self._trouble_m(link))
                self._checked.update(unchecked)
            elif is_needed:
                self._draw(new[0], "")
            elif len(new) > 1 or not self.draw_if_clear(new[0], ""):
                return

    def bypass(self, link: Line) -> None:
        self._set_cost(link, _NEVER_M)
        self.connect(link.start, link.end, is_needed=False)
        self._set_cost(link, link.length_m)

    def draw_if_clear(self, link: Line, name: str) -> bool:
        if is_clear := not self._sketch.clash_m(link):
            self._draw(link, name)
        return is_clear

    def _new_links(self, start: Point, end: Point) -> list[Line]:
        source, target = self._nodes[start], self._nodes[end]
        paths = rustworkx.dijkstra_shortest_paths(self._graph, source, target, float)
        steps = pairwise(paths[target]) if target in paths else ()
        links = (self._links.get(frozenset(step)) for step in steps)
        return [link for link in links if link and link not in self.drawn]

    def _trouble_m(self, link: Line) -> float:
        sketch = self._sketch
        return _CLASH_FACTOR * sketch.clash_m(link) + _CROSSING_M * sketch.crossings(link)

    def _set_cost(self, line: Line, cost: float) -> None:
        self._graph.add_edge(self._node(line.start), self._node(line.end), cost)

    def _node(self, point: Point) -> int:
        if point not in self._nodes:
            self._nodes[point] = self._graph.add_node(point)
        return self._nodes[point]

    def _draw(self, link: Line, name: str) -> None:
        self.drawn.append(link)
        self._set_cost(link, link.length_m)
        self._sketch.draw(link._replace(name=name or next(self._sketch.letters)))
        self._checked.clear()
