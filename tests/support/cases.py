"""The lists in tests/cases, with their known optima."""

import csv
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dman_gui.files.airports import load_airport
from dman_gui.files.lists import read_list
from dman_gui.files.samples import find_sample
from dman_gui.model.settings import Settings

CASES = Path(__file__).parents[1] / "cases"
_SAMPLES = {"kewr-2013-04-15.csv": "newark-day", "zspd-published.csv": "pudong-paper"}


class Known(NamedTuple):
    flights: str
    airport: str
    max_shift: int | None
    fcfs_delay_s: int
    optimal_delay_s: int

    def load(self, **settings):
        return load(self.flights, self.airport, max_shift=self.max_shift, **settings)


def load(flights, airport="zspd.toml", folder=CASES, **settings):
    if flights in _SAMPLES:
        scenario = find_sample(Path(_SAMPLES[flights])).load()
    else:
        rules = folder / airport
        airport = load_airport(rules if rules.exists() else rules.stem)
        scenario = read_list(folder / flights, airport).scenario
    return replace(scenario, settings=Settings(**settings))


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


KNOWN = [
    Known(flights, airport, None if shift == "none" else int(shift), int(fcfs), int(best))
    for flights, airport, shift, fcfs, best in map(dict.values, rows(CASES / "optima.csv"))
]
DAYS = [known for known in KNOWN if known.flights.startswith("k")]
PEAKS = [known for known in KNOWN if known.flights.startswith("peak")]
