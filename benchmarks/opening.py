"""How long the window stands still while a long list is opened in it.

    python benchmarks/opening.py

A 5 ms timer runs on the GUI thread, and a stall is the time between two of its ticks. The list is
read in the background, shown in the import dialog, opened, and drawn with its first plan.
"""

import os
import sys
import tempfile
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from time import perf_counter

from importing import write_list
from PySide6.QtCore import QEventLoop, QTimer

from dman_gui.files.samples import demo
from dman_gui.model.day import Day
from dman_gui.ui.common.application import prepare_application
from dman_gui.ui.console.importing.dialog import ImportDialog
from dman_gui.ui.console.window import Console

ROWS = 50_000


def watch(start: Callable[[], object], done: Callable[[], object]) -> tuple[float, float]:
    """The seconds from `start` until `done`, and the longest stall on the way."""
    ticks, loop = [perf_counter()], QEventLoop()

    def tick() -> None:
        ticks.append(perf_counter())
        if done():
            QTimer.singleShot(0, loop.quit)

    timer = QTimer(interval=5)
    timer.timeout.connect(tick)
    start()
    timer.start()
    loop.exec()
    timer.stop()
    ticks.append(perf_counter())
    return ticks[-1] - ticks[0], max(later - earlier for earlier, later in pairwise(ticks))


def measure(path: Path) -> dict[str, tuple[float, float]]:
    console = Console(Day.of(demo()), remembered=False)
    console.show()
    console.side.load_charts()
    editor, task = console.session.editor, console.opener.banner.task
    watch(console.update, lambda: not editor.busy)

    def read() -> None:
        console.opener.open(path, "zspd", review=True)

    watch(read, task.isVisible)
    stages = {"cancel": watch(task.cancel, task.isHidden)}
    stages["read and preview"] = watch(read, lambda: console.findChild(ImportDialog))
    stages["open and draw"] = watch(console.findChild(ImportDialog).accept, lambda: editor.shown)
    console.close()
    console.deleteLater()
    return stages


def main() -> None:
    if sys.platform == "linux" and not os.environ.get("DISPLAY"):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["DMAN_HOME"] = folder
        prepare_application()
        print(f"{ROWS:,} rows\nformat stage             seconds  longest stall (ms)")
        for extension in ("csv", "xlsx"):
            path = Path(folder, f"list.{extension}")
            write_list(path, ROWS)
            for stage, (seconds, stall) in measure(path).items():
                print(f"{extension:6} {stage:17} {seconds:7.2f} {stall * 1000:19.0f}")


if __name__ == "__main__":
    main()
