"""Connects the map to the console's day: the selection, the clock and the preview."""

from collections.abc import Mapping

from PySide6.QtCore import QObject, QPoint, QPointF, QTimer, Signal
from PySide6.QtGui import QAction

from dman_gui.model.answers import Outcome
from dman_gui.model.times import MINUTE, Time
from dman_gui.rules.timing import round_down
from dman_gui.rules.tracks.journeys import PARKED_S
from dman_gui.ui.common.clock import Clock
from dman_gui.ui.console.due import Due
from dman_gui.ui.console.ground.bar import NoLayout, PreviewBar
from dman_gui.ui.console.ground.taxiways import offer_closures
from dman_gui.ui.console.session import Session
from dman_gui.ui.map.dock import Dock, Place
from dman_gui.ui.map.feed import Feed
from dman_gui.ui.map.gestures import MapGestures
from dman_gui.ui.map.traffic import Situation

_REVEAL_AFTER_MS = 300
"""The marks of a flight that has just been picked up are worked out first."""
_LEEWAY_S = 2 * MINUTE
_FIRST_SHOWN_AFTER_S = 20
"""Without a clock, the map begins with the first take-off under way."""


class MapPanel(QObject):
    """The map shows the clock's time, unless a moment of the plan is previewed."""

    previewed = Signal(object)
    """The time, or None."""
    menu_requested = Signal(object, object, QPoint)
    """Like the timeline's: the flight or arrival, no time, and where on the screen."""

    def __init__(self, dock: Dock, session: Session, clock: Clock, due: Due) -> None:
        super().__init__(session)
        self.feed = Feed(dock.map, session.threads, clock)
        self.bar: PreviewBar | None = None
        self.no_layout: NoLayout | None = None
        self.preview: Time | None = None
        """The moment that the user has chosen."""
        self._dock, self._map, self._session, self._due = dock, dock.map, session, due
        self._had_clock = False
        gestures = MapGestures(dock.map)
        gestures.selected.connect(self._select)
        gestures.menu_requested.connect(self._ask_for_menu)
        gestures.hovered.connect(self._point_at)
        gestures.ground_clicked.connect(self._click_ground)
        self._reveal = QTimer(self, interval=_REVEAL_AFTER_MS, singleShot=True)
        self._reveal.timeout.connect(self._reveal_selection)
        session.reveal_requested.connect(self._reveal.start)
        session.closing.connect(self.forget)

    def build(self, actions: Mapping[str, QAction]) -> None:
        """Make what has words afresh."""
        for old in filter(None, (self.bar, self.no_layout)):
            old.hide()
            old.deleteLater()
        self.bar, self.no_layout = PreviewBar(actions), NoLayout(actions)
        self.bar.chosen.connect(self.show_moment)
        self._dock.pane.setStretch(0, 1)
        self._dock.pane.addWidget(self.bar)
        self._dock.pane.addWidget(self.no_layout)
        self._dock.share(actions.values())

    def forget(self) -> None:
        self.preview = None
        self._reveal.stop()
        self.feed.show(None)

    def show_moment(self, moment: Time | None) -> None:
        self.preview = moment
        self.refresh()

    def refresh(self) -> None:
        session, shown = self._session, self._session.editor.shown
        now, has_layout = session.scenario.now, session.scenario.airport.layout is not None
        has_caught_up = now is not None and self.preview is not None and self.preview <= now
        if has_caught_up or self._had_clock != (now is not None):
            self.preview, self._had_clock = None, now is not None
        if self.bar and self.no_layout:
            self._map.setVisible(has_layout)
            self.bar.setVisible(has_layout)
            self.no_layout.setHidden(has_layout)
        moment = None
        if shown and self.bar and has_layout and self._dock.place is not Place.HIDDEN:
            first, last = _span(shown, now)
            moment = self.preview if self.preview is None else max(first, min(self.preview, last))
            if moment is None and now is None:
                moment = min(
                    (p.ttot + _FIRST_SHOWN_AFTER_S for p in shown.plan.flights), default=first
                )
            self.bar.show_moment(moment or first, first, last, has_clock=now is not None)
            due = frozenset(cue.planned.flight.id for cue in self._due.cues if cue.due)
            self.feed.show(Situation(shown, now, moment, session.selected, due))
        else:
            self.feed.show(None)
        self.previewed.emit(moment)

    def _select(self, aircraft: int) -> None:
        if aircraft in self._session.scenario.by_id:
            self._session.select(aircraft)

    def _ask_for_menu(self, aircraft: int, at: QPoint) -> None:
        scenario = self._session.scenario
        arrival = next((each for each in scenario.arrivals if each.id == aircraft), None)
        if subject := scenario.by_id.get(aircraft, arrival):
            self.menu_requested.emit(subject, None, at)

    def _reveal_selection(self) -> None:
        """Without a clock, the map goes to a moment at which the flight is on the ground."""
        planned, scene = self._session.planned, self._map.scene
        if planned is None or scene is None:
            return
        is_there = planned.start_at - PARKED_S <= self.feed.moment <= planned.ttot + MINUTE
        if self._session.scenario.now is None and not is_there:
            self.show_moment((planned.start_at + planned.ttot) // 2)
        elif planned.flight.id not in (symbol.target.track.id for symbol in self._map.symbols):
            for track, _ in scene.targets:
                if track.id == planned.flight.id:
                    self._map.reveal(track.position)

    def _point_at(self, pixel: QPointF | None) -> None:
        self._map.highlight(self.feed.taxiway_at(pixel))

    def _click_ground(self, pixel: QPointF) -> None:
        if section := self.feed.taxiway_at(pixel):
            minute, at = round_down(int(self.feed.moment), MINUTE), self._map.mapToGlobal(pixel)
            offer_closures(self._map, self._session, section, minute, at.toPoint())
        else:
            self._session.select(None)


def _span(outcome: Outcome, now: Time | None) -> tuple[Time, Time]:
    """The first and the last moment that can be shown."""
    times = [time for planned in outcome.plan.flights for time in (planned.start_at, planned.ttot)]
    times += (arrival.eldt for arrival in outcome.scenario.arrivals)
    first = min(times, default=_LEEWAY_S) - _LEEWAY_S if now is None else now
    return first, max([first, *times]) + _LEEWAY_S
