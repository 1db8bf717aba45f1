"""Alerts about measures: a closure with landings in it, and intervals that do nothing."""

from collections.abc import Iterator
from dataclasses import replace

from dman_gui.model.measures import Closure, LowVisibility, Mdi
from dman_gui.model.messages import Message, Plural, some_of
from dman_gui.model.plan import Alert, AlertKind
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import duration, hhmm
from dman_gui.rules.departures import Departure, wake_category
from dman_gui.rules.patterns import is_under
from dman_gui.rules.runways import intended_runway
from dman_gui.rules.separation import Separation

_ALL_DAY = (-(1 << 62), 1 << 62)


def measure_alerts(scenario: Scenario) -> Iterator[Alert]:
    """They end with the measure."""
    for measure in scenario.measures:
        end = measure.period.end
        if scenario.now is not None and end is not None and end <= scenario.now:
            continue
        kind, text = AlertKind.NOTICE, None
        match measure:
            case Closure():
                kind, text = AlertKind.LANDING_ON_CLOSED_RUNWAY, _landings_in(scenario, measure)
            case Mdi():
                text = _idle_mdi(scenario, measure)
            case LowVisibility():
                text = _idle_low_visibility(scenario, measure)
        if text:
            yield Alert(kind, text)


def _landings_in(scenario: Scenario, closure: Closure) -> Message | None:
    since = closure.start if scenario.now is None else max(closure.start, scenario.now)
    due = sorted(
        (arrival.eldt, arrival.callsign)
        for arrival in scenario.arrivals
        if since <= arrival.eldt < closure.end
        and scenario.airport.same_runway(arrival.runway, closure.runway)
    )
    if not due:
        return None
    return Plural(
        "alert.landing-on-closed",
        "Runway {runway} is closed from {start} until {end}, but {flights} is due to land on it",
        "Runway {runway} is closed from {start} until {end}, but {flights} are due to land on it",
        len(due),
        runway=closure.runway,
        start=hhmm(closure.start),
        end=hhmm(closure.end),
        flights=some_of(f"{callsign} ({hhmm(eldt)})" for eldt, callsign in due),
    )


def _idle_mdi(scenario: Scenario, mdi: Mdi) -> Message | None:
    airport = scenario.airport
    if not any(is_under(mdi, flight) for flight in scenario.flights):
        return Message(
            "alert.mdi-matches-nothing",
            "No flight is under the departure interval for {names}.",
            names=mdi.subjects,
        )
    could_lift = any(airport.fixes[fix].interval_s > mdi.interval_s for fix in mdi.fixes)
    if (mdi.lifts and could_lift) or _lengthens_a_gap(scenario, mdi):
        return None
    fields = {"names": mdi.subjects, "gap": duration(mdi.interval_s)}
    if could_lift:
        return Message(
            "alert.mdi-could-lift",
            "The departure interval of {gap} for {names} does nothing, because the fix's own "
            "is longer. To shorten that, let the measure lift it",
            **fields,
        )
    return Message(
        "alert.mdi-does-nothing",
        "The departure interval of {gap} for {names} does nothing, because the airport's own "
        "gaps are at least as long",
        **fields,
    )


def _lengthens_a_gap(scenario: Scenario, mdi: Mdi) -> bool:
    """Whether any two of its flights could leave closer together without it."""
    lifts = [m for m in scenario.measures if isinstance(m, Mdi) and m.lifts and m is not mdi]
    separation = Separation(replace(scenario, measures=tuple(lifts)))
    start, end = mdi.period
    times = (_ALL_DAY[0] if start is None else start, _ALL_DAY[1] if end is None else end - 1)
    unlike: dict[tuple[object, ...], Departure] = {}
    for flight in scenario.flights:
        traits = (flight.runway, flight.fix, flight.sid, flight.type, flight.wake)
        if traits in unlike or not (flight.state.sequenced and is_under(mdi, flight)):
            continue
        wake = wake_category(scenario.airport.wake, flight)
        new = unlike[traits] = Departure(flight, intended_runway(scenario, flight), wake, 0, 0, 0)
        pairs = (pair for old in unlike.values() for pair in ((old, new), (new, old)))
        if any(separation.gap(*pair, times).seconds < mdi.interval_s for pair in pairs):
            return True
    return not unlike


def _idle_low_visibility(scenario: Scenario, measure: LowVisibility) -> Message | None:
    airport = scenario.airport
    names = measure.runways or tuple(airport.runways)
    ends = {*names, *(airport.other_ends.get(name, name) for name in names)}
    wake_s = min(map(min, (*airport.wake.seconds, *(airport.wake.intersection_seconds or ()))))
    least_s = max(wake_s, min(airport.runways[end].min_interval_s for end in ends))
    if measure.interval_s > least_s:
        return None
    return Message(
        "alert.low-visibility-does-nothing",
        "The low-visibility interval of {gap} does nothing, because take-offs are already "
        "at least {least} apart",
        gap=duration(measure.interval_s),
        least=duration(least_s),
    )
