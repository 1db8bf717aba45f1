"""Why a flight does not leave sooner."""

from bisect import bisect_left
from collections.abc import Iterator

from dman_gui.model.answers import Outcome, Reason
from dman_gui.model.flight import SLOT_OPENS_S, FlightState
from dman_gui.model.measures import Closure, StartupStop
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import MINUTE, duration, hhmm, hhmmss
from dman_gui.rules.departures import Departure
from dman_gui.rules.runways import outages
from dman_gui.rules.separation import Separation


class Reasons:
    """Cheap to make and to ask: it runs no search."""

    def __init__(self, outcome: Outcome) -> None:
        self._scenario, self._plan = outcome.scenario, outcome.plan
        self._separation = Separation(outcome.scenario)

    def of(self, flight_id: int) -> Reason | None:
        """None for a flight with no delay."""
        planned = self._plan.by_id.get(flight_id)
        if planned is None or not planned.delay_s:
            return None
        if planned.flight.state is FlightState.AIRBORNE:
            return Reason(flight_id=flight_id, text=f"took off at {hhmmss(planned.ttot)}")
        text = next(self._own_limits(planned), None)
        if text is None and (behind := self._behind(planned)):
            return behind
        return Reason(flight_id=flight_id, text=text or self._kept_time(planned))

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
            if isinstance(measure, StartupStop) and measure.end == planned.tsat:
                yield f"start-ups are stopped until {hhmm(measure.end)}"
        after_s = scenario.airport.runways[planned.runway].after_arrival_s
        for arrival in scenario.arrivals:
            if arrival.eldt + after_s == ttot and arrival.runway == planned.runway:
                yield f"{duration(after_s)} behind the landing of {arrival.callsign}"

    def _kept_time(self, planned: PlannedFlight) -> str:
        flight, now = planned.flight, self._scenario.now
        before = self._scenario.published.get(flight.id)
        if flight.at_runway is not None:
            return "waiting at the runway for its clearance"
        if flight.aobt is not None and flight.aobt == planned.tsat:
            return f"off-block at {hhmmss(flight.aobt)}"
        if flight.state.started:
            return "keeps the TTOT of its start-up approval"
        issued = before is not None and before.issued is not None
        if now is not None and (not issued or planned.tsat < now + MINUTE):
            return "has not started up yet, and cannot do so in the past"
        if flight.ardt == planned.tsat:
            return f"reported ready at {hhmmss(planned.tsat)}"
        return "keeps its issued TSAT" if issued else "keeps its published time"


def _ttot(planned: PlannedFlight) -> int:
    return planned.ttot


def _departure(planned: PlannedFlight) -> Departure:
    flight, etot = planned.flight, planned.etot
    return Departure(flight, planned.runway, planned.wake, planned.taxi_s, etot, etot, None)
