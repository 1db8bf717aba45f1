"""Small cases with runway choice, and every plan of them on every choice of runways."""

from dataclasses import replace
from itertools import product
from random import Random

from dman_gui.model.airport import Apron, Runway
from dman_gui.model.flight import FlightState
from tests.support.brute_force import BruteForce
from tests.support.random_cases import random_case


def random_choice_case(seed, rules):
    """Three runways, of which each apron has its nearest. Most flights may use two or three."""
    random, case = Random(seed), random_case(seed, rules, most=5)
    runways = {name: Runway(name=name, min_interval_s=60) for name in "ABC"} | case.airport.runways
    aprons = tuple(
        Apron(name=name, taxi_s={r: random.choice([600, 600, 660, 800]) for r in runways})
        for name in "NS"
    )
    taxi = replace(case.airport.taxi, aprons=aprons)
    twin = case.flights[0] if seed % 3 == 0 else None

    def with_choice(flight):
        if twin and flight.state is FlightState.PLANNED:
            flight = replace(twin, id=flight.id, eobt=flight.eobt, state=flight.state, pin=None)
            flight = replace(
                flight, asrt=None, asat=None, aobt=None, at_runway_since=None, atot=None
            )
        more = "B" if twin else random.choice(["", "AB", "AB", "C", "ABC"])
        allowed = tuple(sorted({flight.runway, *more}))
        return replace(flight, apron=random.choice("NS"), allowed_runways=allowed, pin=None)

    flights = tuple(map(with_choice, case.flights))
    targets = {
        f.id: last._replace(flight=replace(f, state=last.flight.state), runway=f.runway)
        for f in flights
        if (last := case.memory.targets.get(f.id))
    }
    return replace(
        case,
        airport=replace(case.airport, runways=runways, taxi=taxi),
        flights=flights,
        memory=replace(case.memory, targets=targets),
        settings=replace(case.settings, choose_runways=True),
    )


class EveryChoice:
    """A plan is a runway and a time for each flight."""

    def __init__(self, case):
        self._case = replace(case, settings=replace(case.settings, choose_runways=False))
        self._listed = BruteForce(self._case)
        self.free = self._listed.free
        flights = [self._listed.departures[i].flight for i in self.free]
        choices = [(f.runway,) if f.state.started else f.allowed_runways for f in flights]
        self._on = {runways: self._brute_force(runways) for runways in product(*choices)}
        self._first_etots = {
            i: min(brute.departures[i].etot for brute in self._on.values()) for i in self.free
        }

    def _brute_force(self, runways):
        case, chosen = self._case, dict(zip(self.free, runways, strict=True))
        flights = tuple(self._taxiing_to(chosen.get(f.id, f.runway), f) for f in case.flights)
        unlimited = replace(case, flights=flights, settings=replace(case.settings, max_shift=None))
        brute = BruteForce(unlimited, chosen)
        for i in self._moved(runways):
            brute._windows[i] = None
        return brute

    def _taxiing_to(self, runway, flight):
        if flight.taxi_s is None:
            return flight
        (way_s,) = (a.taxi_s for a in self._case.airport.taxi.aprons if a.name == flight.apron)
        # The own times of these cases are under every apron's, so no runway shortens them.
        further_s = max(0, way_s[runway] - way_s[flight.runway])
        return replace(flight, taxi_s=flight.taxi_s + further_s)

    def _moved(self, runways):
        listed = self._listed.departures
        return [i for i, r in zip(self.free, runways, strict=True) if r != listed[i].runway]

    def plans(self):
        return [
            (runways, times)
            for runways, brute in self._on.items()
            for times in brute.plans()
            if self._keeps_shift_limit(times)
        ]

    def of(self, plan):
        planned = {i: plan.by_id[i] for i in self.free}
        return tuple(p.runway for p in planned.values()), {i: p.ttot for i, p in planned.items()}

    def cost(self, plan):
        """As without a choice, with the longer taxi and the price of each issued runway left."""
        runways, times = plan
        brute, price_s = self._on[runways], 4 * self._case.airport.stability.move_price_s
        missed, late_s, delay = brute.cost(times)
        for i, departure in brute.departures.items():
            if i in times:
                issued = departure.last is not None and departure.last.tsat is not None
                extra_s = price_s * (issued and i in self._moved(runways))
                delay += brute._weights[i] * (departure.etot - self._first_etots[i] + extra_s)
        return missed, late_s, delay

    def moves(self, plan):
        return len(self._moved(plan[0]))

    def _keeps_shift_limit(self, times):
        limit, flights = self._case.settings.max_shift, self._case.by_id
        queues = [
            [i for i in queue if flights[i].allowed_runways == allowed]
            for queue in self._listed._queues.values()
            for allowed in {flights[i].allowed_runways for i in queue}
        ]
        return limit is None or all(
            abs(place - queue.index(i)) <= limit
            for queue in queues
            for place, i in enumerate(sorted(queue, key=times.get))
        )
