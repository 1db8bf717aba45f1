"""The same problem for two general solvers, with every strengthening that they can express.

Both get FCFS as a start, likeness, and the orders that the shift limit implies. DIDP also gets
dominance, the room rule and queue bounds, and runs CABS on one thread.
"""

import time
from collections import Counter
from itertools import combinations
from typing import NamedTuple

from dman_gui.rules.departures import resolve
from dman_gui.rules.separation import Separation
from dman_gui.solver.planner import solve_fcfs

LIMIT_S = 10
WORKERS = 2


class Result(NamedTuple):
    """What a peer found, and how long it took."""

    value: int | None
    proven: bool
    seconds: float
    """Solving alone."""
    building_s: float
    """Making its model from the tables of `Instance`."""


class Instance:
    """A scenario as the plain numbers that the peers' models need."""

    def __init__(self, scenario):
        self.flights = flights = sorted(resolve(scenario), key=lambda d: d.etot)
        origin, gap = flights[0].etot, Separation(scenario).gap
        self.release = [d.etot - origin for d in flights]
        self.weight = [int(d.flight.weight) for d in flights]
        self.gaps = [[gap(a, b, (0, 0)).seconds for b in flights] for a in flights]
        self.shift = scenario.settings.max_shift
        self.rank, taken = [], Counter()
        for departure in flights:
            self.rank.append(taken[departure.runway])
            taken[departure.runway] += 1
        fcfs = solve_fcfs(scenario)
        self.fcfs = [fcfs.by_id[d.flight.id].ttot - origin for d in flights]
        self.fcfs_cost = int(sum(p.flight.weight * p.delay_s for p in fcfs.flights))

    def kind(self, i):
        departure = self.flights[i]
        return departure.runway, departure.wake, departure.flight.fix

    def groups(self, part):
        """The flights of each runway (0) or fix (2)."""
        keys = [self.kind(i)[part] for i in range(len(self.flights))]
        return {key: [i for i, k in enumerate(keys) if k == key] for key in keys if key}

    def least_gap(self, group):
        return min(self.gaps[i][j] for i in group for j in group)

    def must_lead(self, i, j):
        """For i < j."""
        alike = self.kind(i) == self.kind(j) and self.weight[i] >= self.weight[j]
        same_runway = self.kind(i)[0] == self.kind(j)[0]
        far = self.shift is not None and self.rank[j] - self.rank[i] >= 2 * self.shift
        return alike or (same_runway and far)


def cp_sat(scenario):
    from ortools.sat.python import cp_model

    case = Instance(scenario)
    began, model = time.perf_counter(), cp_model.CpModel()
    count = len(case.flights)
    latest = max(case.release) + sum(map(max, case.gaps))
    times = [model.new_int_var(release, latest, "") for release in case.release]
    leads = {}
    for i, j in combinations(range(count), 2):
        if not case.gaps[i][j]:
            continue
        first = model.new_constant(1) if case.must_lead(i, j) else model.new_bool_var("")
        leads[i, j], leads[j, i] = first, ~first
        model.add(times[j] >= times[i] + case.gaps[i][j]).only_enforce_if(first)
        model.add(times[i] >= times[j] + case.gaps[j][i]).only_enforce_if(~first)
    for group in (*case.groups(0).values(), *case.groups(2).values()):
        length = case.least_gap(group)
        model.add_no_overlap(model.new_fixed_size_interval_var(times[i], length, "") for i in group)
    for group in case.groups(0).values() if case.shift is not None else ():
        for j in group:
            place = sum(leads[i, j] for i in group if i != j)
            model.add_linear_constraint(place, case.rank[j] - case.shift, case.rank[j] + case.shift)
    for variable, hint in zip(times, case.fcfs, strict=True):
        model.add_hint(variable, hint)
    model.minimize(sum(case.weight[i] * (times[i] - case.release[i]) for i in range(count)))

    building_s, solver = time.perf_counter() - began, cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = LIMIT_S, WORKERS
    status = solver.solve(model)
    found = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    value = round(solver.objective_value) if found else None
    return Result(value, status == cp_model.OPTIMAL, solver.wall_time, building_s)


