"""Moving flights forward into gaps that a search with limits has left unused."""

from collections.abc import Iterator

import numpy as np

from dman_gui.solver.problem import Ints, Problem, Takeoffs
from dman_gui.solver.schedule import AllowedTimes, keeps_limits
from dman_gui.solver.search.widening import cost_of


def fill_gaps(problem: Problem, takeoffs: Takeoffs) -> Takeoffs:
    """Afterwards no flight can leave sooner, and at less cost, while the others stay."""
    times, picks = takeoffs
    problem = problem.on(picks)
    allowed, cost = AllowedTimes(problem.rules), cost_of(problem, takeoffs)
    before = None
    while times is not before:
        before = times
        order = np.argsort(times, kind="stable")
        for flight in order[(times > problem.flights["release"])[order]].tolist():
            for time in _openings(problem, allowed, times, flight):
                trial = times.copy()
                trial[flight] = time
                if keeps_limits(problem, trial):
                    new = cost_of(problem, Takeoffs(trial, picks))
                    if new < cost:
                        times, cost = trial, new
                        break
    return Takeoffs(times, picks)


def _openings(problem: Problem, allowed: AllowedTimes, times: Ints, flight: int) -> Iterator[int]:
    """The first time of each gap that the flight fits before its own time, soonest first."""
    own = problem.flights[flight]
    starts, ends = _taken(problem, times, flight)
    firsts = np.append(ends, (own["release"], own["window_first"]))
    firsts = np.unique(firsts[(own["release"] <= firsts) & (firsts < times[flight])])
    for first in firsts.tolist():
        time = allowed(own["profile"], first)
        if time < times[flight] and not ((starts <= time) & (time < ends)).any():
            yield time


def _taken(problem: Problem, times: Ints, flight: int) -> tuple[Ints, Ints]:
    """The starts and ends of the periods that the other take-offs deny to the flight."""
    rules, kind = problem.rules, problem.flights["kind"][flight]
    kinds, others = np.delete(problem.flights["kind"], flight), np.delete(times, flight)
    starts, ends = [others - rules.gaps[kind, kinds] + 1], [others + rules.gaps[kinds, kind]]
    for (start, end, seconds), under in zip(rules.intervals, rules.interval_kinds, strict=True):
        inside = others[under[kind] & under[kinds] & (start <= others) & (others < end)]
        starts.append(np.maximum(inside - seconds + 1, start))
        ends.append(np.minimum(inside + seconds, end))
    return np.concatenate(starts), np.concatenate(ends)
