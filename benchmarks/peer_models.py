"""The same problem for two general solvers, with every strengthening that they can express.

Both get a first-come start, the orders of alike flights and of the shift limit, and the symmetry
of alike runways. DIDP also gets dominance, idle-gap dominance and queue bounds, and runs CABS on
one thread. A slot's end is a hard limit. DIDP's model has only wake gaps and fix intervals.

Neither has a bound over all the runways together, because that made both slower.
"""

import time
from collections import defaultdict
from functools import reduce
from itertools import combinations, pairwise
from typing import NamedTuple

from peer_instance import Instance

LIMIT_S = 10
WORKERS = 2

_NEVER = 1 << 30


class Result(NamedTuple):
    """What a peer found, and how long it took."""

    value: int | None
    proven: bool
    seconds: float
    """Solving alone."""
    building_s: float
    """Making its model from the tables of `Instance`."""


def cp_sat(scenario):
    from ortools.sat.python import cp_model

    case = Instance(scenario)
    began = time.perf_counter()
    model = _CpModel(cp_model.CpModel(), case).model
    building_s, solver = time.perf_counter() - began, cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = LIMIT_S, WORKERS
    status = solver.solve(model)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    value = round(solver.objective_value) if found else None
    return Result(value, status == cp_model.OPTIMAL, solver.wall_time, building_s)


def didp(scenario):
    import didppy as dp

    case = Instance(scenario)
    began = time.perf_counter()
    model = _DpModel(dp, case).model
    built, bound = time.perf_counter(), case.start.cost + 1 if case.start else None
    solution = dp.CABS(model, primal_bound=bound, time_limit=LIMIT_S, quiet=True).search()
    return Result(solution.cost, solution.is_optimal, time.perf_counter() - built, built - began)


class _CpModel:
    """A time for each flight, a literal for each of its runways, and one for each pair's order."""

    def __init__(self, model, case):
        self.model, self.case = model, case
        flights = range(case.count)
        self.times = [model.new_int_var(case.release[i], case.latest[i], "") for i in flights]
        self.uses = [self._choose_runway(i) for i in flights]
        self.leads = {}
        for i, j in combinations(flights, 2):
            self._separate(i, j)
        self._add_queues()
        self._order_alike_runways()
        if case.shift is not None:
            self._limit_shifts()
        for i in flights if case.start else ():
            model.add_hint(self.times[i], case.start.times[i])
            for runway, used in self.uses[i].items() if len(self.uses[i]) > 1 else ():
                model.add_hint(used, runway == case.start.runways[i])
        model.minimize(sum(case.weight[i] * (self.times[i] - case.etot[i]) for i in flights))

    def _choose_runway(self, i):
        model, releases = self.model, self.case.releases[i]
        if len(releases) == 1:
            return dict.fromkeys(releases, True)
        uses = {runway: model.new_bool_var("") for runway in releases}
        model.add_exactly_one(uses.values())
        model.add(self.times[i] >= sum(releases[runway] * uses[runway] for runway in releases))
        return uses

    def _separate(self, i, j):
        model, case, times = self.model, self.case, self.times
        runways_by_gaps = defaultdict(list)
        for (one, other), gap in case.gaps[i][j].items():
            runways_by_gaps[gap, case.gaps[j][i][other, one]].append((one, other))
        if not any(map(any, runways_by_gaps)):
            return
        first = model.new_constant(1) if case.must_lead(i, j) else model.new_bool_var("")
        self.leads[i, j], self.leads[j, i] = first, ~first
        least = tuple(map(min, zip(*runways_by_gaps, strict=True)))
        for gaps, runways in (runways_by_gaps | {least: []}).items():
            applies = [model.new_bool_var("")] if runways else []
            for one, other in runways:
                model.add_bool_or(applies).only_enforce_if(self.uses[i][one], self.uses[j][other])
            model.add(times[j] >= times[i] + gaps[0]).only_enforce_if(first, *applies)
            model.add(times[i] >= times[j] + gaps[1]).only_enforce_if(~first, *applies)

    def _add_queues(self):
        """These follow from the gaps, but give better bounds."""
        model, case, times = self.model, self.case, self.times
        for runway, group in case.runways.items():
            length, uses = case.least_gap(group, runway), self.uses
            model.add_no_overlap(
                model.new_optional_fixed_size_interval_var(times[i], length, uses[i][runway], "")
                for i in group
            )
        for group in case.fixes.values():
            length = case.least_gap(group)
            model.add_no_overlap(
                model.new_fixed_size_interval_var(times[i], length, "") for i in group
            )

    def _order_alike_runways(self):
        """Of two alike runways, the first gets the lower-numbered first flight."""
        for runways in self.case.alike_runways():
            group = self.case.runways[runways[0]]
            for one, other in pairwise(runways):
                for place, j in enumerate(group):
                    earlier = [self.uses[i][one] for i in group[:place]]
                    self.model.add_bool_or(earlier).only_enforce_if(self.uses[j][other])

    def _limit_shifts(self):
        rank, shift = self.case.rank, self.case.shift
        for group in self.case.runways.values():
            for j in group:
                place = sum(self.leads[i, j] for i in group if i != j)
                self.model.add_linear_constraint(place, rank[j] - shift, rank[j] + shift)


