"""The schematic that `layout = "schematic"` stands for."""

from collections.abc import Collection, Sequence
from functools import lru_cache
from math import dist

from dman_gui.files.world import DATE, Aerodrome, find_aerodrome
from dman_gui.model.airport import Airport, Apron
from dman_gui.model.geometry import distance_to_segment
from dman_gui.model.layout import Layout, RunwayStrip
from dman_gui.model.runway_names import differ_only_by_side, end_key, reciprocal

_CREDIT = f"OurAirports, {DATE}"
_PIERS_AND_ROWS = {"hub": (4, 7), "large": (4, 5), "medium": (3, 4), "small": (1, 4)}
_HUB_RUNWAY_M = 3000
_ROWS_OF_NAMED_APRON = 4
_MOST_NAMED_APRONS = 5
"""Beside one runway. More would not fit."""

_Piers = tuple[tuple[int, tuple[str, ...]], ...]


def has_usual_schematic(airport: Airport) -> bool:
    """Whether its layout is just what the key would draw again."""
    if not (airport.layout and airport.layout.is_schematic):
        return False
    aerodrome = find_aerodrome(airport.icao)
    usual = aerodrome and schematic_of(aerodrome, airport.runways, airport.taxi.aprons)
    return airport.layout == usual


def schematic_of(
    aerodrome: Aerodrome, runways: Collection[str] = (), aprons: Sequence[Apron] = ()
) -> Layout:
    """`runways` and `aprons` are those of an airport's rules, whose names the schematic takes.

    Aprons that are known only by name become piers, each beside its nearest runway.
    """
    strips = _with_names(aerodrome.runways, runways)
    numbers = {end.name: number for number, strip in enumerate(strips) for end in strip.ends}
    piers: dict[int, tuple[str, ...]] = {}
    for apron in (apron for apron in aprons if apron.taxi_s and not (apron.stands or apron.zone)):
        strip = numbers.get(end_key(min(apron.taxi_s, key=apron.taxi_s.__getitem__)))
        if strip is not None:
            piers[strip] = (*piers.get(strip, ()), apron.name)
    fits = all(len(names) <= _MOST_NAMED_APRONS for names in piers.values())
    return _drawn(aerodrome, strips, tuple(sorted(piers.items())) if fits else ())


@lru_cache(maxsize=16)
def _drawn(aerodrome: Aerodrome, strips: tuple[RunwayStrip, ...], piers: _Piers) -> Layout:
    from dman_gui.files.schematic import ApronPlan, draw_schematic

    longest_m = max(dist(strip.ends[0].position, strip.ends[1].position) for strip in strips)
    is_hub = aerodrome.size == "large" and longest_m >= _HUB_RUNWAY_M
    count, rows = _PIERS_AND_ROWS["hub" if is_hub else aerodrome.size]
    usual = ApronPlan(tuple(str(number + 1) for number in range(count)), rows)
    plans = [ApronPlan(tuple(sorted(names)), _ROWS_OF_NAMED_APRON, strip) for strip, names in piers]
    return draw_schematic(aerodrome.projection, strips, plans or [usual], _CREDIT)


def _with_names(strips: Sequence[RunwayStrip], names: Collection[str]) -> tuple[RunwayStrip, ...]:
    """Rules from before a parallel was built call 34L just 34. The older runway is the inner."""
    renamed = list(strips)
    for name in map(end_key, names):
        ends = [(number, end) for number, strip in enumerate(renamed) for end in strip.ends]
        if any(end.name == name for _, end in ends):
            continue
        alike = [(number, end) for number, end in ends if differ_only_by_side(end.name, name)]
        if alike:
            number, meant = min(alike, key=lambda each: _from_middle_m(renamed[each[0]]))
            one, other = (
                end._replace(name=name if end == meant else reciprocal(name))
                for end in renamed[number].ends
            )
            renamed[number] = renamed[number]._replace(ends=(one, other))
    return tuple(renamed)


def _from_middle_m(strip: RunwayStrip) -> float:
    return distance_to_segment((0, 0), strip.ends[0].position, strip.ends[1].position)
