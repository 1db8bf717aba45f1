"""ADEXP, in which the Network Manager sends slots and flight plans: a keyword after each hyphen."""

import re
from dataclasses import replace

from dman_gui.files.ats.message import (
    AtsMessage,
    Kind,
    missing,
    parse_clock,
    parse_day,
    parse_duration,
)

ADEXP_START = r"(?<![A-Z\d])- *TITLE\s+[A-Z]{3,8}\s*-"

_KINDS = {
    "SAM": Kind.SLOT,
    "SRM": Kind.SLOT,
    "SLC": Kind.SLOT_CANCELLATION,
    "FLS": Kind.SUSPENSION,
    "DES": Kind.DESUSPENSION,
    "IFPL": Kind.PLAN,
    "ICHG": Kind.CHANGE,
    "IDLA": Kind.DELAY,
    "ICNL": Kind.CANCELLATION,
    "IDEP": Kind.DEPARTURE,
}
_FIELD = re.compile(r"-\s*([A-Z\d]+)([^-]*)")
_DETAILS = {"type": "ARCTYP", "wake": "WKTRC", "route": "ROUTE", "dest": "ADES"}


def parse_adexp(text: str) -> AtsMessage:
    fields: dict[str, str] = {}
    for keyword, value in _FIELD.findall(text):
        # Nothing marks the end of a message, so the next one's address may follow a value.
        words = value.split()
        fields.setdefault(keyword, " ".join(words if keyword == "ROUTE" else words[:1]))
    title = fields["TITLE"]
    message = AtsMessage(
        title=title,
        kind=_KINDS.get(title, Kind.OTHER),
        callsign=fields.get("ARCID", ""),
        origin=fields.get("ADEP", ""),
        dest=fields.get("ADES", ""),
    )
    try:
        return message if message.kind is Kind.OTHER else _read(message, fields)
    except ValueError as error:
        return replace(message, fault=str(error))


def _read(message: AtsMessage, fields: dict[str, str]) -> AtsMessage:
    def clock(*keywords: str) -> int:
        for keyword in keywords:
            if keyword in fields:
                return parse_clock(fields[keyword])
        raise missing(keywords[-1])

    if not message.callsign:
        raise missing("ARCID")
    day = parse_day(fields.get("EOBD", ""))
    if message.kind in (Kind.PLAN, Kind.CHANGE):
        details = {name: fields[key] for name, key in _DETAILS.items() if fields.get(key)}
        flight_time_s = parse_duration(fields.get("TTLEET", ""))
        message = replace(message, details=details, flight_time_s=flight_time_s)
    if message.kind in (Kind.CHANGE, Kind.DELAY):
        # These give the flight plan as it now stands.
        return replace(message, new_day=day, new_eobt=clock("EOBT"))
    has_eobt = "EOBT" in fields or message.kind is Kind.PLAN
    message = replace(message, day=day, eobt=clock("EOBT") if has_eobt else None)
    if message.kind is Kind.SLOT:
        taxi_s = parse_duration(fields.get("TAXITIME", ""))
        return replace(message, ctot=clock("NEWCTOT", "CTOT"), taxi_s=taxi_s)
    return replace(message, atot=clock("ATD")) if message.kind is Kind.DEPARTURE else message
