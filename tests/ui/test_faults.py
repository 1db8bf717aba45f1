"""An unexpected error gives one dialog and a log, and the work survives."""

import subprocess
import sys
import threading
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from dman_gui import faults
from dman_gui.live import editor
from dman_gui.live.autosave import find_recoverable
from dman_gui.live.events.flights import RemoveFlights
from dman_gui.ui.common.faults import FaultDialogs

pytestmark = pytest.mark.qt_no_exception_capture

PROCESS = """
import ctypes, sys
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox
from dman_gui.cli import main
from dman_gui.live.events.flights import RemoveFlights
from dman_gui.ui.console import app
from dman_gui.ui.console import documents
from dman_gui.ui.console import window
from dman_gui.ui.timeline import view

def fail(*_):
    raise RuntimeError("no such luck")

def fail_in_a_builtin(*_):
    ().index("no such luck")

def shown(kind):
    return [w for w in QApplication.topLevelWidgets() if isinstance(w, kind) and w.isVisible()]

def edit():
    (console,) = shown(window.Console)
    console.session.do(RemoveFlights(frozenset({console.session.scenario.flights[0].id})))
    return console

def read_dialogs():
    for box in shown(QMessageBox):
        print(repr(box.text()), flush=True)
        box.close()

def crash():
    edit()
    ctypes.string_at(0)

def fail_to_close():
    documents.Documents.may_discard = fail
    edit().close()

def fail_to_paint():
    console = edit()
    view.paint = fail_in_a_builtin
    documents.ask = lambda *_: 1
    paints = iter(range(10))
    def repaint():
        if next(paints, None) is None and not shown(QMessageBox):
            console.close()
        console.timeline.viewport().update()
    QTimer(console, interval=50, timeout=repaint).start()

def fail_to_start():
    window.Console._arrange = fail

def leave():
    QApplication.closeAllWindows()

reader = QTimer(app.prepare_application(), interval=20, timeout=read_dialogs)
reader.start()
if sys.argv[1] == "fail_to_start":
    fail_to_start()
else:
    opening = app._open_console
    def open_console(*given):
        console = opening(*given)
        QTimer.singleShot(0, globals()[sys.argv[1]])
        return console
    app._open_console = open_console
main([])
"""


def whole_process(deed):
    """The exit status, and the text of each dialog."""
    command, root = [sys.executable, "-c", PROCESS, deed], Path(__file__).parents[2]
    done = subprocess.run(command, cwd=root, capture_output=True, text=True, timeout=120)
    return done.returncode, done.stdout.splitlines()


def fail(*_):
    raise RuntimeError("<b>no such luck</b>")


def boxes():
    widgets = QApplication.topLevelWidgets()
    return [each for each in widgets if isinstance(each, QMessageBox) and each.isVisible()]


def flights_kept():
    (work,) = find_recoverable()
    return len(work.read()[0].scenario.flights)


@pytest.fixture
def watched(paper, caplog):
    with faults.watching(FaultDialogs(paper.console).report):
        yield paper
        for box in boxes():
            box.close()
    caplog.get_records("call").clear()


def remove_a_flight(tower):
    tower.console.session.do(RemoveFlights(frozenset({tower.plan.flights[0].flight.id})))


@pytest.mark.parametrize("where", ["slot", "thread", "replanner"])
def test_an_error_shows_a_dialog_that_names_the_log(watched, where, monkeypatch, user_folder):
    if where == "slot":
        QTimer.singleShot(0, fail)
    elif where == "thread":
        threading.Thread(target=fail).start()
    else:
        monkeypatch.setattr(editor, "solve", fail)
        remove_a_flight(watched)
    watched.wait_until(lambda: bool(boxes()))
    (box,), log = boxes(), user_folder / "logs" / "dman.log"
    assert "<b>no such luck</b>" in box.text()
    assert str(log) in box.text()
    assert box.detailedText().strip() in log.read_text()


def test_errors_behind_the_dialog_join_it_and_none_comes_twice(watched, qtbot):
    def storm():
        for _ in range(50):
            QTimer.singleShot(0, fail)
            QTimer.singleShot(0, lambda: 1 / 0)
        qtbot.wait(100)

    storm()
    (box,) = boxes()
    assert box.detailedText().count("Traceback") == 2
    box.close()
    storm()
    assert boxes() == []


def test_an_edit_is_autosaved_though_replanning_it_fails(watched, monkeypatch):
    monkeypatch.setattr(editor.Editor, "_replan", fail)
    QTimer.singleShot(0, lambda: remove_a_flight(watched))
    watched.wait_until(lambda: bool(boxes()))
    watched.console.session.close()
    assert flights_kept() == 14


def test_work_that_was_saved_after_an_error_is_not_offered_again(watched):
    remove_a_flight(watched)
    watched.console.protect_work()
    watched.console.session.editor.mark_saved()
    watched.console.close()
    assert find_recoverable() == []


@pytest.mark.parametrize("deed", ["fail_to_paint", "fail_to_close"])
def test_the_work_outlasts_leaving_a_broken_window(deed):
    _, (dialog,) = whole_process(deed)
    assert ("not in tuple" if deed == "fail_to_paint" else "no such luck") in dialog
    assert flights_kept() == 39


def test_an_error_before_the_window_still_shows_a_dialog():
    status, (dialog,) = whole_process("fail_to_start")
    assert status == 70
    assert "no such luck" in dialog


@pytest.mark.skipif(sys.platform == "win32", reason="ctypes catches the crash there")
def test_after_a_hard_crash_the_next_start_says_so_and_offers_the_work():
    whole_process("crash")
    status, (crash, recovery) = whole_process("leave")
    assert status == 0
    assert "Segmentation fault" in crash
    assert "It kept your work" in recovery
    assert flights_kept() == 39
