import random
import re
from contextlib import suppress
from dataclasses import replace
from itertools import permutations
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from dman_gui.files.airports import load_airport, revise_airport
from dman_gui.files.cdm import cdm_airports, import_cdm
from dman_gui.files.wake import SCHEMES, load_scheme
from dman_gui.model.errors import InputError
from dman_gui.ui.console.airports import cells, sheets
from dman_gui.ui.console.airports.calibration import CalibrationDialog
from dman_gui.ui.console.airports.cdm import CdmDialog
from dman_gui.ui.console.airports.draft import Draft
from dman_gui.ui.console.airports.editor import AirportEditor
from dman_gui.ui.console.airports.validation import DraftError, to_airport
from tests.support.building import flight, plain_airport, scenario
from tests.support.dialogs import lines_of, pick, press, rested, shown, table_of

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "airports.md"


@pytest.fixture
def everyfield(tmp_path):
    """The manual's airport, which has every table, with comments."""
    text = re.search(r"```toml\n(.*?)```", MANUAL.read_text(encoding="utf-8"), re.S)[1]
    path = tmp_path / "every.toml"
    path.write_text("# Made up.\n" + text.replace("= 75", "= 75  # by local order"))
    return path


def editor_of(tower, path=None):
    tower.choose("airport")
    editor = shown(tower, AirportEditor)
    if path:
        editor.open_airport(path)
        tower.wait_until(editor.pages.isVisible)
    return editor


def type_in(editor, sheet, row, title, text):
    editor.pages.index.setCurrentRow(sheets.SHEETS.index(sheet) + 1)
    grid = editor.pages.grids[sheet]
    column = [column.title for _, column in grid.model.columns].index(title)
    grid.table.setCurrentIndex(grid.model.index(row, column))
    grid.table.edit(grid.table.currentIndex())
    cell = next(each for each in grid.table.findChildren(QLineEdit) if each.isVisible())
    cell.clear()
    QTest.keyClicks(cell, text)
    QTest.keyClick(cell, Qt.Key.Key_Return)
    QTest.qWait(1)


def test_groups_are_edited_as_a_matrix_and_ticks_by_the_keyboard(paper, everyfield):
    editor = editor_of(paper, everyfield)
    type_in(editor, sheets.ROUTE_GROUPS, 2, "Leader", "WEST")
    assert editor.pages.grids[sheets.ROUTE_GROUPS].tools[-1].isEnabled()
    assert editor.message.text() == "Route groups › WEST › Fixes: needs fixes or SIDs"
    type_in(editor, sheets.ROUTE_GROUPS, 2, "SIDs", "wes*")
    type_in(editor, sheets.ROUTE_GROUPS, 0, "WEST", "soon")
    assert editor.message.text().startswith("Route groups › NORTH › WEST: needs a whole number")
    type_in(editor, sheets.ROUTE_GROUPS, 0, "WEST", "75")
    type_in(editor, sheets.ROUTE_GROUPS, 1, "Leader", "EAST")
    grid = editor.pages.grids[sheets.DEPENDENT_RUNWAYS]
    grid.table.setCurrentIndex(grid.model.index(0, 2))
    QTest.keyClick(grid.table, Qt.Key.Key_Space)
    assert editor.save()
    saved = load_airport(everyfield)
    assert saved.route_groups[0].interval_s == {"NORTH": 120, "EAST": 60, "WEST": 75}
    assert (saved.route_groups[2].sids, saved.dependent_runways[0].wake) == (("WES*",), False)
    assert "# by local order" in everyfield.read_text()
    assert "09L 27R" in " ".join(
        editor.pages.grids[sheets.RUNWAYS].model.index(0, column).data() for column in (0, 4)
    )
    editor.reject()


def test_a_draft_gives_back_the_airport_that_it_was_given(everyfield):
    full = load_airport(everyfield)
    schemes = [load_scheme(name) for name in SCHEMES]
    own = [
        replace(scheme, name="", types={**scheme.types, "ZZZZ": scheme.categories[0]})
        for scheme in schemes
    ]
    airports = [load_airport("zspd"), *(replace(full, wake=wake) for wake in (*schemes, *own))]
    assert [to_airport(Draft(airport)) for airport in airports] == airports


def test_a_draft_keeps_every_real_airport_of_the_plugin(shared):
    airports = []
    for folder in (shared / "samples" / "cdm-plugin").iterdir():
        for icao in cdm_airports(folder):
            # A folder may name airports for which it gives no runway. Those are refused.
            with suppress(InputError):
                airports.append(import_cdm(folder, icao).airport)
    assert len(airports) > 10
    assert [to_airport(Draft(airport)) for airport in airports] == airports


@given(st.lists(st.text(min_size=1).filter(str.isprintable)))
def test_a_list_of_any_names_survives_being_text(names):
    assert cells.words(cells.listed(names)) == names


