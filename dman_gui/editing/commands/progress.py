"""Commands that report the passing of time: the clock, and each flight's way to the runway."""

from dataclasses import dataclass, replace

from dman_gui.editing.commands.flights import flight_of, loosen_choices, name_flights, with_flight
from dman_gui.language import later, tr
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.scenario import Published, Scenario
from dman_gui.model.times import Time, hhmm, hhmmss

_PROGRESS = (
    FlightState.PLANNED,
    FlightState.READY,
    FlightState.APPROVED,
    FlightState.OFF_BLOCK,
    FlightState.AIRBORNE,
)
_ACTIONS = {
    FlightState.PLANNED: later("Return {flight} to planned"),
    FlightState.READY: later("Mark {flight} ready"),
    FlightState.APPROVED: later("Approve start-up of {flight}"),
    FlightState.OFF_BLOCK: later("Mark {flight} off-block"),
    FlightState.AIRBORNE: later("Mark {flight} airborne"),
    FlightState.SUSPENDED: later("Suspend {flight}"),
    FlightState.CANCELLED: later("Cancel {flight}"),
}


@dataclass(frozen=True, slots=True)
class SetClock:
    now: Time | None
    """None turns the clock off."""
    fly_as_planned: bool = False
    """Take it that all due before `now` went as published, instead of still waiting."""

    def label(self, scenario: Scenario) -> str:
        if self.now is None:
            return tr("Turn the clock off")
        return tr("Set the clock to {time}").format(time=hhmm(self.now))

    def apply(self, scenario: Scenario) -> Scenario:
        now = self.now
        if now is None:
            return replace(scenario, now=None)
        if self.fly_as_planned:
            flights = (_as_planned(f, scenario.published.get(f.id), now) for f in scenario.flights)
            scenario = replace(scenario, flights=tuple(flights))
        published = dict(scenario.published)
        for flight_id, times in scenario.published.items():
            if times.due is not None and now <= times.due:
                published[flight_id] = replace(times, due=None)
            elif times.issued is not None and times.due is None and times.tsat < now:
                published[flight_id] = replace(times, due=times.tsat)
        return replace(scenario, now=now, published=published)


@dataclass(frozen=True, slots=True)
class SetState:
    """Going back to an earlier state clears the later actual times."""

    flight_id: int
    state: FlightState
    at: Time | None = None
    """The actual time. None is the clock's, or with no clock the planned one."""

    def label(self, scenario: Scenario) -> str:
        return tr(_ACTIONS[self.state]).format(flight=flight_of(scenario, self.flight_id).callsign)

    def apply(self, scenario: Scenario) -> Scenario:
        flight = flight_of(scenario, self.flight_id)
        if flight.state is self.state and self.at is None:
            return scenario
        times = scenario.published.get(flight.id)
        if self.state not in _PROGRESS[1:]:
            scenario = loosen_choices(scenario, flight.id)
            return with_flight(scenario, _advance(flight, self.state, None, times))
        at = _actual_time(scenario, flight, self.at, self._planned(times))
        if times and self.state is FlightState.READY and scenario.settings.ready_first:
            published = {**scenario.published, flight.id: replace(times, waived=True)}
            scenario = replace(scenario, published=published)
        return with_flight(scenario, _advance(flight, self.state, at, times))

    def _planned(self, times: Published | None) -> Time | None:
        if times is None:
            return None
        return times.ttot if self.state is FlightState.AIRBORNE else times.tsat


@dataclass(frozen=True, slots=True)
class ReachRunway:
    """The flight is at the holding point, so it may take an earlier time that falls free."""

    flight_id: int
    at: Time | None = None

    def label(self, scenario: Scenario) -> str:
        callsign = flight_of(scenario, self.flight_id).callsign
        return tr("Mark {flight} at the runway").format(flight=callsign)

    def apply(self, scenario: Scenario) -> Scenario:
        flight = flight_of(scenario, self.flight_id)
        if flight.state not in (FlightState.APPROVED, FlightState.OFF_BLOCK):
            cause = f"{flight.callsign} is {flight.state}, so it cannot be at the runway"
            raise ConflictError(cause, (flight.id,))
        times = scenario.published.get(flight.id)
        at = _actual_time(scenario, flight, self.at, times.ttot if times else None)
        return with_flight(scenario, replace(flight, state=FlightState.OFF_BLOCK, at_runway=at))


@dataclass(frozen=True, slots=True)
class Acknowledge:
    """The controller has seen these flights' changed TSATs."""

    flight_ids: frozenset[int] | None = None
    """None is all."""

    def label(self, scenario: Scenario) -> str:
        if self.flight_ids is None:
            return tr("Acknowledge all TSATs")
        return tr("Acknowledge {what}").format(what=name_flights(scenario, self.flight_ids))

    def apply(self, scenario: Scenario) -> Scenario:
        seen = {
            flight_id: replace(times, acknowledged=times.tsat)
            for flight_id, times in scenario.published.items()
            if times.issued is not None
            and (self.flight_ids is None or flight_id in self.flight_ids)
        }
        return replace(scenario, published={**scenario.published, **seen})


def _actual_time(scenario: Scenario, flight: Flight, at: Time | None, planned: Time | None) -> Time:
    time = next((time for time in (at, scenario.now, planned) if time is not None), None)
    if time is None:
        raise ConflictError(f"{flight.callsign}: give the time, or set the clock", (flight.id,))
    if scenario.now is not None and time > scenario.now:
        raise ConflictError(
            f"{flight.callsign}: an actual time of {hhmmss(time)} is in the future "
            f"(the clock reads {hhmmss(scenario.now)})",
            (flight.id,),
        )
    return time


def _advance(
    flight: Flight, state: FlightState, at: Time | None, times: Published | None
) -> Flight:
    stage = _PROGRESS.index(state) if state in _PROGRESS else 0
    earlier = [flight.ardt, flight.asat, flight.aobt][: max(0, stage - 1)]
    ardt, asat, aobt, atot = [*earlier, at, None, None, None][:4]
    return replace(
        flight,
        state=state,
        ardt=ardt,
        asat=asat,
        aobt=aobt,
        atot=atot,
        at_runway=flight.at_runway if state is FlightState.AIRBORNE else None,
        # A flight that has started is bound for the runway that it was given.
        runway=times.runway if state.started and times else flight.runway,
    )


def _as_planned(flight: Flight, times: Published | None, now: Time) -> Flight:
    if times is None or not flight.state.sequenced or flight.state is FlightState.AIRBORNE:
        return flight
    if not flight.state.started and times.tsat < now:
        flight = _advance(flight, FlightState.APPROVED, times.tsat, times)
    if flight.state is FlightState.APPROVED and times.tsat < now:
        flight = _advance(flight, FlightState.OFF_BLOCK, times.tsat, times)
    return _advance(flight, FlightState.AIRBORNE, times.ttot, times) if times.ttot < now else flight
