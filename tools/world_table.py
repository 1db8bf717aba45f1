"""Build the table of airports in resources/world from OurAirports' files.

    python tools/world_table.py FOLDER

The folder holds airports, runways and navaids as .csv or .csv.gz. The `ourairports` package has
them in its `data` folder. Afterwards, put their date in dman_gui/files/world.py.
"""

import csv
import gzip
import re
import sys
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from math import dist
from pathlib import Path
from typing import NamedTuple

import airportsdata

from dman_gui.files.world import FOLDER, Gap
from dman_gui.model.geometry import Point, Projection, bearing, moved, turn
from dman_gui.model.runway_names import end_key, reciprocal

Row = dict[str, str]

_FOOT_M = 0.3048
_SHORTEST_M = 250
_FURTHEST_M = 10_000
_LARGEST_VARIATION = 70
_USUAL_LENGTH_M = {"large": 3000, "medium": 2200, "small": 1000}
_USUAL_WIDTH_M = {"large": 45, "medium": 45, "small": 23}
_PARALLEL_GAP_M = 400
"""Close enough to be dependent, which is the safe mistake."""
_DESIGNATOR = re.compile(r"(0?[1-9]|[12]\d|3[0-6])([LRC]?)T?")
_UNPAVED = re.compile(r"GR[AESV]|GVL|TURF|DIRT|SAN|CLA|SOFT|SOIL|EARTH|SNOW|ICE|LAT|^G$")


class Runway(NamedTuple):
    """A row of the source, with its ends in metres from the airport if they are credible."""

    row: Row
    name: str
    other: str
    ends: tuple[Point, Point] | None
    gap: str = ""


def main(source: Path) -> None:
    runways_of = defaultdict(list)
    for row in _read(source, "runways"):
        runways_of[row["airport_ident"]].append(row)
    # Where two airports claim one code, the larger has it.
    chosen = sorted(filter(_has_airlines, _read(source, "airports")), key=_importance)
    airports: dict[str, list[object]] = {}
    runways: list[list[object]] = []
    for row in chosen:
        code, *others = _codes(row)
        if code not in airports:
            place = f"{float(row['latitude_deg']):.5f}", f"{float(row['longitude_deg']):.5f}"
            airports[code] = [code, " ".join(others), row["name"], row["municipality"]]
            airports[code] += [row["iso_country"], _size(row), *place, _time_zone(row)]
            found = _runways(row, runways_of[row["ident"]], source)
            runways += ([code, *_cells(runway, _size(row))] for runway in found)
    header = "code other_codes name town country size latitude longitude time_zone"
    _write("airports", header, airports.values())
    header = "code end east north displaced other_end east north displaced width gap"
    _write("runways", header, runways)
    print(f"{len(airports):,} airports with {len(runways):,} runways")


@cache
def _read(folder: Path, name: str) -> list[Row]:
    plain = folder / f"{name}.csv"
    data = plain.read_bytes() if plain.exists() else gzip.open(f"{plain}.gz").read()  # noqa: SIM115
    return list(csv.DictReader(data.decode().splitlines()))


