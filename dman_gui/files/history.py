"""Reading a record of past departures, and fitting an airport's taxi times to it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dman_gui.files.lists import (
    AirportMatcher,
    Field,
    Listing,
    ListMapping,
    Progress,
    Sense,
    Skipped,
    Table,
    airport_for,
    apply_mapping,
    error_with_skips,
    find_columns,
    normalised,
    read_table,
    senses,
    skipped_notices,
    with_mapped_header,
)
from dman_gui.files.places import find_place
from dman_gui.model.airport import Airport, Apron, Taxi
from dman_gui.model.errors import InputError
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.layout import natural_order
from dman_gui.model.messages import Message, some_of
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, HOUR
from dman_gui.rules.calibration import FEWEST_FLIGHTS, Calibration, calibrate
from dman_gui.rules.taxi import parks_on

LONGEST_TAXI_S = 2 * HOUR
_NO_BETTER = 0.98
"""A fit whose error is at least this share of a constant's has gained nothing worth naming."""
_PLANNING_ADVICE = ("list.left-without-atot",)
"""The codes of notices that are of no use for a history."""

# The headers of actual times, which the reader of flight lists ignores. The best comes first.
_HEADERS = {
    Field.AOBT: "aobt, actual off-block, off-block, actual gate departure, gate out, out, "
    "actual pushback, pushback, push, pb, actual departure, atd, "
    "实际撤轮挡, 实际撤轮档, 撤轮挡, 实际推出",
    Field.ATOT: "atot, actual take-off, wheels-off, take-off, airborne, off, 实际起飞, 起飞",
    Field.TAXI_MIN: "axot, taxi-out, actual taxi, taxi-out min, 实际滑行, 实际滑出",
    Field.ELDT: "aldt, actual landing, 实际落地, 实际到达",
}
_UNUSED = (Field.ETOT, Field.CTOT, Field.PIN, Field.WEIGHT, Field.TYPE, Field.WAKE)
_UNIT = re.compile(r"[(\[](?:min(?:ute)?s?|utc|local|分钟)[)\]]", re.IGNORECASE)
_NOT_TAXI_OUT = Sense.ARRIVAL | Sense.SCHEDULED | Sense.ESTIMATED | Sense.IRRELEVANT
_NOT_MINUTES = re.compile(
    r"way|route|(?<![a-z])(?:s|secs?|seconds)(?![a-z])|秒|道|路", re.IGNORECASE
)
_AIRLINE = re.compile(r"(?:[A-Z]{2,3}|[A-Z]\d|\d[A-Z])(?= ?\d)")


class OtherAirportError(InputError):
    """The history is of another airport than the one that was given, and does not fit that."""


class TaxiStudy(NamedTuple):
    """An airport's taxi times as fitted to a history, with what the user should know."""

    airport: Airport
    """With the fitted `[taxi]` table."""
    calibration: Calibration
    notices: tuple[Message, ...]
    """How the file was read, and the rows that were left out."""
    caveats: tuple[Message, ...]
    """What this history cannot show."""


def study_taxi_times(
    path: Path,
    airport: Airport | None = None,
    mapping: ListMapping | None = None,
    *,
    progress: Progress | None = None,
) -> TaxiStudy:
    """Fit the airport's taxi times to a history. Without an airport, one is built from it."""
    mapping = mapping or ListMapping()
    table = read_table(path, mapping, progress=progress)
    mapping = _for_actual_times(with_mapped_header(table, mapping), mapping)
    listing = apply_mapping(
        table, mapping, airport=airport.icao if airport else "", progress=progress
    )
    notices = [notice for notice in listing.notices if notice.code not in _PLANNING_ADVICE]
    notices.append(_source_notice(listing))
    if airport is None:
        airport, assumption = airport_for(listing)
        notices.append(assumption)
    history, skipped = _history(listing, airport)
    notices += skipped_notices(skipped, listing.table)
    try:
        calibration = calibrate(history)
    except InputError as error:
        if (
            (place := find_place(listing.home))
            and place.icao != airport.icao
            and not history.flights
        ):
            cause = Message(
                "history.other-airport",
                "these are departures from {home}, and they do not fit {icao}",
                home=place.icao,
                icao=airport.icao,
            )
            raise OtherAirportError(cause, source=str(path)) from None
        raise error_with_skips(error.cause, skipped, table) from None
    caveats = tuple(_caveats(listing, history, calibration))
    return TaxiStudy(
        replace(history.airport, taxi=calibration.taxi), calibration, tuple(notices), caveats
    )


