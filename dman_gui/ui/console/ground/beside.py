"""Shares the width of the console's left part between the timeline and the map."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from dman_gui.ui.common.event_filters import OnLayoutChange
from dman_gui.ui.common.preferences import Preferences
from dman_gui.ui.common.widgets import column, panel
from dman_gui.ui.console.session import Session
from dman_gui.ui.map.dock import Dock, Place
from dman_gui.ui.timeline.columns import width_for
from dman_gui.ui.timeline.view import Timeline

_LEAST_USEFUL_WIDTH = 340
_USUAL_SIDE_WIDTH = 510


def has_room_for_map(window: QWidget, session: Session) -> bool:
    airport = session.scenario.airport
    timeline = width_for(airport, session.editor.shown, fixes=False, tight=True)
    spare = window.width() - _USUAL_SIDE_WIDTH - timeline
    return airport.layout is not None and spare >= _LEAST_USEFUL_WIDTH


class Beside(QSplitter):
    """The fix ladders make way for the map if both do not fit, unless the user asks for them."""

    def __init__(
        self, timeline: Timeline, dock: Dock, session: Session, preferences: Preferences
    ) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self._timeline, self._dock, self._session = timeline, dock, session
        self._preferences = preferences
        self._fixes = {name: preferences.text(name) for name in ("fixes", "fixes_beside_map")}
        self._map_width = preferences.text("map_width")
        self._basis: object = None
        self.setHandleWidth(8)
        self.setChildrenCollapsible(False)
        self.addWidget(panel(column(timeline, margin=4)))
        self.addWidget(dock.slot)
        self.splitterMoved.connect(self._remember_width)
        OnLayoutChange(self, self.refresh)

    def toggle_fixes(self) -> None:
        name = self._fixes_name()
        self._fixes[name] = "false" if self._timeline.fixes_shown else "true"
        self._preferences.put(name, self._fixes[name])
        self.refresh()

    def refresh(self) -> None:
        airport, width = self._session.scenario.airport, self.width() - self.handleWidth()
        chosen = self._fixes[self._fixes_name()]
        shown = self._session.editor.shown
        least, most = (
            width_for(airport, shown, fixes=fixes, tight=True) for fixes in (False, True)
        )
        if self._basis == (basis := (least, most, width, chosen, self._dock.place)):
            return
        self._basis, own = basis, int(self._map_width) if self._map_width.isdecimal() else 0
        both_fit = width - most >= (own or _LEAST_USEFUL_WIDTH + 100)
        fixes = chosen != "false" if chosen or self._dock.place is not Place.INSIDE else both_fit
        if fixes != self._timeline.fixes_shown:
            self._timeline.show_fixes(fixes)
        spare = width - (most if fixes else least)
        map_width = own or max(min(spare, width // 2), min(_LEAST_USEFUL_WIDTH, width // 3))
        self.setSizes([width - map_width, map_width])

    def _fixes_name(self) -> str:
        return "fixes_beside_map" if self._dock.place is Place.INSIDE else "fixes"

    def _remember_width(self) -> None:
        self._map_width = str(self.sizes()[1])
        self._preferences.put("map_width", self._map_width)
