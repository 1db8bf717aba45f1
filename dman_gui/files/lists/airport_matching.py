"""Matching a list's flights to an airport: its spellings, and a fix for those without one."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache, partial

from dman_gui.files.fixes import FixFinder
from dman_gui.files.lists.fields import Field
from dman_gui.files.lists.listing import Listing
from dman_gui.files.lists.wake_letters import WakeLetters
from dman_gui.files.toml import DataError, known_name, known_spelling
from dman_gui.model.airport import Airport
from dman_gui.model.flight import Arrival, Flight
from dman_gui.model.messages import Message, Plural, some_of
from dman_gui.rules.patterns import matches


class AirportMatcher:
    """Gives each flight of a listing the airport's own runway, fix, wake and apron names."""

    def __init__(self, airport: Airport, listing: Listing) -> None:
        self._airport = airport
        self._listing = listing
        # In a plan, an empty fix means that the flight was planned without one.
        self._derives_fixes = not (Field.FIX in listing.columns and Field.TTOT in listing.columns)
        self._spelling = cache(known_spelling)
        self._runways, self._fixes = tuple(airport.runways), tuple(airport.fixes)
        self._aprons = tuple(apron.name for apron in airport.taxi.aprons)
        stands = [stand for apron in airport.taxi.aprons for stand in apron.stands]
        self._has_stand = cache(partial(matches, patterns=stands))
        self._finder = FixFinder(airport)
        self.fix_of_sid = self._finder.of_sid
        letters = listing.found.get(Field.WAKE)
        self.wakes = WakeLetters(airport, listing.flights, letters.name if letters else "")

    def departure(self, flight: Flight) -> Flight:
        """Raises `InputError` for a runway or fix that the airport lacks."""
        runway = flight.runway and self._known(flight, Field.RUNWAY, flight.runway, self._runways)
        if flight.allowed_runways:
            allowed = (
                self._known(flight, Field.ALLOWED_RUNWAYS, name, self._runways)
                for name in flight.allowed_runways
            )
            flight = replace(flight, allowed_runways=tuple(dict.fromkeys(allowed)))
        fix, sid = flight.fix, flight.sid
        if fix and not self._spelling(fix, self._fixes) and self.fix_of_sid(fix):
            fix, sid = self.fix_of_sid(fix), sid or fix
        elif fix:
            fix = self._known(flight, Field.FIX, fix, self._fixes)
        elif self._derives_fixes:
            fix = self._finder.of(flight)
        wake = flight.wake and self.wakes.letter(flight.type, flight.wake)
        apron = self._spelling(flight.apron, self._aprons) or flight.apron
        apron = apron or self._apron_named_as_stand(flight.stand)
        if (runway, fix, wake, apron) == (flight.runway, flight.fix, flight.wake, flight.apron):
            return flight
        return replace(flight, runway=runway, fix=fix, sid=sid, wake=wake, apron=apron)

    def arrival(self, arrival: Arrival) -> Arrival:
        runway = self._spelling(arrival.runway, self._runways)
        return replace(arrival, runway=runway) if runway else arrival

    def notices(self, flights: Collection[Flight]) -> Iterator[Message]:
        """About the flights that `departure` returned."""
        airport = self._airport
        flights = [flight for flight in flights if flight.state.sequenced]
        named = {flight.id for flight in self._listing.flights if flight.fix}
        derived = [flight for flight in flights if flight.fix and flight.id not in named]
        if by_dest := sum(not self.fix_of_sid(flight.sid) for flight in derived):
            yield Plural(
                "list.fix-by-destination",
                "The fix of {count:,} flight comes from the destination.",
                "The fix of {count:,} flights comes from the destination.",
                by_dest,
            )
        if sids := [f.sid for f in flights if f.sid and not f.fix]:
            yield Message(
                "list.unknown-sids",
                "{icao} has no fix for the SIDs {sids}.",
                icao=airport.icao,
                sids=some_of(sids),
            )
        if without_fix := [flight.callsign for flight in flights if not flight.fix]:
            names = (
                ""
                if len(without_fix) == len(flights)
                else Message("list.bracketed-names", " ({names})", names=some_of(without_fix))
            )
            yield Plural(
                "list.no-fix",
                "No fix, and so no fix interval, for {count:,} flight{names}.",
                "No fix, and so no fix interval, for {count:,} flights{names}.",
                len(without_fix),
                names=names,
            )
        if len(airport.runways) > 1 and (
            without_runway := sum(not (f.runway or f.allowed_runways or f.fix) for f in flights)
        ):
            yield Plural(
                "list.no-runway",
                "No runway for {count:,} flight, so the first runway is used.",
                "No runway for {count:,} flights, so the first runway is used.",
                without_runway,
            )
        yield from self.wakes.notices()
        if aprons := [f.apron for f in flights if f.apron and f.apron not in self._aprons]:
            yield Message(
                "list.unknown-aprons",
                "{icao} has no taxi times for the aprons {aprons}.",
                icao=airport.icao,
                aprons=some_of(aprons),
            )
        if self._aprons and (stands := [f.stand for f in flights if self._is_off_aprons(f)]):
            yield Message(
                "list.unknown-stands",
                "{icao} has no apron for the stands {stands}.",
                icao=airport.icao,
                stands=some_of(stands),
            )

    def _is_off_aprons(self, flight: Flight) -> bool:
        placed = flight.apron or flight.position or self._has_stand(flight.stand)
        return bool(flight.stand) and not placed

    def _apron_named_as_stand(self, stand: str) -> str:
        """Lists often have one column for where a flight is parked, whichever it names."""
        return "" if self._has_stand(stand) else self._spelling(stand, self._aprons)

    def _known(self, flight: Flight, field: Field, name: str, known: tuple[str, ...]) -> str:
        kind = Field.RUNWAY if field is Field.ALLOWED_RUNWAYS else field
        try:
            return self._spelling(name, known) or known_name(name, known, kind)
        except DataError as error:
            raise self._listing.error(
                Message(
                    "list.at-airport",
                    "at {icao} {cause}",
                    icao=self._airport.icao,
                    cause=error.cause,
                ),
                flight,
                field,
            ) from None
