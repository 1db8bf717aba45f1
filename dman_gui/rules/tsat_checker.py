"""Judges the TSATs of a list from any source. Those of flights that have started are history."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from dman_gui.model.flight import TSAT_WINDOW_S
from dman_gui.model.messages import Message, some_of
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE, Time, duration, hhmmss
from dman_gui.rules.breaches import Breach, Rule, in_startup_stop
from dman_gui.rules.departures import Departure, resolve, stand_deicing_s
from dman_gui.rules.starts import starting_at, startup_stops, stops_at


class ListedStart(NamedTuple):
    """When a list has a flight start."""

    tsat: Time
    start_at: Time | None = None
    """On a running day, the exact start time. The TSAT is then only a promise of ±5 min."""

    @property
    def time(self) -> Time:
        return self.tsat if self.start_at is None else self.start_at

    @property
    def name(self) -> str:
        if self.start_at is None:
            return f"TSAT {hhmmss(self.tsat)}"
        return Message("breach.start-time", "the start time {time}", time=hhmmss(self.start_at))


def with_tsat_breaches(
    breaches: Sequence[Breach],
    scenario: Scenario,
    ttots: Mapping[int, Time],
    starts: Mapping[int, ListedStart],
) -> list[Breach]:
    """The breaches of the TTOTs, and then those of the TSATs."""
    # A TSAT tells better than the TTOT less the taxi time whether a flight starts in a stop.
    found = [
        b for b in breaches if b.rule is not Rule.STARTUP_STOP or b.flight_ids[0] not in starts
    ]
    stops = startup_stops(scenario)
    must_move = {breach.flight_ids[-1] for breach in found}
    for departure, start in _yet_to_start(scenario, starts):
        ttot = ttots[departure.flight.id]
        found += islice(_too_early(scenario, departure, start), 1)
        if departure.flight.id not in must_move:
            found += _too_late(starting_at(departure, start.time), start, ttot)
        found += [
            in_startup_stop((ttot, departure), stop, stop.end - start.time)
            for stop in stops_at(departure, stops, start.time)
        ]
    return found


def tsat_notices(
    scenario: Scenario, ttots: Mapping[int, Time], starts: Mapping[int, ListedStart]
) -> Iterator[Message]:
    """About TSATs that break no rule, but serve their flights badly."""
    outdated, waiting = [], []
    longest_wait_s = scenario.airport.stability.runway_buffer_s + TSAT_WINDOW_S
    for departure, start in _yet_to_start(scenario, starts):
        if abs(start.time - start.tsat) > TSAT_WINDOW_S:
            outdated.append(departure.flight.callsign)
        at_runway = start.time + starting_at(departure, start.time).taxi_s
        if ttots[departure.flight.id] - at_runway > longest_wait_s:
            waiting.append(departure.flight.callsign)
    if outdated:
        yield Message(
            "check.outdated-tsats",
            "The TSAT is over 5 min from the start time, and is still to be revised: {flights}.",
            flights=some_of(outdated),
        )
    if waiting:
        yield Message(
            "check.early-tsats",
            "Started so early as to wait over {wait} at the runway: {flights}.",
            wait=duration(longest_wait_s),
            flights=some_of(waiting),
        )


def _yet_to_start(
    scenario: Scenario, starts: Mapping[int, ListedStart]
) -> list[tuple[Departure, ListedStart]]:
    judged = (d for d in (resolve(scenario) if starts else ()) if not d.flight.state.started)
    return [(d, starts[d.flight.id]) for d in judged if d.flight.id in starts]


def _too_early(scenario: Scenario, departure: Departure, start: ListedStart) -> Iterator[Breach]:
    flight, ready = departure.flight, departure.etot - departure.taxi_s
    # De-icing that is announced later may move the start time and leave the TSAT.
    off_block = ready - stand_deicing_s(scenario, flight)
    for judged, limit in ((start, ready), (ListedStart(start.tsat), off_block)):
        if (early_s := limit - judged.time) > _rounding_s(judged.time):
            text = Message(
                "breach.tsat-early",
                "{flight} has {start}, {seconds} s before it can be ready ({time})",
                flight=flight.callsign,
                start=judged.name,
                seconds=early_s,
                time=hhmmss(limit),
            )
            yield Breach(Rule.START_UP, (flight.id,), early_s, text)


def _too_late(departure: Departure, start: ListedStart, ttot: Time) -> Iterator[Breach]:
    if (late_s := start.time + departure.taxi_s - ttot) > _rounding_s(start.time):
        text = Message(
            "breach.tsat-late",
            "{flight} has {start}, {seconds} s too late to taxi for {taxi} and take off at {ttot}",
            flight=departure.flight.callsign,
            start=start.name,
            seconds=late_s,
            taxi=duration(departure.taxi_s),
            ttot=hhmmss(ttot),
        )
        yield Breach(Rule.START_UP, (departure.flight.id,), late_s, text)


def _rounding_s(time: Time) -> int:
    """A whole minute may have been rounded either way."""
    return 0 if time % MINUTE else MINUTE - 1
