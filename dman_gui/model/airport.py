"""An airport's permanent rules: runways, fixes, gaps and taxi times."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dman_gui.model.flight import CTOT_WINDOW_S, Flight, Slot
from dman_gui.model.times import MINUTE
from dman_gui.model.wake import WakeScheme

UNNAMED_RUNWAY = "RWY"
"""The one runway of an airport that is assumed from a list which names none."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Runway:
    """A departure runway, with its own interval and the time kept clear around a landing."""

    name: str
    min_interval_s: int = 0
    before_arrival_s: int = 60
    """A take-off is at least this long before a landing on the runway."""
    after_arrival_s: int = 60


@dataclass(frozen=True, slots=True, kw_only=True)
class Fix:
    """A point at which departures leave the terminal area, and the interval between them."""

    name: str
    interval_s: int = 0
    runway: str = ""
    """For flights that name none."""
    sids: tuple[str, ...] = ()
    dests: tuple[str, ...] = ()
    """Patterns such as ZB*, for flights that name no fix."""
    bearings: tuple[float, float] | None = None
    """The clockwise sector of true bearings to destinations, for flights that name no fix."""


@dataclass(frozen=True, slots=True, kw_only=True)
class FixPair:
    """An interval between flights to these two fixes, in either order."""

    fixes: tuple[str, str]
    interval_s: int
    runways: tuple[str, str] | None = None
    """If given, only for the first fix from the first runway and the second from the second."""


@dataclass(frozen=True, slots=True, kw_only=True)
class DependentRunways:
    """An interval between take-offs from any two different runways of the group."""

    runways: tuple[str, ...]
    interval_s: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Configuration:
    """A named set of departure runways, and which of them serves a fix."""

    name: str
    runways: tuple[str, ...]
    fixes: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True, kw_only=True)
class Apron:
    """A group of stands that share their taxi times."""

    name: str
    taxi_s: Mapping[str, int]
    """Unimpeded time to each runway."""
    stands: tuple[str, ...] = ()
    """Names, or patterns such as 5*."""
    zone: tuple[tuple[float, float], ...] = ()
    """Corners as latitude and longitude."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Taxi:
    """Taxi times, and what other traffic in the same quarter-hour adds to them."""

    default_s: int = 15 * MINUTE
    per_departure_s: float = 0
    per_arrival_s: float = 0
    aprons: tuple[Apron, ...] = ()


@dataclass(frozen=True, slots=True, kw_only=True)
class Stability:
    """When TSATs are issued, and how much is done to keep them once a clock runs."""

    issue_before_tobt_s: int = 40 * MINUTE
    move_price_s: int = 45
    """The delay that starting a flight outside its TSAT window must save to be worth it."""
    runway_buffer_s: int = 300
    """A flight starts early enough to wait up to this long at the runway."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Airport:
    """All that is known about an airport apart from the day's traffic and measures."""

    icao: str
    name: str = ""
    runways: Mapping[str, Runway]
    wake: WakeScheme
    fixes: Mapping[str, Fix] = field(default_factory=dict)
    fix_pairs: tuple[FixPair, ...] = ()
    dependent_runways: tuple[DependentRunways, ...] = ()
    configurations: Mapping[str, Configuration] = field(default_factory=dict)
    taxi: Taxi = Taxi()
    stability: Stability = Stability()
    slot_window_s: tuple[int, int] = CTOT_WINDOW_S
    """How long before and after its CTOT a flight may leave, unless it has a window of its own."""
    _order: tuple[str, ...] = field(init=False, repr=False)
    """The first runway and the first matching fix win, so order must count in comparisons."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "_order", (*self.runways, *self.fixes))

    def slot_of(self, flight: Flight) -> Slot | None:
        if flight.ctot is None:
            return None
        before_s, after_s = flight.slot_window_s or self.slot_window_s
        return Slot(flight.ctot - before_s, flight.ctot, flight.ctot + after_s)
