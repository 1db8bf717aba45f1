"""What the menus and buttons do to flights, measures and arrivals: a dialog, or a change."""

from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from dman_gui.live.events.conditions import RemoveArrival, ReplaceMeasure, SetSettings
from dman_gui.live.events.flights import (
    EditFlight,
    ReleaseChoices,
    RemoveFlights,
    set_ctot,
    set_pin,
    set_tobt,
)
from dman_gui.live.events.progress import Acknowledge, SetState, StartUp
from dman_gui.model.choices import Ladder, LadderKind
from dman_gui.model.flight import Arrival, Flight, FlightState
from dman_gui.model.measures import Measure
from dman_gui.model.times import HOUR, MINUTE, Time
from dman_gui.rules.timing import round_down
from dman_gui.ui.common import measure_forms
from dman_gui.ui.common.fields import TimeEntry
from dman_gui.ui.console.dialogs import flights, planning
from dman_gui.ui.console.reports import Reports
from dman_gui.ui.console.session import Session
from dman_gui.ui.timeline.view import Timeline

NEXT_STEPS = {
    FlightState.PLANNED: "ready",
    FlightState.READY: "start",
    FlightState.APPROVED: "off-block",
    FlightState.OFF_BLOCK: "airborne",
    FlightState.AT_RUNWAY: "airborne",
    FlightState.SUSPENDED: "planned",
    FlightState.CANCELLED: "planned",
}
"""The action that usually follows each state. A flight takes three: ready, start, airborne."""

_LOOK_AHEAD_S = 6 * HOUR
"""A time typed for a new flight is more likely to lie ahead than behind."""


class Operations(QObject):
    """Commands on the day. Those for one flight need a flight to be selected."""

    def __init__(
        self, window: QWidget, session: Session, timeline: Timeline, reports: Reports
    ) -> None:
        super().__init__(window)
        self.pointed: tuple[Ladder | None, Time | None] = (None, None)
        """The ladder and the time on which the context menu that is open was opened."""
        self._window, self._session, self._timeline = window, session, timeline
        self._reports = reports

    @property
    def here(self) -> Time:
        """The minute pointed at, else the minute that has begun, else the middle of the view."""
        scale, pointed, now = self._timeline.scale, self.pointed[1], self._session.scenario.now
        if pointed is None and now is not None:
            return round_down(now, MINUTE)
        time = (scale.start + scale.end) / 2 if pointed is None else pointed
        return round(time / MINUTE) * MINUTE

    @property
    def _flight(self) -> Flight:
        flight = self._session.flight
        assert flight is not None
        return flight

    def forget_pointer(self) -> None:
        self.pointed = (None, None)

    def add_flight(self) -> None:
        flights.edit_flight(self._window, self._session, None, self.here + _LOOK_AHEAD_S)

    def add_arrival(self) -> None:
        scenario = self._session.scenario
        runway = self._pointed_at(LadderKind.RUNWAY) or next(iter(scenario.airport.runways))
        arrival = Arrival(id=scenario.next_id, callsign="", eldt=self.here, runway=runway)
        flights.edit_arrival(self._window, self._session, arrival, new=True)

    def add_measure(self, kind: type[Measure]) -> None:
        runway, fix = self._pointed_at(LadderKind.RUNWAY), self._pointed_at(LadderKind.FIX)
        airport, shown = self._session.scenario.airport, self._session.editor.shown
        used = {planned.runway for planned in shown.plan.flights} if shown else set()
        in_use = tuple(name for name in airport.runways if name in used)
        measure = measure_forms.suggest(kind, airport, self.here, runway, fix, in_use)
        planning.edit_measure(self._window, self._session, measure, self.here, new=True)

    def edit(self, subject: object) -> None:
        if isinstance(subject, Flight):
            flight = self._session.scenario.by_id.get(subject.id, subject)
            flights.edit_flight(self._window, self._session, flight, self._around(flight))
        elif isinstance(subject, Arrival):
            flights.edit_arrival(self._window, self._session, subject, new=False)
        elif isinstance(subject, Measure):
            planning.edit_measure(self._window, self._session, subject, self.here, new=False)

    def remove(self, subject: object) -> None:
        if isinstance(subject, Flight):
            self._session.do(RemoveFlights(frozenset({subject.id})))
        elif isinstance(subject, Arrival):
            self._session.do(RemoveArrival(subject))
        elif isinstance(subject, Measure):
            self._session.do(ReplaceMeasure(subject, None))

    def set_tobt(self) -> None:
        entry = TimeEntry(self._flight.tobt, self._around(self._flight), self._session.scenario.now)
        flights.edit_time(self._window, self._session, self._flight, "TOBT", entry, set_tobt)

    def set_ctot(self) -> None:
        entry = TimeEntry(self._flight.ctot, self._takeoff())
        flights.edit_time(self._window, self._session, self._flight, "CTOT", entry, set_ctot)

    def set_pin(self) -> None:
        entry = TimeEntry(self._flight.pin, self._takeoff())
        flights.edit_time(self._window, self._session, self._flight, "TTOT", entry, set_pin)

    def toggle_pin(self) -> None:
        self._session.do(
            set_pin(self._flight.id, self._takeoff() if self._flight.pin is None else None)
        )

    def set_weight(self) -> None:
        flights.edit_weight(self._window, self._session, self._flight)

    def set_entry(self) -> None:
        assert self._session.planned is not None
        flights.edit_entry(self._window, self._session, self._session.planned)

    def toggle_intersection(self) -> None:
        self._session.do(
            EditFlight(self._flight.id, {"intersection": not self._flight.intersection})
        )

    def set_state(self, state: FlightState) -> None:
        self._reports.record(SetState(self._flight.id, state))

    def start(self) -> None:
        self._reports.record(StartUp(self._flight.id))

    def report_state(self) -> None:
        now = self._session.scenario.now
        around = self._around(self._flight) if now is None else now
        flights.edit_state(self._window, self._session, self._flight, around)

    def acknowledge(self) -> None:
        self._session.do(Acknowledge(frozenset({self._flight.id})))

    def release(self) -> None:
        self._session.do(ReleaseChoices(frozenset({self._flight.id})))

    def toggle_ready_first(self) -> None:
        settings = self._session.scenario.settings
        self._session.do(SetSettings(replace(settings, ready_first=not settings.ready_first)))

    def _pointed_at(self, kind: LadderKind) -> str:
        ladder = self.pointed[0]
        return ladder.name if ladder and ladder.kind is kind else ""

    def _around(self, flight: Flight) -> Time:
        return next(
            time for time in (flight.expected_off_block, flight.etot, self.here) if time is not None
        )

    def _takeoff(self) -> Time:
        planned = self._session.planned
        return planned.ttot if planned else self._around(self._flight)
