"""Taking flight plan and slot messages into an open day, as facts."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from dman_gui.files.ats import AtsMessage, Filed, Kind, flight_meant
from dman_gui.files.filed_routes import sid_and_fix
from dman_gui.files.places import find_place, same_airport
from dman_gui.files.reports import new_flight
from dman_gui.live.day import LiveDay
from dman_gui.live.events import Change, Event, Source
from dman_gui.live.events.conditions import SetArrival
from dman_gui.live.events.flights import AddFlight, EditFlight
from dman_gui.live.events.progress import SetState
from dman_gui.live.receipt import Receipt
from dman_gui.model.day import MAIN
from dman_gui.model.flight import Arrival, Flight, FlightState
from dman_gui.model.messages import Message, Plural
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import DAY, HOUR, MINUTE, Time, to_datetime
from dman_gui.rules.timing import round_down

_SAME_PLAN_S = HOUR
"""A flight plan that is further from its callsign's EOBT is another flight."""
_FURTHEST_ZONE_H = 14


def take_messages(
    day: LiveDay, messages: Sequence[AtsMessage], *, ignore_dates: bool = False
) -> Receipt:
    """Each is taken or refused by itself. `ignore_dates` is for a list that gave no date."""
    receipt = Receipt(has_zone=day.scenario.utc_offset_s is not None)
    home = _home(day.state.drafts[MAIN].scenario, messages)
    for message in messages:
        before = day.state.drafts[MAIN].scenario
        taken = replace(message, day=None, new_day=None) if ignore_dates else message
        try:
            changes = tuple(_changes(taken, before, home))
            day.take(Event(changes, Source.FEED))
        except ValueError as error:
            receipt.refused[str(error)].append(message.name)
        else:
            receipt.note(message, changes, before)
    return receipt


def _home(scenario: Scenario, messages: Sequence[AtsMessage]) -> str:
    """An airport without a real code is taken to be where most of its own callsigns leave from."""
    if find_place(scenario.airport.icao):
        return scenario.airport.icao
    listed = {_spelt(flight.callsign) for flight in scenario.flights}
    origins = Counter(message.origin for message in messages if message.origin)
    own = Counter(m.origin for m in messages if m.origin and _spelt(m.callsign) in listed)
    return next((origin for origin, _ in (own or origins).most_common(1)), "")


def _changes(message: AtsMessage, scenario: Scenario, home: str) -> Iterator[Change]:
    """Raises ValueError with the reason why the message does not apply."""
    if message.why_unusable:
        raise ValueError(message.why_unusable)
    if message.origin and not same_airport(message.origin, home):
        if not (message.kind is Kind.PLAN and same_airport(message.dest, home)):
            raise ValueError(Message("ats.elsewhere", "it does not leave from {home}", home=home))
        yield from _arrival(message, scenario)
        return
    offset_s = scenario.utc_offset_s or 0
    named = [f for f in scenario.flights if _spelt(f.callsign) == _spelt(message.callsign)]
    named.sort(key=lambda flight: abs(_eobt(flight) - (scenario.now or 0)))
    filed = [Filed(f.id, f.dest, _eobt(f) - offset_s, f.state) for f in named]
    if scenario.utc_offset_s is None:
        _refuse_other_zone(message, filed)
    if message.kind is Kind.PLAN:
        filed = [f for f in filed if abs(message.dated_eobt(f.eobt) - f.eobt) <= _SAME_PLAN_S]
        if not filed:
            yield AddFlight(_as_flight(message, _new_eobt(message, scenario), scenario))
            return
    meant = flight_meant(message, filed)
    times = {key: time and time + offset_s for key, time in message.times(meant.eobt).items()}
    yield from _revisions(message, scenario.by_id[meant.key], times, scenario)


