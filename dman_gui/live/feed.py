"""Driving a day from outside: each line of reports is answered with the flights' times."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import timedelta, timezone
from typing import Any, assert_never

from dman_gui.files.json_errors import json_problem
from dman_gui.files.measures import arrival_from_data, measure_from_data
from dman_gui.files.measures.matching import by_either_code
from dman_gui.files.reports import REPORTED_TIMES, Line, Report, new_flight, on_clock, read_line
from dman_gui.files.toml import DataError, errors_under, known_name, quoted, validate
from dman_gui.files.toml.problems import MISSING
from dman_gui.live.day import LiveDay
from dman_gui.live.events import Change, Event, Source
from dman_gui.live.events.conditions import AddMeasures, RemoveArrival, ReplaceMeasure, SetArrival
from dman_gui.live.events.flights import AddFlight, EditFlight
from dman_gui.live.events.progress import SetState
from dman_gui.model.amendments import changed_values
from dman_gui.model.day import Day
from dman_gui.model.errors import InputError
from dman_gui.model.flight import PROGRESS_FIELDS, Flight, FlightState
from dman_gui.model.measures import (
    Closure,
    Deicing,
    LowVisibility,
    Mdi,
    Measure,
    RunwayChange,
    StartupStop,
    TaxiwayClosure,
)
from dman_gui.model.messages import Message, full_stop
from dman_gui.model.plan import AlertKind, PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time, to_datetime
from dman_gui.rules.decisions import require_possible_pins
from dman_gui.rules.ground.flight_routes import load_network
from dman_gui.rules.memory import outdated_crew_runways
from dman_gui.rules.runways import intended_runway

FORMAT = 1

Answer = dict[str, Any]

_ONLY_ONCE_STARTED = Message("feed.runway-too-soon", "goes only with a state from approved on")


class Feed:
    """Runs a day on the lines of `dman live`. A line is taken whole or not at all."""

    def __init__(self, scenario: Scenario) -> None:
        require_possible_pins(scenario)
        self._day = LiveDay(Day.of(scenario), near_only=True)
        self._day.replan()
        offset_s = self._offset_s = scenario.utc_offset_s
        self._zone = None if offset_s is None else timezone(timedelta(seconds=offset_s))

    def answer_text(self, text: str) -> Answer:
        try:
            line = json.loads(text)
        except json.JSONDecodeError as error:
            return self._answer(
                Message(
                    "feed.invalid-json",
                    "This is not valid JSON: {why} at column {column}",
                    why=json_problem(error),
                    column=error.colno,
                )
            )
        except (ValueError, RecursionError):
            return self._answer(
                Message("feed.unreadable-json", "This is not JSON that can be read")
            )
        return self.answer(line)

    def answer(self, data: object) -> Answer:
        day = self._day.fork()
        try:
            line = read_line(data)
            # A list without a zone is taken to be in the first zone that a line names.
            offset_s = line.at.offset_s if line.at and self._offset_s is None else self._offset_s
            _take(day, line, offset_s)
            day.replan()
        except InputError as error:
            return self._answer(str(error))
        changes = _runway_changes(self._day.scenario, day.scenario)
        self._day, self._offset_s = day, offset_s
        return self._answer(news=tuple(changes))

    def _answer(self, refusal: str = "", news: tuple[str, ...] = ()) -> Answer:
        scenario, plan = self._day.scenario, self._day.replan().plan
        ongoing = (alert for alert in plan.alerts if alert.kind is not AlertKind.LAPSED)
        alerts = (*self._day.take_lapses(), *ongoing)
        return {
            "format": FORMAT,
            "at": self._text(scenario.now),
            "flights": [self._row(planned) for planned in plan.flights if _is_listed(planned)],
            "alerts": [_sentence(text) for text in (*news, *(alert.text for alert in alerts))],
            "refused": [_sentence(refusal)] if refusal else [],
        }

    def _row(self, planned: PlannedFlight) -> dict[str, str | None]:
        flight = planned.flight
        start_is_known = not flight.state.started or (flight.asat or flight.aobt) is not None
        return {
            "callsign": flight.callsign,
            "state": flight.state.value,
            "runway": planned.runway,
            **({"entry": planned.entry} if planned.entry else {}),
            "tsat": self._text(planned.issued_tsat),
            "start_at": self._text(planned.start_at if start_is_known else None),
            "ttot": self._text(planned.ttot),
        }

    def _text(self, time: Time | None) -> str | None:
        if time is None:
            return None
        moment = to_datetime(time)
        return (moment.replace(tzinfo=self._zone) if self._zone else moment).isoformat()


def _sentence(text: str) -> str:
    """With a full stop, unless it is a question."""
    return text if text.endswith("?") else full_stop(text)


def _runway_changes(before: Scenario, after: Scenario) -> Iterator[Message]:
    """Nothing is acknowledged in a feed, so a crew's new runway is said once."""
    if after.settings.choose_runways and before.now is not None:
        targets, known = after.memory.targets, replace(before.memory, crew_runways={})
        for flight_id, old in outdated_crew_runways(known, targets).items():
            yield Message(
                "feed.new-runway",
                "{flight} now has runway {new} instead of {old}",
                flight=targets[flight_id].flight.callsign,
                new=targets[flight_id].runway,
                old=old,
            )


