"""Which runway a flight has, and when a runway takes no departures."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dman_gui.model.airport import Airport
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import TSAT_WINDOW_S, Flight, FlightState
from dman_gui.model.measures import Closure, RunwayChange
from dman_gui.model.memory import Targets
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Period, Time


class Outage(NamedTuple):
    """A period without take-offs from a runway."""

    period: Period
    cause: Closure | RunwayChange


class FirstComeTakeoff(NamedTuple):
    """When first come, first served gets a flight off the runway that it has so far."""

    flight_id: int
    runway: str
    earliest: Time
    ttot: Time


class RunwayAssignment:
    """Takes flights through the day's runway changes.

    A flight stays on its runway if first come, first served gets it off in time. Moving one
    changes the times of others, so the caller schedules and calls `move_late` until none moves.
    """

    def __init__(self, scenario: Scenario) -> None:
        self.runways: dict[int, str] = {}
        """By flight id, for flights that may not be on their intended runway."""
        self.last_takeoffs: dict[int, Time] = {}
        """The last time to leave, for each flight on a runway that a change will close."""
        self._changes = runway_changes(scenario)
        self._changes_passed: dict[int, int] = {}
        self._flights = scenario.by_id
        for flight in scenario.flights if self._changes or scenario.settings.choose_runways else ():
            if flight.state.sequenced:
                self._assign_at_first(scenario, flight)

    @property
    def has_changes(self) -> bool:
        return bool(self._changes)

    def move_late(self, takeoffs: Iterable[FirstComeTakeoff]) -> bool:
        """Moves flights that miss their runway's last take-off. Returns whether there were any."""
        self.last_takeoffs, moved = {}, False
        for flight_id, runway, earliest, ttot in takeoffs:
            passed = self._changes_passed.get(flight_id, 0)
            number = _closing_change(self._changes, runway, earliest, passed)
            if number is None:
                continue
            change = self._changes[number]
            if ttot <= change.at:
                self.last_takeoffs[flight_id] = change.at
            else:
                self.runways[flight_id] = _successor(
                    change, runway, self._flights[flight_id].allowed_runways
                )
                self._changes_passed[flight_id], moved = number + 1, True
        return moved

    def keep(self, planned: Iterable[Targets]) -> None:
        """Instead of `move_late`: each flight has the runway that it had for an earlier plan."""
        for targets in planned:
            flight, runway = targets.flight, targets.listed_runway or targets.runway
            self.runways[flight.id] = runway
            closing = _closing_change(self._changes, runway, targets.ttot)
            if closing is not None:
                self.last_takeoffs[flight.id] = self._changes[closing].at

    def _assign_at_first(self, scenario: Scenario, flight: Flight) -> None:
        """A pinned or airborne flight gets the runway in use at its time. A started one stays."""
        airborne = flight.state is FlightState.AIRBORNE
        if airborne and flight.bound_for:
            return
        time = flight.atot if airborne else flight.pin
        last = _last_on_same_runway(scenario, flight)
        if time is not None:
            shown = last and (time in (last.ttot, last.flight.pin) or _was_chosen(scenario, last))
            kept = last.runway if last and shown and _in_use(scenario, last.runway, time) else ""
            intended = intended_runway(scenario, flight)
            self.runways[flight.id] = kept or runway_at(
                self._changes, intended, time, flight.allowed_runways
            )
        elif (
            last
            and flight.state.started
            and scenario.measures == scenario.memory.measures
            and not _has_left_far_too_soon(scenario, flight, last)
            and (flight.bound_for == last.runway or _is_unchanged(flight, last.flight))
        ):
            self.runways[flight.id] = last.runway
            self._changes_passed[flight.id] = self._opened_by(last.runway, last.ttot)

    def _opened_by(self, runway: str, time: Time) -> int:
        """How many changes there are up to the last that has brought the runway into use."""
        numbers = enumerate(self._changes, 1)
        return max((n for n, c in numbers if runway in c.new and c.at <= time), default=0)


def last_runways(scenario: Scenario) -> dict[int, str]:
    """Those of the last plan, for the flights that have not been given another since."""
    lasts = (_last_on_same_runway(scenario, flight) for flight in scenario.flights)
    return {t.flight.id: t.runway for t in lasts if t and t.runway in scenario.airport.runways}


def last_runway(scenario: Scenario, flight: Flight) -> str:
    """That of the last plan, unless the flight has been given another since. Otherwise ""."""
    last = _last_on_same_runway(scenario, flight)
    return last.runway if last else ""


def _was_chosen(scenario: Scenario, last: Targets) -> bool:
    """Whether the search has picked the flight's runway, and still may."""
    return scenario.settings.choose_runways and bool(last.listed_runway)


def _last_on_same_runway(scenario: Scenario, flight: Flight) -> Targets | None:
    last = scenario.memory.targets.get(flight.id)
    return last if last and flight.runway in (last.flight.runway, last.runway) else None


def _has_left_far_too_soon(scenario: Scenario, flight: Flight, last: Targets) -> bool:
    """Whether its runway was chosen for a much later take-off, and may not be in use yet."""
    if flight.aobt is None or last.flight.aobt is not None:
        return False
    wait_s = last.ttot - last.taxi_s - flight.aobt
    return wait_s > scenario.airport.stability.runway_buffer_s + TSAT_WINDOW_S


def _is_unchanged(flight: Flight, before: Flight) -> bool:
    """After a change, a flight that was sent to another runway may make its first after all."""
    return (
        flight.bound_for == before.bound_for
        and flight.at_runway_since == before.at_runway_since
        and (flight.ctot, flight.slot_window_s) == (before.ctot, before.slot_window_s)
        and flight.pin == before.pin
    )


