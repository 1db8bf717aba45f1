"""A taxiway closure in measures files and scenario files, and in words."""

from dataclasses import replace

import pytest

from dman_gui.files.measures import add_measures, measures_to_data, read_measures
from dman_gui.files.scenarios.keys import measure_from_row, measure_to_row
from dman_gui.model.errors import ConflictError, InputError
from dman_gui.model.measure_texts import describe_measure
from dman_gui.model.measures import TaxiwayClosure
from dman_gui.rules.ground.network import network_of
from dman_gui.rules.validity import validate_scenario
from tests.support.building import at, flight, plain_airport, scenario
from tests.support.layouts import small_layout

LAYOUT = small_layout()
DAY = scenario(flight("A", "0800"), airport=plain_airport(layout=LAYOUT))
WHOLE = TaxiwayClosure(taxiway="A", start=at("0800"), end=at("0830"))
SECTION = replace(WHOLE, at=LAYOUT.projection.coordinates((260, -200)), between=("A2", "C"))


def read(tmp_path, keys, day=DAY):
    path = tmp_path / "measures.toml"
    path.write_text(f'[[taxiway_closure]]\nfrom = "08:00"\nuntil = "08:30"\n{keys}')
    return read_measures(path, day).measures


def test_a_taxiway_is_named_in_any_letter_case(tmp_path):
    assert read(tmp_path, 'taxiway = "a"') == (WHOLE,)


def test_a_part_runs_from_one_junction_to_the_other(tmp_path):
    (closure,) = read(tmp_path, 'taxiway = "A"\nbetween = ["d", "A2"]')
    edges = (LAYOUT.edges[number] for number in network_of(LAYOUT).closed_by(closure))
    eastings = [LAYOUT.nodes[node][0] for edge in edges for node in (edge.start, edge.end)]
    assert (min(eastings), max(eastings), len(eastings)) == (120, 2200, 10)
    assert closure.place == "A between D and A2"


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ('taxiway = "A22"', "line 4.*there is no taxiway 'A22'; did you mean 'A2'"),
        ("", "needs a taxiway"),
        (
            'taxiway = "A"\nbetween = ["A1", "B"]',
            "between which A runs. It meets A1, A2, A3, A4, C, D",
        ),
        ('taxiway = "A"\nbetween = "A1"', "give two taxiways"),
        ('taxiway = "A"\nat = [50.1, 8]', "its position is not on taxiway A"),
        ('taxiway = "A"\nat = [95, 8]', "line 5.*less than or equal to 90"),
    ],
)
def test_a_closure_of_nothing_is_refused_with_its_cause(tmp_path, keys, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, keys)


@pytest.mark.parametrize("layout", [None, replace(LAYOUT, nodes=(), edges=(), stands=())])
def test_an_airport_with_no_network_has_no_taxiway_to_close(tmp_path, layout):
    day = replace(DAY, airport=plain_airport(layout=layout))
    with pytest.raises(InputError, match="ZZZZ has no taxi network"):
        read(tmp_path, 'taxiway = "A"', day)
    with pytest.raises(ConflictError, match="ZZZZ has no taxi network"):
        validate_scenario(replace(day, measures=(WHOLE,)))


@pytest.mark.parametrize("closure", [WHOLE, SECTION, replace(SECTION, at=None)])
def test_a_closure_is_read_as_it_was_written(closure):
    closed = replace(DAY, measures=(closure,))
    assert add_measures(measures_to_data(closed), DAY) == closed
    assert measure_from_row(measure_to_row(closure)) == closure


def test_a_section_is_called_after_the_taxiways_at_its_ends():
    assert describe_measure(WHOLE) == "Taxiway A is closed from 08:00 until 08:30"
    assert describe_measure(SECTION).startswith("Taxiway A between A2 and C is closed")
