"""What the search sees: each flight's allowed times and cost, and a gap for each pair.

Times here count from the start of the list, so that they fit 32 bits.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Ints: TypeAlias = NDArray[Any]
Records: TypeAlias = NDArray[Any]

NEVER = 1 << 30
"""Later than any time, and more than any shift."""
NONE = -1
"""No index."""

MISSED_SLOT = 1 << 32
"""The lateness charged for missing a slot at all: more than any sum of seconds past slots."""
MOVED = 1 << 12
"""The overtakings charged for a change of runway, so that a tie never moves a flight."""

FLIGHT = np.dtype(
    [
        ("weight", "i8"),
        ("price", "i8"),  # for leaving its TSAT window; 0 if it has none
        ("runway_price", "i8"),  # for taking this runway instead of the one issued with its TSAT
        ("moved", "i4"),  # MOVED, unless it had this runway in the last plan or the list
        ("window_first", "i4"),  # the first and last take-off that keep the window
        ("window_last", "i4"),
        ("etot", "i4"),
        ("release", "i4"),  # the earliest allowed time
        ("latest", "i4"),
        ("slot_end", "i4"),
        ("kind", "i4"),  # flights of a kind have the same gaps
        ("runway", "i4"),
        ("listed_runway", "i4"),  # overtakings are counted among the flights that share this
        ("profile", "i4"),  # flights of a profile have the same blocked times
        ("queue", "i4"),  # a listed runway's number is the queue of its unlimited flights
        ("rank", "i4"),  # the first-come place in its queue
        ("max_shift", "i4"),  # the same for a whole queue; NEVER if that is not limited
        ("reference_place", "i4"),  # overtakings are counted against this order
        ("on_ladder", "i4"),  # 1 if it counts toward `place`
        ("place", "i4"),  # the place on that ladder that it must take, or NONE
    ],
    align=True,
)
KIND = np.dtype([("runway", "i4"), ("fix", "i4"), ("wake", "i4")])
INTERVAL = np.dtype([("start", "i4"), ("end", "i4"), ("seconds", "i4")])
_NO_ALTERNATIVES = np.zeros((0, 0), FLIGHT)


class Rules(NamedTuple):
    """The part of a problem that does not depend on which flights are in it."""

    kinds: Records
    gaps: Ints
    """Rows lead and columns follow."""
    intervals: Records
    """Gaps that hold only between two take-offs inside a period."""
    interval_kinds: NDArray[np.bool_]
    """Which kinds each interval is about."""
    blocked: Ints
    """Rows of start and end: sorted and apart within each profile."""
    blocked_from: Ints
    """Each profile's first row, and one past the last."""


class Problem(NamedTuple):
    """Some flights to put in order, with the rules for them."""

    flights: Records
    """In first-come order."""
    orders: Ints
    """Rows of two flights, of which the first leaves first."""
    rules: Rules
    alternatives: Records = _NO_ALTERNATIVES
    """For each flight, itself as it would be on each other runway that it may take.

    A row is filled up with records whose kind is NONE. Without runway choice there are no rows.
    """

    @property
    def has_choice(self) -> bool:
        return self.alternatives.size > 0

    @property
    def records(self) -> tuple[Records, ...]:
        """The flights on their own runways, and then on each of their alternatives."""
        return (self.flights, *self.alternatives.T)

    def first_releases(self) -> Ints:
        """Each flight's release on whichever of its runways it can reach first."""
        first: Ints = self.flights["release"]
        for others in self.alternatives.T:
            first = np.where(others["kind"] == NONE, first, np.minimum(first, others["release"]))
        return first

    def on(self, picks: Ints) -> "Problem":
        """The problem without a choice, in which the flights have the picked runways."""
        if not self.has_choice:
            return self
        flights, moved = self.flights.copy(), np.flatnonzero(picks)
        flights[moved] = self.alternatives[moved, picks[moved] - 1]
        return Problem(flights, self.orders, self.rules)

    def copy(self) -> "Problem":
        return Problem(self.flights.copy(), self.orders, self.rules, self.alternatives.copy())

    def only(self, members: Ints, departed: Ints | None = None) -> "Problem":
        """The problem of these flights alone. `departed` counts, by queue, those ahead of them."""
        others = self.alternatives.take(members, axis=0) if self.has_choice else _NO_ALTERNATIVES
        orders = _renumbered(self.orders, members)
        part = Problem(self.flights.take(members), orders, self.rules, others)
        if departed is not None:
            for records in part.records:
                records["rank"] -= departed[part.flights["queue"]]
        return part

    def between(self, start: int, end: int, departed: Ints | None = None) -> "Problem":
        departed = self.count_by_queue(slice(start)) if departed is None else departed
        return self.only(np.arange(start, end), departed)

    def count_by_queue(self, flights: Ints | slice) -> Ints:
        """How many of these flights each queue has."""
        queues = self.flights["queue"]
        return np.bincount(queues[flights], minlength=int(queues.max(initial=0)) + 1)


class Takeoffs(NamedTuple):
    """A plan for a problem's flights."""

    times: Ints
    picks: Ints
    """Each flight's runway, as an index into `Problem.records`."""

    @classmethod
    def at(cls, times: Ints) -> "Takeoffs":
        """With every flight on its own runway."""
        return cls(times, np.zeros(len(times), np.int32))

    def only(self, flights: Ints | slice) -> "Takeoffs":
        return Takeoffs(self.times[flights].copy(), self.picks[flights].copy())

    def put(self, flights: Ints | slice, part: "Takeoffs") -> None:
        self.times[flights], self.picks[flights] = part


class Cost(NamedTuple):
    """The cost of a plan. Its parts are compared in this order."""

    late: int
    """MISSED_SLOT for each slot missed, and the seconds past them."""
    delay: int
    """Weighted delay, and the price of each TSAT window or issued runway that is left."""
    overtakings: int


def places(groups: Ints, order: Ints | None = None) -> Ints:
    """How many of its own group come before each item, in index order or in `order`."""
    order = np.arange(len(groups)) if order is None else order
    by_group = order[np.argsort(groups[order], kind="stable")]
    ranked = groups[by_group]
    result = np.empty(len(groups), np.int32)
    result[by_group] = np.arange(len(groups)) - np.searchsorted(ranked, ranked)
    return result


def _renumbered(orders: Ints, members: Ints) -> Ints:
    if not len(orders):
        return orders
    inside = orders[np.isin(orders, members).all(axis=1)]
    return np.searchsorted(members, inside).astype(np.int32)


def waive_tsat_windows(flights: Records, which: Ints | slice) -> None:
    """Let these flights leave their TSAT windows at no price."""
    flights["price"][which] = flights["window_first"][which] = flights["window_last"][which] = 0
