"""The hard cases with runway choice and slots, and what runway choice saves.

    python benchmarks/hard.py

The landing instances are other people's files, and are skipped where those have not been put.
"""

from dataclasses import replace
from pathlib import Path

from cases import CASES, DAYS, alp, choices, from_any_runway, real_day, rows, timed

from dman_gui.files.airports import load_airport
from dman_gui.files.lists import read_list
from dman_gui.files.samples import find_sample
from dman_gui.model.plan import Status
from dman_gui.solver import warmup
from dman_gui.solver.planner import solve

LARGE_LIMIT_S = 10


def report(name, scenario):
    plan, seconds = timed(lambda: solve(scenario), repeats=5)
    print(
        f"{name:32}{plan.total_delay_s:8} s{plan.slots_missed:4} missed"
        f"{1000 * seconds:9.1f} ms  {plan.status}",
        flush=True,
    )
    return plan


def hard_rows():
    for name, scenario, known in choices():
        assert report(name, scenario).total_delay_s == known, name
    for row in rows(CASES / "hard-optima.csv"):
        if row["measure"] == "slots_missed":
            scenario = read_list(CASES / row["flights"], load_airport("zspd")).scenario
            assert report(row["flights"][:-4], scenario).slots_missed <= int(row["best"]), row


def landing_instances():
    times_s = []
    for name, scenario, known in alp():
        if known is None:
            limited = replace(scenario.settings, time_limit_s=LARGE_LIMIT_S)
            report(name, replace(scenario, settings=limited))
            continue
        plan, seconds = timed(lambda case=scenario: solve(case), repeats=5)
        assert (plan.total_delay_s, plan.slots_missed) == (known, 0), name
        assert plan.status is Status.OPTIMAL, name
        times_s.append(seconds)
    if times_s:
        print(
            f"{len(times_s)} published optima proven, the slowest in {1000 * max(times_s):.0f} ms."
        )


def savings():
    for name, day in (
        ("Pudong", find_sample(Path("pudong-peak")).load()),
        ("Kennedy", real_day(DAYS[1])),
    ):
        listed = report(f"{name}, as listed", day)
        chosen = report(f"{name}, from any runway", from_any_runway(day))
        moved = sum(bool(planned.listed_runway) for planned in chosen.flights)
        saved = 1 - chosen.total_delay_s / listed.total_delay_s
        print(f"  {moved} of {len(chosen.flights)} flights move, which saves {saved:.1%}.")


if __name__ == "__main__":
    warmup.load()
    hard_rows()
    landing_instances()
    savings()
