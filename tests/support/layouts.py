"""A small made-up layout whose lengths can be worked out by hand.

      18 (1500, 1000)
       |
09 ====+=======+=======+=======+==== 27      y = 0, from x = 0 to 3000
   A1 A2       |       A3      A4            holding points at y = -100
   +--+------+-|-+-----+-------+     A       y = -200
      |C       |       |D
      +--+---+-|-+--+--+             B       y = -400
         1  2  |    3  4                     stands at y = -480
              36 (1500, -1000)
"""

from itertools import pairwise

from dman_gui.model.airport import Pace, Taxi
from dman_gui.model.geometry import Projection
from dman_gui.model.layout import Area, Edge, Layout, RunwayEnd, RunwayStrip, Stand

MAIN, CROSSWIND = frozenset({0}), frozenset({1})
ROUND_TAXI = Taxi(
    default_s=600, pace=Pace(push_back_s=120, speed_kt=36000 / 1852, turn_s=5, crossing_s=30)
)
"""Its speed is 10 m/s."""


def small_layout(names=("09", "27", "18", "36")):
    nodes, edges = {}, []

    def way(name, *points, **more):
        numbers = [nodes.setdefault(point, len(nodes)) for point in points]
        edges.extend(Edge(a, b, name, **more) for a, b in pairwise(numbers))

    def row(name, y, west, east):
        way(name, *((x, y) for x in (*west, 1400)))
        way(name, (1400, y), (1500, y), (1600, y), zones=CROSSWIND)
        way(name, *((x, y) for x in (1600, *east)))

    way("", *((x, 0) for x in (0, 120, 1500, 2200, 3000)), along_runway=True, zones=MAIN)
    crosswind = ((1500, y) for y in (1000, 0, -200, -400, -1000))
    way("", *crosswind, along_runway=True, zones=CROSSWIND)
    for name, x in {"A1": 0, "A2": 120, "A3": 2200, "A4": 3000}.items():
        way(name, (x, -200), (x, -100))
        way(name, (x, -100), (x, 0), zones=MAIN)
    row("A", -200, (0, 120, 400), (2200, 3000))
    row("B", -400, (400, 800, 1000), (1800, 2000, 2200))
    way("C", (400, -400), (400, -200))
    way("D", (2200, -400), (2200, -200))
    places = {"1": 800, "2": 1000, "3": 1800, "4": 2000}
    return Layout(
        projection=Projection(50, 8),
        runways=(
            RunwayStrip((RunwayEnd(names[0], (0, 0)), RunwayEnd(names[1], (3000, 0))), 45),
            RunwayStrip(
                (RunwayEnd(names[2], (1500, 1000)), RunwayEnd(names[3], (1500, -1000))), 45
            ),
        ),
        nodes=tuple(nodes),
        edges=tuple(edges),
        stands=tuple(Stand(n, (x, -480), 180, node=nodes[x, -400]) for n, x in places.items()),
        pavement=(Area(((700, -380), (1100, -380), (1100, -520), (700, -520))),),
        credit="Made up",
    )
