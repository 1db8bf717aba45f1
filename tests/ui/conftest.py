import threading

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, Qt

from dman_gui.files.samples import SAMPLES
from dman_gui.model.day import Day
from dman_gui.solver import warmup
from dman_gui.ui.common import file_dialogs
from dman_gui.ui.common.application import prepare_application
from dman_gui.ui.common.languages import has_chinese_font
from dman_gui.ui.console import documents
from dman_gui.ui.console.airports import editor as airport_editor
from dman_gui.ui.console.exporting import dialog as export_dialog
from dman_gui.ui.console.importing import opener
from dman_gui.ui.console.window import Console
from tests.support.console import Controller


@pytest.fixture
def open_console(qtbot, caplog):
    """Opens consoles, and fails the test if one logs an error or leaves a thread behind."""
    warmup.load()
    prepare_application()
    threads, opened = set(threading.enumerate()), []

    def open_(scenario, size=(1600, 940), settle=True):
        console = Console(Day.of(scenario))
        opened.append(console)
        if size:
            console.setWindowState(Qt.WindowState.WindowNoState)
            console.resize(*size)
        console.show()
        console.activateWindow()
        controller = Controller(console, lambda done: qtbot.waitUntil(done, timeout=30_000))
        controller.wait_until(console.isActiveWindow)
        if settle:
            controller.settle()
        return controller

    yield open_
    for console in opened:
        if console.isVisible():
            console.session.editor.mark_saved()
            console.close()
        console.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert set(threading.enumerate()) <= threads
    assert [record.exc_text for record in caplog.get_records("call") if record.exc_info] == []


@pytest.fixture
def paper(open_console):
    """The console on the 15 flights of Wang et al. 2015."""
    return open_console(next(s for s in SAMPLES if s.name == "pudong-paper").load())


@pytest.fixture
def chinese_font(qapp):
    if not has_chinese_font():
        pytest.skip("no font has Chinese characters")


class Questions:
    def __init__(self):
        self.asked, self.answers = [], []

    def __call__(self, parent, title, text, *answers):
        self.asked.append(text)
        answer = self.answers.pop(0) if self.answers else answers[-1]
        return None if answer == answers[-1] else answers.index(answer)


@pytest.fixture
def questions(monkeypatch):
    """Stands in for message boxes: records their text and gives the queued answers."""
    stand_in = Questions()
    for module in (documents, file_dialogs, opener, airport_editor, export_dialog):
        monkeypatch.setattr(module, "ask", stand_in)
    return stand_in


@pytest.fixture
def pick_file(monkeypatch):
    """Stands in for the system's file dialogs."""

    def pick(path):
        for name in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(file_dialogs.QFileDialog, name, lambda *_: (str(path), ""))
        monkeypatch.setattr(file_dialogs.QFileDialog, "getExistingDirectory", lambda *_: str(path))

    return pick
