"""A message in either format, and what it changes in the flight that it is about."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import Enum, auto
from typing import Any

from dman_gui.model.flight import FlightState
from dman_gui.model.messages import Message
from dman_gui.model.times import DAY, HOUR, MINUTE, Time, from_datetime, nearest_time

EARLY_S = HOUR
"""A new time may be this far before the EOBT. Any that seems earlier is on the next day."""


class Kind(Enum):
    """What a message does."""

    PLAN = auto()
    CHANGE = auto()
    DELAY = auto()
    CANCELLATION = auto()
    DEPARTURE = auto()
    SLOT = auto()
    SLOT_CANCELLATION = auto()
    SUSPENSION = auto()
    DESUSPENSION = auto()
    OTHER = auto()
    """It says nothing that a departure manager uses."""


@dataclass(frozen=True, kw_only=True)
class AtsMessage:
    """Its times are UTC. Those without a date are seconds from midnight."""

    title: str
    kind: Kind = Kind.OTHER
    line: int = 0
    fault: str = ""
    """Why it cannot be read."""

    callsign: str = ""
    origin: str = ""
    dest: str = ""
    day: Time | None = None
    eobt: int | None = None
    """With `day`, the EOBT by which it names its flight."""

    details: Mapping[str, str] = field(default_factory=dict)
    """A new callsign, type, wake, route or dest."""
    new_day: Time | None = None
    new_eobt: int | None = None
    ctot: int | None = None
    atot: int | None = None
    flight_time_s: int | None = None
    taxi_s: int | None = None

    @property
    def name(self) -> Message:
        return Message(
            "ats.name",
            "{message} (line {line})",
            message=f"{self.title} {self.callsign}".strip(),
            line=self.line,
        )

    @property
    def why_unusable(self) -> str:
        if self.kind is Kind.OTHER:
            return Message("ats.other-kind", "DMAN has no use for its kind")
        return self.fault

    def dated_eobt(self, around: Time) -> Time:
        """Without a date, it is the one nearest to `around`."""
        if self.day is not None:
            return self.day + (around % DAY if self.eobt is None else self.eobt)
        return around if self.eobt is None else nearest_time(self.eobt, around)

    def times(self, eobt: Time) -> dict[str, Any]:
        """The new `eobt`, `ctot` or `atot` of a flight that has this EOBT."""
        filed = self.dated_eobt(eobt) if self.eobt is not None else eobt
        times: dict[str, Time | None] = {}
        if self.kind is Kind.PLAN:
            times["eobt"] = filed
        elif self.new_day is not None:
            times["eobt"] = self.new_day + (filed % DAY if self.new_eobt is None else self.new_eobt)
        elif self.new_eobt is not None:
            date = _following if self.kind is Kind.DELAY else nearest_time
            times["eobt"] = date(self.new_eobt, filed)
        if self.ctot is not None:
            times["ctot"] = _following(self.ctot, filed)
        elif self.kind in (Kind.SLOT_CANCELLATION, Kind.SUSPENSION):
            times["ctot"] = None
        if self.atot is not None:
            times["atot"] = _following(self.atot, filed)
        return times

    def state_after(self, state: FlightState) -> FlightState:
        """A new slot ends a suspension, and a new flight plan a cancellation."""
        match self.kind, state:
            case Kind.CANCELLATION, _:
                return FlightState.CANCELLED
            case Kind.DEPARTURE, _:
                return FlightState.AIRBORNE
            case Kind.PLAN, FlightState.CANCELLED:
                return FlightState.PLANNED
            case Kind.SUSPENSION, _ if state is not FlightState.CANCELLED:
                return FlightState.SUSPENDED
            case ((Kind.SLOT | Kind.DESUSPENSION), FlightState.SUSPENDED):
                return FlightState.PLANNED
        return state


def _following(second_of_day: int, eobt: Time) -> Time:
    return eobt - EARLY_S + (second_of_day - eobt + EARLY_S) % DAY


def parse_clock(text: str, *, most_hours: int = 24) -> int:
    """HHMM as seconds. Like the other readers of a field, it raises ValueError."""
    found = re.fullmatch(r"(\d\d)([0-5]\d)", text, re.ASCII)
    if not found or int(text) > 100 * most_hours:
        raise ValueError(
            Message("ats.not-a-time", "{text!r} is not a time as HHMM", text=text[:20])
        )
    return int(found[1]) * HOUR + int(found[2]) * MINUTE


def parse_duration(text: str) -> int | None:
    return parse_clock(text, most_hours=99) if text else None


def parse_day(text: str) -> Time | None:
    try:
        return from_datetime(datetime.strptime(text.ljust(6, "?"), "%y%m%d")) if text else None
    except ValueError:
        cause = Message("ats.not-a-date", "{text!r} is not a date as YYMMDD", text=text[:20])
        raise ValueError(cause) from None


def missing(name: str) -> ValueError:
    return ValueError(Message("ats.missing", "it has no {field}", field=name))
