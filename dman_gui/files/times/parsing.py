"""Reading one time, with its date and zone if it has them. Bad text raises ValueError."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from enum import StrEnum
from typing import NamedTuple

from dman_gui.files.times.dates import EXCEL_EPOCH, YEARS, midnight, split_date
from dman_gui.files.times.zones import OFFSET_PATTERN, offset_in
from dman_gui.model.messages import Message, joined
from dman_gui.model.times import DAY, HOUR, MINUTE, Time, from_datetime


class NumberFormat(StrEnum):
    """What a time means when it is a bare number."""

    HHMM = "hhmm"
    HHMMSS = "hhmmss"
    DOTTED = "hh.mm"
    SECONDS = "seconds"
    MINUTES = "minutes"
    EXCEL = "excel"
    UNIX = "unix"


class Stamp(NamedTuple):
    """A time as written, which may lack its date and its zone."""

    day: Time | None
    """The midnight that begins its date."""
    second: int
    offset_s: int | None = None

    def second_in_zone(self, offset_s: int | None) -> int:
        """`second` on a clock with this offset from UTC. It is unchanged if either is unknown."""
        if self.offset_s is None or offset_s is None:
            return self.second
        return self.second - self.offset_s + offset_s


_NUMBER = re.compile(r"-?\d{1,14}(?:[.,]\d{1,20})?", re.ASCII)
_CLOCK = re.compile(
    r"(?P<before>上午|下午)? ?"
    r"(?:(?P<h>\d\d?)(?:[:.H时点](?P<m>\d\d)分?(?:[:.]?(?P<s>\d\d)秒?(?P<part>[.,]\d+)?)?"
    r"|(?= ?[AP]\.?M))|(?P<digits>\d{3,4}|\d{6}))"
    r" ?(?:(?P<half>[AP])\.? ?M?\.?)?"
    rf" ?(?:(?P<zone>{OFFSET_PATTERN})|L|LT|H)?"
    r"(?: ?\(\+(?P<days>\d)\))?",
    re.ASCII,
)
_PLAIN_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ](?!24)\d\d:\d\d(?::\d\d)?", re.ASCII)
_NEXT_DAY = re.compile(r"(?<=\d) ?\+1$")
_LONGEST = 60


def parse_time(text: str, time_format: str = "", day_first: bool | None = None) -> Stamp:
    """`time_format` is a `NumberFormat`, a strptime pattern, or "" to go by the text alone."""
    try:
        if "%" in time_format:
            return _by_pattern(text, time_format)
        if _PLAIN_ISO.fullmatch(text):  # The usual spelling in long lists, and quick to read.
            return _from_moment(datetime.fromisoformat(text))
        typed = unicodedata.normalize("NFKC", text[:_LONGEST]).upper().removeprefix("'")
        if is_number(typed):
            formats = [time_format] if time_format else number_formats([typed])
            return _from_number(typed, NumberFormat(formats[0]))
        day, rest = split_date(typed, day_first)
        return Stamp(day, *_clock(rest, dated=day is not None))
    except (ValueError, OverflowError, IndexError, re.error):
        raise ValueError(_not_a_time(text[:_LONGEST], time_format)) from None


def _not_a_time(text: str, time_format: str) -> Message:
    if time_format:
        return Message(
            "time.not-in-format",
            "{text!r} is not a time in the format {time_format}",
            text=text,
            time_format=time_format,
        )
    return Message(
        "time.not-a-time", "{text!r} is not a time such as 08:05 or 2026-01-31 08:05", text=text
    )


def checked_format(time_format: str) -> str:
    if time_format and "%" not in time_format and time_format not in list(NumberFormat):
        known = joined(NumberFormat)
        raise ValueError(
            Message(
                "time.unknown-format",
                "{time_format!r} is not one of {known}, or a pattern such as %H-%M",
                time_format=time_format,
                known=known,
            )
        )
    return time_format


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def number_formats(numbers: Iterable[str]) -> list[NumberFormat]:
    """The likely formats of a column of bare numbers. Of several, the user must choose one."""
    numbers = set(numbers)
    fits = {form: sum(is_likely(text, form) for text in numbers) for form in NumberFormat}
    # A mistyped 0875 must be reported as such, and not turn its column into seconds.
    if all(len(text) <= 4 and text.isdigit() for text in numbers):
        fits[NumberFormat.SECONDS] = fits[NumberFormat.HHMMSS] = 0
    if all(float(text.replace(",", ".")).is_integer() for text in numbers):
        fits[NumberFormat.EXCEL] = 0
        fits[NumberFormat.DOTTED] *= all(
            re.search(r"[.,]00$", text) is not None for text in numbers
        )
    best = [form for form in NumberFormat if fits[form] == max(fits.values()) > 0]
    if NumberFormat.HHMM in best:
        return [NumberFormat.HHMM]
    if NumberFormat.HHMMSS in best and all(len(text) == 6 for text in numbers):
        return [NumberFormat.HHMMSS]
    return best


def is_likely(text: str, form: NumberFormat) -> bool:
    """Stricter than reading: a format is only guessed from values that are typical of it."""
    value = float(text.replace(",", "."))
    typical = {
        NumberFormat.HHMM: value <= 2400 or value > 1e11,
        NumberFormat.HHMMSS: value < 240_000,
        NumberFormat.DOTTED: value <= 24,
        NumberFormat.SECONDS: re.fullmatch(r"-?\d+(?:\.0)?", text) and abs(value) <= 2 * DAY,
        NumberFormat.MINUTES: False,
        NumberFormat.EXCEL: 0 <= value < 1 or 30_000 < value < 60_000,
        NumberFormat.UNIX: 3e8 < value < 4e9 or 3e11 < value < 4e12,
    }
    try:
        return bool(typical[form] and _from_number(text, form))
    except (ValueError, OverflowError):
        return False


def _from_number(text: str, form: NumberFormat) -> Stamp:
    value = float(text.replace(",", "."))
    if form is NumberFormat.UNIX:
        return _from_moment(datetime.fromtimestamp(value / 1000 if value > 1e11 else value, UTC))
    if form is NumberFormat.EXCEL and value >= 2:
        return _from_moment(EXCEL_EPOCH + timedelta(seconds=round(value * DAY)))
    if form in (NumberFormat.HHMM, NumberFormat.HHMMSS):
        return _from_digits(text, 4 if form is NumberFormat.HHMM else 6)
    if form is NumberFormat.DOTTED and re.fullmatch(r"\d\d?(?:[.,]\d\d?)?", text):
        return Stamp(None, *_clock(f"{value:.2f}", dated=False))
    if form is NumberFormat.DOTTED:
        raise ValueError(text)
    unit = {NumberFormat.SECONDS: 1, NumberFormat.MINUTES: MINUTE, NumberFormat.EXCEL: DAY}[form]
    if abs(value * unit) > 366 * DAY:
        raise ValueError(text)
    return Stamp(None, round(value * unit))


def _from_digits(text: str, width: int) -> Stamp:
    digits = re.sub(r"(?<=\d\d\d)[.,]0+$|[.,]0$", "", text)
    if len(digits) in (12, 14) and digits.isdigit():
        day, rest = split_date(f"{digits[:8]} {digits[8:]}", None)
        return Stamp(day, *_clock(rest, dated=True))
    if not digits.isdigit() or len(digits) > width:
        raise ValueError(text)
    return Stamp(None, *_clock(digits.zfill(width), dated=False))


def _by_pattern(text: str, pattern: str) -> Stamp:
    moment = datetime.strptime(text, pattern)
    if "%y" in pattern.lower():
        return _from_moment(moment)
    return _from_moment(moment.replace(year=2000))._replace(day=None)


def _from_moment(moment: datetime) -> Stamp:
    if moment.year not in YEARS:
        raise ValueError(moment)
    offset = moment.utcoffset()
    offset_s = None if offset is None else int(offset.total_seconds())
    return Stamp(midnight(moment.date()), from_datetime(moment) % DAY, offset_s)


def _clock(text: str, *, dated: bool) -> tuple[int, int | None]:
    """The second of the day and the zone's offset. Timetables write 00:10+1 for the next day."""
    found = _CLOCK.fullmatch(text if dated else _NEXT_DAY.sub("(+1)", text))
    if not found:
        raise ValueError(text)
    if digits := found["digits"]:
        padded = digits.zfill(4).ljust(6, "0")
        hour, minute, second = int(padded[:2]), int(padded[2:4]), int(padded[4:])
    else:
        hour, minute, second = (int(found[part] or 0) for part in "hms")
    if half := found["half"] or found["before"]:
        if hour > 12:
            raise ValueError(text)
        hour = hour % 12 + (12 if half in ("P", "下午") else 0)
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0):
        raise ValueError(text)
    second += float((found["part"] or "0").replace(",", ".")) >= 0.5
    seconds = int(found["days"] or 0) * DAY + hour * HOUR + minute * MINUTE + second
    return seconds, offset_in(found) if found["zone"] else None
