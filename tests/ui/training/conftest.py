import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton

from dman_gui.solver import warmup
from dman_gui.ui.common.application import prepare_application
from dman_gui.ui.training import flow, saving
from dman_gui.ui.training.flow import Page
from dman_gui.ui.training.window import TrainingWindow
from tests.support.strips import click_strip


class Trainee:
    """Works the window with real mouse and key events."""

    def __init__(self, window, qtbot):
        self.window, self.runner, self.position = window, window.runner, window.position
        self._qtbot = qtbot

    @property
    def run(self):
        return self.runner.shown

    def wait(self, done):
        self._qtbot.waitUntil(lambda: bool(done()), timeout=60_000)

    def settle(self):
        self.wait(lambda: not self.runner.busy)

    def press(self, *keys):
        for key in keys:
            QTest.keyClick(self.window.focusWidget() or self.window, getattr(Qt.Key, f"Key_{key}"))
            self.settle()

    def click(self, text):
        def shown():
            buttons = self.window.findChildren(QAbstractButton)
            return [each for each in buttons if each.isVisible() and each.text() == text]

        # Qt shows a widget that has just joined a layout in the next turn of its loop.
        self.wait(shown)
        button = shown()[0]
        assert button.isEnabled()
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)
        self.settle()

    def click_strip(self, callsign, verb=None):
        click_strip(self.position.board, callsign, verb)
        self.settle()

    def label(self, callsign):
        ladder = next(iter(self.position.ladders.timeline.frame.ladders.values()))
        label = next(each for each in ladder.labels if each.item.flight.callsign == callsign)
        return label.rect.center().toPoint()

    def begin(self, exercise, level):
        self.window.flow.present(exercise)
        self.click(level)
        self.click("Start the exercise")

    def follow_to_the_debrief(self):
        while self.window.flow.page is Page.POSITION:
            self.press("N", "Return")
        self.wait(lambda: self.window.review.decisions is not None)


@pytest.fixture
def answers(questions, monkeypatch):
    for module in (flow, saving):
        monkeypatch.setattr(module, "ask", questions)
    return questions


@pytest.fixture
def trainee(qtbot, answers, caplog):
    warmup.load()
    prepare_application()
    threads = set(threading.enumerate())
    window = TrainingWindow()
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1366, 740)
    window.show()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    yield Trainee(window, qtbot)
    window.runner.clear()
    answers.answers[:] = ["Discard it"] * 5
    assert window.close()
    window.deleteLater()
    assert set(threading.enumerate()) <= threads
    assert [record.exc_text for record in caplog.get_records("call") if record.exc_info] == []
