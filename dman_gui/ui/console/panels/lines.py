"""The lines of the Alerts and Measures tabs."""

from collections.abc import Sequence

from dman_gui.language import N_, tr, worded
from dman_gui.model.flight import FlightState
from dman_gui.model.plan import Alert, AlertKind
from dman_gui.model.scenario import Scenario
from dman_gui.ui.common.buttons import Button
from dman_gui.ui.common.line_list import Line
from dman_gui.ui.common.theme import Tone
from dman_gui.ui.common.wording import arrival_text, measure_text, measure_tone, period_text

_KINDS: dict[AlertKind, tuple[str, Tone]] = {
    AlertKind.CONFLICT: (N_("Conflict"), "bad"),
    AlertKind.LANDING_ON_CLOSED_RUNWAY: (N_("Landing on a closed runway"), "bad"),
    AlertKind.SLOT_MISSED: (N_("Slot missed"), "bad"),
    AlertKind.OVERDUE: (N_("Overdue"), "bad"),
    AlertKind.TSAT_EXPIRED: (N_("TSAT expired"), "bad"),
    AlertKind.TOBT_MISMATCH: (N_("TOBT and EOBT disagree"), "warning"),
    AlertKind.LAPSED: (N_("Decision lapsed"), "warning"),
    AlertKind.NOTICE: (N_("Notice"), "muted"),
}
"""The most pressing come first."""

_REMEDY_TEXTS = {
    "ready": N_("It has called"),
    "start": N_("Start it now"),
    "off-block": N_("It is off-block"),
    "airborne": N_("It is airborne"),
    "tobt": N_("New TOBT…"),
    "ctot": N_("New CTOT…"),
    "report": N_("Correct its state…"),
    "edit": N_("Edit…"),
    "suspended": N_("Suspend"),
    "cancelled": N_("Cancel flight"),
}
_REMEDIES = {
    AlertKind.SLOT_MISSED: ("ctot",),
    AlertKind.TSAT_EXPIRED: ("ready", "tobt", "cancelled"),
    AlertKind.TOBT_MISMATCH: ("tobt", "edit"),
}
_REMEDIES_WHEN_OVERDUE = {
    FlightState.READY: ("start", "tobt", "suspended"),
    FlightState.APPROVED: ("off-block", "tobt", "suspended"),
    FlightState.OFF_BLOCK: ("airborne", "report", "suspended"),
    FlightState.AT_RUNWAY: ("airborne", "report", "suspended"),
}


def alert_lines(scenario: Scenario, alerts: Sequence[Alert]) -> list[Line]:
    lines = []
    for alert in sorted(alerts, key=lambda alert: list(_KINDS).index(alert.kind)):
        title, tone = _KINDS[alert.kind]
        buttons = (Button(name, tr(_REMEDY_TEXTS[name])) for name in _remedies(scenario, alert))
        lines.append(Line(alert, f"{tr(title)}\n{worded(alert.text)}", tone, tuple(buttons)))
    return lines


def _remedies(scenario: Scenario, alert: Alert) -> tuple[str, ...]:
    """The names of the actions that would end the alert, once its flight is selected."""
    flight = scenario.by_id.get(alert.flight_ids[0]) if alert.flight_ids else None
    if flight is None or flight.state is FlightState.AIRBORNE:
        return ()
    if alert.kind is AlertKind.OVERDUE:
        return _REMEDIES_WHEN_OVERDUE.get(flight.state, ())
    return _REMEDIES.get(alert.kind, ())


def measure_lines(scenario: Scenario) -> list[Line]:
    lines = [
        Line(m, f"{measure_text(m)}\n{period_text(m.period)}", measure_tone(m))
        for m in scenario.measures
    ]
    arrivals = sorted(scenario.arrivals, key=lambda arrival: arrival.eldt)
    return lines + [Line(each, arrival_text(each), "muted") for each in arrivals]
