"""Time and memory of reading flight lists, which should both grow in step with the rows.

python benchmarks/importing.py [ROWS ...]
"""

import csv
import json
import sys
import tempfile
import time
import tracemalloc
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path

import openpyxl

from dman_gui.files.airports import load_airport
from dman_gui.files.lists import read_list

HEADER = ["callsign", "type", "runway", "fix", "apron", "dest", "eobt"]


def made_up_rows(count):
    routes = [("34", "HSN"), ("35R", "PIKAS"), ("34", "ODULO"), ("35R", "NXD")]
    for number in range(count):
        eobt = datetime(2026, 1, 1) + timedelta(seconds=97 * number)
        yield [f"TST{number}", "A320", *routes[number % 4], "7L", "ZBAA", eobt]


def write_list(path, count):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        for row in (HEADER, *made_up_rows(count)):
            sheet.append(row)
        book.save(path)
    elif path.suffix == ".json":
        records = [dict(zip(HEADER, row, strict=True)) for row in made_up_rows(count)]
        path.write_text(json.dumps(records, default=str))
    else:
        with path.open("w", newline="") as file:
            csv.writer(file).writerows([HEADER, *made_up_rows(count)])


def measure(path, airport, count):
    """Seconds, the longest wait between two progress reports, and peak megabytes."""
    reports = [time.perf_counter()]
    imported = read_list(path, airport, progress=lambda *_: reports.append(time.perf_counter()))
    reports.append(time.perf_counter())
    assert len(imported.scenario.flights) == count
    tracemalloc.start()
    read_list(path, airport)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return reports[-1] - reports[0], max(b - a for a, b in pairwise(reports)), peak / 1e6


def main():
    airport = load_airport("zspd")
    print("format    rows  seconds  µs/row  longest silence (s)  peak MB")
    with tempfile.TemporaryDirectory() as folder:
        for extension in ("csv", "json", "xlsx"):
            for count in map(int, sys.argv[1:] or [5_000, 50_000]):
                path = Path(folder, f"list.{extension}")
                write_list(path, count)
                seconds, silence, peak = measure(path, airport, count)
                print(
                    f"{extension:6} {count:7,} {seconds:8.2f} {seconds / count * 1e6:7.0f} "
                    f"{silence:20.2f} {peak:8.1f}"
                )


if __name__ == "__main__":
    main()
