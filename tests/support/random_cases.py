"""Seeded small cases in which each rule can be switched on alone or with the others."""

from dataclasses import replace
from random import Random

from dman_gui.model.airport import (
    Airport,
    DependentRunways,
    Fix,
    FixPair,
    RouteGroup,
    Runway,
    Stability,
    Taxi,
)
from dman_gui.model.errors import ConflictError
from dman_gui.model.flight import Arrival, Flight, FlightState
from dman_gui.model.measures import (
    Closure,
    Deicing,
    DeicingPlace,
    LowVisibility,
    Mdi,
    RunwayChange,
    StartupStop,
)
from dman_gui.model.memory import Memory, Targets
from dman_gui.model.scenario import Scenario
from dman_gui.model.settings import Settings
from dman_gui.model.times import Period
from dman_gui.model.wake import WakeScheme
from dman_gui.rules.decisions import pin_breaches
from dman_gui.rules.validity import validate_scenario
from tests.support.building import PAPER_WAKE, at

START = at("0800")
STATIC_RULES = (
    *("weights", "odd_wake", "unknown_type", "intersection", "fix_pair", "dependent"),
    *("ctot", "pin", "closure", "startup_stop", "mdi", "low_visibility", "deicing", "arrivals"),
    *("opposite_ends", "one_way", "route_groups", "speed_groups", "mdi_by_both", "lift"),
)
RULES = (*STATIC_RULES, "runway_change", "clock", "ready_first")


def random_case(seed, rules=(), most=6):
    random = Random(f"{seed}{rules}")
    while True:
        case = _case(random, set(rules), most)
        try:
            validate_scenario(case)
        except ConflictError:
            continue
        if not pin_breaches(case):
            return case


def random_rules(seed, among=RULES):
    random = Random(seed)
    return tuple(rule for rule in among if random.random() < 0.3)


def _case(random, rules, most):
    needs_two = rules & {"dependent", "opposite_ends", "runway_change"}
    runways = ("A", "B")[: 2 if needs_two else random.randint(1, 2)]
    spread, grid = random.choice([(0, 1), (4, 60), (3, 300), (500, 1), (12, 120)])
    flights = [
        _flight(random, rules, number, runways, START + grid * random.randint(0, spread))
        for number in range(1, random.randint(2, most) + 1)
    ]
    arrivals = [
        Arrival(id=100 + n, callsign=f"IN{n}", eldt=_time(random), runway=runway)
        for n, runway in enumerate(random.choices([*runways, "36"], k=4 * ("arrivals" in rules)))
    ]
    case = Scenario(
        airport=_airport(random, rules, runways),
        flights=tuple(flights),
        arrivals=tuple(arrivals),
        measures=tuple(_measures(random, rules, runways)),
        settings=Settings(
            window_s=None,
            max_shift=random.choice([None, None, 0, 1, 2, 2]),
            ready_first="ready_first" in rules,
        ),
    )
    return _under_way(random, case) if "clock" in rules else case


def _time(random):
    return START + 500 + random.randrange(0, 800, random.choice([1, 20]))


def _period(random):
    start = _time(random)
    return Period(start, start + random.randint(30, 600))


def _airport(random, rules, runways):
    def table():
        return tuple(tuple(random.choice([0, 30, 60, 200]) for _ in "HML") for _ in "HML")

    wake = (
        WakeScheme(categories=tuple("HML"), seconds=table()) if "odd_wake" in rules else PAPER_WAKE
    )
    holds_for_landings = random.random() < 0.5
    dependent = DependentRunways(
        runways=(*runways, "18") if holds_for_landings else runways,
        interval_s=random.choice([0, 40, 100]),
        wake=random.random() < 0.5,
        arrivals=holds_for_landings,
    )
    return Airport(
        icao="ZZZZ",
        runways={
            name: Runway(
                name=name,
                min_interval_s=random.choice([0, 60, 90]),
                after_arrival_s=45,
                opposite="B" if name == "A" and "opposite_ends" in rules else "",
            )
            for name in runways
        },
        wake=replace(wake, intersection_seconds=table()) if "intersection" in rules else wake,
        fixes={
            name: Fix(name=name, interval_s=random.choice([120, 180, 300]), sids=(f"{name}1A",))
            for name in "XYZ"
        },
        **_route_rules(random, rules, runways),
        dependent_runways=(dependent,) * ("dependent" in rules),
        opposite_interval_s=random.choice([0, 120, 120]),
        taxi=Taxi(default_s=600),
        slot_window_s=random.choice([(300, 600), (120, 480)]) if "ctot" in rules else (300, 600),
        stability=Stability(
            move_price_s=random.choice([30, 120, 400]), runway_buffer_s=random.choice([0, 100])
        ),
    )


