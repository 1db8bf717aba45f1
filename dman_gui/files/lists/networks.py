"""The data feeds of the VATSIM and IVAO networks: when one was taken, and who is in it."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any, NamedTuple

from dman_gui.files.places import find_place
from dman_gui.files.times.dates import YEARS
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message
from dman_gui.model.times import HOUR, MINUTE, Time, from_datetime
from dman_gui.rules.timing import round_up

FLYING_KT = 50


class Pilot(NamedTuple):
    """What both networks say of a flight. One that is only prefiled has no position."""

    callsign: str
    type: str
    wake: str
    origin: str
    dest: str
    route: str
    filed: int | None
    """The filed off-block time, in seconds from midnight."""
    position: tuple[float, float] | None
    speed_kt: float
    is_flying: bool
    has_landed: bool = False


def is_snapshot(document: object) -> bool:
    vatsim = _get(document, "general") and isinstance(_get(document, "pilots"), list)
    return bool(vatsim) or isinstance(_get(document, "clients", "pilots"), list)


def pilots_in(document: dict[str, Any]) -> list[Pilot]:
    is_ivao = isinstance(_get(document, "clients", "pilots"), list)
    return list(_ivao(document) if is_ivao else _vatsim(document))


def time_taken(document: Any, source: str) -> Time:
    """To the next whole minute."""
    stamp = _text(document, "general", "update_timestamp") or _text(document, "updatedAt")
    try:
        moment = datetime.fromisoformat(stamp)
        time = from_datetime(moment.astimezone(UTC) if moment.tzinfo else moment)
        if moment.year in YEARS:
            return round_up(time, MINUTE)
    except (ValueError, OverflowError):
        pass
    cause = Message("snapshot.no-time", "the snapshot does not say when it was taken")
    raise InputError(cause, source=source)


def _vatsim(document: dict[str, Any]) -> Iterator[Pilot]:
    online = {_text(pilot, "callsign") for pilot in document["pilots"]}
    prefiles = document["prefiles"] if isinstance(document.get("prefiles"), list) else []
    for pilot in (
        *document["pilots"],
        *(p for p in prefiles if _text(p, "callsign") not in online),
    ):
        plan, speed_kt = _get(pilot, "flight_plan"), _number(pilot, "groundspeed") or 0
        aircraft = _text(plan, "aircraft")
        # In the FAA's form, B738/L, the letter is the equipment.
        wake = re.search(r"/([LMHJ])-", aircraft)
        clock = re.fullmatch(r"([01]?\d|2[0-3])([0-5]\d)", _text(plan, "deptime"), re.ASCII)
        yield Pilot(
            callsign=_text(pilot, "callsign"),
            type=_text(plan, "aircraft_short").upper() or aircraft,
            wake=wake[1] if wake else "",
            origin=icao_code(_text(plan, "departure")),
            dest=icao_code(_text(plan, "arrival")),
            route=_text(plan, "route"),
            filed=int(clock[1]) * HOUR + int(clock[2]) * MINUTE if clock else None,
            position=_position(pilot),
            speed_kt=speed_kt,
            is_flying=speed_kt >= FLYING_KT,
        )


def _ivao(document: dict[str, Any]) -> Iterator[Pilot]:
    for pilot in document["clients"]["pilots"]:
        plan, track = _get(pilot, "flightPlan"), _get(pilot, "lastTrack")
        filed = _number(plan, "departureTime")
        yield Pilot(
            callsign=_text(pilot, "callsign"),
            type=_text(plan, "aircraftId").upper(),
            wake=_text(plan, "aircraft", "wakeTurbulence"),
            origin=icao_code(_text(plan, "departureId")),
            dest=icao_code(_text(plan, "arrivalId")),
            route=_text(plan, "route"),
            filed=None if filed is None else int(filed),
            position=_position(track),
            speed_kt=_number(track, "groundSpeed") or 0,
            is_flying=_get(track, "onGround") is False,
            has_landed=_text(track, "state") in ("Landed", "On Blocks"),
        )


def _get(value: Any, *keys: str) -> Any:
    """None for whatever is absent or null on the way, as a flight plan often is."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def _text(record: object, *keys: str) -> str:
    value = _get(record, *keys)
    return value.strip() if isinstance(value, str) else ""


def _number(record: object, key: str) -> float | None:
    text = _text(record, key)
    return (
        float(text)
        if re.fullmatch(r"-?\d{1,9}(\.\d+)?([eE](-\d+|\+?0?\d))?", text, re.ASCII)
        else None
    )


def _position(record: object) -> tuple[float, float] | None:
    lat, lon = _number(record, "latitude"), _number(record, "longitude")
    return None if lat is None or lon is None else (lat, lon)


def icao_code(airport: str) -> str:
    place = find_place(airport)
    return place.icao if place else airport.upper()
