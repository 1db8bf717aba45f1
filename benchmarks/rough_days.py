"""Real days on which flights are late, worked by DMAN's advice and by a tower without it.

    python benchmarks/rough_days.py [SEEDS] [--three-actions] [--queues]

Each flight calls at its real off-block time. Seven in ten of those that are over 5 min off their
EOBT send a TOBT 10 min ahead, and the rest stay silent. TOBTs and taxi times are off by a normal
error of 90 s. Those three figures are assumed. Gaps are judged here, not by DMAN's checker.
Exits with 1 if a target is missed.

With --three-actions nobody reports at the holding point, as in the console's shortest way of
working. The controller clears the first flight in DMAN's order that is there and whose gap is open.

The tower without DMAN may send any aircraft at the runway, so DMAN is given no layout either. With
--queues it keeps Newark's schematic, and with it the queues at the holding points.
"""

import argparse
import json
import sys
from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from multiprocessing import Pool
from random import Random
from statistics import median, quantiles
from time import perf_counter

from cases import CASES, DAYS, real_day, rows

from dman_gui.live.feed import Feed
from dman_gui.model.flight import Flight
from dman_gui.model.times import HOUR, MINUTE, from_datetime, to_datetime

WARNED = 0.7
NOTICE_S = 10 * MINUTE
ERROR_S = 90
WINDOW_S = 5 * MINUTE
FOG_INTERVALS_S = {"kewr-2013-04-15": 130, "klga-2013-09-12": 140}
# The most delay and queueing, relative to no DMAN, and the most TSAT changes a flight.
TARGETS = {"Clear": (1.05, 1.0, 0.3), "Fog": (1.05, 0.45, 0.7)}
ANSWER_MS = 10


@dataclass
class Aircraft:
    """A flight with its luck on the day, and what has become of it."""

    flight: Flight
    calls: int
    taxi_s: int
    told: int | None = None
    arrives: int | None = None
    leaves: int | None = None


def parsed(text):
    return text and from_datetime(datetime.fromisoformat(text))


def written(time):
    return to_datetime(time).isoformat()


class Traffic:
    """One day's luck, and the runway as it really is."""

    def __init__(self, name, weather, seed, queues=False):
        day, luck = real_day(name), Random(f"{name} {seed}")
        if not queues:
            day = replace(day, airport=replace(day.airport, layout=None))
        if weather == "Fog":
            slow = {"min_interval_s": FOG_INTERVALS_S[name]}
            runways = {key: replace(each, **slow) for key, each in day.airport.runways.items()}
            day = replace(day, airport=replace(day.airport, runways=runways))
        self.day, self.aircraft, self.departed = day, {}, []
        self.agenda = defaultdict(list)
        for flight, row in zip(day.flights, rows(CASES / f"{name}.actual.csv"), strict=True):
            self._draw(flight, row["aobt"], luck)

    def _draw(self, flight, aobt, luck):
        warns = luck.random() < WARNED
        if aobt == "cancelled":
            self.expect(flight.eobt + (-NOTICE_S if warns else HOUR), flight, state="cancelled")
            return
        calls = parsed(aobt) + luck.randrange(MINUTE)
        taxi_s = round(luck.gauss(self.day.airport.taxi.default_s, ERROR_S))
        self.aircraft[flight.callsign] = Aircraft(flight, calls, taxi_s)
        self.expect(calls, flight, state="ready")
        if warns and abs(calls - flight.eobt) > WINDOW_S:
            tobt = int(luck.gauss(calls, ERROR_S)) // MINUTE * MINUTE
            self.expect(min(calls, flight.eobt) - NOTICE_S, flight, tobt=written(tobt))

    def expect(self, time, flight, **report):
        self.agenda[time].append({"callsign": flight.callsign, **report})

    def soonest(self, aircraft):
        airport, own, time = self.day.airport, aircraft.flight, aircraft.arrives
        place = airport.wake.categories.index
        for ahead in self.departed[-10:]:
            other = ahead.flight
            if other.runway == own.runway:
                wake_s = airport.wake.seconds[place(other.wake)][place(own.wake)]
                gap_s = max(wake_s, airport.runways[own.runway].min_interval_s)
                time = max(time, ahead.leaves + gap_s)
            if other.fix == own.fix:
                time = max(time, ahead.leaves + airport.fixes[own.fix].interval_s)
        return time

    def totals(self):
        return Counter(
            flights=len(self.aircraft),
            stranded=len(self.aircraft) - len(self.departed),
            delay_s=sum(a.leaves - a.calls - a.taxi_s for a in self.departed),
            queue_s=sum(a.leaves - a.arrives for a in self.departed),
        )


def unaided(traffic):
    """Everyone starts on calling, and the tower sends whoever can go soonest."""
    for aircraft in traffic.aircraft.values():
        aircraft.arrives = aircraft.calls + aircraft.taxi_s
    waiting = sorted(traffic.aircraft.values(), key=lambda aircraft: aircraft.arrives)
    while waiting:
        chosen = min(waiting[:40], key=traffic.soonest)
        chosen.leaves = traffic.soonest(chosen)
        waiting.remove(chosen)
        traffic.departed.append(chosen)
    return traffic.totals()


