"""The lists that the benchmarks plan: seeded made-up traffic, and the cases of the tests."""

import csv
import statistics
import time
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from random import Random

from dman_gui.files.airports import load_airport
from dman_gui.files.lists import read_list
from dman_gui.files.samples import find_sample
from dman_gui.model.airport import Airport, Fix, Runway
from dman_gui.model.flight import Flight
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Settings
from dman_gui.model.times import HOUR, MINUTE, from_datetime
from dman_gui.model.wake import WakeScheme

CASES = Path(__file__).resolve().parents[1] / "tests" / "cases"
SHARED = Path(__file__).resolve().parents[2] / "shared" / "cases"
MIDNIGHT = from_datetime(datetime(2026, 1, 1))
DAYS = ("kewr-2013-04-15", "kjfk-2013-07-11", "klga-2013-09-12")
FREE_CHOICE = Settings(window_s=None, max_shift=None, choose_runways=True)

# Departures in each hour of a hub's day, relative to each other.
HUB_DAY = (1, 0, 0, 0, 0, 2, 8, 10, 10, 9, 8, 8, 8, 8, 8, 9, 9, 10, 9, 8, 7, 6, 4, 2)


def rows(path):
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def with_settings(scenario, **settings):
    return replace(scenario, settings=Settings(**settings))


def real_day(name):
    if name.startswith("kewr"):
        return find_sample(Path("newark-day")).load()
    return read_list(CASES / f"{name}.csv", load_airport(CASES / f"{name[:4]}.toml")).scenario


def known_peaks():
    """Name, scenario and known optimum of each peak row."""
    for row in rows(CASES / "optima.csv"):
        if row["flights"].startswith("peak"):
            shift = None if row["max_shift"] == "none" else int(row["max_shift"])
            scenario = read_list(CASES / row["flights"], load_airport("zspd")).scenario
            name = f"{row['flights'][:-4]}, shift {row['max_shift']}"
            scenario = with_settings(scenario, window_s=None, max_shift=shift)
            yield name, scenario, int(row["optimal_delay_s"])


def linate():
    """Other people's instances, so they are read only where they have been put."""
    folder = SHARED / "linate"
    for row in rows(folder / "optima.csv") if folder.is_dir() else ():
        scenario = read_list(folder / row["flights"], load_airport(folder / "liml.toml")).scenario
        scenario = with_settings(scenario, window_s=None, max_shift=None)
        yield f"Linate {row['flights'][:-4]}", scenario, int(row["optimal_weighted_delay_s"])


def from_any_runway(scenario):
    """With runway choice, and every flight allowed every runway."""
    runways = tuple(scenario.airport.runways)
    flights = tuple(replace(flight, allowed_runways=runways) for flight in scenario.flights)
    settings = replace(scenario.settings, choose_runways=True)
    return replace(scenario, flights=flights, settings=settings)


def peaks_with_choice():
    """The peaks that have no shift limit, for which alone the peers can choose runways."""
    for name, scenario, _ in known_peaks():
        if scenario.settings.max_shift is None:
            yield f"{name.split(',')[0]}, any runway", from_any_runway(scenario), None


def choices():
    """Name, scenario and known optimum of each row with runway choice."""
    for row in rows(CASES / "hard-optima.csv"):
        if row["flights"].startswith("choice"):
            scenario = read_list(CASES / row["flights"], load_airport("zspd")).scenario
            yield row["flights"][:-4], replace(scenario, settings=FREE_CHOICE), int(row["best"])


def alp():
    """The landing instances of xgillard/ddo, each with its published optimum if it has one."""
    folder = SHARED / "alp"
    if folder.is_dir():
        optima = {r["instance"]: int(r["optimal_delay_s"]) for r in rows(folder / "optima.csv")}
        for path in sorted(folder.glob("alp_*")):
            yield path.name, _alp_scenario(path), optima.get(path.name)


def _alp_scenario(path):
    """A class is a wake category, and a flight's earliest and latest times are its slot."""
    lines = [tuple(map(int, line.split())) for line in path.read_text().splitlines() if line]
    count, classes, runways = lines[0]
    wake = WakeScheme(categories=tuple(map(str, range(classes))), seconds=tuple(lines[1 + count :]))
    names = tuple(f"R{number + 1}" for number in range(runways))
    airport = Airport(icao="ALP", runways={name: Runway(name=name) for name in names}, wake=wake)
    flights = tuple(
        Flight(
            id=number,
            callsign=f"TST{number}",
            wake=str(category),
            allowed_runways=names,
            eobt=MIDNIGHT + earliest,
            taxi_s=0,
            ctot=MIDNIGHT + earliest,
            slot_window_s=(0, latest - earliest),
        )
        for number, (earliest, latest, category) in enumerate(lines[1 : 1 + count])
    )
    return Scenario(airport=airport, flights=flights, settings=FREE_CHOICE)


def peak(flights, runways, seed, max_shift=None):
    """40 an hour on each of Pudong's runways, filed to 5 minutes, any fix from any runway."""
    random, airport = Random(f"{flights} {runways} {seed}"), load_airport("zspd")
    length_s = flights * HOUR // (40 * runways)
    eobts = sorted(random.randrange(length_s) for _ in range(flights))
    routes = [(r, fix) for r in list(airport.runways)[:runways] for fix in airport.fixes]
    made = [_flight(random, n, 8 * HOUR + t, *random.choice(routes)) for n, t in enumerate(eobts)]
    settings = Settings(window_s=None, max_shift=max_shift)
    return Scenario(airport=airport, flights=tuple(made), settings=settings)


def hub_day(flights=1500, seed=1, crossing=0.1):
    """Four runways with four fixes each. A share of flights leaves from the next runway."""
    random, names = Random(seed), ("01L", "01R", "02L", "02R")
    fixes = {f"FIX{n}": Fix(name=f"FIX{n}", interval_s=180) for n in range(16)}
    airport = replace(
        load_airport("zspd"), runways={name: Runway(name=name) for name in names}, fixes=fixes
    )
    hours = random.choices(range(24), HUB_DAY, k=flights)
    made = []
    for number, eobt in enumerate(sorted(hour * HOUR + random.randrange(HOUR) for hour in hours)):
        fix = random.randrange(16)
        runway = names[(fix // 4 + (random.random() < crossing)) % 4]
        made.append(_flight(random, number, eobt, runway, f"FIX{fix}"))
    return Scenario(airport=airport, flights=tuple(made))


def _flight(random, number, second_of_day, runway, fix):
    return Flight(
        id=number,
        callsign=f"TST{number}",
        wake=random.choices("HML", (18, 81, 1))[0],
        runway=runway,
        fix=fix,
        eobt=MIDNIGHT + second_of_day // (5 * MINUTE) * 5 * MINUTE,
    )


def timed(work, repeats=15):
    """The result, and the median time of some runs. A slow one is not repeated."""
    seconds = []
    while len(seconds) < repeats and sum(seconds) < 1.5:
        began = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - began)
    return result, statistics.median(seconds)
