"""The gaps between two take-offs, each with its name, read straight from the rules.

The search has its own tables of these. This reading is kept apart so that it can check them.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from dman_gui.model.airport import Airport, FixPair
from dman_gui.model.flight import Flight
from dman_gui.model.measures import LowVisibility, Mdi
from dman_gui.model.messages import Message, joined
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.model.wake import UNKNOWN_WAKE
from dman_gui.rules.departures import Departure
from dman_gui.rules.intervals import RUNWAY_FLOOR_S, longest_gap_s
from dman_gui.rules.patterns import matches


class Gap(NamedTuple):
    """The least time between two take-offs, and the name of the rule that asks for it."""

    seconds: int
    name: str


NO_GAP = Gap(0, "")
_LOW_VISIBILITY = Message("gap.low-visibility", "low-visibility interval")


class Separation:
    """Looks up the gap between any two flights of one scenario."""

    def __init__(self, scenario: Scenario) -> None:
        self._airport = scenario.airport
        self._timed = [m for m in scenario.measures if isinstance(m, Mdi | LowVisibility)]
        self._on_runways: dict[tuple[object, ...], Gap] = {}
        self._pairs: dict[tuple[str, ...], list[FixPair]] = {}
        for pair in self._airport.fix_pairs:
            for fixes in {pair.fixes, pair.fixes[::-1]}:
                self._pairs.setdefault(fixes, []).append(pair)
        self.longest_s = longest_gap_s(scenario)

    def gap(self, leader: Departure, follower: Departure, times: tuple[Time, Time]) -> Gap:
        """The largest gap that applies when the two take off at these times."""
        airport, fix = self._airport, leader.flight.fix
        key = (
            leader.runway,
            leader.wake,
            follower.runway,
            follower.wake,
            follower.flight.intersection,
        )
        gap = self._on_runways.get(key)
        if gap is None:
            gaps = _runway_gaps(airport, leader, follower)
            gap = self._on_runways[key] = max(gaps, key=_length, default=NO_GAP)
        if fix and fix == follower.flight.fix and airport.fixes[fix].interval_s > gap.seconds:
            gap = Gap(airport.fixes[fix].interval_s, _fix_name(fix))
        for pair in self._pairs.get((fix, follower.flight.fix), ()):
            paired = _is_pair(pair, leader, follower) or _is_pair(pair, follower, leader)
            if paired and pair.interval_s > gap.seconds:
                gap = Gap(pair.interval_s, _pair_name(*pair.fixes))
        for measure in self._timed:
            if measure.interval_s > gap.seconds and all(map(measure.period.holds, times)):
                gap = _timed_gap(measure, leader, follower) or gap
        return gap


def _length(gap: Gap) -> int:
    return gap.seconds


def _runway_gaps(airport: Airport, leader: Departure, follower: Departure) -> Iterator[Gap]:
    if leader.runway == follower.runway:
        yield Gap(wake_s(airport, leader, follower), _wake_name(leader.wake, follower.wake))
        minimum = max(RUNWAY_FLOOR_S, airport.runways[leader.runway].min_interval_s)
        yield Gap(minimum, _runway_name(leader.runway))
    else:
        for group in airport.dependent_runways:
            if leader.runway in group.runways and follower.runway in group.runways:
                yield Gap(group.interval_s, _dependent_name(leader.runway, follower.runway))


def _is_pair(pair: FixPair, one: Departure, other: Departure) -> bool:
    return pair.fixes == (one.flight.fix, other.flight.fix) and (
        pair.runways is None or pair.runways == (one.runway, other.runway)
    )


def wake_s(airport: Airport, leader: Departure, follower: Departure) -> int:
    scheme = airport.wake
    table = (follower.flight.intersection and scheme.intersection_seconds) or scheme.seconds
    leads, follows = leader.wake, follower.wake
    rows = table if leads == UNKNOWN_WAKE else [table[scheme.categories.index(leads)]]
    if follows == UNKNOWN_WAKE:
        return max(map(max, rows))
    column = scheme.categories.index(follows)
    return max([row[column] for row in rows])


def _timed_gap(measure: Mdi | LowVisibility, leader: Departure, follower: Departure) -> Gap | None:
    if isinstance(measure, LowVisibility):
        affected = not measure.runways or leader.runway in measure.runways
        if affected and leader.runway == follower.runway:
            return Gap(measure.interval_s, _LOW_VISIBILITY)
    elif is_under(measure, leader.flight) and is_under(measure, follower.flight):
        return Gap(measure.interval_s, _mdi_name(measure.fixes + measure.dests))
    return None


def is_under(mdi: Mdi, flight: Flight) -> bool:
    return flight.fix in mdi.fixes or matches(flight.dest, mdi.dests)


# The checker asks for a gap between every two flights that are near, so each name is made once.
@cache
def _wake_name(leader: str, follower: str) -> Message:
    return Message("gap.wake", "wake {leader}→{follower}", leader=leader, follower=follower)


@cache
def _runway_name(runway: str) -> Message:
    return Message("gap.runway", "runway {runway} interval", runway=runway)


@cache
def _dependent_name(one: str, other: str) -> Message:
    return Message("gap.dependent", "dependent runways {one}/{other}", one=one, other=other)


@cache
def _fix_name(fix: str) -> Message:
    return Message("gap.fix", "{fix} interval", fix=fix)


@cache
def _pair_name(one: str, other: str) -> Message:
    return Message("gap.fix-pair", "{one}/{other} pair", one=one, other=other)


@cache
def _mdi_name(subjects: tuple[str, ...]) -> Message:
    return Message("gap.mdi", "MDI {subjects}", subjects=joined(subjects))
