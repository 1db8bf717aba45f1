"""The largest saturated peak that is proven within a second, with no shift limit.

python benchmarks/frontier.py [SEEDS]
"""

import statistics
import sys

from cases import peak, with_settings

from dman_gui.model.plan import Status
from dman_gui.solver.planner import solve

SIZES = {1: (60, 80, 100, 120, 160, 200), 2: (40, 50, 60, 70, 80, 100)}


def main(seeds):
    print("runways flights  proven   median  worst gap")
    for runways, sizes in SIZES.items():
        for flights in sizes:
            limits = {"window_s": None, "max_shift": None, "time_limit_s": 1}
            plans = [
                solve(with_settings(peak(flights, runways, s), **limits)) for s in range(seeds)
            ]
            proven = sum(plan.status is Status.OPTIMAL for plan in plans)
            median_ms = 1000 * statistics.median(plan.solve_time_s for plan in plans)
            gap = max(1 - plan.lower_bound_s / plan.weighted_delay_s for plan in plans)
            print(
                f"{runways:7} {flights:7} {proven:4}/{seeds} {median_ms:5.0f} ms {gap:10.1%}",
                flush=True,
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 10)
