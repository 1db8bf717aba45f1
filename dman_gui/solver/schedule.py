"""Times for a given order. It needs no compiled code, so FCFS is there from the first second."""

from bisect import bisect_right
from collections import deque
from collections.abc import Container

import numpy as np

from dman_gui.solver.problem import NEVER, NONE, Ints, Problem, Rules, places


def schedule(problem: Problem, order: Ints | None = None, not_before: Ints | None = None) -> Ints:
    """Each flight as early as it can behind every earlier one with which it has a gap."""
    flights, rules = problem.flights, problem.rules
    earliest = flights["release"]
    times = (earliest if not_before is None else np.maximum(earliest, not_before)).tolist()
    kinds, profiles = flights["kind"].tolist(), flights["profile"].tolist()
    binding = allowing_overtakes(rules)
    allowed, is_ever_blocked = AllowedTimes(rules), len(rules.blocked) > 0
    ready = np.zeros(len(rules.gaps), np.int32)
    for flight in range(len(times)) if order is None else order.tolist():
        kind = kinds[flight]
        time = max(times[flight], ready.item(kind))
        times[flight] = time = allowed(profiles[flight], time) if is_ever_blocked else time
        apply_gaps(binding, ready, kind, time)
    return np.array(times, np.int32)


def letting_pass(problem: Problem, may_wait: Container[int], order: Ints | None = None) -> Ints:
    """The order, in which others pass a flight of `may_wait` while its times are blocked.

    Flights that the shift limit counts together keep their order.
    """
    flights, binding = problem.flights, allowing_overtakes(problem.rules)
    release, kinds, profiles, runways = (
        flights[name].tolist() for name in ("release", "kind", "profile", "runway")
    )
    own_lines = -1 - np.arange(len(flights))
    lines = np.where(flights["max_shift"] == NEVER, own_lines, flights["queue"]).tolist()
    allowed, ready = AllowedTimes(problem.rules), np.zeros(len(binding.gaps), np.int32)
    waiting: dict[int, deque[int]] = {}
    sent = []

    def turn(flight: int) -> int:
        return int(max(release[flight], ready.item(kinds[flight])))

    def soonest(flight: int) -> int:
        return allowed(profiles[flight], turn(flight))

    def send(flight: int) -> None:
        apply_gaps(binding, ready, kinds[flight], soonest(flight))
        sent.append(flight)

    def send_waiting(before: int | None) -> None:
        while waiting:
            first = min((line[0] for line in waiting.values()), key=soonest)
            if before is not None:
                is_rival = runways[first] == runways[before]
                if soonest(first) > (soonest(before) if is_rival else release[before]):
                    return
            send(waiting[lines[first]].popleft())
            if not waiting[lines[first]]:
                del waiting[lines[first]]

    for flight in range(len(flights)) if order is None else order.tolist():
        if flight not in may_wait:
            send_waiting(flight)
            send(flight)
            continue
        if lines[flight] not in waiting and soonest(flight) == turn(flight):
            send_waiting(flight)
        if lines[flight] in waiting or soonest(flight) > turn(flight):
            waiting.setdefault(lines[flight], deque()).append(flight)
        else:
            send(flight)
    send_waiting(None)
    return np.array(sent, np.int32)


def allowing_overtakes(rules: Rules) -> Rules:
    """Rules for `apply_gaps` by which a flight need not follow one with which it has no gap."""
    return rules._replace(gaps=np.where(rules.gaps > 0, rules.gaps, np.int32(-NEVER)))


def apply_gaps(rules: Rules, ready: Ints, kind: int, time: int) -> None:
    """Raise the earliest time of each kind behind a take-off."""
    np.maximum(ready, rules.gaps[kind] + time, out=ready)
    for number in range(len(rules.intervals)):
        start, end, seconds = rules.intervals.item(number)
        if start <= time < end and rules.interval_kinds[number, kind]:
            np.maximum(
                ready, min(time + seconds, end), out=ready, where=rules.interval_kinds[number]
            )


def keeps_limits(problem: Problem, times: Ints) -> bool:
    """Whether a schedule also keeps the rules about order, which `schedule` does not look at."""
    flights, orders = problem.flights, problem.orders
    order = np.argsort(times, kind="stable")
    shift = np.abs(places(flights["queue"], order) - flights["rank"])
    placed = flights["place"] != NONE
    return bool(
        (shift <= flights["max_shift"]).all()
        and (times <= flights["latest"]).all()
        and (times[orders[:, 0]] <= times[orders[:, 1]]).all()
        and (places(flights["on_ladder"], order)[placed] == flights["place"][placed]).all()
    )


def largest_shift(problem: Problem, times: Ints) -> int:
    """The furthest that these times put a flight with a shift limit from its first-come place."""
    flights = problem.flights
    shifts = np.abs(places(flights["queue"], np.argsort(times, kind="stable")) - flights["rank"])
    return int(shifts[flights["max_shift"] != NEVER].max(initial=0))


class AllowedTimes:
    """Finds the first time, from a given one on, that is not blocked for a profile."""

    def __init__(self, rules: Rules) -> None:
        self._starts, self._ends = rules.blocked.T.tolist()
        self._from = rules.blocked_from.tolist()

    def __call__(self, profile: int, time: int) -> int:
        last = self._from[profile + 1]
        span = bisect_right(self._ends, time, self._from[profile], last)
        return self._ends[span] if span < last and self._starts[span] <= time else time
