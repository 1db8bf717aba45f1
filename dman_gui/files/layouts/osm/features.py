"""Overpass JSON and GeoJSON as one list of tagged shapes."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from dman_gui.files.layouts.survey import on_earth
from dman_gui.files.layouts.tangles import check_crossings
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message

KINDS = (
    *("aerodrome", "runway", "stopway", "taxiway", "taxilane", "apron", "terminal", "hangar"),
    *("parking_position", "holding_position", "gate"),
)
_ALWAYS_AREAS = {"aerodrome", "apron", "terminal", "hangar"}
_OUT_OF_USE = ("disused", "abandoned", "closed", "construction", "proposed")
_DAMAGE = (TypeError, ValueError, KeyError, IndexError, AttributeError, OverflowError)

Ring = list[tuple[float, float]]


class Feature(NamedTuple):
    """A point, a line or an area."""

    kind: str
    """Its `aeroway` tag."""
    tags: Mapping[str, str]
    shape: BaseGeometry
    """In degrees of longitude and latitude when it is read, and later in metres."""


def features_in(document: object) -> list[Feature]:
    if isinstance(document, dict) and isinstance(document.get("elements"), list):
        if "error" in (remark := str(document.get("remark", ""))):
            cause = Message(
                "layout.overpass-gave-up",
                "Overpass did not finish this answer: {remark!r}",
                remark=remark[:200],
            )
            raise InputError(cause)
        items, read = document["elements"], _Overpass(document["elements"]).features
    elif isinstance(document, dict) and isinstance(document.get("features"), list):
        items, read = document["features"], _geojson_features
    else:
        raise InputError(
            Message("layout.other-json", "this JSON is neither an Overpass answer nor GeoJSON")
        )
    features: list[Feature] = []
    for number, item in enumerate(items, 1):
        try:
            features += read(item)
        except InputError as error:
            raise _damaged(number, error.cause) from None
        except (*_DAMAGE, shapely.errors.ShapelyError):
            raise _damaged(number, _NO_COORDINATES) from None
    return features


_NO_COORDINATES = Message(
    "layout.no-coordinates",
    "its coordinates are missing or damaged; an Overpass query should end with: out geom;",
)


def _damaged(number: int, cause: str) -> InputError:
    return InputError(
        Message("layout.bad-element", "element {number}: {cause}", number=number, cause=cause)
    )


def _tags(given: Mapping[str, Any]) -> dict[str, str]:
    """Empty if it is of no use. A table that became GeoJSON has nulls, numbers and lists."""
    if not (given.get("aeroway") or given.get("area:aeroway") or given.get("building")):
        return {}
    tags = {key: text for key, value in given.items() if (text := _tag_text(value))}
    if "area:aeroway" in tags:
        tags |= {"aeroway": tags["area:aeroway"], "area": "yes"}
    elif tags.get("building") in ("terminal", "hangar"):
        tags.setdefault("aeroway", tags["building"])
    is_in_use = all(tags.get(key) != "yes" for key in _OUT_OF_USE)
    return tags if is_in_use and tags.get("aeroway") in KINDS else {}


def _tag_text(value: object) -> str:
    if isinstance(value, list):
        value = value[0] if value else None
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        value = f"{value:g}"
    return "" if value in (None, "nan") else str(value).strip()


def _shapes(tags: Mapping[str, str], outer: Sequence[Ring], inner: Sequence[Ring] = ()) -> Any:
    """Lines stay lines unless the tags mean an area, since a taxiway may run in a circle."""
    lines = [shapely.LineString(ring) for ring in outer if len(set(ring)) > 1]
    is_ring = len(outer) == 1 and len(outer[0]) > 3 and outer[0][0] == outer[0][-1]
    is_area = tags["aeroway"] in _ALWAYS_AREAS or tags.get("area") == "yes"
    is_area |= tags.get("type") == "multipolygon"
    is_area |= is_ring and tags["aeroway"] in ("runway", "stopway", "parking_position")
    if not is_area:
        return lines
    holes = _enclosed([shapely.LineString(ring) for ring in inner if len(ring) > 1])
    area = shapely.difference(_enclosed(lines), holes)
    return [] if area.is_empty else [area]


def _enclosed(lines: Sequence[shapely.LineString]) -> BaseGeometry:
    """A relation's ring may be made of several ways, in any order and direction."""
    check_crossings(line for line in lines if not line.is_simple)
    return shapely.union_all(shapely.get_parts(shapely.polygonize([shapely.union_all(lines)])))


def _place(longitude: Any, latitude: Any, *_: Any) -> tuple[float, float]:
    return on_earth(float(latitude), float(longitude))[::-1]


def _geojson_features(element: Any) -> Iterator[Feature]:
    properties, geometry = element.get("properties") or {}, element.get("geometry")
    nested = properties.get("tags")
    tags = _tags(nested if isinstance(nested, dict) else properties)
    if not tags or not geometry or geometry["type"] == "GeometryCollection":
        return
    kind, parts = geometry["type"], geometry["coordinates"]
    for part in parts if kind.startswith("Multi") else [parts]:
        if kind.endswith("Point"):
            shapes = [shapely.Point(_place(*part))]
        else:
            rings = part if kind.endswith("Polygon") else [part]
            lines = [[_place(*place) for place in ring] for ring in rings]
            shapes = _shapes(tags, lines[:1], lines[1:])
        yield from (Feature(tags["aeroway"], tags, shape) for shape in shapes)


class _Overpass:
    """With `out geom` a way has its own coordinates. With `out body` it names its nodes."""

    def __init__(self, elements: Sequence[Any]) -> None:
        self._by_id = {
            (str(element.get("type")), str(element.get("id"))): element
            for element in elements
            if isinstance(element, dict)
        }

    def features(self, element: Any) -> Iterator[Feature]:
        if not (tags := _tags(element.get("tags") or {})):
            return
        if element["type"] == "node":
            shapes = [shapely.Point(_place(element["lon"], element["lat"]))]
        elif element["type"] == "way":
            shapes = _shapes(tags, [self._way(element)])
        else:
            rings: dict[bool, list[Ring]] = {False: [], True: []}
            for member in element.get("members", ()):
                way = (
                    member if "geometry" in member else self._by_id.get(("way", str(member["ref"])))
                )
                if member["type"] == "way" and way:
                    rings[member.get("role") == "inner"].append(self._way(way))
            shapes = _shapes(tags, rings[False], rings[True])
        yield from (Feature(tags["aeroway"], tags, shape) for shape in shapes)

    def _way(self, way: Any) -> Ring:
        """An answer that is clipped to a box lacks the nodes outside it."""
        nodes = way.get("geometry") or [self._by_id.get(("node", str(n))) for n in way["nodes"]]
        if nodes and not any(nodes):
            raise InputError(_NO_COORDINATES)
        return [_place(node["lon"], node["lat"]) for node in nodes if node]
