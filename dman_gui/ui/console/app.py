"""Starting the console."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from dman_gui.files.airports import load_airport
from dman_gui.files.atomic import write_atomically
from dman_gui.files.lists import Imported
from dman_gui.files.samples import DEMO
from dman_gui.language import tr
from dman_gui.model.day import Day
from dman_gui.model.errors import InputError
from dman_gui.model.scenario import Scenario
from dman_gui.solver import warmup
from dman_gui.ui.common.application import prepare_application, run_window, use_preferred_language
from dman_gui.ui.common.preferences import Preferences
from dman_gui.ui.console import opening
from dman_gui.ui.console.window import Console


def run(
    source: Path | Imported | None = None,
    airport: str | None = None,
    screenshot: Path | None = None,
) -> int:
    """Show a flight list, a saved scenario or the demo, and return the exit status.

    With `screenshot`, save the window once it has its plan and return; bad input then raises
    `InputError` instead of showing a dialog.
    """
    if screenshot is not None:
        prepare_application()
        if problem := use_preferred_language(Preferences(remembered=False)):
            raise InputError(problem)
        demo = opening.Opened(Day.of(DEMO.load()))
        _save_screenshot(_opened(source, airport) if source else demo, screenshot)
        return 0
    return run_window(partial(_open_console, source, airport))


def _opened(source: Path | Imported, airport: str | None) -> opening.Opened:
    if isinstance(source, Path):
        return opening.read(source, airport)
    return opening.Opened(Day.of(source.scenario), source.notices)


def _open_console(source: Path | Imported | None, airport: str | None) -> Console:
    first = Scenario(airport=load_airport(DEMO.airport)) if source else DEMO.load()
    with warmup.postponed():
        console = Console(Day.of(first))
        console.show()
    QApplication.processEvents()
    console.side.load_charts_soon()
    if not warmup.is_compiled():
        note = tr("First start: compiling the search, for up to a minute. Until then this is FCFS.")
        console.session.said.emit(note, "warning")
    if not console.documents.offer_recovery() and source:
        if isinstance(source, Path):
            console.opener.open(source, airport)
        else:
            console.documents.load(_opened(source, airport))
    return console


def _save_screenshot(opened: opening.Opened, target: Path) -> None:
    console = Console(opened.day, remembered=False)
    try:
        editor = console.session.editor
        editor.add_notices(reversed(opened.notices))
        console.side.load_charts()
        console.show()
        loop = QEventLoop(console)
        while True:
            QTimer.singleShot(50, loop, loop.quit)
            loop.exec()
            if not (editor.busy or console.sequences.busy):
                break
        if console.session.current_outcome is None:
            raise InputError(editor.alerts[0].text)
        picture = QBuffer(console)
        if not console.grab().save(picture, target.suffix[1:] or "png"):
            raise InputError(tr("the name must end in .png or .jpg"), source=str(target))
        write_atomically(target, bytes(picture.data().data()))
    finally:
        console.close()
