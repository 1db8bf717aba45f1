"""Times in a measures file, put on the scenario's clock."""

from collections.abc import Iterable
from datetime import date, time
from functools import cached_property
from statistics import fmean, median_low
from typing import Annotated

from pydantic import PlainValidator

from dman_gui.files.times.parsing import Stamp, parse_time
from dman_gui.files.toml import DataError, quoted
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, HOUR, Period, Time, nearest_time, to_datetime

_LONGEST_OVERNIGHT_S = 18 * HOUR
_NEAR_S = 12 * HOUR


def _stamp(value: object) -> Stamp:
    text = value.isoformat() if isinstance(value, date | time) else str(value).strip()
    try:
        # Only a whole column shows what a bare number means, so here it is a clock reading.
        return parse_time(text, "hhmmss" if len(text) == 6 else "hhmm")
    except ValueError:
        problem = f'{quoted(text)} is not a time such as 2026-01-31T08:05:00 or "08:05"'
        raise ValueError(problem) from None


Moment = Annotated[Stamp, PlainValidator(_stamp)]
"""A date and time, or a time of day; either may have an offset from UTC."""


class Clock:
    """Dates bare times by the scenario's flights, and moves offsets to its zone."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._offset_s = scenario.utc_offset_s

    def at(self, stamp: Stamp, key: str) -> Time:
        reading = self._reading(stamp)
        return self._dated(reading, key) if stamp.day is None else reading

    def period(self, start: Stamp | None, end: Stamp | None) -> Period:
        if start is None or end is None:
            return Period(
                None if start is None else self.at(start, "from"),
                None if end is None else self.at(end, "until"),
            )
        return Period(*self.span(start, end))

    def span(self, start: Stamp, end: Stamp) -> tuple[Time, Time]:
        first, last = self._reading(start), self._reading(end)
        length = last - first
        if start.day is None or end.day is None:
            length = _bare_length(first % DAY, last % DAY)
        if length <= 0:
            raise DataError("must be later than from", "until")
        if end.day is not None:
            return last - length, last
        if start.day is None:
            first = self._dated(first + length // 2, "from") - length // 2
        return first, first + length

    def days_to(self, tables: Iterable[Iterable[object]]) -> int | None:
        """Whole days from the flights to most of these tables' times. None if none has a date."""
        dated = (
            [self._reading(s) for s in values if isinstance(s, Stamp) and s.day is not None]
            for values in tables
        )
        middles = [fmean(readings) for readings in dated if readings]
        if not middles or self._flown is None:
            return None
        return round((median_low(middles) - fmean(self._flown)) / DAY)

    def _reading(self, stamp: Stamp) -> int:
        as_typed = (stamp.day or 0) + stamp.second
        if stamp.offset_s is None:
            return as_typed
        if self._offset_s is None:
            # A list without a zone is taken to be in the first zone that the file names.
            self._offset_s = stamp.offset_s
        return as_typed - stamp.offset_s + self._offset_s

    def _dated(self, second_of_day: int, key: str) -> Time:
        if self._flown is None:
            raise DataError("needs a date, because there are no flights to take it from", key)
        first, last = self._flown
        if first + (second_of_day - first) % DAY + DAY <= last:
            raise DataError("needs a date, because the flights cover more than one day", key)
        return nearest_time(second_of_day % DAY, (first + last) // 2)

    @cached_property
    def _flown(self) -> tuple[Time, Time] | None:
        return _flown(self._scenario)


def far_from_flights(scenario: Scenario) -> list[str]:
    """A notice of the measures that lie on other days than the flights."""
    flown = _flown(scenario)
    if flown is None:
        return []
    periods = [measure.period for measure in scenario.measures]
    missed = sum(
        (start is not None and start > flown[1] + _NEAR_S)
        or (end is not None and end < flown[0] - _NEAR_S)
        for start, end in periods
    )
    if not missed:
        return []
    return [
        f"Measures far outside the flights' times: {missed}. Are their dates right? "
        f"The flights begin on {to_datetime(flown[0]):%Y-%m-%d}."
    ]


def _flown(scenario: Scenario) -> tuple[Time, Time] | None:
    filed = (f.etot if f.off_block is None else f.off_block for f in scenario.flights)
    times = [at for at in filed if at is not None]
    if not times:
        return None if scenario.now is None else (scenario.now, scenario.now)
    return min(times), max(times)


def _bare_length(first: int, last: int) -> int:
    """22:00 until 06:00 runs overnight; 09:00 until 08:00 is more likely a slip."""
    length = (last - first) % DAY
    if last == 0:
        return length or DAY
    return 0 if last < first and length > _LONGEST_OVERNIGHT_S else length
