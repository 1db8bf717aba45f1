"""What a drop would do: the best plan with the move made, judged against the plan as it stands."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from dman_gui.model.answers import Mark, Outcome, Verdict
from dman_gui.model.choices import Choice, Insert, LadderKind, Move, Swap
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import FlightState
from dman_gui.model.plan import AlertKind, Plan, PlannedFlight
from dman_gui.model.settings import Method
from dman_gui.model.times import MINUTE, Time, duration
from dman_gui.rules.checker import slot_misses, total_missed
from dman_gui.rules.remembering import remember
from dman_gui.rules.targets import TargetSetter
from dman_gui.solver.planner import solve
from dman_gui.solver.problem import Ints
from dman_gui.solver.queries.current_plan import Standing
from dman_gui.solver.queries.placing import Placing
from dman_gui.solver.search.choices import with_choices
from dman_gui.solver.search.segments import independent_parts
from dman_gui.solver.stop import Stop

_NEIGHBOURS_S = 30 * MINUTE
"""A choice records its order against flights that could come this close to it."""


class _RefusedError(Exception):
    def __init__(self, brief: str, reason: str) -> None:
        self.brief, self.reason = brief, reason


class MoveEvaluator:
    """For one plan. Make and use it off the window's thread, one call at a time."""

    def __init__(self, outcome: Outcome) -> None:
        self.basis = outcome
        self._standing = Standing(outcome)
        self._verdicts: dict[tuple[Move, bool], Verdict] = {}
        self._elsewhere: dict[tuple[int, str], MoveEvaluator] = {}

    def judge(self, move: Move, *, what_if: bool = False, stop: Stop | None = None) -> Verdict:
        """`what_if` also allows another runway, and a place past the shift limit.

        A costly move is judged in either mode; whether to accept it is the caller's matter.
        """
        if (move, what_if) not in self._verdicts:
            try:
                verdict = self._judge(move, what_if, stop or Stop())
            except _RefusedError as no:
                verdict = Verdict(move=move, mark=Mark.REFUSED, brief=no.brief, reason=no.reason)
            self._verdicts[move, what_if] = verdict
        return self._verdicts[move, what_if]

    def drop(self, verdict: Verdict, stop: Stop | None = None) -> Outcome:
        """The checked plan with exactly the verdict's times, and the choice kept for later ones."""
        if verdict.mark is Mark.REFUSED:
            raise ConflictError(verdict.reason)
        move, judge = verdict.move, self
        if not self._is_on_ladder(move):
            judge = self._elsewhere[move.flight_id, move.ladder.name]
        ttots = {p.flight.id: p.ttot for p in self.basis.plan.flights} | dict(verdict.ttots)
        standing = judge._standing
        moved = {i: ttot for i, ttot in ttots.items() if ttot != standing.plan.by_id[i].ttot}
        movers = _movers(move) if judge is self else [move.flight_id]
        ladder = standing.plan.ladders[move.ladder]
        # Flights of a fix with no interval may share a second, and then the move gives their order.
        order = [planned.flight.id for planned in ladder]
        order = sorted(_new_order(order, move) if judge is self else order, key=ttots.__getitem__)
        choices = judge._choices_without(movers) + [
            replace(
                _choice(mover, movers, [standing.plan.by_id[i] for i in order], ttots),
                past_shift_limit=verdict.past_shift_limit or judge._is_exempt(mover),
            )
            for mover in movers
        ]
        return standing.with_times(moved, choices, stop)

    def _judge(self, move: Move, what_if: bool, stop: Stop) -> Verdict:
        plan = self.basis.plan
        if self.basis.scenario.settings.method is Method.FCFS:
            raise _RefusedError("FCFS", "A first-come plan cannot be resequenced.")
        if not self._is_on_ladder(move):
            return self._on_other_runway(move, what_if, stop)
        for flight_id in _movers(move):
            _require_movable(plan, flight_id)
        ttots, shift = self._best_times(move, what_if, stop)
        return self._verdict(move, ttots, self._tsats(ttots), plan, shift)

    def _tsats(self, ttots: Mapping[int, Time]) -> dict[int, Time]:
        """The TSATs that these TTOTs would give."""
        standing, old = self._standing, self._standing.plan.by_id
        if standing.scenario.now is None:
            return {i: ttot - old[i].taxi_s for i, ttot in ttots.items()}
        departures = [*(d for d, _ in standing.translation.given), *standing.translation.departures]
        takeoffs = [(d, ttots.get(d.flight.id, old[d.flight.id].ttot)) for d in departures]
        takeoffs.sort(key=lambda takeoff: takeoff[1])
        targets = TargetSetter(standing.scenario).targets(takeoffs)
        return {i: targets[i].tsat or targets[i].start_at for i in ttots}

    def _is_on_ladder(self, move: Move) -> bool:
        planned = self.basis.plan.by_id.get(move.flight_id)
        if planned is None:
            return False
        on_runway = move.ladder.kind is LadderKind.RUNWAY
        return move.ladder.name == (planned.runway if on_runway else planned.flight.fix)

    def _is_exempt(self, flight_id: int) -> bool:
        choices = self._standing.scenario.choices
        return any(c.flight_id == flight_id and c.past_shift_limit for c in choices)

    def _choices_without(self, movers: Sequence[int]) -> list[Choice]:
        """The newest choice about a flight replaces the older ones."""
        choices, gone = self._standing.scenario.choices, frozenset(movers)
        return [choice.without(gone) for choice in choices if choice.flight_id not in gone]

    def _best_times(self, move: Move, what_if: bool, stop: Stop) -> tuple[dict[int, Time], int]:
        """The TTOTs that change, and the shift if it is past the limit, else 0."""
        standing, movers = self._standing, _movers(move)
        index = standing.translation.index
        order = _new_order([p.flight.id for p in standing.plan.ladders[move.ladder]], move)
        around_pins = [_among_given(mover, order, index) for mover in movers]
        problem = with_choices(standing.translation, self._choices_without(movers) + around_pins)
        assert problem is not None, "the plan keeps its choices"
        ladder = np.array([index[flight_id] for flight_id in order if flight_id in index])
        # The flights of a fix with no interval may lie in several parts.
        freed = np.array([index[i] for i in self._waiting_for(movers) if i in index], np.intp)
        involved = np.append(ladder, freed)
        parts = [part for part in independent_parts(problem) if np.isin(part, involved).any()]
        part = np.sort(np.concatenate(parts))
        placing = Placing(
            problem.only(part),
            standing.times[part],
            np.searchsorted(part, ladder),
            np.searchsorted(part, [index[mover] for mover in movers]),
            np.searchsorted(part, freed),
        )
        # An unlimited flight can change sides to keep the limit, so a plain breach may have a cure.
        placed, shift = placing.best(stop, past_limit=False), 0
        cure = (
            None
            if placed and self._delays_started(part[placed.flights], placed.times, movers)
            else placed
        )
        limit = standing.scenario.settings.max_shift
        if limit is not None and (what_if or not cure) and placing.plain_shift() > limit:
            if not what_if:
                raise _RefusedError(*_past_limit(placing.plain_shift(), limit))
            past = placing.best(stop, past_limit=True)
            if past and (not cure or past.extra < cure.extra):
                placed, shift = past, placing.plain_shift()
        if placed is None:
            raise _RefusedError(
                "no valid order",
                "No order has it there and also keeps the pins, runway changes and other choices.",
            )
        return standing.changes(part[placed.flights], placed.times), shift

    def _waiting_for(self, movers: Sequence[int]) -> list[int]:
        """Flights that the movers' old choices may be holding, though there is no gap to keep."""
        plan = self._standing.plan
        times = {plan.by_id[mover].ttot for mover in movers}
        return [p.flight.id for p in plan.flights if p.ttot in times] if plan.choices else []

    def _delays_started(self, flights: Ints, times: Ints, movers: Sequence[int]) -> bool:
        """Holding a bystander at the runway is no way to keep the shift limit."""
        planned = self.basis.plan.by_id
        return any(
            planned[i].flight.state.started and ttot > planned[i].ttot and i not in movers
            for i, ttot in self._standing.changes(flights, times).items()
        )

    def _on_other_runway(self, move: Move, what_if: bool, stop: Stop) -> Verdict:
        plan, runway = self.basis.plan, move.ladder.name
        flight = _require_movable(plan, move.flight_id).flight
        if move.ladder.kind is LadderKind.FIX:
            raise _RefusedError("other fix", f"{flight.callsign} does not leave by {runway}.")
        if not what_if:
            raise _RefusedError("other runway", "A change of runway needs What-if mode.")
        if (flight.id, runway) not in self._elsewhere:
            scenario = self._standing.scenario
            flights = [
                replace(f, runway=runway) if f.id == flight.id else f for f in scenario.flights
            ]
            choices = tuple(self._choices_without([flight.id]))
            scenario = replace(scenario, flights=tuple(flights), choices=choices).unplanned()
            replanned = solve(scenario, stop)
            outcome = Outcome(remember(scenario, replanned), replanned)
            self._elsewhere[flight.id, runway] = MoveEvaluator(outcome)
        there = self._elsewhere[flight.id, runway]
        moved = there.basis.plan
        if moved.by_id[flight.id].runway != runway:
            raise _RefusedError("runway not in use", f"Runway {runway} is not in use by then.")
        if any(alert.kind is AlertKind.LAPSED for alert in moved.alerts):
            raise _RefusedError("other choices", "It would undo other choices; release them first.")
        others = [planned.flight.id for planned in plan.ladders.get(move.ladder, ())]
        place = move.place if isinstance(move, Insert) else others.index(move.other_id)
        placed, shift = there._best_times(Insert(move.ladder, flight.id, place), True, stop)
        times = {p.flight.id: placed.get(p.flight.id, p.ttot) for p in moved.flights}
        ttots = {i: t for i, t in times.items() if t != plan.by_id[i].ttot or i == flight.id}
        return self._verdict(move, ttots, there._tsats(ttots), moved, shift)

    def _verdict(
        self, move: Move, ttots: dict[int, Time], tsats: dict[int, Time], after: Plan, shift: int
    ) -> Verdict:
        """`after` has the ETOTs that hold after the move."""
        scenario, before = self.basis.scenario, self.basis.plan.by_id
        cost = 0
        for flight_id, ttot in ttots.items():
            planned = before[flight_id]
            delay_s = ttot - after.by_id[flight_id].etot
            cost += planned.flight.milliweight * (delay_s - planned.delay_s)
        count, seconds = total_missed(slot_misses(scenario, ttots))
        old = total_missed(slot_misses(scenario, {i: before[i].ttot for i in ttots}))
        missed = count - old[0], seconds - old[1]
        brief, reason = _past_limit(shift, scenario.settings.max_shift) if shift else ("", "")
        if missed > (0, 0):
            brief, reason = "misses slot", f"{_more_missed(*missed)} {reason}".strip()
        free = (*missed, cost) <= (0, 0, 0) and not shift
        return Verdict(
            move=move,
            mark=Mark.FREE if free else Mark.COSTLY,
            cost_s=cost / 1000,
            brief=brief,
            reason=reason,
            ttots=ttots,
            tsats=tsats,
            past_shift_limit=shift > 0,
        )


