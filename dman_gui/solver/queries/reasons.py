"""Why a flight does not leave sooner."""

from bisect import bisect_left
from collections.abc import Iterator

from dman_gui.model.answers import Outcome, Reason
from dman_gui.model.flight import SLOT_OPENS_S, TSAT_WINDOW_S, FlightState
from dman_gui.model.measures import Closure, StartupStop
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import duration, hhmm, hhmmss
from dman_gui.rules.departures import Departure
from dman_gui.rules.runways import outages
from dman_gui.rules.separation import Separation

_REPORTS = {
    FlightState.READY: "reported ready",
    FlightState.APPROVED: "start-up approved",
    FlightState.OFF_BLOCK: "off-block",
}
_NOT_YET = {
    FlightState.PLANNED: "has not called yet",
    FlightState.READY: "ready, and waiting for its start-up approval",
    FlightState.APPROVED: "has not left its stand yet",
    FlightState.OFF_BLOCK: "has not reached the runway yet",
}


class Reasons:
    """Cheap to make and to ask: it runs no search."""

    def __init__(self, outcome: Outcome) -> None:
        self._scenario, self._plan = outcome.scenario, outcome.plan
        self._separation = Separation(outcome.scenario)

    def of(self, flight_id: int) -> Reason | None:
        """None for a flight with no delay, and for a wait that no rule explains."""
        planned = self._plan.by_id.get(flight_id)
        if planned is None or not planned.delay_s:
            return None
        if planned.flight.state is FlightState.AIRBORNE:
            return Reason(flight_id=flight_id, text=f"took off at {hhmmss(planned.ttot)}")
        text = next(self._own_limits(planned), None)
        if text is None and (behind := self._behind(planned)):
            return behind
        text = text or self._own_progress(planned) or self._tsat_window(planned)
        return Reason(flight_id=flight_id, text=text) if text else self._chosen_order(planned)

    def chain(self, flight_id: int) -> list[Reason]:
        """The flight's reason, then that of the flight it waits for, back to the first cause."""
        chain = []
        reason = self.of(flight_id)
        while reason:
            chain.append(reason)
            reason = None if reason.behind_id is None else self.of(reason.behind_id)
        return chain

    def _behind(self, planned: PlannedFlight) -> Reason | None:
        flights, ttot = self._plan.flights, planned.ttot
        first = bisect_left(flights, ttot - self._separation.longest_s, key=_ttot)
        for leader in reversed(flights[first : bisect_left(flights, ttot, key=_ttot)]):
            pair = _departure(leader), _departure(planned)
            # A second earlier, so that an interval is found that ended just as the flight left.
            gap = self._separation.gap(*pair, (leader.ttot, ttot - 1))
            if leader.ttot + gap.seconds >= ttot:
                text = f"{duration(ttot - leader.ttot)} behind {leader.flight.callsign}, {gap.name}"
                return Reason(flight_id=planned.flight.id, text=text, behind_id=leader.flight.id)
        return None

    def _chosen_order(self, planned: PlannedFlight) -> Reason | None:
        """A flight that was put behind one with which it has no gap leaves in the same second."""
        own = planned.flight.id
        for choice in self._plan.choices:
            mover = choice.flight_id
            for leader_id in choice.ahead if mover == own else [mover] * (own in choice.behind):
                leader = self._plan.by_id.get(leader_id)
                if leader and leader.ttot == planned.ttot:
                    text = f"chosen to follow {leader.flight.callsign}"
                    return Reason(flight_id=own, text=text, behind_id=leader_id)
        return None

    def _own_limits(self, planned: PlannedFlight) -> Iterator[str]:
        scenario, flight, ttot = self._scenario, planned.flight, planned.ttot
        if flight.pin == ttot:
            yield f"pinned to {hhmmss(ttot)}"
        if flight.ctot is not None and ttot == flight.ctot - SLOT_OPENS_S:
            yield f"its slot opens at {hhmm(ttot)}, CTOT {hhmm(flight.ctot)}"
        for period, cause in outages(scenario, planned.runway):
            if period.end == ttot:
                why = "closed" if isinstance(cause, Closure) else "not in use"
                yield f"runway {planned.runway} is {why} until {hhmm(ttot)}"
        for measure in scenario.measures:
            if isinstance(measure, StartupStop) and measure.end == ttot - planned.taxi_s:
                yield f"start-ups are stopped until {hhmm(measure.end)}"
        after_s = scenario.airport.runways[planned.runway].after_arrival_s
        for arrival in scenario.arrivals:
            if arrival.eldt + after_s == ttot and arrival.runway == planned.runway:
                yield f"{duration(after_s)} behind the landing of {arrival.callsign}"

    def _own_progress(self, planned: PlannedFlight) -> str | None:
        flight = planned.flight
        if planned.ttot != planned.earliest:
            return None
        if (
            flight.bound_for not in ("", planned.runway)
            and flight.state is not FlightState.APPROVED
        ):
            return f"taxiing on from runway {flight.bound_for} to {planned.runway}"
        if flight.state is FlightState.AT_RUNWAY:
            return "waiting at the runway for its clearance"
        left = planned.ttot - planned.taxi_s
        for state, words in _REPORTS.items():
            if flight.state is state and flight.actual_times.get(state) == left:
                return f"{words} at {hhmmss(left)}"
        return _NOT_YET[flight.state]

    def _tsat_window(self, planned: PlannedFlight) -> str | None:
        tsat = planned.issued_tsat
        if tsat is not None and planned.ttot - planned.taxi_s == tsat - TSAT_WINDOW_S:
            return f"the window of its TSAT {hhmm(tsat)} opens at {hhmm(tsat - TSAT_WINDOW_S)}"
        return None


def _ttot(planned: PlannedFlight) -> int:
    return planned.ttot


def _departure(planned: PlannedFlight) -> Departure:
    flight, etot = planned.flight, planned.etot
    return Departure(flight, planned.runway, planned.wake, planned.taxi_s, etot, planned.earliest)