def didp(scenario):
    import didppy as dp

    case = Instance(scenario)
    began, model = time.perf_counter(), dp.Model()
    count, runways = len(case.flights), case.groups(0)
    flight_type = model.add_object_type(number=count)
    waiting = model.add_set_var(object_type=flight_type, target=list(range(count)))
    # One resource for each runway and following category, and one for each fix.
    lanes = {case.kind(i)[:2]: i for i in range(count)} | {
        f: g[0] for f, g in case.groups(2).items()
    }
    ready = {lane: model.add_int_resource_var(target=0, less_is_better=True) for lane in lanes}
    taken = {runway: model.add_int_var(target=0) for runway in runways}

    def earliest(i):
        runway, wake, fix = case.kind(i)
        time = dp.max(ready[runway, wake], case.release[i])
        return model.add_int_state_fun(dp.max(time, ready[fix]) if fix else time)

    starts = [earliest(i) for i in range(count)]
    clear = 1 << 30
    for i in range(count):
        can_jump = waiting.contains(i)
        if case.shift is not None:
            for j in runways[case.kind(i)[0]][: case.rank[i]][-2 * case.shift :]:
                can_jump &= ~waiting.contains(j)
        clear = dp.min(clear, can_jump.if_then_else(starts[i] + max(case.gaps[i]), 1 << 30))
    clear = model.add_int_state_fun(clear)

    airport = scenario.airport
    for j in range(count):
        runway, wake, fix = case.kind(j)
        leaders = [i for i in range(j) if case.must_lead(i, j)]
        leaders = model.create_set_const(object_type=flight_type, value=leaders)
        rules = [waiting.contains(j), (waiting & leaders).is_empty(), starts[j] < clear]
        if case.shift is not None:
            rules.append(taken[runway] >= case.rank[j] - case.shift)
            for i in runways[runway][: case.rank[j]][-2 * case.shift :]:
                rules.append(~waiting.contains(i) | (taken[runway] < case.rank[i] + case.shift))
        effects = [(waiting, waiting.remove(j)), (taken[runway], taken[runway] + 1)]
        for lane, variable in ready.items():
            gap = airport.fixes[fix].interval_s if lane == fix else 0
            if isinstance(lane, tuple) and lane[0] == runway:
                categories = airport.wake.categories
                gap = airport.wake.seconds[categories.index(wake)][categories.index(lane[1])]
            effects.append((variable, dp.max(variable, starts[j] + gap)))
        cost = case.weight[j] * (starts[j] - case.release[j]) + dp.IntExpr.state_cost()
        model.add_transition(dp.Transition(str(j), cost, preconditions=rules, effects=effects))
    model.add_base_case([waiting.is_empty()])

    def waits(group):
        """The group as one queue, in the order of release."""
        total, length = 0, case.least_gap(group)
        free = starts[group[0]]
        for lane in {case.kind(i): i for i in reversed(group)}.values():
            free = dp.min(free, starts[lane])
        for i in group:
            start, here = (
                model.add_int_state_fun(dp.max(free, case.release[i])),
                waiting.contains(i),
            )
            total += here.if_then_else(min(case.weight) * (start - case.release[i]), 0)
            free = here.if_then_else(start + length, start)
        return total

    each = (waiting.contains(i).if_then_else(starts[i] - case.release[i], 0) for i in range(count))
    model.add_dual_bound(sum(weight * wait for weight, wait in zip(case.weight, each, strict=True)))
    for groups in (runways, case.groups(2)):
        if groups:
            model.add_dual_bound(sum(map(waits, groups.values())))

    built = time.perf_counter()
    solver = dp.CABS(model, primal_bound=case.fcfs_cost + 1, time_limit=LIMIT_S, quiet=True)
    solution = solver.search()
    return Result(solution.cost, solution.is_optimal, time.perf_counter() - built, built - began)
