"""Making a departure interval match destinations by their ICAO or their IATA code."""

from dataclasses import replace

from dman_gui.files.places import find_place
from dman_gui.model.measures import Mdi, Measure
from dman_gui.model.scenario import Scenario
from dman_gui.rules.patterns import matches


def by_either_code(measure: Measure, scenario: Scenario) -> Measure:
    """An interval for ZB* or ZBAA also names the list's PEK, and one for PEK its ZBAA."""
    if not isinstance(measure, Mdi):
        return measure
    dests = sorted({flight.dest for flight in scenario.flights})
    iata = [dest for dest in dests if len(dest) == 3]
    # A pattern that fits the list's IATA codes as they are was written for them.
    patterns = [p for p in measure.dests if not any(matches(dest, [p]) for dest in iata)]
    codes = [p for p in patterns if len(p) == 3 and p.isalpha()]
    others = [
        dest
        for dest in dests
        if (wanted := patterns if dest in iata else codes)
        and not matches(dest, measure.dests)
        and (place := find_place(dest))
        and matches(place.icao if dest in iata else place.iata, wanted)
    ]
    return replace(measure, dests=(*measure.dests, *others))
