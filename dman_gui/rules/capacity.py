"""Demand against capacity, by runway and ten minutes."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from itertools import pairwise
from statistics import fmean

from dman_gui.model.measures import LowVisibility
from dman_gui.model.plan import Plan
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE, Period, Time
from dman_gui.rules.departures import Departure, resolve
from dman_gui.rules.intervals import RUNWAY_FLOOR_S
from dman_gui.rules.landings import landing_holds
from dman_gui.rules.runways import outages
from dman_gui.rules.separation import slows, wake_s

BIN_S = 10 * MINUTE


@dataclass(frozen=True, slots=True)
class Load:
    """One runway in the ten minutes from `start`."""

    start: Time
    demand: int
    """Flights with an ETOT in it."""
    planned: int
    """Flights with a TTOT in it."""
    capacity: float
    """The take-offs that fit its open time, at its traffic's mean gap. Fix gaps are ignored."""


def runway_load(scenario: Scenario, plan: Plan, runway: str) -> list[Load]:
    """The bins that have traffic or lie within an hour after some, in order."""
    flights = [planned for planned in plan.flights if planned.runway == runway]
    demand = Counter(planned.etot // BIN_S for planned in flights)
    served = Counter(planned.ttot // BIN_S for planned in flights)
    if not flights:
        return []
    last = max(served | demand)
    bins = sorted({b + k for b in served | demand for k in range(6) if b + k <= last})
    departures = resolve(scenario, {planned.flight.id: planned.runway for planned in plan.flights})
    mean_gap_s = _mean_gap_s(scenario, [d for d in departures if d.runway == runway])
    landings = _landing_blocks(scenario, runway)
    closed = [outage.period for outage in outages(scenario, runway)]
    slow = [
        measure
        for measure in scenario.measures
        if isinstance(measure, LowVisibility) and slows(scenario.airport, measure, runway)
    ]
    return [
        Load(b * BIN_S, demand[b], served[b], _capacity(b, mean_gap_s, closed + landings[b], slow))
        for b in bins
    ]


def _mean_gap_s(scenario: Scenario, departures: list[Departure]) -> float:
    airport = scenario.airport
    minimum = max(RUNWAY_FLOOR_S, airport.runways[departures[0].runway].min_interval_s)
    order = sorted(departures, key=lambda departure: departure.etot)
    return fmean(max(minimum, wake_s(airport, *pair)) for pair in pairwise([*order, order[0]]))


def _landing_blocks(scenario: Scenario, name: str) -> dict[int, list[Period]]:
    blocks = defaultdict(list)
    for arrival, before_s, after_s in landing_holds(scenario, name):
        start, end = arrival.eldt - before_s, arrival.eldt + after_s
        for index in range(start // BIN_S, end // BIN_S + 1):
            blocks[index].append(Period(start, end))
    return blocks


def _capacity(index: int, gap_s: float, blocked: list[Period], slow: list[LowVisibility]) -> float:
    start, end = index * BIN_S, (index + 1) * BIN_S
    periods = blocked + [measure.period for measure in slow]
    edges = {t for period in periods for t in period if t is not None and start < t < end}
    return sum(
        (until - since) / max([gap_s, *(m.interval_s for m in slow if m.period.holds(since))])
        for since, until in pairwise(sorted({start, end} | edges))
        if not any(period.holds(since) for period in blocked)
    )