def intended_runway(scenario: Scenario, flight: Flight) -> str:
    """The flight's own runway, else its fix's in the configuration, else the first in use."""
    airport = scenario.airport
    if flight.fix and flight.fix not in airport.fixes:
        raise ConflictError(no_such_fix(flight.callsign, airport, flight.fix), (flight.id,))
    runway = flight.runway or usual_runway(scenario, flight.fix)
    if flight.allowed_runways and runway not in flight.allowed_runways:
        runway = _allowed_instead(scenario, flight, runway)
    if flight.bound_for and flight.state is FlightState.AIRBORNE:
        runway = flight.bound_for
    if runway not in airport.runways:
        raise ConflictError(no_such_runway(flight.callsign, airport, runway), (flight.id,))
    return runway


def _allowed_instead(scenario: Scenario, flight: Flight, runway: str) -> str:
    """A flight's own runway stands even if it is not allowed, unless the search is to choose."""
    is_decided = flight.id in scenario.listed_runways or flight.state.started
    if flight.runway and (is_decided or not scenario.settings.choose_runways):
        return runway
    in_use = [name for name in flight.allowed_runways if name in configured(scenario)]
    return (in_use or flight.allowed_runways)[0]


def _successor(change: RunwayChange, runway: str, allowed: Sequence[str]) -> str:
    usual = change.successor(runway)
    return usual if usual in allowed else next((r for r in change.new if r in allowed), usual)


def no_such_fix(subject: str, airport: Airport, fix: str) -> Message:
    """`subject` is the flight or the measure that names it."""
    fields = {"subject": subject, "icao": airport.icao, "fix": fix}
    return Message("conflict.no-fix", "{subject}: {icao} has no fix {fix}", **fields)


def no_such_runway(subject: str, airport: Airport, runway: str) -> Message:
    fields = {"subject": subject, "icao": airport.icao, "runway": runway}
    return Message("conflict.no-runway", "{subject}: {icao} has no runway {runway}", **fields)


def runway_changes(scenario: Scenario) -> list[RunwayChange]:
    changes = [measure for measure in scenario.measures if isinstance(measure, RunwayChange)]
    return sorted(changes, key=lambda change: change.at)


def outages(scenario: Scenario, runway: str) -> list[Outage]:
    """The periods without take-offs, by their start."""
    found = [
        Outage(measure.period, measure)
        for measure in scenario.measures
        if isinstance(measure, Closure) and scenario.airport.same_runway(measure.runway, runway)
    ]
    found += _out_of_use(scenario, runway)
    return sorted(found, key=lambda outage: (outage.period.start is not None, outage.period.start))


def reopening(outages: list[Outage], time: Time) -> Time:
    """`time`, or the end of the outages that cover it. One that never ends is passed over."""
    for period, _ in outages:
        if period.end is not None and period.holds(time):
            time = period.end
    return time


def _closing_change(
    changes: Sequence[RunwayChange], runway: str, time: Time, first: int = 0
) -> int | None:
    """Which change, from `first` on, ends the runway's use for a flight that can go at `time`."""
    closing = None
    for index in range(first, len(changes)):
        change = changes[index]
        if runway in change.new:
            if closing is not None and time < change.at + change.takes_s:
                break
            closing = None
        elif runway in change.old and closing is None:
            closing = index
    return closing


def runway_at(
    changes: Sequence[RunwayChange], runway: str, time: Time, allowed: Sequence[str] = ()
) -> str:
    """Where a flight meant for `runway` takes off, if its time is already known."""
    index = _closing_change(changes, runway, time)
    while index is not None and time > changes[index].at:
        runway = _successor(changes[index], runway, allowed)
        index = _closing_change(changes, runway, time, index + 1)
    return runway


def _in_use(scenario: Scenario, runway: str, time: Time) -> bool:
    known = runway in scenario.airport.runways
    return known and not any(period.holds(time) for period, _ in _out_of_use(scenario, runway))


def _out_of_use(scenario: Scenario, runway: str) -> list[Outage]:
    """After a change, each of its new runways is in use, whatever came before."""
    changes = [c for c in runway_changes(scenario) if runway in c.old or runway in c.new]
    if not changes:
        return []
    found = []
    in_use = runway in configured(scenario) or runway in changes[0].old
    closed_by: RunwayChange | None = None
    for change in changes:
        if in_use and runway not in change.new:
            in_use, closed_by = False, change
        elif not in_use and runway in change.new:
            start = closed_by.at + 1 if closed_by else None
            found.append(Outage(Period(start, change.at + change.takes_s), closed_by or change))
            in_use = True
    if closed_by and not in_use:
        found.append(Outage(Period(closed_by.at + 1, None), closed_by))
    return found


def configured(scenario: Scenario) -> tuple[str, ...]:
    """The runways of the day's configuration. None if it has none."""
    if not scenario.configuration:
        return ()
    configuration = scenario.airport.configurations.get(scenario.configuration)
    if configuration is None:
        raise ConflictError(
            Message(
                "conflict.no-configuration",
                "{icao} has no configuration {name}",
                icao=scenario.airport.icao,
                name=scenario.configuration,
            )
        )
    return configuration.runways


def usual_runway(scenario: Scenario, fix: str) -> str:
    """For a flight to this fix that names none."""
    airport = scenario.airport
    usual = airport.fixes[fix].runway if fix else ""
    in_use = configured(scenario)
    if not in_use:
        return usual or next(iter(airport.runways))
    assigned = airport.configurations[scenario.configuration].fixes.get(fix)
    return assigned or (usual if usual in in_use else in_use[0])
