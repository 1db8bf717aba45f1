"""Putting a list's times on one clock: dates for those without, and one zone for all."""

from collections.abc import Mapping, Sequence
from datetime import UTC, date, timedelta, tzinfo
from itertools import accumulate, pairwise
from typing import NamedTuple

from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.mapping import ListMapping
from dman_gui.files.times.dates import midnight
from dman_gui.files.times.parsing import Stamp, parse_zone
from dman_gui.model.times import DAY, HOUR, MINUTE, Time, hhmm, nearest_time, to_datetime, zone_name

NO_DATES = "The list has no dates"

_A_MINUTE = timedelta(minutes=1)
_OUT_OF_ORDER_S = 3 * HOUR
_LONGEST_DAY_S = 30 * HOUR
_SHIFT_S = 8 * HOUR
_SHORTEST_NIGHT_S = 6 * HOUR


class RowTimes(NamedTuple):
    stamps: Mapping[Field, Stamp]
    """The first is the row's main time, near which the others lie."""
    day: Time | None
    """From the row's date column."""


class Calendar(NamedTuple):
    times: list[dict[Field, Time]]
    utc_offset_s: int | None
    dated: bool
    """The list has dates of its own."""
    notices: list[str]


def place_times(rows: Sequence[RowTimes], mapping: ListMapping) -> Calendar:
    notices = []
    offsets = {stamp.offset_s for row in rows for stamp in row.stamps.values()}
    day = midnight(mapping.day or date.today())
    zone = parse_zone(mapping.time_zone) if mapping.time_zone else None
    clock_s = _clock_offset_s(rows, zone, day)
    clock = zone_name(clock_s or 0)
    if len(offsets - {None}) > 1:
        notices.append(f"The times are in several zones; all are shown in {clock}.")
    if len(offsets) > 1 and None in offsets:
        notices.append(f"Times without a zone are taken to be in {clock}, like the others.")
    mains = [_main_time(row, clock_s) for row in rows]
    dated = any(main is not None for main in mains)
    if dated:
        if undated := mains.count(None):
            notices.append(f"Rows without a date take it from their neighbours ({undated:,}).")
        anchors = _beside_neighbours(rows, mains, clock_s)
    else:
        seconds = _across_midnight([_second(_first(row), clock_s) for row in rows], mapping)
        anchors = [day + second for second in seconds]
        if rows and mapping.day is None:
            notices.append(f"{NO_DATES}, so it is put on today, {date.today()}.")
        if next_day := [second for second in seconds if second >= DAY]:
            notices.append(
                f"The list crosses midnight: it runs from {hhmm(min(seconds))} "
                f"to {hhmm(max(next_day))} the next day."
            )
    times = [
        {field: _near(stamp, anchor, clock_s) for field, stamp in row.stamps.items()}
        for row, anchor in zip(rows, anchors, strict=True)
    ]
    if (
        zone is not None
        and (dated or mapping.day)
        and _follow_clock_change(rows, times, zone, clock_s or 0)
    ):
        notices.append(f"The clocks change during the list; all times are shown in {clock}.")
    return Calendar(times, clock_s, dated, notices)


