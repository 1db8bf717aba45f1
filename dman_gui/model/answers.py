"""The solver's answers to a controller's questions about a plan."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from dman_gui.model.choices import Move
from dman_gui.model.messages import Message
from dman_gui.model.plan import Plan
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time


class Mark(StrEnum):
    """Whether a drop is as good as the plan, worse than it, or impossible."""

    FREE = "free"
    COSTLY = "costly"
    REFUSED = "refused"


@dataclass(frozen=True, slots=True, kw_only=True)
class Verdict:
    """What a drop would do."""

    move: Move
    mark: Mark
    cost_s: float = 0
    """The change in the whole plan's weighted delay. Below zero if the drop improves the plan."""
    delay_change_s: int = 0
    """The change in its plain total delay, which differs from `cost_s` if flights have weights."""
    brief: str = ""
    """The rule that refuses or warns, short enough to stand beside a label: "shift 3 > 2"."""
    reason: str = ""
    """The same rule as a sentence. On a drop that is not refused, it is a warning."""
    ttots: Mapping[int, Time] = field(default_factory=dict)
    """The new TTOT of each flight that moves."""
    tsats: Mapping[int, Time] = field(default_factory=dict)
    runways: Mapping[int, str] = field(default_factory=dict)
    """The new runway of each flight that gets one. With runway choice, others may make room."""
    past_shift_limit: bool = False
    blocking_choices: frozenset[int] = frozenset()
    """If only earlier choices are in the way of a refused drop, the flights to release."""


@dataclass(frozen=True, slots=True)
class Outcome:
    """A scenario with its checked plan."""

    scenario: Scenario
    plan: Plan


@dataclass(frozen=True, slots=True, kw_only=True)
class Sequences:
    """The equal-cost sequences of some flights, while all others keep their times."""

    count: int | None
    """None if they could not be counted within the limits of the search."""
    first: tuple[Mapping[int, Time], ...]
    """Fewest moves first, each as the TTOTs that differ from the plan, which is listed too."""


@dataclass(frozen=True, slots=True, kw_only=True)
class RunwaySaving:
    """What a plan gains by the flights that the search has moved off their listed runways."""

    moved: int
    delay_s: float = 0
    """Weighted. It can be below zero where the moves keep slots or TSATs."""
    slots: int = 0
    """How many fewer slots are missed."""
    proven: bool = True
    """Whether the plan on the listed runways is proven best."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Reason:
    """Why a flight does not leave sooner: "3:00 behind CSH9171, ODULO interval"."""

    flight_id: int
    text: Message
    behind_id: int | None = None
    """The departure that it waits for, if it waits for one."""