def advised(traffic, three_actions):
    """Each start and take-off happens at the second that DMAN names. Also gives answer times."""
    feed, faults, answers_s = Feed(traffic.day), Counter(), []
    now, last = min(traffic.agenda) - HOUR, max(traffic.agenda) + 3 * HOUR
    while now < last and len(traffic.departed) < len(traffic.aircraft):
        reports = traffic.agenda.pop(now, [])
        line, began = json.dumps({"at": written(now), "reports": reports}), perf_counter()
        text = json.dumps(feed.answer_text(line))
        answers_s += [perf_counter() - began] * bool(reports)
        answer = json.loads(text)
        assert not answer["refused"], answer["refused"]
        news = {report["callsign"] for report in reports if "tobt" in report}
        cues = [now + MINUTE]
        for row in sorted(answer["flights"], key=lambda row: row["ttot"] or ""):
            if aircraft := traffic.aircraft.get(row["callsign"]):
                faults["changes"] += _hears(aircraft, row, now, row["callsign"] in news)
                if three_actions and row["state"] == "off-block":
                    cues += _goes_when_it_can(traffic, aircraft, now)
                else:
                    cues += _obeys(traffic, aircraft, row, now, faults, not three_actions)
        now = min([*cues, *traffic.agenda])
    return traffic.totals() + faults, answers_s


def _hears(aircraft, row, now, sent_tobt):
    """Whether the crew gets a new TSAT that its own TOBT or late call did not bring about."""
    told, aircraft.told = aircraft.told, parsed(row["tsat"])
    if told is None or sent_tobt:
        return False
    return aircraft.told != told and not now == aircraft.calls > told + WINDOW_S


def _obeys(traffic, aircraft, row, now, faults, reports_arrival):
    """Does what is due, or returns when it will be."""
    due = parsed({"ready": row["start_at"], "at-runway": row["ttot"]}.get(row["state"]))
    if due is None or due > now:
        return [due] if due else []
    if row["state"] == "ready":
        faults["outside"] += abs(now - aircraft.told) > WINDOW_S
        aircraft.arrives = now + aircraft.taxi_s
        traffic.expect(now, aircraft.flight, state="off-block")
        if reports_arrival:
            traffic.expect(aircraft.arrives, aircraft.flight, state="at-runway")
    else:
        faults["breaches"] += traffic.soonest(aircraft) > now
        _take_off(traffic, aircraft, now)
    return []


def _goes_when_it_can(traffic, aircraft, now):
    if (soonest := traffic.soonest(aircraft)) > now:
        return [soonest]
    _take_off(traffic, aircraft, now)
    return []


def _take_off(traffic, aircraft, now):
    aircraft.leaves = now
    traffic.departed.append(aircraft)
    traffic.expect(now, aircraft.flight, state="airborne")


def both_ways(three_actions, case):
    return unaided(Traffic(*case)), *advised(Traffic(*case), three_actions)


def summary(title, results, limits=None):
    """Prints one row, and returns whether it is within the limits."""
    plain, dman = (sum((result[side] for result in results), Counter()) for side in (0, 1))
    figures = (
        dman["delay_s"] / plain["delay_s"],
        dman["queue_s"] / plain["queue_s"],
        dman["changes"] / dman["flights"],
    )
    faults = dman["stranded"] + dman["outside"] + dman["breaches"]
    print(f"{title:24}", *(f"{figure:9.3f}" for figure in figures), f"{faults:7}", flush=True)
    return not faults and all(a <= b for a, b in zip(figures, limits or figures, strict=True))


def main(seeds, three_actions, queues):
    print(f"{'':24}     delay  queueing   changes  faults")
    met, answers_s = True, []
    with Pool() as pool:
        for weather, names in (("Clear", DAYS), ("Fog", FOG_INTERVALS_S)):
            results = []
            for name in names:
                runs = pool.map(
                    partial(both_ways, three_actions),
                    [(name, weather, seed, queues) for seed in range(seeds)],
                    1,
                )
                summary(f"  {name}", runs)
                results += runs
            met &= summary(weather, results, TARGETS[weather])
            answers_s += [seconds for *_, each in results for seconds in each]
    typical_ms, slow_ms = 1000 * median(answers_s), 1000 * quantiles(answers_s, n=100)[-1]
    print(f"A report is answered in {typical_ms:.1f} ms, and 99% of them in {slow_ms:.1f} ms.")
    return met and typical_ms <= ANSWER_MS


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("seeds", type=int, nargs="?", default=8)
    parser.add_argument("--three-actions", action="store_true")
    parser.add_argument("--queues", action="store_true")
    sys.exit(0 if main(**vars(parser.parse_args())) else 1)