def _write(name: str, header: str, rows: Iterable[list[object]]) -> None:
    with (FOLDER / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
        in_order = sorted(rows, key=lambda row: str(row[0]))
        csv.writer(file, lineterminator="\n").writerows([header.split(), *in_order])


def _has_airlines(row: Row) -> bool:
    """Schedules come and go, so a sizeable airport with an IATA code counts without one."""
    is_sizeable = _size(row) != "small" and bool(row["iata_code"])
    is_served = row["scheduled_service"] == "yes" or is_sizeable
    return row["type"].endswith("_airport") and is_served and bool(_codes(row))


def _importance(row: Row) -> tuple[str, bool]:
    return _size(row), row["scheduled_service"] != "yes"


def _size(row: Row) -> str:
    return row["type"].removesuffix("_airport")


def _codes(row: Row) -> list[str]:
    """The ICAO code first. `ident` is often an older one, and `airportsdata` may have a newer."""
    namesake = _places("IATA").get(row["iata_code"])
    newer = namesake["icao"] if namesake and _degrees_off(row, *_position(namesake)) < 0.1 else ""
    codes = (code.upper() for code in (row["gps_code"], row["ident"], newer, row["iata_code"]))
    usable = dict.fromkeys(code for code in codes if re.fullmatch(r"[A-Z\d]{3,4}", code))
    return sorted(usable, key=lambda code: not re.fullmatch("[A-Z]{4}", code))


@cache
def _places(key: airportsdata.CodeType) -> dict[str, airportsdata.Airport]:
    return airportsdata.load(key)


def _position(place: airportsdata.Airport) -> tuple[float, float]:
    return place["lat"], place["lon"]


def _degrees_off(row: Row, latitude: float, longitude: float) -> float:
    return dist((float(row["latitude_deg"]), float(row["longitude_deg"])), (latitude, longitude))


def _time_zone(row: Row) -> str:
    """That of the airport in `airportsdata`, or else of the nearest one in the same country."""
    places = _places("ICAO")
    known = [places[code] for code in _codes(row) if code in places]
    if not known or _degrees_off(row, *_position(known[0])) > 1:
        known = [place for place in places.values() if place["country"] == row["iso_country"]]
    return min(known or places.values(), key=lambda p: _degrees_off(row, *_position(p)))["tz"]


def _runways(airport: Row, rows: Sequence[Row], source: Path) -> list[Runway]:
    projection = Projection(float(airport["latitude_deg"]), float(airport["longitude_deg"]))
    named = list(_open_runways(rows, projection)) or [Runway({}, "09", "27", None, Gap.RUNWAY)]
    paved = [r for r in named if not _UNPAVED.match(r.row.get("surface", "").upper())] or named
    placed = [runway for runway in paved if runway.ends]
    for runway in sorted((r for r in paved if not r.ends), key=lambda r: "LCR".find(r.name[2:])):
        length_m = _metres(runway.row, "length_ft") or _USUAL_LENGTH_M[_size(airport)]
        heading = _heading(runway, placed, airport, source)
        middle = _middle(runway, heading, placed)
        ends = moved(middle, heading, -length_m / 2), moved(middle, heading, length_m / 2)
        placed.append(runway._replace(ends=ends, gap=runway.gap or Gap.POSITION))
    return placed + [r._replace(gap=Gap.UNPAVED) for r in named if r not in paved]


def _open_runways(rows: Sequence[Row], projection: Projection) -> Iterator[Runway]:
    """Helipads, water lanes and junk have no plain designator, or are too short."""
    seen: set[str] = set()
    for row in sorted(rows, key=lambda row: (not row["le_latitude_deg"], -int(row["id"]))):
        one, other = (_DESIGNATOR.fullmatch(row[f"{e}_ident"].upper()) for e in ("le", "he"))
        is_short = 0 < _metres(row, "length_ft") < _SHORTEST_M
        if not one or row["closed"] == "1" or is_short or "WAT" in row["surface"].upper():
            continue
        name = end_key(one[1] + one[2])
        is_opposite = other and turn(int(one[1]) * 10, int(other[1]) * 10) >= 170
        far = end_key(other[1] + other[2]) if other and is_opposite else reciprocal(name)
        if not seen & {name, far}:
            seen |= {name, far}
            yield Runway(row, name, far, _credible_ends(row, int(one[1]) * 10, projection))


def _credible_ends(row: Row, heading: int, projection: Projection) -> tuple[Point, Point] | None:
    cells = [(row[f"{e}_latitude_deg"], row[f"{e}_longitude_deg"]) for e in ("le", "he")]
    if not all(map(all, cells)):
        return None
    start, end = (projection.point(float(lat), float(lon)) for lat, lon in cells)
    length_m = dist(start, end)
    stated_m = _metres(row, "length_ft") or length_m
    is_far = max(dist(start, (0, 0)), dist(end, (0, 0))) > _FURTHEST_M
    if is_far or not max(_SHORTEST_M, stated_m / 3) < length_m < stated_m * 3:
        return None
    off = turn(bearing(start, end), heading)
    if off > 180 - _LARGEST_VARIATION:
        return end, start
    return (start, end) if off < _LARGEST_VARIATION else None


def _heading(runway: Runway, placed: Sequence[Runway], airport: Row, source: Path) -> float:
    """That of a parallel, else the stated one, else the number with the magnetic variation."""
    magnetic = int(runway.name[:2]) * 10
    for other in placed:
        if other.ends and other.name[:2] == runway.name[:2]:
            return bearing(*other.ends)
    stated = runway.row.get("le_heading_degT")
    if stated and turn(float(stated), magnetic) < _LARGEST_VARIATION:
        return float(stated)
    if not runway.row or runway.row["le_ident"].endswith("T"):
        return magnetic
    return magnetic + min(_variations(source), key=lambda v: _degrees_off(airport, *v[:2]))[2]


@cache
def _variations(source: Path) -> list[tuple[float, float, float]]:
    return [
        (float(row["latitude_deg"]), float(row["longitude_deg"]), float(variation))
        for row in _read(source, "navaids")
        if (variation := row["magnetic_variation_deg"])
    ]


def _middle(runway: Runway, heading: float, placed: Sequence[Runway]) -> Point:
    """Between or beside its parallels, as its letter says, or else at the airport's position."""
    parallels = {
        other.name[2:]: _halfway(*other.ends)
        for other in placed
        if other.ends and turn(bearing(*other.ends), heading) < 15
    }
    side = runway.name[2:]
    if side == "C" and {"L", "R"} <= parallels.keys():
        return _halfway(parallels["L"], parallels["R"])
    if not parallels:
        return 0, 0
    outwards = heading + (-90 if side == "L" or (side == "C" and "R" in parallels) else 90)
    far_out = moved((0, 0), outwards, 1e6)
    outermost = min(parallels.values(), key=lambda middle: dist(middle, far_out))
    return moved(outermost, outwards, _PARALLEL_GAP_M)


def _halfway(one: Point, other: Point) -> Point:
    return (one[0] + other[0]) / 2, (one[1] + other[1]) / 2


def _metres(row: Row, column: str) -> int:
    return round(float(row.get(column) or 0) * _FOOT_M)


def _cells(runway: Runway, size: str) -> list[object]:
    ends = runway.ends or ((0, 0), (0, 0))
    cells: list[object] = []
    for name, (east, north), end in zip(
        (runway.name, runway.other), ends, ("le", "he"), strict=True
    ):
        displaced_m = _metres(runway.row, f"{end}_displaced_threshold_ft")
        cells += [name, round(east), round(north), displaced_m * (displaced_m < dist(*ends) / 2)]
    width_m = _metres(runway.row, "width_ft")
    return [*cells, width_m if 8 <= width_m <= 100 else _USUAL_WIDTH_M[size], runway.gap]


if __name__ == "__main__":
    main(Path(sys.argv[1]))
