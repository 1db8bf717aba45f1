"""The messages of ICAO Doc 4444, Appendix 3. They stand in brackets, with numbered fields."""

import re
from dataclasses import replace
from itertools import takewhile

from dman_gui.files.ats.message import (
    AtsMessage,
    Kind,
    missing,
    parse_clock,
    parse_day,
    parse_duration,
)
from dman_gui.model.messages import Message

_KINDS = {
    "FPL": Kind.PLAN,
    "CHG": Kind.CHANGE,
    "DLA": Kind.DELAY,
    "CNL": Kind.CANCELLATION,
    "DEP": Kind.DEPARTURE,
}
_OTHERS = ("ARR", "CPL", "EST", "CDN", "ACP", "RQP", "RQS", "SPL", "ALR", "RCF")
ICAO_START = rf"\( *(?:{'|'.join((*_KINDS, *_OTHERS))})[A-Z\d/]{{0,24}}\s*-"
"""The title may have a message's number and a reference after it."""

_PLAN_FIELDS = (7, 8, 9, 10, 13, 15, 16)
_UPDATE_FIELDS = (7, 13, 16)
_AIRCRAFT = re.compile(r"\d{0,2}([A-Z][A-Z\d]{1,3}) ?/ ?([A-Z])")
_AERODROME = re.compile(r"([A-Z\d]{4}) ?(\d*)(?: .*)?")
_AMENDMENT = re.compile(r"(\d\d?)/(.*)")
_UNNAMED = "ZZZZ"


def parse_icao(text: str) -> AtsMessage:
    body, bracket, _ = text[1:].partition(")")
    heading, *texts = (" ".join(part.split()) for part in body.split("-"))
    title, callsign = heading[:3], texts[0].partition("/")[0].strip()
    message = AtsMessage(title=title, kind=_KINDS.get(title, Kind.OTHER), callsign=callsign)
    if message.kind is Kind.OTHER:
        return message
    numbers = _PLAN_FIELDS if message.kind is Kind.PLAN else _UPDATE_FIELDS
    fields, rest = dict(zip(numbers, texts, strict=False)), texts[len(numbers) :]
    amendments = {int(found[1]): found[2] for found in map(_AMENDMENT.fullmatch, rest) if found}
    # Field 18 has hyphens where it should not, as in a registration.
    fields[18] = "-".join(takewhile(lambda text: not _AMENDMENT.fullmatch(text), rest))
    try:
        if not bracket:
            raise missing(Message("ats.closing-bracket", "closing bracket"))
        if absent := [number for number in numbers if number not in fields]:
            raise missing(Message("ats.field", "field {number}", number=absent[0]))
        return _read(message, fields, amendments)
    except ValueError as error:
        return replace(message, fault=str(error))


def _read(message: AtsMessage, fields: dict[int, str], amendments: dict[int, str]) -> AtsMessage:
    (origin, time), (dest, flight_time) = _aerodrome(fields, 13), _aerodrome(fields, 16)
    message = replace(message, origin=origin, dest=dest, day=_date_of_flight(fields))
    match message.kind:
        case Kind.PLAN:
            return replace(
                message,
                eobt=parse_clock(time),
                details=_details(fields),
                flight_time_s=parse_duration(flight_time),
            )
        case Kind.DELAY:
            return replace(message, new_eobt=parse_clock(time))
        case Kind.DEPARTURE:
            return replace(message, atot=parse_clock(time))
    # Until 2012 a change or a cancellation gave no EOBT.
    message = replace(message, eobt=parse_clock(time) if time else None)
    if message.kind is Kind.CANCELLATION:
        return message
    new_origin, new_time = _aerodrome(amendments, 13) if 13 in amendments else (origin, "")
    if new_origin != origin:
        # It no longer leaves from where it was filed.
        return replace(message, kind=Kind.CANCELLATION)
    return replace(
        message,
        details=_details(amendments),
        new_eobt=parse_clock(new_time) if new_time else None,
        new_day=_date_of_flight(amendments),
    )


def _details(fields: dict[int, str]) -> dict[str, str]:
    details = {"callsign": fields.get(7, "").partition("/")[0].strip(), "route": fields.get(15, "")}
    if 9 in fields:
        aircraft = _AIRCRAFT.fullmatch(fields[9])
        if not aircraft:
            raise _unreadable(fields, 9)
        named = _item(fields, "TYP") if aircraft[1] == _UNNAMED else aircraft[1]
        details |= {"type": named, "wake": aircraft[2]}
    if 16 in fields:
        details["dest"] = _aerodrome(fields, 16)[0]
    return {name: text for name, text in details.items() if text}


def _aerodrome(fields: dict[int, str], number: int) -> tuple[str, str]:
    """Its code, and the time that follows it."""
    found = _AERODROME.fullmatch(fields[number])
    if not found:
        raise _unreadable(fields, number)
    return found[1], found[2]


def _date_of_flight(fields: dict[int, str]) -> int | None:
    return parse_day(_item(fields, "DOF"))


def _item(fields: dict[int, str], indicator: str) -> str:
    """The first word of an item in field 18."""
    found = re.search(rf"\b{indicator}/ ?([A-Z\d]+)", fields.get(18, ""))
    return found[1] if found else ""


def _unreadable(fields: dict[int, str], number: int) -> ValueError:
    text = fields[number][:20]
    return ValueError(
        Message("ats.bad-field", "{text!r} cannot be its field {number}", text=text, number=number)
    )
