"""The taxiways that join a schematic's aprons and parallel taxiways to each other."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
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
    for apron in aprons:
        middle = apron.lanes[len(apron.lanes) // 2].start
        for end in (end for parallel in parallels for end in (parallel.start, parallel.end)):
            linker.connect(middle, end)
    for link in [*linker.drawn]:
        linker.connect(link.start, link.end, without=link)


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
        self._costs: dict[Line, float] = {}
        """Of each possible link. A clash is only added once the link is about to be used."""
        self._graph: rustworkx.PyGraph[Point, Line] = rustworkx.PyGraph()
        self._nodes: dict[Point, int] = {}
        self.drawn: list[Line] = []

    def offer_ray(self, port: Point, heading: float) -> Line | None:
        """As far as the first taxiway that it meets."""
        ray = Line(moved(port, heading, 1), moved(port, heading, _LONGEST_M))
        hits = shapely.get_coordinates(shapely.intersection(ray.shape, self._shapes)).tolist()
        if not hits:
            return None
        east, north = min(hits, key=lambda hit: dist(port, hit))
        link = Line(port, (east, north))
        self._costs[link] = _NEW_M + _NEW_FACTOR * link.length_m
        return link

    def offer_shortest(self) -> None:
        """The last resort between any two taxiways. It also closes the offers."""
        meetings = []
        for one, other in combinations(self._shapes, 2):
            start, end = ((x, y) for x, y in shapely.shortest_line(one, other).coords)
            if dist(start, end) < 1:
                meetings.append(start)
            else:
                slanted = _SLANTED_M + _NEW_M + 2 * _NEW_FACTOR * dist(start, end)
                self._costs.setdefault(Line(start, end), slanted)
        ends = [end for line in (*self._costs, *self._taxiways) for end in line[:2]]
        self._build_graph([*dict.fromkeys([*meetings, *ends])])

    def _build_graph(self, points: Sequence[Point]) -> None:
        self._nodes = dict(zip(points, self._graph.add_nodes_from(points), strict=True))
        on: dict[int, list[Point]] = defaultdict(list)
        near = shapely.STRtree(self._shapes).query(shapely.points(points), "dwithin", 1)
        for point, taxiway in near.T:
            on[taxiway].append(points[point])
        pieces = [
            Line(*pair)
            for number, found in on.items()
            for pair in pairwise(sorted(found, key=lambda p: dist(p, self._taxiways[number].start)))
        ]
        for line in (*pieces, *self._costs):
            self._graph.add_edge(self._nodes[line.start], self._nodes[line.end], line)

    def connect(self, start: Point, end: Point, without: Line | None = None) -> None:
        """A way `without` some link is a luxury, so it is only drawn if it fits well."""
        checked: dict[Line, float] = {}

        def cost(line: Line) -> float:
            if line == without:
                return 1e9
            if line in self.drawn or line not in self._costs:
                return line.length_m
            return self._costs[line] + checked.get(line, 0)

        while new := self._new_links(start, end, cost):
            if unchecked := [link for link in new if link not in checked]:
                checked |= {link: self._trouble_m(link) for link in unchecked}
            elif without is None:
                self._draw(new[0], next(self._sketch.letters))
                checked.clear()
            elif len(new) > 1 or not self.draw_if_clear(new[0], ""):
                return

    def _new_links(self, start: Point, end: Point, cost: Callable[[Line], float]) -> list[Line]:
        source, target = self._nodes[start], self._nodes[end]
        paths = rustworkx.dijkstra_shortest_paths(self._graph, source, target, cost)
        steps = pairwise(paths[target]) if target in paths else ()
        lines = (min(self._graph.get_all_edge_data(*step), key=cost) for step in steps)
        return [line for line in lines if line in self._costs and line not in self.drawn]

    def _trouble_m(self, link: Line) -> float:
        sketch = self._sketch
        return _CLASH_FACTOR * sketch.clash_m(link) + _CROSSING_M * sketch.crossings(link)

    def draw_if_clear(self, link: Line, name: str) -> bool:
        if self._sketch.clash_m(link):
            return False
        self._draw(link, name or next(self._sketch.letters))
        return True

    def _draw(self, link: Line, name: str) -> None:
        self.drawn.append(link)
        self._sketch.draw(link._replace(name=name))
