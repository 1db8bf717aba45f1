"""One aircraft on the move. It goes as far along its course as it is allowed."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

from dman_gui.model.geometry import moved
from dman_gui.model.ground import Phase, Route, Track
from dman_gui.model.layout import Stand
from dman_gui.model.sizes import Size
from dman_gui.model.times import Time
from dman_gui.rules.ground.centre_line import CentreLine
from dman_gui.rules.ground.motion import PUSH_SPEED, ROLL_S, push_length_m, pushed_heading, rolled_m
from dman_gui.simulation.courses import BRAKING, Course, Zone, stopping_speed

_ACCELERATION = 0.6
_FASTEST_TAXI = 15
_TUG_RELEASE_S = 45


@dataclass(kw_only=True, eq=False)
class Aircraft(ABC):
    """What departures and arrivals share. Distances are along its course."""

    id: int
    size: Size
    line: CentreLine
    course: Course
    along_m: float = 0
    speed: float = 0
    next_zone: int = 0
    """The number of the first zone of its course that it may not yet enter."""
    stopped_s: int = 0

    @property
    def end_m(self) -> float:
        return self.course.way.length_m

    @property
    def is_fast(self) -> bool:
        return self.speed > _FASTEST_TAXI

    @property
    def zone_ahead(self) -> Zone | None:
        zones = self.course.zones
        return zones[self.next_zone] if self.next_zone < len(zones) else None

    @property
    def zone_held(self) -> Zone | None:
        """The one that it may enter or is in."""
        zone = self.course.zones[self.next_zone - 1] if self.next_zone else None
        return zone if zone and (self.along_m < zone.end_m or zone.end_m == self.end_m) else None

    @property
    def committed_m(self) -> float:
        """The nearest point at which it can still be told to wait."""
        zone = self.zone_held
        braked_m = self.along_m + min(self.speed, _FASTEST_TAXI) ** 2 / (2 * BRAKING)
        return zone.end_m if zone else min(braked_m, self.stop_line_m)

    @property
    def stop_line_m(self) -> float:
        zone = self.zone_ahead
        return zone.start_m if zone else self.end_m

    def seconds_to(self, along_m: float, now: Time) -> float:
        """Roughly, with nothing in its way."""
        return self.course.seconds_between(self.along_m, along_m)

    def advance(self, limit_m: float, now: Time) -> None:
        """By one second."""
        limit_m = max(self.along_m, min(limit_m, self.stop_line_m))
        wanted = min(self._top_speed(now), self.speed + _ACCELERATION)
        if not self.is_fast:
            wanted = min(wanted, stopping_speed(limit_m - self.along_m))
        reached_m = min(self.along_m + wanted, limit_m)
        self.speed, self.along_m = reached_m - self.along_m, reached_m
        self.stopped_s = 0 if self.speed or self._is_starting(now) else self.stopped_s + 1

    def track(self, now: Time) -> Track:
        way = self.course.way
        return Track(
            id=self.id,
            position=way.point(self.along_m),
            heading=self._heading(),
            size=self.size,
            phase=self._phase(now),
            way_ahead=way.between(self.along_m, self.end_m),
        )

    def _top_speed(self, now: Time) -> float:
        return self.course.speed_at(self.along_m)

    def _is_starting(self, now: Time) -> bool:
        return False

    def _heading(self) -> float:
        return self.course.way.heading(self.along_m)

    @abstractmethod
    def _phase(self, now: Time) -> Phase: ...


@dataclass(kw_only=True, eq=False)
class Inbound(Aircraft):
    """From the threshold to its stand."""

    @property
    def is_landing(self) -> bool:
        return self.along_m < self.course.zones[0].end_m

    def _phase(self, now: Time) -> Phase:
        if self.is_landing:
            return Phase.LANDING
        return Phase.HOLDING if self.along_m == self.stop_line_m else Phase.TAXIING_IN


@dataclass(kw_only=True, eq=False)
class Outbound(Aircraft):
    """From its stand into the air."""

    stand: Stand
    route: Route
    taxis_from: Time
    """When its engines are running and the tug has gone."""
    rolls_at: Time | None = None
    """When its roll is expected to begin, once it has been told to line up."""
    rolled_at: Time | None = None

    @property
    def hold_m(self) -> float:
        return self.course.zones[-1].start_m

    @property
    def is_fast(self) -> bool:
        return self.rolled_at is not None

    @property
    def is_lining_up(self) -> bool:
        return self.zone_ahead is None

    @cached_property
    def push_m(self) -> float:
        return push_length_m(self.stand, self.route)

    def seconds_to(self, along_m: float, now: Time) -> float:
        starting_s = max(0, self.taxis_from - now) if along_m > self.push_m else 0
        return starting_s + super().seconds_to(along_m, now)

    def advance(self, limit_m: float, now: Time) -> None:
        if now < self.taxis_from:
            limit_m = min(limit_m, self.push_m)
        was_pushing = self.along_m < self.push_m
        super().advance(min(limit_m, self.push_m) if was_pushing else limit_m, now)
        if was_pushing:
            self.taxis_from = max(self.taxis_from, now + _TUG_RELEASE_S)

    def track(self, now: Time) -> Track:
        if self.rolled_at is None:
            return super().track(now)
        heading = self.line.heading
        position = moved(self.course.way.points[-1], heading, rolled_m(now - self.rolled_at))
        phase = Phase.ROLLING if now < self.rolled_at + ROLL_S else Phase.CLIMBING
        return Track(id=self.id, position=position, heading=heading, size=self.size, phase=phase)

    def _top_speed(self, now: Time) -> float:
        if self.along_m >= self.push_m:
            return super()._top_speed(now)
        # It starts its engines on the stand, so that it blocks the taxiway only briefly.
        pushes_at = self.taxis_from - _TUG_RELEASE_S - self.push_m / PUSH_SPEED
        return PUSH_SPEED if self.along_m or now >= pushes_at - 1 else 0

    def _is_starting(self, now: Time) -> bool:
        return now < self.taxis_from and not 0 < self.along_m < self.push_m

    def _heading(self) -> float:
        if self.along_m >= self.push_m:
            return super()._heading()
        onward = self.course.way.heading(self.push_m)
        return pushed_heading(self.stand, onward, self.along_m / self.push_m)

    def _phase(self, now: Time) -> Phase:
        if self.is_lining_up:
            return Phase.LINING_UP
        if now < self.taxis_from:
            return Phase.PUSHING
        return Phase.TAXIING if self.speed else Phase.HOLDING
