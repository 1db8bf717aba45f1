"""An exercise: traffic, what happens to it, and what the trainee should achieve."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum
from typing import TypeAlias

from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.measures import Measure
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time

MAX_SEED = 999_999_999
USUAL_DATE = datetime(2026, 1, 1)
"""For traffic that is given without one."""


class Help(StrEnum):
    """How much the optimiser helps the trainee. Files store these values."""

    PLAN = "plan"
    """The optimiser's sequence is shown, with its reasons."""
    HINTS = "hints"
    """The trainee builds the order, and may ask the optimiser."""
    NONE = "none"


class Controller(StrEnum):
    """An automatic controller. Files store these values."""

    PLAN = "plan"
    """Keeps to the optimiser's TSATs and TTOTs."""
    FCFS = "fcfs"
    """Keeps to the TSATs and TTOTs of the first-come order."""
    READY = "ready"
    """Starts everyone who calls, and lets them queue at the runway in first-come order."""


@dataclass(frozen=True, slots=True)
class NewTobt:
    """An airline sends a new target off-block time."""

    callsign: str
    time: Time


@dataclass(frozen=True, slots=True)
class NewCtot:
    """The network gives a flight a new slot."""

    callsign: str
    time: Time


@dataclass(frozen=True, slots=True)
class Cancellation:
    """A flight is cancelled."""

    callsign: str


Revision: TypeAlias = NewTobt | NewCtot | Cancellation
Change: TypeAlias = Revision | Measure | Flight | Arrival


@dataclass(frozen=True, slots=True)
class Event:
    """A change or a message. Neither the trainee nor the optimiser knows of it before `at`."""

    at: Time
    change: Change | None = None
    text: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Variation:
    """The most by which an aircraft's ready call and taxi time may differ from the plan."""

    ready_early_s: int = 120
    ready_late_s: int = 45
    taxi_s: int = 25


@dataclass(frozen=True, slots=True)
class OrderGoal:
    """A goal that some flights take off before others."""

    text: str
    """It is shown in the briefing, so it need not give the answer away."""
    pairs: tuple[tuple[str, str], ...]
    """Of each, the first must take off before the second."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Goals:
    """The lowest score that passes, and upper limits for the rest. None sets no goal."""

    score: int | None = None
    delay_s: int | None = None
    queue_s: int | None = None
    slots_missed: int | None = None
    stopped: int | None = None
    order: tuple[OrderGoal, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Exercise:
    """The traffic, events and goals of a run. Callsigns are unique, and each has an EOBT."""

    name: str
    title: str
    scenario: Scenario
    """What is known at the start."""
    start: Time
    lesson: str = ""
    briefing: str = ""
    credit: str = ""
    ready: Mapping[str, Time] = field(default_factory=dict)
    """By callsign, the ready times that are given rather than drawn."""
    events: tuple[Event, ...] = ()
    variation: Variation = Variation()
    goals: Goals = Goals()
    seed: int = 1
    help: Help = Help.PLAN

    @property
    def flights(self) -> tuple[Flight, ...]:
        """Those that events bring are included."""
        added = (event.change for event in self.events if isinstance(event.change, Flight))
        return (*self.scenario.flights, *added)

    @property
    def opening_scenario(self) -> Scenario:
        """The day as it is before any strip has appeared.

        The runway buffer covers slow taxiing, so it need not exceed the slowest that can be drawn.
        """
        airport = self.scenario.airport
        buffer_s = min(airport.stability.runway_buffer_s, self.variation.taxi_s)
        airport = replace(airport, stability=replace(airport.stability, runway_buffer_s=buffer_s))
        return replace(self.scenario, airport=airport, flights=(), arrivals=(), now=self.start)


def tobt_of(flight: Flight) -> Time:
    """The TOBT of a flight in an exercise."""
    assert flight.expected_off_block is not None
    return flight.expected_off_block
