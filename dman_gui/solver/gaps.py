"""The gaps between flights, as tables over the kinds of flight that a list has."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from dman_gui.model.airport import Airport
from dman_gui.model.measures import LowVisibility, Mdi
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Period, Time
from dman_gui.rules.departures import Departure
from dman_gui.rules.patterns import is_under
from dman_gui.rules.routes import Groups
from dman_gui.solver.problem import KIND, NONE, Ints, Records

_Flags: TypeAlias = NDArray[np.bool_]
_Table: TypeAlias = tuple[tuple[int, ...], ...]


class Kind(NamedTuple):
    """All that decides a flight's gaps."""

    runway: str
    wake: str
    intersection: str | None
    """None for the full length, and "" for an intersection that is not named."""
    fix: str
    mdis: tuple[bool, ...] = ()
    route_group: str = ""
    speed_group: int = 0


class TimedGap(NamedTuple):
    """An interval that holds in a period, between any two flights of the marked kinds."""

    period: Period
    seconds: int
    kinds: _Flags


class Gaps(NamedTuple):
    """The gap tables of one list."""

    kind_of: list[int]
    """For each departure."""
    kinds: Records
    static: Ints
    """The gaps that hold at all times. Rows lead and columns follow.

    Two kinds that have a gap in one order have at least a second in the other. So a gap of 0
    means that neither minds the other, and the order of any other pair shows in its times.
    """
    timed: list[TimedGap]


def tabulate(scenario: Scenario, departures: Sequence[Departure]) -> Gaps:
    airport = scenario.airport
    mdis = [measure for measure in scenario.measures if isinstance(measure, Mdi)]
    kinds, kind_of = _kinds(airport, mdis, departures)
    runway_number = {name: number for number, name in enumerate(airport.runways)}
    fix_number = {name: number for number, name in enumerate(airport.fixes)}
    wake_number = {name: number for number, name in enumerate(airport.wake.categories)}
    unknown = len(wake_number)
    numbers = [
        (runway_number[k.runway], fix_number.get(k.fix, NONE), wake_number.get(k.wake, unknown))
        for k in kinds
    ]
    table = np.array(numbers, KIND)
    lifted = {fix for mdi in mdis if mdi.lifts for fix in mdi.fixes}
    static = _static_gaps(airport, kinds, table, lifted)
    timed = []
    for gap in _timed(scenario, mdis, kinds, lifted):
        if gap.period == Period():
            _raise_gaps(static, gap.kinds, gap.kinds, gap.seconds)
        elif gap.seconds and gap.kinds.any():
            timed.append(gap)
    return Gaps(kind_of, table, static, timed)


def _kinds(
    airport: Airport, mdis: Sequence[Mdi], departures: Sequence[Departure]
) -> tuple[list[Kind], list[int]]:
    groups = Groups(airport)
    is_plain = not (mdis or airport.route_groups or airport.speed_groups)
    numbers: dict[tuple[object, ...], int] = {}
    kind_of = []
    for departure in departures:
        flight, runway = departure.flight, departure.runway
        intersection = flight.intersection_name if flight.intersection else None
        if departure.may_miss_intersection:
            intersection = f"{intersection}?{flight.id}"
        traits: tuple[object, ...] = (runway, departure.wake, intersection, flight.fix)
        if not is_plain:
            group = airport.route_groups and groups.route(runway, flight.fix, flight.sid)
            speed = groups.speed(flight.type) if airport.speed_groups else 0
            under = tuple([is_under(mdi, flight) for mdi in mdis])
            traits += (under, group.name if group else "", speed)
        kind_of.append(numbers.setdefault(traits, len(numbers)))
    return [Kind(*traits) for traits in numbers], kind_of  # type: ignore[arg-type]


def _static_gaps(airport: Airport, kinds: Sequence[Kind], table: Records, lifted: set[str]) -> Ints:
    runway, fix = table["runway"], table["fix"]
    same_runway, same_fix = runway[:, None] == runway, fix[:, None] == fix
    # At least a second, so that the order on a runway can always be read from the times.
    minimum = _ints([max(1, airport.runways[kind.runway].min_interval_s) for kind in kinds])
    interval = _ints([airport.fixes[kind.fix].interval_s if kind.fix else 0 for kind in kinds])
    kept = interval * _flags([kind.fix not in lifted for kind in kinds]) if lifted else interval
    wake = _wake(airport, table["wake"], _from_elsewhere(kinds))
    gaps: Ints = np.maximum(np.maximum(wake, minimum) * same_runway, kept * same_fix)
    if airport.other_ends or airport.dependent_runways:
        np.maximum(gaps, _between_runways(airport, table, wake), out=gaps)
    elif not (airport.fix_pairs or airport.route_groups or airport.speed_groups):
        return gaps

    routes = _between_routes(airport, kinds)
    if airport.speed_groups:
        speed = _ints([kind.speed_group for kind in kinds])
        extra = (speed - speed[:, None]) * airport.speed_step_s
        catches_up = (extra > 0) & ((routes > 0) | (same_fix & (fix != NONE)))
        basic = np.maximum(routes, np.maximum(minimum * same_runway, interval * same_fix))
        np.copyto(routes, basic + extra, where=catches_up)
    np.maximum(gaps, routes, out=gaps)
    np.maximum(gaps, gaps.T > 0, out=gaps)
    return gaps


