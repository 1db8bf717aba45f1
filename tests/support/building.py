"""Small made-up scenarios."""

from datetime import datetime

from dman_gui.model.airport import Airport, Fix, Runway, Taxi
from dman_gui.model.flight import Flight
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Settings
from dman_gui.model.times import from_datetime, hhmm
from dman_gui.model.wake import WakeScheme

MIDNIGHT = from_datetime(datetime(2026, 1, 1))
PAPER_WAKE = WakeScheme(
    categories=("H", "M", "L"), seconds=((94, 114, 167), (74, 74, 136), (74, 74, 98))
)
NO_WAKE = WakeScheme(categories=("M",), seconds=((0,),))


def at(clock):
    """'0805' or '080530' on the test day."""
    return MIDNIGHT + int(clock[:2]) * 3600 + int(clock[2:4]) * 60 + int(clock[4:] or 0)


def plain_airport(interval_s=120, runways=("09",), fixes=None, **rules):
    """The same gap between any two flights on a runway, and 10 minutes of taxiing."""
    return Airport(
        icao="ZZZZ",
        runways={name: Runway(name=name, min_interval_s=interval_s) for name in runways},
        fixes={name: Fix(name=name, interval_s=s) for name, s in (fixes or {}).items()},
        **{"wake": NO_WAKE, "taxi": Taxi(default_s=600), **rules},
    )


def flight(callsign, tobt=None, **fields):
    return {"callsign": callsign, "wake": "M", "tobt": tobt and at(tobt), **fields}


def scenario(*flights, airport=None, settings=None, **fields):
    return Scenario(
        airport=airport or plain_airport(),
        flights=tuple(Flight(id=number, **data) for number, data in enumerate(flights, 1)),
        settings=settings or Settings(),
        **fields,
    )


def endless():
    """An exact search that is far out of reach."""
    fixes = {f"F{number}": 130 + 17 * number for number in range(9)}
    flights = (
        flight(
            f"X{n}", eobt=at("0900") + n, fix=f"F{n * n % 9}", runway="AB"[n % 2], weight=1 + n % 7
        )
        for n in range(120)
    )
    settings = Settings(window_s=None, max_shift=None)
    return scenario(*flights, airport=plain_airport(70, "AB", fixes), settings=settings)


def ids(scenario):
    return {flight.callsign: flight.id for flight in scenario.flights}


def ttots(plan):
    return {p.flight.callsign: hhmm(p.ttot).replace(":", "") for p in plan.flights}


def tsats(plan):
    return {p.flight.callsign: hhmm(p.tsat).replace(":", "") for p in plan.flights}
