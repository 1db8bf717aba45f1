import pytest

from dman_gui.files.airports import airport_from_data
from dman_gui.files.wake import SCHEMES, load_scheme
from dman_gui.model.errors import InputError


def gaps(scheme, table):
    return {
        leader + follower: seconds
        for leader, row in zip(scheme.categories, table, strict=True)
        for follower, seconds in zip(scheme.categories, row, strict=True)
        if seconds
    }


def pairs(leaders, followers, seconds):
    return {leader + follower: seconds for leader in leaders for follower in followers}


def own_scheme(categories, **keys):
    seconds = [[60] * len(categories)] * len(categories)
    wake = {"categories": list(categories), "seconds": seconds, **keys}
    return airport_from_data({"runways": ["09"], "wake": wake}).wake


ICAO = {"JH": 120, "JM": 180, "JL": 180, "HM": 120, "HL": 120, "ML": 120}
RECAT = {"AB": 100, "AC": 120, "AD": 140, "AE": 160, "AF": 180, "BD": 100, "BE": 120}
RECAT |= {"BF": 140, "CD": 80, "CE": 100, "CF": 120, "DF": 120, "EF": 100, "FF": 80}
CWT = pairs("A", "BCDEFGHI", 180) | pairs("BD", "BCDEFGHI", 120) | pairs("C", "EFGHI", 120)
CWT["EI"] = 120


@pytest.mark.parametrize(
    ("name", "full_length", "exceptions"),
    [
        ("icao", ICAO, {"JH": 240}),
        ("recat-eu", RECAT, {}),
        ("faa-cwt", CWT, pairs("FGH", "I", 180)),
    ],
)
def test_schemes_hold_the_published_gaps(name, full_length, exceptions):
    scheme = load_scheme(name)
    assert gaps(scheme, scheme.seconds) == full_length
    a_minute_more = {pair: seconds + 60 for pair, seconds in full_length.items()}
    assert gaps(scheme, scheme.intersection_seconds) == a_minute_more | exceptions


def test_the_papers_scheme_is_its_table_and_does_not_know_the_a380():
    scheme = load_scheme("wang-2015")
    assert scheme.seconds == ((94, 114, 167), (74, 74, 136), (74, 74, 98))
    assert (scheme.types["B744"], scheme.types.get("A388")) == ("H", None)


@pytest.mark.parametrize("name", SCHEMES)
def test_every_category_has_types_and_every_type_a_category(name):
    scheme = load_scheme(name)
    assert (scheme.name, set(scheme.types.values())) == (name, set(scheme.categories))


def test_an_unknown_scheme_gets_a_suggestion():
    with pytest.raises(InputError, match="did you mean 'recat-eu'"):
        load_scheme("recat")


@pytest.mark.parametrize(
    ("categories", "keys", "a320"),
    [
        ("HML", {}, "M"),
        ("HLS", {}, None),
        ("ABCDEF", {}, None),
        ("ABCDEF", {"types_by": "recat-eu"}, "D"),
        ("HML", {"types": {"320": "h"}}, "H"),
    ],
)
def test_an_own_table_gets_types_only_where_its_letters_are_certain(categories, keys, a320):
    assert own_scheme(categories, **keys).types.get("A320") == a320
