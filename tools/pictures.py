"""Draw the manual's pictures afresh into docs/images: python tools/pictures.py"""

import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from time import monotonic, sleep

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from dman_gui.files.samples import DEMO
from dman_gui.live.events.progress import SetClock, SetState
from dman_gui.model.choices import Ladder, LadderKind
from dman_gui.model.day import Day
from dman_gui.model.flight import FlightState
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import nearest_time
from dman_gui.training.exercise import Help
from dman_gui.training.files.exercises import load_exercise
from dman_gui.ui.common.application import prepare_application
from dman_gui.ui.console.window import Console
from dman_gui.ui.training.flow import Page
from dman_gui.ui.training.window import TrainingWindow

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"


def wait_until(done: Callable[[], object]) -> None:
    while not done():
        QTest.qWait(1)
        # qWait keeps the interpreter lock, which the window's workers need.
        sleep(0.01)


def show(window: QWidget) -> None:
    window.setWindowState(Qt.WindowState.WindowNoState)
    window.resize(1600, 900)
    window.show()


def rest() -> None:
    end = monotonic() + 2
    wait_until(lambda: monotonic() > end)


def save(window: QWidget, name: str) -> None:
    rest()
    window.grab().save(str(IMAGES / f"{name}.png"))


def draw_console() -> None:
    console = Console(Day.of(DEMO.load()), remembered=False)
    session, timeline = console.session, console.timeline

    def planned(callsign: str) -> PlannedFlight:
        wait_until(lambda: session.current_outcome)
        assert session.current_outcome
        return next(
            p for p in session.current_outcome.plan.flights if p.flight.callsign == callsign
        )

    def label(callsign: str) -> QPoint:
        flight = planned(callsign)
        ladder = Ladder(LadderKind.RUNWAY, flight.runway)
        found = timeline.frame.label_of(ladder, flight.flight.id) if timeline.frame else None
        assert found
        return found.rect.center().toPoint()

    console.side.load_charts()
    show(console)
    session.select(planned("CSH9177").flight.id)
    save(console, "reasons")
    console.map.show_moment(nearest_time(8 * 3600 + 10 * 60 + 20, planned("CCA1216").ttot))
    console.side.hide()
    rest()
    console.dock.map.zoom(1.25, QPointF(330, 560))
    start, end = label("CCA1216"), label("CCA1258")
    QTest.mousePress(timeline.viewport(), Qt.MouseButton.LeftButton, pos=start)
    QTest.mouseMove(timeline.viewport(), end)
    save(console, "console")
    console.gestures.cancel()
    console.side.show()
    console.dock.map.fit()
    session.do(SetClock(nearest_time(8 * 3600 + 180, planned("CCA1216").ttot), fly_as_planned=True))
    session.do(SetState(planned("CCA1258").flight.id, FlightState.READY))
    session.select(planned("CCA1258").flight.id)
    session.editor.tick(max(planned("CCA1258").start_at, session.scenario.now or 0))
    save(console, "working")
    session.editor.mark_saved()
    console.close()


def draw_training() -> None:
    window = TrainingWindow()
    runner, position = window.runner, window.position

    def work_until(done: Callable[[], object]) -> None:
        wait_until(lambda: not runner.busy)
        while not done():
            if position.first_due:
                position.do_first_due()
            else:
                runner.skip()
            wait_until(lambda: not runner.busy)

    show(window)
    window.flow.begin(load_exercise("slots"), 1, Help.PLAN)
    work_until(lambda: runner.shown and len(runner.shown.departed) >= 3 and position.first_due)
    save(window, "training-position")
    window.flow.begin(load_exercise("wake-order"), 1, Help.NONE)
    work_until(lambda: window.flow.page is Page.DEBRIEF)
    wait_until(lambda: window.review.decisions is not None)
    save(window, "training-debrief")
    window.close()


if __name__ == "__main__":
    if sys.platform == "linux":
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ["DMAN_HOME"] = home
        prepare_application()
        draw_console()
        draw_training()
