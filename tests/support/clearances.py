"""When a flight may take off behind some others, worked out without the solver."""

from functools import cache

from dman_gui.model.measures import StartupStop
from dman_gui.rules.departures import resolve
from dman_gui.rules.runways import outages
from dman_gui.rules.separation import Separation


class Clearances:
    """Finds the earliest legal take-off times by trying each obstacle in turn."""

    def __init__(self, scenario, runways=None):
        self.scenario = scenario
        self.departures = {d.flight.id: d for d in resolve(scenario, runways)}
        fixed = {i: d.flight.atot or d.flight.pin for i, d in self.departures.items()}
        self.fixed = {i: time for i, time in fixed.items() if time is not None}
        self.free = [i for i in self.departures if i not in self.fixed]
        self._separation = Separation(scenario)
        self._closed = {
            runway: [outage.period for outage in outages(scenario, runway)]
            for runway in scenario.airport.runways
        }
        self._first_open = cache(self._first_open)

    def gap_s(self, leader, follower, times):
        pair = self.departures[leader], self.departures[follower]
        return self._separation.gap(*pair, times).seconds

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
        lapses = [m.period.end for m in self.scenario.measures if (m.period.end or 0) > time]
        return min([wanted, *lapses])

    def _first_open(self, i, time):
        while ends := list(self._obstacle_ends(i, time)):
            if None in ends:
                return None
            time = max(ends)
        return time

    def _obstacle_ends(self, i, time):
        scenario, departure = self.scenario, self.departures[i]
        runway = scenario.airport.runways[departure.runway]
        yield from (period.end for period in self._closed[runway.name] if period.holds(time))
        for stop in () if departure.flight.state.started else scenario.measures:
            if isinstance(stop, StartupStop) and stop.period.holds(time - departure.taxi_s):
                yield stop.end + departure.taxi_s
        for arrival in scenario.arrivals:
            near = -runway.before_arrival_s < time - arrival.eldt < runway.after_arrival_s
            if near and arrival.runway == runway.name:
                yield arrival.eldt + runway.after_arrival_s
        for other, other_at in self.fixed.items():
            if other != i and (clear := self._clear_of(other, other_at, i, time)) > time:
                yield clear
