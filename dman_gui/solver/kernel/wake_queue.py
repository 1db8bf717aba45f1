"""A runway's queue in which heavy aircraft need longer gaps than the others.

An aircraft is heavy here if the commonest category needs more than the least gap behind it.
"""

from typing import NamedTuple

import numpy as np

from dman_gui.solver.kernel.arrays import filled, highest
from dman_gui.solver.kernel.jit import allocating, inline
from dman_gui.solver.kernel.tables import Tables
from dman_gui.solver.problem import NEVER, Ints

OTHER, HEAVY = 0, 1
_MOST_PLACES = 48
"""The work grows with the square of the places, so later ones are only spaced evenly."""


class WakeQueues(NamedTuple):
    """The two classes of each runway, with working arrays."""

    class_of: Ints
    """By kind: twice its runway, and one more if it is heavy."""
    gaps: Ints
    """By the leader's class, and by whether the follower on that runway is heavy."""
    starts: Ints
    sizes: Ints
    releases: Ints
    """By class, in order."""
    ready: Ints
    """By whether the next flight is heavy, and by how many heavy ones have gone."""


@allocating
def build_wake_queues(tables: Tables, runway_of: Ints, longest: int, by_wake: bool) -> WakeQueues:
    classes = 2 * (tables.runways + 1)
    class_of, heavy = filled(len(runway_of), 0), _heavy_kinds(tables, runway_of)
    for kind, runway in enumerate(runway_of):
        class_of[kind] = 2 * runway + heavy[kind] * by_wake
    gaps = filled(2 * classes, NEVER).reshape(classes, 2)
    for leader, own in enumerate(class_of):
        for follower in range(len(class_of)):
            if runway_of[leader] == runway_of[follower]:
                gap = min(gaps[own, heavy[follower]], tables.gaps[leader, follower])
                gaps[own, heavy[follower]] = gap
    return WakeQueues(
        class_of,
        gaps,
        filled(classes, 0),
        filled(classes, 0),
        filled(classes * (longest + 1), 0).reshape(classes, -1),
        filled(2 * (longest + 2), 0).reshape(2, -1),
    )


@allocating
def _heavy_kinds(tables: Tables, runway_of: Ints) -> Ints:
    wake_of = filled(len(runway_of), 0)
    for kind, number in enumerate(tables.kinds):
        wake_of[kind] = tables.rules.kinds[number].wake
    counts, commonest = filled(highest(wake_of) + 1, 0), 0
    for link in tables.links:
        wake = wake_of[link.kind]
        counts[wake] += 1
        commonest = wake if counts[wake] > counts[commonest] else commonest
    least = filled(len(counts), NEVER)
    for leader, wake in enumerate(wake_of):
        for follower in range(len(wake_of)):
            if wake_of[follower] == commonest and runway_of[leader] == runway_of[follower]:
                least[wake] = min(least[wake], tables.gaps[leader, follower])
    heavy = filled(len(wake_of), 0)
    for kind, wake in enumerate(wake_of):
        heavy[kind] = least[wake] > least[commonest]
    return heavy


@inline
def has_both_classes(queues: WakeQueues, runway: int) -> bool:
    return bool(queues.sizes[2 * runway + OTHER] and queues.sizes[2 * runway + HEAVY])


@inline
def space_by_wake(queues: WakeQueues, runway: int, times: Ints) -> None:
    """Raise a runway's sorted earliest times, which start at index 1.

    For each place and each number of heavy aircraft before it, it works out how soon the runway
    can be free. The place can be taken no sooner than the best of these allows.
    """
    other, heavy = 2 * runway + OTHER, 2 * runway + HEAVY
    others, heavies = queues.sizes[other], queues.sizes[heavy]
    other_releases, heavy_releases = queues.releases[other], queues.releases[heavy]
    other_releases[others] = heavy_releases[heavies] = NEVER
    other_other, other_heavy = queues.gaps[other, OTHER], queues.gaps[other, HEAVY]
    heavy_other, heavy_heavy = queues.gaps[heavy, OTHER], queues.gaps[heavy, HEAVY]
    for_other, for_heavy = queues.ready[OTHER], queues.ready[HEAVY]
    for_other[0], for_heavy[0] = queues.starts[other], queues.starts[heavy]
    for place in range(min(others + heavies, _MOST_PLACES)):
        floor, best = times[np.uintp(place + 1)], NEVER
        fewest, most = max(0, place - others), min(place, heavies)
        as_heavy = NEVER
        for number in range(fewest, most + 1):
            gone = np.uintp(number)
            as_other = max(floor, other_releases[np.uintp(place - number)], for_other[gone])
            next_as_heavy = max(floor, heavy_releases[gone], for_heavy[gone])
            for_other[gone] = min(as_heavy + heavy_other, as_other + other_other)
            for_heavy[gone] = min(as_heavy + heavy_heavy, as_other + other_heavy)
            best, as_heavy = min(best, as_other, next_as_heavy), next_as_heavy
        for_other[np.uintp(most + 1)] = as_heavy + heavy_other
        for_heavy[np.uintp(most + 1)] = as_heavy + heavy_heavy
        times[np.uintp(place + 1)] = best
