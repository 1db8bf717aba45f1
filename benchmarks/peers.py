"""Time to a proven optimum, beside OR-Tools CP-SAT and DIDP's CABS, in one run.

    pip install ".[benchmark]"
    python benchmarks/peers.py [known] [seeded] [linate]

A peer that proves nothing in 10 s counts as 10 s. DMAN's time is all of `solve`, with building its
tables and the checker; the peers' leaves out building their models.
"""

import sys
from statistics import geometric_mean

from cases import known_peaks, linate, peak, timed
from peer_models import LIMIT_S, cp_sat, didp

from dman_gui.model.plan import Status
from dman_gui.solver import warmup
from dman_gui.solver.planner import solve


def seeded_peaks():
    for flights, runways in ((15, 1), (25, 1), (20, 2), (30, 2)):
        for shift in (2, None):
            yield (
                f"seeded {flights}x{runways}, shift {shift}",
                peak(flights, runways, 1, shift),
                None,
            )


SUITES = {"known": known_peaks, "seeded": seeded_peaks, "linate": linate}


def race(name, scenario, known):
    plan, seconds = timed(lambda: solve(scenario))
    assert plan.status is Status.OPTIMAL, name
    assert known in (None, plan.weighted_delay_s), name
    peers = [peer(scenario) for peer in (didp, cp_sat)]
    for result in peers:
        assert result.value is None or result.value >= plan.weighted_delay_s, name
        assert not result.proven or result.value == plan.weighted_delay_s, name
    cells = [f"{1000 * r.seconds:8.0f} ms" if r.proven else " not proven" for r in peers]
    print(f"{name:28}{plan.weighted_delay_s:8.0f}{1000 * seconds:8.1f} ms", *cells, flush=True)
    return seconds, *(result.seconds if result.proven else LIMIT_S for result in peers)


def main(suites):
    warmup.load()
    for suite in suites:
        print(f"\n{suite:28}{'delay':>8}{'DMAN':>11}{'DIDP':>12}{'CP-SAT':>12}")
        if times := [race(*case) for case in SUITES[suite]()]:
            own, *peers = map(geometric_mean, zip(*times, strict=True))
            slowest = max(row[0] for row in times)
            print(
                f"Geometric mean {1000 * own:.1f} ms, slowest {1000 * slowest:.0f} ms;"
                f" {peers[0] / own:,.0f}× DIDP's speed, {peers[1] / own:,.0f}× CP-SAT's."
            )


if __name__ == "__main__":
    main(sys.argv[1:] or SUITES)
