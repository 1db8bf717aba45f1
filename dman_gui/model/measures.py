"""The day's restrictions. Patterns are shell-style: ZB* matches ZBAA."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TypeAlias

from dman_gui.model.messages import Message, joined
from dman_gui.model.times import Period, Time

_ALWAYS = Period()


@dataclass(frozen=True, slots=True, kw_only=True)
class Closure:
    """No TTOT on either end of the runway from `start` until `end`."""

    runway: str
    start: Time
    end: Time

    @property
    def period(self) -> Period:
        return Period(self.start, self.end)


@dataclass(frozen=True, slots=True, kw_only=True)
class TaxiwayClosure:
    """No route uses the taxiway from `start` until `end`."""

    taxiway: str
    at: tuple[float, float] | None = None
    """Latitude and longitude. If given, only the section between two junctions there is closed."""
    between: tuple[str, ...] = ()
    """The taxiways at the ends of the closed part. With `at`, they only name it."""
    start: Time
    end: Time

    @property
    def period(self) -> Period:
        return Period(self.start, self.end)

    @property
    def place(self) -> Message:
        """What is closed, to follow the word "taxiway": A, or A between A3 and A4."""
        name = self.taxiway or Message("taxiway.unnamed", "(no name)")
        match self.between:
            case (one, other):
                ends = {"name": name, "one": one, "other": other}
                return Message("taxiway.between", "{name} between {one} and {other}", **ends)
            case (one,):
                return Message("taxiway.at", "{name} at {one}", name=name, one=one)
        if self.at is None:
            return joined((name,))
        return Message("taxiway.part", "{name} (one section)", name=name)


@dataclass(frozen=True, slots=True, kw_only=True)
class StartupStop:
    """No TSAT from `start` until `end`. Flights that have started go on."""

    start: Time | None = None
    end: Time

    @property
    def period(self) -> Period:
        return Period(self.start, self.end)


@dataclass(frozen=True, slots=True, kw_only=True)
class Mdi:
    """A minimum departure interval between any two matching TTOTs in the period.

    A flight matches by its fix or by its destination, from any runway.
    """

    interval_s: int
    fixes: tuple[str, ...] = ()
    dests: tuple[str, ...] = ()
    period: Period = _ALWAYS
    needs_both: bool = False
    """A flight matches only by its fix and its destination together."""
    lifts: bool = False
    """In the period, the fixes' own intervals are no longer than this one. It names no dests."""

    @property
    def subjects(self) -> Message:
        if not self.needs_both:
            return joined(self.fixes + self.dests)
        fixes, dests = joined(self.fixes), joined(self.dests)
        return Message("mdi.both", "{dests} via {fixes}", fixes=fixes, dests=dests)


@dataclass(frozen=True, slots=True, kw_only=True)
class LowVisibility:
    """A longer interval between two TTOTs in the period on one runway, from either end."""

    interval_s: int
    runways: tuple[str, ...] = ()
    """Empty means each runway."""
    period: Period = _ALWAYS


@dataclass(frozen=True, slots=True, kw_only=True)
class RunwayChange:
    """The old runways take their last flight at `at`; the new ones their first `takes_s` later.

    A flight that would miss its old runway moves to the new one at the same position in the
    list, or to the last. A runway in both lists stays open.
    """

    at: Time
    old: tuple[str, ...]
    new: tuple[str, ...]
    takes_s: int = 0

    @property
    def period(self) -> Period:
        return Period(self.at, self.at + self.takes_s)

    def successor(self, runway: str) -> str:
        return self.new[min(self.old.index(runway), len(self.new) - 1)]


class DeicingPlace(StrEnum):
    """Whether aircraft are de-iced before they start, or on their way to the runway."""

    STAND = "stand"
    REMOTE = "remote"


@dataclass(frozen=True, slots=True, kw_only=True)
class Deicing:
    """De-icing for flights due off-block in the period. Of several that match, the last counts."""

    place: DeicingPlace
    duration_s: int
    detour_s: int = 0
    """Extra taxiing by way of a remote pad."""
    callsigns: tuple[str, ...] = ()
    """Patterns; empty means every flight."""
    period: Period = _ALWAYS


Measure: TypeAlias = (
    Closure | TaxiwayClosure | StartupStop | Mdi | LowVisibility | RunwayChange | Deicing
)

MEASURE_NAMES = {
    Closure: Message("measure.closure", "closure"),
    TaxiwayClosure: Message("measure.taxiway-closure", "taxiway closure"),
    StartupStop: Message("measure.startup-stop", "start-up stop"),
    Mdi: Message("measure.mdi", "departure interval"),
    LowVisibility: Message("measure.low-visibility", "low visibility"),
    RunwayChange: Message("measure.runway-change", "runway change"),
    Deicing: Message("measure.deicing", "de-icing"),
}