def _route_rules(random, rules, runways):
    only = random.choice([None, (runways[0], runways[-1])])
    pairs = {
        "fix_pair": FixPair(fixes=("X", "Y"), interval_s=150, runways=only),
        "one_way": FixPair(fixes=("Z", "X"), interval_s=210, runways=only, one_way=True),
    }
    members = {
        "P": {"fixes": ("X",), "runways": runways[:1]},
        "Q": {"fixes": ("X", "Y")},
        "R": {"sids": ("X2*", "W1A")},
    }
    groups = tuple(
        RouteGroup(name=name, **keys, interval_s={g: random.choice([0, 60, 240]) for g in members})
        for name, keys in members.items()
    )
    speeds = random.choice(
        [(("AT7*",), ("DH8D", "AT76"), ("A320",)), (("AT7*",), ("*",), ("A320",))]
    )
    return {
        "fix_pairs": tuple(pair for rule, pair in pairs.items() if rule in rules),
        "route_groups": groups * ("route_groups" in rules),
        "speed_groups": speeds * ("speed_groups" in rules),
    }


def _flight(random, rules, number, runways, eobt):
    def sometimes(rule, value, otherwise=None):
        return value if rule in rules and random.random() < 0.4 else otherwise

    return Flight(
        id=number,
        callsign=f"F{number}",
        wake=sometimes("unknown_type", "", random.choice("MMMMHL")),
        runway=random.choice(runways),
        fix=random.choice(["X", "X", "Y", "Z", ""]),
        dest=random.choice(["ZBAA", "ZBAD", "VHHH"]),
        eobt=eobt,
        taxi_s=sometimes("startup_stop", 480),
        weight=sometimes("weights", random.choice([0.5, 1.25, 2, 3, 7]), 1),
        intersection=sometimes("intersection", True, False),
        intersection_name=sometimes("intersection", "N7", ""),
        sid=random.choice(["", "X1A", "X2B", "W1A"]) if "route_groups" in rules else "",
        type=random.choice(["AT72", "AT76", "DH8D", "A320", ""]) if "speed_groups" in rules else "",
        ctot=sometimes("ctot", _time(random) + random.choice([-700, -500, 300])),
        slot_window_s=sometimes("ctot", (60, 300)),
        pin=sometimes("pin", _time(random) + 200) if number % 2 else None,
        state=sometimes("ready_first", FlightState.READY, FlightState.PLANNED),
    )


def _measures(random, rules, runways):
    if "closure" in rules:
        for start, end in (_period(random), _period(random)):
            yield Closure(runway=random.choice(runways), start=start, end=end)
    if "startup_stop" in rules:
        start, end = _period(random)
        yield StartupStop(start=start - 600, end=end - 600)
    if "mdi" in rules:
        period = random.choice([Period(), _period(random), _period(random)])
        yield Mdi(interval_s=360, dests=("ZB*",), fixes=random.choice([(), ("Z",)]), period=period)
    if "low_visibility" in rules:
        only = random.choice([(), runways[:1]])
        yield LowVisibility(interval_s=200, runways=only, period=_period(random))
    if "mdi_by_both" in rules:
        period = random.choice([Period(), _period(random)])
        yield Mdi(interval_s=420, fixes=("X", "Y"), dests=("ZB*",), needs_both=True, period=period)
    for _ in range(random.randint(1, 2) if "lift" in rules else 0):
        start, end = _period(random)
        period = Period(random.choice([start, start, None]), random.choice([end, end, None]))
        fixes = random.choice([("X",), ("X",), ("X", "Y")])
        yield Mdi(interval_s=random.choice([0, 100, 150]), fixes=fixes, lifts=True, period=period)
    if "deicing" in rules:
        place = random.choice(list(DeicingPlace))
        yield Deicing(place=place, duration_s=200, detour_s=70, callsigns=("F[135]",))
    if "runway_change" in rules:
        yield RunwayChange(
            at=_time(random), old=("A",), new=("B",), takes_s=random.choice([0, 200])
        )


def _under_way(random, case):
    """Each flight has targets from an earlier plan, and may have moved on since."""
    now = START + random.randint(0, 200)
    flights, targets = [], {}
    for flight in case.flights:
        start = flight.eobt + random.choice([-420, 0, 0, 30, 74, 200, 400, 700])
        tsat = random.choice([None, *[start - start % 60] * 4])
        targets[flight.id] = Targets(flight, flight.runway, 600, start + 600, start, tsat)
        progress = [
            {"state": FlightState.READY, "asrt": now - 10},
            {"state": FlightState.APPROVED, "asat": now - 20},
            {"state": FlightState.OFF_BLOCK, "aobt": now - 50},
            {"state": FlightState.OFF_BLOCK, "aobt": now - 700},
            {"state": FlightState.AT_RUNWAY, "at_runway_since": now},
            {"state": FlightState.AIRBORNE, "atot": now},
            {"state": FlightState.SUSPENDED},
        ]
        flights.append(replace(flight, **random.choice(progress + [{}] * 9)))
    memory = Memory(targets=targets, measures=case.measures)
    return replace(case, flights=tuple(flights), now=now, memory=memory)
