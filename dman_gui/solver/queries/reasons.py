"""Why a flight does not leave sooner."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from dman_gui.model.answers import Outcome, Reason
from dman_gui.model.flight import TSAT_WINDOW_S, FlightState
from dman_gui.model.measure_texts import why_stopped
from dman_gui.model.measures import Closure
from dman_gui.model.messages import Message, joined
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.times import Period, Time, duration, hhmm, hhmmss
from dman_gui.rules.breaches import arrival_name
from dman_gui.rules.departures import Departure, resolve
from dman_gui.rules.detours import detours_of
from dman_gui.rules.landings import hold_s
from dman_gui.rules.runways import outages
from dman_gui.rules.separation import Separation
from dman_gui.rules.starts import start_holds, startup_stops

_NOT_YET = {
    FlightState.PLANNED: Message("reason.not-called", "has not called yet"),
    FlightState.READY: Message(
        "reason.not-approved", "ready, and waiting for its start-up approval"
    ),
    FlightState.APPROVED: Message("reason.on-stand", "has not left its stand yet"),
    FlightState.OFF_BLOCK: Message("reason.taxiing", "has not reached the runway yet"),
    FlightState.AT_RUNWAY: Message("reason.not-cleared", "waiting at the runway for its clearance"),
}


class _Restriction(NamedTuple):
    """A period in which a flight could not take off even if it were the only one."""

    period: Period
    text: Message


class Reasons:
    """Explains the delays of one plan. It runs no search, so it is cheap to make and to ask."""

    def __init__(self, outcome: Outcome) -> None:
        self._scenario, self._plan = outcome.scenario, outcome.plan
        self._separation = Separation(outcome.scenario)

    def of(self, flight_id: int, *, with_main_cause: bool = True) -> Reason | None:
        """None for a flight with no delay, and for a wait that no rule explains."""
        planned = self._plan.by_id.get(flight_id)
        if planned is None or not planned.delay_s:
            return None
        time = hhmmss(planned.ttot)
        if planned.flight.state is FlightState.AIRBORNE:
            return _reason(planned, Message("reason.airborne", "took off at {time}", time=time))
        if planned.flight.pin == planned.ttot:
            return _reason(planned, Message("reason.pinned", "pinned to {time}", time=time))
        restrictions = list(self._restrictions(planned))
        last = self._last_cause(planned, restrictions) if planned.ttot > planned.etot else None
        if last is None:
            return _reason(planned, _extra_taxi(planned)) if planned.extra_taxi_s else None
        if not with_main_cause:
            return last
        wait = self._with_main_cause(planned, restrictions, last)
        if not planned.extra_taxi_s:
            return wait
        return _reason(planned, _then(_extra_taxi(planned), wait.text), wait.behind_id)

    def chain(self, flight_id: int) -> list[Reason]:
        """The flight's reason, then that of the flight it waits for, back to the first cause."""
        chain = []
        reason = self.of(flight_id)
        while reason:
            chain.append(reason)
            # The main cause of those ahead is often the same, and would be said again and again.
            ahead = reason.behind_id
            reason = None if ahead is None else self.of(ahead, with_main_cause=False)
        return chain

    def _last_cause(
        self, planned: PlannedFlight, restrictions: list[_Restriction]
    ) -> Reason | None:
        """What the flight is waiting for in the second before its TTOT."""
        text = next((text for period, text in restrictions if period.end == planned.ttot), None)
        text = text or self._landing(planned)
        if text is None and (behind := self._behind(planned)):
            return behind
        text = text or _own_progress(planned) or _tsat_window(planned)
        return (
            _reason(planned, text) if text else self._chosen_order(planned) or self._turn(planned)
        )

    def _with_main_cause(
        self, planned: PlannedFlight, restrictions: list[_Restriction], last: Reason
    ) -> Reason:
        """If the flight would have most of its delay with no other traffic, say that first."""
        waits = self._waits_alone(planned, restrictions)
        wait_s = planned.ttot - planned.etot
        if 2 * sum(waits.values()) <= wait_s:
            return last
        cause = max(waits, key=waits.__getitem__)
        if waits[cause] >= wait_s:
            return last
        text = Message(
            "reason.share",
            "{cause} ({time} of its delay)",
            cause=cause,
            time=duration(waits[cause]),
        )
        if cause != last.text:
            text = _then(text, last.text)
        return _reason(planned, text, last.behind_id)

    def _waits_alone(
        self, planned: PlannedFlight, restrictions: list[_Restriction]
    ) -> dict[Message, int]:
        """How long each cause would hold the flight if there were no other traffic."""
        waits, flight = {}, planned.flight
        if flight.asrt is not None and self._called_late(planned):
            late = _Restriction(Period(None, flight.asrt + planned.taxi_s), _ready_at(flight.asrt))
            restrictions = [late, *restrictions]
        time = planned.etot
        # The clock may already have carried the flight into a restriction that began later.
        for soonest in (planned.etot, planned.earliest):
            time = max(time, soonest)
            while ends := {p.end: text for p, text in restrictions if p.end and p.holds(time)}:
                end = min(max(ends), planned.ttot)
                if end <= time:
                    break
                waits[ends[max(ends)]], time = end - time, end
        return waits

    def _called_late(self, planned: PlannedFlight) -> bool:
        """With a clock, a crew that calls at its TSAT is not late, however long after its TOBT."""
        targets = self._plan.targets[planned.flight.id]
        return self._scenario.now is None or targets.queued_at == planned.flight.asrt

    def _restrictions(self, planned: PlannedFlight) -> Iterator[_Restriction]:
        flight, runway = planned.flight, planned.runway
        if slot := self._scenario.airport.slot_of(flight):
            text = Message(
                "reason.slot",
                "its slot opens at {time}, CTOT {ctot}",
                time=hhmm(slot.opens),
                ctot=hhmm(slot.ctot),
            )
            yield _Restriction(Period(None, slot.opens), text)
        for period, cause in outages(self._scenario, runway):
            if period.end is not None:
                yield _Restriction(period, _outage(runway, period.end, isinstance(cause, Closure)))
        departure = _departure(planned)
        if detours_of(self._scenario):
            (departure,) = resolve(self._scenario, {flight.id: runway}, [flight])
        for period, stop in start_holds(departure, startup_stops(self._scenario)):
            # A detour has a reason of its own.
            if not (planned.detour.seconds and period.end == departure.can_start + planned.taxi_s):
                yield _Restriction(period, why_stopped(stop))

    def _landing(self, planned: PlannedFlight) -> Message | None:
        airport, runway = self._scenario.airport, planned.runway
        after_s = airport.runways[runway].after_arrival_s
        for arrival in self._scenario.arrivals:
            if arrival.eldt + after_s == planned.ttot and hold_s(airport, runway, arrival.runway):
                return Message(
                    "reason.landing",
                    "{gap} behind the landing of {flight}",
                    gap=duration(after_s),
                    flight=arrival_name(arrival, runway),
                )
        return None

    def _behind(self, planned: PlannedFlight) -> Reason | None:
        flights, ttot = self._plan.flights, planned.ttot
        first = bisect_left(flights, ttot - self._separation.longest_s, key=_ttot)
        for leader in reversed(flights[first : bisect_left(flights, ttot, key=_ttot)]):
            pair = _departure(leader), _departure(planned)
            # A second earlier, so that an interval is found that ended just as the flight left.
            gap = self._separation.gap(*pair, (leader.ttot, ttot - 1))
            if leader.ttot + gap.seconds >= ttot:
                text = Message(
                    "reason.behind",
                    "{gap} behind {flight}, {rule}",
                    gap=duration(ttot - leader.ttot),
                    flight=leader.flight.callsign,
                    rule=gap.name,
                )
                return _reason(planned, text, leader.flight.id)
        return None

    def _chosen_order(self, planned: PlannedFlight) -> Reason | None:
        """A flight that was put behind one with which it has no gap leaves in the same second."""
        own = planned.flight.id
        for choice in self._plan.choices:
            mover = choice.flight_id
            for leader_id in choice.ahead if mover == own else [mover] * (own in choice.behind):
                leader = self._plan.by_id.get(leader_id)
                if leader and leader.ttot == planned.ttot:
                    name = leader.flight.callsign
                    text = Message("reason.chosen", "chosen to follow {flight}", flight=name)
                    return _reason(planned, text, leader_id)
        return None

    def _turn(self, planned: PlannedFlight) -> Reason | None:
        """With runway choice, the shift limit can hold a flight for one on another runway."""
        flights, listed = self._plan.flights, planned.listed_runway or planned.runway
        for other in flights[bisect_left(flights, planned.ttot, key=_ttot) :]:
            if other.ttot > planned.ttot:
                break
            if other is not planned and (other.listed_runway or other.runway) == listed:
                name = other.flight.callsign
                text = Message("reason.turn", "may not pass {flight}: shift limit", flight=name)
                return _reason(planned, text)
        return None


