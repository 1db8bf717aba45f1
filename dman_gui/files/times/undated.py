"""Telling where a series of clock readings without dates passes midnight, or means none."""

from collections.abc import Sequence
from datetime import time
from itertools import accumulate, pairwise

from dman_gui.model.times import DAY, HOUR, MINUTE

_MOST_OUT_OF_ORDER_S = 3 * HOUR
_LONGEST_DAY_S = 30 * HOUR
_SHORT_LIST_S = 8 * HOUR
_SHORTEST_NIGHT_S = 6 * HOUR
_NEAR_MIDNIGHT_S = 4 * HOUR


def across_midnight(seconds: list[int], day_starts: time | None = None) -> list[int]:
    """Each second of the day as seconds from the first day's midnight.

    Readings before `day_starts` are on the next day. Without it, their order decides.
    """
    if day_starts is not None:
        start = day_starts.hour * HOUR + day_starts.minute * MINUTE
        return [second + DAY if 0 <= second < start else second for second in seconds]
    if not seconds or not all(0 <= second <= DAY for second in seconds):
        return seconds
    longest_gap_s, start = max(((b - a, b) for a, b in pairwise(sorted(seconds))), default=(0, 0))
    direction = min((1, -1), key=lambda way: _seconds_backwards(seconds[::way]))
    if longest_gap_s < DAY - _SHORT_LIST_S and (run := _in_given_order(seconds[::direction])):
        return run[::direction]
    # The list is short or in no order, so its day begins after a gap as long as a night.
    if longest_gap_s < _SHORTEST_NIGHT_S or longest_gap_s <= DAY - max(seconds) + min(seconds):
        return seconds
    return [second + DAY if second < start else second for second in seconds]


def is_near_midnight(second: int, within_s: int) -> bool:
    return not within_s < second % DAY < DAY - within_s


def midnight_is_placeholder(seconds: Sequence[int]) -> bool:
    """Of all rows' times of day: whether some are 00:00 while no other is anywhere near it."""
    others = [second for second in seconds if second]
    return 0 < len(others) < len(seconds) and not any(
        is_near_midnight(s, _NEAR_MIDNIGHT_S) for s in others
    )


def step_to(previous: int, second: int) -> int:
    """The seconds from one row's time to the next one's reading, in a list that runs forward."""
    step = second % DAY - previous % DAY
    if step < -DAY // 2:
        return step + DAY
    return step - DAY if step > DAY - _MOST_OUT_OF_ORDER_S else step


def _seconds_backwards(seconds: list[int]) -> int:
    return sum(max(0, -step_to(a, b)) for a, b in pairwise(seconds))


def _in_given_order(seconds: list[int]) -> list[int] | None:
    """The times as one run through a day, or None if they are not roughly in that order."""
    steps = [step_to(a, b) for a, b in pairwise(seconds)]
    run = list(accumulate(steps, initial=seconds[0]))
    if min(steps, default=0) < -_MOST_OUT_OF_ORDER_S or max(run) - min(run) > _LONGEST_DAY_S:
        return None
    first_midnight = min(run) // DAY * DAY
    return [second - first_midnight for second in run]
