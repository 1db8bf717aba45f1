import tracemalloc

import pytest
import shapely

from dman_gui.files.layouts import RunwayFlow, read_layout
from dman_gui.files.opening import open_flights
from dman_gui.files.progress import Cancelled
from dman_gui.model.errors import InputError
from dman_gui.rules.ground.network import network_of
from tests.support.layout_files import apt_airport, apt_dat, at, own_point

USUAL = apt_dat(apt_airport())


@pytest.fixture
def read(tmp_path):
    def read(text, code="", **options):
        path = tmp_path / "layout.txt"
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return read_layout(path, code, **options)

    return read


def with_rows(*rows):
    return apt_dat(apt_airport("XAAA", *rows))


def test_an_airport_has_its_runways_taxiways_and_stands(read):
    imported = read(USUAL)
    layout = imported.layout
    assert (imported.code, imported.name, imported.notices) == ("XAAA", "Made-up Field", ())
    ends = [(e.name, own_point(layout, e.position), e.displaced_m) for e in layout.runways[0].ends]
    assert ends == [("09", (0, 0), 120), ("27", (3000, 0), 0)]
    taxiways = {(e.name, e.max_size) for e in layout.edges if not e.along_runway}
    assert taxiways == {(name, "E") for name in ("A", "A1", "A2", "A3")}
    # The file gives the nose wheel, and the layout the middle of the aircraft.
    stands = [(s.name, own_point(layout, s.position), s.heading, s.max_size) for s in layout.stands]
    assert stands == [("1", (800, -284), 180, "C"), ("2", (900, -274), 180, "E")]


def test_stands_of_every_version_are_read_and_those_of_no_airliner_are_left_out(read):
    text = with_rows(
        f"15 {at(1000, -300)} -90 Old stand 3",
        f"1300 {at(1100, -300)} 180 tie_down jets 4",
        "1301 D cargo",
        f"1300 {at(1200, -300)} 180 tie_down helos H1",
        "1301 A none",
        f"15 {at(20, 0)} 90 Runway 09",
    )
    stands = [(s.name, s.heading, s.max_size) for s in read(text).layout.stands[2:]]
    assert stands == [("3", 270, "F"), ("4", 180, "D")]


def test_a_one_way_edge_keeps_its_direction_and_a_road_is_no_taxiway(read):
    text = with_rows(f"1201 {at(800, -330)} both 20 road", "1206 3 20 twoway")
    layout = read(text.replace("3 0 twoway", "0 3 oneway")).layout
    assert [entry.name for entry in network_of(layout).entries("09")] == ["A2", "A3"]
    assert own_point(layout, layout.nodes[layout.stands[0].node]) == (800, -200)


@pytest.mark.parametrize(("kind", "y"), [("departure", -125), ("ils", -90)])
def test_an_active_zone_gives_the_holding_point_unless_it_is_for_the_ils(read, kind, y):
    text = with_rows(
        *(f"1201 {at(700, y)} both {20 + n} x" for n, y in enumerate((0, -125, -200))),
        *("1202 20 21 twoway taxiway X", f"1204 {kind} 09,27", "1202 21 22 twoway taxiway X"),
    )
    layout = read(text).layout
    (entry,) = (entry for entry in network_of(layout).entries("09") if entry.name == "X")
    assert own_point(layout, layout.nodes[entry.node]) == (700, y)


def test_pavement_follows_its_curves_and_has_its_holes(read):
    """Four Bézier nodes with these control points make a circle of radius 200 m."""
    arm = 200 * 0.5523
    text = with_rows(
        "110 1 0.25 0 Round apron",
        f"112 {at(1200, -700)} {at(1200, -700 + arm)}",
        f"112 {at(1000, -500)} {at(1000 - arm, -500)} 3 102",
        f"112 {at(800, -700)} {at(800, -700 - arm)}",
        f"114 {at(1000, -900)} {at(1000 + arm, -900)}",
        *(f"111 {at(950, -750)}", f"111 {at(950, -650)}", f"113 {at(1050, -650)}"),
        "120 A painted ring",
        *(f"111 {at(900, -750)}", f"111 {at(900, -650)}", f"113 {at(940, -650)}"),
    )
    (apron,) = (area for area in read(text).layout.pavement if len(area.holes) == 1)
    assert shapely.Polygon(*apron).area == pytest.approx(3.1416 * 200**2 - 5000, rel=0.005)


def test_the_credit_names_the_authors_that_the_file_names(read):
    credit = read(with_rows("1302 gw_credits Ann,Bo Li")).layout.credit
    assert credit == "X-Plane Scenery Gateway (GPL): Ann, Bo Li"


