"""Time to a proven optimum, beside OR-Tools CP-SAT and DIDP's CABS, in one run.

    pip install ".[benchmark]"
    python benchmarks/peers.py [known] [seeded] [linate] [choice-peaks] [choice] [alp]

Each time runs from the same list to a proof, so it includes building the solver's own model, and
for DMAN the checker too. A peer that proves nothing in 10 s counts as 10 s.
"""

import sys
from statistics import geometric_mean

from cases import alp, choices, known_peaks, linate, peak, peaks_with_choice, timed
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


def published_alp():
    return (case for case in alp() if case[2] is not None)


SUITES = {
    "known": known_peaks,
    "seeded": seeded_peaks,
    "linate": linate,
    "choice-peaks": peaks_with_choice,
    "choice": choices,
    "alp": published_alp,
}


def race(name, scenario, known):
    plan, seconds = timed(lambda: solve(scenario))
    assert plan.status is Status.OPTIMAL, name
    assert known in (None, plan.weighted_delay_s), name
    peers = [peer(scenario) for peer in (didp, cp_sat)]
    for result in peers:
        assert result.value is None or result.value >= plan.weighted_delay_s, name
        assert not result.proven or result.value == plan.weighted_delay_s, name
    whole = [r.seconds + r.building_s if r.proven else LIMIT_S for r in peers]
    solving = [r.seconds if r.proven else LIMIT_S for r in peers]
    cells = [" not proven" if s == LIMIT_S else f"{1000 * s:8.0f} ms" for s in whole]
    print(f"{name:28}{plan.weighted_delay_s:8.0f}{1000 * seconds:8.1f} ms", *cells, flush=True)
    return seconds, *whole, *solving, min(solving)


def summarise(times):
    own, *peers = map(geometric_mean, zip(*times, strict=True))
    slowest = max(row[0] for row in times)
    print(f"Geometric mean {1000 * own:.1f} ms, slowest {1000 * slowest:.0f} ms.")
    speeds = "{:,.0f}× DIDP's speed and {:,.0f}× CP-SAT's"
    print(speeds.format(peers[0] / own, peers[1] / own) + ".")
    print("Against their solving alone, " + speeds.format(peers[2] / own, peers[3] / own) + ".")
    print(f"Against the faster one's solving on each case, {peers[4] / own:,.0f}×.")


def main(suites):
    warmup.load()
    for suite in suites:
        print(f"\n{suite:28}{'delay':>8}{'DMAN':>11}{'DIDP':>12}{'CP-SAT':>12}")
        if times := [race(*case) for case in SUITES[suite]()]:
            summarise(times)


if __name__ == "__main__":
    main(sys.argv[1:] or SUITES)
