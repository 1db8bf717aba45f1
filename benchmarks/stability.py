"""How still the issued TSATs hold, and what that costs in delay.

Each real day is replayed. A flight revises its TOBT to its real off-block time, ten minutes before
that or before its EOBT if that is sooner, and then starts and leaves as planned. A move is counted
when an issued TSAT is a minute or more from the last one given, and its own flight did not revise.

python benchmarks/stability.py [PRICE_S ...]
"""

import sys
from collections import defaultdict
from dataclasses import replace
from datetime import datetime

from cases import CASES, DAYS, real_day, rows
from dman_gui.live.following import planned

from dman_gui.live.events import run
from dman_gui.live.events.flights import set_tobt
from dman_gui.live.events.progress import SetClock, SetState
from dman_gui.model.airport import Stability
from dman_gui.model.flight import FlightState
from dman_gui.model.times import HOUR, MINUTE, from_datetime
from dman_gui.rules.remembering import is_issued, publish

NOTICE_S = 10 * MINUTE


def revisions(name, day):
    by_time = defaultdict(list)
    for flight, row in zip(day.flights, rows(CASES / f"{name}.actual.csv"), strict=True):
        assert flight.callsign == row["callsign"]
        if row["aobt"] == "cancelled":
            by_time[flight.eobt - NOTICE_S].append(SetState(flight.id, FlightState.CANCELLED))
        elif (aobt := from_datetime(datetime.fromisoformat(row["aobt"]))) != flight.eobt:
            by_time[min(aobt, flight.eobt) - NOTICE_S].append(set_tobt(flight.id, aobt))
    return sorted(by_time.items())


def from_scratch(scenario):
    """Only flights that have started keep anything of the last plan."""
    started = {i: t for i, t in scenario.published.items() if scenario.by_id[i].state.started}
    flights = tuple(replace(flight, queued_at=None) for flight in scenario.flights)
    return replace(scenario, published=started, flights=flights)


def replay(name, price_s):
    """Moves and total delay. A price of None replans from scratch."""
    day = real_day(name)
    airport = replace(day.airport, stability=Stability(move_price_s=price_s or 0))
    outcome = planned(replace(day, airport=airport, now=day.flights[0].eobt - 2 * HOUR))
    given, moves = {}, 0
    for now, commands in revisions(name, day):
        scenario = run(SetClock(now, fly_as_planned=True), publish(outcome.scenario, outcome.plan))
        for before in outcome.plan.flights:
            if is_issued(scenario, before):
                given.setdefault(before.flight.id, before.tsat)
        for command in commands:
            scenario = run(command, scenario)
            given.pop(command.flight_id, None)
        outcome = planned(from_scratch(scenario) if price_s is None else scenario)
        for flight_id, tsat in given.items():
            if abs(outcome.plan.by_id[flight_id].tsat - tsat) >= MINUTE:
                given[flight_id], moves = outcome.plan.by_id[flight_id].tsat, moves + 1
    return moves, outcome.plan.total_delay_s


def main(prices):
    scratch = [replay(name, None) for name in DAYS]
    print(f"{'price':>8}", *(f"{name[:4]:>22}" for name in (*DAYS, "all")))
    print(" scratch", *(f"{moves:8} moves {delay_s:5} s" for moves, delay_s in scratch), flush=True)
    for price_s in prices:
        pairs = [(replay(name, price_s), base) for name, base in zip(DAYS, scratch, strict=True)]
        pairs.append(
            tuple(tuple(map(sum, zip(*side, strict=True))) for side in zip(*pairs, strict=True))
        )
        cells = [f"{m / bm:8.0%} moves {d / bd - 1:+7.1%}" for (m, d), (bm, bd) in pairs]
        print(f"{price_s:6} s", *cells, flush=True)


if __name__ == "__main__":
    main([int(price) for price in sys.argv[1:]] or [0, 30, 60, 120, 240, 600])
