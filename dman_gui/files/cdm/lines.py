"""The lines of the plugin's three files. A line that cannot be read raises ValueError."""

import re
from collections.abc import Collection
from typing import NamedTuple

from dman_gui.files.toml import quoted, seconds
from dman_gui.model.messages import Message
from dman_gui.model.times import DAY, HOUR, MINUTE

_RUNWAY = re.compile(r"\d\d?[A-Z]?", re.ASCII)
_FIX = re.compile(r"[A-Z0-9_-]{1,30}")
_NUMBER = re.compile(r"[-+]?(?:\d{1,9}(?:\.\d*)?|\.\d+)", re.ASCII)
_DEGREES = re.compile(r"([NSEW])(\d{1,3})\.([0-5]?\d)\.([0-5]?\d(?:\.\d+)?)", re.ASCII)
_SID_FIELDS = 5
_ZONE_FIELDS = 11


class Rate(NamedTuple):
    """Departures an hour, in normal and in low visibility."""

    normal: float
    low_visibility: float


class RateLine(NamedTuple):
    """A line of rate.txt. An empty list of runways stands for the plugin's *."""

    rates: tuple[Rate, ...]
    departures: tuple[str, ...] = ()
    not_departures: tuple[str, ...] = ()
    arrivals: tuple[str, ...] = ()
    not_arrivals: tuple[str, ...] = ()
    dependent: tuple[str, ...] = ()

    def rate(self, runway: str) -> Rate:
        if len(self.rates) == 1:
            return self.rates[0]
        if len(self.rates) == len(self.departures):
            return self.rates[self.departures.index(runway)]
        return next(r for r, group in zip(self.rates, self.groups, strict=True) if runway in group)

    @property
    def groups(self) -> list[tuple[str, ...]]:
        """The departure runways in order, with those that share a rate as one."""
        return list(
            dict.fromkeys(self.dependent if r in self.dependent else (r,) for r in self.departures)
        )

    def serves(self, runway: str) -> bool:
        return _allows([runway], self.departures, self.not_departures)

    def suits(self, departures: Collection[str], arrivals: Collection[str]) -> bool:
        """None of the runways in use is barred, and each list names at least one of them."""
        return _allows(departures, self.departures, self.not_departures) and _allows(
            arrivals, self.arrivals, self.not_arrivals
        )


class SidLine(NamedTuple):
    """A line of sidInterval.txt."""

    runways: tuple[str, str]
    fixes: tuple[str, str]
    interval_s: int
    is_short: bool
    """It names one runway, and holds whichever runway the other flight has."""


class ZoneLine(NamedTuple):
    """A line of taxizones.txt."""

    runway: str
    corners: tuple[tuple[float, float], ...]
    taxi_s: int
    has_deicing_times: bool


def rate_line(text: str) -> RateLine:
    fields = _fields(text, "[:=]")
    if "=" in text and len(fields) == 3:
        return RateLine((_rate(fields[2]),), departures=(runway_name(fields[1]),))
    if len(fields) != 9 or (fields[1], fields[4]) != ("A", "D"):
        raise ValueError(
            Message(
                "cdm.rate-fields",
                "it has {count} fields, and needs the 9 of ICAO:A:arrivals:not "
                "these:D:departures:not these:dependent:rates",
                count=len(fields),
            )
        )
    line = RateLine(
        rates=tuple(_rate(rate) for rate in _fields(fields[8], ",") or [""]),
        arrivals=_runways(fields[2]),
        not_arrivals=_runways(fields[3]),
        departures=_runways(fields[5]),
        not_departures=_runways(fields[6]),
        dependent=_runways(fields[7]),
    )
    if len(line.rates) not in (1, len(line.departures), len(line.groups)):
        raise ValueError(
            Message(
                "cdm.rate-count",
                "it has {rates} rates for {runways} runways",
                rates=len(line.rates),
                runways=len(line.departures),
            )
        )
    return line


