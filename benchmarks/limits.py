"""Past the frontier: how well the time limit and the cap on memory are kept.

python benchmarks/limits.py
"""

import resource
import sys

from cases import hub_day, peak, with_settings

from dman_gui.solver import warmup
from dman_gui.solver.planner import solve


def peak_memory_mb():
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**20


def main():
    warmup.load()
    print(f"Before any search: {peak_memory_mb():.0f} MB")
    print(f"{'':16}limit     took     gap  most memory so far")
    cases = {"200 on 2 runways": peak(200, 2, 1), "hub day": hub_day()}
    for limit_s in (0.2, 1, 10, 60):
        for name, case in cases.items():
            plan = solve(with_settings(case, window_s=None, max_shift=None, time_limit_s=limit_s))
            gap = 1 - plan.lower_bound_s / plan.weighted_delay_s
            print(
                f"{name:16}{limit_s:4} s{plan.solve_time_s:7.2f} s{gap:7.1%}"
                f"{peak_memory_mb():6.0f} MB  {plan.status}",
                flush=True,
            )


if __name__ == "__main__":
    main()
