"""Filling in what the search knows about each flight: its times, its queue and its costs."""

from collections.abc import Sequence
from math import gcd

import numpy as np

from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time
from dman_gui.rules.departures import Departure
from dman_gui.rules.priority import search_weight
from dman_gui.rules.queues import Queue, QueuedFlight
from dman_gui.rules.targets import TargetSetter
from dman_gui.solver.problem import NEVER, NONE, Ints, Records, places
from dman_gui.solver.schedule import AllowedTimes


def relative(time: Time, origin: Time) -> int:
    return min(max(time - origin, -NEVER), NEVER)


def fill_times(
    flights: Records, departures: Sequence[Departure], allowed: AllowedTimes, origin: Time
) -> None:
    profiles = flights["profile"].tolist()
    slots = [None if d.slot and d.is_stuck else d.slot for d in departures]
    flights["etot"] = [departure.delay_from - origin for departure in departures]
    flights["release"] = [
        allowed(profile, d.earliest - origin)
        for profile, d in zip(profiles, departures, strict=True)
    ]
    flights["latest"] = NEVER - 1
    flights["slot_end"] = [relative(slot.closes, origin) if slot else NEVER for slot in slots]


def fill_queues(flights: Records, scenario: Scenario, queued: Sequence[QueuedFlight]) -> None:
    limit, first = scenario.settings.max_shift, len(scenario.airport.runways)
    numbers: dict[Queue, int] = {}
    queues = np.array(
        [
            numbers.setdefault(queue, first + len(numbers)) if queue and limit is not None else NONE
            for *_, queue in queued
        ],
        np.int32,
    )
    flights["queue"] = np.where(queues == NONE, flights["runway"], queues)
    flights["max_shift"] = np.where(queues == NONE, NEVER, min(limit or 0, NEVER))
    flights["rank"] = places(flights["queue"])


def fill_weights(
    flights: Records, scenario: Scenario, departures: Sequence[Departure]
) -> tuple[Ints, int]:
    """Returns the flights' own weights, and the unit of both kinds."""
    own = [departure.flight.milliweight for departure in departures]
    searched = own
    if scenario.now is not None or scenario.settings.ready_first:
        searched = [search_weight(scenario, departure) for departure in departures]
    unit = gcd(1000, *own, *searched)
    flights["weight"] = np.array(searched, np.int64) // unit
    return np.array(own, np.int64) // unit, unit


def fill_windows(
    flights: Records, scenario: Scenario, departures: Sequence[Departure], origin: Time
) -> None:
    price_s, setter = scenario.airport.stability.move_price_s, TargetSetter(scenario)
    for index, departure in enumerate(departures if price_s and scenario.now is not None else ()):
        if window := setter.ttot_window(departure):
            flight = flights[index]
            flight["price"] = price_s * flight["weight"]
            flight["window_first"] = relative(window[0], origin)
            flight["window_last"] = relative(window[1], origin)
