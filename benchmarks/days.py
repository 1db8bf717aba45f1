"""Whole days with the default settings: real ones, ten in a row, a hub, and closures.

python benchmarks/days.py
"""

from dataclasses import replace

from cases import DAYS, hub_day, real_day, timed

from dman_gui.live.day import LiveDay
from dman_gui.live.events.flights import set_tobt
from dman_gui.model.day import Day
from dman_gui.model.measures import Closure
from dman_gui.model.times import DAY, HOUR, MINUTE
from dman_gui.solver import warmup
from dman_gui.solver.planner import solve


def repeated(day, times):
    flights = [
        replace(f, eobt=f.eobt + number * DAY) for number in range(times) for f in day.flights
    ]
    return replace(day, flights=tuple(replace(f, id=n) for n, f in enumerate(flights)))


def closed(day, runways):
    start = day.flights[0].eobt // DAY * DAY + 8 * HOUR
    closures = (Closure(runway=runway, start=start, end=start + 2 * HOUR) for runway in runways)
    return replace(day, measures=tuple(closures))


def replanned(day, change):
    day = day.fork()
    day.do(change)
    return day.replan()


def report(name, scenario):
    plan, first_s = timed(lambda: solve(scenario))
    day, flight = LiveDay(Day.of(scenario)), scenario.flights[len(scenario.flights) // 4]
    day.replan()
    _, again_s = timed(lambda: replanned(day, set_tobt(flight.id, flight.eobt + 20 * MINUTE)))
    print(
        f"{name:44}{len(plan.flights):7}{1000 * first_s:7.0f} ms{1000 * again_s:7.0f} ms  "
        f"{plan.status:15}{plan.total_delay_s / plan.fcfs_total_delay_s:8.1%}"
        f"{1 - plan.lower_bound_s / plan.weighted_delay_s:8.1%}",
        flush=True,
    )
    return first_s


def main():
    warmup.load()
    print(f"{'':44}flights      plan    replan  status          of FCFS     gap")
    one_day_s, *_ = [report(name, real_day(name)) for name in DAYS]
    newark, hub = real_day(DAYS[0]), hub_day()
    ten_days_s = report("Newark, ten days", repeated(newark, 10))
    report("Newark, closed for two hours", closed(newark, ["22R"]))
    report("Hub, four runways, no shared fix", hub_day(crossing=0))
    report("Hub, four runways, shared fixes", hub)
    for seed in (2, 3):
        report(f"Hub, shared fixes, seed {seed}", hub_day(seed=seed))
    report("Hub, one runway closed for two hours", closed(hub, ["01L"]))
    report("Hub, all runways closed for two hours", closed(hub, hub.airport.runways))
    print(f"Ten days cost {ten_days_s / one_day_s:.1f} times one day.")


if __name__ == "__main__":
    main()