def test_flows_give_the_runways_in_use(read):
    text = with_rows(
        *("1000 East flow", "1001 XAAA 0 180 99", "1100 9 11800 arrivals|departures jets 0 0 all"),
        "1110 27 118000 departures helos 000000 000000",
        *("1000 Landings only", "1110 27 118000 arrivals jets 000000 000000"),
    )
    assert read(text).flows == (RunwayFlow("East flow", ("09",), ("09",)),)


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode("cp1252"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace(" ", "\t ").rstrip().encode(),
        lambda text: text[text.index("1 300") : text.rindex("99")].encode(),
    ],
)
def test_a_file_is_read_however_it_was_saved(read, saved):
    text = apt_dat(apt_airport().replace("Made-up Field", "Zürich"), version=850)
    assert read(saved(text)) == read(text)
    assert read(text).name == "Zürich"


def test_an_airport_is_picked_by_its_icao_code_before_its_identifier(read):
    def airport(identifier, name, *rows):
        return apt_airport(identifier, *rows).replace("Made-up Field", name)

    world = apt_dat(
        airport("XAAA", "Closed", "1302 icao_code XOLD"),
        "17 0 0 0 XBBB Heliport\n",
        airport("X123", "New", "1302 icao_code XAAA"),
        airport("XBBB", "Plain"),
    )
    names = {code: read(world, code).name for code in ("xaaa", "XOLD", "X123", "XBBB")}
    assert names == {"xaaa": "New", "XOLD": "Closed", "X123": "New", "XBBB": "Plain"}
    with pytest.raises(InputError, match="several airports, such as XOLD, XAAA, XBBB; give"):
        read(world)
    with pytest.raises(InputError, match="no airport XCCC"):
        read(world, "XCCC")


def test_another_airports_file_is_refused(read):
    with pytest.raises(InputError, match=r"another airport: its runways are 6\d\d km from EGLL"):
        read(USUAL, "LHR")


def test_the_worlds_file_is_not_held_in_memory_and_its_reading_can_be_cancelled(read, tmp_path):
    filler = apt_airport("XFIL", *[f"111 {at(0, 0)}"] * 3000)
    read(apt_dat(*[filler] * 300, apt_airport()), "XAAA")
    tracemalloc.start()
    assert read_layout(tmp_path / "layout.txt", "XAAA").code == "XAAA"
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < (tmp_path / "layout.txt").stat().st_size / 3

    def progress(stage, share):
        if share > 0.5:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_layout(tmp_path / "layout.txt", "XAAA", progress=progress)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_rows("1202 0 77 twoway taxiway"), "line 22: there is no node 77"),
        (with_rows("1300 50.0 8.0"), "line 22: '1300 50.0 8.0' lacks a field"),
        (with_rows("1300 50.0 8.0 nan gate jets 1"), "line 22: .* text in place of a number"),
        (with_rows("1201 95 8 both 30"), "line 22: 95.0, 8.0 is not a latitude"),
        (with_rows("1201 nan 8 both 30"), "is not a latitude"),
        (with_rows("1201 0 0 both 30"), "line 22: 0.0, 0.0 is 5,591 km from"),
        (USUAL[:-40], "line 21: the file is cut off"),
        (USUAL.replace("\n100 ", "\n101 "), "no runway for aeroplanes"),
        (USUAL.replace(at(3000, 0), at(0, 0)), "no runway for aeroplanes"),
        (apt_dat(apt_airport(), version=810), "version 810 of apt.dat"),
        (apt_dat(), "no airport on land"),
        (USUAL + "\0" * 9 + "x", "not a text file"),
        (with_rows("x" * 22_000_000), "more than the limit of 20 MB"),
        (with_rows(*[f"15 {at(9, -300)} 0 x"] * 3001), "too much for one airport: 3,003 stands"),
        ("", "not an X-Plane apt.dat file, Overpass JSON or GeoJSON"),
        (bytes(range(256)), "not an X-Plane apt.dat file"),
        (b"PK\x03\x04", "unpack it first"),
        ('<?xml version="1.0"?>\n<osm version="0.6">', "export it as Overpass JSON"),
    ],
    ids=lambda value: value[:30] if len(value) < 60 else "file",
)
def test_a_broken_file_is_refused_with_its_place_and_cause(read, text, message):
    with pytest.raises(InputError, match=f"layout.txt.*{message}"):
        read(text)


def test_a_missing_file_and_a_folder_are_refused(tmp_path):
    for path, message in ((tmp_path / "none.dat", "no such file"), (tmp_path, "it is a folder")):
        with pytest.raises(InputError, match=message):
            read_layout(path)


@pytest.mark.parametrize("size", [0, 60_000_000])
def test_opened_as_a_flight_list_it_says_where_it_goes(tmp_path, size):
    with (path := tmp_path / "apt.dat").open("wb") as file:
        file.write(USUAL.replace("\n", "\r\n").encode())
        file.truncate(size or None)
    with pytest.raises(InputError, match=r"X-Plane airport layout.*File > New airport"):
        open_flights(path)