def _for_actual_times(table: Table, given: ListMapping) -> ListMapping:
    keys = [_key(name) for name in table.names]
    columns: dict[Field, str | int] = dict.fromkeys(_UNUSED, "")
    for field, headers in _HEADERS.items():
        named = (key for key in map(_key, headers.split(", ")) if key in keys)
        if given.recognise and (key := next(named, None)):
            columns[field] = keys.index(key) + 1
    mapping = replace(given, columns={**columns, **given.columns}, skip_bad_rows=True)
    found = find_columns(table, mapping)
    if Field.AOBT in found and Field.ATOT in found and Field.TAXI_MIN not in mapping.columns:
        mapping = mapping.with_column(Field.TAXI_MIN, "")  # It may well be an estimate.
    elif Field.TAXI_MIN not in found and (column := _taxi_column(table, given)):
        mapping = mapping.with_column(Field.TAXI_MIN, column)
    elif Field.TAXI_MIN not in found:
        raise table.error(
            Message(
                "history.no-actual-times",
                "a history needs actual off-block and take-off times (aobt and atot) or "
                "taxi-out minutes (taxi_min), and its columns are {columns}. Name them with "
                "--column or in a mapping",
                columns=some_of(table.names),
            )
        )
    if Field.AOBT in found and not {Field.EOBT, Field.TOBT} & found.keys():
        mapping = mapping.with_column(Field.EOBT, found[Field.AOBT] + 1)
    if Field.CALLSIGN not in found:
        # The fit needs no callsign, so any column that is always filled can stand in.
        stand_in = found.get(Field.MOVEMENT, found.get(Field.AOBT, 0))
        mapping = mapping.with_column(Field.CALLSIGN, stand_in + 1)
    return mapping


def _taxi_column(table: Table, given: ListMapping) -> int | None:
    """The number of the only column whose header says that it is the taxi-out time."""
    found = [
        number
        for number, name in enumerate(table.names, 1)
        if senses(name) & (Sense.TAXI | _NOT_TAXI_OUT) == Sense.TAXI
        and not _NOT_MINUTES.search(name)
    ]
    may_guess = given.recognise and Field.TAXI_MIN not in given.columns
    return found[0] if may_guess and len(found) == 1 else None


def _key(header: str) -> str:
    return re.sub(
        r"(?:time|时间|时刻)?(?:utc|local)?$", "", normalised(_UNIT.sub("", header)), count=1
    )


def _history(listing: Listing, airport: Airport) -> tuple[Scenario, list[Skipped]]:
    matcher = AirportMatcher(airport, listing)
    flights, skipped = [], list(listing.skipped)
    for listed in listing.flights:
        try:
            flight, unusable = _measured(matcher.departure(listed))
            flights.append(flight)
        except InputError as error:
            unusable = error.cause
        if unusable:
            skipped.append(Skipped(listing.lines[listed.id], unusable))
    taxi = replace(airport.taxi, aprons=airport.taxi.aprons + _new_aprons(flights, airport.taxi))
    history = Scenario(
        airport=replace(airport, taxi=taxi), flights=tuple(flights), arrivals=listing.arrivals
    )
    return history, sorted(skipped)


def _source_notice(listing: Listing) -> Message:
    names = {field: listing.table.names[column] for field, column in listing.columns.items()}
    if Field.TAXI_MIN in names:
        return Message(
            "history.taxi-column",
            "Taxi times are read from {column}.",
            column=names[Field.TAXI_MIN],
        )
    return Message(
        "history.taxi-between",
        "Taxi times run from {first} to {last}.",
        first=names[Field.AOBT],
        last=names[Field.ATOT],
    )


