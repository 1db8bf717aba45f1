"""Reading time zones and offsets from UTC. Bad text raises ValueError."""

import re
from datetime import timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo

from dman_gui.model.messages import Message
from dman_gui.model.times import HOUR, MINUTE

OFFSET_PATTERN = r"(?:Z|UTC|GMT)|(?:UTC|GMT)? ?(?P<sign>[+-])(?P<oh>\d\d?)(?::?(?P<om>[0-5]\d))?"
_LARGEST_OFFSET_S = 14 * HOUR


def parse_zone(text: str) -> tzinfo:
    """UTC, an offset such as +08:00, or a name such as Asia/Shanghai."""
    try:
        if found := re.fullmatch(OFFSET_PATTERN, text.upper(), re.ASCII):
            return timezone(timedelta(seconds=offset_in(found)))
        return ZoneInfo(text)
    except (ValueError, KeyError, OSError):
        raise ValueError(
            Message(
                "time.not-a-zone",
                "{text!r} is not a time zone such as +08:00 or Asia/Shanghai",
                text=text,
            )
        ) from None


def checked_zone(text: str) -> str:
    """A zone's name, or nothing."""
    if text:
        parse_zone(text)
    return text


@cache
def parse_offset(text: str) -> int:
    """Seconds ahead of UTC. A zone whose offset changes through the year is refused."""
    offset = parse_zone(text).utcoffset(None)
    if offset is None:
        raise ValueError(
            Message("time.not-an-offset", "{text!r} is not an offset such as +08:00", text=text)
        )
    return int(offset.total_seconds())


def offset_in(found: re.Match[str]) -> int:
    """The seconds of a match that holds `OFFSET_PATTERN`."""
    size = int(found["oh"] or 0) * HOUR + int(found["om"] or 0) * MINUTE
    # No zone has other minutes, and a range such as 0800-0815 must not pass for one.
    if size > _LARGEST_OFFSET_S or found["om"] not in (None, "00", "30", "45"):
        raise ValueError(found[0])
    return -size if found["sign"] == "-" else size
