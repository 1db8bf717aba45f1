"""Zones, gaps and the joining of stands, on made-up airfields."""

import json
from math import dist

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dman_gui.files.layouts import layout_from_data, layout_to_data, read_layout
from dman_gui.files.layouts.names import stand_names, taxiway_name
from dman_gui.rules.ground.network import network_of
from tests.support.layout_files import aeroway, overpass_answer, own_point, usual_field
from tests.support.layout_rules import broken_rules

RUNWAY, PARALLEL, *LINKS = usual_field()[:5]


@pytest.fixture(scope="module")
def imported(tmp_path_factory):
    path = tmp_path_factory.mktemp("field") / "field.json"

    def read(*field):
        path.write_text(json.dumps(overpass_answer(field)))
        return read_layout(path)

    return read


def holding_points(layout, runway="09"):
    entries = network_of(layout).entries(runway)
    return {entry.name: own_point(layout, layout.nodes[entry.node]) for entry in entries}


def joins(layout):
    joined = (stand for stand in layout.stands if stand.node is not None)
    return {stand.name: own_point(layout, layout.nodes[stand.node]) for stand in joined}


def test_a_zone_ends_90_m_out_and_a_stand_joins_straight_behind_itself(imported):
    result = imported(*usual_field())
    assert holding_points(result.layout) == {"A1": (0, -90), "A2": (1500, -90), "A3": (3000, -90)}
    assert joins(result.layout) == {"1": (800, -200), "2": (900, -200)}
    assert result.notices == ()


@pytest.mark.parametrize(
    ("y", "kind", "held_at"),
    [
        (-75, "runway", -75),
        (-130, "runway", -130),
        (-40, "runway", -90),
        (-170, "ILS", -90),
        (-120, "intermediate", -90),
    ],
)
def test_a_zone_ends_at_the_files_holding_position_if_that_is_sensible(imported, y, kind, held_at):
    mark = aeroway("holding_position", "", (1500, y), **{"holding_position:type": kind})
    assert holding_points(imported(*usual_field(), mark).layout)["A2"] == (1500, held_at)


def test_a_holding_position_may_be_a_line_and_names_its_point_but_not_after_the_runway(imported):
    line = aeroway("holding_position", "CAT1", (1480, -110), (1520, -110))
    layout = imported(*usual_field(), line, aeroway("holding_position", "09-27", (0, -99))).layout
    assert holding_points(layout) == {"A1": (0, -99), "CAT1": (1500, -110), "A3": (3000, -90)}


@pytest.mark.parametrize("parallel_m", [50, 60, 75, 90, 100, 120])
def test_a_near_parallel_taxiway_stays_free_even_if_a_mark_lies_on_it(imported, parallel_m):
    mark = aeroway("holding_position", "", (1500, -parallel_m))
    layout = imported(*usual_field(parallel_m), mark).layout
    assert not any(edge.zones for edge in layout.edges if edge.name == "A")
    assert [y for _, y in holding_points(layout).values()] == [max(-90, 20 - parallel_m)] * 3
    assert all(network_of(layout).routes(stand, "09") for stand in layout.stands)


def test_turning_pads_and_a_stub_that_serves_no_stand_do_not_narrow_the_zone(imported):
    pads = [aeroway("taxiway", "", (x, 0), (x, 45), (x + 150, 45), (x + 150, 0)) for x in (5, 2840)]
    stub = aeroway("taxiway", "S", (800, 0), (800, -60))
    stand = aeroway("parking_position", "3", (800, -160))
    layout = imported(*usual_field(), *pads, stub, stand).layout
    assert {y for _, y in holding_points(layout).values()} == {-90}


def test_a_crossing_whose_halves_miss_each_other_does_not_follow_the_runway(imported):
    north = aeroway("taxiway", "N", (1506, 0), (1506, 300))
    layout = imported(*usual_field(), north, aeroway("parking_position", "0", (1560, 280))).layout
    (route,) = network_of(layout).routes(layout.stands[0], "09")
    assert not any(layout.edges[number].along_runway for number in route.edges)


