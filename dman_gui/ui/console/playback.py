"""Running the console's day by its clock."""

from PySide6.QtCore import QObject

from dman_gui.language import tr
from dman_gui.live.events.progress import SetClock
from dman_gui.model.times import MINUTE, Time
from dman_gui.ui.common.clock import Clock
from dman_gui.ui.console.session import Session
from dman_gui.ui.timeline.view import Timeline


class Playback(QObject):
    """Gives the clock's ticks to the editor, whenever that has a plan to move on from."""

    def __init__(self, session: Session, timeline: Timeline) -> None:
        super().__init__(session)
        self.clock = Clock(self, self._is_ready)
        self.fly_as_planned = False
        """Flights call, start up and take off on time by themselves."""
        self._session, self._timeline = session, timeline
        self.clock.ticked.connect(self._advance)
        session.closing.connect(self.clock.pause)

    def start_time(self) -> Time | None:
        """A round minute shortly before the first start-up of the flights in view."""
        shown = self._session.editor.shown
        flights = shown.plan.flights if shown else ()
        ahead = [planned for planned in flights if planned.ttot >= self._timeline.scale.start]
        first = min((planned.start_at for planned in ahead or flights), default=None)
        return None if first is None else (first // MINUTE - 1) * MINUTE

    def toggle(self) -> None:
        if self.clock.playing:
            self.clock.pause()
            return
        if self._session.scenario.now is None:
            self._session.do(SetClock(self.start_time(), fly_as_planned=True))
        if not self.fly_as_planned:
            text = tr("Click Ready on a strip when its pilot calls. Enter does what is due.")
            self._session.said.emit(text, "accent")
        self.clock.play()

    def toggle_flying(self) -> None:
        self.fly_as_planned = not self.fly_as_planned

    def _is_ready(self) -> bool:
        return self._session.current_outcome is not None

    def _advance(self, seconds: int) -> None:
        now = self._session.scenario.now
        if now is None:
            self.clock.pause()
        else:
            self._session.editor.tick(now + seconds, fly_as_planned=self.fly_as_planned)
