"""Stands from OpenStreetMap's parking positions, which are points or lead-in lines."""

from collections.abc import Iterator, Sequence
from math import dist

import shapely
from shapely.geometry.base import BaseGeometry

from dman_gui.files.layouts import limits
from dman_gui.files.layouts.osm.features import Feature
from dman_gui.files.layouts.osm.tags import label
from dman_gui.files.layouts.survey import Parking, rounded
from dman_gui.model.geometry import bearing

_AXIS_M = 10
_TOUCHING_M = 2
_SAME_PLACE_M = 5
_SAME_STAND_M = 120
_GATE_M = 60
_CLEARLY_NEARER = 2


def parkings_in(features: Sequence[Feature], taxiways: BaseGeometry) -> list[Parking]:
    """Where few stands are mapped, the terminal's gates stand in for the rest."""
    positions = [feature for feature in features if feature.kind == "parking_position"]
    gates = [_spot(f) for f in features if f.kind == "gate" and label(f.tags)]
    limits.STANDS.check(max(len(positions), len(gates)))
    lines = [f for f in positions if isinstance(f.shape, shapely.LineString)]
    others = [f for f in positions if not isinstance(f.shape, shapely.LineString)]
    parkings = _distinct([*_line_ends(lines, taxiways), *map(_spot, others)])
    names = {parking.name for parking in parkings}
    unused = [gate for gate in gates if gate.name not in names]
    for gate in list(unused):
        near = [p for p in parkings if dist(p.point, gate.point) <= _GATE_M]
        if nearest := min(near, key=lambda p: dist(p.point, gate.point), default=None):
            parkings[parkings.index(nearest)] = nearest._replace(name=nearest.name or gate.name)
            unused.remove(gate)
    return _distinct([*parkings, *unused]) if len(parkings) < len(gates) / 2 else parkings


def _spot(feature: Feature) -> Parking:
    point = rounded(shapely.get_coordinates(feature.shape.centroid)[0])
    return Parking(label(feature.tags), point, is_nose_wheel=not feature.shape.area)


def _line_ends(lines: Sequence[Feature], taxiways: BaseGeometry) -> Iterator[Parking]:
    """A line should end at the nose wheel, but many are drawn from there to the taxiway.

    Those furthest from a taxiway come first.
    """
    tree, found = shapely.STRtree([feature.shape for feature in lines]), []
    for number, feature in enumerate(lines):
        line = feature.shape
        first_m, last_m = shapely.distance(shapely.get_point(line, [0, -1]), taxiways).tolist()
        if first_m > _TOUCHING_M and first_m > _CLEARLY_NEARER * last_m:
            line = shapely.reverse(line)
        is_through = max(first_m, last_m) <= _TOUCHING_M
        nose_m = line.length / 2 if is_through else line.length
        tail, nose = line.interpolate(max(0, nose_m - _AXIS_M)), line.interpolate(nose_m)
        is_branch = any(tree.query(nose, "dwithin", _TOUCHING_M) != number)
        if label(feature.tags) or not (is_branch or is_through):
            heading = bearing((tail.x, tail.y), (nose.x, nose.y))
            parking = Parking(label(feature.tags), (nose.x, nose.y), heading, None, not is_through)
            found.append((max(first_m, last_m), parking))
    return (parking for _, parking in sorted(found, key=lambda pair: -pair[0]))


def _distinct(parkings: Sequence[Parking]) -> list[Parking]:
    """One stand may be mapped as several lines, or as a line and a point."""
    kept: list[Parking] = []
    for parking in parkings:
        near = (
            at for at, old in enumerate(kept) if dist(old.point, parking.point) <= _SAME_STAND_M
        )
        same = next((at for at in near if _is_same(kept[at], parking)), None)
        if same is None:
            kept.append(parking)
        else:
            kept[same] = kept[same]._replace(name=kept[same].name or parking.name)
    return sorted(kept, key=lambda parking: (not parking.name, parking.name))


def _is_same(one: Parking, other: Parking) -> bool:
    if one.name and other.name:
        return one.name == other.name
    return dist(one.point, other.point) <= _SAME_PLACE_M
