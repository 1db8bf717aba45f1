"""Every order of a few flights, timed and priced by a second reading of the rules.

It shares with the product each flight's earliest time and the fitted constants. Under a
clock or a start-up stop it also takes the first-come order, but never who is in which queue.
"""

from collections import defaultdict
from itertools import combinations
from math import inf

from dman_gui.model.airport import Stability
from dman_gui.model.flight import FlightState
from dman_gui.model.measures import Mdi, StartupStop
from dman_gui.rules import priority
from dman_gui.rules.queues import first_come_order
from dman_gui.rules.timing import Punctuality, called_after_expiry
from tests.support.clearances import Clearances
from tests.support.rule_book import is_under


class BruteForce(Clearances):
    def __init__(self, scenario, runways=None):
        super().__init__(scenario, runways)
        self._weights = {i: self._weight(self.departures[i]) for i in self.free}
        self._windows = {i: self._window(self.departures[i]) for i in self.free}
        self._first_come = self._first_come_order()
        self._queues = defaultdict(list)
        for i in self._first_come:
            if queue := self._queue(self.departures[i]):
                self._queues[queue].append(i)

    def plans(self):
        """Each valid set of TTOTs in which no flight is later than its order needs."""
        found = {tuple(sorted(times.items())) for times in self._extend({}, 0)}
        return [times for times in map(dict, found) if self._keeps_shift_limit(times)]

    def cost(self, times):
        """Slots missed, seconds past them, and weighted delay with the price of TSAT windows."""
        missed = late_s = delay = 0
        for i, time in times.items():
            departure, window = self.departures[i], self._windows[i]
            closes = self._slot(departure.flight)[1]
            if time > closes and not _is_stuck(departure):
                missed, late_s = missed + 1, late_s + time - closes
            outside = window is not None and not window[0] <= time <= window[1]
            price_s = self.scenario.airport.stability.move_price_s * outside
            delay += self._weights[i] * (time - departure.etot + price_s)
        return missed, late_s, delay

    def overtakings(self, times, previous=None):
        """Pairs out of order on a runway, against `previous` TTOTs or else first come."""
        order = self._first_come
        if previous:
            # A flight that can no longer make its old time has already lost those places.
            soonest = {i: max(previous[i], self.departures[i].earliest) for i in order}
            order = sorted(order, key=lambda i: (soonest[i], previous[i]))
        return sum(
            times[one] > times[other]
            for one, other in combinations(order, 2)
            if self.departures[one].runway == self.departures[other].runway
        )

    def _extend(self, times, last):
        if len(times) == len(self.free):
            yield times
        for i in self.free:
            if i in times:
                continue
            soonest = max(self.departures[i].earliest, last)
            starts = {soonest, max(soonest, self._windows[i][0]) if self._windows[i] else soonest}
            for time in {self.first_clear(i, start, times) for start in starts} - {None}:
                yield from self._extend({**times, i: time}, time)

    def _slot(self, flight):
        if flight.ctot is None:
            return -inf, inf
        before_s, after_s = flight.slot_window_s or self.scenario.airport.slot_window_s
        return flight.ctot - before_s, flight.ctot + after_s

    def _weight(self, departure):
        flight, scenario = departure.flight, self.scenario
        buffer_share = min(
            1, scenario.airport.stability.runway_buffer_s / Stability().runway_buffer_s
        )
        if _is_stuck(departure):
            return max(1, round(flight.milliweight * priority.STUCK))
        if _is_silent(departure):
            return round(flight.milliweight * priority.SILENT)
        if scenario.now is None or flight.state is FlightState.PLANNED:
            factor = 1
        elif flight.state is FlightState.READY:
            held = departure.punctuality is Punctuality.STALLED
            factor = priority.READY_STALLED if held else 1 + (priority.READY - 1) * buffer_share
        else:
            at_runway = flight.state is FlightState.AT_RUNWAY
            factor = priority.AT_RUNWAY if at_runway else priority.TAXIING
        if scenario.now is not None and flight.ctot is not None:
            factor *= 1 + (priority.SLOTTED - 1) * buffer_share
        return round(flight.milliweight * factor * self._ready_first_factor(flight))

    def _ready_first_factor(self, flight):
        if not self.scenario.settings.ready_first:
            return 1
        if flight.state is not FlightState.PLANNED:
            return 1000
        return 1 if flight.tobt is None else 30

    def _window(self, departure):
        """The TTOTs with a start within 5 min of the TSAT, while that TSAT is worth keeping."""
        flight, last, stability = departure.flight, departure.last, self.scenario.airport.stability
        if last is None or last.tsat is None or flight.state.started:
            return None
        promoted = self.scenario.settings.ready_first and flight.state is not last.flight.state
        opens, closes = last.tsat - 300, last.tsat + 300
        if promoted or departure.can_start > closes or called_after_expiry(flight, last):
            return None
        worth_the_wait = opens - departure.can_start <= stability.move_price_s
        first = opens + departure.taxi_s if worth_the_wait else 0
        return first, closes + departure.taxi_s + stability.runway_buffer_s

    def _first_come_order(self):
        scenario, free = self.scenario, [self.departures[i] for i in self.free]
        if scenario.now is None and not any(isinstance(m, StartupStop) for m in scenario.measures):
            free.sort(key=lambda d: max(d.etot, self._slot(d.flight)[0]))
        else:
            free = [place.departure for place in first_come_order(scenario, free)]
        return [departure.flight.id for departure in free]

    def _queue(self, departure):
        """Flights keep the shift limit among those with the same runway, class and measures."""
        flight = departure.flight
        if flight.ctot is not None or flight.state.started or _is_silent(departure):
            return None
        under = frozenset(
            number
            for number, mdi in enumerate(self.scenario.measures)
            if isinstance(mdi, Mdi)
            and not mdi.lifts
            and is_under(mdi, flight)
            and (mdi.period.end is None or departure.etot < mdi.period.end)
        )
        return departure.runway, self._ready_first_factor(flight), under

    def _keeps_shift_limit(self, times):
        limit = self.scenario.settings.max_shift
        return limit is None or all(
            abs(place - queue.index(i)) <= limit
            for queue in self._queues.values()
            for place, i in enumerate(sorted(queue, key=times.get))
        )


def _is_silent(departure):
    return departure.flight.state is FlightState.PLANNED and departure.overdue_since is not None


def _is_stuck(departure):
    return departure.flight.state.started and departure.punctuality is Punctuality.STALLED
