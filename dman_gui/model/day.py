"""A day as it is saved: the facts that all branches share, and each one's decisions and memory."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from dman_gui.model.airport import Airport
from dman_gui.model.amendments import Amendments, Movements
from dman_gui.model.choices import Choice
from dman_gui.model.measures import Measure
from dman_gui.model.memory import Memory
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Settings
from dman_gui.model.times import Time

MAIN = "Main"
"""The main branch's name. It is a key in saved files, so it is the same in every language."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Facts:
    """The clock, and the flight list with all that has been reported."""

    movements: Movements = field(default_factory=Movements)
    now: Time | None = None
    utc_offset_s: int | None = None
    title: str = ""

    @classmethod
    def of(cls, scenario: Scenario) -> "Facts":
        return cls(
            movements=movements_of(scenario),
            now=scenario.now,
            utc_offset_s=scenario.utc_offset_s,
            title=scenario.title,
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class Decisions:
    """What the controller has decided or supposed in one branch."""

    airport: Airport
    configuration: str = ""
    settings: Settings = field(default_factory=Settings)
    measures: tuple[Measure, ...] = ()
    choices: tuple[Choice, ...] = ()
    amendments: Amendments = field(default_factory=Amendments)
    """Pins, weights and runways; and in a what-if, all that is supposed about the flights."""
    own_clock: Time | None = None
    """Only for a what-if from a format 1 file that had been run ahead of the main branch."""

    @classmethod
    def of(cls, scenario: Scenario, facts: Facts) -> "Decisions":
        """The decisions that turn these facts into this scenario."""
        now = scenario.now
        ahead = now is not None and (facts.now is None or now > facts.now)
        return cls(
            airport=scenario.airport,
            configuration=scenario.configuration,
            settings=scenario.settings,
            measures=scenario.measures,
            choices=scenario.choices,
            amendments=Amendments.between(facts.movements, movements_of(scenario)),
            own_clock=now if ahead else None,
        )


@dataclass(frozen=True, slots=True)
class Branch:
    """The main line of a day, or a what-if."""

    decisions: Decisions
    memory: Memory = field(default_factory=Memory)

    def scenario(self, facts: Facts, *, last_id: int = 0, near_only: bool = False) -> Scenario:
        decisions = self.decisions
        clocks = [now for now in (facts.now, decisions.own_clock) if now is not None]
        scenario = Scenario(
            airport=decisions.airport,
            measures=decisions.measures,
            choices=decisions.choices,
            settings=decisions.settings,
            configuration=decisions.configuration,
            now=max(clocks, default=None),
            near_only=near_only,
            memory=self.memory,
            last_id=last_id,
            utc_offset_s=facts.utc_offset_s,
            title=facts.title,
        )
        return with_amended_list(scenario, facts, decisions.amendments)


@dataclass(frozen=True, slots=True)
class Day:
    """All that a scenario file holds."""

    facts: Facts
    branches: Mapping[str, Branch]
    """By name, `MAIN` first."""
    active: str = MAIN

    @classmethod
    def of(cls, scenario: Scenario) -> "Day":
        facts = Facts.of(scenario)
        return cls(facts, {MAIN: Branch(Decisions.of(scenario, facts), scenario.memory)})

    @property
    def scenario(self) -> Scenario:
        """The active branch's scenario."""
        return self.branches[self.active].scenario(self.facts)


def with_amended_list(scenario: Scenario, facts: Facts, amendments: Amendments) -> Scenario:
    """The scenario with the flights and arrivals that a branch's amendments make of the facts."""
    flights, arrivals = amendments.applied_to(facts.movements)
    moved = {i for i, values in amendments.values.items() if "runway" in values}
    listed = {f.id: f.runway for f in facts.movements.flights if f.id in moved} if moved else {}
    return replace(scenario, flights=flights, arrivals=arrivals, listed_runways=listed)


def movements_of(scenario: Scenario) -> Movements:
    return Movements(scenario.flights, scenario.arrivals)