def _follow_clock_change(
    rows: Sequence[RowTimes], times: Sequence[dict[Field, Time]], zone: tzinfo, clock_s: int
) -> bool:
    """Put wall-clock readings from beyond a change on the list's one offset. True if any were."""
    changed = False
    for row, placed in zip(rows, times, strict=True):
        for field, stamp in row.stamps.items():
            offset = zone.utcoffset(to_datetime(placed[field])) if stamp.offset_s is None else None
            if offset is not None and (ahead_s := offset // _A_MINUTE * MINUTE - clock_s):
                placed[field] -= ahead_s
                changed = True
    return changed


def _clock_offset_s(rows: Sequence[RowTimes], zone: tzinfo | None, day: Time) -> int | None:
    """One fixed offset for the whole list, so that gaps stay true when the clocks change."""
    stamps = (stamp for row in rows for stamp in row.stamps.values())
    if zone is None or not rows:
        return next((stamp.offset_s for stamp in stamps if stamp.offset_s is not None), None)
    first = _first(rows[0])
    moment = to_datetime((first.day or rows[0].day or day) + first.second - (first.offset_s or 0))
    if first.offset_s is None:
        offset = zone.utcoffset(moment)
    else:
        offset = moment.replace(tzinfo=UTC).astimezone(zone).utcoffset()
    return int(offset.total_seconds()) // MINUTE * MINUTE if offset else 0


def _first(row: RowTimes) -> Stamp:
    return next(iter(row.stamps.values()))


def _second(stamp: Stamp, clock_s: int | None) -> int:
    return (
        stamp.second if stamp.offset_s is None else stamp.second - stamp.offset_s + (clock_s or 0)
    )


def _near(stamp: Stamp, anchor: Time, clock_s: int | None) -> Time:
    second = _second(stamp, clock_s)
    return nearest_time(second, anchor) if stamp.day is None else stamp.day + second


def _main_time(row: RowTimes, clock_s: int | None) -> Time | None:
    first = _first(row)
    day = row.day if first.day is None else first.day
    if day is not None:
        return day + _second(first, clock_s)
    other = next((stamp for stamp in row.stamps.values() if stamp.day is not None), None)
    return None if other is None else _near(first, _near(other, 0, clock_s), clock_s)


def _beside_neighbours(
    rows: Sequence[RowTimes], mains: Sequence[Time | None], clock_s: int | None
) -> list[Time]:
    """A date written once holds for the rows below it, until their times pass midnight."""
    previous = next(main for main in mains if main is not None)
    anchors = []
    for row, main in zip(rows, mains, strict=True):
        second = _second(_first(row), clock_s)
        previous = previous + _step(previous, second) if main is None else main
        anchors.append(previous)
    return anchors


def _step(time: Time, second: int) -> int:
    """From one row's time to the next one's clock reading, in a list that runs forward."""
    step = second % DAY - time % DAY
    if step < -DAY // 2:
        return step + DAY
    return step - DAY if step > DAY - _OUT_OF_ORDER_S else step


def _across_midnight(seconds: list[int], mapping: ListMapping) -> list[int]:
    """Seconds from the first day's midnight, for times that have no date."""
    if mapping.day_starts is not None:
        start = mapping.day_starts.hour * HOUR + mapping.day_starts.minute * MINUTE
        return [second + DAY if 0 <= second < start else second for second in seconds]
    if not seconds or not all(0 <= second <= DAY for second in seconds):
        return seconds
    lull, start = max(((b - a, b) for a, b in pairwise(sorted(seconds))), default=(0, 0))
    direction = min((1, -1), key=lambda way: _backtracking(seconds[::way]))
    if lull < DAY - _SHIFT_S and (run := _in_file_order(seconds[::direction])):
        return run[::direction]
    # A few hours' flights, or rows in no order: the day begins after a lull as long as a night.
    if lull < _SHORTEST_NIGHT_S or lull <= DAY - max(seconds) + min(seconds):
        return seconds
    return [second + DAY if second < start else second for second in seconds]


def _backtracking(seconds: list[int]) -> int:
    return sum(max(0, -_step(a, b)) for a, b in pairwise(seconds))


def _in_file_order(seconds: list[int]) -> list[int] | None:
    """The times as one run through a day, or None if the rows are not roughly in that order."""
    steps = [_step(a, b) for a, b in pairwise(seconds)]
    run = list(accumulate(steps, initial=seconds[0]))
    if min(steps, default=0) < -_OUT_OF_ORDER_S or max(run) - min(run) > _LONGEST_DAY_S:
        return None
    first_midnight = min(run) // DAY * DAY
    return [second - first_midnight for second in run]
