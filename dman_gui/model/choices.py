"""What a controller asks for by dragging, and what is kept of it for later plans."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple, TypeAlias


class LadderKind(StrEnum):
    """Whether a ladder is a runway's or a fix's."""

    RUNWAY = "runway"
    FIX = "fix"


class Ladder(NamedTuple):
    """The flights of one runway or one fix, in take-off order."""

    kind: LadderKind
    name: str


@dataclass(frozen=True, slots=True)
class Swap:
    """Two flights of a ladder exchange places."""

    ladder: Ladder
    flight_id: int
    other_id: int


@dataclass(frozen=True, slots=True)
class Insert:
    """A flight moves into a gap, on its own ladder or on another runway's."""

    ladder: Ladder
    flight_id: int
    place: int
    """How many of the ladder's other flights go before it."""


Move: TypeAlias = Swap | Insert


@dataclass(frozen=True, slots=True, kw_only=True)
class Choice:
    """The place that the controller gave a flight, kept as its order among its neighbours.

    A place number would not do: adding one earlier flight would change its meaning.
    """

    flight_id: int
    partner_id: int | None = None
    """The flight it was swapped with. The two are released together."""
    ahead: frozenset[int] = frozenset()
    """The flights that must leave before it. Those in `behind` must leave after it."""
    behind: frozenset[int] = frozenset()
    past_shift_limit: bool = False
    """The flight is neither limited nor counted by the shift limit."""

    def without(self, flight_ids: frozenset[int]) -> "Choice":
        """The same choice, indifferent to where these flights go."""
        return Choice(
            flight_id=self.flight_id,
            partner_id=None if self.partner_id in flight_ids else self.partner_id,
            ahead=self.ahead - flight_ids,
            behind=self.behind - flight_ids,
            past_shift_limit=self.past_shift_limit,
        )


def grouped_by_drop(choices: Iterable[Choice]) -> list[list[Choice]]:
    """The two choices of a swap together, and each other one alone."""
    groups: dict[frozenset[int | None], list[Choice]] = {}
    for choice in choices:
        groups.setdefault(frozenset({choice.flight_id, choice.partner_id}), []).append(choice)
    return list(groups.values())
