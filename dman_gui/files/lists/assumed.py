"""An airport for a list that came without one."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from dman_gui.files.airports import ASSUMED_NAME, builtin_airports, load_airport, load_rules
from dman_gui.files.lists.airport_matching import AirportMatcher
from dman_gui.files.lists.listing import Listing
from dman_gui.files.places import find_place, same_airport
from dman_gui.files.toml import known_spelling, name_key
from dman_gui.files.wake import load_scheme
from dman_gui.files.wording import SEMICOLON
from dman_gui.files.world import find_aerodrome
from dman_gui.model.airport import UNNAMED_RUNWAY, Airport, Fix, Runway
from dman_gui.model.flight import Flight
from dman_gui.model.messages import Message, joined, some_of
from dman_gui.model.runway_names import end_key
from dman_gui.model.times import MINUTE
from dman_gui.rules.routes import sid_stem

_RUNWAY_INTERVAL_S = 60
_FIX_INTERVAL_S = 120
_NO_CODE = "ZZZZ"


def airport_for(listing: Listing) -> tuple[Airport, Message]:
    """A built-in airport that the list fits, or else one made from it; and a notice of which."""
    for name in builtin_airports():
        if _fits(listing, load_rules(name)):
            airport = load_airport(name)
            assumption = Message(
                "list.assumed-builtin",
                "the built-in {name} is used, which the list fits: {title}",
                name=name,
                title=airport.name,
            )
            break
    else:
        airport = _build(listing)
        assumption = _assumed_rules(airport)
    return airport, Message(
        "list.airport-assumed", "No airport was given, so {assumption}.", assumption=assumption
    )


def with_listed_fixes(airport: Airport, listing: Listing) -> tuple[Airport, list[Message]]:
    """An airport that has no fixes takes those of the list; and a notice if it does.

    Without a layout it takes none from SIDs alone: it then plans such a list with no fix intervals.
    """
    if airport.fixes or not (airport.layout or any(flight.fix for flight in listing.flights)):
        return airport, []
    fixes = _listed_fixes(listing.flights, airport.runways, "")
    notice = Message(
        "list.fixes-taken",
        "{icao} has no fixes, so it takes those of the list, with an assumed {seconds} s on each: "
        "{fixes}.",
        icao=airport.icao,
        seconds=_FIX_INTERVAL_S,
        fixes=some_of(fixes),
    )
    return (replace(airport, fixes=fixes), [notice]) if fixes else (airport, [])


def with_listed_direction(airport: Airport, listing: Listing) -> Airport:
    """The first runway of a new airport is a guess, so it gives way to the list's busiest.

    Otherwise the flights that name no runway could leave against those that do.
    """
    is_new = airport.layout and airport.configurations and not airport.fixes
    named = Counter(known_spelling(flight.runway, airport.runways) for flight in listing.flights)
    if not is_new or not named.pop("", 0) or not named or next(iter(airport.runways)) in named:
        return airport
    busiest = named.most_common(1)[0][0]
    return replace(airport, runways={busiest: airport.runways[busiest], **airport.runways})


def airport_to_offer(listing: Listing) -> str:
    """The code of the list's origin, if the table of airports has it with the list's runways."""
    aerodrome = find_aerodrome(listing.home)
    if aerodrome is None:
        return ""
    ends = {end.name for strip in aerodrome.runways for end in strip.ends}
    if not set(map(end_key, _named_runways(listing.flights))) <= ends:
        return ""
    # A built-in airport's name would give that, and the list does not fit it.
    return next((code for code in aerodrome.codes if code.lower() not in builtin_airports()), "")


def _fits(listing: Listing, airport: Airport) -> bool:
    runways = set(_named_runways(listing.flights))
    routes = {flight.fix or flight.sid for flight in listing.flights} - {""}
    matcher = AirportMatcher(airport, listing)
    if not all(known_spelling(runway, airport.runways) for runway in runways):
        return False
    if not all(matcher.fix_of_sid(route) for route in routes):
        return False
    if listing.home:
        return same_airport(listing.home, airport.icao)
    # One runway number proves nothing: many airports have a 34.
    return bool(routes) or len(runways) > 1


def _build(listing: Listing) -> Airport:
    flights = listing.flights
    runways = _distinct(_named_runways(flights)) or [UNNAMED_RUNWAY]
    place = find_place(listing.home)
    return Airport(
        icao=place.icao if place else _NO_CODE,
        name=Message("airport-name.assumed-rules", "{name} (assumed rules)", name=place.name)
        if place
        else ASSUMED_NAME,
        runways={name: Runway(name=name, min_interval_s=_RUNWAY_INTERVAL_S) for name in runways},
        wake=load_scheme("icao"),
        fixes=_listed_fixes(flights, runways, runways[0]),
    )


def _listed_fixes(
    flights: Sequence[Flight], runways: Collection[str], default_runway: str
) -> dict[str, Fix]:
    # A flight that names no runway goes where the others to its fix do.
    usual = {name_key(f.fix or sid_stem(f.sid)): f.runway for f in reversed(flights) if f.runway}
    return {
        name: Fix(
            name=name,
            interval_s=_FIX_INTERVAL_S,
            runway=known_spelling(usual.get(name_key(name), ""), runways) or default_runway,
        )
        for name in _distinct(flight.fix or sid_stem(flight.sid) for flight in flights)
    }


def _named_runways(flights: Iterable[Flight]) -> Iterator[str]:
    return (name for f in flights for name in (f.runway, *f.allowed_runways) if name)


def _distinct(names: Iterable[str]) -> list[str]:
    first: dict[str, str] = {}
    for name in filter(None, names):
        first.setdefault(name_key(name), name)
    return list(first.values())


def _assumed_rules(airport: Airport) -> Message:
    runways = (
        Message("list.assumed-one-runway", "one runway")
        if UNNAMED_RUNWAY in airport.runways
        else Message("list.assumed-runways", "runway {names}", names=some_of(airport.runways))
    )
    rules = [
        Message(
            "list.assumed-runway-interval",
            "{runways}, with at least {seconds} s between take-offs",
            runways=runways,
            seconds=_RUNWAY_INTERVAL_S,
        ),
        Message("list.assumed-wake", "ICAO wake separation"),
    ]
    if airport.other_ends:
        rules.append(
            Message(
                "list.assumed-opposite-interval",
                "at least {seconds} s between the two ends of a runway",
                seconds=airport.opposite_interval_s,
            )
        )
    if airport.fixes:
        rules.append(
            Message(
                "list.assumed-fix-interval",
                "{seconds} s on each fix ({fixes})",
                seconds=_FIX_INTERVAL_S,
                fixes=some_of(airport.fixes),
            )
        )
    rules.append(
        Message(
            "list.assumed-taxi",
            "{minutes} min of taxiing where the list gives none",
            minutes=airport.taxi.default_s // MINUTE,
        )
    )
    return Message(
        "list.assumed-rules", "these rules are assumed: {rules}", rules=joined(rules, SEMICOLON)
    )