def _is_listed(planned: PlannedFlight) -> bool:
    state = planned.flight.state
    if state is FlightState.PLANNED:
        return planned.issued_tsat is not None
    return state is not FlightState.AIRBORNE


def _take(day: LiveDay, line: Line, offset_s: int | None) -> None:
    """`offset_s` is the zone of the day's clock."""

    def scenario() -> Scenario:
        same = offset_s == day.scenario.utc_offset_s
        return day.scenario if same else replace(day.scenario, utc_offset_s=offset_s)

    if line.at is not None:
        day.take(Event(source=Source.FEED, at=on_clock(line.at, scenario(), "at")))
    elif day.scenario.now is None:
        problem = Message("feed.no-clock", "is missing, and the clock has not been set")
        raise DataError(problem, "at")
    for index, report in enumerate(line.reports):
        with errors_under("reports", index):
            day.take(Event(tuple(_changes(validate(Report, report), scenario())), Source.FEED))


def _changes(report: Report, scenario: Scenario) -> Iterator[Change]:
    cancelled = report.state is FlightState.CANCELLED
    records = [key for key in ("flight", "measure", "arrival") if getattr(report, key) is not None]
    if records and len(report.model_fields_set) > 1 + (cancelled and report.flight is None):
        raise DataError(Message("feed.needs-own-report", "needs a report of its own"), records[0])
    if report.flight is not None:
        with errors_under("flight"):
            yield from _flight_plan_changes(report.flight, scenario)
    elif report.measure is not None:
        with errors_under("measure"):
            yield _measure_change(report.measure, scenario, cancelled)
    elif report.arrival is not None:
        with errors_under("arrival"):
            arrival = arrival_from_data(report.arrival, scenario)
        earlier = (each.id for each in scenario.arrivals if each.callsign == arrival.callsign)
        arrival = replace(arrival, id=next(earlier, scenario.next_id))
        yield RemoveArrival(arrival) if cancelled else SetArrival(arrival)
    else:
        yield from _about_flight(report, scenario)


def _measure_change(data: object, scenario: Scenario, cancelled: bool) -> Change:
    """A measure on the same subject and from the same time revises the one in force."""
    measure = by_either_code(measure_from_data(data, scenario), scenario)
    for old in scenario.measures:
        if _subject(old) == _subject(measure):
            return ReplaceMeasure(old, None if cancelled else measure)
    if cancelled:
        raise DataError(
            Message(
                "feed.measure-not-in-force",
                "is not in force; give the same subject and start as when it was announced",
            )
        )
    return AddMeasures((measure,))


