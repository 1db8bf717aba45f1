"""One line of `dman live`: a time, and reports about flights and measures."""

import json
import re
from collections.abc import Mapping
from dataclasses import replace
from datetime import date, datetime, time
from typing import Annotated, Any

from pydantic import BeforeValidator, Field

from dman_gui.files.lists import ListMapping, guess_mapping, import_table, read_json
from dman_gui.files.times.moments import NO_FLIGHTS_TO_DATE_BY, Moment
from dman_gui.files.times.parsing import Stamp
from dman_gui.files.toml import DataError, Document, Table, Text, validate
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, HOUR, Time, nearest_time, to_datetime, zone_name

REPORTED_TIMES = ("eobt", "tobt", "ctot")
_FRACTION = re.compile(r"(?<=:\d\d:\d\d)\.\d+")
_FURTHEST_S = 366 * DAY
_NEW_FLIGHTS_FROM_S = 6 * HOUR
"""A bare time of a new flight is at most this far in the past."""


def _in_lower_case(word: object) -> object:
    return word.strip().lower().replace("_", "-") if isinstance(word, str) else word


class Line(Document):
    """The keys of a line."""

    at: Moment | None = None
    reports: list[Any] = Field(default_factory=list)


class Report(Table):
    """The keys of a report. A time that is given as null is withdrawn."""

    callsign: Text = ""
    state: Annotated[FlightState | None, BeforeValidator(_in_lower_case)] = None
    runway: Text = ""
    entry: Text = ""
    eobt: Moment | None = None
    tobt: Moment | None = None
    ctot: Moment | None = None
    flight: dict[str, Any] | None = None
    measure: dict[str, Any] | None = None
    arrival: dict[str, Any] | None = None


def read_line(data: object) -> Line:
    if not isinstance(data, Mapping):
        raise DataError(
            Message(
                "live-line.not-an-object",
                'A line needs an object, such as {{"at": "2026-03-01T08:00:00"}}',
            )
        )
    if not isinstance(data.get("reports", []), list):
        raise DataError(
            Message("live-line.reports-not-a-list", "needs a list in [brackets]"), "reports"
        )
    if isinstance(at := data.get("at"), str | datetime):
        # Rounded up, the clock would run ahead of the caller's.
        data = {**data, "at": _FRACTION.sub("", _as_text(at))}
    return validate(Line, data)


def on_clock(stamp: Stamp, scenario: Scenario, key: str) -> Time:
    """A time without a date is the one nearest to the clock, or else to the first flight."""
    second = stamp.second_in_zone(scenario.utc_offset_s)
    filed = (flight.expected_off_block or flight.etot or 0 for flight in scenario.flights)
    around = min(filed, default=None) if scenario.now is None else scenario.now
    if stamp.day is None:
        if around is None:
            raise DataError(NO_FLIGHTS_TO_DATE_BY, key)
        return nearest_time(second % DAY, around)
    if around is not None and abs(stamp.day + second - around) > _FURTHEST_S:
        raise DataError(
            Message("live-line.far-time", "is over a year from this day; is the date mistyped?"),
            key,
        )
    return stamp.day + second


def new_flight(columns: Mapping[str, Any], scenario: Scenario) -> Flight:
    """A departure from a list's columns, read as any list is."""
    table = read_json(json.dumps([columns], default=_as_text), "flight")
    zone = "" if scenario.utc_offset_s is None else zone_name(scenario.utc_offset_s)
    mapping = ListMapping(time_zone=zone)
    try:
        # Nobody is there to answer a question about a key that is not read.
        imported = import_table(table, scenario.airport, guess_mapping(table, mapping))
    except InputError as error:
        raise DataError(error.cause, *filter(None, [error.column])) from None
    flight = imported.scenario.flights[0]
    filed, now = flight.expected_off_block or flight.etot or 0, scenario.now or 0
    if imported.on_today:
        days = -((filed - now + _NEW_FLIGHTS_FROM_S) // DAY)
        flight = imported.days_later(days).scenario.flights[0]
    elif abs(filed - now) > _FURTHEST_S:
        raise DataError(
            Message(
                "live-line.far-flight",
                "is dated {day:%Y-%m-%d}, over a year from this day",
                day=to_datetime(filed),
            )
        )
    return replace(flight, id=scenario.next_id)


def _as_text(value: object) -> str:
    return value.isoformat() if isinstance(value, date | time) else str(value)