def _from_elsewhere(kinds: Sequence[Kind]) -> Ints | int:
    """1 where the follower leaves from an intersection that the leader did not use."""
    at_intersection = [kind.intersection is not None for kind in kinds]
    if not any(at_intersection):
        return 0
    numbers: dict[tuple[str, str | None], int] = {}
    entry = _ints([numbers.setdefault((k.runway, k.intersection), len(numbers)) for k in kinds])
    elsewhere: Ints = _ints(at_intersection) * (entry[:, None] != entry)
    return elsewhere


def _wake(airport: Airport, wake: Ints, table: Ints | int) -> Ints:
    """`table` is 0 for the full-length gap, and 1 for the one from an intersection."""
    scheme = airport.wake
    tables = _wake_tables(scheme.seconds, scheme.intersection_seconds or scheme.seconds)
    gaps: Ints = tables[table, wake[:, None], wake]
    return gaps


@lru_cache(maxsize=8)
def _wake_tables(full_length: _Table, intersection: _Table) -> Ints:
    """An extra last row and column, for unknown types, holds the longest gaps."""
    size = len(full_length)
    tables = np.zeros((2, size + 1, size + 1), np.int32)
    tables[:, :size, :size] = full_length, intersection
    tables[:, size] = tables.max(axis=1)
    tables[:, :, size] = tables.max(axis=2)
    return tables


def _between_runways(airport: Airport, kinds: Records, wake: Ints) -> Ints:
    """The gaps between opposite ends, and between dependent runways."""
    names, runway = list(airport.runways), kinds["runway"]
    least, has_wake, opposed = np.zeros((3, len(names), len(names)), np.int32)
    for pair in permutations(set(runway.tolist()), 2):
        one, other = names[pair[0]], names[pair[1]]
        groups = airport.dependencies(one, other)
        intervals = [group.interval_s for group in groups]
        if is_one_runway := airport.other_ends.get(one) == other:
            intervals += [airport.runways[end].min_interval_s for end in (one, other)]
            intervals += [airport.opposite_interval_s, 1]
        least[pair] = max(intervals, default=0)
        has_wake[pair] = is_one_runway or any(group.wake for group in groups)
        opposed[pair] = has_wake[pair] and airport.are_opposed(one, other)
    pairs = runway[:, None], runway
    if opposed.any():
        wake = np.where(opposed[pairs], _wake(airport, kinds["wake"], 1), wake)
    gaps: Ints = np.maximum(least[pairs], wake * has_wake[pairs])
    return gaps


def _between_routes(airport: Airport, kinds: Sequence[Kind]) -> Ints:
    """The gaps of fix pairs and route groups."""
    gaps = np.zeros((len(kinds), len(kinds)), np.int32)
    if airport.route_groups:
        number = {group.name: index for index, group in enumerate(airport.route_groups)}
        table = np.zeros((len(number) + 1, len(number) + 1), np.int32)
        for row, group in enumerate(airport.route_groups):
            for follower, seconds in group.interval_s.items():
                table[row, number[follower]] = seconds
        groups = _ints([number.get(kind.route_group, len(number)) for kind in kinds])
        gaps = table[groups[:, None], groups]
    used = {kind.fix for kind in kinds}
    for pair in airport.fix_pairs:
        if used.issuperset(pair.fixes):
            first, second = (
                _flags([kind.fix == name and only in (None, kind.runway) for kind in kinds])
                for name, only in zip(pair.fixes, pair.runways or (None, None), strict=True)
            )
            _raise_gaps(gaps, first, second, pair.interval_s)
            if not pair.one_way:
                _raise_gaps(gaps, second, first, pair.interval_s)
    return gaps


def _timed(
    scenario: Scenario, mdis: Sequence[Mdi], kinds: Sequence[Kind], lifted: set[str]
) -> Iterator[TimedGap]:
    airport = scenario.airport
    for number, mdi in enumerate(mdis):
        yield TimedGap(mdi.period, mdi.interval_s, _flags([kind.mdis[number] for kind in kinds]))
    for measure in scenario.measures:
        if isinstance(measure, LowVisibility):
            names = measure.runways or airport.runways
            for ends in dict.fromkeys(frozenset((n, airport.other_ends.get(n))) for n in names):
                on_runway = _flags([kind.runway in ends for kind in kinds])
                yield TimedGap(measure.period, measure.interval_s, on_runway)
    for fix in sorted(lifted):
        lifts = [mdi for mdi in mdis if mdi.lifts and fix in mdi.fixes]
        own_s, to_fix = airport.fixes[fix].interval_s, _flags([kind.fix == fix for kind in kinds])
        # Each interval holds throughout every stretch of the day in which none lower is in force.
        for seconds in sorted({own_s, *(min(own_s, mdi.interval_s) for mdi in lifts)}):
            for period in _outside([mdi.period for mdi in lifts if mdi.interval_s < seconds]):
                yield TimedGap(period, seconds, to_fix)


def _outside(periods: Sequence[Period]) -> list[Period]:
    """The longest periods that overlap none of these."""
    free: list[Period] = []
    since: Time | None = None
    for start, end in sorted(periods, key=lambda period: (period.start is not None, period.start)):
        if start is not None and (since is None or since < start):
            free.append(Period(since, start))
        if end is None:
            return free
        since = end if since is None else max(since, end)
    return [*free, Period(since, None)]


def _ints(values: Sequence[int]) -> Ints:
    return np.array(values, np.int32)


def _flags(values: Sequence[bool]) -> _Flags:
    return np.array(values, np.bool_)


def _raise_gaps(gaps: Ints, leaders: _Flags, followers: _Flags, seconds: int) -> None:
    np.maximum(gaps, seconds, out=gaps, where=leaders[:, None] & followers)
