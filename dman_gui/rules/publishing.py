"""Turning a plan into the published times that the next plan starts from."""

from dataclasses import replace
from enum import StrEnum

from dman_gui.model.plan import Plan, PlannedFlight
from dman_gui.model.scenario import TSAT_PLAY_S, TSAT_WINDOW_S, Published, Scenario
from dman_gui.model.times import Time


class TsatWindow(StrEnum):
    BEFORE = "before"
    OPEN = "open"
    EXPIRED = "expired"


def publish(scenario: Scenario, plan: Plan) -> Scenario:
    """The scenario with `plan` as its previous plan, and without the choices that it released."""
    return replace(
        scenario,
        published={planned.flight.id: _published(scenario, planned) for planned in plan.flights},
        choices=tuple(c for c in scenario.choices if c.flight_id not in plan.released),
        settled=True,
        measures_changed=False,
    )


def is_issued(scenario: Scenario, planned: PlannedFlight) -> bool:
    if scenario.now is None:
        return False
    flight = planned.flight
    before = scenario.published.get(flight.id)
    off_block = planned.etot - planned.taxi_s if flight.off_block is None else flight.off_block
    lead_s = scenario.airport.stability.issue_before_tobt_s
    return (before is not None and before.issued is not None) or scenario.now >= off_block - lead_s


def tsat_window(scenario: Scenario, planned: PlannedFlight) -> TsatWindow | None:
    """Where the clock stands in the TSAT's ±5 min. None with no clock, and after start-up."""
    if scenario.now is None or planned.flight.state.started:
        return None
    before = scenario.published.get(planned.flight.id)
    tsat = planned.tsat if before is None or before.due is None else before.due
    if scenario.now > tsat + TSAT_WINDOW_S:
        return TsatWindow.EXPIRED
    return TsatWindow.OPEN if scenario.now >= tsat - TSAT_WINDOW_S else TsatWindow.BEFORE


def unacknowledged_change_s(scenario: Scenario, planned: PlannedFlight) -> int:
    """How far an issued TSAT has moved since the controller last acknowledged it."""
    before = scenario.published.get(planned.flight.id)
    if before is None or before.acknowledged is None or planned.flight.state.started:
        return 0
    return planned.tsat - before.acknowledged if is_issued(scenario, planned) else 0


def retimed(before: Published, ttot: Time, tsat: Time) -> Published:
    """A TSAT that has moved by a minute or more is issued anew."""
    moved = before.issued is not None and abs(tsat - before.issued) > TSAT_PLAY_S
    return replace(before, ttot=ttot, tsat=tsat, issued=tsat if moved else before.issued)


def _published(scenario: Scenario, planned: PlannedFlight) -> Published:
    ttot, tsat, runway = planned.ttot, planned.tsat, planned.runway
    before = scenario.published.get(planned.flight.id)
    if before is None or before.issued is None or scenario.now is None:
        issued = tsat if is_issued(scenario, planned) else None
        return Published(ttot=ttot, tsat=tsat, runway=runway, issued=issued, acknowledged=issued)
    if (before.ttot, before.tsat, before.runway) == (ttot, tsat, runway) and not (
        before.firm or before.waived
    ):
        return before
    # Held back before its window closed, a flight has missed nothing: it has a new TSAT.
    now, due = scenario.now, before.due
    put_off = due is not None and now <= due + TSAT_WINDOW_S < tsat
    due = None if put_off and scenario.measures_changed else due
    return replace(retimed(before, ttot, tsat), runway=runway, firm=False, waived=False, due=due)
