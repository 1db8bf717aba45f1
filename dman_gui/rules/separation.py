"""The gaps between two take-offs, each with its name, read straight from the rules.

The search has its own tables of these. This reading is kept apart so that it can check them.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from dman_gui.model.airport import Airport, FixPair
from dman_gui.model.measures import LowVisibility, Mdi
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.model.wake import UNKNOWN_WAKE
from dman_gui.rules.departures import Departure
from dman_gui.rules.intervals import RUNWAY_FLOOR_S, longest_gap_s
from dman_gui.rules.patterns import is_under
from dman_gui.rules.routes import Groups


class Gap(NamedTuple):
    """The least time between two take-offs, and the name of the rule that asks for it."""

    seconds: int
    name: str


NO_GAP = Gap(0, "")
_LOW_VISIBILITY = Message("gap.low-visibility", "low-visibility interval")


class Separation:
    """Looks up the gap between any two flights of one scenario."""

    def __init__(self, scenario: Scenario) -> None:
        self._airport = airport = scenario.airport
        self._timed = [m for m in scenario.measures if isinstance(m, Mdi | LowVisibility)]
        self._lifts = [m for m in self._timed if isinstance(m, Mdi) and m.lifts]
        self._groups = Groups(airport)
        self._on_runways: dict[tuple[object, ...], Gap] = {}
        self._pairs: dict[tuple[str, ...], list[FixPair]] = {}
        for pair in airport.fix_pairs:
            for fixes in {pair.fixes, pair.fixes[::-1]}:
                self._pairs.setdefault(fixes, []).append(pair)
        self._has_route_rules = bool(self._pairs or airport.route_groups or airport.speed_groups)
        self._may_be_one_way = self._has_route_rules or bool(airport.dependent_runways)
        self.longest_s = longest_gap_s(scenario)

    def gap(self, leader: Departure, follower: Departure, times: tuple[Time, Time]) -> Gap:
        """The largest gap that applies when the two take off at these times."""
        gap, fix = self._at_all_times(leader, follower), leader.flight.fix
        if self._may_be_one_way and not gap.seconds:
            # In the same second neither would lead, and a gap in one order could be evaded.
            reverse = self._at_all_times(follower, leader)
            gap = Gap(min(reverse.seconds, 1), reverse.name)
        if fix and fix == follower.flight.fix:
            seconds = self.fix_interval_s(fix, times)
            gap = Gap(seconds, _fix_name(fix)) if seconds > gap.seconds else gap
        for measure in self._timed:
            if measure.interval_s > gap.seconds and all(map(measure.period.holds, times)):
                gap = _timed_gap(self._airport, measure, leader, follower) or gap
        return gap

    def fix_interval_s(self, fix: str, times: tuple[Time, Time]) -> int:
        """The least interval that the fix has at any moment from one take-off to the other."""
        seconds = self._airport.fixes[fix].interval_s
        for lift in self._lifts:
            start, end = lift.period
            meets = (start is None or start <= times[1]) and (end is None or times[0] < end)
            if meets and fix in lift.fixes:
                seconds = min(seconds, lift.interval_s)
        return seconds

    def _at_all_times(self, leader: Departure, follower: Departure) -> Gap:
        """All of the airport's gaps but a fix's own interval, which a measure can lift."""
        elsewhere = follower.flight.intersection and _enters_elsewhere(leader, follower)
        key = (leader.runway, leader.wake, follower.runway, follower.wake, elsewhere)
        gap = self._on_runways.get(key)
        if gap is None:
            gaps = _runway_gaps(self._airport, leader, follower)
            gap = self._on_runways[key] = max(gaps, key=_length, default=NO_GAP)
        if not self._has_route_rules:
            return gap
        route = max(self._route_gaps(leader, follower), key=_length, default=NO_GAP)
        return max(gap, self._with_speed(route, leader, follower), key=_length)

    def _route_gaps(self, leader: Departure, follower: Departure) -> Iterator[Gap]:
        for pair in self._pairs.get((leader.flight.fix, follower.flight.fix), ()):
            reversible = not pair.one_way and _is_pair(pair, follower, leader)
            if reversible or _is_pair(pair, leader, follower):
                yield Gap(pair.interval_s, _pair_name(*pair.fixes, pair.one_way))
        if self._airport.route_groups:
            first, second = (
                self._groups.route(each.runway, each.flight.fix, each.flight.sid)
                for each in (leader, follower)
            )
            if first and second and second.name in first.interval_s:
                yield Gap(first.interval_s[second.name], _groups_name(first.name, second.name))

    def _with_speed(self, route: Gap, leader: Departure, follower: Departure) -> Gap:
        """A faster aircraft would catch up with one that is ahead of it on its route."""
        airport, fix = self._airport, leader.flight.fix
        steps = self._groups.speed(follower.flight.type) - self._groups.speed(leader.flight.type)
        extra_s, same_fix = steps * airport.speed_step_s, fix and fix == follower.flight.fix
        if extra_s <= 0 or not (same_fix or route.seconds):
            return route
        gaps = [route]
        if same_fix:
            gaps.append(Gap(airport.fixes[fix].interval_s, _fix_name(fix)))
        if leader.runway == follower.runway:
            gaps.append(_runway_interval(airport, leader.runway))
        basic = max((gap for gap in gaps if gap.name), key=_length)
        return Gap(basic.seconds + extra_s, _speed_name(basic.name, extra_s))


def _length(gap: Gap) -> int:
    return gap.seconds


def _runway_gaps(airport: Airport, leader: Departure, follower: Departure) -> Iterator[Gap]:
    ends = leader.runway, follower.runway
    if leader.runway == follower.runway:
        yield Gap(wake_s(airport, leader, follower), _wake_name(leader.wake, follower.wake))
        yield _runway_interval(airport, leader.runway)
        return
    if airport.other_ends.get(leader.runway) == follower.runway:
        yield Gap(airport.opposite_interval_s, _opposite_name(*ends))
        yield _wake_across(airport, leader, follower, _opposite_name(*ends))
        yield from (_runway_interval(airport, end) for end in ends)
    for group in airport.dependencies(*ends):
        yield Gap(group.interval_s, _dependent_name(*ends))
        if group.wake:
            yield _wake_across(airport, leader, follower, _dependent_name(*ends))


def _wake_across(airport: Airport, leader: Departure, follower: Departure, runways: str) -> Gap:
    name = _across_name(_wake_name(leader.wake, follower.wake), runways)
    return Gap(wake_s(airport, leader, follower), name)


def _runway_interval(airport: Airport, runway: str) -> Gap:
    return Gap(max(RUNWAY_FLOOR_S, airport.runways[runway].min_interval_s), _runway_name(runway))


def _is_pair(pair: FixPair, one: Departure, other: Departure) -> bool:
    return pair.fixes == (one.flight.fix, other.flight.fix) and (
        pair.runways is None or pair.runways == (one.runway, other.runway)
    )


def wake_s(airport: Airport, leader: Departure, follower: Departure) -> int:
    """The wake gap, should the two runways have one."""
    scheme = airport.wake
    opposed = leader.runway != follower.runway and airport.are_opposed(
        leader.runway, follower.runway
    )
    longer = opposed or (follower.flight.intersection and _enters_elsewhere(leader, follower))
    table = (longer and scheme.intersection_seconds) or scheme.seconds
    leads, follows = leader.wake, follower.wake
    rows = table if leads == UNKNOWN_WAKE else [table[scheme.categories.index(leads)]]
    if follows == UNKNOWN_WAKE:
        return max(map(max, rows))
    column = scheme.categories.index(follows)
    return max([row[column] for row in rows])


def _enters_elsewhere(leader: Departure, follower: Departure) -> bool:
    """Whether a follower from an intersection starts its roll at another point than the leader."""
    return (
        not leader.flight.intersection
        or leader.may_miss_intersection
        or follower.may_miss_intersection
        or leader.runway != follower.runway
        or leader.flight.intersection_name != follower.flight.intersection_name
    )


def _timed_gap(
    airport: Airport, measure: Mdi | LowVisibility, leader: Departure, follower: Departure
) -> Gap | None:
    if isinstance(measure, LowVisibility):
        on_one_runway = follower.runway in (leader.runway, airport.other_ends.get(leader.runway))
        if on_one_runway and slows(airport, measure, leader.runway):
            return Gap(measure.interval_s, _LOW_VISIBILITY)
    elif is_under(measure, leader.flight) and is_under(measure, follower.flight):
        return Gap(measure.interval_s, _mdi_name(measure))
    return None


def slows(airport: Airport, measure: LowVisibility, runway: str) -> bool:
    """Whether the measure is for this runway. Fog on one end is fog on the other."""
    named = measure.runways
    return not named or runway in named or airport.other_ends.get(runway) in named


# The checker asks for a gap between every two flights that are near, so each name is made once.
@cache
def _wake_name(leader: str, follower: str) -> Message:
    return Message("gap.wake", "wake {leader}→{follower}", leader=leader, follower=follower)


@cache
def _runway_name(runway: str) -> Message:
    return Message("gap.runway", "runway {runway} interval", runway=runway)


@cache
def _opposite_name(one: str, other: str) -> Message:
    return Message("gap.opposite", "opposite ends {one}/{other}", one=one, other=other)


@cache
def _dependent_name(one: str, other: str) -> Message:
    return Message("gap.dependent", "dependent runways {one}/{other}", one=one, other=other)


@cache
def _across_name(wake: str, runways: str) -> Message:
    return Message("gap.wake-across", "{wake} across {runways}", wake=wake, runways=runways)


@cache
def _fix_name(fix: str) -> Message:
    return Message("gap.fix", "{fix} interval", fix=fix)


@cache
def _pair_name(one: str, other: str, one_way: bool) -> Message:
    if one_way:
        return Message("gap.one-way-pair", "{one}→{other} pair", one=one, other=other)
    return Message("gap.fix-pair", "{one}/{other} pair", one=one, other=other)


@cache
def _groups_name(leader: str, follower: str) -> Message:
    return Message("gap.routes", "routes {leader}→{follower}", leader=leader, follower=follower)


@cache
def _speed_name(rule: str, extra_s: int) -> Message:
    return Message("gap.speed", "{rule} + {seconds} s for speed", rule=rule, seconds=extra_s)


@cache
def _mdi_name(mdi: Mdi) -> Message:
    return Message("gap.mdi", "MDI {subjects}", subjects=mdi.subjects)
