"""What the planner remembers of its last plan, so that the next one stays close to it."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from dman_gui.model.flight import Flight
from dman_gui.model.measures import Measure
from dman_gui.model.times import Time


class Targets(NamedTuple):
    """The times that a plan gave one flight."""

    flight: Flight
    """The flight as it was then. Comparing it with the flight now shows what has changed."""
    runway: str
    taxi_s: int
    ttot: Time
    start_at: Time
    tsat: Time | None = None
    """None until it is issued."""
    overdue_since: Time | None = None
    """The first target time that the flight missed, until it reports again."""
    queued_at: Time | None = None
    """The off-block time by which it holds its first-come place, if that is not its TOBT."""
    rerouted_eta: Time | None = None
    """When it can be at `runway`, if it had set out for another."""
    listed_runway: str = ""
    """The runway that it would have had without runway choice, if that is not `runway`."""
    entry: str = ""
    """Its holding point."""
    gives_way_until: Time | None = None
    """It would reach its holding point ahead of a flight that goes first, so it waits short."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Memory:
    """The last plan's targets, and the conditions under which they were set."""

    targets: Mapping[int, Targets] = field(default_factory=dict)
    """By flight id. An expired flight keeps the targets that it missed."""
    measures: tuple[Measure, ...] = ()
    planned_at: Time | None = None
    plan_is_current: bool = False
    """No input has changed since, so the targets are still the plan."""
    crew_tsats: Mapping[int, Time] = field(default_factory=dict)
    """The TSAT that a crew still has, for each flight whose new TSAT is not yet acknowledged."""
    crew_runways: Mapping[int, str] = field(default_factory=dict)
    """The same for a flight that has been given another runway since its TSAT was issued."""

    def acknowledged(self, flight_ids: Container[int]) -> "Memory":
        """With nothing left to pass on to these flights' crews."""
        return replace(
            self,
            crew_tsats={i: t for i, t in self.crew_tsats.items() if i not in flight_ids},
            crew_runways={i: r for i, r in self.crew_runways.items() if i not in flight_ids},
        )