class _DpModel:
    """A state is the waiting flights, and when each runway and fix is ready for the next."""

    def __init__(self, dp, case):
        self.dp, self.case, self.model = dp, case, dp.Model()
        model, flights = self.model, range(case.count)
        self.flight_type = model.add_object_type(number=case.count)
        self.waiting = model.add_set_var(object_type=self.flight_type, target=list(flights))

        def resource():
            return model.add_int_resource_var(target=0, less_is_better=True)

        self.runway_ready = {
            runway: {wake: resource() for wake in dict.fromkeys(case.wake[i] for i in group)}
            for runway, group in case.runways.items()
        }
        """By the wake category of the follower."""
        self.fix_ready = {fix: resource() for fix in case.fixes}
        limited = case.runways if case.shift is not None else ()
        self.taken = {runway: model.add_int_var(target=0) for runway in limited}
        self.starts = [
            {
                runway: model.add_int_state_fun(self._ready(runway, i, release))
                for runway, release in case.releases[i].items()
            }
            for i in flights
        ]
        self.soonest = [self._least(starts.values()) for starts in self.starts]
        self.clear = self._least(self._clear_after(i) for i in flights)
        for j in flights:
            for runway in case.releases[j]:
                self._add_takeoff(j, runway)
            if case.latest[j] < case.horizon:
                model.add_state_constr(
                    ~self.waiting.contains(j) | (self.soonest[j] <= case.latest[j])
                )
        model.add_base_case([self.waiting.is_empty()])
        self._add_bounds()

    def _least(self, expressions):
        first, *others = expressions
        return self.model.add_int_state_fun(reduce(self.dp.min, others, first)) if others else first

    def _ready(self, runway, i, release):
        """When the runway and flight i's fix are ready for it, from `release` on."""
        wake, fix = self.case.wake[i], self.case.fix[i]
        ready = self.dp.max(self.runway_ready[runway][wake], release)
        return self.dp.max(ready, self.fix_ready[fix]) if fix else ready

    def _just_ahead(self, i):
        """Those on its runway that the shift limit might let it pass."""
        case = self.case
        if case.shift is None:
            return []
        (runway,) = case.releases[i]
        return case.runways[runway][: case.rank[i]][-2 * case.shift :]

    def _clear_after(self, i):
        """Nobody goes next if flight i could have gone, and been out of the way, by then."""
        can_jump = self.waiting.contains(i)
        for j in self._just_ahead(i):
            can_jump &= ~self.waiting.contains(j)
        return can_jump.if_then_else(self.soonest[i] + self.case.longest_gap[i], _NEVER)

    def _add_takeoff(self, j, runway):
        dp, case, waiting, start = self.dp, self.case, self.waiting, self.starts[j][runway]
        leaders = [i for i in range(j) if case.must_lead(i, j)]
        leaders = self.model.create_set_const(object_type=self.flight_type, value=leaders)
        rules = [waiting.contains(j), (waiting & leaders).is_empty(), start < self.clear]
        effects = [(waiting, waiting.remove(j)), *self._runway_effects(j, runway)]
        if case.latest[j] < case.horizon:
            rules.append(start <= case.latest[j])
        for fix, ready in self.fix_ready.items():
            gap = case.airport.fixes[fix].interval_s if fix == case.fix[j] else 0
            effects.append((ready, dp.max(ready, start + gap)))
        if case.shift is not None:
            taken = self.taken[runway]
            rules.append(taken >= case.rank[j] - case.shift)
            for i in self._just_ahead(j):
                rules.append(~waiting.contains(i) | (taken < case.rank[i] + case.shift))
            effects.append((taken, taken + 1))
        cost = case.weight[j] * (start - case.etot[j]) + dp.IntExpr.state_cost()
        transition = dp.Transition(f"{j} {runway}", cost, preconditions=rules, effects=effects)
        self.model.add_transition(transition)

    def _runway_effects(self, j, used):
        """Time never goes back, and alike runways are kept in the order in which they are ready."""
        dp, scheme, start = self.dp, self.case.airport.wake, self.starts[j][used]
        row = scheme.seconds[scheme.categories.index(self.case.wake[j])]
        gaps = dict(zip(scheme.categories, row, strict=True))
        for runways in self.case.alike_runways():
            old = [self.runway_ready[runway] for runway in runways]
            new = [
                {w: dp.max(t, start + gaps[w] if r == used else start) for w, t in ready.items()}
                for r, ready in zip(runways, old, strict=True)
            ]
            if used in runways:
                new = _sorted_in(old, new, runways.index(used))
            for before, after in zip(old, new, strict=True):
                yield from ((before[wake], after[wake]) for wake in before)

    def _add_bounds(self):
        case, total = self.case, 0
        for i, soonest in enumerate(self.soonest):
            delay = case.weight[i] * (soonest - case.etot[i])
            total += self.waiting.contains(i).if_then_else(delay, 0)
        self.model.add_dual_bound(total)
        bound_to = {
            runway: [i for i in group if len(case.releases[i]) == 1]
            for runway, group in case.runways.items()
        }
        for groups in (bound_to, case.fixes):
            if queues := [self._queue_delay(group) for group in groups.values() if group]:
                self.model.add_dual_bound(sum(queues))

    def _queue_delay(self, group):
        """The group as one queue, in the order of release."""
        case, total, firsts = self.case, 0, {}
        for i in reversed(group):
            firsts[case.wake[i], case.fix[i], self._extra_taxi(i)] = i
        free, length = self._least(self.soonest[i] for i in firsts.values()), case.least_gap(group)
        for i in group:
            start = self.model.add_int_state_fun(self.dp.max(free, case.release[i]))
            is_waiting = self.waiting.contains(i)
            total += is_waiting.if_then_else(min(case.weight) * (start - case.etot[i]), 0)
            free = is_waiting.if_then_else(start + length, start)
        return total

    def _extra_taxi(self, i):
        case = self.case
        return frozenset((r, release - case.release[i]) for r, release in case.releases[i].items())


def _sorted_in(old, new, place):
    """`new` with the runway at `place`, which has become later, moved up to where it belongs."""
    wake, moved, result = next(iter(old[0])), new[place], new[:place]
    for k in range(place, len(new)):
        state = moved
        if k > place:
            state = _either(old[k][wake] < moved[wake], moved, new[k])
        if k + 1 < len(new):
            state = _either(old[k + 1][wake] < moved[wake], new[k + 1], state)
        result.append(state)
    return result


def _either(condition, one, other):
    return {wake: condition.if_then_else(one[wake], other[wake]) for wake in one}
