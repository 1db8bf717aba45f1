"""Planning 1,000 made-up departures on a real layout, with routes and with a taxiway closed.

python benchmarks/taxi_routes.py LAYOUT CODE RUNWAY RUNWAY
"""

import sys
import time
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from random import Random
from statistics import median

from cases import MIDNIGHT, hub_day

from dman_gui.files.airports.proposing import propose_airport
from dman_gui.files.layouts import read_layout
from dman_gui.live.day import LiveDay
from dman_gui.live.events.flights import set_tobt
from dman_gui.model.day import Day
from dman_gui.model.measures import TaxiwayClosure
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import HOUR, MINUTE
from dman_gui.rules.ground.flight_routes import flight_routes
from dman_gui.rules.ground.network import network_of
from dman_gui.solver import warmup


def day_at(airport, runways):
    random, types = Random(1), {"H": "B77W", "M": "A320", "L": "C25A"}
    flights = tuple(
        replace(
            flight,
            type=types[flight.wake],
            wake="",
            fix="",
            runway=runways[number % len(runways)],
            stand=random.choice(airport.layout.stands).name,
        )
        for number, flight in enumerate(hub_day(1000).flights)
    )
    return Scenario(airport=airport, flights=flights)


def with_busiest_closed(day, count):
    routes = (flight_routes(day.airport.layout, f, f.runway) for f in day.flights)
    used = Counter(name for each in routes if each for name in each[0].via[:-1])
    starts = (MIDNIGHT + 8 * HOUR + 15 * MINUTE * number for number in range(count))
    closures = (
        TaxiwayClosure(taxiway=name, start=start, end=start + 2 * HOUR)
        for (name, _), start in zip(used.most_common(count), starts, strict=True)
    )
    return replace(day, measures=tuple(closures))


def report(name, scenario):
    """Processor time. The first plan starts with no route known."""
    network_of.cache_clear()
    day, flight = LiveDay(Day.of(scenario)), scenario.flights[250]
    began = time.process_time()
    plan = day.replan().plan
    ends = [time.process_time()]
    for minutes in range(20, 25):
        day.do(set_tobt(flight.id, flight.eobt + minutes * MINUTE))
        day.replan()
        ends.append(time.process_time())
    first_ms = 1000 * (ends[0] - began)
    again_ms = 1000 * median(end - start for start, end in pairwise(ends))
    detours = sum(bool(each.detour.seconds) for each in plan.flights)
    print(f"{name:32}{first_ms:7.0f} ms{again_ms:7.0f} ms{detours:9}  {plan.status}", flush=True)


def main(path, code, *runways):
    warmup.load()
    airport = propose_airport(code, read_layout(Path(path), code)).airport
    day = day_at(airport, runways)
    closed = with_busiest_closed(day, 1)
    no_stands = tuple(replace(flight, stand="") for flight in day.flights)
    print(f"{'':32}      plan    replan  detours")
    report("No layout", replace(day, airport=replace(airport, layout=None)))
    report("Times by route", day)
    report(f"Taxiway {closed.measures[0].taxiway} closed for two hours", closed)
    report("The same, with no stands", replace(closed, flights=no_stands))
    report("Six closed, 15 min apart", with_busiest_closed(day, 6))


if __name__ == "__main__":
    main(*sys.argv[1:])