def _movers(move: Move) -> list[int]:
    return [move.flight_id, move.other_id] if isinstance(move, Swap) else [move.flight_id]


def _require_movable(plan: Plan, flight_id: int) -> PlannedFlight:
    planned = plan.by_id.get(flight_id)
    if planned is None:
        raise _RefusedError("gone", "That flight is no longer in the plan.")
    flight = planned.flight
    if flight.state is FlightState.AIRBORNE:
        raise _RefusedError("airborne", f"{flight.callsign} has already left.")
    if any(a.kind is AlertKind.OVERDUE and flight_id in a.flight_ids for a in plan.alerts):
        raise _RefusedError("overdue", f"{flight.callsign} is overdue: report its state first.")
    if flight.pin == planned.ttot:
        raise _RefusedError("pinned", f"{flight.callsign} is pinned to its time.")
    return planned


def _more_missed(count: int, seconds: int) -> str:
    if count:
        return f"{count} more slot{'s' * (count > 1)} would be missed."
    return f"Slots would be missed by {duration(seconds)} more."


def _past_limit(shift: int, limit: int | None) -> tuple[str, str]:
    reason = f"A flight would be {shift} places from its first-come place; the limit is {limit}."
    return f"shift {shift} > {limit}", reason


def _new_order(ladder: list[int], move: Move) -> list[int]:
    if isinstance(move, Swap):
        if move.other_id == move.flight_id:
            raise _RefusedError("same flight", "A flight cannot be swapped with itself.")
        if move.other_id not in ladder:
            raise _RefusedError("other ladder", "The two flights are not on the same ladder.")
        one, other = ladder.index(move.flight_id), ladder.index(move.other_id)
        ladder[one], ladder[other] = ladder[other], ladder[one]
    else:
        ladder.remove(move.flight_id)
        ladder.insert(max(0, move.place), move.flight_id)
    return ladder


def _among_given(mover: int, order: list[int], searched: Mapping[int, int]) -> Choice:
    """Pinned and airborne flights have no place in the search, so they bound the mover's time."""
    place = order.index(mover)
    return Choice(
        flight_id=mover,
        ahead=frozenset(order[:place]).difference(searched),
        behind=frozenset(order[place:]).difference(searched),
    )


def _choice(
    mover: int, movers: Sequence[int], ladder: Sequence[PlannedFlight], ttots: Mapping[int, Time]
) -> Choice:
    """`ladder` is in its new order."""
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
