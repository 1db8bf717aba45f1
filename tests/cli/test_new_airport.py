from pathlib import Path

from dman_gui.files.airports import load_airport
from tests.support.layout_files import apt_airport, apt_dat

ROWS = "callsign,origin,type,fix,eobt\nA1,LHR,A320,CPT,0800\nA2,LHR,B77W,CPT,0800"


def test_the_file_holds_its_assumptions_and_plans_like_the_code(dman):
    made = dman("new-airport lhr -o egll.toml")
    assert made.status == 0
    assert "the wake scheme is RECAT-EU" in made.err
    assert "# By the region, the wake scheme is RECAT-EU." in Path("egll.toml").read_text()
    by_file = dman("plan list.csv --airport egll.toml", ROWS)
    assert (by_file.status, by_file.out.count(" 27R ")) == (0, 2)
    assert dman("plan list.csv --airport EGLL").out == by_file.out


def test_an_edited_file_is_kept_before_it_is_replaced(dman):
    dman("new-airport EGLL -o a.toml")
    assert "kept" not in dman("new-airport EGLL -o a.toml").err
    for work, copy in (("# first", "a.toml.bak"), ("# second", "a.toml.bak1")):
        Path("a.toml").write_text(work)
        assert f"kept as {copy}" in dman("new-airport EGLL -o a.toml").err
    assert [path.read_text() for path in sorted(Path().glob("*.bak*"))] == ["# first", "# second"]


def test_a_miss_suggests_and_writes_nothing(dman):
    run = dman("new-airport heathrow -o a.toml")
    assert (run.status, list(Path().glob("*.toml"))) == (2, [])
    assert "did you mean EGLL (London Heathrow Airport)?" in run.err


def test_an_airport_that_is_not_in_the_table_comes_from_its_layout(dman):
    Path("apt.dat").write_text(apt_dat(apt_airport("XAAA")))
    assert dman("new-airport xaaa --layout apt.dat -o a.toml").status == 0
    airport = load_airport(Path("a.toml"))
    assert (airport.icao, airport.name, len(airport.layout.stands)) == ("XAAA", "Made-up Field", 2)
    assert 5 * 60 < airport.taxi.default_s < 12 * 60


def test_a_list_with_a_known_origin_gets_a_hint_beside_its_plan(dman):
    run = dman("plan list.csv --format json", ROWS)
    assert "add --airport EGLL" in run.err
    assert "--airport" not in run.out
