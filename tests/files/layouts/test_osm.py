import json

import pytest
import shapely

from dman_gui.files.layouts import read_layout
from dman_gui.files.opening import open_flights
from dman_gui.model.errors import InputError
from dman_gui.rules.ground.network import network_of
from tests.support.layout_files import aeroway, geojson, overpass_answer, own_point, usual_field

USUAL = usual_field()
TAXIWAYS = USUAL[1:5]


@pytest.fixture
def read(tmp_path):
    def read(document, code=""):
        document = overpass_answer(document) if isinstance(document, list) else document
        path = tmp_path / "layout.txt"
        path.write_text(document if isinstance(document, str) else json.dumps(document))
        return read_layout(path, code)

    return read


def box(kind, west, south, east, north, ref="", **tags):
    corners = (west, south), (east, south), (east, north), (west, north), (west, south)
    return aeroway(kind, ref, *corners, **tags)


def ends_of(layout):
    return {e.name: own_point(layout, e.position) for s in layout.runways for e in s.ends}


def stands_of(layout):
    return {
        stand.name: (own_point(layout, stand.position)[0], stand.heading) for stand in layout.stands
    }


def as_from_a_table(field):
    """As osmnx writes it: every feature has every column, and some values are not text."""
    document = geojson(field)
    for feature in document["features"]:
        empty = {"element": "way", "ref": None, "name": None, "oneway": False, "nodes": [1, 2]}
        feature["properties"] = tags = empty | feature["properties"]
        tags["width"] = float(tags.get("width", "nan"))
        if feature["geometry"]["type"] == "LineString":
            lines = [[[*place, 100.0] for place in feature["geometry"]["coordinates"]]]
            feature["geometry"] = {"type": "MultiLineString", "coordinates": lines}
    return document


def with_nested_tags(field):
    document = geojson(field)
    for feature in document["features"]:
        feature["properties"] = {"type": "way", "tags": feature["properties"]}
    return document


@pytest.mark.parametrize(
    "written", [lambda f: overpass_answer(f, "body"), geojson, as_from_a_table, with_nested_tags]
)
def test_every_form_of_the_data_gives_the_same_layout(read, written):
    field = [*USUAL, box("apron", 700, -350, 1000, -220), box("terminal", 700, -400, 1000, -350)]
    layout = read(field).layout
    assert (len(layout.stands), len(layout.buildings)) == (2, 1)
    assert read(written(field)).layout == layout


@pytest.mark.parametrize("out", ["geom", "body"])
def test_an_apron_may_be_a_relation_of_several_ways_with_a_hole(read, out):
    outer = [({}, ((0, -500), (400, -500), (400, -900))), ({}, ((0, -500), (0, -900), (400, -900)))]
    answer = overpass_answer([*outer, ({}, box("", 100, -700, 200, -600)[1]), *USUAL], out)
    members = [
        {"type": "way", "ref": way["id"], "role": role}
        | ({"geometry": way["geometry"]} if out == "geom" else {})
        for way, role in zip(answer["elements"], ("outer", "outer", "inner"), strict=False)
    ]
    tags = {"type": "multipolygon", "aeroway": "apron"}
    answer["elements"].append({"type": "relation", "id": 1, "members": members, "tags": tags})
    (apron,) = (area for area in read(answer).layout.pavement if len(area.holes) == 1)
    assert shapely.Polygon(*apron).area == pytest.approx(150_000, rel=0.01)


def test_a_runways_ways_become_one_whichever_way_they_point(read):
    layout = read(
        [
            aeroway("runway", "9/27", (3000, 0), (1500, 0), width="148 ft"),
            aeroway("runway", "", (300, 0), (1500, 0)),
            aeroway("runway", "", (0, 0), (300, 0), runway="displaced_threshold"),
            aeroway("runway", "09/27", (3000, 0), (3060, 0), runway="stopway"),
            box("runway", 0, -23, 3000, 23),
            aeroway("runway", "H09/H27", (0, 300), (900, 300)),
            aeroway("runway", "", (1000, 300), (1400, 300), surface="grass"),
            aeroway("runway", "18/36", (0, 300), (0, 2000), disused="yes"),
            *TAXIWAYS,
        ]
    ).layout
    assert ends_of(layout) == {"09": (0, 0), "27": (3000, 0)}
    (strip,) = layout.runways
    assert (strip.width_m, [end.displaced_m for end in strip.ends]) == (45.1, [300, 0])


@pytest.mark.parametrize("ref", ["27/09", "RWY 09-27", "09;27", "27"])
def test_a_runways_ends_are_named_by_their_direction(read, ref):
    layout = read([box("runway", 0, -20, 3000, 20, ref), *TAXIWAYS]).layout
    assert ends_of(layout) == {"09": (0, 0), "27": (3000, 0)}
    assert len(network_of(layout).entries("09")) == 3


def test_nameless_runways_are_called_after_their_direction_with_a_notice(read):
    runways = [aeroway("runway", "", (3000, y), (0, y)) for y in (0, 400)]
    imported = read([*runways, *USUAL[1:]])
    expected = {"09L": (0, 400), "27R": (3000, 400), "09R": (0, 0), "27L": (3000, 0)}
    assert ends_of(imported.layout) == expected
    assert "called after their true direction: 09L/27R, 09R/27L" in imported.notices[0]


