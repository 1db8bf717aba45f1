"""An airport's permanent rules: runways, fixes, gaps and taxi times."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import permutations

from dman_gui.model.flight import CTOT_WINDOW_S, Flight, Slot
from dman_gui.model.layout import Layout
from dman_gui.model.runway_names import (
    are_reciprocal_headings,
    differ_only_by_side,
    end_key,
    reciprocal,
)
from dman_gui.model.times import HOUR, MINUTE
from dman_gui.model.wake import WakeScheme

UNNAMED_RUNWAY = "RWY"
"""The one runway of an airport that is assumed from a list which names none."""
NO_OPPOSITE = "none"
"""As a runway's `opposite`: no other end, whatever the names suggest."""
OTHER_TYPES = "*"
"""In a speed group: every type that no group names."""
_NAUTICAL_MILE_M = 1852


@dataclass(frozen=True, slots=True, kw_only=True)
class Runway:
    """A runway end for departures, with its interval and the time kept clear around a landing."""

    name: str
    min_interval_s: int = 0
    before_arrival_s: int = 60
    """A take-off is at least this long before a landing on the runway."""
    after_arrival_s: int = 60
    opposite: str = ""
    """Its other end, if the names do not tell."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Fix:
    """A point at which departures leave the terminal area, and the interval between them."""

    name: str
    interval_s: int = 0
    runway: str = ""
    """For flights that name none."""
    other_runways: tuple[str, ...] = ()
    """Those that also serve it, for runway choice."""
    sids: tuple[str, ...] = ()
    dests: tuple[str, ...] = ()
    """Patterns such as ZB*, for flights that name no fix."""
    bearings: tuple[float, float] | None = None
    """The clockwise sector of true bearings to destinations, for flights that name no fix."""


@dataclass(frozen=True, slots=True, kw_only=True)
class FixPair:
    """An interval between flights to these two fixes."""

    fixes: tuple[str, str]
    interval_s: int
    runways: tuple[str, str] | None = None
    """If given, only for the first fix from the first runway and the second from the second."""
    one_way: bool = False
    """Only when the flight to the first fix leads."""


@dataclass(frozen=True, slots=True, kw_only=True)
class RouteGroup:
    """Fixes or SIDs that are alike, and their row of the matrix of intervals between groups."""

    name: str
    fixes: tuple[str, ...] = ()
    sids: tuple[str, ...] = ()
    """Patterns."""
    runways: tuple[str, ...] = ()
    """If given, it holds only flights from these."""
    interval_s: Mapping[str, int] = field(default_factory=dict)
    """By the group of the flight that follows."""


@dataclass(frozen=True, slots=True, kw_only=True)
class DependentRunways:
    """An interval between take-offs from any two different runways of the group."""

    runways: tuple[str, ...]
    """With `arrivals`, some may be for landings only, and so not among the airport's runways."""
    interval_s: int = 0
    wake: bool = False
    """Wake gaps hold across them."""
    arrivals: bool = False
    """A landing on one holds take-offs from the others."""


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
class Pace:
    """How long the parts of a route take. The defaults are assumed."""

    push_back_s: int = 4 * MINUTE
    """With the start of the engines."""
    speed_kt: float = 15
    turn_s: int = 6
    """Lost for each 90 degrees of turning."""
    crossing_s: int = 30
    """Lost at each runway that is crossed."""

    @property
    def metres_per_second(self) -> float:
        return self.speed_kt * _NAUTICAL_MILE_M / HOUR


