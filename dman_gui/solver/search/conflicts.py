"""Planning each runway alone, and searching together only the flights whose plans then clash.

Any group of flights alone is a relaxation, so the groups' bounds add up to a bound for the whole.
Once no two groups clash, their plans together are valid, and the best if each is.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dman_gui.solver.problem import Ints, Problem, Takeoffs, places
from dman_gui.solver.schedule import keeps_limits, schedule
from dman_gui.solver.search.budget import NodeBudget
from dman_gui.solver.search.parallel import search_all
from dman_gui.solver.search.segments import Segments, improve_all
from dman_gui.solver.search.widening import (
    EASY_WIDTH,
    SearchResult,
    as_incumbent,
    search,
    sum_of_bounds,
    widths,
)
from dman_gui.solver.stop import Stop

_MOST_ROUNDS = 12
_LARGEST = 256


class _Group(NamedTuple):
    flights: Ints
    found: SearchResult


def resolve_conflicts(
    problem: Problem, found: SearchResult, budget: NodeBudget, stop: Stop
) -> SearchResult:
    """`found`, or a better plan, with a bound that is no lower. The problem has no choice."""
    valid = found.takeoffs
    assert valid is not None
    groups = list(_by_runway(problem, valid, stop))
    times, group_of = np.empty((2, len(problem.flights)), np.int32)
    for _ in range(_MOST_ROUNDS):
        for number, (flights, own) in enumerate(groups):
            assert own.takeoffs is not None
            times[flights], group_of[flights] = own.takeoffs.times, number
        bound = sum_of_bounds(group.found.bound for group in groups)
        found = found._replace(bound=max(found.bound, bound))
        clashes = group_of[_clashes(problem, times)]
        if not len(clashes):
            together = as_incumbent(problem, Takeoffs.at(times))
            best = together if together.cost < found.cost else found
            return best._replace(bound=found.bound, complete=found.bound >= best.cost[:2])
        members = _joined(groups, clashes)
        largest = max(sum(len(group.flights) for group in each) for each in members)
        if stop.hurried or _is_backlog(largest, len(times)):
            break
        groups = _searched(problem, members, times, valid, budget, stop)
    return found


def _is_backlog(group: int, flights: int) -> bool:
    """A group of this many flights is too large to be worth searching again and again."""
    return group > min(_LARGEST, flights // 2)


def _by_runway(problem: Problem, valid: Takeoffs, stop: Stop) -> Iterator[_Group]:
    runways = problem.flights["runway"]
    for runway in np.unique(runways):
        flights = np.flatnonzero(runways == runway)
        alone = _alone(problem, flights)
        found = search(alone, as_incumbent(alone, valid.only(flights)), [4], stop.hurry_flag)
        segments = Segments(alone, found._replace(complete=False))
        improve_all([segments], EASY_WIDTH, stop)
        yield from (_Group(flights[s.start : s.end], s.found) for s in segments.segments)


def _alone(problem: Problem, flights: Ints) -> Problem:
    """Taking any flights out of a queue leaves the others within the shift limit."""
    part = problem.only(flights)
    part.flights["rank"] = places(part.flights["queue"])
    return part


def _joined(groups: list[_Group], clashes: Ints) -> list[list[_Group]]:
    """The groups, with those that clash put together."""
    label = np.arange(len(groups))
    for one, other in set(map(tuple, clashes.tolist())):
        label[label == label[one]] = label[other]
    members: dict[int, list[_Group]] = {}
    for number, group in zip(label.tolist(), groups, strict=True):
        members.setdefault(number, []).append(group)
    return list(members.values())


def _searched(
    problem: Problem,
    members: list[list[_Group]],
    times: Ints,
    valid: Takeoffs,
    budget: NodeBudget,
    stop: Stop,
) -> list[_Group]:
    """One group for each list of members. It is searched afresh if there are several."""
    joined = [parts for parts in members if len(parts) > 1]
    flights = [np.sort(np.concatenate([part.flights for part in parts])) for parts in joined]
    width, tasks = budget.width(*map(len, flights)) // 2, []
    for parts, own in zip(joined, flights, strict=True):
        alone = _alone(problem, own)
        bound = sum_of_bounds(part.found.bound for part in parts)
        start = _best_start(alone, times[own], valid.only(own))._replace(bound=bound)
        tasks.append((alone, start, widths(alone, width)))
    results = search_all(tasks, stop.hurry_flag)
    budget.spend(sum(result.nodes for result in results))
    kept = [parts[0] for parts in members if len(parts) == 1]
    return kept + list(map(_Group, flights, results))


def _best_start(problem: Problem, clashing: Ints, valid: Takeoffs) -> SearchResult:
    """The clashing times put right in their order, or else the flights' share of a valid plan."""
    times = schedule(problem, np.argsort(clashing, kind="stable"))
    starts = [valid, Takeoffs.at(times)] if keeps_limits(problem, times) else [valid]
    return min((as_incumbent(problem, each) for each in starts), key=lambda found: found.cost)


def _clashes(problem: Problem, times: Ints) -> Ints:
    """Rows of two flights that break a rule between them."""
    flights, rules, orders = problem.flights, problem.rules, problem.orders
    order = np.argsort(times, kind="stable")
    kinds, in_order = flights["kind"][order], times[order]
    pairs = [orders[times[orders[:, 0]] > times[orders[:, 1]]]]
    reach = max(rules.gaps.max(), rules.intervals["seconds"].max(initial=0))
    for apart in range(1, len(order)):
        led_at, follows_at = in_order[:-apart], in_order[apart:]
        if (follows_at - led_at).min() >= reach:
            break
        leaders, followers = kinds[:-apart], kinds[apart:]
        close = follows_at - led_at < rules.gaps[leaders, followers]
        for (start, end, seconds), under in zip(rules.intervals, rules.interval_kinds, strict=True):
            inside = (start <= led_at) & (follows_at < end) & under[leaders] & under[followers]
            close |= inside & (follows_at - led_at < seconds)
        pairs.append(np.column_stack((order[:-apart][close], order[apart:][close])))

    shifts = np.abs(places(flights["queue"], order) - flights["rank"])
    for flight in np.flatnonzero(shifts > flights["max_shift"]):
        same_queue = flights["queue"] == flights["queue"][flight]
        is_ahead = flights["rank"] < flights["rank"][flight]
        passed = np.flatnonzero(same_queue & (is_ahead != (times <= times[flight])))
        pairs.append(np.column_stack((passed, np.full_like(passed, flight))))
    return np.concatenate(pairs)
