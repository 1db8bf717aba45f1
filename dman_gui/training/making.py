"""New exercises: from a scenario, from a recorded run, or from made-up traffic."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count
from random import Random

from dman_gui.model.airport import Airport
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Flight
from dman_gui.model.measures import Deicing, TaxiwayClosure
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Settings
from dman_gui.model.times import DAY, HOUR, MINUTE, Time
from dman_gui.model.wake import UNKNOWN_WAKE
from dman_gui.rules.departures import Departure, resolve
from dman_gui.rules.timing import round_down
from dman_gui.training.exercise import Exercise, tobt_of
from dman_gui.training.recording import Recording
from dman_gui.training.validity import LONGEST_S

MAX_FLIGHTS = 2000
MAX_RATE = 200
MADE_UP = Message("traffic.made-up", "The traffic is made up.")
USUAL_FLEET = {"A320": 5.0, "B738": 4.0, "A333": 1.5, "B77W": 1.0}

_LEAD_IN_S = 3 * MINUTE
_AIRLINES = ("AFR", "BAW", "CCA", "CES", "CSN", "DLH", "JAL", "KAL", "KLM", "SAS", "SIA", "UAE")


@dataclass(frozen=True, slots=True, kw_only=True)
class TrafficMix:
    """The rate and the mix of the departures to make up."""

    start: Time
    rate: float
    """Departures an hour."""
    length_s: int
    fleet: Mapping[str, float] = field(default_factory=lambda: USUAL_FLEET)
    """Each aircraft type's share."""
    fixes: Mapping[str, float] = field(default_factory=dict)
    """Each fix's share; empty shares the traffic equally among the airport's."""
    seed: int = 1


def generate(airport: Airport, traffic: TrafficMix) -> tuple[Flight, ...]:
    """Exactly as many flights as the rate gives, at random whole minutes so that they bunch."""
    number = round(traffic.rate * traffic.length_s / HOUR)
    if not (traffic.rate <= MAX_RATE and traffic.length_s <= DAY and 1 <= number <= MAX_FLIGHTS):
        raise InputError(
            Message(
                "traffic.out-of-range",
                "this gives {number:,} flights; it must give 1 to {most:,}, "
                "at up to {rate} an hour for up to a day",
                number=number,
                most=MAX_FLIGHTS,
                rate=MAX_RATE,
            )
        )
    if unknown := traffic.fixes.keys() - airport.fixes.keys():
        raise InputError(
            Message(
                "traffic.no-fix", "{icao} has no fix {fix}", icao=airport.icao, fix=min(unknown)
            )
        )
    draw = Random(traffic.seed).random
    fixes = traffic.fixes or dict.fromkeys(airport.fixes, 1.0) or {"": 1.0}
    minutes = sorted(int(draw() * traffic.length_s / MINUTE) for _ in range(number))
    return tuple(
        Flight(
            id=index,
            callsign=_AIRLINES[int(draw() * len(_AIRLINES))] + str(100 + int(4 * (index + draw()))),
            type=_pick(traffic.fleet, draw()),
            fix=_pick(fixes, draw()),
            eobt=traffic.start + minute * MINUTE,
        )
        for index, minute in enumerate(minutes, 1)
    )


def parse_mix(text: str) -> dict[str, float]:
    """For example, "A320=3 B77W" gives A320 three shares and B77W one."""
    mix = {}
    for part in text.upper().replace(",", " ").split():
        name, equals, share = part.partition("=")
        try:
            mix[name] = float(share) if equals else 1.0
        except ValueError:
            mix[name] = 0.0
        if not (name and 0 < mix[name] <= 1e6):
            raise InputError(
                Message(
                    "traffic.bad-share",
                    "{part!r} is not a name with a share above zero, such as A320=3",
                    part=part,
                )
            )
    return mix


def from_traffic(airport: Airport, traffic: TrafficMix) -> Exercise:
    title = Message(
        "traffic.title", "{icao} at {rate:g} an hour", icao=airport.icao, rate=traffic.rate
    )
    scenario = Scenario(airport=airport, flights=generate(airport, traffic), title=title)
    return replace(from_scenario(scenario), credit=MADE_UP)


def from_scenario(scenario: Scenario) -> Exercise:
    """Every flight starts again on its stand. One with an actual ready time calls at that time."""
    plain = replace(
        scenario,
        measures=tuple(m for m in scenario.measures if not isinstance(m, Deicing | TaxiwayClosure)),
        flights=tuple(f for f in scenario.flights if f.state.sequenced),
    )
    if not 1 <= len(plain.flights) <= MAX_FLIGHTS:
        raise InputError(
            Message(
                "exercise.flight-count",
                "an exercise needs 1 to {most:,} departures, not {number:,}",
                most=MAX_FLIGHTS,
                number=len(plain.flights),
            )
        )
    departures = resolve(plain)
    names = _unique(departure.flight.callsign for departure in departures)
    flights = tuple(map(_on_stand, departures, names, count(1)))
    actuals = (d.flight.aobt if d.flight.asrt is None else d.flight.asrt for d in departures)
    ready = {name: time for name, time in zip(names, actuals, strict=True) if time is not None}
    start = usual_start(flights, ready)
    if max(map(tobt_of, flights)) - start > LONGEST_S:
        raise InputError(
            Message("exercise.too-long", "the flights of an exercise must lie within two days")
        )
    known = Scenario(
        airport=scenario.airport,
        flights=flights,
        arrivals=scenario.arrivals,
        measures=scenario.measures,
        configuration=scenario.configuration,
        settings=Settings(max_shift=scenario.settings.max_shift),
    )
    title = scenario.title or Message(
        "exercise.untitled", "{icao} exercise", icao=scenario.airport.icao
    )
    return Exercise(name=title, title=title, scenario=known, start=start, ready=ready)


def from_recording(recording: Recording) -> Exercise:
    """The same traffic and level of help, with the events that were injected."""
    return replace(recording.exercise, seed=recording.seed, help=recording.help)


def usual_start(flights: Sequence[Flight], ready: Mapping[str, Time]) -> Time:
    first = min([*map(tobt_of, flights), *ready.values()])
    return round_down(first, MINUTE) - _LEAD_IN_S


def _pick(shares: Mapping[str, float], draw: float) -> str:
    left = draw * sum(shares.values())
    for name, share in shares.items():
        left -= share
        if left < 0:
            return name
    return next(iter(shares))


def _unique(callsigns: Iterable[str]) -> list[str]:
    """A callsign that comes again gets a number: CCA101, CCA101/2."""
    taken: dict[str, None] = {}
    for callsign in map(str.upper, callsigns):
        names = (callsign if n == 1 else f"{callsign}/{n}" for n in count(1))
        taken[next(name for name in names if name not in taken)] = None
    return list(taken)


def _on_stand(departure: Departure, callsign: str, flight_id: int) -> Flight:
    old = departure.flight
    own_taxi = old.taxi_s is not None or old.etot is not None or old.position is not None
    return Flight(
        id=flight_id,
        callsign=callsign,
        type=old.type,
        wake=departure.wake if old.wake == departure.wake != UNKNOWN_WAKE else "",
        runway=old.runway,
        fix=old.fix,
        sid=old.sid,
        dest=old.dest,
        apron=old.apron,
        stand=old.stand,
        intersection=old.intersection,
        intersection_name=old.intersection_name,
        eobt=departure.etot - departure.taxi_s,
        taxi_s=departure.taxi_s if own_taxi else None,
        ctot=old.ctot,
        slot_window_s=old.slot_window_s,
        weight=old.weight,
    )
