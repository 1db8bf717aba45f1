"""What routing and the ground simulator rely on, at real airports."""

from collections import defaultdict
from functools import cache
from itertools import combinations
from math import dist

import pytest

from dman_gui.files.layouts import layout_from_data, layout_to_data, read_layout
from dman_gui.rules.ground.network import network_of
from tests.support.layout_rules import broken_rules, distance_to

WITH_NETWORK = [
    *("EDDB.dat", "EGLL.dat", "KJFK.dat", "LFPG.dat"),
    *(f"{code}.overpass.json" for code in ("EHAM", "ELLX", "LFPG", "LSZH")),
]
WITHOUT_NETWORK = ["KEWR.no-network.dat", "ZSPD.no-network.dat"]


@pytest.fixture(scope="module")
def sample(shared):
    return cache(lambda name: read_layout(shared / "samples" / "layouts" / name, name[:4]))


@pytest.mark.parametrize("name", WITH_NETWORK + WITHOUT_NETWORK)
def test_a_real_layout_keeps_the_rules_and_is_stored_exactly(sample, name):
    layout = sample(name).layout
    assert list(broken_rules(layout)) == []
    assert layout_from_data(layout_to_data(layout)) == layout


@pytest.mark.parametrize("name", WITH_NETWORK)
def test_nearly_every_stand_reaches_every_runway_without_taxiing_along_one(sample, name):
    layout = sample(name).layout
    network = network_of(layout)
    for end in (end for strip in layout.runways for end in strip.ends):
        routes = [route for s in layout.stands for route in network.routes(s, end.name)[:1]]
        good = [r for r in routes if not any(layout.edges[n].along_runway for n in r.edges)]
        assert len(good) >= 0.95 * len(layout.stands), end.name


@pytest.mark.parametrize("name", WITH_NETWORK)
def test_holding_points_are_near_their_runway_and_apart_from_each_other(sample, name):
    layout = sample(name).layout
    for strip in layout.runways:
        points = [layout.nodes[e.node] for e in network_of(layout).entries(strip.ends[0].name)]
        assert all(68 < distance_to(strip, point) < 145 for point in points)
        assert all(dist(*pair) > 20 for pair in combinations(points, 2))


@pytest.mark.parametrize("name", ["LFPG.dat", "LFPG.overpass.json"])
def test_aircraft_can_hold_between_the_close_runways_of_paris(sample, name):
    layout, zones = sample(name).layout, defaultdict(set)
    for edge in layout.edges:
        zones[edge.start] |= edge.zones
        zones[edge.end] |= edge.zones
    assert max(map(len, zones.values())) == 1


def test_two_sources_agree_on_the_runways_and_stands_of_paris(sample):
    def places(layout):
        ends = {end.name: end.position for strip in layout.runways for end in strip.ends}
        named = ends | {stand.name: stand.position for stand in layout.stands}
        common = sample("LFPG.dat").layout.projection
        return {n: common.point(*layout.projection.coordinates(p)) for n, p in named.items()}

    one, other = places(sample("LFPG.dat").layout), places(sample("LFPG.overpass.json").layout)
    apart = {name: dist(one[name], other[name]) for name in one.keys() & other.keys()}
    assert all(apart[end] < 15 for end in ("08L", "08R", "09L", "09R", "26L", "26R", "27L", "27R"))
    assert sum(metres < 40 for metres in apart.values()) > 0.85 * len(apart) > 250


def test_zurichs_runways_are_whole_and_its_helicopter_strip_is_left_out(sample):
    runways = sample("LSZH.overpass.json").layout.runways
    lengths = {s.name: round(dist(*(end.position for end in s.ends)), -2) for s in runways}
    assert lengths == {"16/34": 3700, "14/32": 3300, "10/28": 2500}


@pytest.mark.parametrize("name", WITHOUT_NETWORK)
def test_a_file_without_a_network_is_drawn_and_says_so(sample, name):
    imported = sample(name)
    assert imported.layout.pavement and len(imported.layout.stands) > 200
    assert [notice.code for notice in imported.notices] == ["layout.no-network"]


def test_stands_have_the_names_that_a_flight_list_would_use(sample):
    assert {"28", "204", "620"} < {s.name for s in sample("ZSPD.no-network.dat").layout.stands}
    assert {"C132", "A12"} < {s.name for s in sample("KEWR.no-network.dat").layout.stands}
