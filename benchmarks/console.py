"""The console's latencies with a real day loaded.

    python benchmarks/console.py [LIST [AIRPORT]]

Each time runs from the input event to the end of the repaint that shows its result. Without a
display it draws offscreen, with the same raster engine. Exits with 1 if a target is missed.
"""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from time import perf_counter

import numpy as np
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from dman_gui.live.events.conditions import SetSettings
from dman_gui.live.events.flights import set_tobt
from dman_gui.live.events.progress import SetClock
from dman_gui.model.choices import Ladder, LadderKind
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.settings import Settings
from dman_gui.model.times import MINUTE
from dman_gui.ui.common.application import prepare_application
from dman_gui.ui.console import opening
from dman_gui.ui.console.window import Console

SAMPLES = 60
FRAMES = 400


def wait_until(done: Callable[[], bool]) -> None:
    """Sleeps between events as the real loop does, then lets pending repaints happen."""
    while not done():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)
    QApplication.processEvents()


def visits(console: Console) -> Iterator[PlannedFlight]:
    """Flights from all over the day, each scrolled to the middle of a window at rest."""
    editor, timeline = console.session.editor, console.timeline
    flights = editor.shown.plan.flights
    for planned in flights[:: max(1, len(flights) // SAMPLES)]:
        scale = timeline.scale
        timeline.scroll_by(planned.ttot - (scale.start + scale.end) / 2)
        wait_until(lambda: not (editor.busy or console.sequences.busy))
        yield editor.shown.plan.by_id[planned.flight.id]


def marks(console: Console) -> Iterator[float]:
    timeline = console.timeline
    for planned in visits(console):
        ladder = Ladder(LadderKind.RUNWAY, planned.runway)
        label = timeline.frame.label_of(ladder, planned.flight.id)
        if label is None:
            continue
        others = len(timeline.frame.ladders[ladder].labels) - 1
        point = label.rect.center().toPoint()
        began = perf_counter()
        QTest.mousePress(timeline.viewport(), Qt.MouseButton.LeftButton, pos=point)
        wait_until(lambda others=others: len(timeline.drag.verdicts) >= others)
        yield perf_counter() - began
        QTest.mouseRelease(timeline.viewport(), Qt.MouseButton.LeftButton, pos=point)
        QTest.keyClick(timeline, Qt.Key.Key_Escape)


def edits(console: Console) -> Iterator[float]:
    editor = console.session.editor
    for planned in visits(console):
        began = perf_counter()
        console.session.do(set_tobt(planned.flight.id, planned.tsat + 7 * MINUTE))
        wait_until(lambda: not editor.busy)
        yield perf_counter() - began


def frames(console: Console) -> Iterator[float]:
    """Scrolling through the day, while one whole-day search follows another."""
    editor, timeline = console.session.editor, console.timeline
    timeline.home()
    settings = replace(editor.scenario.settings, window_s=None, max_shift=None)
    for number in range(FRAMES):
        if not editor.busy:
            console.session.do(SetSettings(replace(settings, step_s=MINUTE + number)))
        began = perf_counter()
        timeline.scroll_by(2 * MINUTE)
        timeline.viewport().repaint()
        yield perf_counter() - began
        QApplication.processEvents()


def ticks(console: Console) -> Iterator[float]:
    """A second of the clock in the middle of the day, with the strips and the due bar shown."""
    editor = console.session.editor
    console.session.do(SetSettings(Settings()))
    wait_until(lambda: not editor.busy)
    flights = editor.shown.plan.flights
    console.session.do(SetClock(flights[len(flights) // 2].ttot, fly_as_planned=True))
    for _ in range(FRAMES):
        wait_until(lambda: not editor.busy)
        began = perf_counter()
        editor.tick(editor.scenario.now + 1, fly_as_planned=True)
        QApplication.processEvents()
        yield perf_counter() - began


def main(path: str = "newark-day", airport: str | None = None) -> int:
    application = prepare_application()
    heartbeat = QTimer(application, interval=20)
    heartbeat.start()
    console = Console(opening.read(Path(path), airport).day, remembered=False)
    console.side.load_charts()
    console.show()
    wait_until(lambda: not console.session.editor.busy)
    print(f"{path}: {len(console.session.scenario.flights)} departures")
    print(f"{'ms':32}{'runs':>6}{'median':>8}{'95th':>8}{'most':>8}{'target':>8}")
    missed = False
    for name, measure, target in (
        ("pick-up to all marks", marks, 50),
        ("edit to redrawn plan", edits, 100),
        ("frame during a search", frames, 16),
        ("clock tick to redrawn window", ticks, 50),
    ):
        times = np.array(list(measure(console))) * 1000
        median, high, most = np.percentile(times, (50, 95, 100))
        print(f"{name:32}{len(times):6}{median:8.1f}{high:8.1f}{most:8.1f}{target:8}")
        missed |= high > target
    console.session.editor.mark_saved()
    console.close()
    return int(missed)


if __name__ == "__main__":
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ["DMAN_HOME"] = home
        sys.exit(main(*sys.argv[1:3]))
