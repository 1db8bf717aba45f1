import tomllib

import pytest

from dman_gui.files.airports import airport_from_data, airport_to_toml
from dman_gui.files.cdm import cdm_airports, import_cdm
from dman_gui.model.airport import DependentRunways, FixPair
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Flight
from dman_gui.model.scenario import Scenario
from dman_gui.rules.departures import resolve
from dman_gui.rules.routes import fix_of_sid
from dman_gui.rules.separation import Separation
from dman_gui.rules.taxi import unimpeded_s

SQUARE = "50.000:8.000:50.004:8.000:50.004:8.006:50.000:8.006"
WIDE = "49.9:7.9:50.1:7.9:50.1:8.1:49.9:8.1"
RATES = """\
ZZZZ:A:09L:09R:D:09L:09R:*:20_10
ZZZZ:A:09L:*:D:09R,09L:*:09R,09L:40_20,24_12  # both runways
ZZZZ:A:*:*:D:*:*:*:30_30
YYYY:27=35_15
"""


@pytest.fixture
def folder(tmp_path):
    def write(**files):
        for name, text in files.items():
            (tmp_path / f"{name}.txt").write_bytes(text.encode())
        return tmp_path

    return write


def intervals(airport):
    return {name: runway.min_interval_s for name, runway in airport.runways.items()}


def test_field_case_14_good_zones_load_and_the_short_line_is_named(folder):
    degrees = "S033.30.00.000:W070.45.00.000:S033.30.00.000:W070.44.24.000:"
    lines = [
        "# ZZZZ - North",
        f"ZZZZ:27L:{SQUARE}:12",
        "",
        "ZZZZ:27L:50.000:8.000:50.004:9",
        f"ZZZZ:27L:{degrees}S033.29.24.000:W070.44.24.000:S033.29.24.000:W070.45.00.000:7.5:9,11",
    ]
    result = import_cdm(folder(taxizones="\r\n".join(lines)))
    north, south = result.airport.taxi.aprons
    assert (north.name, north.taxi_s, north.zone[2]) == ("North", {"27L": 720}, (50.004, 8.006))
    assert (south.taxi_s, south.zone[0], south.zone[2]) == (
        {"27L": 450},
        (-33.5, -70.75),
        (-33.49, -70.74),
    )
    assert [(fault.source[-13:], fault.line) for fault in result.skipped] == [("taxizones.txt", 4)]
    assert any("de-icing" in assumption for assumption in result.assumptions)


