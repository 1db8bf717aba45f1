import csv
import threading

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from dman_gui.files.samples import demo
from dman_gui.live import editor
from dman_gui.live.events.flights import set_tobt
from dman_gui.ui.common import theme
from dman_gui.ui.console.exporting.dialog import ExportDialog
from tests.support.dialogs import lines_of, press, rested, shown, table_of


def export_dialog(tower, target="CSV"):
    tower.choose("export")
    dialog = shown(tower, ExportDialog)
    dialog.targets.setCurrentRow(lines_of(dialog.targets).index(target))
    return dialog


def finish(tower, dialog):
    ended = []
    dialog.accepted.connect(lambda: ended.append(True))
    dialog.export_button.click()
    tower.wait_until(lambda: bool(ended))


def records(path):
    with path.open(encoding="utf-8-sig") as file:
        return {row["callsign"]: row for row in csv.DictReader(file)}


@pytest.fixture
def held_search(monkeypatch):
    """Once called, no search ends until the event that it gives is set."""
    release, solve = threading.Event(), editor.solve

    def hold():
        monkeypatch.setattr(editor, "solve", lambda *given: release.wait(30) and solve(*given))
        return release

    yield hold
    release.set()


def test_the_export_has_the_times_on_screen(paper, pick_file, tmp_path):
    paper.drag(paper.at("CCA1216"), paper.at("CCA1258"))
    pick_file(tmp_path / "plan")
    finish(paper, export_dialog(paper))
    row = records(tmp_path / "plan.csv")["CCA1216"]
    assert (row["ttot"][-8:], row["tsat"][-8:]) == ("08:23:00", "08:04:16")


def test_each_format_is_written_as_itself(paper, pick_file, tmp_path):
    starts = {"Excel workbook": b"PK", "JSON": b"{", "PDF to print": b"%PDF"}
    starts["CDM plugin data"] = paper.plan.flights[0].flight.callsign.encode() + b","
    for number, (target, start) in enumerate(starts.items()):
        pick_file(tmp_path / str(number))
        finish(paper, export_dialog(paper, target))
        assert next(tmp_path.glob(f"{number}.*")).read_bytes().startswith(start)


def test_the_clipboard_gets_the_previewed_runway_and_period(paper):
    dialog = export_dialog(paper, "Clipboard")
    dialog.runways.boxes["34"].setChecked(False)
    dialog.start.setText("0820")
    dialog.end.setText("0823")
    assert [row[0] for row in table_of(dialog.rows)] == ["CCA1216", "DKH1221"]
    finish(paper, dialog)
    lines = QApplication.clipboard().text().splitlines()
    assert [line.split("\t")[0] for line in lines] == ["callsign", "CCA1216", "DKH1221"]


def test_no_runway_means_no_flights_and_not_all(paper):
    dialog = export_dialog(paper)
    for box in dialog.runways.boxes.values():
        box.setChecked(False)
    assert not dialog.export_button.isEnabled()
    assert "No flight" in dialog.message.text()


@pytest.mark.parametrize("target", ["Picture of the timeline", "Picture of the charts"])
def test_a_picture_has_the_flights_drawn_in_it(paper, pick_file, tmp_path, target):
    pick_file(tmp_path / "picture")
    finish(paper, export_dialog(paper, target))
    image = QImage(str(tmp_path / "picture.png"))
    ink = theme.colours().accent if "charts" in target else theme.colours().raised
    points = [(x, y) for x in range(0, image.width(), 20) for y in range(0, image.height(), 20)]
    assert sum(image.pixelColor(*point) == ink for point in points) > 100


def test_a_stale_plan_is_only_exported_after_saying_so(
    paper, held_search, questions, pick_file, tmp_path
):
    release = held_search()
    paper.console.session.do(set_tobt(paper.id("CCA1216"), paper.flight("CCA1216").eobt + 3600))
    pick_file(tmp_path / "plan.csv")
    dialog = export_dialog(paper)
    assert "before the last change" in dialog.plan_status.text()
    press(dialog, "Export")
    assert "before the last change" in questions.asked[0]
    assert not dialog.task.running
    release.set()
    paper.settle()
    assert dialog.plan_status.text().startswith("Optimal")
    finish(paper, dialog)
    assert (len(questions.asked), list(records(tmp_path / "plan.csv"))[-1]) == (1, "CCA1216")


def test_an_interim_plan_is_named_as_such(open_console, held_search, questions):
    release = held_search()
    tower = open_console(demo(), settle=False)
    tower.wait_until(lambda: tower.editor.interim)
    questions.answers = ["Export it anyway"]
    finish(tower, export_dialog(tower, "Clipboard"))
    assert "first come, first served" in questions.asked[0]
    assert "not the final plan" in tower.console.status.text()
    release.set()


def test_a_failed_write_keeps_the_dialog_open_with_the_reason(paper, pick_file, tmp_path):
    pick_file(tmp_path / "absent" / "plan.csv")
    dialog = export_dialog(paper)
    press(dialog, "Export")
    assert "cannot be written" in rested(paper, dialog).message.text()
    paper.console.session.do(set_tobt(paper.id("CCA1216"), paper.flight("CCA1216").eobt + 60))
    paper.settle()
    assert "cannot be written" in dialog.message.text()
    assert dialog.isVisible()
    assert dialog.export_button.isEnabled()
