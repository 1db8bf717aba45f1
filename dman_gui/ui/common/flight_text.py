"""A flight in words, for its tooltip and for the line about the selected flight."""

from dman_gui.language import tr
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import Time, duration, hhmm, hhmmss
from dman_gui.rules.memory import (
    TsatWindow,
    tsat_window,
    unacknowledged_change_s,
    unacknowledged_runway,
)
from dman_gui.ui.common.wording import runway_text, state_name

ACTUAL_TIME_NAMES = {
    FlightState.READY: "ASRT",
    FlightState.APPROVED: "ASAT",
    FlightState.OFF_BLOCK: "AOBT",
    FlightState.AIRBORNE: "ATOT",
}


def tsat_text(planned: PlannedFlight, *, has_clock: bool) -> str:
    """With a clock a TSAT is a whole minute. In a plan made in advance it is exact."""
    return hhmm(planned.tsat) if has_clock else hhmmss(planned.tsat)


def planned_times(planned: PlannedFlight, *, has_clock: bool) -> str:
    times = [f"TSAT {tsat_text(planned, has_clock=has_clock)}", f"TTOT {hhmmss(planned.ttot)}"]
    if has_clock and not planned.flight.state.started:
        times.insert(1, tr("start {time}").format(time=hhmmss(planned.start_at)))
    return "  ".join(times)


def describe(scenario: Scenario, flight: Flight, planned: PlannedFlight | None) -> list[str]:
    """Everything about a flight, including what its signs and colours mean."""
    aircraft = (flight.callsign, flight.type, planned.wake if planned else flight.wake)
    estimates = {
        "EOBT": flight.eobt,
        "TOBT": flight.tobt,
        "ETOT": planned.etot if planned else None,
    }
    actuals = {name: flight.actual_times.get(state) for state, name in ACTUAL_TIME_NAMES.items()}
    return [
        " · ".join(part for part in (*aircraft, state_name(flight.state)) if part),
        _route(flight, planned),
        _named_times(estimates),
        planned_times(planned, has_clock=scenario.now is not None) if planned else "",
        _taxi_text(planned) if planned else "",
        moved_text(planned) if planned else "",
        entry_text(scenario, planned) if planned else "",
        _named_times(actuals),
        *_restrictions(scenario, flight),
        *(_tsat_notes(scenario, planned) if planned else ()),
        flight.remark,
    ]


def moved_text(planned: PlannedFlight) -> str:
    """Empty unless runway choice has moved the flight."""
    text = tr("Moved from runway {listed} to {runway}") if planned.listed_runway else ""
    return text.format(listed=planned.listed_runway, runway=planned.runway)


def entry_text(scenario: Scenario, planned: PlannedFlight) -> str:
    """Empty without a taxi network, and after take-off."""
    flight, entry = planned.flight, planned.entry
    if not entry or flight.atot is not None:
        return ""
    targets = scenario.memory.targets
    own = targets.get(flight.id)
    ahead = [
        other
        for other in targets.values()
        if (other.runway, other.entry) == (planned.runway, entry)
        and other.ttot < planned.ttot
        and other.flight.atot is None
    ]
    leader = max(ahead, key=lambda other: other.ttot).flight if ahead else None
    if leader and own and own.gives_way_until is not None:
        text = tr("Holding point {entry}: give way to {leader}")
    elif leader and leader.id in planned.follows:
        text = tr("Holding point {entry}, behind {leader}")
    elif flight.entry == entry:
        text = tr("Holding point {entry}")
    else:
        text = tr("Proposed holding point {entry}")
    return text.format(entry=entry, leader=leader and leader.callsign)


def _taxi_text(planned: PlannedFlight) -> str:
    text = tr("Taxi time {time}")
    if planned.detour.seconds:
        text = tr("Taxi time {time}, of which {detour} is for a closed taxiway")
    elif planned.extra_taxi_s:
        text = tr("Taxi time {time}, which is {extra} more than to its nearest runway")
    extra, detour = duration(planned.extra_taxi_s), duration(planned.detour.seconds)
    return text.format(time=duration(planned.taxi_s), extra=extra, detour=detour)


def _route(flight: Flight, planned: PlannedFlight | None) -> str:
    runway = planned.runway if planned else flight.runway
    parts = (
        flight.stand and tr("Stand {name}").format(name=flight.stand),
        flight.apron and tr("Apron {name}").format(name=flight.apron),
        runway and runway_text(runway),
        flight.sid and f"SID {flight.sid}",
        flight.fix and tr("via {fix}").format(fix=flight.fix),
        flight.dest and tr("to {destination}").format(destination=flight.dest),
    )
    return " · ".join(part for part in parts if part)


def _named_times(times: dict[str, Time | None]) -> str:
    return "  ".join(f"{name} {hhmmss(time)}" for name, time in times.items() if time is not None)


def _restrictions(scenario: Scenario, flight: Flight) -> list[str]:
    notes = []
    if slot := scenario.airport.slot_of(flight):
        opens, ctot, closes = map(hhmm, slot)
        text = tr("CTOT {ctot}: take off from {opens} to {closes}")
        notes.append(text.format(ctot=ctot, opens=opens, closes=closes))
    if flight.allowed_runways and scenario.settings.choose_runways:
        notes.append(tr("Allowed runways: {names}").format(names=" ".join(flight.allowed_runways)))
    if flight.pin is not None:
        notes.append(tr("Pinned to {time}").format(time=hhmmss(flight.pin)))
    if flight.weight != 1:
        notes.append(tr("Its delay counts {weight:g} times").format(weight=flight.weight))
    if flight.intersection and flight.intersection_name:
        notes.append(tr("Leaves from intersection {name}").format(name=flight.intersection_name))
    elif flight.intersection:
        notes.append(tr("Leaves from an intersection"))
    if any(choice.flight_id == flight.id for choice in scenario.choices):
        notes.append(tr("Kept in this order by your choice"))
    return notes


def _tsat_notes(scenario: Scenario, planned: PlannedFlight) -> list[str]:
    window, notes = tsat_window(scenario, planned), []
    if window is TsatWindow.OPEN:
        notes.append(tr("Its ±5 min start-up window is open"))
    elif window is TsatWindow.MISSED:
        notes.append(tr("It was due to start over 5 min ago"))
    if change_s := unacknowledged_change_s(scenario, planned):
        text = tr("Its TSAT has changed by {change}. Tell the pilot, then acknowledge it")
        notes.append(text.format(change=duration(change_s, signed=True)))
    if known := unacknowledged_runway(scenario, planned):
        text = tr("Its runway has changed from {old} to {new}. Tell the pilot, then acknowledge it")
        notes.append(text.format(old=known, new=planned.runway))
    return notes