def test_the_first_zone_holding_an_aircraft_wins_on_each_runway(folder):
    zones = f"ZZZZ:09:{SQUARE}:5\nZZZZ:27:{WIDE}:20\nZZZZ:27:{SQUARE}:6\nZZZZ:09:{WIDE}:21\n"
    airport = import_cdm(folder(taxizones=zones)).airport
    inner, outer = (Flight(id=1, callsign="A", position=(lat, 8.003)) for lat in (50.002, 50.05))
    found = [unimpeded_s(airport, f, end) // 60 for f in (inner, outer) for end in ("09", "27")]
    assert found == [5, 20, 21, 20]
    assert len({apron.name for apron in airport.taxi.aprons}) == len(airport.taxi.aprons)


def test_each_runway_takes_its_first_line_and_the_other_rates_are_reported(folder):
    result = import_cdm(folder(rate=RATES), "zzzz")
    assert intervals(result.airport) == {"09L": 180, "09R": 90}
    assert result.airport.dependent_runways == (
        DependentRunways(runways=("09L", "09R"), interval_s=150),
    )
    assert list(result.airport.configurations) == ["09L", "09R+09L"]
    assert "09L 20 an hour (also 24)" in result.assumptions[0]


@pytest.mark.parametrize(
    ("runways", "arrivals", "expected"),
    [
        (["9L"], [], {"09L": 180}),
        (["09L", "09R"], [], {"09L": 150, "09R": 90}),
        (["09L"], ["09R"], {"09L": 120}),
    ],
)
def test_the_runways_in_use_pick_the_line(folder, runways, arrivals, expected):
    result = import_cdm(folder(rate=RATES), "ZZZZ", runways=runways, arrivals=arrivals)
    assert intervals(result.airport) == expected


def test_the_older_rate_form_is_read_and_never_rounded_faster(folder):
    assert intervals(import_cdm(folder(rate=RATES), "YYYY").airport) == {"27": 103}


def test_no_sid_interval_comes_out_shorter_than_the_plugins(folder):
    sids = "ZZZZ,09,ALPHA,ALPHA,2\nZZZZ,27,ALPHA,ALPHA,3\nZZZZ,27,ALPHA,BRAVO,1.5\n"
    sids += "ZZZZ,27,BRAVO,ALPHA,1\nZZZZ,09,ALPHA,27,BRAVO,1\n"
    airport = import_cdm(folder(sidInterval=sids)).airport
    assert {name: fix.interval_s for name, fix in airport.fixes.items()} == {
        "ALPHA": 120,
        "BRAVO": 0,
    }
    assert airport.fix_pairs == (
        FixPair(fixes=("ALPHA", "ALPHA"), runways=("27", "27"), interval_s=180),
        FixPair(fixes=("ALPHA", "BRAVO"), runways=("27", "27"), interval_s=90, one_way=True),
        FixPair(fixes=("ALPHA", "BRAVO"), runways=("09", "27"), interval_s=60),
        FixPair(fixes=("BRAVO", "ALPHA"), runways=("27", "27"), interval_s=60, one_way=True),
    )


def test_comments_shared_rates_and_both_orders_of_a_pair(folder):
    result = import_cdm(
        folder(
            rate="// rates\nZZZZ:A:09L,10:*:D:09R,09L,10:*:09R,09L:30_20,20_10\n",
            sidInterval="ZZZZ,09R,ALPHA,BRAVO,3\nZZZZ,09R,BRAVO,ALPHA,2\n",
            taxizones=f"//Cargo\nZZZZ:09R:{SQUARE}:12\n",
        )
    )
    airport = result.airport
    assert (result.skipped, airport.taxi.aprons[0].name) == ((), "Cargo")
    assert intervals(airport) == {"09R": 120, "09L": 120, "10": 180}
    assert airport.dependent_runways == (DependentRunways(runways=("09R", "09L"), interval_s=120),)
    assert gap_s(airport, ("ALPHA", "09R"), ("BRAVO", "09R")) == 180
    assert gap_s(airport, ("BRAVO", "09R"), ("ALPHA", "09R")) == 120


def gap_s(airport, *fixes_and_runways):
    flights = tuple(
        Flight(id=number, callsign="A", type="A320", fix=fix, runway=runway, eobt=0)
        for number, (fix, runway) in enumerate(fixes_and_runways, 1)
    )
    scenario = Scenario(airport=airport, flights=flights)
    return Separation(scenario).gap(*resolve(scenario), (0, 0)).seconds


def test_a_line_with_one_runway_holds_whichever_runway_the_other_flight_has(folder):
    sids = "ZZZZ,09,ALPHA,BRAVO,3\nZZZZ,18,BRAVO,18,DELTA,4\n"
    airport = import_cdm(folder(sid=sids)).airport
    assert gap_s(airport, ("ALPHA", "09"), ("BRAVO", "18")) == 180
    assert gap_s(airport, ("BRAVO", "09"), ("ALPHA", "18")) == 180
    assert gap_s(airport, ("ALPHA", "18"), ("BRAVO", "18")) == 60
    assert gap_s(airport, ("DELTA", "18"), ("BRAVO", "18")) == 240
    assert gap_s(airport, ("DELTA", "18"), ("BRAVO", "09")) == 0


def test_a_pair_that_is_alike_on_all_runways_and_both_ways_is_written_once(folder):
    sids = "ZZZZ,09L,ALPHA,BRAVO,2\nZZZZ,09R,ALPHA,BRAVO,2\nZZZZ,09R,BRAVO,ALPHA,2\n"
    pairs = import_cdm(folder(sid=sids)).airport.fix_pairs
    assert pairs == (FixPair(fixes=("ALPHA", "BRAVO"), interval_s=120),)


def test_a_sids_fix_is_its_name_without_the_last_two_characters(folder):
    airport = import_cdm(folder(sid="ZZZZ,09,ODU0,ODU0,2\nZZZZ,09,ODU1,ODU1,3\n")).airport
    assert [fix_of_sid(airport, sid) for sid in ("ODU01D", "ODU12D")] == ["ODU0", "ODU1"]


def test_a_third_figure_in_a_rate_is_passed_over(folder):
    assert intervals(import_cdm(folder(rate="ZZZZ:09=30_20_5")).airport) == {"09": 120}


@pytest.mark.parametrize(
    "line",
    ["ZZZZ;09;A;A;1,5", "ZZZZ\t09\tA\tA\t1.5", '"ZZZZ","09","A","A","1.5"', "ZZZZ，09，A，A，1.5"],
)
def test_sid_intervals_saved_by_a_spreadsheet_read_the_same(folder, line):
    assert import_cdm(folder(sid=line)).airport.fixes["A"].interval_s == 90


def test_only_the_chosen_airports_bad_lines_are_reported(folder):
    rates = f"{RATES}YYYY:27=fast\nZZZZ:*:*:D:*:*:*:20_10\nnonsense\nZZZZ:09L=0_0\n"
    assert [fault.line for fault in import_cdm(folder(rate=rates), "ZZZZ").skipped] == [6, 7, 8]


@pytest.mark.parametrize(("icao", "message"), [("", "YYYY, ZZZZ"), ("ZZZY", "did you mean 'ZZZZ'")])
def test_a_missing_or_unknown_airport_gets_the_choices(folder, icao, message):
    with pytest.raises(InputError, match=message):
        import_cdm(folder(rate=RATES), icao)


def test_a_folder_without_the_files_is_refused(folder):
    with pytest.raises(InputError, match=r"no rate\.txt"):
        import_cdm(folder(notes="ZZZZ:09=20_10"))


@pytest.mark.parametrize(("name", "airports", "bad_lines"), [("france", 6, 2), ("hong-kong", 2, 6)])
def test_every_airport_of_the_real_folders_imports_and_reopens(shared, name, airports, bad_lines):
    path = shared / "samples" / "cdm-plugin" / name
    results = [import_cdm(path, icao) for icao in cdm_airports(path)]
    assert (len(results), sum(len(result.skipped) for result in results)) == (airports, bad_lines)
    for airport, _, _ in results:
        assert airport.taxi.aprons
        assert airport_from_data(tomllib.loads(airport_to_toml(airport))) == airport