def _measured(flight: Flight) -> tuple[Flight, str]:
    """The flight with the taxi time that it took, or without one and with the reason."""
    taxi_s = flight.taxi_s
    if taxi_s is None and flight.aobt is not None and flight.atot is not None:
        taxi_s = (flight.atot - flight.aobt) % DAY
    untimed = replace(flight, taxi_s=None)
    if not flight.state.sequenced:
        return untimed, ""
    if taxi_s is None:
        return untimed, Message("history.no-taxi-time", "no taxi time, so counted only as traffic")
    if taxi_s == 0:
        return replace(untimed, state=FlightState.CANCELLED), Message(
            "history.zero-taxi-time", "a taxi time of 0, so not flown"
        )
    if taxi_s > LONGEST_TAXI_S:
        limit = LONGEST_TAXI_S // HOUR
        return untimed, Message(
            "history.odd-taxi-time",
            "a taxi time below 0 or over {limit} h, so counted only as traffic",
            limit=limit,
        )
    return replace(flight, taxi_s=taxi_s), ""


def _new_aprons(flights: Sequence[Flight], taxi: Taxi) -> tuple[Apron, ...]:
    """One for each busy apron that the airport lacks, and each busy stand that is on none."""
    parked: dict[str, list[Flight]] = defaultdict(list)
    taken = {apron.name.upper() for apron in taxi.aprons}
    for flight in flights:
        name = flight.apron or f"Stand {flight.stand}"
        is_placed = name.upper() in taken or any(parks_on(flight, apron) for apron in taxi.aprons)
        if (flight.apron or flight.stand) and not is_placed:
            parked[name.upper()].append(flight)
    busy = (
        parked[name][0]
        for name in sorted(parked, key=natural_order)
        if len(parked[name]) >= FEWEST_FLIGHTS
    )
    return tuple(
        Apron(name=flight.apron, taxi_s={})
        if flight.apron
        else Apron(name=f"Stand {flight.stand}", taxi_s={}, stands=(flight.stand,))
        for flight in busy
    )


def _caveats(listing: Listing, history: Scenario, calibration: Calibration) -> Iterator[Message]:
    airlines = {
        found and found[0] for found in (_AIRLINE.match(f.callsign) for f in history.flights)
    }
    if len(airlines) == 1 and None not in airlines:
        yield Message(
            "history.one-airline",
            "Every flight is of one airline ({airline}). That shows its taxi times through "
            "the day, but not the airport's congestion: other airlines' traffic is not "
            "counted, so per_departure_s suits only a list of this airline's flights.",
            airline=airlines.pop(),
        )
    if not history.arrivals:
        yield Message(
            "history.no-arrivals",
            "There are no arrivals, so per_arrival_s is 0 and the other figures absorb them.",
        )
    if not calibration.fitted:
        yield Message(
            "history.no-aprons",
            "No apron or stand has {count} flights to one runway, so default_min is the "
            "only unimpeded time that is fitted.",
            count=FEWEST_FLIGHTS,
        )
    elif Field.RUNWAY not in listing.columns and len(history.airport.runways) > 1:
        yield Message(
            "history.no-runways",
            "There are no runways, so each flight is put on its fix's runway, or else the first.",
        )
    if listing.columns.get(Field.EOBT, -1) == listing.columns.get(Field.AOBT):
        yield Message(
            "history.no-eobt", "There is no EOBT, so traffic is counted by actual off-block time."
        )
    held_out = calibration.held_out
    if held_out is None:
        yield Message("history.one-day", "One day leaves none to test the fit on.")
    elif held_out.fit.root_mean_square_s >= _NO_BETTER * held_out.constant.root_mean_square_s:
        yield Message(
            "history.no-better", "On days left out, the fit is not clearly better than a constant."
        )
    yield Message(
        "history.includes-wait",
        "Measured times include the wait at the runway, so the fitted ones hold its usual share.",
    )
