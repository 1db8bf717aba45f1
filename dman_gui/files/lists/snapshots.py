"""Whole snapshots of the VATSIM and IVAO networks, as the flights of one airport."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from dman_gui.files.aircraft import categories_by
from dman_gui.files.filed_routes import sid_and_fix
from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.networks import FLYING_KT, Pilot, icao_code, pilots_in, time_taken
from dman_gui.files.lists.table import NO_FLIGHTS, Table, table_of_fields, utc_cell
from dman_gui.files.places import distance_nm, find_place
from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.model.messages import Message, some_of
from dman_gui.model.times import DAY, HOUR, Time, nearest_time, to_datetime

_AT_AIRPORT_NM = 5
_MOVING_KT = 3
_APPROACH_NM, _APPROACH_KT = 30, 200
_USABLE_FROM_S, _USABLE_UNTIL_S = -HOUR, 3 * HOUR
"""Around the snapshot. Pilots leave the time of an earlier flight in their plans, or 0000."""


def read_snapshot(document: Any, source: str, home: str, airport: Airport | None) -> Table:
    """Without a home it gives the departures of every airport, which raises the question."""
    now = time_taken(document, source)
    pilots = pilots_in(document)
    waiting = [(n, pilot) for n, pilot in enumerate(pilots, 1) if _is_to_depart(pilot, now)]
    origins = Counter(pilot.origin for _, pilot in waiting)
    if not home and airport and airport.icao in origins:
        home = airport.icao
    home = icao_code(home) or (next(iter(origins)) if len(origins) == 1 else "")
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
    return replace(table, has_records=True, has_flight_plans=True, notices=notices)


def _is_to_depart(pilot: Pilot, now: Time) -> bool:
    if not (pilot.callsign and pilot.origin) or pilot.is_flying or pilot.has_landed:
        return False
    if pilot.position is None:
        return _filed_time(pilot, now) is not None
    if origin := find_place(pilot.origin):
        return distance_nm(origin, *pilot.position) <= _AT_AIRPORT_NM
    dest = find_place(pilot.dest)
    return dest is None or distance_nm(dest, *pilot.position) > _AT_AIRPORT_NM


def _filed_time(pilot: Pilot, now: Time) -> Time | None:
    time = None if pilot.filed is None else nearest_time(pilot.filed % DAY, now)
    return time if time and _USABLE_FROM_S <= time - now <= _USABLE_UNTIL_S else None


def _departure(pilot: Pilot, now: Time, airport: Airport | None) -> dict[Field, str]:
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


def _fields(pilot: Pilot) -> dict[Field, str]:
    """Pilots often file a wrong wake letter, so it counts only for an unknown type."""
    return {
        Field.CALLSIGN: pilot.callsign,
        Field.TYPE: pilot.type,
        Field.WAKE: "" if pilot.type in categories_by("icao") else pilot.wake,
        Field.ORIGIN: pilot.origin,
        Field.DEST: pilot.dest,
    }


def _landing_time(pilot: Pilot, now: Time) -> Time | None:
    """Straight on at its present speed, and more slowly on the approach."""
    dest = find_place(pilot.dest)
    if not (pilot.is_flying and pilot.callsign and pilot.position and dest):
        return None
    distance, speed_kt = distance_nm(dest, *pilot.position), max(pilot.speed_kt, FLYING_KT)
    approach = min(distance, _APPROACH_NM)
    return now + round(
        HOUR * ((distance - approach) / speed_kt + approach / min(speed_kt, _APPROACH_KT))
    )


def _notices(
    departing: list[Pilot], others: list[Pilot], home: str, now: Time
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
