"""A plain, made-up taxi network on an airport's true runways."""

from collections.abc import Sequence
from math import dist

from dman_gui.files.schematic.aprons import Apron, ApronPlan, place_apron
from dman_gui.files.schematic.junctions import Junctions
from dman_gui.files.schematic.links import draw_links
from dman_gui.files.schematic.parallels import (
    Parallel,
    draw_exits,
    draw_parallel,
    draw_second_parallel,
)
from dman_gui.files.schematic.sketch import Line, Sketch
from dman_gui.model.geometry import Point, Projection, distance_to_segment
from dman_gui.model.layout import Area, Layout, RunwayStrip, Stand

__all__ = ["ApronPlan", "draw_schematic"]


def draw_schematic(
    projection: Projection, runways: Sequence[RunwayStrip], plans: Sequence[ApronPlan], credit: str
) -> Layout:
    sketch = Sketch([Line(strip.ends[0].position, strip.ends[1].position) for strip in runways])
    aprons = [_draw_apron(sketch, plan) for plan in plans]
    middles = [apron.middle for apron in aprons]
    nearest_first = sorted(
        sketch.runways, key=lambda r: min(distance_to_segment(m, r.start, r.end) for m in middles)
    )
    parallels = [draw_parallel(sketch, runway, middles) for runway in nearest_first]
    draw_links(sketch, aprons, [parallel.line for parallel in parallels])
    for parallel in parallels:
        draw_second_parallel(sketch, parallel)
    for parallel in parallels:
        draw_exits(sketch, parallel)
        _name_stubs(sketch, parallel)
    places = [place for apron in aprons for place in apron.stands()]
    junctions = Junctions(sketch, [joint for *_, joint in places])
    return Layout(
        projection=projection,
        runways=tuple(runways),
        nodes=tuple(junctions.nodes),
        edges=tuple(junctions.edges),
        stands=tuple(
            Stand(name, _rounded(position), round(heading) % 360, node=junctions.node_at(joint))
            for name, position, heading, joint in places
        ),
        pavement=tuple(_rounded_area(apron.pavement) for apron in aprons),
        buildings=tuple(_rounded_area(area) for apron in aprons for area in apron.buildings()),
        is_schematic=True,
        credit=credit,
    )


def _draw_apron(sketch: Sketch, plan: ApronPlan) -> Apron:
    apron = place_apron(sketch, plan)._replace(letter="Z" * (len(sketch.aprons) + 1))
    for lane in (*apron.lanes, apron.back_lane):
        sketch.draw(lane)
    sketch.aprons.append(apron.stand_area)
    return apron


def _name_stubs(sketch: Sketch, parallel: Parallel) -> None:
    """A1, A2 and so on along taxiway A."""
    line, taxiways = parallel.line, sketch.taxiways
    letter = next(taxiway.name for taxiway in taxiways if taxiway[:2] == line[:2])
    stubs = [
        number
        for number, taxiway in enumerate(taxiways)
        if not taxiway.name and distance_to_segment(taxiway.end, line.start, line.end) < 1
    ]
    stubs.sort(key=lambda number: dist(line.start, taxiways[number].end))
    for count, number in enumerate(stubs, 1):
        taxiways[number] = taxiways[number]._replace(name=f"{letter}{count}")


def _rounded(point: Point) -> Point:
    return round(point[0], 1), round(point[1], 1)


def _rounded_area(area: Area) -> Area:
    return Area(tuple(map(_rounded, area.outline)))
