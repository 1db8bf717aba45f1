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

FLIGHT = np.dtype(
    [
        ("weight", "i8"),
        ("price", "i8"),  # for leaving its TSAT window; 0 if it has none
        ("window_first", "i4"),  # the first and last take-off that keep the window
        ("window_last", "i4"),
        ("etot", "i4"),
        ("release", "i4"),  # the earliest allowed time
        ("latest", "i4"),
        ("slot_end", "i4"),
        ("kind", "i4"),  # flights of a kind have the same gaps
        ("runway", "i4"),
        ("profile", "i4"),  # flights of a profile have the same blocked times
        ("queue", "i4"),  # a runway's own number is the queue of its unlimited flights
        ("rank", "i4"),  # the first-come place in its queue
        ("max_shift", "i4"),  # the same for a whole queue; NEVER if that is not limited
        ("reference_place", "i4"),  # overtakings are counted against this order
        ("on_ladder", "i4"),  # 1 if it counts toward `place`
        ("place", "i4"),  # the place on that ladder that it must take, or NONE
    ],
    align=True,
)
KIND = np.dtype([("runway", "i4"), ("fix", "i4")])
INTERVAL = np.dtype([("start", "i4"), ("end", "i4"), ("seconds", "i4")])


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

    def only(self, members: Ints, departed: Ints | None = None) -> "Problem":
        """The problem of these flights alone. `departed` counts, by queue, those ahead of them."""
        flights = self.flights.take(members)
        if departed is not None:
            flights["rank"] -= departed[flights["queue"]]
        return Problem(flights, _renumbered(self.orders, members), self.rules)

    def between(self, start: int, end: int, departed: Ints | None = None) -> "Problem":
        departed = self.count_by_queue(slice(start)) if departed is None else departed
        return self.only(np.arange(start, end), departed)

    def count_by_queue(self, flights: Ints | slice) -> Ints:
        """How many of these flights each queue has."""
        queues = self.flights["queue"]
        return np.bincount(queues[flights], minlength=int(queues.max(initial=0)) + 1)


class Cost(NamedTuple):
    """The cost of a plan. Its parts are compared in this order."""

    late: int
    """MISSED_SLOT for each slot missed, and the seconds past them."""
    delay: int
    """Weighted delay, and the price of each TSAT window that is left."""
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
