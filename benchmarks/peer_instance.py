"""A scenario as the plain numbers from which both peers' models are built."""

from collections import Counter, defaultdict
from typing import NamedTuple

from dman_gui.rules.departures import resolve
from dman_gui.rules.separation import Separation
from dman_gui.solver.planner import solve_fcfs


class Start(NamedTuple):
    """A first-come plan: each flight's runway and time, and the weighted delay."""

    runways: list[str]
    times: list[int]
    cost: int


class Instance:
    """Flights are numbered by release. Without runway choice each has one option."""

    def __init__(self, scenario):
        self.airport, self.shift = scenario.airport, scenario.settings.max_shift
        self._separation = Separation(scenario)
        self.options = sorted(_options(scenario), key=lambda o: min(d.earliest for d in o.values()))
        """For each flight, its `Departure` on each runway that it may use."""
        flights = [next(iter(options.values())) for options in self.options]
        origin = min(d.etot for options in self.options for d in options.values())
        self.count = len(flights)
        self.wake, self.fix = [d.wake for d in flights], [d.flight.fix for d in flights]
        self.weight = [int(d.flight.weight) for d in flights]
        self.etot = [min(d.etot for d in options.values()) - origin for options in self.options]
        self.releases = [{r: d.earliest - origin for r, d in o.items()} for o in self.options]
        self.release = [min(releases.values()) for releases in self.releases]
        self.gaps = [[self._gaps(i, j) for j in range(self.count)] for i in range(self.count)]
        """By leader and follower, and then by their two runways."""
        self.longest_gap = [max(max(gaps.values()) for gaps in row) for row in self.gaps]
        self.horizon = max(max(each.values()) for each in self.releases) + sum(self.longest_gap)
        self.latest = [d.slot.closes - origin if d.slot else self.horizon for d in flights]
        self.runways = _groups(self.releases)
        self.fixes = _groups([fix] if fix else [] for fix in self.fix)
        has_choice = scenario.settings.choose_runways
        if self.shift is not None and (has_choice or any(d.slot for d in flights)):
            raise ValueError("the peers take runway choice and slots only with no shift limit")
        self.rank, taken = [], Counter()
        for departure in flights:
            self.rank.append(taken[departure.runway])
            taken[departure.runway] += 1
        if has_choice:
            runways, times = self._first_come_on_soonest_runway()
        else:
            planned = solve_fcfs(scenario).by_id
            runways = [d.runway for d in flights]
            times = [planned[d.flight.id].ttot - origin for d in flights]
        cost = sum(self.weight[i] * (times[i] - self.etot[i]) for i in range(self.count))
        keeps_slots = all(time <= latest for time, latest in zip(times, self.latest, strict=True))
        self.start = Start(runways, times, cost) if keeps_slots else None

    def least_gap(self, group, runway=None):
        """Between any two flights of the group: on this runway, or else on any two."""
        pairs = [self.gaps[i][j] for i in group for j in group]
        return min(gaps[runway, runway] if runway else min(gaps.values()) for gaps in pairs)

    def must_lead(self, i, j):
        """For i < j. Some best plan has all these orders."""
        first, second = self.releases[i], self.releases[j]
        if first.keys() != second.keys():
            return False
        alike = (
            (self.wake[i], self.fix[i]) == (self.wake[j], self.fix[j])
            and self.weight[i] >= self.weight[j]
            and self.latest[i] <= self.latest[j]
            # If j led, each must be able to take the other's time on the other's runway.
            and all(first[r] <= second[r] <= max(first[r], self.release[j]) for r in first)
        )
        return alike or (self.shift is not None and self.rank[j] - self.rank[i] >= 2 * self.shift)

    def alike_runways(self):
        """The runways in groups whose members could exchange all their flights."""
        groups = defaultdict(list)
        for name in self.runways:
            releases = tuple(each.get(name) for each in self.releases)
            groups[releases, self.airport.runways[name].min_interval_s].append(name)
        return list(groups.values())

    def _gaps(self, i, j):
        return {
            (one, other): self._separation.gap(leader, follower, (0, 0)).seconds
            for one, leader in self.options[i].items()
            for other, follower in self.options[j].items()
        }

    def _first_come_on_soonest_runway(self):
        runways, times = [], []
        for j, releases in enumerate(self.releases):
            starts = {}
            for runway, release in releases.items():
                gaps = (self.gaps[i][j][runways[i], runway] for i in range(j))
                waits = (time + gap for time, gap in zip(times, gaps, strict=True) if gap)
                starts[runway] = max([release, *waits])
            runways.append(min(starts, key=starts.get))
            times.append(starts[runways[-1]])
        return runways, times


def _options(scenario):
    options = []
    for listed in resolve(scenario):
        flight, runways = listed.flight, listed.allowed_runways or [listed.runway]
        options.append({r: resolve(scenario, {flight.id: r}, [flight])[0] for r in runways})
    return options


def _groups(keys_of_flights):
    groups = defaultdict(list)
    for number, keys in enumerate(keys_of_flights):
        for key in keys:
            groups[key].append(number)
    return dict(groups)
