"""Made-up traffic on a layout, flown by the simulated tower and watched from outside.

The watcher sees only the tracks and the plan, and shares no code with the simulator.
"""

from copy import deepcopy
from dataclasses import dataclass, field
from itertools import combinations
from math import cos, dist, radians, sin
from random import Random

from shapely import LineString, MultiLineString, Point

from dman_gui.files.wake import load_scheme
from dman_gui.model.airport import Airport, DependentRunways, Fix, Runway
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.ground import Phase
from dman_gui.model.scenario import Scenario
from dman_gui.model.sizes import size_of
from dman_gui.rules.ground.network import network_of
from dman_gui.simulation.tower import Tower
from tests.support.building import at

START = at("0800")
# Length and span in metres, from the makers' published figures.
BODIES = {"E190": (36.2, 28.7), "A320": (37.6, 35.8), "A321": (44.5, 35.8), "B763": (54.9, 47.6)}
BODIES |= {"B789": (62.8, 60.1), "B77W": (73.9, 64.8), "A388": (72.7, 79.8)}
_FLEET = ["A320"] * 9 + ["A321", "E190"] * 2 + ["B763", "B789", "B789", "B77W", "B77W", "A388"]
_FAST = (Phase.ROLLING, Phase.LANDING)
_ON_RUNWAY_M = 60
_REHEARSAL_S = 600


REAL_AIRPORTS = {
    "Heathrow": ("EGLL.dat", {"27R": 40}, {"27L": 38}, ()),
    "Paris": ("LFPG.dat", {"27L": 28, "26R": 32}, {"27R": 28, "26L": 30}, ()),
    "Zurich": ("LSZH.overpass.json", {"28": 26, "16": 6}, {"14": 30}, (("28", "16"),)),
}
"""Each with its file, its departures and arrivals an hour, and its runways that cross."""


