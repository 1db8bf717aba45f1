"""The paper's taxi analysis: the `[taxi]` table that best explains measured taxi times.

A history is a scenario in which `taxi_s` is what a flight really took. Flights without one still
count as traffic. Traffic is counted, and every prediction made, by the planner's own `TaxiTimes`.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dman_gui.model.airport import Apron, Taxi
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Flight
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, QUARTER_HOUR, Time
from dman_gui.rules.runways import intended_runway
from dman_gui.rules.taxi import TaxiTimes, parks_on, timed_apron

FEWEST_FLIGHTS = 10
"""For a time of its own from one apron to one runway."""
FOLDS = 5


class Errors(NamedTuple):
    """How far predicted taxi times are from measured ones."""

    mean_absolute_s: float
    root_mean_square_s: float


class HeldOut(NamedTuple):
    """The errors on days that were left out: of the fit, and of one mean taxi time for all."""

    fit: Errors
    constant: Errors


class Point(NamedTuple):
    """Means over a group of flights. The traffic is that of each flight's quarter-hour."""

    flights: int
    departures: float
    """The flight itself is one of them."""
    arrivals: float
    taxi_s: float
    fitted_s: float


@dataclass(frozen=True, kw_only=True)
class Calibration:
    """The fitted taxi times, with the figures that show how well they fit."""

    taxi: Taxi
    flights: int
    days: int
    held_out: HeldOut | None
    """None for a history of one day."""
    by_quarter_hour: dict[int, Point]
    """By the second of the day at which the quarter-hour begins, in order."""
    by_departures: dict[int, Point]
    """By the number of departures in the quarter-hour, in order."""
    fitted: tuple[tuple[str, str], ...]
    """The aprons and runways that had enough flights for a time of their own."""


class _Sample(NamedTuple):
    flight: Flight
    """Without its measured time, so that the rules have to predict it."""
    filed: Time
    apron: str
    runway: str
    others: int
    arrivals: int
    taxi_s: int


def calibrate(history: Scenario) -> Calibration:
    samples = _samples(history)
    if len(samples) < FEWEST_FLIGHTS:
        raise InputError(
            Message(
                "calibration.too-few",
                "a fit needs {needed} flights with a taxi time, and there are {count}",
                needed=FEWEST_FLIGHTS,
                count=len(samples),
            )
        )
    taxi = _fit(samples, history.airport.taxi)
    fitted_s = _predict(taxi, history, samples)
    return Calibration(
        taxi=taxi,
        flights=len(samples),
        days=len(_days(samples)),
        held_out=_held_out(samples, history),
        by_quarter_hour=_points(
            samples, fitted_s, lambda s: s.filed % DAY - s.filed % QUARTER_HOUR
        ),
        by_departures=_points(samples, fitted_s, lambda s: s.others + 1),
        fitted=tuple(_own_routes(samples)),
    )


def _samples(history: Scenario) -> list[_Sample]:
    others = _taxi_times(Taxi(default_s=0, per_departure_s=1, from_routes=False), history)
    arrivals = _taxi_times(Taxi(default_s=0, per_arrival_s=1, from_routes=False), history)
    samples = []
    for measured in history.flights:
        filed = measured.tobt if measured.eobt is None else measured.eobt
        if measured.taxi_s is None or filed is None or not measured.state.sequenced:
            continue
        flight = replace(measured, taxi_s=None, etot=None)
        runway = intended_runway(history, flight)
        apron = _apron(flight, runway, history.airport.taxi)
        traffic = (others.seconds(flight, runway), arrivals.seconds(flight, runway))
        samples.append(_Sample(flight, filed, apron, runway, *traffic, measured.taxi_s))
    return samples


def _apron(flight: Flight, runway: str, taxi: Taxi) -> str:
    """The apron whose time the planner would look up, or else the first that holds the flight."""
    holding = (apron for apron in taxi.aprons if parks_on(flight, apron))
    apron = timed_apron(taxi, flight, runway) or next(holding, None)
    return apron.name if apron else ""


def _taxi_times(taxi: Taxi, history: Scenario) -> TaxiTimes:
    return TaxiTimes(replace(history, airport=replace(history.airport, taxi=taxi)))


def _predict(taxi: Taxi, history: Scenario, samples: Sequence[_Sample]) -> list[int]:
    times = _taxi_times(taxi, history)
    return [times.seconds(sample.flight, sample.runway) for sample in samples]


