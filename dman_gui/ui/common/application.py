"""The Qt application that the console and the training window run in."""

import signal
import sys
from collections.abc import Callable

from PySide6.QtCore import QLibraryInfo, QLocale, QTranslator
from PySide6.QtWidgets import QApplication, QWidget

from dman_gui.ui.common import theme
from dman_gui.ui.common.faults import run_guarded

_SWITCH_INTERVAL_S = 0.0002
"""Qt gives up the interpreter lock in many calls. At Python's usual 5 ms to get it back from a
worker that is between searches, one frame would take many times its 16 ms."""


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