def busy_hour(layout, departures, arrivals, seed, minutes=60, crossing=(), measures=()):
    """`departures` and `arrivals` give each runway's flights an hour."""
    random, network = Random(seed), network_of(layout)
    free = random.sample(layout.stands, len(layout.stands))

    def stand_for(kind, reaches):
        size = size_of(kind)
        usable = [s for s in free if s.max_size >= size] or free
        stand = next(s for s in usable if reaches(s, size))
        free[:] = [s for s in free if dist(s.position, stand.position) > 70]
        return stand

    flights, ready_at, landings, stands = [], {}, [], {}
    for runway, rate in departures.items():
        for _ in range(rate * minutes // 60):
            number, kind = len(flights) + 1, random.choice(_FLEET)
            stand = stand_for(kind, lambda s, size, r=runway: network.routes(s, r, size))
            eobt = START + 300 * random.randrange(minutes // 5)
            ready_at[number] = eobt + round(random.triangular(-120, 280, 0))
            fields = {"type": kind, "runway": runway, "stand": stand.name, "eobt": eobt}
            fix = f"{runway}{random.choice('NESW')}"
            flights.append(Flight(id=number, callsign=f"OUT{number}", fix=fix, **fields))
    for runway, rate in arrivals.items():
        for place in range(rate * minutes // 60):
            number, kind = 1000 + len(landings), random.choice(_FLEET)
            stands[number] = stand_for(
                kind, lambda s, size, r=runway: network.routes_in(r, s, size)
            )
            eldt = START + place * 3600 // rate + random.randint(0, 10)
            landings.append(
                Arrival(id=number, callsign=f"IN{number}", eldt=eldt, runway=runway, type=kind)
            )
    airport = Airport(
        icao="ZZZZ",
        runways={name: Runway(name=name, min_interval_s=60) for name in departures},
        wake=load_scheme("recat-eu"),
        fixes={f.fix: Fix(name=f.fix, interval_s=120) for f in flights},
        dependent_runways=tuple(
            DependentRunways(runways=pair, interval_s=60, arrivals=True) for pair in crossing
        ),
        layout=layout,
    )
    day = {"flights": tuple(flights), "arrivals": tuple(landings), "now": START - 180}
    return Tower(Scenario(airport=airport, measures=measures, **day), ready_at, stands, seed)


@dataclass
class Watch:
    faults: list = field(default_factory=list)
    least_apart_m: float = 1000
    most_moving: int = 0


def watch(tower, hours=3):
    scenario, seen = tower.day.scenario, Watch()
    types = {each.id: each.type for each in (*scenario.flights, *scenario.arrivals)}
    runways = [LineString([end.position for end in s.ends]) for s in tower.ground.layout.runways]
    deadline = tower.ground.now + hours * 3600
    while not tower.is_finished and not seen.faults:
        before = [p for p in tower.plan.flights if p.flight.atot is None]
        tower.advance()
        tracks = [
            t for t in tower.ground.tracks() if t.phase not in (Phase.ON_FINAL, Phase.CLIMBING)
        ]
        seen.most_moving = max(seen.most_moving, len(tracks))
        _watch_bodies(tracks, types, seen)
        _watch_runways(tracks, runways, seen)
        _watch_order(before, tower.day.scenario.by_id, seen)
        if tower.ground.now % _REHEARSAL_S == 0:
            _rehearse(tower, seen)
        if tower.ground.now > deadline:
            seen.faults.append(f"deadlock: {[(t.id, t.phase.name) for t in tracks]}")
    return seen


def _body(track, kind):
    (x, y), (length_m, span_m) = track.position, BODIES[kind]
    east, north = sin(radians(track.heading)), cos(radians(track.heading))
    lines = (east * length_m / 2, north * length_m / 2), (north * span_m / 2, -east * span_m / 2)
    return MultiLineString([[(x - dx, y - dy), (x + dx, y + dy)] for dx, dy in lines]).convex_hull


def _watch_bodies(tracks, types, seen):
    for one, other in combinations(tracks, 2):
        if dist(one.position, other.position) < 90:
            apart_m = _body(one, types[one.id]).distance(_body(other, types[other.id]))
            seen.least_apart_m = min(seen.least_apart_m, apart_m)
            if not apart_m:
                seen.faults.append(
                    f"{one.id} {one.phase.name} overlaps {other.id} {other.phase.name}"
                )


def _watch_runways(tracks, runways, seen):
    """Nothing may be on a runway ahead of an aircraft that is rolling or landing on it."""
    for fast in (track for track in tracks if track.phase in _FAST):
        place = Point(fast.position)
        east, north = sin(radians(fast.heading)), cos(radians(fast.heading))
        for runway in runways:
            (x1, y1), (x2, y2) = runway.coords
            is_along = abs(east * (x2 - x1) + north * (y2 - y1)) > 0.999 * runway.length
            for other in tracks if is_along and runway.distance(place) < 10 else ():
                dx, dy = (b - a for a, b in zip(fast.position, other.position, strict=True))
                is_ahead = east * dx + north * dy > 0
                if is_ahead and runway.distance(Point(other.position)) < _ON_RUNWAY_M:
                    seen.faults.append(
                        f"{other.id} {other.phase.name} is ahead of {fast.id} {fast.phase.name}"
                    )


def _watch_order(before, flights, seen):
    for place, planned in enumerate(before):
        flight = flights[planned.flight.id]
        ahead = [p.flight.id for p in before[:place] if p.runway == planned.runway]
        if flight.atot is not None and ahead:
            seen.faults.append(f"{flight.id} left before {ahead[0]}")


def _rehearse(tower, seen):
    """On a copy, the aircraft that have pushed must all leave in the order of the plan as it is."""
    layout = tower.ground.layout
    ground = deepcopy(tower.ground, {id(layout): layout})
    ground.landings.clear()
    waiting = [p for p in tower.plan.flights if p.flight.id in ground.departures]
    deadline = ground.now + 3 * 3600
    while waiting and ground.now < deadline:
        for planned in {p.runway: p for p in reversed(waiting)}.values():
            ground.line_up(planned.flight.id, ground.now)
            if ground.take_off(planned.flight.id):
                waiting.remove(planned)
        ground.advance()
    if waiting:
        seen.faults.append(f"the plan cannot be flown: {waiting[0].flight.id} is never next")
