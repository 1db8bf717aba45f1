"""The right of the status bar: the planning settings, a way to end a search, and back to now."""

from collections.abc import Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from dman_gui.language import tr
from dman_gui.model.settings import Method, Settings
from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import button, row
from dman_gui.ui.common.wording import interval


class Footer(QWidget):
    """Flat buttons. The one for the settings shows them as its text."""

    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.follow = button(actions["home"], flat=True)
        self.hurry = button(actions["hurry"], flat=True)
        self._settings = button(actions["settings"], flat=True)
        for each in (self.hurry, self.follow, self._settings):
            each.setProperty("tone", "muted" if each is self._settings else "accent")
            each.setFont(theme.sans(12))
        self.setLayout(row(self.hurry, self.follow, self._settings))

    def show_settings(self, settings: Settings) -> None:
        if settings.method is Method.FCFS:
            parts = [tr("First come, first served")]
        elif settings.window_s is None:
            parts = [tr("Whole list as one window")]
        else:
            window, step = interval(settings.window_s), interval(settings.step_s)
            parts = [tr("Window {window} · step {step}").format(window=window, step=step)]
        limit = tr("no shift limit") if settings.max_shift is None else tr("shift limit {places}")
        parts.append(limit.format(places=settings.max_shift))
        if settings.choose_runways:
            parts.append(tr("runway choice"))
        if settings.ready_first:
            parts.append(tr("ready first"))
        self._settings.defaultAction().setIconText(" · ".join(parts))
