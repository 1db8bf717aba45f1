"""Filling in the editor's airport when a known code is typed."""

from dataclasses import replace

from dman_gui.files.airports import builtin_airports, completed, load_airport, propose_airport
from dman_gui.files.wake import load_scheme
from dman_gui.model.airport import Airport, Runway


def blank_airport() -> Airport:
    runways = {"09": Runway(name="09", min_interval_s=60)}
    return Airport(icao="ZZZZ", runways=runways, wake=load_scheme("icao"))


class Filler:
    """Remembers what it filled in last, so that a mistyped code leaves nothing behind."""

    def __init__(self) -> None:
        self._last: tuple[Airport, Airport] | None = None

    def filled(self, own: Airport, code: str) -> Airport | None:
        """None if the user's own rules have a runway that this airport lacks."""
        if self._last and _same_but_for_code(own, self._last[1]):
            own = self._last[0]
        proposal = propose_airport(code)
        given = (blank_airport(), *map(load_airport, builtin_airports()))
        original = next((each for each in given if _same_but_for_code(own, each)), None)
        if original:
            airport: Airport | None = (
                original if original.icao == proposal.airport.icao else proposal.airport
            )
        else:
            airport = completed(own, proposal)
        self._last = (own, airport) if airport else None
        return airport


def _same_but_for_code(one: Airport, other: Airport) -> bool:
    return replace(one, icao=other.icao) == other
