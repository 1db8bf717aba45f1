"""What is due on the console's day, and doing it with one key."""

from PySide6.QtCore import QObject

from dman_gui.language import tr
from dman_gui.live.events.progress import SetState, StartUp
from dman_gui.model.flight import FlightState
from dman_gui.model.times import hhmmss
from dman_gui.rules.due import Cue, CueKind, cues, first_due
from dman_gui.ui.console.session import Session


class Due(QObject):
    """The cues of the plan on screen."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._cues: list[Cue] = []
        self._basis: tuple[object, object] = (None, None)

    @property
    def cues(self) -> list[Cue]:
        """Judged by the newest reports, even while the plan for those is still being made."""
        shown, scenario = self._session.editor.shown, self._session.scenario
        if shown is not self._basis[0] or scenario is not self._basis[1]:
            self._basis = (shown, scenario)
            self._cues = cues(scenario, shown.plan) if shown else []
        return self._cues

    @property
    def first(self) -> Cue | None:
        return first_due(self.cues, self._session.selected)

    def do_first(self) -> None:
        cue, now = self.first, self._session.scenario.now
        if cue is None or now is None:
            return
        flight = cue.planned.flight
        self._session.select(flight.id, reveal=False)
        if cue.kind is CueKind.START:
            refusal = self._session.do(StartUp(flight.id))
            text = tr("{flight} started at {time}. Backspace takes that back.")
        else:
            refusal = self._session.do(SetState(flight.id, FlightState.AIRBORNE))
            text = tr("{flight} airborne at {time}. Backspace takes that back.")
        if refusal is None:
            self._session.said.emit(text.format(flight=flight.callsign, time=hhmmss(now)), "good")
