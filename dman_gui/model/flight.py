"""Departures as filed and reported, and the arrivals that they must fit between."""

from dataclasses import dataclass
from enum import StrEnum

from dman_gui.model.times import MINUTE, Time

SLOT_OPENS_S = 5 * MINUTE
SLOT_CLOSES_S = 10 * MINUTE
MIN_WEIGHT = 0.001
MAX_WEIGHT = 1000.0


class FlightState(StrEnum):
    PLANNED = "planned"
    READY = "ready"
    APPROVED = "approved"
    OFF_BLOCK = "off-block"
    AIRBORNE = "airborne"
    SUSPENDED = "suspended"
    CANCELLED = "cancelled"

    @property
    def started(self) -> bool:
        """Start-up has been approved, so the TSAT is spent."""
        return self in _STARTED

    @property
    def sequenced(self) -> bool:
        return self not in _WITHDRAWN


_STARTED = frozenset({FlightState.APPROVED, FlightState.OFF_BLOCK, FlightState.AIRBORNE})
_WITHDRAWN = frozenset({FlightState.SUSPENDED, FlightState.CANCELLED})


@dataclass(frozen=True, slots=True, kw_only=True)
class Flight:
    """One departure. It needs at least one of `eobt`, `tobt` and `etot`; "" means not given."""

    id: int
    """Unique in a scenario, which a callsign is not."""
    callsign: str
    type: str = ""
    wake: str = ""
    runway: str = ""
    fix: str = ""
    sid: str = ""
    dest: str = ""
    apron: str = ""
    stand: str = ""
    position: tuple[float, float] | None = None
    """Latitude and longitude, for aprons that are drawn as zones."""
    intersection: bool = False

    eobt: Time | None = None
    tobt: Time | None = None
    etot: Time | None = None
    taxi_s: int | None = None
    ctot: Time | None = None
    pin: Time | None = None
    weight: float = 1.0
    """Counts to three decimals."""
    queued_at: Time | None = None
    """The earlier off-block time whose first-come place the flight keeps after a new TOBT."""

    state: FlightState = FlightState.PLANNED
    ardt: Time | None = None
    """Reported ready."""
    asat: Time | None = None
    """Start-up approved."""
    aobt: Time | None = None
    at_runway: Time | None = None
    """Reached the holding point."""
    atot: Time | None = None

    remark: str = ""

    @property
    def milliweight(self) -> int:
        """Costs are summed in whole numbers, so that equal costs compare as equal."""
        return max(1, round(self.weight * 1000))

    @property
    def last_report(self) -> Time | None:
        """The latest of its ready, start-up and off-block times: it taxis no sooner."""
        if self.aobt is not None:
            return self.aobt
        return self.ardt if self.asat is None else self.asat

    @property
    def off_block(self) -> Time | None:
        """When the flight expects to be able to leave its stand."""
        return self.eobt if self.tobt is None else self.tobt


@dataclass(frozen=True, slots=True, kw_only=True)
class Arrival:
    """A landing at a given time. Off the departure runways it adds only taxi congestion."""

    id: int
    callsign: str
    eldt: Time
    runway: str = ""
    type: str = ""
