"""From taxi zones to aprons."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import count

from dman_gui.files.cdm.folder import Line
from dman_gui.files.cdm.lines import ZoneLine
from dman_gui.model.airport import Apron

_LONGEST_NAME = 40


def aprons(zones: Sequence[tuple[Line, ZoneLine]]) -> tuple[Apron, ...]:
    """Lines with the same corners make one apron, unless that would change which zone wins."""
    starts: list[tuple[Line, ZoneLine]] = []
    times: list[dict[str, int]] = []
    by_corners: dict[object, int] = {}
    last_by_runway: dict[str, int] = {}
    for line, zone in zones:
        index = by_corners.get(zone.corners, -1)
        if index >= 0 and zone.runway in times[index]:
            continue
        if index <= last_by_runway.get(zone.runway, -1):
            index = by_corners[zone.corners] = len(starts)
            starts.append((line, zone))
            times.append({})
        times[index][zone.runway] = zone.taxi_s
        last_by_runway[zone.runway] = index
    names = _distinct([_name(line) for line, _ in starts])
    return tuple(
        Apron(name=name, taxi_s=taxi_s, zone=zone.corners)
        for name, taxi_s, (_, zone) in zip(names, times, starts, strict=True)
    )


def _name(line: Line) -> str:
    heading = "".join(filter(str.isprintable, line.heading))
    name = re.sub(rf"^[\W_]*(?:{line.icao}\b[\W_]*)?", "", heading)
    is_a_name = name and ":" not in name and len(name) <= _LONGEST_NAME
    return " ".join(name.split()) if is_a_name else "Zone"


def _distinct(names: Sequence[str]) -> list[str]:
    """A name that several zones share is numbered."""
    uses = Counter(name.upper() for name in names)
    numbers = {name: count(1) for name in uses}
    distinct = []
    for name in names:
        key = name.upper()
        numbered = (f"{name} #{number}" for number in numbers[key])
        distinct.append(
            name if uses[key] == 1 else next(n for n in numbered if n.upper() not in uses)
        )
    return distinct
