"""What the timeline is asked to draw."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dman_gui.model.answers import Mark, Outcome, Reason, Verdict
from dman_gui.model.choices import Ladder, Move
from dman_gui.model.times import Time


@dataclass(frozen=True, slots=True)
class Card:
    """What a drop would do, in words. The last line is the judgement."""

    title: str
    lines: tuple[str, ...]
    mark: Mark | None


@dataclass(frozen=True, kw_only=True)
class Drag:
    """A flight that has been picked up, by mouse or keyboard, and the move that is aimed at."""

    ladder: Ladder
    flight_id: int
    aim: Move | None = None
    verdicts: Mapping[Move, Verdict] = field(default_factory=dict)
    card: Card | None = None

    @property
    def verdict(self) -> Verdict | None:
        return None if self.aim is None else self.verdicts.get(self.aim)


@dataclass(frozen=True, kw_only=True)
class Scene:
    """A plan, with the selection and the drag that are drawn over it."""

    outcome: Outcome
    selected: int | None = None
    chain: tuple[Reason, ...] = ()
    """Why the selected flight waits, back to the first cause."""
    drag: Drag | None = None

    @property
    def ghosts(self) -> Mapping[int, Time]:
        """The new TTOT of each flight that the drop aimed at would move."""
        verdict = self.drag.verdict if self.drag else None
        return verdict.ttots if verdict else {}
