"""A time as the value of a key in TOML or JSON."""

from datetime import date, time
from typing import Annotated

from pydantic import PlainValidator

from dman_gui.files.times.parsing import Stamp, parse_time
from dman_gui.files.toml import quoted
from dman_gui.model.messages import Message

NO_FLIGHTS_TO_DATE_BY = Message(
    "time.needs-date", "needs a date, because there are no flights to take it from"
)


def _stamp(value: object) -> Stamp:
    text = value.isoformat() if isinstance(value, date | time) else str(value).strip()
    try:
        # Only a whole column shows what a bare number means, so here it is a clock reading.
        return parse_time(text, "hhmmss" if len(text) == 6 else "hhmm")
    except ValueError:
        problem = Message(
            "time.not-a-moment",
            '{text} is not a time such as 2026-01-31T08:05:00 or "08:05"',
            text=quoted(text),
        )
        raise ValueError(problem) from None


Moment = Annotated[Stamp, PlainValidator(_stamp)]
"""A date and time, or a time of day; either may have an offset from UTC."""
