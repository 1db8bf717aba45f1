"""Times in a measures file, put on the scenario's clock."""

import re
from datetime import date, datetime, time
from functools import cached_property
from typing import Annotated

from pydantic import PlainValidator

from dman_gui.files.toml import DataError
from dman_gui.files.toml.errors import quoted
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, HOUR, Period, Time, from_datetime, nearest_time

_YEARS = range(1900, 3000)
_SHORT_HOUR = re.compile(r"(^|[T ])(\d(?::\d\d|\d\dZ?$))")
_LONGEST_OVERNIGHT_S = 18 * HOUR


def _moment(value: object) -> datetime | time:
    if isinstance(value, str):
        value = _parsed(value)
    if isinstance(value, time) or (isinstance(value, datetime) and value.year in _YEARS):
        return value
    problem = "has no time of day" if type(value) is date else "is not a time"
    raise ValueError(f'{quoted(value)} {problem}; write 2026-01-01T08:05:00 or "08:05"')


def _parsed(text: str) -> object:
    padded = _SHORT_HOUR.sub(r"\g<1>0\2", text.strip().upper())
    padded = re.sub(r"^24:?00(:00)?(?=Z?$)", "00:00", padded)
    for kind in (date, datetime, time):
        try:
            return kind.fromisoformat(padded) if len(padded) > 3 else text
        except ValueError:
            continue
    return text


Moment = Annotated[datetime | time, PlainValidator(_moment)]
"""A date and time, or a time of day; either may have an offset from UTC."""


class Clock:
    """Dates bare times by the scenario's flights, and moves offsets to its zone."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        # A list without a zone is taken to be in the first zone that the file names.
        self._offset_s = scenario.utc_offset_s

    def at(self, moment: datetime | time, key: str) -> Time:
        reading = self._reading(moment)
        return reading if isinstance(moment, datetime) else self._dated(reading, key)

    def period(self, start: datetime | time | None, end: datetime | time | None) -> Period:
        if start is None or end is None:
            return Period(
                None if start is None else self.at(start, "from"),
                None if end is None else self.at(end, "until"),
            )
        return Period(*self.span(start, end))

    def span(self, start: datetime | time, end: datetime | time) -> tuple[Time, Time]:
        first, last = self._reading(start), self._reading(end)
        length = last - first
        if isinstance(start, time) or isinstance(end, time):
            length = _bare_length(first % DAY, last % DAY)
        if length <= 0:
            raise DataError("must be later than from", "until")
        if isinstance(end, datetime):
            return last - length, last
        if isinstance(start, time):
            first = self._dated(first + length // 2, "from") - length // 2
        return first, first + length

    def _reading(self, moment: datetime | time) -> int:
        day = moment if isinstance(moment, datetime) else datetime.combine(date(1970, 1, 1), moment)
        offset = moment.utcoffset()
        if offset is None:
            return from_datetime(day)
        offset_s = round(offset.total_seconds())
        if self._offset_s is None:
            self._offset_s = offset_s
        return from_datetime(day) - offset_s + self._offset_s

    def _dated(self, second_of_day: int, key: str) -> Time:
        if self._flown is None:
            raise DataError("needs a date, because there are no flights to take it from", key)
        first, last = self._flown
        if first + (second_of_day - first) % DAY + DAY <= last:
            raise DataError("needs a date, because the flights cover more than one day", key)
        return nearest_time(second_of_day % DAY, (first + last) // 2)

    @cached_property
    def _flown(self) -> tuple[Time, Time] | None:
        scenario = self._scenario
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