def sid_line(text: str) -> SidLine:
    # A spreadsheet may have saved it with semicolons or tabs, and then with decimal commas.
    resaved = len(_fields(text, "[;\t]")) >= _SID_FIELDS and text.count(",") <= 1
    match _fields(text.replace(",", "."), "[;\t]") if resaved else _fields(text, ","):
        case [_, runway, fix, other_fix, interval]:
            other_runway, is_short = runway, True
        case [_, runway, fix, other_runway, other_fix, interval]:
            is_short = False
        case fields:
            raise ValueError(
                Message(
                    "cdm.sid-fields",
                    "it has {count} fields, and needs ICAO,RWY,FIX,FIX,minutes or "
                    "ICAO,RWY,FIX,RWY,FIX,minutes",
                    count=len(fields),
                )
            )
    return SidLine(
        runways=(runway_name(runway), runway_name(other_runway)),
        fixes=(_fix(fix), _fix(other_fix)),
        interval_s=_minutes(interval),
        is_short=is_short,
    )


def zone_line(text: str) -> ZoneLine:
    fields = _fields(text, ":")
    if len(fields) < _ZONE_FIELDS:
        raise ValueError(
            Message(
                "cdm.zone-fields",
                "it has {count} fields, and needs {needed}: ICAO, runway, four corners as "
                "lat:lon, and minutes",
                count=len(fields),
                needed=_ZONE_FIELDS,
            )
        )
    corners = tuple(
        (_degrees(lat, "NS", 90), _degrees(lon, "EW", 180))
        for lat, lon in zip(fields[2:10:2], fields[3:10:2], strict=True)
    )
    taxi, *by_pads = _fields(",".join(fields[10:]), ",") or [""]
    return ZoneLine(runway_name(fields[1]), corners, _minutes(taxi), bool(by_pads))


def runway_name(text: str) -> str:
    """7L and 07L are one runway."""
    name = text.strip().upper()
    if not _RUNWAY.fullmatch(name):
        raise ValueError(Message("cdm.not-a-runway", "{text} is not a runway", text=quoted(text)))
    return name if name[1:2].isdigit() else f"0{name}"


def _allows(in_use: Collection[str], listed: Collection[str], barred: Collection[str]) -> bool:
    is_named = not (in_use and listed) or any(runway in listed for runway in in_use)
    return is_named and not any(runway in barred for runway in in_use)


def _fields(text: str, separator: str) -> list[str]:
    fields = [field.strip().upper() for field in re.split(separator, text)]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _runways(text: str) -> tuple[str, ...]:
    return () if text == "*" else tuple(map(runway_name, _fields(text, ",")))


def _fix(text: str) -> str:
    if not _FIX.fullmatch(text):
        raise ValueError(Message("cdm.not-a-fix", "{text} is not a fix", text=quoted(text)))
    return text


def _rate(text: str) -> Rate:
    # Newer files have a third figure, which is not a rate.
    normal, low, *_ = *text.split("_"), ""
    what = Message("cdm.a-rate", "a rate in departures an hour")
    return Rate(_number(normal, 1, HOUR, what), _number(low or normal, 0, HOUR, what))


def _minutes(text: str) -> int:
    return seconds(_number(text, 0, DAY // MINUTE, Message("cdm.minutes", "a number of minutes")))


def _degrees(text: str, hemispheres: str, limit: int) -> float:
    found = _DEGREES.fullmatch(text)
    if found and found[1] in hemispheres:
        size = int(found[2]) + int(found[3]) / 60 + float(found[4]) / 3600
        if size <= limit:
            return round(size if found[1] == hemispheres[0] else -size, 7)
    return _number(
        text,
        -limit,
        limit,
        Message("cdm.latitude", "a latitude")
        if limit == 90
        else Message("cdm.longitude", "a longitude"),
    )


def _number(text: str, least: float, most: float, what: Message) -> float:
    if _NUMBER.fullmatch(text.strip()) and least <= float(text) <= most:
        return float(text)
    raise ValueError(
        Message("cdm.bad-number", "{text} is not {what}", text=quoted(text), what=what)
    )
