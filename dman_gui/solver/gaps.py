"""The gaps between flights, as tables over the kinds of flight that a list has."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dman_gui.model.airport import Airport
from dman_gui.model.measures import LowVisibility, Mdi
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Period
from dman_gui.model.wake import WakeScheme
from dman_gui.rules.departures import Departure
from dman_gui.rules.patterns import matches
from dman_gui.solver.problem import KIND, NONE, Ints, Records


class Kind(NamedTuple):
    """All that decides a flight's gaps."""

    runway: str
    wake: str
    intersection: bool
    fix: str
    mdis: tuple[bool, ...]


class TimedGap(NamedTuple):
    """An interval that holds in a period, between any two flights of the marked kinds."""

    period: Period
    seconds: int
    kinds: NDArray[np.bool_]


class Gaps(NamedTuple):
    """The gap tables of one list."""

    kind_of: list[int]
    """For each departure."""
    kinds: Records
    static: Ints
    """The gaps that hold at all times. Rows lead and columns follow."""
    timed: list[TimedGap]


def tabulate(scenario: Scenario, departures: Sequence[Departure]) -> Gaps:
    airport = scenario.airport
    mdis = [measure for measure in scenario.measures if isinstance(measure, Mdi)]
    numbers: dict[tuple[str, str, bool, str, tuple[bool, ...]], int] = {}
    kind_of = []
    for flight, runway, wake, *_ in departures:
        under = [flight.fix in mdi.fixes or matches(flight.dest, mdi.dests) for mdi in mdis]
        traits = (runway, wake, flight.intersection, flight.fix, tuple(under))
        kind_of.append(numbers.setdefault(traits, len(numbers)))
    kinds = [Kind(*traits) for traits in numbers]

    runway_number = {name: number for number, name in enumerate(airport.runways)}
    fix_number = {name: number for number, name in enumerate(airport.fixes)}
    table = np.array([(runway_number[k.runway], fix_number.get(k.fix, NONE)) for k in kinds], KIND)
    static = _static_gaps(airport, kinds, table)
    timed = []
    for gap in _timed(scenario, mdis, kinds):
        if gap.period == Period():
            _raise_gaps(static, gap.kinds, gap.kinds, gap.seconds)
        elif gap.kinds.any():
            timed.append(gap)
    return Gaps(kind_of, table, static, timed)


def _static_gaps(airport: Airport, kinds: Sequence[Kind], table: Records) -> Ints:
    runway, fix = table["runway"], table["fix"]
    # At least a second, so that the order on a runway can always be read from the times.
    minimum = np.array([max(1, airport.runways[kind.runway].min_interval_s) for kind in kinds])
    on_runway = np.maximum(_wake(airport.wake, kinds), minimum)
    interval = np.array([airport.fixes[kind.fix].interval_s if kind.fix else 0 for kind in kinds])
    gaps: Ints = np.maximum(
        on_runway * (runway[:, None] == runway), interval * (fix[:, None] == fix)
    ).astype(np.int32)
    for group in airport.dependent_runways:
        for name in group.runways:
            own = _which([kind.runway == name for kind in kinds])
            others = _which([kind.runway in group.runways for kind in kinds]) & ~own
            _raise_gaps(gaps, own, others, group.interval_s)
    used = {kind.fix for kind in kinds}
    for pair in airport.fix_pairs:
        if used.issuperset(pair.fixes):
            one, other = (
                _which([kind.fix == name and only in (None, kind.runway) for kind in kinds])
                for name, only in zip(pair.fixes, pair.runways or (None, None), strict=True)
            )
            _raise_gaps(gaps, one, other, pair.interval_s)
    return gaps


def _wake(scheme: WakeScheme, kinds: Sequence[Kind]) -> Ints:
    """An extra last row and column, for unknown types, holds the longest gaps."""
    size = len(scheme.categories)
    tables = np.zeros((2, size + 1, size + 1), np.int32)
    tables[:, :size, :size] = scheme.seconds, scheme.intersection_seconds or scheme.seconds
    tables[:, size] = tables.max(axis=1)
    tables[:, :, size] = tables.max(axis=2)
    number = {category: index for index, category in enumerate(scheme.categories)}
    wake = np.array([number.get(kind.wake, size) for kind in kinds], np.intp)
    entry = np.array([kind.intersection for kind in kinds], np.intp)
    gaps: Ints = tables[entry, wake[:, None], wake]
    return gaps


def _timed(scenario: Scenario, mdis: Sequence[Mdi], kinds: Sequence[Kind]) -> list[TimedGap]:
    gaps = [
        TimedGap(mdi.period, mdi.interval_s, _which([kind.mdis[number] for kind in kinds]))
        for number, mdi in enumerate(mdis)
    ]
    gaps += [
        TimedGap(measure.period, measure.interval_s, _which([k.runway == runway for k in kinds]))
        for measure in scenario.measures
        if isinstance(measure, LowVisibility)
        for runway in measure.runways or scenario.airport.runways
    ]
    return [gap for gap in gaps if gap.seconds > 0]


def _which(flags: list[bool]) -> NDArray[np.bool_]:
    return np.array(flags, np.bool_)


def _raise_gaps(gaps: Ints, one: NDArray[np.bool_], other: NDArray[np.bool_], seconds: int) -> None:
    between = np.outer(one, other)
    np.maximum(gaps, seconds, out=gaps, where=between | between.T)
