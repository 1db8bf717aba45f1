"""A plan: a take-off time for each flight, and how good it is known to be."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from dman_gui.model.choices import Choice, Ladder, LadderKind
from dman_gui.model.flight import Flight
from dman_gui.model.ground import NO_DETOUR, Detour
from dman_gui.model.memory import Targets
from dman_gui.model.times import Time


class Status(StrEnum):
    """How good a plan is known to be."""

    OPTIMAL = "optimal"
    """Proven for the whole list."""
    WINDOW_OPTIMAL = "window-optimal"
    """At least as good as the receding horizon with every window proven."""
    TIME_LIMIT = "time-limit"
    """Valid, but a search ended early. `Limit` says why."""
    FCFS = "fcfs"


class Limit(StrEnum):
    """What ended a search early."""

    TIME = "time"
    """The time limit in the settings."""
    INTERRUPTED = "interrupted"
    """The user asked for the best plan so far."""
    EFFORT = "effort"
    """The fixed effort that the receding horizon spends on a list."""
    MEMORY = "memory"


class AlertKind(StrEnum):
    """What an alert is about."""

    SLOT_MISSED = "slot-missed"
    LANDING_ON_CLOSED_RUNWAY = "landing-on-closed-runway"
    TSAT_EXPIRED = "tsat-expired"
    OVERDUE = "overdue"
    TOBT_MISMATCH = "tobt-mismatch"
    LAPSED = "lapsed"
    """A decision that can no longer be kept. Unlike the others it is raised only once."""
    CONFLICT = "conflict"
    NOTICE = "notice"


@dataclass(frozen=True, slots=True)
class Alert:
    """Something that the controller should know, with the flights that it concerns."""

    kind: AlertKind
    text: str
    flight_ids: tuple[int, ...] = ()


@dataclass(frozen=True, slots=True)
class PlannedFlight:
    """A flight with what the rules made of it. Once it is airborne, `ttot` is its ATOT."""

    flight: Flight
    runway: str
    wake: str
    taxi_s: int
    etot: Time
    ttot: Time
    fcfs_ttot: Time
    fcfs_delay_s: int
    """Its delay in the first-come plan, which keeps it on its listed runway even after a drag."""
    earliest: Time
    """The soonest take-off that its own times, its reports and the clock allow."""
    start_at: Time
    """The exact moment for its start-up, or the actual one once it has started."""
    issued_tsat: Time | None = None
    listed_runway: str = ""
    """The runway that it would have without runway choice, if the search gave it another."""
    extra_taxi_s: int = 0
    """How much sooner its ETOT would be on its nearest allowed runway and with no detour."""
    entry: str = ""
    """Its holding point, as reported or proposed. "" if the airport has no taxi network."""
    follows: tuple[int, ...] = ()
    """The ids of the flights that it cannot pass on the ground."""
    detour: Detour = NO_DETOUR
    may_miss_intersection: bool = False
    """It may enter the runway elsewhere than listed, and has the longer wake gaps for that."""

    @property
    def tsat(self) -> Time:
        """The TSAT to show: the issued one, and until then the start time."""
        return self.start_at if self.issued_tsat is None else self.issued_tsat

    @property
    def delay_s(self) -> int:
        return self.delay_at(self.ttot)

    def delay_at(self, ttot: Time) -> int:
        return max(0, ttot - self.etot + self.extra_taxi_s)


@dataclass(frozen=True, kw_only=True)
class Plan:
    """The flights with their times, and all else that one run of the planner found."""

    flights: tuple[PlannedFlight, ...]
    """In TTOT order. Suspended, cancelled and expired flights are left out."""
    status: Status
    lower_bound_s: float
    """No plan that is as good on slots has less weighted delay."""
    limit: Limit | None = None
    """Why the status is TIME_LIMIT. None with another status, and while the search goes on."""
    alerts: tuple[Alert, ...] = ()
    choices: tuple[Choice, ...] = ()
    """The scenario's choices, without those that could not be kept."""
    lapsed_pins: frozenset[int] = frozenset()
    targets: Mapping[int, Targets] = field(default_factory=dict)
    """What the next plan is to remember of this one."""
    valid_until: Time | None = None
    """The last time at which it is still valid if nothing is reported. None means always."""
    solve_time_s: float = field(default=0.0, compare=False)

    @cached_property
    def by_id(self) -> Mapping[int, PlannedFlight]:
        return {planned.flight.id: planned for planned in self.flights}

    @cached_property
    def ladders(self) -> Mapping[Ladder, tuple[PlannedFlight, ...]]:
        """The flights of each runway and fix that has any."""
        ladders: dict[Ladder, list[PlannedFlight]] = defaultdict(list)
        for planned in self.flights:
            ladders[Ladder(LadderKind.RUNWAY, planned.runway)].append(planned)
            if planned.flight.fix:
                ladders[Ladder(LadderKind.FIX, planned.flight.fix)].append(planned)
        return {ladder: tuple(flights) for ladder, flights in ladders.items()}

    @cached_property
    def slots_missed(self) -> int:
        return sum(alert.kind is AlertKind.SLOT_MISSED for alert in self.alerts)

    @cached_property
    def total_delay_s(self) -> int:
        return sum(planned.delay_s for planned in self.flights)

    @cached_property
    def weighted_delay_s(self) -> float:
        thousandths = sum(p.flight.milliweight * p.delay_s for p in self.flights)
        return thousandths / 1000

    @cached_property
    def fcfs_total_delay_s(self) -> int:
        return sum(planned.fcfs_delay_s for planned in self.flights)
