import csv

import pytest

from dman_gui.bundled import RESOURCES
from dman_gui.files.aircraft import categories_by, icao_type


@pytest.mark.parametrize(
    ("code", "designator"),
    [
        ("359", "A359"),
        ("73H", "B738"),
        (" 32n", "A20N"),
        ("772", "B772"),
        ("77L", "B77L"),
        ("33L", "A333"),
        ("323", "A321"),
        ("919", "C919"),
        ("ARJ21", "AJ27"),
        ("b77w", "B77W"),
        ("Zeppelin", "Zeppelin"),
        ("", ""),
    ],
)
def test_codes_become_designators_and_unknown_ones_stay(code, designator):
    assert icao_type(code) == designator


@pytest.mark.parametrize(
    ("designator", "categories"),
    [
        ("A388", "JAA"),
        ("B77W", "HBB"),
        ("B763", "HCC"),
        ("B752", "MCE"),
        ("A320", "MDF"),
        ("C919", "MDF"),
        ("AJ27", "MEG"),
        ("E190", "MEF"),
        ("LJ45", "MFH"),
        ("C172", "LFI"),
    ],
)
def test_types_have_their_category_in_each_scheme(designator, categories):
    found = (categories_by(scheme)[designator] for scheme in ("icao", "recat-eu", "faa-cwt"))
    assert "".join(found) == categories


def test_every_other_code_leads_to_a_known_type_and_hides_none():
    with (RESOURCES / "aircraft" / "codes.csv").open() as file:
        codes = {row["code"]: row["type"] for row in csv.DictReader(file)}
    assert set(codes.values()) <= set(categories_by("icao"))
    assert not set(codes) & set(categories_by("icao"))


@pytest.mark.parametrize("code", ["D11", "L11", "AR1"])
def test_a_code_for_two_types_of_different_wake_is_unknown(code):
    assert icao_type(code) not in categories_by("icao")
