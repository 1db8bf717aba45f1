import json
import tomllib
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dman_gui.files.airports import (
    airport_from_data,
    airport_to_data,
    airport_to_toml,
    builtin_airports,
    load_airport,
    write_airport,
)
from dman_gui.files.wake import SCHEMES, load_scheme
from dman_gui.model.airport import (
    Airport,
    Apron,
    Configuration,
    DependentRunways,
    Fix,
    FixPair,
    Runway,
    Stability,
    Taxi,
)
from dman_gui.model.errors import InputError

SAMPLE = Path(__file__).parent / "samples" / "airport-format-1.toml"


def reopened(airport):
    return airport_from_data(tomllib.loads(airport_to_toml(airport)))


def test_every_key_reaches_the_model():
    airport = load_airport(SAMPLE)
    assert airport == Airport(
        icao="ZZZZ",
        name="Everyfield",
        runways={
            "09L": Runway(name="09L", min_interval_s=75, before_arrival_s=90, after_arrival_s=45),
            "09R": Runway(name="09R"),
            "27": Runway(name="27"),
        },
        wake=airport.wake,
        fixes={
            "ALPHA": Fix(
                name="ALPHA", runway="09L", interval_s=180, sids=("ALP1A",), dests=("ZB*",)
            ),
            "BRAVO": Fix(name="BRAVO", runway="09R", interval_s=120, bearings=(350, 80.5)),
        },
        fix_pairs=(FixPair(fixes=("ALPHA", "BRAVO"), runways=("09L", "09R"), interval_s=90),),
        dependent_runways=(DependentRunways(runways=("09L", "09R"), interval_s=30),),
        configurations={
            "east": Configuration(name="east", runways=("09L", "09R"), fixes={"ALPHA": "09R"}),
            "west": Configuration(name="west", runways=("27",)),
        },
        taxi=Taxi(
            default_s=750,
            per_departure_s=14.2,
            per_arrival_s=3,
            aprons=(
                Apron(name="North", taxi_s={"09L": 480, "27": 855}, stands=("1*", "21")),
                Apron(
                    name="Cargo", taxi_s={"09R": 660}, zone=((50, 8), (50.004, 8), (50.004, 8.006))
                ),
            ),
        ),
        stability=Stability(issue_before_tobt_s=1800, move_price_s=200),
    )
    wake = airport.wake
    assert (wake.seconds[0], wake.intersection_seconds[0]) == ((90, 120, 180), (150, 180, 240))
    assert (wake.types["A388"], wake.types["A320"]) == ("H", "M")


@pytest.mark.parametrize("source", [SAMPLE, *builtin_airports()])
def test_an_airport_survives_a_file_and_json(source, tmp_path):
    airport = load_airport(source)
    write_airport(airport, tmp_path / "copy.toml")
    assert load_airport(tmp_path / "copy.toml") == airport
    assert airport_from_data(json.loads(json.dumps(airport_to_data(airport)))) == airport


@pytest.mark.parametrize("name", SCHEMES)
def test_a_scheme_is_written_by_name_until_its_gaps_are_edited(name):
    airport = replace(load_airport("zspd"), wake=load_scheme(name))
    assert airport_to_data(airport)["wake"] == {"scheme": name}
    assert reopened(airport) == airport
    longer = tuple(tuple(gap + 1 for gap in row) for row in airport.wake.seconds)
    edited = replace(airport, wake=replace(airport.wake, seconds=longer))
    assert reopened(edited) == replace(edited, wake=replace(edited.wake, name=""))
    assert "types" not in airport_to_data(edited)["wake"]


NAMES = st.text(min_size=1, max_size=60).filter(lambda s: s.isprintable() and s == s.strip())


@given(
    runway=NAMES,
    fix=NAMES,
    aprons=st.lists(NAMES, unique_by=str.casefold, max_size=3),
    title=st.text(),
)
def test_any_names_survive_a_file(runway, fix, aprons, title):
    airport = Airport(
        icao="ZZZZ",
        name=f"<{title}>",
        runways={runway: Runway(name=runway)},
        wake=load_scheme("icao"),
        fixes={fix: Fix(name=fix, runway=runway)},
        configurations={fix: Configuration(name=fix, runways=(runway,), fixes={fix: runway})},
        taxi=Taxi(aprons=tuple(Apron(name=n, taxi_s={runway: 61}, stands=(n,)) for n in aprons)),
    )
    assert reopened(airport) == airport


@pytest.mark.parametrize(
    ("wake", "interval_s"),
    [
        ("icao", 60),
        ({"scheme": "ICAO"}, 60),
        ("wang-2015", 60),
        ({"categories": ["D"], "seconds": [[9]]}, 0),
    ],
)
def test_the_default_minimum_interval_depends_on_the_wake_table(wake, interval_s):
    airport = airport_from_data({"runways": {"09": {}}, "wake": wake})
    assert airport.runways["09"].min_interval_s == interval_s


