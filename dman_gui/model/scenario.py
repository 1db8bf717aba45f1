"""Everything that decides a plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from dman_gui.model.airport import Airport
from dman_gui.model.choices import Choice
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.measures import Measure
from dman_gui.model.memory import Memory
from dman_gui.model.settings import Settings
from dman_gui.model.times import Time


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """The planner's input: a day's facts, with one branch's decisions and memory.

    The same scenario always gives the same plan, unless a time limit cuts the search.
    """

    airport: Airport
    flights: tuple[Flight, ...] = ()
    """In file order, which breaks first-come ties."""
    arrivals: tuple[Arrival, ...] = ()
    measures: tuple[Measure, ...] = ()
    choices: tuple[Choice, ...] = ()
    """Oldest first, at most one a flight."""
    listed_runways: Mapping[int, str] = field(default_factory=dict)
    """For each flight that the controller has given another runway, the one in the flight list."""
    settings: Settings = field(default_factory=Settings)
    configuration: str = ""
    """The runway configuration at the start of the day; "" uses every runway."""
    now: Time | None = None
    """None plans the day in advance: nothing is past and no TSAT is issued."""
    near_only: bool = False
    """With a clock, leave out flights that left long ago or are far from getting a TSAT."""
    memory: Memory = field(default_factory=Memory)
    clearing_order: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    """Only inside the planner: runways and holding points, in the order in which they fall free."""
    last_id: int = field(default=0, compare=False)
    """Ids up to this may belong to a flight in another branch, or to one that was removed."""
    utc_offset_s: int | None = None
    """The wall clock's offset, if the list gave one. It only affects how times are written."""
    title: str = ""

    @cached_property
    def by_id(self) -> Mapping[int, Flight]:
        return {flight.id: flight for flight in self.flights}

    def runway_in_list(self, flight: Flight) -> str:
        """The one that it had before any drag, or "" if the list names none."""
        return self.listed_runways.get(flight.id, flight.runway)

    def revised(self, changed: "Scenario") -> "Scenario":
        """`changed`, marked as needing a new plan; or this scenario if nothing differs."""
        return self if changed == self else changed.needing_plan()

    def needing_plan(self) -> "Scenario":
        """The same scenario, marked as needing a new plan. The last one is its starting point."""
        return replace(self, memory=replace(self.memory, plan_is_current=False))

    @property
    def planning_time(self) -> Time | None:
        """The clock of the last search while its plan is current, so that ticks change nothing."""
        return self.memory.planned_at if self.memory.plan_is_current else self.now

    @property
    def next_id(self) -> int:
        """An id that no departure or arrival has."""
        ids = [flight.id for flight in self.flights] + [arrival.id for arrival in self.arrivals]
        return max([self.last_id, *ids]) + 1