def _revisions(
    message: AtsMessage, flight: Flight, times: dict[str, Any], scenario: Scenario
) -> Iterator[Change]:
    atot, state = times.pop("atot", None), message.state_after(flight.state)
    values = times | _new_details(message, flight, scenario)
    values = {key: new for key, new in values.items() if _differs(new, getattr(flight, key))}
    if flight.state is FlightState.AIRBORNE:
        if values or state is not flight.state:
            raise ValueError(Message("ats.has-left", "the flight has already left"))
        return
    if "eobt" in values and flight.eobt is None:
        # Beside an EOBT, the old ETOT would give a false taxi time.
        values["etot"] = None
    if values:
        yield EditFlight(flight.id, values)
    if state is not flight.state:
        yield SetState(flight.id, state, atot)


def _differs(new: object, old: object) -> bool:
    """A list may have seconds, which a message has not."""
    return new != (round_down(old, MINUTE) if isinstance(old, int) else old)


def _new_details(message: AtsMessage, flight: Flight, scenario: Scenario) -> dict[str, str]:
    """What the message leaves out stays, and so does the fix if the route has none of ours."""
    if not message.details:
        return {}
    new = _as_flight(message, _eobt(flight), scenario)
    values = {key: getattr(new, key) for key in message.details if key != "route"}
    if "route" in message.details and sid_and_fix(message.details["route"], scenario.airport)[1]:
        values |= {"sid": new.sid, "fix": new.fix}
    if not flight.wake and new.type in scenario.airport.wake.types:
        values.pop("wake", None)
    return values


def _as_flight(message: AtsMessage, eobt: Time, scenario: Scenario) -> Flight:
    """Read as a list's row is, so that it gets the airport's own wake category and fix."""
    columns = {"callsign": message.callsign, **message.details, "eobt": to_datetime(eobt)}
    sid, fix = sid_and_fix(str(columns.pop("route", "")), scenario.airport)
    return new_flight({**columns, "sid": sid, "fix": fix}, replace(scenario, now=eobt))


def _arrival(message: AtsMessage, scenario: Scenario) -> Iterator[Change]:
    eldt = _new_eobt(message, scenario) + (message.flight_time_s or 0)
    same = (a for a in scenario.arrivals if _spelt(a.callsign) == _spelt(message.callsign))
    # The list's own landing time is the better estimate.
    if not any(abs(arrival.eldt - eldt) <= 2 * _SAME_PLAN_S for arrival in same):
        kind = message.details.get("type", "")
        yield SetArrival(
            Arrival(id=scenario.next_id, callsign=message.callsign, eldt=eldt, type=kind)
        )


def _new_eobt(message: AtsMessage, scenario: Scenario) -> Time:
    """On the day's clock. Without a date, it is nearest to the clock or to the list's middle."""
    offset_s = scenario.utc_offset_s or 0
    times = [_eobt(flight) for flight in scenario.flights]
    times += [] if scenario.now is None else [scenario.now]
    if not times and message.day is None:
        raise ValueError(Message("ats.undated", "it has no date, and nor has this day"))
    first, last = min(times, default=0), max(times, default=0)
    eobt = message.dated_eobt((scenario.now or (first + last) // 2) - offset_s) + offset_s
    if times and not first - DAY < eobt < last + DAY:
        raise ValueError(Message("ats.other-day", "it is for another day"))
    return eobt


def _refuse_other_zone(message: AtsMessage, filed: Sequence[Filed]) -> None:
    """A list without a zone is taken to be in UTC, unless the EOBTs differ by whole hours."""
    if message.eobt is None or message.kind is Kind.PLAN or not filed:
        return
    apart_s = min(abs(message.dated_eobt(flight.eobt) - flight.eobt) for flight in filed)
    hours = round(apart_s / HOUR)
    if 0 < hours <= _FURTHEST_ZONE_H and abs(apart_s - hours * HOUR) < MINUTE:
        cause = Plural(
            "ats.other-zone",
            "its EOBT is {count} hour from the list's, which may be in local time; "
            "read the list with its time zone",
            "its EOBT is {count} hours from the list's, which may be in local time; "
            "read the list with its time zone",
            hours,
        )
        raise ValueError(cause)


def _eobt(flight: Flight) -> Time:
    return flight.eobt or flight.tobt or flight.etot or 0


def _spelt(callsign: str) -> str:
    return callsign.upper().replace(" ", "").replace("-", "")