def _subject(measure: Measure) -> tuple[object, ...]:
    """Its kind, its start, and the runways, taxiway, fixes or flights that it names."""
    match measure:
        case Closure():
            names: object = measure.runway
        case TaxiwayClosure():
            names = measure.taxiway, measure.at or frozenset(measure.between)
        case StartupStop():
            names = None
        case Mdi():
            names = measure.fixes, measure.dests, measure.needs_both
        case LowVisibility():
            names = measure.runways
        case RunwayChange():
            names = measure.old
        case Deicing():
            names = measure.callsigns
        case _:
            assert_never(measure)
    return type(measure), measure.period.start, names


def _about_flight(report: Report, scenario: Scenario) -> Iterator[Change]:
    flight = _flight_named(report.callsign, scenario, still_to_fly=report.state is None)
    stamps = {key: getattr(report, key) for key in REPORTED_TIMES if key in report.model_fields_set}
    if not stamps and report.state is None:
        raise DataError(
            Message(
                "feed.empty-report",
                "says nothing about {flight}: give a state, eobt, tobt or ctot",
                flight=flight.callsign,
            )
        )
    runway = report.runway and known_name(
        report.runway, scenario.airport.runways, "runway", "runway"
    )
    if runway and not (report.state and report.state.started):
        raise DataError(_ONLY_ONCE_STARTED, "runway")
    if report.entry:
        with errors_under("entry"):
            yield from _at_entry(report, flight, runway, scenario)
    elif report.state is not None:
        yield SetState(flight.id, report.state, runway=runway)
    if stamps:
        times = {key: stamp and on_clock(stamp, scenario, key) for key, stamp in stamps.items()}
        yield EditFlight(flight.id, times)


def _at_entry(report: Report, flight: Flight, runway: str, scenario: Scenario) -> Iterator[Change]:
    if report.state is None or not report.state.started:
        raise DataError(_ONLY_ONCE_STARTED)
    layout, last = scenario.airport.layout, scenario.memory.targets.get(flight.id)
    if layout is None or not layout.has_network:
        raise DataError(Message("feed.no-network", "needs an airport with a taxi network"))
    runway = runway or (last.runway if last else intended_runway(scenario, flight))
    entries = {entry.name: entry for entry in load_network(layout).entries(runway)}
    kind = Message("data.kind-entry", "holding point of runway {runway} called", runway=runway)
    name = known_name(report.entry, entries, kind)
    yield SetState(flight.id, report.state, runway=runway, entry=name)
    if not entries[name].is_full_length:
        yield EditFlight(flight.id, {"intersection": True, "intersection_name": name})


def _flight_named(callsign: str, scenario: Scenario, *, still_to_fly: bool) -> Flight:
    """Of several flights with one callsign: the one that is under way, else the nearest in time."""
    if not callsign:
        raise DataError(MISSING, "callsign")
    wanted, now = callsign.upper().replace(" ", ""), scenario.now or 0
    flights = [flight for flight in scenario.flights if flight.callsign == wanted] or [
        flight for flight in scenario.flights if flight.callsign.upper().replace(" ", "") == wanted
    ]
    if not flights:
        problem = Message("feed.no-flight", "there is no flight {flight}", flight=quoted(callsign))
        raise DataError(problem, "callsign")

    def distance(flight: Flight) -> tuple[bool, bool, int]:
        under_way = bool(flight.actual_times) and flight.atot is None
        time = flight.atot or flight.expected_off_block or flight.etot or 0
        return not under_way, still_to_fly and flight.atot is not None, abs(time - now)

    return min(flights, key=distance)


def _flight_plan_changes(columns: Mapping[str, Any], scenario: Scenario) -> Iterator[Change]:
    """A flight plan that is sent again revises the flight, and does not double it."""
    flight = new_flight(columns, scenario)
    for old in scenario.flights:
        if (old.callsign, old.eobt) == (flight.callsign, flight.eobt) and old.atot is None:
            given = changed_values(Flight(id=flight.id, callsign=flight.callsign), flight)
            yield EditFlight(old.id, {k: v for k, v in given.items() if k not in PROGRESS_FIELDS})
            flight = old
            break
    else:
        yield AddFlight(flight)
    # In a list, airborne needs an ATOT. Here the clock gives it.
    if columns.get("state") == FlightState.AIRBORNE and flight.atot is None:
        yield SetState(flight.id, FlightState.AIRBORNE)
