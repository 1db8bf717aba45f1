"""The best times for a move within one ladder, or what keeps it from being made."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dman_gui.model.choices import Choice, LadderKind, Move, grouped_by_drop
from dman_gui.model.times import Time
from dman_gui.solver.chosen_orders import with_choices
from dman_gui.solver.queries import refusals
from dman_gui.solver.queries.current_plan import CurrentPlan
from dman_gui.solver.queries.drops import (
    choices_without,
    movers_of,
    order_after,
    place_among_fixed,
)
from dman_gui.solver.queries.placing import PlacementSearch
from dman_gui.solver.queries.refusals import RefusedError
from dman_gui.solver.search.segments import independent_parts
from dman_gui.solver.stop import Stop


class Resequenced(NamedTuple):
    """The result of a move."""

    ttots: dict[int, Time]
    """Those that change."""
    shift: int
    """The largest shift if it is past the limit, else 0."""


def resequence(
    current: CurrentPlan, move: Move, stop: Stop, *, may_pass_limit: bool
) -> Resequenced:
    """Raises RefusedError, which names the earlier choices if only they are in the way."""
    order, movers = order_after(current.plan, move), movers_of(move)
    if move.ladder.kind is LadderKind.RUNWAY:
        current = current.with_queues_clearing_as(order)
    _require_no_passing(current, order)
    earlier = choices_without(current.scenario.choices, movers)

    def keeping(choices: Sequence[Choice]) -> Resequenced:
        return _best_times(current, order, movers, choices, may_pass_limit, stop)

    def is_possible(groups: Sequence[Sequence[Choice]]) -> bool:
        try:
            keeping([choice for group in groups for choice in group])
        except RefusedError:
            return False
        return True

    try:
        return keeping(earlier)
    except RefusedError:
        if not earlier or not is_possible([]):
            raise
    # As when choices contradict each other, the newer are kept and the older have to go.
    kept: list[list[Choice]] = []
    blocking: list[list[Choice]] = []
    for group in reversed(grouped_by_drop(earlier)):
        (kept if is_possible([*kept, group]) else blocking).append(group)
    raise RefusedError(refusals.blocked_by(current.scenario, blocking[::-1]))


def _require_no_passing(current: CurrentPlan, order: Sequence[int]) -> None:
    translation, flights = current.translation, current.scenario.by_id
    departures = (*translation.departures, *(departure for departure, _ in translation.fixed))
    leaders = {d.flight.id: d.follows for d in departures if d.follows}
    places = {flight_id: place for place, flight_id in enumerate(order)}
    for place, flight_id in enumerate(order):
        if passed := [i for i in leaders.get(flight_id, ()) if places.get(i, 0) > place]:
            raise RefusedError(refusals.in_queue(flights[passed[-1]], flights[flight_id]))


def _best_times(
    current: CurrentPlan,
    order: list[int],
    movers: list[int],
    choices: Sequence[Choice],
    may_pass_limit: bool,
    stop: Stop,
) -> Resequenced:
    index = current.translation.index
    among_fixed = [place_among_fixed(mover, order, index) for mover in movers]
    problem = with_choices(current.translation, [*choices, *among_fixed])
    assert problem is not None, "the plan keeps its choices"
    ladder = np.array([index[flight_id] for flight_id in order if flight_id in index])
    freed = np.array([index[i] for i in _tied_to(current, movers) if i in index], np.intp)
    # The flights of a fix with no interval may lie in several parts.
    involved = np.append(ladder, freed)
    parts = [part for part in independent_parts(problem) if np.isin(part, involved).any()]
    part = np.sort(np.concatenate(parts))
    search = PlacementSearch(
        problem.only(part),
        current.times[part],
        np.searchsorted(part, ladder),
        np.searchsorted(part, [index[mover] for mover in movers]),
        np.searchsorted(part, freed),
    )
    # Even if the bare move is past the limit, reordering other flights may bring it within.
    best, shift = search.best(stop, past_limit=False), 0
    ttots = current.changes(part[best.flights], best.times) if best else {}
    within_limit = None if _delays_started_flight(current, ttots, movers) else best
    limit = current.scenario.settings.max_shift
    if limit is not None and (may_pass_limit or not within_limit) and search.bare_shift() > limit:
        if not may_pass_limit:
            raise RefusedError(refusals.past_shift_limit(search.bare_shift(), limit))
        past = search.best(stop, past_limit=True)
        if past and (not within_limit or past.extra_cost < within_limit.extra_cost):
            best, shift = past, search.bare_shift()
    if best is None:
        raise RefusedError(refusals.NO_VALID_ORDER)
    return Resequenced(current.changes(part[best.flights], best.times), shift)


def _tied_to(current: CurrentPlan, movers: Sequence[int]) -> list[int]:
    """Flights that leave in the same second as a mover, perhaps only because of its old choice."""
    plan = current.plan
    times = {plan.by_id[mover].ttot for mover in movers}
    return [p.flight.id for p in plan.flights if p.ttot in times] if plan.choices else []


def _delays_started_flight(
    current: CurrentPlan, ttots: dict[int, Time], movers: Sequence[int]
) -> bool:
    """Keeping the shift limit is not worth making another flight wait with its engines running."""
    planned = current.plan.by_id
    return any(
        planned[i].flight.state.started and ttot > planned[i].ttot and i not in movers
        for i, ttot in ttots.items()
    )
