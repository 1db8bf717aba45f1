"""What the console's window and the training window have in common."""

from typing import Protocol

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QMainWindow

from dman_gui.language import LANGUAGES, N_, current_language, tr
from dman_gui.model.errors import InputError
from dman_gui.ui.common import theme
from dman_gui.ui.common.actions import Action, Entries
from dman_gui.ui.common.event_filters import PaintingFirst
from dman_gui.ui.common.languages import switch_language
from dman_gui.ui.common.preferences import Preferences
from dman_gui.ui.common.status_line import StatusLine
from dman_gui.ui.common.widgets import ask

USUAL_SIZE = QSize(1600, 940)
_FRAME = QSize(48, 48)
"""Room on the screen for the title bar and the borders."""


class MainWindow(QMainWindow):
    """A window with a status line, a theme and a language.

    A subclass makes its menus and panels again in `rebuild` when the language changes.
    """

    def __init__(self, *, remembered: bool = True) -> None:
        """Unless `remembered`, preferences are neither read nor written."""
        super().__init__()
        self.preferences = Preferences(self, remembered=remembered)
        theme.apply(theme.LIGHT if self.preferences.flag("light", False) else theme.DARK)
        self.status = StatusLine()
        self._language = current_language()
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().addWidget(self.status, 1)
        self.setWindowIcon(theme.icon("dman"))
        PaintingFirst(self)

    def rebuild(self) -> None:
        """Make all that has words afresh, and keep the user's work and view."""
        raise NotImplementedError

    def refresh(self) -> None:
        """Bring what is shown up to date."""
        raise NotImplementedError

    def fit_screen(self) -> None:
        self.resize(USUAL_SIZE)
        room = self.screen().availableSize() - QSize(0, _FRAME.height())
        if USUAL_SIZE.boundedTo(room) != USUAL_SIZE:
            # Only the window manager knows how much room its title bar leaves.
            self.resize(USUAL_SIZE.boundedTo(self.screen().availableSize() - _FRAME))
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def toggle_theme(self) -> None:
        theme.apply(theme.DARK if theme.colours() is theme.LIGHT else theme.LIGHT)
        self.preferences.put("light", theme.colours() is theme.LIGHT)
        self.refresh()

    def choose_language(self, code: str) -> None:
        try:
            switch_language(code)
        except InputError as error:
            ask(self, tr("Language"), str(error), tr("Close"))
        else:
            self.preferences.put("language", code)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.LanguageChange and self._language != current_language():
            self._language = current_language()
            self.status.clear()
            self.rebuild()
        super().changeEvent(event)


class Appearance(Protocol):
    """What the actions of `APPEARANCE_ACTIONS` need of a window."""

    def toggle_theme(self) -> None: ...

    def choose_language(self, code: str) -> None: ...


def _language_action(code: str) -> Action[Appearance]:
    return Action(
        LANGUAGES[code],
        lambda window: window.choose_language(code),
        checked=lambda window: current_language() == code,
    )


APPEARANCE_ACTIONS: dict[str, Action[Appearance]] = {
    "light": Action(
        N_("Light theme"),
        lambda window: window.toggle_theme(),
        checked=lambda window: theme.colours() is theme.LIGHT,
    ),
    **{f"language_{code}": _language_action(code) for code in LANGUAGES},
}
APPEARANCE_MENU: Entries = ["light", (N_("Language"), [f"language_{code}" for code in LANGUAGES])]
