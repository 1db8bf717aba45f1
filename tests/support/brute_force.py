"""Every order of a few flights, timed by the checker's reading of the rules."""

from collections import Counter
from functools import cache

from dman_gui.rules.pins import given_times
from dman_gui.solver.timing import timing

from dman_gui.model.flight import SLOT_CLOSES_S, FlightState
from dman_gui.model.measures import StartupStop
from dman_gui.rules.departures import resolve
from dman_gui.rules.runways import outages
from dman_gui.rules.separation import Separation


class BruteForce:
    def __init__(self, scenario, runways=None):
        given = given_times(scenario)
        self.scenario = scenario = given.scenario
        self.departures = {d.flight.id: d for d in resolve(scenario, runways)}
        self.given = given.ttots
        self.free = [i for i in self.departures if i not in self.given]
        self.timings = {
            i: timing(self.departures[i], scenario.now, scenario.published.get(i))
            for i in self.free
        }
        self.gap = Separation(scenario).gap
        self.first_open = cache(self._first_open)

    def plans(self):
        """Each valid set of TTOTs in which no flight is later than its order needs."""
        found = {tuple(sorted(times.items())) for times in self._extend({}, 0)}
        return [times for times in map(dict, found) if self._in_order(times)]

    def cost(self, times):
        late = delay = 0
        for i, time in times.items():
            departure, (_, held, promise) = self.departures[i], self.timings[i]
            flight = departure.flight
            if flight.ctot is not None:
                late += max(0, time - flight.ctot - SLOT_CLOSES_S)
            if held is not None:
                late += 10_000 * max(0, time - held)
            called = flight.state.started or flight.state is FlightState.READY
            weight = flight.milliweight * (
                1000 if called and self.scenario.settings.ready_first else 1
            )
            delay += weight * (time - departure.etot) + self._price(weight, time, promise)
        return late, delay

    def moved(self, times):
        first_come = self._places(self._first_come(), "runway")
        flown = self._places(sorted(times, key=times.get), "runway")
        return sum(flown[i] != first_come[i] for i in times)

    def _price(self, weight, time, promise):
        broken = promise is not None and abs(time - promise) >= 60
        return weight * self.scenario.airport.stability.move_price_s if broken else 0

    def _extend(self, times, last):
        if len(times) == len(self.free):
            yield times
        for i in self.free:
            if i in times:
                continue
            earliest, _, promise = self.timings[i]
            starts = {max(earliest, last), max(earliest, last, (promise or 0) - 59)}
            for time in {self._first_clear(i, start, times) for start in starts} - {None}:
                yield from self._extend({**times, i: time}, time)

    def _first_clear(self, i, time, times):
        while (time := self.first_open(i, time)) is not None:
            needed = max((self._clear_of(j, t, i, time) for j, t in times.items()), default=time)
            if needed == time:
                break
            time = needed
        return time

    def _clear_of(self, leader, led_at, follower, time):
        pair = self.departures[leader], self.departures[follower]
        wanted = led_at + self.gap(*pair, (led_at, time)).seconds
        if wanted <= time:
            return time
        lapses = [m.period.end for m in self.scenario.measures if (m.period.end or 0) > time]
        return min([wanted, *lapses])

    def _first_open(self, i, time):
        departure = self.departures[i]
        closed = [outage.period for outage in outages(self.scenario, departure.runway)]
        while any(p.holds(time) for p in closed) or not self._is_open(departure, time):
            if any(period.end is None and period.holds(time) for period in closed):
                return None
            time += 1
        return time

    def _is_open(self, departure, time):
        scenario, runway = self.scenario, self.scenario.airport.runways[departure.runway]
        stopped = not departure.flight.state.started and any(
            isinstance(m, StartupStop) and m.period.holds(time - departure.taxi_s)
            for m in scenario.measures
        )
        landing = any(
            a.runway == runway.name
            and -runway.before_arrival_s < time - a.eldt < runway.after_arrival_s
            for a in scenario.arrivals
        )
        near_given = any(
            abs(time - other)
            < self.gap(*pair[:: 1 if other <= time else -1], (other, time)).seconds
            for j, other in self.given.items()
            for pair in [(self.departures[j], departure)]
        )
        return not (stopped or landing or near_given)

    def _first_come(self):
        return sorted(self.free, key=lambda i: self.departures[i].first_come)

    def _places(self, order, group):
        taken, places = Counter(), {}
        for i in order:
            key = getattr(self.departures[i], group)
            places[i] = taken[key]
            taken[key] += 1
        return places

    def _in_order(self, times):
        limit = self.scenario.settings.max_shift
        first_come = self._places(self._first_come(), "queue")
        flown = self._places(sorted(times, key=times.get), "queue")
        return limit is None or all(
            abs(flown[i] - first_come[i]) <= limit for i in times if self.departures[i].queue
        )