def test_an_airfield_some_way_off_is_left_out(read):
    other = aeroway("runway", "18/36", (0, 2500), (0, 4000))
    imported = read([other, *USUAL])
    assert list(ends_of(imported.layout)) == ["09", "27"]
    assert imported.notices == ("These runways were left out as another airfield's: 18/36.",)


def test_an_airfield_next_door_is_told_apart_by_its_boundary_and_picked_by_its_code(read):
    field = [
        *USUAL,
        box("aerodrome", -200, -600, 3200, 200, icao="XAAA", name="Ours"),
        aeroway("runway", "18/36", (0, 400), (0, 1900)),
        box("aerodrome", -200, 300, 200, 2000, icao="XBBB", name="Theirs"),
    ]
    ours, theirs = read(field), read(field, "xbbb")
    assert (ours.code, ours.name, list(ends_of(ours.layout))) == ("XAAA", "Ours", ["09", "27"])
    assert (theirs.name, list(ends_of(theirs.layout))) == ("Theirs", ["18", "36"])


def test_an_airport_may_lie_across_the_date_line(read):
    document = geojson(USUAL)
    for feature in document["features"]:
        places = feature["geometry"]["coordinates"]
        feature["geometry"]["coordinates"] = [((x + 351.98) % 360 - 180, y) for x, y in places]
    layout = read(document).layout
    (route,) = network_of(layout).routes(layout.stands[0], "27")
    assert route.length_m == pytest.approx(2384, abs=10)


def test_taxiways_keep_their_direction_and_size_limit(read):
    one_way = aeroway("taxiway", "X", (700, -200), (700, 0), oneway="-1", maxspan="36 m")
    layout = read([*USUAL, one_way]).layout
    edges = [edge for edge in layout.edges if edge.name == "X"]
    assert {(edge.one_way, edge.max_size) for edge in edges} == {(True, "C")}
    assert all(layout.nodes[edge.start][1] > layout.nodes[edge.end][1] for edge in edges)


def test_a_stand_is_one_stand_however_it_is_mapped(read):
    field = [
        *USUAL[:5],
        aeroway("parking_position", "backwards", (300, -300), (300, -200)),
        aeroway("parking_position", "point", (500, -300)),
        aeroway("parking_position", "", (700, -200), (700, -300)),
        aeroway("parking_position", "both", (700, -300)),
        aeroway("parking_position", "forked", (900, -200), (900, -240), (900, -300)),
        aeroway("parking_position", "", (860, -200), (900, -240)),
        aeroway("parking_position", "forked", (940, -200), (900, -240)),
        aeroway("parking_position", "", (1100, -200), (1100, -300)),
        aeroway("gate", "by gate", (1110, -320)),
        aeroway("parking_position", "", (1300, -300)),
    ]
    names = ["backwards", "point", "both", "forked", "by gate", "#1"]
    expected = {name: (300 + 200 * number, 180) for number, name in enumerate(names)}
    assert stands_of(read(field).layout) == expected


def test_gates_stand_in_where_no_stand_is_mapped(read):
    gates = [aeroway("gate", f"G{x}", (x, -320)) for x in (600, 700)]
    assert stands_of(read([*USUAL[:5], *gates]).layout) == {"G600": (600, 180), "G700": (700, 180)}
    assert [notice.code for notice in read(USUAL[:5]).notices] == ["layout.no-stands"]


def spoilt(change):
    answer = overpass_answer(USUAL)
    change(answer["elements"][1])
    return answer


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (json.dumps(overpass_answer(USUAL))[:-99], "line 1, column .*not valid JSON"),
        ('{"flights": []}', "neither an Overpass answer nor GeoJSON"),
        ("[" * 5000, "not an X-Plane apt.dat file"),
        ("[" + "[]," * 2_000_001, "too much for one airport"),
        ("{" + " " * 30_000_000, "larger than the limit of 30 MB"),
        (overpass_answer(TAXIWAYS), "no runway for aeroplanes"),
        (spoilt(lambda way: way.pop("geometry")), "element 2: .*should end with: out geom"),
        (spoilt(lambda way: way["geometry"][0].update(lat="x")), "element 2: its coordinates"),
        (spoilt(lambda way: way["geometry"][0].update(lat=5e6)), "element 2: .*not a latitude"),
        ({"elements": [7]}, "element 1: its coordinates"),
    ],
    ids=range(10),
)
def test_a_broken_file_is_refused_with_its_place_and_cause(read, document, message):
    with pytest.raises(InputError, match=f"layout.txt.*{message}"):
        read(document)


@pytest.mark.parametrize("written", [overpass_answer, geojson])
def test_opened_as_a_flight_list_it_says_where_it_goes(tmp_path, written):
    (path := tmp_path / "export.json").write_text(json.dumps(written(USUAL)))
    with pytest.raises(InputError, match=r"OpenStreetMap airport layout.*File > New airport"):
        open_flights(path)
