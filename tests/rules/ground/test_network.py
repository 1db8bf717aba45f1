from dataclasses import replace

import pytest

from dman_gui.model.flight import Flight
from dman_gui.model.layout import Edge
from dman_gui.model.measures import TaxiwayClosure
from dman_gui.model.sizes import Size
from dman_gui.rules.ground.network import network_of
from tests.support.layouts import small_layout

LAYOUT = small_layout()
NETWORK = network_of(LAYOUT)
STANDS = {stand.name: stand for stand in LAYOUT.stands}


def closing(taxiway, point=None):
    at = point and LAYOUT.projection.coordinates(point)
    return NETWORK.closed_by(TaxiwayClosure(taxiway=taxiway, at=at, start=0, end=1))


def with_taxiway(name, **changes):
    edges = (edge._replace(**changes) if edge.name == name else edge for edge in LAYOUT.edges)
    return network_of(replace(LAYOUT, edges=tuple(edges)))


def test_entries_within_150_m_of_the_first_are_full_length():
    found = [(e.name, e.distance_m, e.is_full_length) for e in NETWORK.entries("9")]
    assert found[:2] == [("A1", 0, True), ("A2", 120, True)]
    assert found[-2:] == [("A3", 2200, False), ("A4", 3000, False)]
    assert [e.name for e in NETWORK.entries("27") if e.is_full_length] == ["A4"]


def test_a_route_goes_to_each_full_length_entry_the_nearest_first():
    near, far = NETWORK.routes(STANDS["1"], "09")
    assert (near.via, near.length_m, near.turned) == (("B", "C", "A", "A2"), 1060, 270)
    assert (far.entry.name, far.length_m, far.crossings) == ("A1", 1180, ())


def test_a_route_counts_the_runways_that_it_crosses():
    (route,) = NETWORK.routes(STANDS["1"], "27")
    assert (route.length_m, route.crossings) == (2580, (1,))


def test_a_closure_gives_a_detour_by_taxiway_though_a_runway_is_shorter():
    route, _ = NETWORK.routes(STANDS["1"], "09", closed=closing("c"))
    assert (route.via, route.crossings) == (("B", "D", "A", "A2"), (1, 1))
    assert not any(LAYOUT.edges[edge].along_runway for edge in route.edges)


def test_a_runway_is_followed_where_no_taxiway_serves():
    route, _ = NETWORK.routes(STANDS["1"], "09", closed=closing("C") | closing("D"))
    assert sum(LAYOUT.edges[edge].along_runway for edge in route.edges) == 1


def test_with_the_full_length_entry_closed_a_flight_backtracks():
    (route,) = NETWORK.routes(STANDS["4"], "27", closed=closing("A4"))
    assert (route.entry.name, route.length_m) == ("A3", 580 + 800)
    assert route.entry.line_up[-2] == (3000, 0)


def test_a_stand_that_is_cut_off_or_not_joined_has_no_route():
    assert NETWORK.routes(STANDS["1"], "09", closed=closing("B")) == ()
    assert NETWORK.routes(STANDS["1"]._replace(node=None), "09") == ()
    assert NETWORK.routes(STANDS["1"], "05") == ()


def test_a_named_intersection_is_used_as_it_is():
    (route,) = NETWORK.routes(STANDS["4"], "27", entry="a3")
    assert (route.length_m, route.entry.distance_m) == (580, 800)


def test_a_large_aircraft_goes_round_a_narrow_taxiway():
    network = with_taxiway("C", max_size=Size.C)
    assert "C" in network.routes(STANDS["1"], "09", Size.C)[0].via
    route = network.routes(STANDS["1"], "09", Size.E)[0]
    assert (route.via, route.is_too_narrow) == (("B", "D", "A", "A2"), False)


def test_a_route_says_when_nothing_is_wide_enough():
    assert with_taxiway("B", max_size=Size.C).routes(STANDS["1"], "09", Size.E)[0].is_too_narrow


def test_a_one_way_taxiway_is_not_used_against_its_direction():
    edges = [Edge(e.end, e.start, "C", True) if e.name == "C" else e for e in LAYOUT.edges]
    network = network_of(replace(LAYOUT, edges=tuple(edges)))
    assert "C" not in network.routes(STANDS["1"], "09")[0].via


def test_a_section_runs_from_junction_to_junction():
    section = NETWORK.section_at((900, -390))
    assert section == closing("B", (900, -390))
    ends = {LAYOUT.nodes[n][0] for e in section for n in LAYOUT.edges[e][:2]}
    assert ends == {400, 800, 1000, 1400, 1500}


def test_an_arrival_takes_the_first_exit_after_its_landing_roll():
    first, second = NETWORK.routes_in("09", STANDS["4"], beyond_m=1600)
    assert (first.exit_m, second.exit_m) == (2200, 3000)
    assert (first.points[0], first.points[-1]) == ((2200, 0), (2000, -480))


@pytest.mark.parametrize(
    ("fields", "found"),
    [
        ({"stand": "2"}, "2"),
        ({"stand": "gate 02"}, "2"),
        ({"stand": "9"}, None),
        ({}, None),
        ({"position": LAYOUT.projection.coordinates((1810, -470))}, "3"),
        ({"position": LAYOUT.projection.coordinates((1500, 500))}, None),
    ],
)
def test_a_flights_stand_is_found_by_name_or_position(fields, found):
    assert NETWORK.stand_of(Flight(id=1, callsign="A", **fields)) == STANDS.get(found)


def test_an_equal_layout_shares_the_network_and_a_changed_copy_does_not():
    again = small_layout()
    assert network_of(again) is network_of(LAYOUT)
    moved = replace(again, nodes=((1, 1), *again.nodes[1:]))
    assert moved != LAYOUT and network_of(moved) is not network_of(LAYOUT)
