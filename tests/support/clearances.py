"""When a flight may take off behind some others, worked out without the solver."""

from bisect import bisect_right
from functools import cache

from dman_gui.model.measures import RunwayChange, StartupStop
from dman_gui.rules.departures import resolve
from dman_gui.rules.runways import outages
from tests.support.rule_book import RuleBook


class Clearances:
    """Finds the earliest legal take-off times by trying each obstacle in turn."""

    def __init__(self, scenario, runways=None):
        self.scenario = scenario
        self.departures = {d.flight.id: d for d in resolve(scenario, runways)}
        fixed = {i: d.flight.atot or d.flight.pin for i, d in self.departures.items()}
        self.fixed = {i: time for i, time in fixed.items() if time is not None}
        self.free = [i for i in self.departures if i not in self.fixed]
        self._rules = rules = RuleBook(scenario)
        self._closed = {
            runway: [
                *rules.closed_periods(runway),
                *rules.landing_periods(runway),
                *(p for p, cause in outages(scenario, runway) if isinstance(cause, RunwayChange)),
            ]
            for runway in scenario.airport.runways
        }
        self._edges = sorted({t for m in scenario.measures for t in m.period if t is not None})
        self._first_open, self._gap_s = cache(self._first_open), cache(self._gap_s)

    def gap_s(self, leader, follower, times):
        """A gap can change only where a measure starts or ends, which lets it be remembered."""
        places = (bisect_right(self._edges, time) for time in times)
        return self._gap_s(leader, follower, *(self._edges[p - 1] if p else 0 for p in places))

    def _gap_s(self, leader, follower, *times):
        return self._rules.gap_s(self.departures[leader], self.departures[follower], times)

    def first_clear(self, i, time, others):
        """The first time from `time` on that fits among `others`. None if the runway has gone."""
        while (time := self._first_open(i, time)) is not None:
            needed = max((self._clear_of(j, t, i, time) for j, t in others.items()), default=time)
            if needed == time:
                break
            time = needed
        return time

    def _clear_of(self, other, other_at, i, time):
        if time < other_at:
            fits_ahead = time + self.gap_s(i, other, (time, other_at)) <= other_at
            return time if fits_ahead else other_at
        wanted = other_at + self.gap_s(other, i, (other_at, time))
        if wanted <= time:
            return time
        return min([wanted, *(edge for edge in self._edges if edge > time)])

    def _first_open(self, i, time):
        while ends := list(self._obstacle_ends(i, time)):
            if None in ends:
                return None
            time = max(ends)
        return time

    def _obstacle_ends(self, i, time):
        for start, end in self._closed[self.departures[i].runway]:
            if (start is None or start <= time) and (end is None or time < end):
                yield end
        yield from self._start_obstacle_ends(i, time)
        for other, other_at in self.fixed.items():
            if other != i and (clear := self._clear_of(other, other_at, i, time)) > time:
                yield clear

    def _start_obstacle_ends(self, i, time):
        departure = self.departures[i]
        for stop in () if departure.flight.state.started else self.scenario.measures:
            if isinstance(stop, StartupStop) and stop.period.holds(time - departure.taxi_s):
                yield stop.end + departure.taxi_s
