"""What no airport has: signs that a list was misread, each with its likely cause and remedy."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from dman_gui.files.lists.codeshares import codeshare_field, is_past_chance, likely_codeshares
from dman_gui.files.lists.columns.answers import reading, reading_label
from dman_gui.files.lists.columns.required import callsign_answers
from dman_gui.files.lists.fields import ACTUAL_TIMES, Field
from dman_gui.files.lists.listing import Listing, ready_time
from dman_gui.files.lists.mapping import Answer
from dman_gui.files.places import same_airport
from dman_gui.model.airport import Airport
from dman_gui.model.flight import Flight
from dman_gui.model.messages import Message, Plural, some_of
from dman_gui.model.times import DAY, HOUR, Time, to_datetime

_FAR_APART_S = 5 * HOUR
_LONE_S = 6 * HOUR
_LONE_IN_SHORT_LIST_S = 3 * HOUR
_FEWEST_FOR_REPEATS = 20
_MOST_REPEATS_A_DAY = 4
_SHORTEST_GAP_S = 60
_LONGEST_QUEUE_S = HOUR
_FAR_ABOVE = 1.5
_COMMON_TYPE = "A320"


class Doubt(NamedTuple):
    """Something unlikely in a list that could be read. The plan is still made."""

    text: Message
    answers: tuple[Answer, ...] = ()
    """Other readings that would remove it, best first."""


def find_doubts(
    listing: Listing, flights: Sequence[Flight], airport: Airport, contradictions: Sequence[str]
) -> tuple[Doubt, ...]:
    """Gravest first. `contradictions` names the flights whose wake letter is not their type's."""
    waiting = [flight for flight in flights if flight.state.sequenced and flight.atot is None]
    # A list to be checked may have nothing but its TTOTs.
    times = [listing.ttots.get(flight.id) or ready_time(flight) for flight in waiting]
    codeshares = list(_codeshares(listing, waiting))
    return (
        *_all_flown(listing, flights),
        *codeshares,
        *_few_callsigns(listing, waiting, times),
        *_other_airport(listing, airport),
        *_wake_letters(contradictions),
        *_taxi_times(listing, waiting),
        *_times_far_apart(waiting),
        *_lone_flights(waiting, times),
        *(() if codeshares else _demand(times, airport)),
        *_unknown_types(listing, waiting, airport),
    )


def _all_flown(listing: Listing, flights: Sequence[Flight]) -> Iterator[Doubt]:
    flown = sum(flight.atot is not None for flight in flights)
    is_record = flown > len(flights) / 2 and Field.STATE not in listing.columns
    if (is_record or flown == len(flights)) and not listing.ttots:
        text = Message(
            "doubt.flown",
            "{flown:,} of {all:,} flights have an actual take-off time, so they are not planned. "
            "If this is a record of a past day, leave its actual times unread.",
            flown=flown,
            all=len(flights),
        )
        unread = [field for field in ACTUAL_TIMES if field in listing.columns]
        yield Doubt(text, (reading(Message("doubt.plan-afresh", "Plan them afresh"), [], unread),))


def _codeshares(listing: Listing, flights: Sequence[Flight]) -> Iterator[Doubt]:
    field = codeshare_field(listing.columns)
    # A codeshare has no flight plan of its own.
    has_none = listing.found.mapping.merge_codeshares or listing.table.has_flight_plans
    count = 0 if has_none else likely_codeshares(flights, field)
    if is_past_chance(count, len(flights), field):
        text = Plural(
            "doubt.codeshares",
            "{count:,} flight has the time and {field} of another, so it is probably a codeshare. "
            "Merging codeshares keeps one of each.",
            "{count:,} flights have the time and {field} of another, so they are probably "
            "codeshares. Merging codeshares keeps one of each.",
            count,
            field=field,
        )
        label = Message("doubt.merge", "Keep one of each")
        yield Doubt(text, (Answer(label, "--merge-codeshares", {"merge_codeshares": True}),))


