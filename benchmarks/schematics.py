"""Propose every airport of the table, and count the faults and blemishes of its schematic.

python -m benchmarks.schematics [large | medium | small ...]
"""

import statistics
import sys
import time
from collections import defaultdict

from dman_gui.files.airports import airport_from_data, airport_to_data, propose_airport
from dman_gui.files.world import all_aerodromes
from tests.support.schematics import blemishes, faults


def main(sizes):
    times, found = [], defaultdict(list)
    for aerodrome in (each for each in all_aerodromes() if each.size in sizes or not sizes):
        start = time.process_time()
        airport = propose_airport(aerodrome.code).airport
        times.append(time.process_time() - start)
        assert airport_from_data(airport_to_data(airport)) == airport, aerodrome.code
        for kind, check in (("Fault", faults), ("Blemish", blemishes)):
            for what in set(check(airport.layout)):
                found[f"{kind}, {what}"].append(aerodrome.code)
    median_ms, most_ms = statistics.median(times) * 1000, max(times[1:]) * 1000
    print(f"{len(times):,} airports: median {median_ms:.0f} ms, at most {most_ms:.0f} ms of CPU")
    for what, codes in sorted(found.items()):
        print(f"{what}: {len(codes)} ({' '.join(codes[:20])})")
    print(f"With any of these: {len({code for codes in found.values() for code in codes})}")
    return any(what.startswith("Fault") for what in found)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