def _reason(planned: PlannedFlight, text: Message, behind_id: int | None = None) -> Reason:
    return Reason(flight_id=planned.flight.id, text=text, behind_id=behind_id)


def _then(first: Message, last: Message) -> Message:
    return Message("reason.then", "{first}; then {last}", first=first, last=last)


def _extra_taxi(planned: PlannedFlight) -> Message:
    closure, _, detour_s = planned.detour
    detour_s = min(detour_s, planned.extra_taxi_s)
    texts = []
    if further_s := planned.extra_taxi_s - detour_s:
        fields = {"time": duration(further_s), "runway": planned.runway}
        texts.append(
            Message("reason.extra-taxi", "{time} longer taxi to runway {runway}", **fields)
        )
    if closure and detour_s:
        fields = {"time": duration(detour_s), "cause": why_stopped(closure)}
        texts.append(Message("reason.detour", "{time} longer taxi, as {cause}", **fields))
    return joined(texts)


def _outage(runway: str, end: Time, is_closed: bool) -> Message:
    fields = {"runway": runway, "time": hhmm(end)}
    if is_closed:
        return Message("reason.closed", "runway {runway} is closed until {time}", **fields)
    return Message("reason.not-in-use", "runway {runway} is not in use until {time}", **fields)


def _ready_at(time: Time) -> Message:
    return Message("reason.ready", "reported ready at {time}", time=hhmmss(time))


