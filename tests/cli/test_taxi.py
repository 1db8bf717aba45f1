"""`dman taxi`, and a taxiway closure on the command line and in a live day."""

import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import dman_gui
from dman_gui.files.airports import write_airport
from dman_gui.model.airport import Apron
from tests.support.building import plain_airport
from tests.support.layouts import ROUND_TAXI, small_layout

LAYOUT = small_layout()
CLOSURE = '[[taxiway_closure]]\ntaxiway = "C"\nfrom = "08:00"\nuntil = "09:00"'
FLIGHTS = "callsign,type,stand,eobt\nTST1,A320,1,2026-03-01 08:10\n"


def write(layout=LAYOUT, **taxi):
    write_airport(plain_airport(layout=layout, taxi=replace(ROUND_TAXI, **taxi)), Path("a.toml"))


def test_csv_has_a_row_for_each_stand_and_each_end_that_it_reaches(dman):
    first, loose, *others = LAYOUT.stands
    write(replace(LAYOUT, stands=(first, loose._replace(node=None), others[0]._replace(name="=3"))))
    run = dman("taxi a.toml --format csv")
    header, *rows = run.out.splitlines()
    assert (header, rows[0]) == ("stand,runway,length_m,time_s", "1,09,1060,241")
    pairs = [row.split(",")[:2] for row in rows]
    assert pairs == [[stand, end] for stand in ("1", "'=3") for end in ("09", "18", "27", "36")]
    assert run.err == "Stands that reach no runway (1 of 3): 2.\n"


def test_where_an_apron_wins_its_time_is_shown_beside_the_routes(dman):
    write(aprons=(Apron(name="West", taxi_s={"09": 420}, stands=("1",)),))
    row = dman("taxi a.toml").out.splitlines()[1]
    assert " ".join(row.split()) == "1 09 1,060 7:00 apron West 4:01 B C A A2"
    route = json.loads(dman("taxi a.toml --format json").out)["routes"][0]
    assert (route["time_s"], route["time_from"], route["route_s"]) == (420, "apron", 241)


def test_the_list_and_a_plan_agree_about_a_closed_taxiway(dman):
    write()
    Path("m.toml").write_text(CLOSURE)
    assert "1,09,3860,581" in dman("taxi a.toml --measures m.toml --format csv").out
    run = dman("plan list.csv --airport a.toml --measures m.toml -o plan.csv", FLIGHTS)
    assert "08:19:41" in Path("plan.csv").read_text(), run.err
    assert dman("check plan.csv --airport a.toml --measures m.toml").status == 0


@pytest.mark.parametrize(
    ("layout", "cause"),
    [
        (None, "ZZZZ has no layout"),
        (replace(LAYOUT, nodes=(), edges=(), stands=()), "has no taxi network"),
        (replace(LAYOUT, edges=LAYOUT.edges[:4]), "has no taxi network"),
        (replace(LAYOUT, stands=()), "has no stands"),
    ],
)
def test_an_airport_with_no_routes_says_what_it_lacks(dman, layout, cause):
    write(layout)
    run = dman("taxi a.toml --format csv")
    assert (run.status, run.out) == (2, "")
    assert cause in run.err


def test_a_live_day_closes_a_taxiway_and_opens_it_again(dman):
    write()
    Path("list.csv").write_text(FLIGHTS)
    live = dman_gui.Live("list.csv", "a.toml")
    closure = {"kind": "taxiway_closure", "taxiway": "C", "from": "08:00", "until": "09:00"}
    reports = {"measure": closure}, {"measure": closure, "state": "cancelled"}
    answers = [live.step("2026-03-01T08:00:00", [report]) for report in reports]
    assert [answer["flights"][0]["ttot"][-8:] for answer in answers] == ["08:19:41", "08:14:01"]


def test_a_day_with_no_layout_is_planned_without_the_routing(dman):
    write(layout=None)
    Path("list.csv").write_text(FLIGHTS)
    script = "import sys, dman_gui; dman_gui.plan(*sys.argv[1:]); print(*sys.modules)"
    files = [str(Path(name).resolve()) for name in ("list.csv", "a.toml")]
    root = Path(dman_gui.__file__).parents[1]
    done = subprocess.run(
        [sys.executable, "-c", script, *files], cwd=root, capture_output=True, text=True, check=True
    )
    assert {"dman_gui.rules.taxi", "rustworkx"} & set(done.stdout.split()) == {
        "dman_gui.rules.taxi"
    }
