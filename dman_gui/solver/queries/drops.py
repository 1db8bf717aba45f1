"""A move as a new order of its ladder, and the choices that keep that order in later plans."""

from collections.abc import Collection, Mapping, Sequence

from dman_gui.model.choices import Choice, Move, Swap
from dman_gui.model.flight import FlightState
from dman_gui.model.plan import AlertKind, Plan, PlannedFlight
from dman_gui.model.times import MINUTE, Time
from dman_gui.solver.queries import refusals
from dman_gui.solver.queries.refusals import RefusedError

_NEIGHBOURS_S = 30 * MINUTE
"""A choice records its order against flights that could come this close to it."""


def movers_of(move: Move) -> list[int]:
    return [move.flight_id, move.other_id] if isinstance(move, Swap) else [move.flight_id]


def require_movable(plan: Plan, flight_id: int) -> PlannedFlight:
    planned = plan.by_id.get(flight_id)
    if planned is None:
        raise RefusedError(refusals.NOT_IN_PLAN)
    flight = planned.flight
    if flight.state is FlightState.AIRBORNE:
        raise RefusedError(refusals.airborne(flight))
    if any(a.kind is AlertKind.OVERDUE and flight_id in a.flight_ids for a in plan.alerts):
        raise RefusedError(refusals.overdue(flight))
    if flight.pin == planned.ttot:
        raise RefusedError(refusals.pinned(flight))
    return planned


def order_after(plan: Plan, move: Move) -> list[int]:
    """The ids on the move's ladder, in the order that it asks for. Its flight is on that ladder."""
    order = [planned.flight.id for planned in plan.ladders[move.ladder]]
    if isinstance(move, Swap):
        if move.other_id == move.flight_id:
            raise RefusedError(refusals.SAME_FLIGHT)
        if move.other_id not in order:
            raise RefusedError(refusals.OTHER_LADDER)
        one, other = order.index(move.flight_id), order.index(move.other_id)
        order[one], order[other] = order[other], order[one]
    else:
        order.remove(move.flight_id)
        order.insert(max(0, move.place), move.flight_id)
    for mover in movers_of(move):
        for behind in (plan.by_id[i] for i in order[order.index(mover) :]):
            if behind.flight.atot is not None and behind.ttot < plan.by_id[mover].earliest:
                raise RefusedError(refusals.airborne(behind.flight))
    return order


def choices_without(choices: Sequence[Choice], movers: Collection[int]) -> list[Choice]:
    """What is left of earlier choices, since the newest one about a flight replaces them."""
    gone = frozenset(movers)
    return [choice.without(gone) for choice in choices if choice.flight_id not in gone]


def place_among_fixed(mover: int, order: list[int], searched: Collection[int]) -> Choice:
    """Pinned and airborne flights have no place in the search, so they bound the mover's time."""
    place = order.index(mover)
    return Choice(
        flight_id=mover,
        ahead=frozenset(i for i in order[:place] if i not in searched),
        behind=frozenset(i for i in order[place:] if i not in searched),
    )


def choice_to_keep(
    mover: int, movers: Sequence[int], ladder: Sequence[PlannedFlight], ttots: Mapping[int, Time]
) -> Choice:
    """The mover's order against its neighbours. `ladder` and `ttots` are those after the drop."""
    etots = {planned.flight.id: planned.etot for planned in ladder}
    near = [
        other
        for other in etots
        if other in movers
        or (
            ttots[other] >= etots[mover] - _NEIGHBOURS_S
            and etots[other] <= ttots[mover] + _NEIGHBOURS_S
        )
    ]
    return Choice(
        flight_id=mover,
        partner_id=next((other for other in movers if other != mover), None),
        ahead=frozenset(near[: near.index(mover)]),
        behind=frozenset(near[near.index(mover) + 1 :]),
    )
