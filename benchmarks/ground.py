"""Seeded busy hours on real layouts, flown by the simulated tower and watched for faults.

    python -m benchmarks.ground [--seeds N]

It needs the layouts in ../shared/samples/layouts.
"""

import argparse
from multiprocessing import Pool
from pathlib import Path
from statistics import fmean
from time import process_time

from dman_gui.files.layouts import read_layout
from dman_gui.rules.taxi import TaxiTimes
from tests.support.busy_hours import REAL_AIRPORTS, busy_hour, watch

LAYOUTS = Path(__file__).resolve().parents[2] / "shared" / "samples" / "layouts"


def fly(name: str, seed: int) -> dict[str, float]:
    file, departures, arrivals, crossing = REAL_AIRPORTS[name]
    layout = read_layout(LAYOUTS / file).layout
    tower = busy_hour(layout, departures, arrivals, seed, crossing=crossing)
    filed, began = tower.day.scenario, process_time()
    seen = watch(tower)
    for fault in seen.faults:
        print(f"{name}, seed {seed}: {fault}")
    taxi, flown = TaxiTimes(filed), [f for f in tower.day.scenario.flights if f.atot]
    return {
        "faults": len(seen.faults),
        "departures": len(flown),
        "least apart, m": seen.least_apart_m,
        "most moving": seen.most_moving,
        "could not pass": sum(bool(flight.follows) for flight in flown),
        "go-arounds": tower.go_arounds,
        "mean delay, s": fmean(
            f.atot - f.asrt - taxi.seconds(filed.by_id[f.id], f.runway) for f in flown
        ),
        "CPU a run, s": process_time() - began,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=10)
    seeds = range(1, parser.parse_args().seeds + 1)
    totals = {
        "least apart, m": min,
        "most moving": max,
        "mean delay, s": fmean,
        "CPU a run, s": fmean,
    }
    with Pool() as pool:
        for name in REAL_AIRPORTS:
            runs = pool.starmap(fly, [(name, seed) for seed in seeds])
            figures = (
                f"{key} {totals.get(key, sum)([r[key] for r in runs]):.0f}" for key in runs[0]
            )
            print(f"{name}: {'; '.join(figures)}", flush=True)


if __name__ == "__main__":
    main()