def test_full_width_separators_part_names_too():
    assert cells.words("09L，09R、27") == ["09L", "09R", "27"]
    assert cells.ASSIGNMENTS.parse("ALPHA＝09L；BRAVO＝09R") == {"ALPHA": "09L", "BRAVO": "09R"}


def test_whatever_is_typed_gives_an_airport_or_a_mistake_with_its_place(everyfield):
    chance, airport = random.Random(5), load_airport(everyfield)
    texts = [
        "",
        "x",
        "-1",
        "1e999",
        "nan",
        "09L",
        "ALPHA",
        '"',
        "1, 2",
        "a=b",
        "?",
        "stands",
        "\x00",
    ]
    for _ in range(300):
        draft = Draft(airport)
        draft.use_scheme(chance.choice(["", "icao"]))
        for sheet in chance.sample([s for s in sheets.SHEETS if draft.rows[s]], 2):
            row, key = chance.choice(draft.rows[sheet]), chance.choice(list(draft.columns(sheet)))
            draft.put(sheet, row, key, chance.choice(texts))
        try:
            assert to_airport(draft).runways
        except DraftError as mistake:
            assert str(mistake).startswith(mistake.place.part.title)


def test_an_edit_is_applied_as_one_undo_step(paper):
    before = paper.editor.scenario.airport
    editor = editor_of(paper)
    type_in(editor, sheets.FIXES, 0, "Interval (s)", "240")
    type_in(editor, sheets.APRONS, 0, "34", "15.5")
    press(editor, "Apply")
    assert paper.planned("CCA1258").ttot - paper.planned("CCA1216").ttot >= 240
    assert paper.editor.scenario.airport.taxi.aprons[0].taxi_s["34"] == 930
    paper.choose("undo")
    assert (paper.editor.scenario.airport, paper.editor.undo_label) == (before, None)


def test_a_new_fix_and_a_new_first_runway_reach_the_open_flights(open_console):
    flights = (flight("A1", "0800", dest="ZBAA"), flight("A2", "0800", dest="RJTT"))
    tower = open_console(scenario(*flights, airport=plain_airport(runways=("09", "27"))))
    editor = editor_of(tower)
    editor.pages.grids[sheets.RUNWAYS].go_to(None, None)
    editor.pages.grids[sheets.RUNWAYS].move_down()
    press(editor, "Apply")
    assert tower.planned("A2").runway == "27"
    editor = editor_of(tower)
    row = len(editor.pages.draft.rows[sheets.FIXES])
    type_in(editor, sheets.FIXES, row, "Fix", "NORTH")
    type_in(editor, sheets.FIXES, row, "Destinations", "ZB* ZY*")
    press(editor, "Apply")
    assert (tower.flight("A1").fix, tower.flight("A2").fix) == ("NORTH", "")


def test_a_mistake_is_shown_at_its_cell_with_a_suggestion(paper):
    editor = editor_of(paper)
    type_in(editor, sheets.FIXES, 1, "Runway", "35L")
    assert editor.message.text() == (
        "Fixes › NXD › Runway: there is no runway '35L'; did you mean '35R'?"
    )
    editor.pages.index.setCurrentRow(0)
    press(editor, "Apply")
    table = editor.pages.grids[sheets.FIXES].table
    assert table.isVisible()
    assert table.currentIndex().data() == "35L"
    assert table.currentIndex().data(Qt.BackgroundRole) is not None
    assert paper.editor.undo_label is None
    type_in(editor, sheets.FIXES, 1, "Runway", "35R")


def test_a_renamed_runway_is_renamed_everywhere(everyfield):
    draft = Draft(load_airport(everyfield))
    draft.put(sheets.RUNWAYS, draft.rows[sheets.RUNWAYS][1], sheets.NAME, "10")
    everyfield.write_text(everyfield.read_text().replace("09R", "10"))
    assert to_airport(draft) == load_airport(everyfield)


def test_an_own_wake_table_starts_from_the_scheme_and_takes_no_empty_gap(paper, everyfield):
    editor = editor_of(paper, everyfield)
    before = editor.pages.airport
    note = editor.pages.grids[sheets.WAKE_GAPS].lock_note
    assert not note.isHidden()
    pick(editor.pages.scheme, "A table of its own")
    assert note.isHidden()
    assert editor.pages.airport == replace(before, wake=replace(before.wake, name=""))
    type_in(editor, sheets.WAKE_GAPS, 1, "M", "")
    assert editor.message.text() == "Wake gaps › H › M: needs seconds, or 0 for no gap"
    pick(editor.pages.scheme, "ICAO")


def test_saving_changes_only_what_was_edited(paper, everyfield):
    text = everyfield.read_text()
    editor = editor_of(paper, everyfield)
    type_in(editor, sheets.FIXES, 0, "Interval (s)", "200")
    press(editor, "Save")
    assert everyfield.read_text() == text.replace("interval_s = 180", "interval_s = 200")


