"""Time of importing layouts, the share of stands that reach a runway, and the world's apt.dat.

python benchmarks/layouts.py [FOLDER]

The folder holds layout files, and is ../shared/samples/layouts unless given. The world's file is
made up. Times are of the processor.
"""

import sys
import tempfile
import time
import tracemalloc
from dataclasses import replace
from pathlib import Path
from statistics import median

from dman_gui.files.airports import airport_from_data, load_airport, write_airport
from dman_gui.files.layouts import read_layout
from dman_gui.rules.ground.network import network_of

SAMPLES = Path(__file__).resolve().parents[2] / "shared" / "samples" / "layouts"
RUNS = 3
WORLD_AIRPORTS = 35_000


def timed(function, *arguments):
    start = time.process_time()
    result = function(*arguments)
    return time.process_time() - start, result


def share_that_reaches(layout):
    """Of the stands, to the runway end that fewest reach without taxiing along a runway."""
    network = network_of(layout)

    def reaches(stand, runway):
        best = network.routes(stand, runway)[:1]
        return any(not any(layout.edges[n].along_runway for n in route.edges) for route in best)

    ends = [end.name for strip in layout.runways for end in strip.ends]
    counts = [sum(reaches(stand, end) for stand in layout.stands) for end in ends]
    return min(counts) / max(1, len(layout.stands))


def measure_file(path, folder):
    runs = [timed(read_layout, path) for _ in range(RUNS)]
    layout, saved = runs[0][1].layout, folder / "airport.toml"
    airport = airport_from_data({"runways": [layout.runways[0].ends[0].name]})
    write_airport(replace(airport, layout=layout), saved)
    # With another credit it is read afresh, and not remembered from the writing.
    saved.write_bytes(saved.read_bytes().replace(b'credit = "', b'credit = "x'))
    print(
        f"{path.name:22} {median(seconds for seconds, _ in runs):8.2f} {len(layout.edges):6,} "
        f"{len(layout.stands):7} {share_that_reaches(layout):6.0%} "
        f"{saved.stat().st_size / 1000:9.0f} {timed(load_airport, saved)[0]:10.3f}"
    )


def write_world(path):
    corners = "".join(f"111 {49.999 - n / 1e6:.8f} {8 + n % 2 / 1e3:.8f}\n" for n in range(330))
    rows = (
        "100 45 1 0 0.25 1 3 0 09 50.0 8.0 0 0 3 0 0 0 27 50.0 8.04 0 0 3 0 0 0\n"
        f"110 1 0.25 0 Apron\n{corners}113 49.998 7.999\n\n"
    )
    with path.open("w") as file:
        file.write("I\n1200 Made up\n\n")
        for number in range(WORLD_AIRPORTS):
            file.write(f"1 0 0 0 X{number} Field\n1302 city Town\n{rows}")
        file.write("99\n")


def measure_world(path):
    write_world(path)
    last = f"X{WORLD_AIRPORTS - 1}"
    seconds, imported = timed(read_layout, path, last)
    assert imported.code == last
    tracemalloc.start()
    read_layout(path, last)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(
        f"The last of {WORLD_AIRPORTS:,} airports in {path.stat().st_size / 1e6:.0f} MB: "
        f"{seconds:.1f} s, with at most {peak / 1e6:.0f} MB in memory"
    )


def main():
    samples = Path(sys.argv[1]) if sys.argv[1:] else SAMPLES
    with tempfile.TemporaryDirectory() as folder:
        print("file                   import s  edges  stands  reach  saved kB  opening s")
        for path in sorted(samples.glob("*")):
            measure_file(path, Path(folder))
        measure_world(Path(folder, "apt.dat"))


if __name__ == "__main__":
    main()
