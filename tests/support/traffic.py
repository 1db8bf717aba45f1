"""Made-up traffic on any layout, and a plain watch on the tracks that the map would draw."""

from cmath import phase
from dataclasses import replace
from itertools import combinations
from math import degrees, dist
from random import Random

from dman_gui.live.day import LiveDay
from dman_gui.model.airport import Taxi
from dman_gui.model.day import Day
from dman_gui.model.flight import Arrival
from dman_gui.model.ground import Phase
from dman_gui.rules.tracks import SPAN_S, Tracks
from tests.support.building import PAPER_WAKE, at, flight, plain_airport, scenario

_TYPES = (("A320", "M"), ("B738", "M"), ("E190", "M"), ("A321", "M"), ("B77W", "H"))
_FLYING = (Phase.ON_FINAL, Phase.CLIMBING)


def outcome_of(case):
    return LiveDay(Day.of(case)).replan()


def busy_hour(layout, departures, landings=(), count=36, seed=1):
    """Two flights in three have a stand. A landing comes every 150 s on each of `landings`."""
    draw = Random(seed)
    stands = [stand for stand in layout.stands if stand.node is not None and stand.max_size >= "C"]
    draw.shuffle(stands)
    flights = []
    for number in range(count):
        type_, wake = draw.choice(_TYPES)
        fields = {"type": type_, "wake": wake, "runway": departures[number % len(departures)]}
        stand = stands[number].name if number % 3 and number < len(stands) else ""
        eobt = at("0800") + 300 * draw.randrange(12)
        flights.append(flight(f"TST{101 + 7 * number}", eobt=eobt, stand=stand, **fields))
    times = [(runway, at("0800") + 150 * n) for runway in landings for n in range(32)]
    arrivals = tuple(
        Arrival(id=1000 + n, callsign=f"ARR{n}", eldt=eldt, runway=runway, type="A320")
        for n, (runway, eldt) in enumerate(times)
    )
    airport = plain_airport(60, departures, wake=PAPER_WAKE, taxi=Taxi(default_s=780))
    return scenario(*flights, airport=replace(airport, layout=layout), arrivals=arrivals)


def frames(outcome, step_s=2):
    """Each moment of the plan with its tracks, as the slider would go through them."""
    flights, tracks = outcome.plan.flights, None
    first = min(planned.start_at for planned in flights) // SPAN_S * SPAN_S
    for moment in range(first - 3 * SPAN_S, flights[-1].ttot + SPAN_S, step_s):
        if tracks is None or not tracks.covers(moment):
            start = moment // SPAN_S * SPAN_S
            tracks = Tracks(outcome, outcome.scenario.airport.layout, start, tracks)
        yield moment, tracks.at(moment)


def faults(layout, tracks):
    """Aircraft that touch, or that share a runway with one that rolls or lands."""
    for one, other in combinations(tracks, 2):
        if dist(one.position, other.position) < 0.85 * (one.size.radius_m + other.size.radius_m):
            yield "overlap", one, other
    for fast in (track for track in tracks if track.phase in (Phase.ROLLING, Phase.LANDING)):
        for strip in layout.runways:
            if _is_on(strip, fast) and _is_aligned(strip, fast):
                others = (t for t in tracks if t is not fast and t.phase not in _FLYING)
                yield from (("incursion", fast, other) for other in others if _is_on(strip, other))


def _axis(strip):
    start, end = (complex(*end.position) for end in strip.ends)
    return start, end - start


def _is_on(strip, track):
    start, axis = _axis(strip)
    place = (complex(*track.position) - start) / axis * abs(axis)
    return 0 <= place.real <= abs(axis) and abs(place.imag) < strip.width_m / 2 + 10


def _is_aligned(strip, track):
    angle = 90 - degrees(phase(_axis(strip)[1]))
    return abs((track.heading - angle + 90) % 180 - 90) < 10
