"""What the timeline is asked to draw."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dman_gui.model.answers import Mark, Outcome, Reason, Verdict
from dman_gui.model.choices import Ladder, LadderKind, Move, Swap
from dman_gui.model.plan import PlannedFlight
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

    def verdict_on(self, planned: PlannedFlight) -> Verdict | None:
        """For a drop on this flight's label. On another runway that means taking its place."""
        ladder = self.ladder
        if ladder.kind is LadderKind.RUNWAY:
            ladder = Ladder(LadderKind.RUNWAY, planned.runway)
        return self.verdicts.get(Swap(ladder, self.flight_id, planned.flight.id))

    def best_on(self, runway: Ladder) -> Verdict | None:
        """The cheapest drop known on another runway. It is a refused one only if all are."""
        verdicts = (
            v
            for m, v in self.verdicts.items()
            if m.ladder == runway and m.flight_id == self.flight_id
        )
        return min(verdicts, key=_rank, default=None)


def _rank(verdict: Verdict) -> tuple[bool, bool, float]:
    return verdict.mark is Mark.REFUSED, bool(verdict.reason), verdict.cost_s


@dataclass(frozen=True, kw_only=True)
class Scene:
    """A plan, with the selection and the drag that are drawn over it."""

    outcome: Outcome
    selected: int | None = None
    chain: tuple[Reason, ...] = ()
    """Why the selected flight waits, back to the first cause."""
    drag: Drag | None = None
    previewed: Time | None = None
    """The moment that the map shows, if that is not now."""

    @property
    def ghosts(self) -> Mapping[int, Time]:
        """The new TTOT of each flight that the drop aimed at would move."""
        verdict = self.drag.verdict if self.drag else None
        return verdict.ttots if verdict else {}