def test_a_short_stub_to_an_apron_still_has_a_holding_point(imported):
    stub = aeroway("taxiway", "A", (1500, 0), (1500, -65))
    layout = imported(RUNWAY, stub, aeroway("parking_position", "1", (1520, -110))).layout
    assert holding_points(layout) == {"A": (1500, -45)}
    assert network_of(layout).routes(layout.stands[0], "09")


@pytest.mark.parametrize(("apart_m", "can_hold"), [(380, True), (210, True), (160, False)])
def test_two_zones_stay_apart_where_there_is_room_to_hold_between_them(imported, apart_m, can_hold):
    other = aeroway("runway", "08/26", (0, apart_m), (3000, apart_m))
    layout = imported(*usual_field(), other, aeroway("taxiway", "X", (9, 0), (9, apart_m))).layout
    between = [edge for edge in layout.edges if edge.name == "X" and not edge.zones]
    assert bool(between) == can_hold
    assert all(dist(layout.nodes[e.start], layout.nodes[e.end]) >= 50 for e in between)


def test_a_taxiway_round_the_runways_end_is_in_its_zone(imported):
    around = aeroway("taxiway", "E", (3000, -200), (3050, -200), (3050, 200))
    layout = imported(*usual_field(), around).layout
    assert {edge.zones for edge in layout.edges if edge.name == "E"} == {
        frozenset(),
        frozenset({0}),
    }


def test_lines_that_fork_at_the_holding_point_share_it(imported):
    fillet = aeroway("taxiway", "A2", (1500, -60), (1510, -100), (1600, -200))
    assert list(holding_points(imported(*usual_field(), fillet).layout)) == ["A1", "A2", "A3"]


@pytest.mark.parametrize(
    "link",
    [
        ((700, -200), (700, 200)),
        ((700, -194), (700, 0)),
        ((700, -200), (700, -25)),
        ((700, -203), (700, 1)),
    ],
    ids=["crosses without a node", "short of the taxiway", "at the runway's edge", "overshoots"],
)
def test_a_taxiway_that_nearly_meets_another_is_joined_to_it(imported, link):
    layout = imported(*usual_field(), aeroway("taxiway", "X", *link)).layout
    (route,) = network_of(layout).routes(layout.stands[0], "09", entry="X")
    assert route.length_m == pytest.approx(280, abs=15)


@pytest.mark.parametrize("gap_m", [1, 4, 9])
def test_two_halves_of_a_taxiway_are_joined_end_to_end(imported, gap_m):
    west = aeroway("taxiway", "A", (0, -200), (1200, -200))
    east = aeroway("taxiway", "A", (1200 + gap_m, -200), (1500, -200), (3000, -200))
    layout = imported(RUNWAY, west, east, *usual_field()[2:]).layout
    (route,) = network_of(layout).routes(layout.stands[0], "27")
    assert (route.via, route.turned) == (("A", "A3"), pytest.approx(90, abs=1))


@pytest.mark.parametrize("is_paved", [True, False])
def test_two_taxiways_that_end_at_one_apron_are_joined_across_it(imported, is_paved):
    corners = (1300, -150), (1600, -150), (1600, -350), (1300, -350), (1300, -150)
    layout = imported(
        RUNWAY,
        aeroway("taxiway", "W", (0, 0), (0, -200), (1300, -200)),
        aeroway("taxiway", "E", (3000, 0), (3000, -200), (1600, -200)),
        aeroway("parking_position", "1", (1350, -300)),
        aeroway("apron" if is_paved else "grass", "", *corners),
    ).layout
    (route,) = network_of(layout).routes(layout.stands[0], "27")
    assert route.entry.name == ("E" if is_paved else "W")


def test_an_island_is_joined_across_a_small_gap_and_else_reported_with_its_stands(imported):
    result = imported(
        *usual_field(),
        aeroway("taxiway", "N", (2000, -240), (2000, -900)),
        aeroway("parking_position", "near", (2000, -880), (2080, -880)),
        aeroway("taxiway", "F", (400, -1000), (600, -1000)),
        aeroway("parking_position", "far", (500, -1000), (500, -1080)),
        aeroway("taxiway", "I", (100, -400), (300, -400)),
        aeroway("parking_position", "isle", (200, -400), (200, -330)),
    )
    assert joins(result.layout)["near"] == (2000, -880)
    assert joins(result.layout)["isle"] == (200, -200)
    assert result.notices == (
        "1 stand could not be connected to a taxiway: far.",
        "These taxiways, or parts of them, could not be connected to a runway: F, I.",
    )


