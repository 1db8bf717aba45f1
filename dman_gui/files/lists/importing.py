"""From a file or a table to a scenario."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from dman_gui.files.lists.airport_matching import AirportMatcher
from dman_gui.files.lists.applying import apply_mapping
from dman_gui.files.lists.assumed import (
    airport_for,
    airport_to_offer,
    with_listed_direction,
    with_listed_fixes,
)
from dman_gui.files.lists.columns.unread import ask_about_unread
from dman_gui.files.lists.doubts import Doubt, find_doubts
from dman_gui.files.lists.fields import FLIGHT_TIMES
from dman_gui.files.lists.idle_options import no_effect
from dman_gui.files.lists.listing import Listing, error_with_skips, skipped_notices
from dman_gui.files.lists.mapping import ListMapping
from dman_gui.files.lists.skipping import Skipped, SkippedRows
from dman_gui.files.lists.sources import read_table
from dman_gui.files.lists.table import Table
from dman_gui.files.progress import Progress, reporting
from dman_gui.model.airport import Airport
from dman_gui.model.day import MAIN
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Flight
from dman_gui.model.messages import Message
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, Time
from dman_gui.rules.tsat_checker import ListedStart


@dataclass(frozen=True, kw_only=True)
class Imported:
    """A scenario that was read from a file, and what the user should know about the reading."""

    scenario: Scenario
    notices: tuple[Message, ...]
    """Everything that was doubted, and then guessed, assumed or skipped, as sentences."""
    doubts: tuple[Doubt, ...] = ()
    skipped: tuple[Skipped, ...]
    """Every skipped row; the notices name only the first few for each reason."""
    ttots: Mapping[int, Time]
    """The list's own take-off times, if it was read as a plan."""
    starts: Mapping[int, ListedStart] = field(default_factory=dict)
    on_today: bool = False
    """Neither the list nor its mapping has a date."""
    branch: str = MAIN
    """Which of a saved day's branches it is."""
    offered: str = ""
    """The code of an airport that could take the place of the one that was assumed."""

    def days_later(self, days: int) -> "Imported":
        """The same clock readings on another day."""
        seconds, scenario = days * DAY, self.scenario
        flights = tuple(_later(flight, seconds) for flight in scenario.flights)
        arrivals = tuple(replace(a, eldt=a.eldt + seconds) for a in scenario.arrivals)
        return replace(
            self,
            scenario=replace(scenario, flights=flights, arrivals=arrivals),
            ttots={key: ttot + seconds for key, ttot in self.ttots.items()},
            starts={
                key: ListedStart(tsat + seconds, start_at and start_at + seconds)
                for key, (tsat, start_at) in self.starts.items()
            },
        )


def _later(flight: Flight, seconds: int) -> Flight:
    times = {name: getattr(flight, name) for name in FLIGHT_TIMES.values()}
    return replace(flight, **{name: t + seconds for name, t in times.items() if t is not None})


def read_list(
    path: Path,
    airport: Airport | None = None,
    mapping: ListMapping | None = None,
    *,
    as_plan: bool = False,
    progress: Progress | None = None,
) -> Imported:
    """Raises `InputError`, which is an `AmbiguityError` if the user's answer would resolve it."""
    mapping = mapping or ListMapping()
    table = read_table(path, mapping, airport, progress=progress)
    return import_table(table, airport, mapping, as_plan=as_plan, progress=progress)


def import_table(
    table: Table,
    airport: Airport | None = None,
    mapping: ListMapping | None = None,
    *,
    as_plan: bool = False,
    progress: Progress | None = None,
) -> Imported:
    mapping = mapping or ListMapping()
    icao, zone = (airport.icao, airport.time_zone) if airport else ("", "")
    listing = apply_mapping(
        table, mapping, airport=icao, airport_zone=zone, as_plan=as_plan, progress=progress
    )
    imported = import_listing(listing, airport, mapping, progress)
    if mapping.skip_bad_rows and not any(row.is_bad for row in imported.skipped):
        idle = no_effect("skip-bad-rows", Message("idle.skip", "every row could be read"))
        return replace(imported, notices=(*imported.notices, idle))
    return imported


def import_listing(
    listing: Listing,
    airport: Airport | None,
    mapping: ListMapping,
    progress: Progress | None = None,
) -> Imported:
    table = listing.table
    is_given = airport is not None
    if airport is None:
        airport, assumption = airport_for(listing)
        assumptions = [assumption]
    else:
        airport, assumptions = with_listed_fixes(with_listed_direction(airport, listing), listing)
    matcher = AirportMatcher(airport, listing)
    flights, refused = _match_airport(listing, matcher, mapping, progress)
    if not is_given and listing.starts:
        flights = [_with_implied_taxi(flight, listing) for flight in flights]
    ask_about_unread(listing.found, airport, is_given=is_given)
    skipped = tuple(sorted([*listing.skipped, *refused]))
    left_out = skipped_notices(skipped, table)
    if not flights:
        raise error_with_skips(
            Message("list.no-departures", "there are no departures in it"), skipped, table
        )
    scenario = Scenario(
        airport=airport,
        flights=tuple(flights),
        arrivals=tuple(matcher.arrival(arrival) for arrival in listing.arrivals),
        utc_offset_s=listing.utc_offset_s,
        title=table.source if isinstance(table.source, Message) else Path(table.source).stem,
    )
    doubts = find_doubts(listing, flights, airport, matcher.wakes.contradictions(listing.flights))
    notices = (*listing.notices, *left_out, *assumptions, *matcher.notices(flights))
    return Imported(
        scenario=scenario,
        notices=(*(doubt.text for doubt in doubts), *notices),
        doubts=doubts,
        skipped=skipped,
        ttots={key: ttot for key, ttot in listing.ttots.items() if key in scenario.by_id},
        starts=listing.starts,
        on_today=listing.on_today,
        offered="" if is_given or airport.layout else airport_to_offer(listing),
    )


def _with_implied_taxi(flight: Flight, listing: Listing) -> Flight:
    """With no airport and no off-block time, a plan's own TSAT is the best guide to its taxiing."""
    start, says = listing.starts.get(flight.id), (flight.expected_off_block, flight.taxi_s)
    if start is None or says != (None, None) or flight.id not in listing.ttots:
        return flight
    return replace(flight, taxi_s=max(0, listing.ttots[flight.id] - start.time))


def _match_airport(
    listing: Listing, matcher: AirportMatcher, mapping: ListMapping, progress: Progress | None
) -> tuple[list[Flight], tuple[Skipped, ...]]:
    flights, refused = [], SkippedRows()
    for flight in reporting(
        listing.flights,
        len(listing.flights),
        Message("progress.finding-fixes", "Finding fixes"),
        progress,
    ):
        try:
            flights.append(matcher.departure(flight))
        except InputError as error:
            refused.add_bad(listing.lines[flight.id], error, names_column=False)
    return flights, refused.accepted(listing.found, len(flights), mapping.skip_bad_rows)