def test_any_airport_saved_over_a_file_reads_back_and_keeps_its_heading(everyfield):
    text, full = everyfield.read_text(), load_airport(everyfield)
    own = replace(full, wake=replace(full.wake, name=""))
    bare = replace(plain_airport(), icao=full.icao)
    for before, after in permutations(
        (full, own, bare, replace(load_airport("zspd"), icao="ZZZZ")), 2
    ):
        everyfield.write_text(text)
        for airport in (before, after):
            revise_airport(airport, everyfield)
            assert load_airport(everyfield) == airport
        assert everyfield.read_text().startswith("# Made up.")


def test_a_new_order_is_saved_with_the_comments_on_top(everyfield):
    airport = load_airport(everyfield)
    turned = replace(airport, runways=dict(reversed(airport.runways.items())))
    revise_airport(turned, everyfield, everyfield)
    assert list(load_airport(everyfield).runways) == ["09R", "09L"]
    assert everyfield.read_text().startswith("# Made up.\n# by local order\n")


def test_changes_are_not_lost_to_closing_or_to_a_bad_file(paper, questions, tmp_path):
    editor = editor_of(paper)
    type_in(editor, sheets.FIXES, 0, "Interval (s)", "200")
    (tmp_path / "slip.toml").write_text("[runways.09]\nmin_interval = 60\n")
    editor.open_airport(tmp_path / "slip.toml")
    assert "line 2" in editor.message.text()
    assert "did you mean 'min_interval_s'" in editor.message.text()
    press(editor, "Close")
    assert len(questions.asked) == 1
    assert editor.isVisible()
    assert editor.pages.airport.fixes["PIKAS"].interval_s == 200


def test_a_plugin_folder_becomes_the_airport_of_a_new_list(paper, pick_file, tmp_path):
    rates = ["AAAA:A:*:*:D:09:*:*:30_20", "BBBB:A:*:*:D:27:*:*:20_10", "BBBB:nonsense"]
    (tmp_path / "rate.txt").write_text("\n".join(rates))
    pick_file(tmp_path)
    paper.choose("import_cdm")
    dialog = shown(paper, CdmDialog)
    pick(dialog.icao, "BBBB")
    assert [line[:16] for line in lines_of(rested(paper, dialog).skipped)] == ["rate.txt, line 3"]
    press(dialog, "Open in the editor")
    editor = shown(paper, AirportEditor)
    press(editor, "Apply")
    assert "BBBB has no" in editor.message.text()
    press(editor, "Start an empty list")
    assert paper.editor.scenario.airport.runways["27"].min_interval_s == 180
    assert paper.editor.modified


def test_the_history_of_another_airport_is_fitted_for_that_one(paper, pick_file, tmp_path):
    rows = (f"AB{n},ZBAA,18L,2026-03-01 {n:02}:00,12" for n in range(12))
    (tmp_path / "history.csv").write_text("\n".join(["callsign,origin,rwy,eobt,taxi-out", *rows]))
    pick_file(tmp_path / "history.csv")
    paper.choose("calibrate")
    dialog = shown(paper, CalibrationDialog)
    paper.wait_until(lambda: dialog.study is not None)
    assert (dialog.study.airport.icao, dialog.apply.isEnabled()) == ("ZBAA", False)


def test_times_from_routes_are_switched_on_in_the_editor(paper):
    paper.choose("airport")
    editor = shown(paper, AirportEditor)
    (switch,) = editor.pages.switches.values()
    switch.click()
    press(editor, "Apply")
    assert paper.editor.scenario.airport.taxi.from_routes


def test_a_fit_is_drawn_judged_written_and_applied(paper, pick_file, everyfield, tmp_path):
    rows = ["callsign,eobt,taxi-out"]
    for day in (1, 2, 3):
        for hour, flights in enumerate((1, 3, 5), 8):
            moment = f"0{day}/03/2026 {hour:02}:00"
            rows += [f"AB{'CD'[n % 2]}{n},{moment},{9 + flights}" for n in range(flights)]
    (tmp_path / "history.csv").write_text("\n".join(rows))
    pick_file(tmp_path / "history.csv")
    paper.choose("calibrate")
    dialog = shown(paper, CalibrationDialog)
    press(dialog.card, "The day is first")
    errors = table_of(rested(paper, dialog).errors)
    assert errors == [["This fit", "0 s", "0 s"], ["A constant", "74 s", "82 s"]]
    measured = dialog.charts.by_traffic.getPlotItem().items[0].getData()
    assert [list(axis) for axis in measured] == [[1, 3, 5], [10, 12, 14]]
    assert any("no arrivals" in line for line in lines_of(dialog.caveats))
    pick_file(tmp_path / "fitted.toml")
    press(dialog, "Write")
    press(dialog, "Apply")
    taxi = paper.editor.scenario.airport.taxi
    assert (taxi.default_s, taxi.per_departure_s) == (600, 60)
    assert load_airport(tmp_path / "fitted.toml").taxi == taxi
