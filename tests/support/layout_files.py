"""Made-up airfields in the formats of X-Plane and OpenStreetMap.

An airfield is a list of (tags, points), in metres east and north of `ORIGIN`.
"""

from itertools import pairwise

ORIGIN = 50.0, 8.0
_METRES_A_DEGREE = 111_229.0, 71_695.8


def place(point):
    return ORIGIN[0] + point[1] / _METRES_A_DEGREE[0], ORIGIN[1] + point[0] / _METRES_A_DEGREE[1]


def aeroway(kind, ref, *points, **tags):
    return {"aeroway": kind, **({"ref": ref} if ref else {}), **tags}, points


def usual_field(parallel_m=200):
    """Runway 09/27 on y = 0, taxiway A south of it with three links, and two stands."""
    y = -parallel_m
    return [
        aeroway("runway", "09/27", (0, 0), (1500, 0), (3000, 0), width="45"),
        aeroway("taxiway", "A", (0, y), (1500, y), (3000, y)),
        *(aeroway("taxiway", f"A{n + 1}", (x, y), (x, 0)) for n, x in enumerate((0, 1500, 3000))),
        aeroway("parking_position", "1", (800, y), (800, y - 100)),
        aeroway("parking_position", "2", (900, y), (900, y - 100)),
    ]


def overpass_answer(field, out="geom"):
    ids, elements = {}, []
    for number, (tags, points) in enumerate(field):
        nodes = [dict(zip(("lat", "lon"), place(point), strict=True)) for point in points]
        if len(points) == 1:
            elements.append({"type": "node", "id": 9000 + number, **nodes[0], "tags": tags})
            continue
        way = {"type": "way", "id": number, "tags": tags}
        way["nodes"] = [ids.setdefault(point, len(ids)) for point in points]
        elements.append(way | {"geometry": nodes} if out == "geom" else way)
    for point, number in ids.items() if out == "body" else ():
        latitude, longitude = place(point)
        elements.append({"type": "node", "id": number, "lat": latitude, "lon": longitude})
    return {"version": 0.6, "elements": elements}


def geojson(field):
    def geometry(points):
        places = [place(point)[::-1] for point in points]
        if len(places) == 1:
            return {"type": "Point", "coordinates": places[0]}
        if places[0] == places[-1]:
            return {"type": "Polygon", "coordinates": [places]}
        return {"type": "LineString", "coordinates": places}

    features = [{"type": "Feature", "properties": t, "geometry": geometry(p)} for t, p in field]
    return {"type": "FeatureCollection", "features": features}


def at(x, y):
    return "{:.8f} {:.8f}".format(*place((x, y)))


def apt_airport(code="XAAA", *more_rows):
    """The rows of the usual field."""
    nodes, edges = {}, []
    for tags, points in usual_field()[:5]:
        kind = "runway" if tags["aeroway"] == "runway" else "taxiway_E"
        numbers = [nodes.setdefault(point, len(nodes)) for point in points]
        edges += [f"1202 {a} {b} twoway {kind} {tags['ref']}" for a, b in pairwise(numbers)]
    rows = [
        f"1 300 0 0 {code} Made-up Field",
        f"100 45.00 1 0 0.25 1 3 0 9 {at(0, 0)} 120 0 3 0 0 0 27 {at(3000, 0)} 0 0 3 0 0 0",
        "1200",
        *(f"1201 {at(*point)} both {number} node" for point, number in nodes.items()),
        *edges,
        f"1300 {at(800, -300)} 180.0 gate jets Gate 1",
        f"1300 {at(900, -300)} 180.0 gate heavy|jets Gate 2",
        *more_rows,
    ]
    return "\n".join(rows) + "\n"


def apt_dat(*airports, version=1200):
    return f"I\n{version} Made up\n\n" + "\n".join(airports) + "99\n"


def own_point(layout, point):
    """A point of an imported layout in the airfield's own metres."""
    latitude, longitude = layout.projection.coordinates(point)
    north_m, east_m = _METRES_A_DEGREE
    return round((longitude - ORIGIN[1]) * east_m), round((latitude - ORIGIN[0]) * north_m)
