"""Time is whole seconds since 1970-01-01 00:00 on the scenario's own wall clock."""

from datetime import datetime, timedelta
from typing import NamedTuple, TypeAlias

Time: TypeAlias = int

MINUTE = 60
QUARTER_HOUR = 900
HOUR = 3600
DAY = 86400

_EPOCH = datetime(1970, 1, 1)


class Period(NamedTuple):
    """From `start` up to, but not including, `end`. None leaves that side open."""

    start: Time | None = None
    end: Time | None = None

    def holds(self, time: Time) -> bool:
        return (self.start is None or self.start <= time) and (self.end is None or time < self.end)


def to_datetime(time: Time) -> datetime:
    return _EPOCH + timedelta(seconds=time)


def from_datetime(moment: datetime) -> Time:
    """The wall-clock reading of `moment`; its zone, if any, is not applied."""
    return (moment.replace(tzinfo=None) - _EPOCH) // timedelta(seconds=1)


def nearest_time(second_of_day: int, around: Time) -> Time:
    """Date a bare clock reading: at 23:56, 00:05 means tomorrow."""
    return around + (second_of_day - around + DAY // 2) % DAY - DAY // 2


def hhmm(time: Time) -> str:
    return f"{time // HOUR % 24:02}:{time // MINUTE % 60:02}"


def hhmmss(time: Time) -> str:
    return f"{hhmm(time)}:{time % MINUTE:02}"


def duration(seconds: float, *, signed: bool = False) -> str:
    """3:00, or 1:02:03 from an hour up."""
    whole = round(seconds)
    minutes, second = divmod(abs(whole), MINUTE)
    hours, minute = divmod(minutes, 60)
    sign = "−" if whole < 0 else "+" if signed else ""
    return f"{sign}{hours}:{minute:02}:{second:02}" if hours else f"{sign}{minute}:{second:02}"


def zone_name(offset_s: int) -> str:
    return f"UTC{'-' if offset_s < 0 else '+'}{hhmm(abs(offset_s))}" if offset_s else "UTC"
