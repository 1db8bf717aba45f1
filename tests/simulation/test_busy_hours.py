import pytest

from dman_gui.files.airports.schematics import schematic_of
from dman_gui.files.layouts import read_layout
from dman_gui.files.world import find_aerodrome
from dman_gui.model.measures import TaxiwayClosure
from dman_gui.rules.ground.network import network_of
from dman_gui.simulation import traffic
from dman_gui.simulation.ground import Ground
from tests.support.busy_hours import REAL_AIRPORTS, START, busy_hour, watch


def schematic_rush(code, departures, arrivals, seed, **more):
    return busy_hour(schematic_of(find_aerodrome(code)), departures, arrivals, seed, 20, **more)


def assert_all_went_well(tower):
    assert watch(tower).faults == []
    assert all(flight.atot for flight in tower.day.scenario.flights)


@pytest.mark.parametrize(
    ("code", "departures", "arrivals"),
    [
        ("EGLL", {"27R": 42}, {"27L": 36}),
        ("EGKK", {"26L": 24}, {"26L": 18}),
        ("KEWR", {"22R": 36}, {"22L": 30}),
    ],
)
def test_a_rush_on_a_schematic_is_flown_as_planned(code, departures, arrivals):
    assert_all_went_well(schematic_rush(code, departures, arrivals, seed=1))


@pytest.mark.parametrize("name", REAL_AIRPORTS)
def test_a_rush_on_a_real_layout_is_flown_as_planned(shared, name):
    file, departures, arrivals, crossing = REAL_AIRPORTS[name]
    layout = read_layout(shared / "samples" / "layouts" / file).layout
    assert_all_went_well(busy_hour(layout, departures, arrivals, 1, 15, crossing))


def test_no_route_uses_a_closed_taxiway():
    usual = schematic_rush("EGLL", {"27R": 18}, {}, seed=1)
    name = usual.plan.flights[0].entry
    closure = TaxiwayClosure(taxiway=name, start=START - 600, end=START + 7200)
    tower = schematic_rush("EGLL", {"27R": 18}, {}, seed=1, measures=(closure,))
    closed, used = network_of(tower.ground.layout).closed_by(closure), set()
    while not tower.is_finished:
        tower.advance()
        used.update(edge for d in tower.ground.departures.values() for edge in d.route.edges)
    assert closed and used and used.isdisjoint(closed)


@pytest.mark.parametrize(
    ("owner", "name", "broken", "fault"),
    [
        (traffic, "meetings", lambda *_: (), "overlaps"),
        (Ground, "_has_passed", lambda *_: True, "is ahead of"),
        (Ground, "take_off", lambda *_: False, "cannot be flown"),
    ],
)
def test_the_watcher_sees_a_broken_simulator(monkeypatch, owner, name, broken, fault):
    monkeypatch.setattr(owner, name, broken)
    faults = watch(schematic_rush("KEWR", {"22R": 42}, {"22L": 36}, seed=1)).faults
    assert fault in faults[0]
