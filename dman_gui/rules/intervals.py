"""The shortest and the longest time by which one take-off can hold up another."""

from collections.abc import Callable, Iterator

from dman_gui.model.measures import LowVisibility, Mdi
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time

RUNWAY_FLOOR_S = 1
"""Whatever the tables say, two flights never share a second on one runway."""


def longest_gap_s(scenario: Scenario) -> int:
    """No take-off holds up another for longer than this."""
    return max(_intervals(scenario))


def fix_clear_at(scenario: Scenario, fix: str) -> Callable[[Time], Time]:
    """From a take-off to the fix, to the end of the fix's interval, which may be lifted."""
    own_s = scenario.airport.fixes[fix].interval_s
    lifts = [m for m in scenario.measures if isinstance(m, Mdi) and m.lifts and fix in m.fixes]

    def clear_at(ttot: Time) -> Time:
        time = ttot + own_s
        for lift in lifts:
            start, end = lift.period
            if end is None or ttot < end:
                time = min(time, max(ttot + lift.interval_s, start or ttot))
        return time

    return clear_at


def _intervals(scenario: Scenario) -> Iterator[int]:
    airport = scenario.airport
    for table in (airport.wake.seconds, airport.wake.intersection_seconds or ()):
        yield from map(max, table)
    minimum_s = max(runway.min_interval_s for runway in airport.runways.values())
    routes = [
        *(fix.interval_s for fix in airport.fixes.values()),
        *(pair.interval_s for pair in airport.fix_pairs),
        *(seconds for group in airport.route_groups for seconds in group.interval_s.values()),
    ]
    most_steps = max(len(airport.speed_groups) - 1, 0)
    yield max(RUNWAY_FLOOR_S, minimum_s, *routes) + most_steps * airport.speed_step_s
    yield from (group.interval_s for group in airport.dependent_runways)
    if airport.other_ends:
        yield airport.opposite_interval_s
    yield from (m.interval_s for m in scenario.measures if isinstance(m, Mdi | LowVisibility))
