"""The world's airports: their two codes, and the bearing from one to another."""

import math
from functools import cache
from typing import NamedTuple


class Place(NamedTuple):
    """An airport in the world's table, with its position in degrees."""

    icao: str
    iata: str
    name: str
    lat: float
    lon: float
    time_zone: str = ""


def find_place(code: str) -> Place | None:
    """By ICAO or IATA code. The first call loads the table, so ask only when it matters."""
    return _places().get(code.upper()) if len(code) in (3, 4) else None


def same_airport(code: str, other: str) -> bool:
    if len(code) == len(other):
        return code == other
    place = find_place(code)
    return place is not None and other in (place.icao, place.iata)


def bearing(origin: Place, dest: Place) -> float:
    """The true course on which the great circle sets out, in degrees."""
    lat1, lat2, east = map(math.radians, (origin.lat, dest.lat, dest.lon - origin.lon))
    north = math.cos(lat1) * math.sin(lat2) - math.sin(lat1) * math.cos(lat2) * math.cos(east)
    return math.degrees(math.atan2(math.sin(east) * math.cos(lat2), north)) % 360


def distance_nm(place: Place, lat: float, lon: float) -> float:
    """Along the great circle."""
    lat1, lat2, east = map(math.radians, (place.lat, lat, lon - place.lon))
    cosine = math.sin(lat1) * math.sin(lat2) + math.cos(lat1) * math.cos(lat2) * math.cos(east)
    return 60 * math.degrees(math.acos(max(-1, min(1, cosine))))


@cache
def _places() -> dict[str, Place]:
    import airportsdata

    places = [
        Place(entry["icao"], entry["iata"], entry["name"], entry["lat"], entry["lon"], entry["tz"])
        for entry in airportsdata.load().values()
    ]
    return {code: place for place in places for code in (place.iata, place.icao) if code}
