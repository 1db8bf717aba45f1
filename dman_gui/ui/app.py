"""Starting the console."""

import signal
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QEventLoop, QLibraryInfo, QLocale, QTimer, QTranslator
from PySide6.QtWidgets import QApplication, QWidget

from dman_gui.files.airports import load_airport
from dman_gui.files.atomic import write_atomically
from dman_gui.files.lists import Imported
from dman_gui.files.samples import DEMO
from dman_gui.model.day import Day
from dman_gui.model.errors import InputError
from dman_gui.model.scenario import Scenario
from dman_gui.solver import warmup
from dman_gui.ui import exchange, theme
from dman_gui.ui.faults import run_guarded
from dman_gui.ui.window import Console
from dman_gui.ui.wording import tr

_SWITCH_INTERVAL_S = 0.0002
"""Qt gives up the interpreter lock in many calls. At Python's usual 5 ms to get it back from a
worker that is between searches, one frame would take many times its 16 ms."""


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
        demo = exchange.Opened(Day.of(DEMO.load()))
        _photograph(_opened(source, airport) if source else demo, screenshot)
        return 0
    return run_window(partial(_open_console, source, airport))


def run_window(open_window: Callable[[], QWidget]) -> int:
    """Run the application until its last window closes, and return the exit status."""
    application = prepare_application()
    # Python would hold Ctrl+C until its next slot, and then only print it. Autosave has the work.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_guarded(application, open_window)


def prepare_application() -> QApplication:
    application = QApplication.instance()
    if not isinstance(application, QApplication):
        application = QApplication(sys.argv[:1])
        application.setApplicationName("DMAN")
        application.setWindowIcon(theme.icon("dman"))
        translator = QTranslator(application)
        folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        if translator.load(QLocale.system(), "qtbase", "_", folder):
            application.installTranslator(translator)
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    return application


def _opened(source: Path | Imported, airport: str | None) -> exchange.Opened:
    if isinstance(source, Path):
        return exchange.read(source, airport)
    return exchange.Opened(Day.of(source.scenario), source.notices)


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
            console.documents.adopt(_opened(source, airport))
    return console


def _photograph(opened: exchange.Opened, target: Path) -> None:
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
        if console.session.settled is None:
            raise InputError(editor.alerts[0].text)
        picture = QBuffer(console)
        if not console.grab().save(picture, target.suffix[1:] or "png"):
            raise InputError("the name must end in .png or .jpg", source=str(target))
        write_atomically(target, bytes(picture.data().data()))
    finally:
        console.close()
