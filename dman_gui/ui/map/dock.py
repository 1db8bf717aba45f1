"""Where a window's map is: inside the window, in one of its own, or hidden."""

from collections.abc import Callable, Iterable
from enum import StrEnum
from typing import Protocol

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QCloseEvent
from PySide6.QtWidgets import QWidget

from dman_gui.language import N_, tr
from dman_gui.ui.common.actions import Action
from dman_gui.ui.common.event_filters import OnLayoutChange
from dman_gui.ui.common.main_window import MainWindow
from dman_gui.ui.common.widgets import column, holder, panel
from dman_gui.ui.map.view import GroundMap


class Place(StrEnum):
    """The preferences store these values."""

    HIDDEN = "hidden"
    INSIDE = "inside"
    APART = "apart"


class _OwnWindow(QWidget):
    closed_by_user = Signal()

    def closeEvent(self, event: QCloseEvent) -> None:
        if event.spontaneous():
            self.closed_by_user.emit()


class Dock(QObject):
    """Moves the map between `slot` and a window of its own, and remembers the user's choice."""

    moved = Signal()

    def __init__(
        self,
        window: MainWindow,
        name: str,
        suits: Callable[[], object],
        is_possible: Callable[[], object] = lambda: True,
    ) -> None:
        """Until the user has chosen, the map is inside the window whenever it `suits`."""
        super().__init__(window)
        self.map = GroundMap()
        self.pane = column(self.map, spacing=4, margin=4)
        """A window may add its own controls."""
        self.slot = panel(column())
        self.own_window = _OwnWindow(window, Qt.WindowType.Window)
        self.place = Place.HIDDEN
        self._window, self._name, self._suits = window, name, suits
        self.is_possible = is_possible
        self._content = holder(self.pane)
        self._chosen = next((p for p in Place if p == window.preferences.text(name)), None)
        self._content.setParent(self.slot)
        self.slot.hide()
        self.own_window.setLayout(column())
        self.own_window.closed_by_user.connect(self.toggle_apart)
        if not self.own_window.restoreGeometry(window.preferences.state(f"{name}_geometry")):
            self.own_window.resize(1100, 760)
        OnLayoutChange(window, self.refresh)

    def toggle(self) -> None:
        self._choose(Place.INSIDE if self.place is Place.HIDDEN else Place.HIDDEN)

    def toggle_apart(self) -> None:
        self._choose(Place.INSIDE if self.place is Place.APART else Place.APART)

    def share(self, actions: Iterable[QAction]) -> None:
        """Let the keys of these work in the map's own window, in place of any before."""
        for old in self.own_window.actions():
            self.own_window.removeAction(old)
        self.own_window.addActions(list(actions))
        self.own_window.setWindowTitle(tr("Map – DMAN"))
        self.map.setAccessibleName(tr("Map"))

    def refresh(self, *, is_asked_for: bool = False) -> None:
        place = self._chosen or (Place.INSIDE if self._suits() else Place.HIDDEN)
        place = place if self.is_possible() else Place.HIDDEN
        if place is self.place or not self._window.isVisible():
            return
        self.place = place
        layout = (self.own_window if place is Place.APART else self.slot).layout()
        assert layout is not None
        layout.addWidget(self._content)
        self._content.show()
        self.slot.setVisible(place is Place.INSIDE)
        self.own_window.setVisible(place is Place.APART)
        if place is Place.APART and not is_asked_for:
            self._window.activateWindow()
        self.moved.emit()

    def close(self) -> None:
        self._window.preferences.put(f"{self._name}_geometry", self.own_window.saveGeometry())
        self.own_window.hide()

    def _choose(self, place: Place) -> None:
        self._chosen = place
        self._window.preferences.put(self._name, place.value)
        self.refresh(is_asked_for=True)


class HasMap(Protocol):
    """What the actions of `MAP_ACTIONS` need of a window."""

    dock: Dock


# fmt: off
MAP_ACTIONS: dict[str, Action[HasMap]] = {
    "map": Action(N_("Map"), lambda w: w.dock.toggle(), "M", lambda w: w.dock.is_possible(),
        lambda w: w.dock.place is not Place.HIDDEN),
    "map_apart": Action(N_("Map in its own window"), lambda w: w.dock.toggle_apart(), "Shift+M",
        lambda w: w.dock.is_possible(), lambda w: w.dock.place is Place.APART, icon="apart"),
    "map_fit": Action(N_("Show the whole airport"), lambda w: w.dock.map.fit(), "Ctrl+0",
        lambda w: w.dock.place is not Place.HIDDEN, icon="fit"),
}
# fmt: on
