"""A run's figures, and its score against the optimiser's. docs/instructor.md gives the formula."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from dman_gui.model.flight import FlightState
from dman_gui.model.times import HOUR, MINUTE, Time
from dman_gui.training.aircraft import QUEUE_FACTOR, Aircraft
from dman_gui.training.clearances import separation_breaches
from dman_gui.training.simulation import Simulation

SLOT_COST_S = 30 * MINUTE
ALLOWANCE_S = 30
"""Added to both costs for each flight, so that a few seconds matter little in light traffic."""
TSAT_SHARE = 0.1
STOPPED_POINTS = 5


@dataclass(frozen=True, slots=True, kw_only=True)
class Figures:
    """The measurements of one run."""

    flights: int
    departed: int
    total_delay_s: int
    queue_s: int
    """Waiting with engines running."""
    throughput_per_hour: float
    slots: int
    slots_missed: int
    started: int
    started_on_tsat: int
    stopped_clearances: int
    separation_breaches: int
    cost_s: int


class Result(NamedTuple):
    """A run with its figures and its score."""

    run: Simulation
    figures: Figures
    score: int


def result_of(run: Simulation, optimiser: Figures) -> Result:
    figures = figures_of(run)
    return Result(run, figures, score(figures, optimiser))


def figures_of(simulation: Simulation) -> Figures:
    """Aircraft that are still waiting count with what they have lost so far."""
    everyone, now = all_aircraft(simulation), simulation.now
    takeoffs = [a.atot for a in simulation.departed if a.atot is not None]
    span_s = max(takeoffs, default=0) - min(takeoffs, default=0)
    return Figures(
        flights=len(everyone) + simulation.flights_to_come,
        departed=len(takeoffs),
        total_delay_s=sum(a.delay_s(now) for a in everyone),
        queue_s=sum(a.queue_s(now) for a in everyone),
        throughput_per_hour=round((len(takeoffs) - 1) * HOUR / span_s, 1) if span_s else 0.0,
        slots=sum(a.flight.ctot is not None for a in everyone),
        slots_missed=sum(a.missed_slot(now) for a in everyone),
        started=sum(a.asat is not None for a in everyone),
        started_on_tsat=sum(a.on_tsat for a in everyone),
        stopped_clearances=len(simulation.stopped),
        separation_breaches=len(separation_breaches(simulation.exercise, everyone)),
        cost_s=cost_s(everyone, now),
    )


def all_aircraft(simulation: Simulation) -> list[Aircraft]:
    return [*simulation.departed, *simulation.aircraft.values()]


def as_planned(simulation: Simulation) -> list[Aircraft]:
    """The aircraft with the times that the current plan expects. It uses no future event."""
    expected = list(simulation.departed)
    for aircraft in simulation.aircraft.values():
        planned = simulation.planned(aircraft)
        if planned is None:
            continue
        could_start, aobt = aircraft.could_start, aircraft.aobt
        arrived = aircraft.state is FlightState.AT_RUNWAY
        expected.append(
            replace(
                aircraft,
                could_start=planned.etot - planned.taxi_s if could_start is None else could_start,
                aobt=planned.start_at if aobt is None else aobt,
                taxi_s=aircraft.taxi_s if arrived else planned.taxi_s,
                flight=replace(aircraft.flight, atot=planned.ttot),
            )
        )
    return expected


def expected_cost_s(simulation: Simulation) -> int:
    return cost_s(as_planned(simulation), simulation.now)


def cost_s(aircraft: Sequence[Aircraft], now: Time) -> int:
    thousandths = sum(a.flight.milliweight * a.delay_s(now) for a in aircraft)
    others = (QUEUE_FACTOR * a.queue_s(now) + SLOT_COST_S * a.missed_slot(now) for a in aircraft)
    return round(thousandths / 1000) + sum(others)


def score(run: Figures, optimiser: Figures) -> int:
    """From 0 to 100. Only a run that costs no more than the optimiser's gets 100."""
    if not run.departed:
        return 0
    allowance_s = ALLOWANCE_S * run.flights
    efficiency = min(1, (optimiser.cost_s + allowance_s) / (run.cost_s + allowance_s))
    compliance = 1 - TSAT_SHARE * (1 - run.started_on_tsat / run.started)
    points = 100 * efficiency * compliance * (run.departed / run.flights)
    return max(0, int(points) - STOPPED_POINTS * run.stopped_clearances)
