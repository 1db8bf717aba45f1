"""What an electronic flight strip says."""

from typing import NamedTuple

from dman_gui.language import tr
from dman_gui.model.answers import Outcome
from dman_gui.model.flight import Flight, FlightState, Slot
from dman_gui.model.plan import PlannedFlight
from dman_gui.model.scenario import Scenario
from dman_gui.model.times import MINUTE, Time, duration, hhmm
from dman_gui.rules.departures import wake_category
from dman_gui.rules.life_cycle import planned_time
from dman_gui.rules.memory import unacknowledged_runway
from dman_gui.rules.timing import Punctuality, expires_at, punctuality
from dman_gui.ui.common.buttons import Button
from dman_gui.ui.common.signs import tsat_changed, tsat_tone
from dman_gui.ui.common.theme import Tone


class Field(NamedTuple):
    """A text on a strip, with the meaning of its colour."""

    text: str = ""
    tone: Tone = ""
    highlighted: bool = False


class Strip(NamedTuple):
    """All that a strip shows, so that its picture can be kept from frame to frame."""

    flight_id: int
    callsign: str
    bay: FlightState
    order: tuple[bool, Time]
    """By which its bay is sorted."""
    type: str
    wake: str
    stand: str
    runway: Field
    """With its holding point, once it has called."""
    route: str
    """The SID, or else the fix."""
    fix_number: int | None
    dest: str
    slot: Field
    target: Field
    """The TSAT, and from start-up the TTOT."""
    earlier: Field
    """The time that went before it: the TOBT, and from start-up the TSAT."""
    status: Field
    due: bool
    buttons: tuple[Button, ...]


def strip_of(
    outcome: Outcome, flight: Flight, buttons: tuple[Button, ...], *, due: bool, held: bool = False
) -> Strip:
    """For a flight on the ground, on a day with a clock. `held` says that it was told to wait."""
    scenario, planned = outcome.scenario, outcome.plan.by_id.get(flight.id)
    airport, now = scenario.airport, scenario.now or 0
    tobt = Field(
        "" if flight.expected_off_block is None else f"TOBT {hhmm(flight.expected_off_block)}",
        "muted",
    )
    if planned is None:
        missed = outcome.plan.targets.get(flight.id)
        # Expired flights go last, the latest first, so that they do not hide those about to call.
        order = (True, -expires_at(missed)) if missed else (False, flight.expected_off_block or now)
        target, earlier = Field(tr("No TSAT"), "muted"), tobt
        status = Field(tr("expired"), "bad") if missed else Field()
    else:
        changed = tsat_changed(scenario, planned)
        tsat = Field(f"TSAT {hhmm(planned.tsat)}", tsat_tone(scenario, planned), changed)
        if flight.state.started:
            order, target, earlier = (
                (False, planned.ttot),
                Field(f"TTOT {hhmm(planned.ttot)}"),
                tsat,
            )
        else:
            turn = planned.start_at if flight.state is FlightState.READY else planned.tsat
            order, target, earlier = (False, turn), tsat, tobt
        status = _status(outcome, planned, due, held)
    return Strip(
        flight_id=flight.id,
        callsign=flight.callsign,
        bay=FlightState.OFF_BLOCK if flight.state is FlightState.APPROVED else flight.state,
        order=order,
        type=flight.type,
        wake=planned.wake if planned else wake_category(airport.wake, flight),
        stand=flight.stand or flight.apron,
        runway=_runway(scenario, planned) if planned else Field(flight.runway, "muted"),
        route=flight.sid or flight.fix,
        fix_number=list(airport.fixes).index(flight.fix) if flight.fix in airport.fixes else None,
        dest=flight.dest,
        slot=_slot(airport.slot_of(flight), planned),
        target=target,
        earlier=earlier,
        status=status,
        due=due,
        buttons=buttons,
    )


def _runway(scenario: Scenario, planned: PlannedFlight) -> Field:
    changed = bool(unacknowledged_runway(scenario, planned))
    has_called = planned.flight.state is not FlightState.PLANNED
    text = f"{planned.runway}/{planned.entry}" if planned.entry and has_called else planned.runway
    if planned.listed_runway:
        return Field(f"↔ {text}", "accent", changed)
    return Field(text, "" if changed else "muted", changed)


def _slot(slot: Slot | None, planned: PlannedFlight | None) -> Field:
    if slot is None:
        return Field()
    missed = planned is not None and planned.ttot > slot.closes
    return Field(f"C{hhmm(slot.ctot)}", "bad" if missed else "accent")


def _status(outcome: Outcome, planned: PlannedFlight, due: bool, held: bool) -> Field:
    state, now = planned.flight.state, outcome.scenario.now or 0
    targets = outcome.plan.targets[planned.flight.id]
    lateness = punctuality(targets.overdue_since, now)
    if state is FlightState.PLANNED:
        return Field() if lateness is Punctuality.ON_TIME else Field(tr("no call"), "warning")
    if lateness is Punctuality.STALLED:
        return Field(tr("overdue"), "bad")
    if due:
        return Field(tr("now"), "good")
    if state is FlightState.APPROVED:
        return Field(tr("on stand"), "muted")
    to_runway_s = planned_time(targets, FlightState.AT_RUNWAY) - now
    if state is FlightState.OFF_BLOCK and (to_runway_s > MINUTE or planned.ttot <= now):
        minutes = max(1, round(to_runway_s / MINUTE))
        return Field(tr("{minutes} min to go").format(minutes=minutes), "muted")
    wait_s = (planned.ttot if state.started else planned.start_at) - now
    if wait_s <= 0:
        return Field(tr("wait"), "warning")
    text = tr("held {time}") if held else tr("in {time}")
    return Field(text.format(time=duration(wait_s)), "muted")
