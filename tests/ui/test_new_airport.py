from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from dman_gui.files.airports import load_airport
from dman_gui.ui.console.airports import sheets
from dman_gui.ui.console.airports.editor import AirportEditor
from dman_gui.ui.console.airports.new_airport import NewAirportDialog
from tests.support.dialogs import lines_of, press, shown
from tests.support.layout_files import apt_airport, apt_dat
from tests.support.overpass import stand_in_server

LIST = "callsign,origin,type,runway,fix,eobt\nA1,LHR,A320,9R,CPT,0800\nA2,LHR,A320,9R,CPT,0800\n"
EXAMPLE = Path(__file__).resolve().parents[2] / "docs" / "examples" / "egll.toml"


@pytest.fixture
def server(monkeypatch):
    with stand_in_server(monkeypatch) as server:
        yield server


def searched(tower, text):
    tower.choose("new_airport")
    dialog = shown(tower, NewAirportDialog)
    QTest.keyClicks(dialog.search, text)
    tower.wait_until(lambda: not dialog.task.running)
    return dialog


def open_list(tower, path, rows):
    path.write_text(rows)
    tower.console.opener.open(path)
    tower.wait_until(lambda: tower.editor.scenario.title == path.stem)


def type_code(editor, code):
    field = editor.pages.fields[sheets.ICAO]
    field.selectAll()
    QTest.keyClicks(field, code)
    return editor.pages.airport


def test_a_name_and_enter_give_a_plan_with_routes(paper):
    paper.choose("new_airport")
    dialog = shown(paper, NewAirportDialog)
    QTest.keyClicks(dialog.search, "lisbon")
    QTest.keyClick(dialog.search, Qt.Key.Key_Return)
    paper.wait_until(lambda: paper.editor.scenario.airport.icao == "LPPT")
    flights = paper.editor.scenario.flights
    assert len({flight.stand for flight in flights}) == len(flights) > 20
    assert len({planned.taxi_s for planned in paper.plan.by_id.values()}) > 5
    assert any("made up" in alert.text for alert in paper.editor.alerts)


def test_an_airport_with_many_runways_leaves_room_for_its_map(paper):
    press(searched(paper, "KORD"), "Plan made-up traffic")
    paper.wait_until(lambda: paper.plan.flights[0].runway == "28R")
    assert [ladder.name for ladder in paper.timeline.frame.ladders] == ["28R", "27C"]
    assert paper.console.dock.map.isVisible()


def test_the_direction_can_be_chosen_and_an_assumption_leads_to_its_setting(paper):
    dialog = searched(paper, "LIS")
    dialog.configuration.textActivated.emit("02")
    paper.wait_until(lambda: "A flight that names no runway uses 02." in dialog.proposal.notices)
    row = next(n for n, text in enumerate(lines_of(dialog.assumptions)) if "a slot" in text)
    dialog.assumptions.setCurrentRow(row)
    dialog.assumptions.itemActivated.emit(dialog.assumptions.item(row))
    editor = shown(paper, AirportEditor)
    QTest.keyClicks(editor.pages.fields[sheets.SLOT_WINDOW], "3, 3")
    press(editor, "Apply")
    press(editor, "Plan made-up traffic")
    assert paper.editor.scenario.airport.slot_window_s == (180, 180)
    assert {planned.runway for planned in paper.plan.by_id.values()} == {"02"}


def test_an_unknown_code_takes_a_layout_and_a_bad_file_is_explained(paper, pick_file, tmp_path):
    dialog = searched(paper, "XQQQ")
    assert dialog.proposal is None
    pick_file(path := tmp_path / "apt.dat")
    path.write_text("no layout")
    press(dialog, "Import layout")
    paper.wait_until(lambda: "not an X-Plane" in dialog.message.text())
    path.write_text(apt_dat(apt_airport("XQQQ")))
    press(dialog, "Import layout")
    paper.wait_until(lambda: dialog.proposal is not None)
    press(dialog, "Plan made-up traffic")
    assert paper.editor.scenario.airport.name == "Made-up Field"
    assert paper.editor.modified


