"""When a flight may start, and what that means for its take-off.

A start-up stop holds every flight on its stand. A taxiway closure with no way round is a stop for
the flights that it cuts off, and one with a way round makes the taxi time depend on the start.
"""

from collections.abc import Iterator, Sequence
from operator import attrgetter, itemgetter
from typing import NamedTuple

from dman_gui.model.flight import Flight
from dman_gui.model.ground import Detour
from dman_gui.model.measure_texts import why_stopped
from dman_gui.model.measures import StartupStop, TaxiwayClosure
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Period, Time
from dman_gui.rules.departures import Departure, resolve
from dman_gui.rules.detours import detours_of
from dman_gui.rules.start_periods import StopCause


class StartHold(NamedTuple):
    """Take-off times to which no start of a flight leads."""

    period: Period
    cause: StopCause


def startup_stops(scenario: Scenario) -> list[StartupStop]:
    """Sorted by their end."""
    stops = (measure for measure in scenario.measures if isinstance(measure, StartupStop))
    return sorted(stops, key=attrgetter("end"))


def after_stops(stops: Sequence[StartupStop], start: Time) -> Time:
    """`start`, or the end of the start-up stops that cover it. They are sorted by their end."""
    for stop in stops:
        if stop.period.holds(start):
            start = stop.end
    return start


def why_no_start(scenario: Scenario, flight: Flight, runway: str, now: Time) -> str:
    """What keeps the flight on its stand at this time, or "" if nothing does."""
    stops = startup_stops(scenario)
    causes: Sequence[StopCause] = [stop for stop in stops if stop.period.holds(now)]
    if not causes and detours_of(scenario):
        causes = stops_at(resolve(scenario, {flight.id: runway}, [flight])[0], stops, now)
    return why_stopped(causes[-1]) if causes else ""


def stops_at(departure: Departure, stops: Sequence[StartupStop], start: Time) -> list[StopCause]:
    """What forbids this flight to start at that time."""
    own = [p.stopped_by for p in departure.start_periods if p.start <= start < p.end]
    closures = [cause for cause in own if isinstance(cause, TaxiwayClosure)]
    return [*(stop for stop in stops if stop.period.holds(start)), *closures]


def cut_off_until(departure: Departure) -> tuple[Time, ...]:
    """The ends of the closures that may cut it off, however late it starts."""
    return tuple(
        period.stopped_by.end
        for period in departure.start_periods
        if isinstance(period.stopped_by, TaxiwayClosure)
        and period.end > departure.etot - departure.taxi_s
    )


def first_takeoff(departure: Departure, stops: Sequence[StartupStop], can_start: Time) -> Time:
    """With no other traffic."""
    if not departure.start_periods:
        return after_stops(stops, can_start) + departure.taxi_s
    return min(first for first, _, _ in _takeoff_periods(departure, can_start))


def start_holds(departure: Departure, stops: Sequence[StartupStop]) -> Iterator[StartHold]:
    if departure.start_periods:
        reached = departure.can_start + departure.taxi_s
        allowed = _takeoff_periods(departure, departure.can_start)
        for first, end, cause in sorted(allowed, key=itemgetter(0)):
            if cause and first > reached:
                yield StartHold(Period(reached, first), cause)
            reached = max(reached, end)
    elif not departure.flight.state.started:
        for stop in stops:
            start = None if stop.start is None else stop.start + departure.taxi_s
            yield StartHold(Period(start, stop.end + departure.taxi_s), stop)


def _takeoff_periods(
    departure: Departure, can_start: Time
) -> Iterator[tuple[Time, Time, StopCause | None]]:
    """From when and until when each start period lets it take off, and why no sooner."""
    cause = None
    for start, end, detour, stopped_by in departure.start_periods:
        if end > can_start:
            if stopped_by is None:
                taxi_s = departure.taxi_s + detour.seconds
                yield max(start, can_start) + taxi_s, end + taxi_s, cause or detour.closure
            cause = stopped_by or detour.closure


def taking_off_at(departure: Departure, ttot: Time) -> Departure:
    """With the shortest detour that a start for this TTOT allows. As it is if none allows it."""
    possible = [
        (detour, can_start)
        for start, end, detour, stopped_by in departure.start_periods
        if stopped_by is None
        and (can_start := max(start, departure.can_start))
        <= ttot - departure.taxi_s - detour.seconds
        < end
    ]
    if not possible:
        return departure
    return _with_detour(departure, *min(possible, key=lambda each: each[0].seconds))


def starting_at(departure: Departure, start: Time) -> Departure:
    """With the detour that this start needs."""
    period = next((p for p in departure.start_periods if start < p.end), None)
    return _with_detour(departure, period.detour, departure.can_start) if period else departure


def _with_detour(departure: Departure, detour: Detour, can_start: Time) -> Departure:
    taxi_s = departure.taxi_s + detour.seconds
    return departure._replace(
        taxi_s=taxi_s,
        etot=departure.etot + detour.seconds,
        extra_taxi_s=departure.extra_taxi_s + detour.seconds,
        earliest=max(departure.earliest, can_start + taxi_s),
        can_start=can_start,
        start_periods=(),
        detour=detour,
    )
