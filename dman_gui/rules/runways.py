"""Which runway a flight is meant for, and when a runway takes no departures."""

from collections.abc import Sequence
from typing import NamedTuple

from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Flight
from dman_gui.model.measures import Closure, RunwayChange
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Period, Time


class Outage(NamedTuple):
    period: Period
    cause: Closure | RunwayChange


def intended_runway(scenario: Scenario, flight: Flight) -> str:
    """The flight's own runway, else its fix's in the configuration, else the first in use."""
    airport = scenario.airport
    if flight.fix and flight.fix not in airport.fixes:
        raise ConflictError(
            f"{flight.callsign}: {airport.icao} has no fix {flight.fix}", (flight.id,)
        )
    runway = flight.runway or _default_runway(scenario, flight.fix)
    if runway not in airport.runways:
        raise ConflictError(
            f"{flight.callsign}: {airport.icao} has no runway {runway}", (flight.id,)
        )
    return runway


def runway_changes(scenario: Scenario) -> list[RunwayChange]:
    changes = [measure for measure in scenario.measures if isinstance(measure, RunwayChange)]
    return sorted(changes, key=lambda change: change.at)


def outages(scenario: Scenario, runway: str) -> list[Outage]:
    """The periods without take-offs, by their start."""
    found = [
        Outage(measure.period, measure)
        for measure in scenario.measures
        if isinstance(measure, Closure) and measure.runway == runway
    ]
    changes = [c for c in runway_changes(scenario) if (runway in c.old) != (runway in c.new)]
    if changes:
        found += _out_of_use(runway, changes, runway in _configured(scenario))
    return sorted(found, key=lambda outage: (outage.period.start is not None, outage.period.start))


def closing_change(
    changes: Sequence[RunwayChange], runway: str, time: Time, first: int = 0
) -> int | None:
    """Which change, from `first` on, ends the runway's use for a flight that queues at `time`."""
    closing = None
    for index in range(first, len(changes)):
        change = changes[index]
        if runway in change.old and runway not in change.new and closing is None:
            closing = index
        elif runway in change.new and runway not in change.old and closing is not None:
            if time < change.at + change.takes_s:
                break
            closing = None
    return closing


def runway_at(changes: Sequence[RunwayChange], runway: str, time: Time) -> str:
    """Where a flight meant for `runway` takes off, if its time is already known."""
    index = closing_change(changes, runway, time)
    while index is not None and time > changes[index].at:
        runway = changes[index].successor(runway)
        index = closing_change(changes, runway, time, index + 1)
    return runway


def reopening(outages: list[Outage], time: Time) -> Time:
    """`time`, or the end of the outages that cover it. One that never ends is passed over."""
    for period, _ in outages:
        if period.end is not None and period.holds(time):
            time = period.end
    return time


def _out_of_use(runway: str, changes: list[RunwayChange], configured: bool) -> list[Outage]:
    found = []
    in_use = configured or runway in changes[0].old
    closed_by: RunwayChange | None = None
    for change in changes:
        if in_use and runway in change.old:
            in_use, closed_by = False, change
        elif not in_use and runway in change.new:
            start = closed_by.at + 1 if closed_by else None
            found.append(Outage(Period(start, change.at + change.takes_s), closed_by or change))
            in_use = True
    if closed_by and not in_use:
        found.append(Outage(Period(closed_by.at + 1, None), closed_by))
    return found


def _configured(scenario: Scenario) -> tuple[str, ...]:
    if not scenario.configuration:
        return ()
    configuration = scenario.airport.configurations.get(scenario.configuration)
    if configuration is None:
        raise ConflictError(
            f"{scenario.airport.icao} has no configuration {scenario.configuration}"
        )
    return configuration.runways


def _default_runway(scenario: Scenario, fix: str) -> str:
    airport = scenario.airport
    usual = airport.fixes[fix].runway if fix else ""
    in_use = _configured(scenario)
    if not in_use:
        return usual or next(iter(airport.runways))
    assigned = airport.configurations[scenario.configuration].fixes.get(fix)
    return assigned or (usual if usual in in_use else in_use[0])