def test_a_stand_is_not_joined_across_a_runway(imported):
    result = imported(*usual_field(), aeroway("parking_position", "N1", (700, 120)))
    assert "N1" not in joins(result.layout)
    assert "N1" in result.notices[0]


def test_a_stand_is_not_joined_through_a_terminal_or_to_a_one_way_dead_end(imported):
    field = [
        *usual_field(),
        aeroway("taxiway", "B", (2000, -200), (2000, -600), (2400, -600)),
        aeroway("parking_position", "T", (2300, -340)),
    ]
    terminal = aeroway("terminal", "", (2100, -260), (2500, -260), (2500, -300), (2100, -260))
    trap = aeroway("taxiway", "D", (2000, -200), (2250, -380), oneway="yes")
    assert joins(imported(*field).layout)["T"] == (2300, -200)
    assert joins(imported(*field, terminal, trap).layout)["T"] == (2300, -600)


def test_a_runway_that_no_taxiway_reaches_is_reported(imported):
    notices = imported(*usual_field(), aeroway("runway", "08/26", (0, 500), (2000, 500))).notices
    assert notices == ("No taxiway leads to a holding point of 08/26.",)


def test_stands_take_the_size_that_there_is_room_for(imported):
    def row(letter, first_x, spacing_m, depth_m):
        for number, x in enumerate(range(first_x, first_x + 3 * spacing_m, spacing_m)):
            yield aeroway("parking_position", f"{letter}{number}", (x, -200), (x, -200 - depth_m))

    rows = *row("E", 200, 70, 120), *row("C", 700, 40, 80), *row("A", 1100, 14, 20)
    stands = imported(RUNWAY, PARALLEL, *LINKS, *rows).layout.stands
    assert [stand.max_size for stand in stands] == [stand.name[0] for stand in stands]


POINTS = st.tuples(
    st.integers(-3, 33).map(lambda x: 100 * x) | st.integers(-300, 3300),
    st.sampled_from([0, 1, -30, -70, -90, -200]) | st.integers(-400, 400),
)
WAYS = st.builds(
    lambda kind, ref, points, one_way: aeroway(kind, ref, *points, oneway=one_way),
    st.sampled_from(["taxiway"] * 4 + ["parking_position", "holding_position", "apron", "gate"]),
    st.sampled_from(["", "A", "B"]),
    st.lists(POINTS, min_size=1, max_size=5),
    st.sampled_from(["no", "yes"]),
)


@settings(max_examples=60)
@given(st.lists(WAYS, max_size=12), st.booleans())
def test_any_scribble_gives_a_layout_that_keeps_the_rules(imported, ways, crossed):
    crosswind = [aeroway("runway", "03/21", (1000, -900), (2000, 900))] if crossed else []
    layout = imported(RUNWAY, *crosswind, *ways).layout
    assert list(broken_rules(layout, zone_m=24)) == []
    assert layout_from_data(layout_to_data(layout)) == layout


@pytest.mark.parametrize(
    ("given_names", "names"),
    [
        (["Gate A12", "Apron 2 Remote Stand 204", "T4 21"], ["A12", "204", "T4 21"]),
        (["Terminal 1 Gate 5", "Cargo 5", "Cargo 6"], ["5", "Cargo 5", "6"]),
        (["Pier A Gate 5", "Pier B Gate 5"], ["Pier A Gate 5", "Pier B Gate 5"]),
        (["Gate 7", "7"], ["Gate 7", "7"]),
        (["Hangar", "hangar", "", " ", "#1"], ["Hangar", "hangar#2", "#2", "#3", "#1"]),
    ],
)
def test_stands_get_different_names_and_their_bare_number_if_it_is_free(given_names, names):
    assert stand_names(given_names) == names


def test_taxiways_are_called_by_their_letters():
    names = ["Tw G", "Taxiway Alpha 1", "Tango", "Tango blue", "Link\n4"]
    assert list(map(taxiway_name, names)) == ["G", "A1", "T", "Tango blue", "Link 4"]