def _own_progress(planned: PlannedFlight) -> Message | None:
    flight, state = planned.flight, planned.flight.state
    if planned.ttot != planned.earliest:
        return None
    if flight.bound_for not in ("", planned.runway) and state is not FlightState.APPROVED:
        return Message(
            "reason.rerouted",
            "taxiing on from runway {old} to {new}",
            old=flight.bound_for,
            new=planned.runway,
        )
    left = planned.ttot - planned.taxi_s
    match state if flight.actual_times.get(state) == left else None:
        case FlightState.READY:
            return _ready_at(left)
        case FlightState.APPROVED:
            return Message("reason.approved", "start-up approved at {time}", time=hhmmss(left))
        case FlightState.OFF_BLOCK:
            return Message("reason.off-block", "off-block at {time}", time=hhmmss(left))
    return _NOT_YET[state]


def _tsat_window(planned: PlannedFlight) -> Message | None:
    tsat = planned.issued_tsat
    if tsat is None or planned.ttot - planned.taxi_s != tsat - TSAT_WINDOW_S:
        return None
    return Message(
        "reason.tsat-window",
        "the window of its TSAT {tsat} opens at {time}",
        tsat=hhmm(tsat),
        time=hhmm(tsat - TSAT_WINDOW_S),
    )


def _ttot(planned: PlannedFlight) -> int:
    return planned.ttot


def _departure(planned: PlannedFlight) -> Departure:
    flight, etot = planned.flight, planned.etot
    return Departure(
        *(flight, planned.runway, planned.wake, planned.taxi_s, etot, planned.earliest),
        may_miss_intersection=planned.may_miss_intersection,
    )