def _few_callsigns(
    listing: Listing, flights: Sequence[Flight], times: Sequence[Time]
) -> Iterator[Doubt]:
    daily = {(flight.callsign, time // DAY) for flight, time in zip(flights, times, strict=True)}
    if len(flights) >= max(_FEWEST_FOR_REPEATS, _MOST_REPEATS_A_DAY * len(daily)):
        text = Message(
            "doubt.few-callsigns",
            "{count:,} flights share a few callsigns ({names}), so column {column} is probably "
            "something else, such as the airline. Name the column that has the callsigns.",
            count=len(flights),
            names=some_of(flight.callsign for flight in flights),
            column=listing.table.names[listing.columns[Field.CALLSIGN]],
        )
        yield Doubt(text, tuple(callsign_answers(listing.found)))


def _other_airport(listing: Listing, airport: Airport) -> Iterator[Doubt]:
    if listing.airport and listing.home and not same_airport(listing.home, airport.icao):
        yield Doubt(
            Message(
                "doubt.planned-elsewhere",
                "The list is of {home}, but is planned at {airport}. Check that the airport is "
                "the right one.",
                home=listing.home,
                airport=airport.icao,
            )
        )


def _wake_letters(contradictions: Sequence[str]) -> Iterator[Doubt]:
    if contradictions:
        text = Message(
            "doubt.wake-letters",
            "The wake letter contradicts the type, and is used in its place: {flights}. If the "
            "letters are wrong, leave them unread.",
            flights=some_of(contradictions),
        )
        label = Message("doubt.go-by-types", "Go by the types")
        yield Doubt(text, (reading(label, [], [Field.WAKE]),))


def _taxi_times(listing: Listing, flights: Sequence[Flight]) -> Iterator[Doubt]:
    def is_odd(flight: Flight) -> bool:
        taxi_s = flight.taxi_s
        if taxi_s is None and flight.etot is not None and flight.eobt is not None:
            taxi_s = flight.etot - flight.eobt
        return taxi_s is not None and not 0 < taxi_s <= HOUR

    names = some_of(flight.callsign for flight in flights if is_odd(flight))
    etot = listing.found.get(Field.ETOT)
    if names and Field.TAXI_MIN in listing.columns:
        text = Message(
            "doubt.taxi-unit",
            "The taxi time is 0 or over an hour: {names}. If that column is not in minutes, "
            "leave it unread.",
            names=names,
        )
        label = Message("doubt.airports-taxi", "Use the airport's taxi times")
        yield Doubt(text, (reading(label, [], [Field.TAXI_MIN]),))
    elif names and etot and not listing.ttots:
        text = Message(
            "doubt.etot-as-tobt",
            "The ETOT leaves a taxi time of 0 or over an hour: {names}. Column {column} is "
            "probably a new off-block time; if so, read it as the TOBT.",
            names=names,
            column=etot.name,
        )
        label = reading_label(Field.TOBT)
        yield Doubt(text, (reading(label, [(Field.TOBT, etot)], [Field.ETOT]),))


def _times_far_apart(flights: Sequence[Flight]) -> Iterator[Doubt]:
    apart = [
        f.callsign
        for f in flights
        if f.eobt is not None
        and (f.tobt or f.ctot)
        and any(t is not None and abs(t - f.eobt) > _FAR_APART_S for t in (f.tobt, f.ctot))
    ]
    if apart:
        yield Doubt(
            Message(
                "doubt.times-far-apart",
                "A TOBT or CTOT is many hours from the EOBT: {names}. They are probably in "
                "different zones; if so, give each time its zone, as in 00:30Z.",
                names=some_of(apart),
            )
        )


def _lone_flights(flights: Sequence[Flight], times: Sequence[Time]) -> Iterator[Doubt]:
    """The first or last flight, if it is much further from the rest than they are apart."""
    if len(times) < 3:
        return
    ordered = sorted(times)
    gaps = [later - earlier for earlier, later in pairwise(ordered)]
    for end in (0, -1):
        others = gaps[1:-1] or [gaps[-1 - end]]
        is_far = gaps[end] >= _LONE_S or gaps[end] >= max(_LONE_IN_SHORT_LIST_S, sum(others))
        if is_far and gaps[end] > 3 * max(others):
            yield Doubt(
                Message(
                    "doubt.lone-flight",
                    "{flight} is {hours:,} hours from all other flights, at {time:%Y-%m-%d %H:%M}. "
                    "Its time or date is probably mistyped; if so, correct it in the list.",
                    flight=flights[times.index(ordered[end])].callsign,
                    hours=round(gaps[end] / HOUR),
                    time=to_datetime(ordered[end]),
                )
            )


def _demand(times: Sequence[Time], airport: Airport) -> Iterator[Doubt]:
    """Judged at the best rate that the runways could have, so that a real queue is not doubted."""
    rate = sum(HOUR / max(_SHORTEST_GAP_S, r.min_interval_s) for r in airport.runways.values())
    hourly = Counter(time // HOUR for time in times)
    free_at = queue_s = 0.0
    for hour in sorted(hourly):
        free_at = max(free_at, hour * HOUR) + hourly[hour] / rate * HOUR
        queue_s = max(queue_s, free_at - (hour + 1) * HOUR)
    if queue_s > _LONGEST_QUEUE_S and max(hourly.values()) > _FAR_ABOVE * rate:
        yield Doubt(
            Message(
                "doubt.demand",
                "Up to {count:,} flights an hour are to leave, and the runways take at most "
                "{rate:.0f}. The list probably holds arrivals, codeshares, other airports or "
                "other days, or the airport lacks a runway. Name the column that tells them "
                "apart, or give the airport.",
                count=max(hourly.values()),
                rate=rate,
            )
        )


def _unknown_types(
    listing: Listing, flights: Sequence[Flight], airport: Airport
) -> Iterator[Doubt]:
    scheme = airport.wake
    ids = {f.id for f in flights if f.wake not in scheme.categories and f.type not in scheme.types}
    unknown = len(ids)
    gap_s = max(map(max, scheme.seconds))
    if unknown > max(1, len(flights) / 2) and gap_s > min(
        r.min_interval_s for r in airport.runways.values()
    ):
        text = Message(
            "doubt.unknown-types",
            "{unknown:,} of {all:,} flights have no known type, so they get the longest wake gap: "
            "{seconds} s, or {rate} take-offs an hour. Add the types, or assume medium aircraft.",
            unknown=unknown,
            all=len(flights),
            seconds=gap_s,
            rate=HOUR // gap_s,
        )
        label = Message("doubt.assume-medium", "Take them as medium")
        medium = scheme.types.get(_COMMON_TYPE)
        answer = Answer(label, f"--default wake={medium}", {"defaults": {Field.WAKE: medium}})
        # A default fills only empty cells.
        helps = medium and not any(f.wake for f in listing.flights if f.id in ids)
        yield Doubt(text, (answer,) if helps else ())