def test_references_may_differ_in_case_quotes_and_leading_zero():
    fixes = {"A": {"runway": 9}, "B": {"runway": "27l"}}
    airport = airport_from_data({"runways": ["09", "27L"], "fixes": fixes})
    assert [fix.runway for fix in airport.fixes.values()] == ["09", "27L"]


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        ("min_interval_s = 75", "min_interval = 75", "did you mean 'min_interval_s'"),
        ("[[fix_pairs]]", "[[fix_pair]]", "did you mean 'fix_pairs'"),
        ("[[fix_pairs]]", "[fix_pairs]", "[[fix_pairs]]"),
        ("[runways.27]", "[runways.9l]", "is the same as 09L"),
        ('{ runway = "09R"', '{ runway = "09RR"', "did you mean '09R'"),
        ('["ALPHA", "BRAVO"]', '["ALPHA", "BRAVA"]', "did you mean 'BRAVO'"),
        ('["ALPHA", "BRAVO"]', '["ALPHA"]', "fixes[2]: is missing"),
        ("[60, 60, 120], [60, 60, 60]]", "[60, 60], [60, 60, 60]]", "each of 3 categories, not 2"),
        ('["H", "M", "L"]', '["H", "M", "m"]', "names a category twice"),
        ('A388 = "H"', 'A388 = "J"', "the choices are H, M, L"),
        ('ALPHA = "09R"', 'ALPHA = "27"', "no runway in this configuration called '27'"),
        ("stands =", "stand =", "did you mean 'stands'"),
        ("09L = 8", "09L = nan", "09L: needs a number"),
        ("North = {", "cargo = { 27 = 1 }\nCARGO = {", "is the same as cargo"),
        (", [50.004, 8.006]]", "]", "at least three corners"),
        ("[350, 80.5]", "[350, 800]", "less than or equal to 360"),
        ("default_min = 12.5", "default_min = inf", "needs a number"),
    ],
)
def test_a_slip_gets_its_line_and_a_suggestion(tmp_path, right, wrong, message):
    text = SAMPLE.read_text()
    (tmp_path / "slip.toml").write_text(text.replace(right, wrong))
    with pytest.raises(InputError) as caught:
        load_airport(tmp_path / "slip.toml")
    assert message in str(caught.value)
    assert caught.value.line == (text[: text.index(right)] + wrong).count("\n") + 1


def test_an_unknown_name_lists_the_built_in_airports():
    with pytest.raises(InputError, match="the choices are kewr, zspd"):
        load_airport("qqqq")


def test_an_airport_that_could_not_be_reopened_is_not_written(tmp_path):
    airport = replace(load_airport("zspd"), fixes={"A": Fix(name="A", runway="18")})
    with pytest.raises(InputError, match="no runway '18'"):
        write_airport(airport, tmp_path / "broken.toml")
    assert not (tmp_path / "broken.toml").exists()


def test_the_shared_airports_load_and_match_the_built_in_ones(shared):
    airports = {path.stem: load_airport(path) for path in (shared / "cases").rglob("*.toml")}
    assert airports["liml"].wake.categories == ("D", "AM", "AL")
    for name in ("zspd", "kewr"):
        own = load_airport(name)
        assert airports[name] == replace(own, layout=None, taxi=replace(own.taxi, from_routes=True))


RULES = """runways = { 09 = {}, 18L = {}, 27 = {} }
fixes = { ALPHA = {}, BRAVO = {} }
"""


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("opposite_interval_s = -1", "opposite_interval_s: must be greater than or equal to 0"),
        ('dependent_runways = [{ runways = ["09", "18L"] }]', "[1].interval_s: is needed, unless"),
        ('dependent_runways = [{ runways = ["09", "13"], wake = true }]', "no runway '13'"),
        ('dependent_runways = [{ runways = ["09", "18"], arrivals = true }]', "mean '18L'"),
        ("route_groups.N = { interval_s = { N = 60 } }", "N.fixes: needs fixes or SIDs"),
        ('route_groups.N = { fixes = "ALFA" }', "did you mean 'ALPHA'"),
        ('route_groups.N = { sids = "A*", interval_s = { S = 60 } }', "no route group 'S'"),
        ('route_groups.N = { sids = "A*", interval_s = 60 }', "needs a table"),
        ('route_groups = { N.sids = "A*", S.sids = "a*" }', "S.sids: A* is already in group N"),
        ('speed_groups = [{ types = "AT76" }, { types = "at76" }]', "AT76 is already in group 1"),
        ("speed_groups = [{ types = [] }]", "needs at least 1"),
    ],
)
def test_a_mistake_in_a_rule_is_named_with_its_line(tmp_path, text, message):
    (tmp_path / "slip.toml").write_text(RULES + text)
    with pytest.raises(InputError) as caught:
        load_airport(tmp_path / "slip.toml")
    assert (message in str(caught.value), caught.value.line) == (True, 3), caught.value


@pytest.mark.parametrize(
    ("opposites", "message"),
    [
        ({"09": "9"}, "cannot be the runway itself"),
        ({"09": "26", "08": "26"}, "contradicts runway 09, whose opposite is 26"),
        ({"09": "none", "27": "09"}, "contradicts runway 09, whose opposite is none"),
    ],
)
def test_a_runway_has_two_ends_at_most(opposites, message):
    with pytest.raises(InputError, match=message):
        airport_from_data({"runways": {name: {"opposite": end} for name, end in opposites.items()}})
