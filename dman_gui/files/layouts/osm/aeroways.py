"""A survey of one airport from OpenStreetMap's aeroways."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from dman_gui.files.layouts import limits
from dman_gui.files.layouts.names import taxiway_name, tidy_name
from dman_gui.files.layouts.network.areas import TAXIWAY_WIDTH_M
from dman_gui.files.layouts.osm.airfield import airfield_of
from dman_gui.files.layouts.osm.features import Feature, features_in
from dman_gui.files.layouts.osm.runways import runway_strips
from dman_gui.files.layouts.osm.stands import parkings_in
from dman_gui.files.layouts.osm.tags import label, metres
from dman_gui.files.layouts.survey import Segment, Survey, Wanted, rounded
from dman_gui.files.layouts.tangles import check_crossings
from dman_gui.model.geometry import Point
from dman_gui.model.messages import Message, some_of
from dman_gui.model.sizes import Size

_CREDIT = "© OpenStreetMap contributors (ODbL)"
_TAXIWAYS, _RUNWAYS = ("taxiway", "taxilane"), ("runway", "stopway")
_WIDEST_M = 80
_WINGSPANS_M = {Size.F: 79, Size.E: 64, Size.D: 51, Size.C: 35, Size.B: 23, Size.A: 0}
"""Just under the widest wings of each size, since a limit may be given as 35.8 or as 36."""
_HOLDING_POINT_NAME = re.compile(r"[A-Z]{1,3}\d{0,2}[A-Z]?")


def survey_of(document: object, wanted: Wanted) -> Survey:
    features = features_in(document)
    limits.AEROWAYS.check(len(features))
    projection, features, aerodrome, other_runways = airfield_of(features, wanted)
    strips, notices = runway_strips(features)
    if other_runways:
        notices.append(
            Message(
                "layout.other-runways",
                "These runways were left out as another airfield's: {names}.",
                names=some_of(other_runways),
            )
        )
    lines = [f for f in features if isinstance(f.shape, shapely.LineString) and f.shape.length]
    taxiways = shapely.GeometryCollection([f.shape for f in lines if f.kind in _TAXIWAYS])
    axes = shapely.MultiLineString([[end.position for end in strip.ends] for strip in strips])
    used = [f for f in lines if f.kind in _TAXIWAYS or _is_on(f, axes)]
    check_crossings(feature.shape for feature in lines)
    areas = [feature for feature in features if feature.shape.area]
    tags = aerodrome.tags if aerodrome else {}
    return Survey(
        projection=projection,
        runways=strips,
        segments=[segment for feature in used for segment in _segments(feature)],
        holding_positions=dict(_holding_positions(features, taxiways)),
        parkings=parkings_in(features, taxiways),
        pavement=[
            *(f.shape for f in areas if f.kind in ("apron", "parking_position", *_TAXIWAYS)),
            *(_paved(f) for f in lines if f.kind in ("stopway", *_TAXIWAYS)),
            _apron_under([f.shape for f in lines if f.kind == "parking_position"]),
        ],
        buildings=[f.shape for f in areas if f.kind in ("terminal", "hangar")],
        credit=_CREDIT,
        code=tidy_name(tags.get("icao", "")).upper(),
        name=tidy_name(tags.get("name:en") or tags.get("name", "")),
        notices=tuple(notices),
    )


def _is_on(feature: Feature, axes: BaseGeometry) -> bool:
    """Whether it is a piece of one of these runways, or carries on from one."""
    ends = shapely.get_point(feature.shape, [0, -1])
    return feature.kind in _RUNWAYS and bool(shapely.dwithin(ends, axes, TAXIWAY_WIDTH_M).any())


def _segments(feature: Feature) -> Iterator[Segment]:
    tags, points = feature.tags, list(map(rounded, shapely.get_coordinates(feature.shape).tolist()))
    if feature.kind in _RUNWAYS:
        return (Segment(*ends, along_runway=True) for ends in pairwise(points))
    one_way = tags.get("oneway") in ("yes", "true", "1", "-1")
    points = points[::-1] if tags.get("oneway") == "-1" else points
    name, size = taxiway_name(label(tags)), _max_size(tags)
    return (Segment(*ends, name, one_way, size) for ends in pairwise(points))


def _max_size(tags: Mapping[str, str]) -> Size:
    span_m = metres(tags, "maxspan", "maxwingspan", "maxwidth") or _WINGSPANS_M[Size.F]
    return next(size for size, needed_m in _WINGSPANS_M.items() if span_m >= needed_m)


def _paved(feature: Feature) -> BaseGeometry:
    width_m = min(metres(feature.tags, "width") or TAXIWAY_WIDTH_M, _WIDEST_M)
    cap = shapely.BufferCapStyle.flat if feature.kind == "stopway" else shapely.BufferCapStyle.round
    return feature.shape.simplify(0.3).buffer(width_m / 2, quad_segs=3, cap_style=cap)


def _apron_under(lead_in_lines: Sequence[BaseGeometry]) -> BaseGeometry:
    """Mapped aprons often stop short of the taxiway, but no grass grows between two stands."""
    wide = shapely.buffer(shapely.simplify(list(lead_in_lines), 1), _WIDEST_M / 2, quad_segs=3)
    return shapely.union_all(wide).buffer((TAXIWAY_WIDTH_M - _WIDEST_M) / 2, quad_segs=3)


def _holding_positions(
    features: Sequence[Feature], taxiways: BaseGeometry
) -> Iterator[tuple[Point, str]]:
    """A point, or a line across the taxiway. Its `ref` is often the runway's and not its own."""
    for kind, tags, shape in features:
        if kind == "holding_position" and tags.get("holding_position:type") != "intermediate":
            name = taxiway_name(label(tags).partition("@")[0])
            places = shapely.intersection(shape, taxiways) if shape.length else shape
            for point in shapely.get_coordinates(places).tolist():
                yield rounded(point), name if _HOLDING_POINT_NAME.fullmatch(name) else ""
