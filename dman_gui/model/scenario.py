"""Everything that decides a plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from dman_gui.model.airport import Airport
from dman_gui.model.choices import Choice
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.measures import Measure
from dman_gui.model.settings import Settings
from dman_gui.model.times import MINUTE, Time

TSAT_WINDOW_S = 5 * MINUTE
TSAT_PLAY_S = MINUTE - 1
"""Crews work in whole minutes, so an issued TSAT moves this far without the price."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Published:
    """A flight's times in the previous plan, which the next one tries to keep."""

    ttot: Time
    tsat: Time
    runway: str
    issued: Time | None = None
    """The TSAT that the crew was last given. Moves count from it, so small ones cannot add up."""
    firm: bool = False
    """The next plan must not make it later, unless it cannot be flown."""
    waived: bool = False
    """The next plan may move it without paying the price."""
    due: Time | None = None
    """The first TSAT that passed without start-up; the ±5 min window stays on it."""
    acknowledged: Time | None = None
    """The issued TSAT that the controller last saw. A different one is highlighted."""


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """The same scenario always gives the same plan, unless a time limit cuts the search."""

    airport: Airport
    flights: tuple[Flight, ...] = ()
    """In file order, which breaks first-come ties."""
    arrivals: tuple[Arrival, ...] = ()
    measures: tuple[Measure, ...] = ()
    choices: tuple[Choice, ...] = ()
    """Oldest first, at most one a flight."""
    settings: Settings = field(default_factory=Settings)
    configuration: str = ""
    """The runway configuration at the start of the day; "" uses every runway."""
    now: Time | None = None
    """None plans the day in advance: nothing is past and no TSAT is issued."""
    published: Mapping[int, Published] = field(default_factory=dict)
    settled: bool = False
    """No input has changed since `published` was planned, so it stands as the plan."""
    measures_changed: bool = False
    """Since `published`. The TSATs that this displaces move without paying the price."""
    utc_offset_s: int | None = None
    """The wall clock's offset, if the list gave one. It only affects how times are written."""
    title: str = ""

    @cached_property
    def by_id(self) -> Mapping[int, Flight]:
        return {flight.id: flight for flight in self.flights}

    def revised(self, changed: "Scenario") -> "Scenario":
        """`changed`, no longer settled; or this very scenario if nothing differs."""
        return self if changed == self else replace(changed, settled=False)

    @property
    def next_id(self) -> int:
        """An id that no departure or arrival has."""
        ids = [flight.id for flight in self.flights] + [arrival.id for arrival in self.arrivals]
        return max(ids, default=0) + 1
