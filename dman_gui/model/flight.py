"""Departures as filed and reported, and the arrivals that they must fit between."""

from dataclasses import dataclass, fields
from enum import StrEnum
from typing import NamedTuple

from dman_gui.model.times import MINUTE, Time

CTOT_WINDOW_S = (5 * MINUTE, 10 * MINUTE)
EDCT_WINDOW_S = (5 * MINUTE, 5 * MINUTE)
TSAT_WINDOW_S = 5 * MINUTE
MIN_WEIGHT = 0.001
MAX_WEIGHT = 1000.0


class FlightState(StrEnum):
    """Where a departure is in its life cycle."""

    PLANNED = "planned"
    READY = "ready"
    APPROVED = "approved"
    OFF_BLOCK = "off-block"
    AT_RUNWAY = "at-runway"
    AIRBORNE = "airborne"
    SUSPENDED = "suspended"
    CANCELLED = "cancelled"

    def __init__(self, value: str) -> None:
        # Plain attributes, because every plan asks for them many times a flight.
        self.started = value in ("approved", "off-block", "at-runway", "airborne")
        """Whether start-up has been approved, after which the TSAT no longer changes."""
        self.sequenced = value not in ("suspended", "cancelled")


ACTUAL_TIMES = {
    FlightState.READY: "asrt",
    FlightState.APPROVED: "asat",
    FlightState.OFF_BLOCK: "aobt",
    FlightState.AT_RUNWAY: "at_runway_since",
    FlightState.AIRBORNE: "atot",
}
"""The states on the way to take-off, in order, each with the field that says when it began."""


class Slot(NamedTuple):
    """The first and the last second at which a flight with a CTOT may take off."""

    opens: Time
    ctot: Time
    closes: Time


@dataclass(frozen=True, slots=True, kw_only=True)
class Flight:
    """One departure. It needs at least one of `eobt`, `tobt` and `etot`; "" means not given."""

    id: int
    """Unique in a scenario, which a callsign is not."""
    callsign: str
    type: str = ""
    wake: str = ""
    runway: str = ""
    allowed_runways: tuple[str, ...] = ()
    """Those among which the planner may choose. Empty means any that serves its fix."""
    fix: str = ""
    sid: str = ""
    dest: str = ""
    apron: str = ""
    stand: str = ""
    position: tuple[float, float] | None = None
    """Latitude and longitude, for aprons that are drawn as zones."""
    intersection: bool = False
    intersection_name: str = ""
    """Which intersection it leaves from, if the list says."""

    eobt: Time | None = None
    tobt: Time | None = None
    etot: Time | None = None
    taxi_s: int | None = None
    ctot: Time | None = None
    slot_window_s: tuple[int, int] | None = None
    """How long before and after its CTOT it may leave. None means the airport's window."""
    pin: Time | None = None
    weight: float = 1.0
    """How much its delay counts. Only three decimals are used."""
    waits_for_tobt: bool = False
    """Its TOBT is newer than its ready call, so the call does not let it start early."""

    state: FlightState = FlightState.PLANNED
    asrt: Time | None = None
    """When the pilot called ready."""
    asat: Time | None = None
    """When start-up was approved."""
    aobt: Time | None = None
    at_runway_since: Time | None = None
    """When it reached the holding point."""
    atot: Time | None = None
    tsat: Time | None = None
    """The TSAT that it had when it started."""
    bound_for: str = ""
    """The runway that it set out for, waits at or left from."""
    entry: str = ""
    """The holding point of that runway to which it was sent, or at which it waits."""
    queue_number: int = 0
    """It orders the flights that were reported at one holding point in the same second."""
    follows: tuple[int, ...] = ()
    """The ids of flights that are ahead of it on the ground, and that it can no longer pass."""

    remark: str = ""

    @property
    def milliweight(self) -> int:
        """Costs are summed in whole numbers, so that equal costs compare as equal."""
        return max(1, round(self.weight * 1000))

    @property
    def actual_times(self) -> dict[FlightState, Time]:
        times = ((state, getattr(self, name)) for state, name in ACTUAL_TIMES.items())
        return {state: time for state, time in times if time is not None}

    @property
    def expected_off_block(self) -> Time | None:
        """When the flight expects to be able to leave its stand."""
        return self.eobt if self.tobt is None else self.tobt


def flight_fields(*names: str) -> frozenset[str]:
    """The names as a set. One that `Flight` lacks is an error, or it would silently never match."""
    if unknown := set(names) - {field.name for field in fields(Flight)}:
        raise AttributeError(f"Flight has no field {min(unknown)!r}")
    return frozenset(names)


PROGRESS_FIELDS = flight_fields(
    "state", "tsat", "bound_for", "entry", "queue_number", "follows", *ACTUAL_TIMES.values()
)
"""The fields of a flight that its reports fill in."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Arrival:
    """A landing at a given time. If it holds no departure runway, it adds only congestion."""

    id: int
    callsign: str
    eldt: Time
    runway: str = ""
    type: str = ""
