from dataclasses import replace

import pytest

from dman_gui.model.measures import TaxiwayClosure
from tests.support.building import at, flight, plain_airport, scenario
from tests.support.layouts import ROUND_TAXI, small_layout

LAYOUT = small_layout()
DAY = scenario(
    flight("A", "0900", stand="1"),
    airport=plain_airport(layout=LAYOUT, taxi=ROUND_TAXI),
    now=at("0850"),
)


@pytest.mark.parametrize(
    ("entries", "place", "taxi_s"),
    [
        ({"Taxiway": "C"}, "C", 581),
        ({"Taxiway": "A", "Between": "C", "And": "A4"}, "A between C and A4", 241),
    ],
)
def test_a_taxiway_or_a_part_of_it_is_closed_from_the_form(open_console, entries, place, taxi_s):
    tower = open_console(DAY)
    tower.choose("TaxiwayClosure")
    assert tower.fill(entries) is None
    (closure,) = tower.editor.scenario.measures
    assert (closure.place, tower.planned("A").taxi_s) == (place, taxi_s)


def test_a_section_from_the_map_keeps_its_place_when_its_times_are_edited(open_console):
    point = LAYOUT.projection.coordinates((400, -300))
    section = TaxiwayClosure(
        taxiway="C", at=point, between=("A", "B"), start=at("0900"), end=at("0930")
    )
    tower = open_console(replace(DAY, measures=(section,)))
    tower.console.operations.edit(section)
    assert tower.fill({"Until": "0945"}) is None
    assert tower.editor.scenario.measures == (replace(section, end=at("0945")),)
