"""Playing and pausing the scenario's clock."""

from PySide6.QtCore import QElapsedTimer, QObject, QTimer, Signal

from dman_gui.language import tr
from dman_gui.live.events.progress import SetClock
from dman_gui.model.times import MINUTE, Time
from dman_gui.ui.console.session import Session
from dman_gui.ui.timeline.view import Timeline

SPEEDS = (1, 2, 5, 10, 30, 60)

_TICK_MS = 100


class Clock(QObject):
    changed = Signal()

    def __init__(self, session: Session, timeline: Timeline) -> None:
        super().__init__(session)
        self.speed = 1
        self.fly_as_planned = False
        """Flights start up and take off on time by themselves."""
        self._session, self._timeline = session, timeline
        self._owed_s = 0.0
        self._watch = QElapsedTimer()
        self._timer = QTimer(self, interval=_TICK_MS)
        self._timer.timeout.connect(self._tick)
        session.closing.connect(self._timer.stop)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def start_time(self) -> Time | None:
        """A round minute shortly before the first start-up of the flights in view."""
        shown = self._session.editor.shown
        flights = shown.plan.flights if shown else ()
        ahead = [planned for planned in flights if planned.ttot >= self._timeline.scale.start]
        first = min((planned.start_at for planned in ahead or flights), default=None)
        return None if first is None else (first // MINUTE - 1) * MINUTE

    def toggle(self) -> None:
        if self.playing:
            self.pause()
            return
        if self._session.scenario.now is None:
            self._session.do(SetClock(self.start_time(), fly_as_planned=True))
        if not self.fly_as_planned:
            text = tr("Step each flight on with N, or choose Clock › Flights leave as planned.")
            self._session.said.emit(text, "accent")
        self._owed_s = 0
        self._watch.start()
        self._timer.start()
        self.changed.emit()

    def pause(self) -> None:
        self._timer.stop()
        self.changed.emit()

    def toggle_flying(self) -> None:
        self.fly_as_planned = not self.fly_as_planned

    def change_speed(self, step: int) -> None:
        self.speed = SPEEDS[(SPEEDS.index(self.speed) + step) % len(SPEEDS)]
        self.changed.emit()

    def _tick(self) -> None:
        now = self._session.scenario.now
        if now is None:
            self.pause()
            return
        # Time that passes during a search is owed, so the clock never runs slow.
        self._owed_s += self._watch.restart() / 1000 * self.speed
        if self._owed_s >= 1 and self._session.current_outcome:
            seconds, self._owed_s = divmod(self._owed_s, 1)
            self._session.editor.tick(now + int(seconds), fly_as_planned=self.fly_as_planned)
