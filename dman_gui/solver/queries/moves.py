"""What a drop would do: the best plan with the move made, compared with the current plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from dman_gui.model.answers import Mark, Outcome, Verdict
from dman_gui.model.choices import Insert, LadderKind, Move, Swap
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Flight
from dman_gui.model.plan import Plan
from dman_gui.model.settings import Method
from dman_gui.model.times import Time
from dman_gui.rules.checker import slot_misses, total_missed
from dman_gui.rules.runway_choice import AllowedRunways
from dman_gui.solver.queries import refusals
from dman_gui.solver.queries.current_plan import CurrentPlan
from dman_gui.solver.queries.drops import (
    choice_to_keep,
    choices_without,
    movers_of,
    order_after,
    require_movable,
)
from dman_gui.solver.queries.other_runway import OnOtherRunway, replan_on_runway
from dman_gui.solver.queries.refusals import RefusedError
from dman_gui.solver.queries.resequencing import resequence
from dman_gui.solver.stop import Stop


class MoveEvaluator:
    """Prices and makes drops on one plan. Use it off the window's thread, one call at a time."""

    def __init__(self, outcome: Outcome) -> None:
        self.basis = outcome
        self._current = CurrentPlan(outcome)
        self._verdicts: dict[tuple[Move, bool], Verdict] = {}
        self._on_other_runways: dict[tuple[int, str], OnOtherRunway] = {}
        self._refused_runways: dict[tuple[int, str], RefusedError] = {}

    def evaluate(self, move: Move, *, what_if: bool = False, stop: Stop | None = None) -> Verdict:
        """`what_if` also allows a place past the shift limit, and a runway that is not a choice.

        A costly move is priced in either mode, and the caller decides whether to accept it.
        """
        if (move, what_if) not in self._verdicts:
            try:
                verdict = self._evaluate(move, what_if, stop or Stop())
            except RefusedError as refused:
                verdict = Verdict(move=move, mark=Mark.REFUSED, **refused.objection._asdict())
            self._verdicts[move, what_if] = verdict
        return self._verdicts[move, what_if]

    def drop(self, verdict: Verdict, stop: Stop | None = None) -> Outcome:
        """The checked plan with exactly the verdict's times, and the choice kept for later ones."""
        if verdict.mark is Mark.REFUSED:
            raise ConflictError(verdict.reason)
        move, current = verdict.move, self._current
        if not self._is_on_ladder(move):
            current = self._on_other_runways[move.flight_id, move.ladder.name].current
            move = self._as_insert(move, current.plan)
        before, flights, movers = self.basis.plan.by_id, current.plan.by_id, movers_of(move)
        ttots = {i: verdict.ttots[i] if i in verdict.ttots else before[i].ttot for i in flights}
        # Flights of a fix with no interval may share a second, and then the move gives their order.
        order = sorted(order_after(current.plan, move), key=ttots.__getitem__)
        earlier = current.scenario.choices
        exempt = {choice.flight_id for choice in earlier if choice.past_shift_limit}
        choices = choices_without(earlier, movers) + [
            replace(
                choice_to_keep(mover, movers, [flights[i] for i in order], ttots),
                past_shift_limit=verdict.past_shift_limit or mover in exempt,
            )
            for mover in movers
        ]
        moved = {i: ttot for i, ttot in ttots.items() if ttot != flights[i].ttot}
        return current.with_times(moved, choices, stop)

    def _evaluate(self, move: Move, what_if: bool, stop: Stop) -> Verdict:
        if self.basis.scenario.settings.method is Method.FCFS:
            raise RefusedError(refusals.FIRST_COME_PLAN)
        if not self._is_on_ladder(move):
            return self._to_other_runway(move, what_if, stop)
        for flight_id in movers_of(move):
            require_movable(self.basis.plan, flight_id)
        ttots, shift = resequence(self._current, move, stop, may_pass_limit=what_if)
        return self._verdict(move, self._current, ttots, shift)

    def _is_on_ladder(self, move: Move) -> bool:
        planned = self.basis.plan.by_id.get(move.flight_id)
        if planned is None:
            return False
        on_runway = move.ladder.kind is LadderKind.RUNWAY
        return move.ladder.name == (planned.runway if on_runway else planned.flight.fix)

    def _as_insert(self, move: Move, there: Plan) -> Insert:
        """The same gap in `there`, where others may have joined or left the runway.

        A flight that is dropped onto one on another runway takes its place, ahead of it.
        """
        shown = [planned.flight.id for planned in self.basis.plan.ladders.get(move.ladder, ())]
        if isinstance(move, Swap) and move.other_id not in shown:
            raise RefusedError(refusals.OTHER_LADDER)
        place = shown.index(move.other_id) if isinstance(move, Swap) else max(0, move.place)
        ids = [planned.flight.id for planned in there.ladders[move.ladder]]
        own = ids.index(move.flight_id)
        places = {i: n for n, i in enumerate(ids[:own] + ids[own + 1 :])}
        first = max((places[i] + 1 for i in shown[:place] if i in places), default=0)
        last = min((places[i] for i in shown[place:] if i in places), default=len(places))
        if first > last:
            # The others have changed their order, so only the number of those ahead can be kept.
            first = last = sum(i in places for i in shown[:place])
        return Insert(move.ladder, move.flight_id, min(last, max(first, own)))

    def _to_other_runway(self, move: Move, what_if: bool, stop: Stop) -> Verdict:
        before, runway = self.basis.plan.by_id, move.ladder.name
        flight = require_movable(self.basis.plan, move.flight_id).flight
        if move.ladder.kind is LadderKind.FIX:
            raise RefusedError(refusals.other_fix(flight, runway))
        if flight.allowed_runways and runway not in flight.allowed_runways:
            raise RefusedError(refusals.runway_not_allowed(flight, runway))
        scenario = self.basis.scenario
        is_open = scenario.settings.choose_runways and runway in AllowedRunways(scenario).of(flight)
        if not (what_if or is_open):
            raise RefusedError(refusals.NEEDS_WHAT_IF)
        there = self._on_other_runway(flight, runway, stop)
        after = there.current.plan
        insert = self._as_insert(move, after)
        moved, shift = resequence(there.current, insert, stop, may_pass_limit=what_if)
        times = {i: moved.get(i, planned.ttot) for i, planned in after.by_id.items()}
        runways = {
            i: p.runway for i, p in after.by_id.items() if p.runway != before.get(i, p).runway
        }
        ttots = {
            i: ttot
            for i, ttot in times.items()
            if i in runways or i not in before or ttot != before[i].ttot
        }
        verdict = self._verdict(move, there.current, ttots, shift or there.shift_past_limit(times))
        return replace(verdict, runways=runways)

    def _on_other_runway(self, flight: Flight, runway: str, stop: Stop) -> OnOtherRunway:
        """One search serves all the drops on a runway, even if it ends in a refusal."""
        key = flight.id, runway
        if key in self._refused_runways:
            raise self._refused_runways[key]
        if key not in self._on_other_runways:
            try:
                self._on_other_runways[key] = replan_on_runway(self._current, flight, runway, stop)
            except RefusedError as refused:
                self._refused_runways[key] = refused
                raise
        return self._on_other_runways[key]

    def _verdict(
        self, move: Move, after: CurrentPlan, ttots: dict[int, Time], shift: int
    ) -> Verdict:
        """`after` has the flights and ETOTs that hold after the move, and `ttots` the changes."""
        scenario, before = self.basis.scenario, self.basis.plan.by_id
        # On another runway the ETOTs may change even of flights that keep their TTOTs.
        ids = list(ttots if after is self._current else before.keys() | after.plan.by_id.keys())
        old = {i: before[i].ttot for i in ids if i in before}
        new = {i: ttot for i, ttot in (old | ttots).items() if i in after.plan.by_id}
        old_delays, new_delays = _delays(self._current, old), _delays(after, new)
        delay_s, milliweighted = _increase(old_delays, new_delays)
        more_missed = _increase(*(total_missed(slot_misses(scenario, t)) for t in (old, new)))

        warning = refusals.past_shift_limit(shift, scenario.settings.max_shift) if shift else None
        if more_missed > (0, 0):
            warning = refusals.misses_slots(*more_missed, also=warning)
        is_free = (*more_missed, milliweighted) <= (0, 0, 0) and not shift
        return Verdict(
            move=move,
            mark=Mark.FREE if is_free else Mark.COSTLY,
            cost_s=milliweighted / 1000,
            delay_change_s=delay_s,
            brief=warning.brief if warning else "",
            reason=warning.reason if warning else "",
            ttots=ttots,
            tsats=after.tsats_with(new, ttots),
            past_shift_limit=shift > 0,
        )


def _delays(current: CurrentPlan, ttots: Mapping[int, Time]) -> tuple[int, int]:
    """The total delay of these take-offs: plain, and weighted in thousandths."""
    flights = current.plan.by_id
    delays = [(flights[i].flight, flights[i].delay_at(ttot)) for i, ttot in ttots.items()]
    return sum(s for _, s in delays), sum(flight.milliweight * s for flight, s in delays)


def _increase(old: Sequence[int], new: Sequence[int]) -> tuple[int, int]:
    return new[0] - old[0], new[1] - old[1]
