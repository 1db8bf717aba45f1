"""Telling one airport from the other airfields that an extract may hold."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from dman_gui.files.layouts.names import tidy_name
from dman_gui.files.layouts.osm.features import Feature
from dman_gui.files.layouts.osm.tags import label
from dman_gui.files.layouts.strips import NO_RUNWAY, projection_about
from dman_gui.files.layouts.survey import MAP_RADIUS_M, Wanted
from dman_gui.model.errors import InputError
from dman_gui.model.geometry import Projection

_APART_M = 1_200
"""Aeroways with a wider gap between them belong to different airfields."""
_CODE_TAGS = ("icao", "iata", "faa", "ref")


class Airfield(NamedTuple):
    """One airport's features, in metres on its map."""

    projection: Projection
    features: list[Feature]
    aerodrome: Feature | None
    other_runways: list[str]
    """The names of those that were left out."""


def airfield_of(features: Sequence[Feature], wanted: Wanted) -> Airfield:
    """The one with the wanted code, or nearest its position, or with the longest runway."""
    runways = [feature for feature in features if feature.kind == "runway"]
    if not runways:
        raise InputError(NO_RUNWAY)
    aerodromes = [feature for feature in features if feature.kind == "aerodrome"]
    if named := [f for f in aerodromes if wanted.code in map(f.tags.get, _CODE_TAGS)]:
        anchor = named[0].shape
    elif wanted.position:
        anchor = shapely.Point(wanted.position[::-1])
    else:
        anchor = max(runways, key=lambda runway: runway.shape.length).shape
    main = min(runways, key=lambda f: (f.shape.distance(anchor), -f.shape.length))
    longitude, latitude = shapely.get_coordinates(main.shape)[0].tolist()
    near = _projected(features, Projection(latitude, longitude))
    own, aerodrome = _around(near, near[features.index(main)])
    corners = shapely.get_coordinates([features[n].shape for n in own if near[n].kind == "runway"])
    projection = projection_about(corners[:, ::-1].tolist())
    others = (near[n] for n in sorted(set(range(len(near))).difference(own)))
    names = [tidy_name(label(f.tags)) for f in others if f.kind == "runway" and label(f.tags)]
    return Airfield(
        projection, _projected([features[n] for n in own], projection), aerodrome, names
    )


def _around(features: Sequence[Feature], runway: Feature) -> tuple[list[int], Feature | None]:
    """The numbers of the features that hang together with the runway, and their aerodrome."""
    on_map = shapely.Point(0, 0).buffer(MAP_RADIUS_M / 2)
    aerodromes = [f for f in features if f.kind == "aerodrome"]
    aerodrome = min(
        (f for f in aerodromes if shapely.dwithin(f.shape, runway.shape, _APART_M)),
        key=lambda f: (f.shape.distance(runway.shape), "icao" not in f.tags, -f.shape.area),
        default=None,
    )
    shapes = np.array([feature.shape for feature in features])
    is_free = shapely.within(shapes, on_map)
    if aerodrome:
        fences = shapely.union_all([f.shape for f in aerodromes if f.shape.area])
        is_free &= shapely.intersects(aerodrome.shape, shapes) | shapely.disjoint(fences, shapes)
    hulls = shapely.convex_hull(shapes)
    coarse = shapely.envelope(shapely.buffer(hulls[is_free], _APART_M / 2, quad_segs=1))
    groups = shapely.get_parts(shapely.union_all(coarse))
    group = shapely.union_all(groups[shapely.intersects(groups, runway.shape)])
    return np.flatnonzero(is_free & shapely.intersects(group, hulls)).tolist(), aerodrome


def _projected(features: Sequence[Feature], projection: Projection) -> list[Feature]:
    def points(places: Any) -> Any:
        return np.column_stack(projection.point(places[:, 1], places[:, 0]))

    shapes = shapely.transform(np.array([feature.shape for feature in features]), points)
    areas = shapely.area(shapes) > 0
    shapes[areas] = shapely.buffer(shapes[areas], 0)
    pairs = zip(features, shapes, strict=True)
    return [feature._replace(shape=shape) for feature, shape in pairs]
