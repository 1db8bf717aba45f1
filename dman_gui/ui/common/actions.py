"""A window's commands as one table, and the Qt actions and menus that are made from it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

from PySide6.QtCore import QObject, QPoint, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from dman_gui.language import tr
from dman_gui.model.errors import InputError
from dman_gui.ui.common import theme
from dman_gui.ui.common.wording import menu_text, tip

Parts = TypeVar("Parts", contravariant=True)

Entries: TypeAlias = Sequence[str | tuple[str, "Entries"]]
"""Actions by name, "-" for a separator, and submenus with their titles."""


@dataclass(frozen=True, slots=True)
class Action(Generic[Parts]):
    """One command. Its functions are given the window's parts, and its texts are marked with N_."""

    text: str
    run: Callable[[Parts], object]
    keys: str = ""
    """Shortcuts, separated by "; "."""
    enabled: Callable[[Parts], object] | None = None
    checked: Callable[[Parts], object] | None = None
    caption: Callable[[Parts], str] | None = None
    """The menu's text, already translated, where that changes."""
    short: str = ""
    """The text of a button."""
    icon: str = ""
    hint: str = ""
    repeats: bool = False
    """Whether holding its key down runs it again and again."""


class Menus(QObject, Generic[Parts]):
    """The QActions of a table, and the menus that hold them."""

    about_to_run = Signal(str)
    refused = Signal(object)
    """The InputError that an action raised."""

    def __init__(
        self, window: QMainWindow, parts: Parts, table: Mapping[str, Action[Parts]]
    ) -> None:
        super().__init__(window)
        self._window, self._parts, self._table = window, parts, table
        self._group = QActionGroup(self)
        self._group.setExclusive(False)
        self._group.triggered.connect(self._run)
        self.actions = {name: self._make(name) for name in table}
        window.addActions(list(self.actions.values()))

    def discard(self) -> None:
        """The keys stop working at once, though the actions are only deleted later."""
        for action in self.actions.values():
            self._window.removeAction(action)
        self.deleteLater()

    def fill_bar(self, bar: Mapping[str, Entries]) -> None:
        self._window.menuBar().clear()
        for title, entries in bar.items():
            self._window.menuBar().addMenu(self.menu(entries, tr(title)))

    def menu(self, entries: Entries = (), title: str = "", parent: QMenu | None = None) -> QMenu:
        menu = QMenu(title, parent or self._window)
        self.destroyed.connect(menu.deleteLater)
        for entry in entries:
            if isinstance(entry, tuple):
                menu.addMenu(self.menu(entry[1], tr(entry[0]), menu))
            elif entry == "-":
                menu.addSeparator()
            else:
                menu.addAction(self.actions[entry])
        return menu

    def pop_up(self, entries: Entries, at: QPoint) -> QMenu:
        self.refresh()
        menu = self.menu(entries)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(at)
        return menu

    def refresh(self) -> None:
        for name, spec in self._table.items():
            action = self.actions[name]
            if spec.enabled:
                action.setEnabled(bool(spec.enabled(self._parts)))
            if spec.checked:
                action.setChecked(bool(spec.checked(self._parts)))
            if spec.caption and menu_text(caption := spec.caption(self._parts)) != action.text():
                action.setText(menu_text(caption))
                _explain(action, tr(spec.hint) or caption)

    def _make(self, name: str) -> QAction:
        spec = self._table[name]
        action = QAction(tr(spec.text), self._group)
        action.setObjectName(name)
        action.setCheckable(spec.checked is not None)
        action.setShortcuts(QKeySequence.listFromString(spec.keys) if spec.keys else [])
        action.setShortcutVisibleInContextMenu(True)
        action.setAutoRepeat(spec.repeats)
        # Left to itself, Qt would drop a button's ellipsis.
        action.setIconText(tr(spec.short) or ("" if spec.caption else tr(spec.text)))
        action.setIconVisibleInMenu(False)
        if spec.icon:
            action.setIcon(theme.icon(spec.icon))
        _explain(action, tr(spec.hint or spec.text))
        return action

    def _run(self, action: QAction) -> None:
        self.about_to_run.emit(action.objectName())
        try:
            self._table[action.objectName()].run(self._parts)
        except InputError as error:
            self.refused.emit(error)
        self.refresh()


def _explain(action: QAction, text: str) -> None:
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip(tip(f"{text}   {keys}".strip()))
