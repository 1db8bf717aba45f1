"""A simulated aircraft. The planner knows only what the aircraft reports."""

from dataclasses import dataclass, field
from random import Random
from typing import NamedTuple

from dman_gui.model.airport import Airport
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.times import Time
from dman_gui.training.exercise import Variation

QUEUE_FACTOR = 2
"""A second with engines running costs this much on top of its second of delay."""


class Deviation(NamedTuple):
    """How far an aircraft departs from its planned times. It is drawn at random."""

    ready_s: int
    """How long after its TOBT it calls; below zero if it is early."""
    taxi_s: int
    """How much longer than planned it taxis."""


def draw_deviation(seed: int, callsign: str, variation: Variation) -> Deviation:
    """It depends only on the seed and the callsign, so no action can change the traffic."""
    # Of Random's methods, only random() is promised to stay the same in every Python.
    draw = Random(f"{seed}/{callsign}").random

    def between(low: int, high: int) -> int:
        return round(low + (high - low) * (draw() + draw()) / 2)

    return Deviation(
        between(-variation.ready_early_s, variation.ready_late_s),
        between(-variation.taxi_s, variation.taxi_s),
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class Aircraft:
    """What the simulation knows of a flight beyond its reports."""

    flight: Flight
    """As the live day has it."""
    airport: Airport = field(repr=False)
    deviation: Deviation
    ready_at: Time
    """When it will be ready, not counting any de-icing on its stand."""
    could_start: Time | None = None
    """Its ready call, or the end of its de-icing. Delay counts from here."""
    held: bool = False
    aobt: Time | None = None
    """When it starts its engines and pushes: at its approval, but not before it can."""
    on_tsat: bool = False
    runway: str = ""
    taxi_s: int = 0
    """What it really takes to the runway that it first set out for."""
    reaches_runway_at: Time = 0

    @property
    def callsign(self) -> str:
        return self.flight.callsign

    @property
    def state(self) -> FlightState:
        return self.flight.state

    @property
    def asrt(self) -> Time | None:
        return self.flight.asrt

    @property
    def asat(self) -> Time | None:
        return self.flight.asat

    @property
    def atot(self) -> Time | None:
        return self.flight.atot

    def delay_s(self, now: Time) -> int:
        """The time lost so far that a controller could have saved."""
        if self.could_start is None:
            return 0
        on_stand = (now if self.aobt is None else self.aobt) - self.could_start
        return max(0, on_stand + self.queue_s(now))

    def queue_s(self, now: Time) -> int:
        """The time so far with engines running, beyond its own taxi time."""
        if self.aobt is None:
            return 0
        return max(0, (now if self.atot is None else self.atot) - self.aobt - self.taxi_s)

    def missed_slot(self, now: Time) -> bool:
        slot = self.airport.slot_of(self.flight)
        return slot is not None and (now if self.atot is None else self.atot) > slot.closes
