"""Recording what flights do, saying what was recorded, and taking a mistake back."""

from functools import partial

from PySide6.QtCore import QObject

from dman_gui.language import tr, worded
from dman_gui.live.events.progress import Retraction, SetState, StartUp
from dman_gui.model.flight import ACTUAL_TIMES, Flight, FlightState
from dman_gui.model.times import hhmmss
from dman_gui.rules.due import why_no_takeoff
from dman_gui.ui.common.wording import state_name
from dman_gui.ui.console.session import Session


class Reports(QObject):
    """Undo leaves reports alone, so this remembers the last one for Backspace."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self._last: Flight | None = None

    @property
    def last(self) -> Flight | None:
        """The flight of the newest report, unless something else has changed it since."""
        flight = self._last
        return flight if flight and self._session.scenario.by_id.get(flight.id) == flight else None

    def record(self, report: SetState | StartUp) -> None:
        """A take-off that breaks a rule is recorded too, with a warning: it may be a misclick."""
        breach = self._breach(report)
        if self._session.do(report):
            return
        flight = self._session.scenario.by_id[report.flight_id]
        if flight.state not in ACTUAL_TIMES:
            return
        self._last = flight
        text = tr("{flight}: {state} at {time}. Backspace takes that back.").format(
            flight=flight.callsign,
            state=state_name(flight.state),
            time=hhmmss(flight.actual_times[flight.state]),
        )
        if breach:
            self._session.editor.add_notices([breach])
            text = tr("{breach}. If it has not left, press Backspace.").format(
                breach=worded(breach)
            )
        self._session.said.emit(text, "bad" if breach else "good")

    def take_back(self, flight: Flight | None) -> None:
        if flight is None:
            return
        targets = self._session.scenario.memory.targets.get(flight.id)
        if self._session.do(self._session.editor.retraction(flight)):
            return
        now = self._session.scenario.by_id[flight.id]
        text = tr("{flight} is back to {state}.")
        self._session.said.emit(
            text.format(flight=flight.callsign, state=state_name(now.state)), "warning"
        )
        restore = partial(self._restore, Retraction(flight, targets, now))
        self._session.offered.emit(tr("Restore the report"), restore)

    def _restore(self, retraction: Retraction) -> None:
        if self._session.scenario.by_id.get(retraction.after.id) == retraction.after:
            self._session.do(retraction)

    def _breach(self, report: SetState | StartUp) -> str:
        """Empty unless the report is of a take-off that breaks a rule."""
        scenario, shown = self._session.scenario, self._session.editor.shown
        planned = shown.plan.by_id.get(report.flight_id) if shown else None
        leaves = isinstance(report, SetState) and report.state is FlightState.AIRBORNE
        flight = scenario.by_id[report.flight_id]
        if not leaves or planned is None or scenario.now is None or flight.atot is not None:
            return ""
        return why_no_takeoff(scenario, flight, planned.runway)
