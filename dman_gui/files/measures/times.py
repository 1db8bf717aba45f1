"""Times in a measures file, put on the scenario's clock."""

from collections.abc import Iterable
from functools import cached_property
from statistics import fmean, median_low

from dman_gui.files.times.moments import NO_FLIGHTS_TO_DATE_BY
from dman_gui.files.times.parsing import Stamp
from dman_gui.files.toml import DataError
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, HOUR, Period, Time, nearest_time

_LONGEST_OVERNIGHT_S = 18 * HOUR


class Clock:
    """Takes the date of an undated time from the flights, and moves all times to their zone."""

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
            length = _undated_length(first % DAY, last % DAY)
        if length <= 0:
            raise DataError(Message("measures-file.ends-first", "must be later than from"), "until")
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
        if not middles or self._span is None:
            return None
        return round((median_low(middles) - fmean(self._span)) / DAY)

    def _reading(self, stamp: Stamp) -> int:
        if self._offset_s is None:
            # A list without a zone is taken to be in the first zone that the file names.
            self._offset_s = stamp.offset_s
        return (stamp.day or 0) + stamp.second_in_zone(self._offset_s)

    def _dated(self, second_of_day: int, key: str) -> Time:
        if self._span is None:
            raise DataError(NO_FLIGHTS_TO_DATE_BY, key)
        first, last = self._span
        if first + (second_of_day - first) % DAY + DAY <= last:
            raise DataError(
                Message(
                    "measures-file.several-days",
                    "needs a date, because the flights cover more than one day",
                ),
                key,
            )
        return nearest_time(second_of_day % DAY, (first + last) // 2)

    @cached_property
    def _span(self) -> tuple[Time, Time] | None:
        return flight_span(self._scenario)


def flight_span(scenario: Scenario) -> tuple[Time, Time] | None:
    """The times of the first and the last flight, or else the clock."""
    filed = (
        f.etot if f.expected_off_block is None else f.expected_off_block for f in scenario.flights
    )
    times = [at for at in filed if at is not None]
    if not times:
        return None if scenario.now is None else (scenario.now, scenario.now)
    return min(times), max(times)


def _undated_length(first: int, last: int) -> int:
    """22:00 until 06:00 runs overnight; 09:00 until 08:00 is more likely a mistake."""
    length = (last - first) % DAY
    if last == 0:
        return length or DAY
    return 0 if last < first and length > _LONGEST_OVERNIGHT_S else length
