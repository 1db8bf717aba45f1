"""What needs the controller's attention."""

from dman_gui.language import tr
from dman_gui.model.answers import Outcome
from dman_gui.model.plan import Alert, AlertKind
from dman_gui.model.times import hhmm
from dman_gui.rules.publishing import TsatWindow, tsat_window


def standing_alerts(outcome: Outcome) -> list[Alert]:
    """The alerts that last as long as their cause: the plan's own, and expired TSATs."""
    scenario = outcome.scenario
    alerts = [alert for alert in outcome.plan.alerts if alert.kind is not AlertKind.CHOICE_RELEASED]
    for flight_id, times in scenario.published.items():
        planned = outcome.plan.by_id.get(flight_id)
        if (
            planned
            and times.due is not None
            and tsat_window(scenario, planned) is TsatWindow.EXPIRED
        ):
            text = tr("{flight} did not start up within its TSAT {time} ±5")
            text = text.format(flight=planned.flight.callsign, time=hhmm(times.due))
            alerts.append(Alert(AlertKind.TSAT_EXPIRED, text, (flight_id,)))
    return alerts