def _own_routes(samples: Sequence[_Sample]) -> list[tuple[str, str]]:
    flown = Counter((sample.apron, sample.runway) for sample in samples if sample.apron)
    return sorted(route for route, flights in flown.items() if flights >= FEWEST_FLIGHTS)


def _fit(samples: Sequence[_Sample], known: Taxi) -> Taxi:
    """Least squares with one constant for each route. Rare routes keep their time in `known`."""
    routes = {route: index for index, route in enumerate(sorted({_route(s) for s in samples}))}
    route = np.array([routes[_route(sample)] for sample in samples])
    table = np.array([(s.others, s.arrivals, s.taxi_s) for s in samples], dtype=float)
    flights = np.bincount(route)
    means = np.column_stack([np.bincount(route, column) / flights for column in table.T])
    centred = table - means[route]
    slopes = _non_negative_slopes(centred[:, :2], centred[:, 2]).round(2)
    unimpeded = np.maximum(0, means[:, 2] - means[:, :2] @ slopes)

    own = {key: round(unimpeded[routes[key]]) for key in _own_routes(samples)}
    aprons = tuple(_with_times(apron, own) for apron in known.aprons)
    timed = {(apron.name, runway) for apron in aprons for runway in apron.taxi_s}
    on_default = flights * np.array([key not in timed for key in routes])
    weights = on_default if on_default.sum() >= FEWEST_FLIGHTS else flights
    return replace(
        known,
        from_routes=False,
        default_s=round(np.average(unimpeded, weights=weights)),
        per_departure_s=float(slopes[0]),
        per_arrival_s=float(slopes[1]),
        aprons=aprons,
    )


def _route(sample: _Sample) -> tuple[str, str]:
    return sample.apron, sample.runway


def _with_times(apron: Apron, own: dict[tuple[str, str], int]) -> Apron:
    fitted = {runway: taxi_s for (name, runway), taxi_s in own.items() if name == apron.name}
    return replace(apron, taxi_s={**apron.taxi_s, **fitted})


def _non_negative_slopes(
    traffic: NDArray[np.float64], taxi_s: NDArray[np.float64]
) -> NDArray[np.float64]:
    """Least squares with no negative slope, by trying each subset of the two slopes."""
    candidates = [np.zeros(2)]
    for free in ([0], [1], [0, 1]):
        slopes = np.zeros(2)
        slopes[free] = np.linalg.lstsq(traffic[:, free], taxi_s)[0]
        if (slopes >= 0).all():
            candidates.append(slopes)
    return min(candidates, key=lambda slopes: float(np.square(taxi_s - traffic @ slopes).sum()))


def _days(samples: Sequence[_Sample]) -> list[int]:
    return sorted({sample.filed // DAY for sample in samples})


def _held_out(samples: Sequence[_Sample], history: Scenario) -> HeldOut | None:
    """Whole days are left out, because flights of one day share its weather and its queues."""
    fold_of = {day: index % FOLDS for index, day in enumerate(_days(samples))}
    if len(fold_of) < 2:
        return None
    fit_misses: list[float] = []
    constant_misses: list[float] = []
    for fold in sorted(set(fold_of.values())):
        seen = [sample for sample in samples if fold_of[sample.filed // DAY] != fold]
        unseen = [sample for sample in samples if fold_of[sample.filed // DAY] == fold]
        predicted = _predict(_fit(seen, history.airport.taxi), history, unseen)
        constant = fmean(sample.taxi_s for sample in seen)
        fit_misses += (s.taxi_s - guess for s, guess in zip(unseen, predicted, strict=True))
        constant_misses += (sample.taxi_s - constant for sample in unseen)
    return HeldOut(_errors(fit_misses), _errors(constant_misses))


def _errors(misses: Sequence[float]) -> Errors:
    return Errors(fmean(map(abs, misses)), fmean(miss * miss for miss in misses) ** 0.5)


def _points(
    samples: Sequence[_Sample], fitted_s: Sequence[int], key: Callable[[_Sample], int]
) -> dict[int, Point]:
    groups = defaultdict(list)
    for sample, fitted in zip(samples, fitted_s, strict=True):
        groups[key(sample)].append((sample.others + 1, sample.arrivals, sample.taxi_s, fitted))
    return {
        value: Point(len(rows), *map(fmean, zip(*rows, strict=True)))
        for value, rows in sorted(groups.items())
    }
