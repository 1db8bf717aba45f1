"""Assumed stands, for flights whose own is not known. They serve only to draw the flights."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import chain, groupby
from math import dist
from statistics import median
from typing import TYPE_CHECKING
from zlib import crc32

import numpy as np

from dman_gui.model.flight import Flight
from dman_gui.model.layout import Stand
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.sizes import Size, size_of
from dman_gui.model.times import MINUTE, Time
from dman_gui.rules.taxi import parks_on

if TYPE_CHECKING:
    from dman_gui.rules.ground.network import Network

_BEFORE_S, _AFTER_S = 12 * MINUTE, 4 * MINUTE
"""How long before a flight expects to start, and after it does, its stand is taken."""
_NEIGHBOUR_M = 70
_LONGEST_PUSH_M = 130


def assumed_stands(
    scenario: Scenario,
    network: "Network",
    flights: Sequence[PlannedFlight],
    kept: Mapping[int, Stand],
    is_cut_off: Callable[[PlannedFlight, Stand], bool],
) -> dict[int, Stand]:
    """By flight. One keeps the stand that it has in `kept`, unless that has been cut off."""
    bookings, assumed, waiting = _Bookings(network.layout.stands), {}, []
    for planned in flights:
        own, old = network.stand_of(planned.flight), kept.get(planned.flight.id)
        if own is None and old and not is_cut_off(planned, old):
            assumed[planned.flight.id] = old
        if stand := own or assumed.get(planned.flight.id):
            bookings.add(stand, planned)
        else:
            waiting.append(planned)

    @cache
    def ranks(runway: str, size: Size, apron: str) -> list[list[Stand]]:
        return _ranks(scenario, network, runway, size, apron)

    for planned in sorted(waiting, key=lambda each: (_period(each), each.flight.id)):
        flight = planned.flight
        stands = list(_shuffled(ranks(planned.runway, _size(flight), flight.apron), flight))
        free = (
            stand for gap_m in (_NEIGHBOUR_M, 0) for stand in bookings.free(stands, planned, gap_m)
        )
        usable = (s for s in chain(free, stands) if not is_cut_off(planned, s))
        if found := next(usable, kept.get(flight.id)):
            assumed[flight.id] = found
            bookings.add(found, planned)
    return assumed


class _Bookings:
    """When each stand is taken."""

    def __init__(self, stands: Sequence[Stand]) -> None:
        self._stands = stands
        self._places = np.array([complex(*stand.position) for stand in stands])
        self._periods: dict[str, list[tuple[Time, Time]]] = defaultdict(list)

    def add(self, stand: Stand, planned: PlannedFlight) -> None:
        self._periods[stand.name].append(_period(planned))

    def free(
        self, stands: Sequence[Stand], planned: PlannedFlight, gap_m: float
    ) -> Iterator[Stand]:
        """Those that are not taken, nor any within `gap_m` of them."""
        start, end = _period(planned)
        for stand in stands:
            near = np.flatnonzero(abs(self._places - complex(*stand.position)) <= gap_m).tolist()
            periods = (period for n in near for period in self._periods[self._stands[n].name])
            if not any(since < end and start < until for since, until in periods):
                yield stand


def _ranks(
    scenario: Scenario, network: "Network", runway: str, size: Size, apron: str
) -> list[list[Stand]]:
    """The stands that reach the runway, in groups of equally suitable ones, the best first."""
    layout = network.layout
    aprons = [each for each in scenario.airport.taxi.aprons if each.name.upper() == apron.upper()]
    routes = {s: found[0] for s in layout.stands if (found := network.routes(s, runway, size))}
    usual_m = median([route.length_m for route in routes.values()] or [0])
    faults = {}
    for stand, route in routes.items():
        position = layout.projection.coordinates(stand.position)
        parked = Flight(id=0, callsign="", stand=stand.name, position=position)
        # A schematic calls the stands of apron 7L 7L01, 7L02 and so on.
        is_on_pier = layout.is_schematic and stand.name[:-2].upper() == apron.upper()
        faults[stand] = (
            not (is_on_pier or any(parks_on(parked, each) for each in aprons)),
            stand.max_size < size or route.is_too_narrow,
            len(route.crossings),
            dist(*route.points[:2]) > _LONGEST_PUSH_M,
            route.length_m > usual_m,
        )
    return [list(rank) for _, rank in groupby(sorted(faults, key=faults.__getitem__), faults.get)]


def _shuffled(ranks: list[list[Stand]], flight: Flight) -> Iterator[Stand]:
    """Each flight begins at a stand of its own, which spreads the flights over the apron."""
    for rank in ranks:
        first = crc32(flight.callsign.encode(errors="replace")) % len(rank)
        yield from (*rank[first:], *rank[:first])


def _period(planned: PlannedFlight) -> tuple[Time, Time]:
    expected = planned.flight.expected_off_block or planned.start_at
    return min(expected, planned.start_at) - _BEFORE_S, planned.start_at + _AFTER_S


def _size(flight: Flight) -> Size:
    return size_of(flight.type, flight.wake)