def test_nothing_is_fetched_until_asked_and_the_wait_can_be_stopped(paper, server):
    dialog = searched(paper, "EDDF")
    schematic = dialog.proposal
    assert server.requests == []
    server.status = None
    press(dialog, "Fetch")
    paper.wait_until(lambda: len(server.requests) == 1 and dialog.tools.task.isVisible())
    press(dialog, "Stop")
    server.released.set()
    assert dialog.proposal is schematic
    server.status = 504
    press(dialog, "Fetch")
    paper.wait_until(lambda: "too busy" in dialog.message.text())
    assert dialog.proposal is schematic


def test_a_second_list_need_not_share_the_fixes_of_the_first(paper, pick_file, tmp_path):
    (tmp_path / "one.csv").write_text(LIST)
    pick_file(tmp_path / "one.csv")
    press(searched(paper, "EGLL"), "Open a flight list")
    paper.wait_until(lambda: paper.editor.scenario.title == "one")
    open_list(paper, tmp_path / "two.csv", LIST.replace("CPT", "BPK"))
    airport = paper.editor.scenario.airport
    assert (list(airport.fixes), airport.layout.is_schematic) == (["BPK"], True)


def test_a_list_is_offered_its_airport_as_one_step_that_can_be_undone(paper, tmp_path):
    open_list(paper, tmp_path / "one.csv", LIST)
    press(paper.console.opener.banner, "Use EGLL")
    airport = paper.editor.scenario.airport
    assert (len(airport.runways), list(airport.fixes)) == (4, ["CPT"])
    assert airport.layout and not paper.console.opener.banner.isVisible()
    assert (paper.planned("A1").runway, paper.planned("A1").taxi_s) == ("9R", 540)
    paper.choose("undo")
    assert paper.editor.scenario.airport.layout is None


@pytest.mark.parametrize(("aircraft", "wake"), [("B77W", "B"), ("", "H")])
def test_a_heavy_stays_a_heavy_at_an_airport_with_other_letters(paper, tmp_path, aircraft, wake):
    rows = f"callsign,origin,type,wake,eobt\nA1,JFK,{aircraft},H,0800\nA2,JFK,E190,M,0801\n"
    open_list(paper, tmp_path / "one.csv", rows)
    press(paper.console.opener.banner, "Use KJFK")
    assert paper.editor.scenario.airport.wake.name == ("faa-cwt" if aircraft else "icao")
    assert paper.planned("A1").wake == wake
    paper.choose("undo")
    assert paper.planned("A1").wake == "H"


def test_a_typed_code_fills_in_the_editor_and_a_slip_leaves_nothing(paper):
    editor = paper.console.airports.edit()
    assert list(type_code(editor, "eglc").runways) == ["27", "09"]
    assert type_code(editor, "EGLL") == load_airport("EGLL")
    assert type_code(editor, "ZSPD") == load_airport("zspd")


def test_a_typed_code_never_replaces_the_users_own_rules(paper, questions):
    editor = paper.console.airports.edit()
    editor.open_airport(EXAMPLE)
    own = editor.pages.airport
    assert type_code(editor, "KJFK") == replace(own, icao="KJFK")
    assert "Nothing was filled in" in editor.message.text()
    assert type_code(editor, "EGLL") == own


def test_the_editor_draws_imports_and_removes_a_layout(paper, pick_file, tmp_path):
    (path := tmp_path / "egll.toml").write_bytes(EXAMPLE.read_bytes())
    editor = paper.console.airports.edit()
    editor.open_airport(path)
    editor.pages.index.setCurrentRow(editor.pages.index.count() - 1)
    press(editor, "Draw a schematic")
    assert editor.save()
    assert 'layout = "schematic"' in path.read_text()
    assert load_airport(path) == editor.pages.airport
    (tmp_path / "apt.dat").write_text(apt_dat(apt_airport("EGLL")))
    pick_file(tmp_path / "apt.dat")
    press(editor, "Import layout")
    paper.wait_until(lambda: not editor.pages.airport.layout.is_schematic)
    assert lines_of(editor.pages.layout_page.report)[0].startswith("The layout has no runway")
    assert editor.save()
    assert len(load_airport(path).layout.stands) == 2
    press(editor.pages.layout_page, "Remove")
    assert editor.save()
    assert load_airport(path) == load_airport(EXAMPLE)
