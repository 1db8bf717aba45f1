"""The times at which a flight may not take off, whatever the other planned flights do."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Period, Time
from dman_gui.rules.departures import Departure
from dman_gui.rules.landings import landing_holds
from dman_gui.rules.runways import outages
from dman_gui.rules.starts import start_holds, startup_stops
from dman_gui.solver.gaps import Gaps
from dman_gui.solver.problem import NEVER, Ints

_NO_SPANS = np.zeros((0, 2), np.int64)


class Blocked(NamedTuple):
    """Blocked periods, listed once for each profile: the flights that share them."""

    profile_of: list[int]
    spans: Ints
    first_span: Ints


class FixedTakeoffs(NamedTuple):
    """The kinds and times of pinned and airborne flights."""

    kinds: Ints
    times: Ints


def span(period: Period, origin: Time) -> tuple[int, int]:
    """A period's start and end in the problem's time."""
    start = 0 if period.start is None else period.start - origin
    end = NEVER if period.end is None else period.end - origin
    return min(max(start, 0), NEVER), min(max(end, 0), NEVER)


def blocked_times(
    scenario: Scenario,
    departures: Sequence[Departure],
    gaps: Gaps,
    fixed: FixedTakeoffs,
    origin: Time,
) -> Blocked:
    """`gaps.kind_of` starts with the kinds of these departures."""
    stops = startup_stops(scenario)
    has_holds = bool(stops) or any(departure.start_periods for departure in departures)
    by_runway = [_runway_spans(scenario, name, origin) for name in scenario.airport.runways]
    if not (has_holds or len(fixed.times) or any(map(len, by_runway))):
        return Blocked([0] * len(departures), _NO_SPANS.astype(np.int32), np.zeros(2, np.int32))

    profiles: dict[tuple[int, tuple[Period, ...]], int] = {}
    profile_of = []
    for departure, kind in zip(departures, gaps.kind_of, strict=False):
        holds = tuple(hold.period for hold in start_holds(departure, stops)) if has_holds else ()
        profile_of.append(profiles.setdefault((kind, holds), len(profiles)))
    merged = []
    for kind, holds in profiles:
        parts = [by_runway[gaps.kinds["runway"][kind]], *_around(fixed, kind, gaps, origin)]
        if holds:
            parts.append(np.array([span(period, origin) for period in holds]))
        merged.append(_merged(np.concatenate(parts)))
    first_span = np.cumsum([0, *map(len, merged)], dtype=np.int32)
    return Blocked(profile_of, np.concatenate([_NO_SPANS, *merged]).astype(np.int32), first_span)


def _runway_spans(scenario: Scenario, name: str, origin: Time) -> Ints:
    # A runway that never reopens is not blocked: its flights have a latest time instead.
    periods = [period for period, _ in outages(scenario, name) if period.end is not None]
    spans = np.array([span(period, origin) for period in periods]) if periods else _NO_SPANS
    holds = landing_holds(scenario, name) if scenario.arrivals else ()
    if not holds:
        return spans
    held = [(arrival.eldt - before + 1, arrival.eldt + after) for arrival, before, after in holds]
    return np.concatenate((spans, (np.array(held) - origin).clip(0, NEVER)))


def _around(fixed: FixedTakeoffs, kind: int, gaps: Gaps, origin: Time) -> list[Ints]:
    before, after = gaps.static[kind, fixed.kinds], gaps.static[fixed.kinds, kind]
    spans = [np.column_stack((fixed.times - before + 1, fixed.times + after))]
    for timed in gaps.timed:
        if timed.kinds[kind]:
            start, end = span(timed.period, origin)
            times = fixed.times[timed.kinds[fixed.kinds]]
            times = times[(start <= times) & (times < end)]
            near = np.column_stack((times - timed.seconds + 1, times + timed.seconds))
            spans.append(near.clip(start, end))
    return spans


def _merged(spans: Ints) -> Ints:
    spans = spans[spans[:, 0] < spans[:, 1]]
    if not len(spans):
        return _NO_SPANS
    spans = spans[np.argsort(spans[:, 0])]
    reached = np.maximum.accumulate(spans[:, 1])
    apart = spans[1:, 0] > reached[:-1]
    return np.column_stack((spans[np.append(True, apart), 0], reached[np.append(apart, True)]))
