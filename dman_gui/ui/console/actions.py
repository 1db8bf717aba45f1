"""Everything that the user can ask for, as one table."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from dman_gui.language import tr
from dman_gui.live.events.flights import ReleaseChoices
from dman_gui.live.events.progress import Acknowledge
from dman_gui.model.day import MAIN
from dman_gui.model.flight import ACTUAL_TIMES, FlightState
from dman_gui.model.measures import Measure
from dman_gui.ui.common import theme
from dman_gui.ui.common.signs import tsat_changed
from dman_gui.ui.console.dialogs import guide, planning
from dman_gui.ui.console.dialogs.measures import KINDS
from dman_gui.ui.console.operations import NEXT_STATES
from dman_gui.ui.timeline.view import ZOOM_STEP

if TYPE_CHECKING:
    from dman_gui.ui.console.window import Console

Test: TypeAlias = Callable[["Console"], object]


@dataclass(frozen=True, slots=True)
class Action:
    text: str
    run: Callable[["Console"], object]
    keys: str = ""
    """Shortcuts, separated by "; "."""
    enabled: Test | None = None
    checked: Test | None = None
    caption: Callable[["Console"], str] | None = None
    """The menu text, where that changes."""
    short: str = ""
    """For a button."""
    icon: str = ""
    hint: str = ""


_STATE_TEXTS = {
    FlightState.PLANNED: tr("Back to planned"),
    FlightState.READY: tr("Ready"),
    FlightState.APPROVED: tr("Approve start-up"),
    FlightState.OFF_BLOCK: tr("Off-block"),
    FlightState.AT_RUNWAY: tr("At the runway"),
    FlightState.AIRBORNE: tr("Airborne"),
    FlightState.SUSPENDED: tr("Suspend"),
    FlightState.CANCELLED: tr("Cancel flight"),
}


def _flight(c: "Console") -> bool:
    return c.session.flight is not None


def _state(c: "Console") -> FlightState | None:
    return c.session.flight.state if c.session.flight else None


def _on_ground(c: "Console") -> bool:
    return _state(c) not in (None, FlightState.AIRBORNE)


def _next_state(c: "Console") -> FlightState | None:
    return NEXT_STATES.get(c.session.flight.state) if c.session.flight else None


def _chosen(c: "Console") -> bool:
    return any(choice.flight_id == c.session.selected for choice in c.session.scenario.choices)


def _tsat_changed(c: "Console") -> bool:
    shown, planned = c.session.editor.shown, c.session.planned
    return bool(shown and planned and tsat_changed(shown.scenario, planned))


def _on_what_if(c: "Console") -> bool:
    return c.session.editor.active_branch != MAIN


def _named(verb: str, label: str | None) -> str:
    return f"{verb}: {label}" if label else verb


def _set_state(state: FlightState) -> Action:
    return Action(
        _STATE_TEXTS[state],
        lambda c: c.operations.set_state(state),
        # A flight that is sent on to another runway is at a runway twice.
        enabled=lambda c: _state(c) not in (None, state) or _state(c) is FlightState.AT_RUNWAY,
    )


def _train(c: "Console", *, on_scenario: bool) -> None:
    from dman_gui.ui.training.app import show_training  # Not needed for the first frame.

    show_training(c.session.scenario if on_scenario else None)


def _add_measure(kind: type[Measure], c: "Console") -> None:
    c.operations.add_measure(kind)


# One line an action reads as the table that it is.
# fmt: off
ACTIONS = {
    "new": Action(tr("New, empty list"), lambda c: c.documents.new(), "Ctrl+N"),
    "open": Action(tr("Open…"), lambda c: c.opener.browse(), "Ctrl+O"),
    "import": Action(tr("Import with a preview…"), lambda c: c.opener.browse(review=True),
        "Ctrl+I"),
    "paste": Action(tr("Paste a list"), lambda c: c.opener.paste(), "Ctrl+V"),
    "reread": Action(tr("Read this list differently…"), lambda c: c.opener.review(),
        enabled=lambda c: c.opener.last),
    "save": Action(tr("Save"), lambda c: c.documents.save(), "Ctrl+S"),
    "save_as": Action(tr("Save as…"), lambda c: c.documents.save_as(), "Ctrl+Shift+S"),
    "export": Action(tr("Export…"), lambda c: c.documents.export(), "Ctrl+E",
        lambda c: c.session.editor.shown, short=tr("Export…"),
        hint=tr("Export the TTOT and TSAT list")),
    "quit": Action(tr("Quit"), lambda c: c.close(), "Ctrl+Q"),

    "undo": Action(tr("Undo"), lambda c: c.session.editor.undo(), "Ctrl+Z",
        lambda c: c.session.editor.undo_label, icon="undo",
        caption=lambda c: _named(tr("Undo"), c.session.editor.undo_label)),
    "redo": Action(tr("Redo"), lambda c: c.session.editor.redo(), "Ctrl+Shift+Z; Ctrl+Y",
        lambda c: c.session.editor.redo_label, icon="redo",
        caption=lambda c: _named(tr("Redo"), c.session.editor.redo_label)),
    "find": Action(tr("Find a flight"), lambda c: c.side.find_flight(), "Ctrl+F"),
    "add_flight": Action(tr("Add a departure…"), lambda c: c.operations.add_flight(), "A; Ins",
        icon="add"),
    "add_arrival": Action(tr("Add an arrival…"), lambda c: c.operations.add_arrival(), "Shift+A"),
    "edit": Action(tr("Edit…"), lambda c: c.operations.edit(c.subject), "F2",
        lambda c: c.subject, short=tr("Edit…")),
    "remove": Action(tr("Remove"), lambda c: c.operations.remove(c.subject), "Del",
        lambda c: c.subject),

    "advance": Action(tr("Next state"), lambda c: c.operations.advance(), "N", _next_state,
        caption=lambda c: _STATE_TEXTS[s] if (s := _next_state(c)) else tr("Next state")),
    **{state.value: _set_state(state) for state in FlightState},
    "take_back": Action(tr("Take back its last report"), lambda c: c.operations.take_back(),
        "Backspace", lambda c: _state(c) in ACTUAL_TIMES,
        hint=tr("Undo leaves reports alone, so a mistaken one is corrected here")),
    "report": Action(tr("State and actual time…"), lambda c: c.operations.report_state(),
        "Shift+N", _flight),
    "tobt": Action(tr("Set TOBT…"), lambda c: c.operations.set_tobt(), "T", _on_ground,
        short="TOBT"),
    "ctot": Action(tr("Set CTOT…"), lambda c: c.operations.set_ctot(), "C", _on_ground,
        short="CTOT"),
    "pin": Action(tr("Pin at its TTOT"), lambda c: c.operations.toggle_pin(), "P",
        lambda c: c.session.planned and _on_ground(c),
        lambda c: (f := c.session.flight) and f.pin is not None, short=tr("Pin")),
    "pin_at": Action(tr("Pin at…"), lambda c: c.operations.set_pin(), "Shift+P", _on_ground),
    "weight": Action(tr("Priority…"), lambda c: c.operations.set_weight(), "W", _flight),
    "intersection": Action(tr("From an intersection"), lambda c: c.operations.toggle_intersection(),
        "", _flight, lambda c: c.session.flight and c.session.flight.intersection),
    "acknowledge": Action(tr("Acknowledge its TSAT"), lambda c: c.operations.acknowledge(), "K",
        _tsat_changed, short=tr("Acknowledge")),
    "acknowledge_all": Action(tr("Acknowledge all TSATs"), lambda c: c.session.do(Acknowledge()),
        "Shift+K", lambda c: c.side.changed_tsats, short=tr("Acknowledge all")),
    "release": Action(tr("Release its choice"), lambda c: c.operations.release(), "R", _chosen,
        short=tr("Release")),
    "release_all": Action(tr("Release all choices"), lambda c: c.session.do(ReleaseChoices()),
        "Shift+R", lambda c: c.session.scenario.choices),

    "equal_cost": Action(tr("Equal-cost only"), lambda c: c.dragging.allow_what_ifs(False),
        "Ctrl+1", checked=lambda c: not c.dragging.what_if,
        hint=tr("Accept only drops that leave the total delay as it is")),
    "what_if": Action(tr("What-if"), lambda c: c.dragging.allow_what_ifs(True),
        "Ctrl+2", checked=lambda c: c.dragging.what_if,
        hint=tr("Also accept costly drops, another runway, and going past the shift limit")),
    "next_sequence": Action(tr("Next equal-cost sequence"), lambda c: c.sequences.step(1), "]; F8",
        lambda c: c.sequences.can_step, icon="right"),
    "previous_sequence": Action(tr("Previous equal-cost sequence"), lambda c: c.sequences.step(-1),
        "[; F7", lambda c: c.sequences.can_step, icon="left"),
    "ready_first": Action(tr("Ready flights first"), lambda c: c.operations.toggle_ready_first(),
        checked=lambda c: c.session.scenario.settings.ready_first),
    "settings": Action(tr("Horizon and shift limit…"),
        lambda c: planning.edit_settings(c, c.session), "Ctrl+,"),
    "hurry": Action(tr("Take the best plan so far"), lambda c: c.session.editor.hurry(), "Ctrl+.",
        lambda c: c.session.editor.busy),
    "branch": Action(tr("New what-if…"), lambda c: c.new_branch(), "Ctrl+B", short=tr("New…")),
    "adopt": Action(tr("Adopt this what-if"),
        lambda c: c.session.editor.adopt(c.session.editor.active_branch),
        enabled=_on_what_if, short=tr("Adopt")),
    "discard": Action(tr("Discard this what-if"),
        lambda c: c.session.editor.discard(c.session.editor.active_branch),
        enabled=_on_what_if, short=tr("Discard")),

    **{kind.__name__: Action(f"{title}…", partial(_add_measure, kind), hint=note)
        for kind, (title, note) in KINDS.items()},
    "load_measures": Action(tr("Load a measures file…"), lambda c: c.documents.load_measures(),
        short=tr("Load…")),
    "configuration": Action(tr("Runway configuration…"),
        lambda c: planning.choose_configuration(c, c.session),
        enabled=lambda c: c.session.scenario.airport.configurations),
    "dismiss": Action(tr("Dismiss alerts"), lambda c: c.session.editor.dismiss(),
        enabled=lambda c: c.side.dismissible, short=tr("Dismiss"),
        hint=tr("Clear past events. Other alerts last as long as their cause.")),

    "airport": Action(tr("Edit the airport…"), lambda c: c.airports.edit(), "Ctrl+Shift+A"),
    "import_cdm": Action(tr("Import CDM plugin files…"), lambda c: c.airports.edit().browse_cdm()),
    "calibrate": Action(tr("Calibrate taxi times…"), lambda c: c.airports.calibrate()),

    "set_clock": Action(tr("Set the clock…"),
        lambda c: planning.set_clock(c, c.session, c.clock.start_time() or c.operations.here),
        "Ctrl+T"),
    "play": Action(tr("Play"), lambda c: c.clock.toggle(), "F5",
        lambda c: c.session.scenario.now is not None or c.session.scenario.flights, icon="play",
        caption=lambda c: tr("Pause") if c.clock.playing else tr("Play")),
    "fly_as_planned": Action(tr("Flights leave as planned"), lambda c: c.clock.toggle_flying(),
        checked=lambda c: c.clock.fly_as_planned),
    "faster": Action(tr("Faster"), lambda c: c.clock.change_speed(1), "F6"),
    "slower": Action(tr("Slower"), lambda c: c.clock.change_speed(-1), "Shift+F6"),

    "zoom_in": Action(tr("Zoom in"), lambda c: c.timeline.zoom(ZOOM_STEP), "Ctrl++; Ctrl+=; +"),
    "zoom_out": Action(tr("Zoom out"), lambda c: c.timeline.zoom(1 / ZOOM_STEP), "Ctrl+-; -"),
    "home": Action(tr("Back to now, or the start of the traffic"), lambda c: c.timeline.home(),
        "Home", short=tr("Follow now")),
    "fixes": Action(tr("Fix ladders"), lambda c: c.timeline.show_fixes(not c.timeline.fixes_shown),
        checked=lambda c: c.timeline.fixes_shown),
    "side": Action(tr("List and charts"), lambda c: c.side.setHidden(not c.side.isHidden()), "F9",
        checked=lambda c: not c.side.isHidden()),
    "light": Action(tr("Light theme"), lambda c: c.toggle_theme(),
        checked=lambda c: theme.colours() is theme.LIGHT),
    "training": Action(tr("Exercises…"), partial(_train, on_scenario=False), "Ctrl+Shift+T",
        short=tr("Training exercises"),
        hint=tr("Work a live exercise, with a score and a debrief")),
    "as_exercise": Action(tr("Work this scenario as an exercise…"),
        partial(_train, on_scenario=True), enabled=lambda c: c.session.scenario.flights),
    "guide": Action(tr("Keys, signs and abbreviations"), guide.show_guide, "F1"),
    "about": Action(tr("About DMAN"), guide.show_about),
}
# fmt: on
