"""Plans under a taxiway closure, against every order and every start time."""

from dataclasses import replace
from functools import cache
from itertools import pairwise
from math import dist
from random import Random

from dman_gui.model.layout import RunwayStrip
from dman_gui.model.measures import StartupStop, TaxiwayClosure
from dman_gui.model.plan import Status
from dman_gui.rules.decisions import pin_breaches
from dman_gui.rules.ground.flight_routes import flight_routes
from dman_gui.rules.ground.network import network_of
from dman_gui.rules.memory import remember
from dman_gui.rules.queues import first_come_order
from dman_gui.rules.taxi import route_s
from dman_gui.solver.planner import solve, solve_fcfs
from tests.solver.test_against_brute_force import SCALE
from tests.support.brute_force import BruteForce
from tests.support.layouts import ROUND_TAXI, small_layout
from tests.support.random_cases import START, STATIC_RULES, random_case, random_rules

_PLAIN = small_layout()
_ENDS = (end._replace(name=name) for end, name in zip(_PLAIN.runways[0].ends, "AB", strict=True))
LAYOUT = replace(_PLAIN, runways=(RunwayStrip(tuple(_ENDS), 45), _PLAIN.runways[1]))
NETWORK = network_of(LAYOUT)
PLACES = [("C", None), ("D", None), ("B", (600, -400)), ("A", (260, -200)), ("A", (1000, -200))]
RULES = tuple(rule for rule in STATIC_RULES if rule != "intersection")


def random_closure(random):
    taxiway, point = random.choice(PLACES)
    start = START + random.randint(-200, 1200)
    return TaxiwayClosure(
        taxiway=taxiway,
        at=point and LAYOUT.projection.coordinates(point),
        start=start,
        end=start + random.randint(60, 1500),
    )


def closed_case(seed, rules, closures=1):
    random, case = Random(seed), random_case(seed, rules, most=5)
    closed = [random_closure(random) for _ in range(closures)]
    taxi = replace(ROUND_TAXI, from_routes=False)
    return replace(
        case,
        airport=replace(case.airport, layout=LAYOUT, taxi=taxi),
        flights=tuple(replace(flight, stand=random.choice("1234")) for flight in case.flights),
        measures=(*case.measures, *closed),
    )


def times_on(edges, route, taxi_s):
    """How long after its start a flight is at each end of those edges."""
    whole_s, metres, times = route_s(ROUND_TAXI, route), 0, []
    for edge, ends in zip((None, *route.edges), pairwise(route.points), strict=True):
        for along_m in (metres, metres := metres + dist(*ends)):
            spent_s = 120 + (whole_s - 120) * along_m / route.length_m
            times += [round(spent_s / whole_s * taxi_s)] * (edge in edges)
    return times


class WithClosure(BruteForce):
    """Only the routes and their times are the product's. It tries each second in turn."""

    def __init__(self, scenario):
        *self._stops, self._closure = [
            m for m in scenario.measures if isinstance(m, StartupStop | TaxiwayClosure)
        ]
        self._way = cache(self._way)
        super().__init__(scenario)

    def _way(self, i):
        """Its detour, and how long after its start it enters and leaves the closed part."""
        departure, edges = self.departures[i], NETWORK.closed_by(self._closure)
        stand = NETWORK.stand_of(departure.flight)
        usual = NETWORK.routes(stand, departure.runway)[0]
        others = NETWORK.routes(stand, departure.runway, closed=edges)
        whole_s, times = route_s(ROUND_TAXI, usual), times_on(edges, usual, departure.taxi_s)
        return (max(0, route_s(ROUND_TAXI, others[0]) - whole_s) if others else None), times

    def may_start(self, i, start, detour_s):
        departure, closure = self.departures[i], self._closure
        needed_s, times = self._way(i)
        if start < departure.can_start or any(stop.period.holds(start) for stop in self._stops):
            return False
        if needed_s is None:
            return not (detour_s or closure.start - departure.taxi_s <= start < closure.end)

        def meets(start):
            return (
                bool(times)
                and start + times[-1] >= closure.start
                and start + times[0] < closure.end
            )

        if not detour_s:
            return not (needed_s and meets(start))
        # It goes round only if it has to, or would have to before the time that this takes.
        first = next(filter(meets, range(start, start + needed_s + 1)), None)
        if first is None or detour_s != needed_s:
            return False
        return not any(start < stop.end and stop.start <= first for stop in self._stops)

    def _start_obstacle_ends(self, i, time):
        departure = self.departures[i]
        starts = ((time - departure.taxi_s - s, s) for s in {0, self._way(i)[0] or 0})
        if not any(self.may_start(i, *start) for start in starts):
            yield time + 1

    def _first_come_order(self):
        free = [self.departures[i] for i in self.free]
        return [place.departure.flight.id for place in first_come_order(self.scenario, free)]

    def _queue(self, departure):
        queue, off_block = super()._queue(departure), departure.etot - departure.taxi_s
        last = self._closure.end - 1
        for stop in self._stops:
            last = stop.start - 1 if stop.period.holds(last) else last
        first = max(off_block, self._closure.start - departure.taxi_s)
        return queue and (*queue, self._way(departure.flight.id)[0] is None and first <= last)


def test_the_search_finds_the_best_plan_and_each_flight_a_start_that_it_can_use():
    detours = waits = 0
    for seed in range(120 * SCALE):
        case = closed_case(seed, random_rules(seed, RULES) if seed % 2 else ())
        if pin_breaches(case):
            continue
        plan, brute = solve(case), WithClosure(case)
        times = {i: plan.by_id[i].ttot for i in brute.free}
        assert brute.cost(times) == min(map(brute.cost, brute.plans())), seed
        assert plan.status is Status.OPTIMAL
        for planned in (*plan.flights, *solve_fcfs(case).flights):
            assert brute.may_start(planned.flight.id, planned.start_at, planned.detour.seconds), (
                seed
            )
        detours += any(planned.detour.seconds for planned in plan.flights)
        waits += any(planned.start_at == case.measures[-1].end for planned in plan.flights)
    assert min(detours, waits) >= 5


def test_among_several_closures_no_flight_is_on_a_taxiway_while_it_is_closed():
    for seed in range(120 * SCALE):
        case = closed_case(seed, random_rules(seed, RULES), closures=3)
        for planned in solve(case).flights:
            route = flight_routes(LAYOUT, planned.flight, planned.runway, planned.detour.closed)[0]
            for closure in case.measures[-3:]:
                if times := times_on(NETWORK.closed_by(closure), route, planned.taxi_s):
                    enters, leaves = planned.start_at + times[0], planned.start_at + times[-1]
                    assert leaves < closure.start or closure.end <= enters, seed


def test_a_replan_with_no_news_changes_nothing_under_a_clock():
    for seed in range(120 * SCALE):
        case = closed_case(seed, (*random_rules(seed, RULES), "clock"), closures=1 + seed % 3)
        plan = solve(case)
        again = solve(remember(case, plan))
        times = [[(p.ttot, p.taxi_s, p.tsat) for p in each.flights] for each in (plan, again)]
        assert times[0] == times[1], seed
