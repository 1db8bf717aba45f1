"""The console's strips: which flights have one, and which buttons it carries."""

from collections.abc import Iterator, Sequence

from dman_gui.language import N_, tr
from dman_gui.model.answers import Outcome
from dman_gui.model.flight import Flight, FlightState
from dman_gui.model.scenario import Scenario
from dman_gui.rules.due import Cue, may_go_early
from dman_gui.ui.common.buttons import Button
from dman_gui.ui.common.signs import must_be_told
from dman_gui.ui.common.strips.strip import Field, Strip, strip_of

_BUTTONS = {
    FlightState.PLANNED: {"ready": N_("Ready")},
    FlightState.READY: {"start": N_("Start")},
    FlightState.APPROVED: {"off-block": N_("Off-block")},
    FlightState.OFF_BLOCK: {"at-runway": N_("At RWY"), "airborne": N_("Airborne")},
    FlightState.AT_RUNWAY: {"airborne": N_("Airborne")},
}
"""The last button of each state is its usual next step."""


def strips_of(outcome: Outcome, newest: Scenario, cues: Sequence[Cue]) -> Iterator[Strip]:
    """A flight has a strip from when its TSAT is issued until it is airborne.

    `newest` may have reports that the outcome has yet to take in.
    """
    due = {cue.planned.flight.id for cue in cues if cue.due}
    early = {cue.planned.flight.id for cue in cues if may_go_early(newest, outcome.plan, cue)}
    for flight_id, targets in outcome.plan.targets.items():
        flight = outcome.scenario.by_id.get(flight_id)
        if flight is None or flight.state not in _BUTTONS:
            continue
        expired = flight_id not in outcome.plan.by_id
        if targets.tsat is not None or flight.state.started or expired:
            is_due = flight_id in due
            strip = strip_of(outcome, flight, _buttons(outcome, flight, is_due), due=is_due)
            gap_is_open = flight_id in early and strip.status.tone != "bad"
            yield strip._replace(status=Field(tr("gap open"), "accent")) if gap_is_open else strip


def _buttons(outcome: Outcome, flight: Flight, due: bool) -> tuple[Button, ...]:
    *others, usual = (Button(name, tr(text)) for name, text in _BUTTONS[flight.state].items())
    planned = outcome.plan.by_id.get(flight.id)
    if planned is None:
        others.append(Button("tobt", "TOBT…"))
    elif must_be_told(outcome.scenario, planned):
        others.append(Button("acknowledge", tr("Told")))
    return (*others, usual._replace(urgent=due))
