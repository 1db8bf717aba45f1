"""Whole snapshots of the VATSIM and IVAO networks, as the flights of one airport."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any, NamedTuple

from dman_gui.files.aircraft import categories_by
from dman_gui.files.filed_routes import sid_and_fix
from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.table import NO_FLIGHTS, Table, table_of_fields, utc_cell
from dman_gui.files.places import distance_nm, find_place
from dman_gui.files.times.dates import YEARS
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, some_of
from dman_gui.model.times import DAY, HOUR, MINUTE, Time, from_datetime, nearest_time, to_datetime
from dman_gui.rules.timing import round_up

_AT_AIRPORT_NM = 5
_MOVING_KT = 3
_FLYING_KT = 50
_APPROACH_NM, _APPROACH_KT = 30, 200
_USABLE_FROM_S, _USABLE_UNTIL_S = -HOUR, 3 * HOUR
"""Around the snapshot. Pilots leave the time of an earlier flight in their plans, or 0000."""


class _Pilot(NamedTuple):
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


def read_snapshot(document: Any, source: str, home: str, airport: Airport | None) -> Table:
    """Without a home it gives the departures of every airport, which raises the question."""
    now = _time_taken(document, source)
    pilots = list(_vatsim(document) if "pilots" in document else _ivao(document))
    waiting = [(n, pilot) for n, pilot in enumerate(pilots, 1) if _is_to_depart(pilot, now)]
    origins = Counter(pilot.origin for _, pilot in waiting)
    if not home and airport and airport.icao in origins:
        home = airport.icao
    home = _code(home) or (next(iter(origins)) if len(origins) == 1 else "")
    departing = [(n, pilot) for n, pilot in waiting if home in ("", pilot.origin)]
    if not departing:
        cause = Message("snapshot.nobody", "nobody in it is about to leave {home}", home=home)
        raise InputError(cause if home else NO_FLIGHTS, source=source)
    rows = {n: _departure(pilot, now, airport) for n, pilot in departing}
    for n, pilot in enumerate(pilots, 1):
        if home and pilot.dest == home and (eldt := _landing_time(pilot, now)):
            rows[n] = _fields(pilot) | {Field.MOVEMENT: "arrival", Field.ELDT: utc_cell(eldt)}
    others = [pilot for n, pilot in enumerate(pilots, 1) if n not in rows]
    notices = tuple(_notices([pilot for _, pilot in departing], others, home, now))
    table = table_of_fields(sorted(rows.items()), source)
    return replace(table, has_records=True, depends_on_airport=True, notices=notices)


def _is_to_depart(pilot: _Pilot, now: Time) -> bool:
    if not (pilot.callsign and pilot.origin) or pilot.is_flying or pilot.has_landed:
        return False
    if pilot.position is None:
        return _filed_time(pilot, now) is not None
    if origin := find_place(pilot.origin):
        return distance_nm(origin, *pilot.position) <= _AT_AIRPORT_NM
    dest = find_place(pilot.dest)
    return dest is None or distance_nm(dest, *pilot.position) > _AT_AIRPORT_NM


def _filed_time(pilot: _Pilot, now: Time) -> Time | None:
    time = None if pilot.filed is None else nearest_time(pilot.filed % DAY, now)
    return time if time and _USABLE_FROM_S <= time - now <= _USABLE_UNTIL_S else None


def _departure(pilot: _Pilot, now: Time, airport: Airport | None) -> dict[Field, str]:
    """One that has not moved yet cannot leave its stand before the snapshot."""
    eobt, is_moving = _filed_time(pilot, now) or now, pilot.speed_kt >= _MOVING_KT
    sid, fix = sid_and_fix(pilot.route, airport)
    lat, lon = map(str, pilot.position or ("", ""))
    return _fields(pilot) | {
        Field.MOVEMENT: "departure",
        Field.SID: sid,
        Field.FIX: fix,
        Field.LAT: lat,
        Field.LON: lon,
        Field.EOBT: utc_cell(now if is_moving else max(eobt, now)),
        Field.AOBT: utc_cell(now if is_moving else None),
    }


def _fields(pilot: _Pilot) -> dict[Field, str]:
    """Pilots often file a wrong wake letter, so it counts only for an unknown type."""
    return {
        Field.CALLSIGN: pilot.callsign,
        Field.TYPE: pilot.type,
        Field.WAKE: "" if pilot.type in categories_by("icao") else pilot.wake,
        Field.ORIGIN: pilot.origin,
        Field.DEST: pilot.dest,
    }


def _landing_time(pilot: _Pilot, now: Time) -> Time | None:
    """Straight on at its present speed, and more slowly on the approach."""
    dest = find_place(pilot.dest)
    if not (pilot.is_flying and pilot.callsign and pilot.position and dest):
        return None
    distance, speed_kt = distance_nm(dest, *pilot.position), max(pilot.speed_kt, _FLYING_KT)
    approach = min(distance, _APPROACH_NM)
    return now + round(
        HOUR * ((distance - approach) / speed_kt + approach / min(speed_kt, _APPROACH_KT))
    )


def _notices(
    departing: list[_Pilot], others: list[_Pilot], home: str, now: Time
) -> Iterator[Message]:
    yield Message(
        "snapshot.taken",
        "This is a network snapshot of {time:%Y-%m-%d %H:%M} UTC. No flight leaves its stand "
        "before that, and landing times are estimated from position and speed.",
        time=to_datetime(now),
    )
    if untimed := [pilot.callsign for pilot in departing if _filed_time(pilot, now) is None]:
        yield Message(
            "snapshot.untimed",
            "Taken as ready at once, as they filed no time near the snapshot: {flights}.",
            flights=some_of(untimed),
        )
    if stale := [p.callsign for p in others if p.origin == home and p.position is None]:
        yield Message(
            "snapshot.stale",
            "Left out, as they are not online and filed no time near the snapshot: {flights}.",
            flights=some_of(stale),
        )


def _time_taken(document: Any, source: str) -> Time:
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


def _vatsim(document: dict[str, Any]) -> Iterator[_Pilot]:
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
        yield _Pilot(
            callsign=_text(pilot, "callsign"),
            type=_text(plan, "aircraft_short").upper() or aircraft,
            wake=wake[1] if wake else "",
            origin=_code(_text(plan, "departure")),
            dest=_code(_text(plan, "arrival")),
            route=_text(plan, "route"),
            filed=int(clock[1]) * HOUR + int(clock[2]) * MINUTE if clock else None,
            position=_position(pilot),
            speed_kt=speed_kt,
            is_flying=speed_kt >= _FLYING_KT,
        )


def _ivao(document: dict[str, Any]) -> Iterator[_Pilot]:
    for pilot in document["clients"]["pilots"]:
        plan, track = _get(pilot, "flightPlan"), _get(pilot, "lastTrack")
        filed = _number(plan, "departureTime")
        yield _Pilot(
            callsign=_text(pilot, "callsign"),
            type=_text(plan, "aircraftId").upper(),
            wake=_text(plan, "aircraft", "wakeTurbulence"),
            origin=_code(_text(plan, "departureId")),
            dest=_code(_text(plan, "arrivalId")),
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
    return float(text) if re.fullmatch(r"-?\d{1,9}(\.\d+)?([eE]-\d+)?", text, re.ASCII) else None


def _position(record: object) -> tuple[float, float] | None:
    lat, lon = _number(record, "latitude"), _number(record, "longitude")
    return None if lat is None or lon is None else (lat, lon)


def _code(airport: str) -> str:
    place = find_place(airport)
    return place.icao if place else airport.upper()
