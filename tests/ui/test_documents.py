from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from dman_gui.bundled import RESOURCES
from dman_gui.files.samples import demo
from dman_gui.files.scenarios import write_day
from dman_gui.model.day import MAIN, Day
from tests.support.building import scenario
from tests.support.dialogs import table_of


def branch_with_a_closure(tower):
    tower.choose("branch")
    tower.fill({"Name": "Closed"})
    tower.choose("Closure")
    tower.fill({"From": "0824", "Until": "0827", "Runway": "34"})


def test_a_list_opens_and_joins_the_recent_files(paper, tmp_path):
    path = tmp_path / "two.csv"
    path.write_text("callsign,type,fix,eobt\nA1,A320,HSN,0800\nA2,A320,HSN,0800\n")
    paper.console.opener.open(path, "zspd")
    paper.wait_until(lambda: paper.listed() == ["A1", "A2"])
    assert paper.console.preferences.recent() == [(path, "zspd")]


def test_a_damaged_scenario_is_reported_and_left_untouched(paper, questions, tmp_path):
    path = tmp_path / "torn.dman"
    path.write_text('{"format": 1, "bran')
    paper.console.opener.open(path)
    paper.wait_until(lambda: bool(questions.asked))
    assert "torn.dman" in questions.asked[0]
    assert path.read_text() == '{"format": 1, "bran'
    assert paper.console.documents.path is None


def test_saving_and_opening_keeps_choices_and_branches(paper, open_console, pick_file, tmp_path):
    paper.drag(paper.at("CCA1216"), paper.at("CCA1258"))
    branch_with_a_closure(paper)
    assert paper.console.isWindowModified()
    pick_file(tmp_path / "work.dman")
    paper.choose("save")
    assert not paper.console.isWindowModified()
    other = open_console(scenario())
    other.choose("open")
    other.wait_until(lambda: list(other.editor.branches) == [MAIN, "Closed"])
    assert (other.ttot("CCA1216"), other.ttot("HDA871")) == ("08:23:00", "08:27:00")


def test_unsaved_work_is_not_lost_to_closing_opening_or_a_failed_save(
    paper, questions, pick_file, tmp_path
):
    paper.drag(paper.at("CCA1216"), paper.at("CCA1258"))
    assert not paper.console.close()
    paper.console.opener.open(Path("pudong-peak"))
    paper.wait_until(lambda: len(questions.asked) == 2)
    (tmp_path / "file").touch()
    pick_file(tmp_path / "file" / "work.dman")
    questions.answers = ["Save"]
    assert not paper.console.close()
    assert "work.dman" in questions.asked[-1]
    assert paper.ttot("CCA1216") == "08:23:00"


def test_the_work_of_a_crashed_console_is_offered_until_it_is_taken(paper, questions, user_folder):
    left = user_folder / "autosave" / "crashed.dman"
    left.parent.mkdir(exist_ok=True)
    write_day(Day.of(demo()), left)
    assert not paper.console.documents.offer_recovery()
    questions.answers = ["Restore"]
    assert paper.console.documents.offer_recovery()
    assert len(paper.plan.flights) == 40
    assert paper.console.isWindowModified()
    assert not left.exists()


def test_branches_are_compared_side_by_side_and_adopted(paper):
    branch_with_a_closure(paper)
    panel = paper.console.side.what_ifs
    assert table_of(panel.branches) == [
        [MAIN, "16:42", "08:25", "8/15", ""],
        ["Closed", "18:42", "08:27", "7/15", "+2:00"],
    ]
    assert table_of(panel.differences) == [["HDA871", "08:25:00 34", "08:27:00 34", "+2:00"]]
    paper.choose("adopt")
    assert list(paper.editor.branches) == [MAIN]
    assert paper.ttot("HDA871") == "08:27:00"


def test_a_click_switches_branch_and_discarding_can_be_undone(paper):
    branch_with_a_closure(paper)
    paper.choose("discard")
    assert paper.ttot("HDA871") == "08:25:00"
    paper.choose("undo")
    assert paper.ttot("HDA871") == "08:27:00"
    table = paper.console.side.what_ifs.branches
    main = table.visualRect(table.model().index(0, 0)).center()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=main)
    assert paper.ttot("HDA871") == "08:25:00"


def test_saving_never_starts_among_the_shipped_samples(paper, tmp_path):
    paper.console.preferences.add_recent(tmp_path / "mine.csv")
    paper.console.preferences.add_recent(RESOURCES / "samples" / "pudong-paper.csv")
    assert paper.console.documents.folder == tmp_path.resolve()


def test_restoring_brings_back_the_files_name_and_keeps_the_copy_if_autosave_fails(
    paper, questions, user_folder, monkeypatch, tmp_path
):
    def full_disk(*_):
        raise OSError("no space left")

    copy = user_folder / "autosave" / "crashed.dman"
    copy.parent.mkdir(exist_ok=True)
    write_day(Day.of(demo()), copy, tmp_path / "monday.dman")
    monkeypatch.setattr("dman_gui.live.autosave.write_day", full_disk)
    questions.answers.append("Restore")
    assert paper.console.documents.offer_recovery()
    assert paper.console.windowTitle().startswith("monday.dman")
    assert (copy.exists(), "no space left" in paper.editor.alerts[0].text) == (True, True)
