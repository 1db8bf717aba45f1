"""The action table as Qt actions, in the menu bar and in context menus."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from PySide6.QtCore import QObject, QPoint, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from dman_gui.files.samples import SAMPLES
from dman_gui.language import tr
from dman_gui.model.choices import Ladder
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.times import Time
from dman_gui.ui.common import theme
from dman_gui.ui.common.widgets import button
from dman_gui.ui.common.wording import menu_text, tip
from dman_gui.ui.console.actions import ACTIONS
from dman_gui.ui.console.dialogs.measures import KINDS

if TYPE_CHECKING:
    from dman_gui.ui.console.window import Console

Entries: TypeAlias = Sequence[str | tuple[str, "Entries"]]
"""Actions by name, "-" for a separator, and submenus with their titles."""

_WHILE_HOLDING = {"equal_cost", "what_if", "zoom_in", "zoom_out", "play", "faster", "slower"}
_STATES = [state.value for state in FlightState]
MEASURES = [*(kind.__name__ for kind in KINDS), "-", "add_arrival"]
# fmt: off
FLIGHT: Entries = [
    "advance", "take_back", (tr("State"), [*_STATES, "-", "report"]), "-",
    "tobt", "ctot", "pin", "pin_at", "weight", "intersection", "-",
    "acknowledge", "release", "-", "edit", "remove",
]
_BAR: dict[str, Entries] = {
    tr("&File"): ["new", "open", "recent", "samples", "-", "import", "paste", "reread", "-",
        "save", "save_as", "export", "-", "quit"],
    tr("&Edit"): ["undo", "redo", "-", "add_flight", "add_arrival", "find", "-",
        "acknowledge_all", "release_all", "dismiss"],
    tr("F&light"): FLIGHT,
    tr("&Plan"): ["equal_cost", "what_if", "-", "next_sequence", "previous_sequence", "-",
        "branch", "adopt", "discard", "-", "ready_first", "settings", "hurry"],
    tr("&Measures"): [*MEASURES, "-", "load_measures", "configuration"],
    tr("&Airport"): ["airport", "import_cdm", "calibrate"],
    tr("&Clock"): ["set_clock", "play", "faster", "slower", "-", "fly_as_planned"],
    tr("&View"): ["zoom_in", "zoom_out", "home", "-", "fixes", "side", "light"],
    tr("&Training"): ["training", "as_exercise"],
    tr("&Help"): ["guide", "about"],
}
# fmt: on


class Menus(QObject):
    def __init__(self, console: "Console") -> None:
        super().__init__(console)
        self._console = console
        self._group = QActionGroup(self)
        self._group.setExclusive(False)
        self._group.triggered.connect(self._run)
        self._icons = {
            playing: theme.icon("pause" if playing else "play") for playing in (True, False)
        }
        self.actions = {name: self._make(name) for name in ACTIONS}
        console.addActions(list(self.actions.values()))
        self.recent = QMenu(tr("Open recent"), console)
        self.recent.aboutToShow.connect(self._list_recent)
        samples = QMenu(tr("Open a sample"), console)
        samples.setToolTipsVisible(True)
        for sample in SAMPLES:
            entry = samples.addAction(menu_text(sample.title))
            entry.setData([sample.name, ""])
            entry.setToolTip(tip(sample.credit))
        for name, menu in (("recent", self.recent), ("samples", samples)):
            menu.triggered.connect(self._open)
            self.actions[name] = menu.menuAction()
        for title, entries in _BAR.items():
            console.menuBar().addMenu(self.menu(entries, title))
        self._training = button(self.actions["training"], flat=True)
        self._training.setProperty("tone", "accent")
        console.menuBar().setCornerWidget(self._training)

    def menu(self, entries: Entries, title: str = "", parent: QMenu | None = None) -> QMenu:
        menu = QMenu(title, parent or self._console)
        for entry in entries:
            if isinstance(entry, tuple):
                menu.addMenu(self.menu(entry[1], entry[0], menu))
            elif entry == "-":
                menu.addSeparator()
            else:
                menu.addAction(self.actions[entry])
        return menu

    def refresh(self) -> None:
        console = self._console
        for name, spec in ACTIONS.items():
            action = self.actions[name]
            if spec.enabled:
                action.setEnabled(bool(spec.enabled(console)))
            if spec.checked:
                action.setChecked(bool(spec.checked(console)))
            if spec.caption and menu_text(caption := spec.caption(console)) != action.text():
                action.setText(menu_text(caption))
                _explain(action, caption)
                if name == "play":
                    action.setIcon(self._icons[console.clock.playing])
        self.actions["faster"].setIconText(f"{console.clock.speed}×")

    def pop_up(self, subject: object, time: Time | None, at: QPoint) -> None:
        console = self._console
        if isinstance(subject, Flight):
            console.session.select(subject.id)
            entries = FLIGHT
        elif subject is None or isinstance(subject, Ladder):
            console.operations.pointed = (subject, time)
            entries = ["add_flight", "-", *MEASURES]
        else:
            console.side.show_measure(subject)
            entries = ["edit", "remove"]
        self.refresh()
        menu = self.menu(entries)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.destroyed.connect(self._forget_pointer)
        menu.popup(at)

    def _forget_pointer(self) -> None:
        self._console.operations.pointed = (None, None)

    def _make(self, name: str) -> QAction:
        spec = ACTIONS[name]
        action = QAction(spec.text, self._group)
        action.setObjectName(name)
        action.setCheckable(spec.checked is not None)
        action.setShortcuts(QKeySequence.listFromString(spec.keys) if spec.keys else [])
        action.setShortcutVisibleInContextMenu(True)
        action.setIconText(spec.short)
        action.setIconVisibleInMenu(False)
        if spec.icon:
            action.setIcon(theme.icon(spec.icon))
        _explain(action, spec.hint or spec.text)
        return action

    def _run(self, action: QAction) -> None:
        if action.objectName() not in _WHILE_HOLDING:
            self._console.gestures.cancel()
        ACTIONS[action.objectName()].run(self._console)
        self.refresh()

    def _list_recent(self) -> None:
        self.recent.clear()
        for path, airport in self._console.preferences.recent():
            self.recent.addAction(menu_text(str(path))).setData([str(path), airport or ""])
        if self.recent.isEmpty():
            self.recent.addAction(tr("Nothing yet")).setEnabled(False)

    def _open(self, entry: QAction) -> None:
        path, airport = entry.data()
        self._console.opener.open(Path(path), airport or None)


def _explain(action: QAction, text: str) -> None:
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip(tip(f"{text}   {keys}".strip()))
