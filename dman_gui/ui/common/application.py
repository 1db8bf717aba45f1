"""The Qt application that the console and the training window run in."""

import signal
import sys
from collections.abc import Callable

from PySide6.QtWidgets import QApplication

from dman_gui.model.errors import InputError
from dman_gui.ui.common import theme
from dman_gui.ui.common.faults import run_guarded
from dman_gui.ui.common.languages import preferred_language, switch_language
from dman_gui.ui.common.main_window import MainWindow
from dman_gui.ui.common.preferences import Preferences
from dman_gui.ui.common.widgets import ask

_SWITCH_INTERVAL_S = 0.0002
"""How long a thread waits for the interpreter lock. Qt releases the lock in many calls, so with
Python's usual 5 ms one frame would take many times its 16 ms while a worker runs Python code."""


def run_window(open_window: Callable[[], MainWindow]) -> int:
    """Run the application until its last window closes, and return the exit status."""
    application = prepare_application()
    # Python would hold Ctrl+C until its next slot, and then only print it. Autosave has the work.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    problem = use_preferred_language(Preferences())

    def open_first_window() -> MainWindow:
        window = open_window()
        if problem:
            ask(window, "Language", problem, "Close")
        return window

    return run_guarded(application, open_first_window)


def use_preferred_language(preferences: Preferences) -> str:
    """Returns why that cannot be done, or ""."""
    try:
        switch_language(preferred_language(preferences))
    except InputError as error:
        return str(error)
    return ""


def prepare_application() -> QApplication:
    application = QApplication.instance()
    if not isinstance(application, QApplication):
        application = QApplication(sys.argv[:1])
        application.setApplicationName("DMAN")
        application.setWindowIcon(theme.icon("dman"))
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    return application
