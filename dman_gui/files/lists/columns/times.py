"""Which of a list's time columns is which, by the words of their headers and by their values."""

from statistics import median

from dman_gui.files.lists.columns.contents import MOST, Column
from dman_gui.files.lists.columns.found import Found
from dman_gui.files.lists.columns.header_words import Sense
from dman_gui.files.lists.fields import READY_TIMES, Field, header_matches
from dman_gui.model.times import HOUR, MINUTE

NOT_READY = Sense.ACTUAL | Sense.ARRIVAL | Sense.SLOT | Sense.TAXI | Sense.IRRELEVANT
"""A header with one of these is not of the time at which a flight expects to leave."""
_FURTHEST_S = 3 * HOUR
_BOARDING_S = 15 * MINUTE
_ZONE_STEP_S = 30 * MINUTE


def find_times(found: Found) -> None:
    _pair_schedule_and_estimate(found)
    times = [column for column in found.relevant if column.has_times]
    if found.get(Field.ORIGIN) or found.get(Field.MOVEMENT):
        found.offer(Field.ELDT, (c for c in times if c.senses & NOT_READY == Sense.ARRIVAL))
    if found.table.header:
        times = [c for c in times if Sense.DEPARTURE in c.senses and not c.senses & NOT_READY]
    times = [column for column in times if not column.has_short_numbers] or times
    if len(times) == 1 and not ready_column(found):
        found.offer(Field.EOBT, times)
    if len(dates := unread_dates(found)) == 1:
        found.offer(Field.DATE, dates)


def ready_column(found: Found) -> Column | None:
    return next(filter(None, map(found.get, READY_TIMES)), None)


def unread_dates(found: Found) -> list[Column]:
    """Columns of dates without times, unless the flights' times have their own."""
    ready = ready_column(found)
    if ready and any(stamp and stamp.day for stamp in ready.stamps(ready.sampled_rows)):
        return []
    return [
        column
        for column in found.relevant
        if column.has_dates
        and not column.senses & NOT_READY
        and not any(stamp and stamp.second for stamp in column.stamps(column.sampled_rows))
    ]


def _pair_schedule_and_estimate(found: Found) -> None:
    """The scheduled and the estimated time of one event are the EOBT and the TOBT."""
    by_header = filter(None, (found.get(Field.EOBT), found.get(Field.ETOT)))
    qualified = [
        column
        for column in (*by_header, *found.unread)
        if column.senses & (Sense.SCHEDULED | Sense.ESTIMATED)
        and not column.senses & NOT_READY
        and column.has_times
    ]
    qualified.sort(key=_is_take_off)
    named = found.get(Field.EOBT)
    base = named if named and not named.is_constant else next(iter(qualified), None)
    qualified = [column for column in qualified if base and _may_be_clock_time(column, base)]
    estimates = [column for column in qualified if Sense.ESTIMATED in column.senses]
    first = next((c for c in (*qualified, None) if c not in estimates), None)
    if first and named and not _is_take_off(first):
        # An EOBT that only some flights have is their revised schedule.
        revises = named.filled < first.filled and found.lacks(Field.TOBT)
        if _is_vague(named) or revises:
            found.withdraw(Field.EOBT)
        if revises and not _is_vague(named):
            found.offer(Field.TOBT, [named])
    if first:
        alone = _is_take_off(first) and not any(map(_is_take_off, estimates))
        found.offer(Field.ETOT if alone else Field.EOBT, [first])
    found.offer(Field.EOBT, (column for column in estimates if not _is_take_off(column)))
    if eobt := found.get(Field.EOBT):
        # No flight takes off at the moment that it leaves its stand.
        same_event = [
            column
            for column in estimates
            if _is_take_off(column) == _is_take_off(eobt) or 0 in column.seconds_after(eobt)
        ]
        if found.get(Field.ETOT) in same_event:
            found.withdraw(Field.ETOT)
        found.offer(Field.TOBT, same_event)
        estimates = [column for column in estimates if column not in same_event]
    found.offer(Field.ETOT, filter(_is_take_off, estimates))


def _is_take_off(column: Column) -> bool:
    return Sense.TAKE_OFF in column.senses


def _is_near(gaps: list[int]) -> bool:
    return not gaps or median(map(abs, gaps)) <= _FURTHEST_S


def _may_be_clock_time(column: Column, base: Column) -> bool:
    """An "estimated flight time" of 01:30 is far from the other times. So is a long delay."""
    gaps = column.seconds_after(base)
    leaves = column.senses & (Sense.DEPARTURE | Sense.TAKE_OFF)
    return _is_near(gaps) or (bool(leaves) and min(gaps) >= 0)


def _is_vague(column: Column) -> bool:
    """Such as "Time" or "ETD", which give way to a column that says that it is the schedule."""
    by_name = any(match.rank == 0 for match in header_matches(column.name))
    return not by_name and (
        Sense.SCHEDULED not in column.senses or Sense.ESTIMATED in column.senses
    )


def time_readings(column: Column, ready: Column, *, is_eobt: bool = True) -> list[Field | None]:
    """What an unread time could be, likeliest first. None is something that no plan needs."""
    if not column.has_times or column.senses & NOT_READY & ~Sense.SLOT:
        return []
    if Sense.SLOT in column.senses:
        return [Field.CTOT, None]
    gaps = column.seconds_after(ready)
    if not gaps:
        # It may be the time of the rows that have no other.
        return [] if column.has_short_numbers else [Field.ELDT, Field.TOBT, None]
    if not is_eobt and -_FURTHEST_S < median(gaps) < 0 and not header_matches(column.name):
        return [Field.EOBT, Field.TOBT, None]
    if Sense.ESTIMATED in column.senses and min(gaps) >= 0 and not _is_near(gaps):
        return [Field.TOBT, None]  # A long delay, as on a day of storms.
    if _cannot_matter(column, ready, gaps):
        return []
    earlier = sum(gap < 0 for gap in gaps) / len(gaps)
    if Sense.ESTIMATED in column.senses:
        return [Field.TOBT, None]
    if 0 in gaps and earlier <= 0.1:
        return [Field.TOBT, Field.CTOT, None]
    if header_matches(column.name) or Sense.SCHEDULED in column.senses:
        # Beside the schedule, a plain "departure time" is the actual one.
        return []
    if column.filled < MOST * ready.filled and earlier <= 0.1:
        return [Field.CTOT, Field.TOBT, None]
    if min(gaps) > 0 and median(gaps) <= HOUR / 2 and max(gaps) <= 1.5 * HOUR:
        return [Field.ETOT, Field.TOBT, Field.CTOT, None]
    return [None, Field.TOBT, Field.CTOT]


def _span_s(column: Column) -> int:
    times = [(s.day or 0) + s.second for s in filter(None, column.stamps(column.sampled_rows))]
    return max(times) - min(times)


def _cannot_matter(column: Column, ready: Column, gaps: list[int]) -> bool:
    """A file's own time stamp, the same time in another zone, or that of another event."""
    is_stamp = len(gaps) > 2 and column.filled == 1 and 10 * _span_s(column) < _span_s(ready)
    shifted = len(set(gaps)) == 1 and len(gaps) > 2 and abs(gaps[0]) >= HOUR
    is_copy = not any(gaps) or (shifted and gaps[0] % _ZONE_STEP_S == 0)
    return is_stamp or is_copy or not _is_near(gaps) or max(gaps) <= -_BOARDING_S