@dataclass(frozen=True, slots=True, kw_only=True)
class Taxi:
    """Taxi times, and what other traffic in the same quarter-hour adds to them."""

    default_s: int = 15 * MINUTE
    per_departure_s: float = 0
    per_arrival_s: float = 0
    aprons: tuple[Apron, ...] = ()
    from_routes: bool = True
    """A flight that no apron gives a time has that of its route, if it has one."""
    pace: Pace = Pace()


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
    time_zone: str = ""
    """A name such as Europe/London, or an offset."""
    runways: Mapping[str, Runway]
    wake: WakeScheme
    fixes: Mapping[str, Fix] = field(default_factory=dict)
    fix_pairs: tuple[FixPair, ...] = ()
    route_groups: tuple[RouteGroup, ...] = ()
    speed_groups: tuple[tuple[str, ...], ...] = ()
    """Patterns of aircraft types, the slowest group first."""
    speed_step_s: int = 60
    """What a route's gap grows by for each group by which the follower is faster."""
    dependent_runways: tuple[DependentRunways, ...] = ()
    opposite_interval_s: int = 120
    """The least time between take-offs from the two ends of a runway."""
    configurations: Mapping[str, Configuration] = field(default_factory=dict)
    taxi: Taxi = Taxi()
    layout: Layout | None = None
    stability: Stability = Stability()
    slot_window_s: tuple[int, int] = CTOT_WINDOW_S
    """How long before and after its CTOT a flight may leave, unless it has a window of its own."""
    other_ends: Mapping[str, str] = field(init=False, repr=False, compare=False)
    """For each of `runways` whose other end is also among them."""
    _stated_ends: Mapping[str, frozenset[str]] = field(init=False, repr=False, compare=False)
    _order: tuple[str, ...] = field(init=False, repr=False)
    """The first runway and the first matching fix win, so order must count in comparisons."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "_order", (*self.runways, *self.fixes))
        stated: dict[str, frozenset[str]] = {}
        for runway in self.runways.values():
            if runway.opposite:
                named = {runway.name, runway.opposite} - {NO_OPPOSITE}
                ends = frozenset(map(end_key, named))
                stated |= dict.fromkeys(ends, ends)
        object.__setattr__(self, "_stated_ends", stated)
        others = {a: b for a, b in permutations(self.runways, 2) if self.same_runway(a, b)}
        object.__setattr__(self, "other_ends", others)

    @property
    def landing_runways(self) -> tuple[str, ...]:
        """Every runway end that the airport names or implies, with those for departures first."""
        named = [*self.runways, *(n for group in self.dependent_runways for n in group.runways)]
        named += [r.opposite for r in self.runways.values() if r.opposite not in ("", NO_OPPOSITE)]
        implied = [end for n in named for end in sorted(self._ends(n)) if self.same_runway(n, end)]
        named += [end for end in implied if not any(differ_only_by_side(end, n) for n in named)]
        first: dict[str, str] = {}
        for name in named:
            first.setdefault(end_key(name), name)
        return tuple(first.values())

    def same_runway(self, one: str, other: str) -> bool:
        """Whether the names are of one end, or of the two ends of one runway."""
        return one == other or self._ends(one) == self._ends(other)

    def are_opposed(self, one: str, other: str) -> bool:
        """Whether two ends point against each other, on one runway or on parallel ones."""
        is_other_end = end_key(one) != end_key(other) and self.same_runway(one, other)
        return is_other_end or are_reciprocal_headings(one, other)

    def dependencies(self, one: str, other: str) -> list[DependentRunways]:
        """The groups that have both of two different ends."""
        return [g for g in self.dependent_runways if self._joins(g, one, other)]

    def _joins(self, group: DependentRunways, one: str, other: str) -> bool:
        """`wake` and `arrivals` say how the runways lie, which is the same from either end."""
        if one in group.runways and other in group.runways:
            return True
        if not (group.wake or group.arrivals) or self.same_runway(one, other):
            return False
        return {self._ends(one), self._ends(other)} <= set(map(self._ends, group.runways))

    def _ends(self, name: str) -> frozenset[str]:
        key = end_key(name)
        return self._stated_ends.get(key) or frozenset((key, reciprocal(key) or key))

    def slot_of(self, flight: Flight) -> Slot | None:
        if flight.ctot is None:
            return None
        before_s, after_s = flight.slot_window_s or self.slot_window_s
        return Slot(flight.ctot - before_s, flight.ctot, flight.ctot + after_s)
