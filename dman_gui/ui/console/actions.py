"""Everything that can be asked of the console, as one table."""

from functools import partial
from typing import Protocol

from PySide6.QtWidgets import QWidget

from dman_gui.language import N_, tr, worded
from dman_gui.live.events.flights import ReleaseChoices
from dman_gui.live.events.progress import Acknowledge
from dman_gui.model.day import MAIN
from dman_gui.model.flight import ACTUAL_TIMES, FlightState
from dman_gui.model.measures import Measure
from dman_gui.ui.common.actions import Action
from dman_gui.ui.common.main_window import APPEARANCE_ACTIONS, Appearance
from dman_gui.ui.common.measure_forms import KINDS, applies
from dman_gui.ui.common.signs import must_be_told
from dman_gui.ui.common.strips.due_bar import command_text
from dman_gui.ui.console.airports.tools import AirportTools
from dman_gui.ui.console.dialogs import guide, planning
from dman_gui.ui.console.documents import Documents
from dman_gui.ui.console.dragging import Dragging
from dman_gui.ui.console.due import Due
from dman_gui.ui.console.ground.beside import Beside
from dman_gui.ui.console.ground.panel import MapPanel
from dman_gui.ui.console.importing.opener import Opener
from dman_gui.ui.console.operations import NEXT_STEPS, Operations
from dman_gui.ui.console.panels.side import Side, Tab
from dman_gui.ui.console.playback import Playback
from dman_gui.ui.console.reports import Reports
from dman_gui.ui.console.runway_choice import RunwayChoice
from dman_gui.ui.console.sequences import SequenceStepper
from dman_gui.ui.console.session import Session
from dman_gui.ui.map.dock import MAP_ACTIONS, HasMap
from dman_gui.ui.timeline.view import ZOOM_STEP, Timeline


class Parts(Appearance, HasMap, Protocol):
    """What the actions work with. The console's window has these."""

    session: Session
    timeline: Timeline
    playback: Playback
    due: Due
    reports: Reports
    documents: Documents
    airports: AirportTools
    opener: Opener
    operations: Operations
    dragging: Dragging
    sequences: SequenceStepper
    runway_choice: RunwayChoice
    side: Side
    map: MapPanel
    beside: Beside

    def window(self) -> QWidget: ...


WHILE_DRAGGING = {"equal_cost", "what_if", "zoom_in", "zoom_out", "play", "faster", "slower"}
"""The actions that leave a drag going on."""

_STATE_TEXTS = {
    FlightState.PLANNED: N_("Back to planned"),
    FlightState.READY: N_("Ready"),
    FlightState.APPROVED: N_("Approve start-up"),
    FlightState.OFF_BLOCK: N_("Off-block"),
    FlightState.AT_RUNWAY: N_("At the runway"),
    FlightState.AIRBORNE: N_("Airborne"),
    FlightState.SUSPENDED: N_("Suspend"),
    FlightState.CANCELLED: N_("Cancel flight"),
}


def _flight(c: Parts) -> bool:
    return c.session.flight is not None


def _state(c: Parts) -> FlightState | None:
    return c.session.flight.state if c.session.flight else None


def _on_ground(c: Parts) -> bool:
    return _state(c) not in (None, FlightState.AIRBORNE)


def _has_entry(c: Parts) -> bool:
    planned = c.session.planned
    return bool(planned and planned.entry and planned.flight.state.started and _on_ground(c))


def _next_step(c: Parts) -> Action[Parts] | None:
    flight = c.session.flight
    return ACTIONS[NEXT_STEPS[flight.state]] if flight and flight.state in NEXT_STEPS else None


def _subject(c: Parts) -> object:
    """What Edit and Remove act on."""
    return c.session.flight or c.side.measure


def _chosen(c: Parts) -> bool:
    return any(choice.flight_id == c.session.selected for choice in c.session.scenario.choices)


def _must_be_told(c: Parts) -> bool:
    shown, planned = c.session.editor.shown, c.session.planned
    return bool(shown and planned and must_be_told(shown.scenario, planned))


def _on_what_if(c: Parts) -> bool:
    return c.session.editor.active_branch != MAIN


def _named(verb: str, label: str | None) -> str:
    return tr("{verb}: {step}").format(verb=verb, step=worded(label)) if label else verb


def _set_state(state: FlightState) -> Action[Parts]:
    return Action(
        _STATE_TEXTS[state],
        lambda c: c.operations.set_state(state),
        # A flight that is sent on to another runway is at a runway twice.
        enabled=lambda c: _state(c) not in (None, state) or _state(c) is FlightState.AT_RUNWAY,
    )


def _train(c: Parts, *, on_scenario: bool) -> None:
    # Imported here, so that the console's first frame does not wait for it.
    from dman_gui.ui.training.app import show_training

    show_training(c.session.scenario if on_scenario else None)


def _add_measure(kind: type[Measure]) -> Action[Parts]:
    title, note = KINDS[kind]
    return Action(
        title,
        lambda c: c.operations.add_measure(kind),
        enabled=lambda c: applies(kind, c.session.scenario.airport),
        caption=lambda c: f"{tr(title)}…",
        hint=note,
    )


def _home(c: Parts) -> None:
    c.timeline.home()
    c.map.show_moment(None)


def _new_branch(c: Parts) -> None:
    c.side.show_tab(Tab.WHAT_IFS)
    planning.new_branch(c.window(), c.session)


# The formatter would give each argument a line, and hide that this is a table.
# fmt: off
ACTIONS: dict[str, Action[Parts]] = {
    "new": Action(N_("New, empty list"), lambda c: c.documents.new(), "Ctrl+N"),
    "new_airport": Action(N_("New airport…"), lambda c: c.airports.new(), "Ctrl+Shift+N"),
    "open": Action(N_("Open…"), lambda c: c.opener.browse(), "Ctrl+O"),
    "import": Action(N_("Import with a preview…"), lambda c: c.opener.browse(review=True),
        "Ctrl+I"),
    "paste": Action(N_("Paste a list or messages"), lambda c: c.opener.paste(), "Ctrl+V"),
    "reread": Action(N_("Read this list differently…"), lambda c: c.opener.review(),
        enabled=lambda c: c.opener.last),
    "save": Action(N_("Save"), lambda c: c.documents.save(), "Ctrl+S"),
    "save_as": Action(N_("Save as…"), lambda c: c.documents.save_as(), "Ctrl+Shift+S"),
    "export": Action(N_("Export…"), lambda c: c.documents.export(), "Ctrl+E",
        lambda c: c.session.editor.shown, hint=N_("Export the TTOT and TSAT list")),
    "quit": Action(N_("Quit"), lambda c: c.window().close(), "Ctrl+Q"),

    "undo": Action(N_("Undo"), lambda c: c.session.editor.undo(), "Ctrl+Z",
        lambda c: c.session.editor.undo_label, icon="undo",
        caption=lambda c: _named(tr("Undo"), c.session.editor.undo_label), repeats=True),
    "redo": Action(N_("Redo"), lambda c: c.session.editor.redo(), "Ctrl+Shift+Z; Ctrl+Y",
        lambda c: c.session.editor.redo_label, icon="redo",
        caption=lambda c: _named(tr("Redo"), c.session.editor.redo_label), repeats=True),
    "find": Action(N_("Find a flight"), lambda c: c.side.find_flight(), "Ctrl+F"),
    "add_flight": Action(N_("Add a departure…"), lambda c: c.operations.add_flight(), "A; Ins",
        icon="add"),
    "add_arrival": Action(N_("Add an arrival…"), lambda c: c.operations.add_arrival(), "Shift+A"),
    "edit": Action(N_("Edit…"), lambda c: c.operations.edit(_subject(c)), "F2",
        _subject, short=N_("Edit…")),
    "remove": Action(N_("Remove"), lambda c: c.operations.remove(_subject(c)), "Del",
        _subject),

    "due": Action(N_("Do what is due"), lambda c: c.due.do_first(), "Return; Enter",
        lambda c: c.due.first, caption=lambda c: command_text(c.due.first),
        hint=N_("Record the start-up or the take-off that is due")),
    "advance": Action(N_("Next step"), lambda c: (step := _next_step(c)) and step.run(c), "N",
        _next_step, caption=lambda c: tr((_next_step(c) or ACTIONS["advance"]).text)),
    "start": Action(N_("Start and push back"), lambda c: c.operations.start(),
        enabled=lambda c: _state(c) in (FlightState.PLANNED, FlightState.READY)),
    **{state.value: _set_state(state) for state in FlightState},
    "take_back_last": Action(N_("Take back the last report"),
        lambda c: c.reports.take_back(c.reports.last), "Backspace", lambda c: c.reports.last,
        hint=N_("Undo leaves reports alone, so a mistaken one is corrected here")),
    "take_back": Action(N_("Take back its last report"),
        lambda c: c.reports.take_back(c.session.flight), "Shift+Backspace",
        lambda c: _state(c) in ACTUAL_TIMES),
    "report": Action(N_("State and actual time…"), lambda c: c.operations.report_state(),
        "Shift+N", _flight),
    "tobt": Action(N_("Set TOBT…"), lambda c: c.operations.set_tobt(), "T", _on_ground,
        short="TOBT"),
    "ctot": Action(N_("Set CTOT…"), lambda c: c.operations.set_ctot(), "C", _on_ground,
        short="CTOT"),
    "pin": Action(N_("Pin at its TTOT"), lambda c: c.operations.toggle_pin(), "P",
        lambda c: c.session.planned and _on_ground(c),
        lambda c: (f := c.session.flight) and f.pin is not None, short=N_("Pin")),
    "pin_at": Action(N_("Pin at…"), lambda c: c.operations.set_pin(), "Shift+P", _on_ground),
    "weight": Action(N_("Priority…"), lambda c: c.operations.set_weight(), "W", _flight),
    "entry": Action(N_("Holding point…"), lambda c: c.operations.set_entry(), "H", _has_entry),
    "intersection": Action(N_("From an intersection"), lambda c: c.operations.toggle_intersection(),
        "", _flight, lambda c: c.session.flight and c.session.flight.intersection),
    "acknowledge": Action(N_("Acknowledge its change"), lambda c: c.operations.acknowledge(), "K",
        _must_be_told, short=N_("Told")),
    "acknowledge_all": Action(N_("Acknowledge all changes"), lambda c: c.session.do(Acknowledge()),
        "Shift+K", lambda c: c.side.to_be_told, short=N_("Acknowledge all")),
    "release": Action(N_("Release its choice"), lambda c: c.operations.release(), "R", _chosen,
        short=N_("Release")),
    "release_all": Action(N_("Release all choices"), lambda c: c.session.do(ReleaseChoices()),
        "Shift+R", lambda c: c.session.scenario.choices),

    "equal_cost": Action(N_("Equal-cost only"), lambda c: c.dragging.allow_what_ifs(False),
        "Ctrl+1", checked=lambda c: not c.dragging.what_if,
        hint=N_("Accept only drops that leave the total delay as it is")),
    "what_if": Action(N_("What-if"), lambda c: c.dragging.allow_what_ifs(True),
        "Ctrl+2", checked=lambda c: c.dragging.what_if,
        hint=N_("Also accept costly drops, another runway, and going past the shift limit")),
    "next_sequence": Action(N_("Next equal-cost sequence"), lambda c: c.sequences.step(1), "]; F8",
        lambda c: c.sequences.can_step, icon="right"),
    "previous_sequence": Action(N_("Previous equal-cost sequence"), lambda c: c.sequences.step(-1),
        "[; F7", lambda c: c.sequences.can_step, icon="left"),
    "choose_runways": Action(N_("Choose runways"), lambda c: c.runway_choice.toggle(), "Ctrl+R",
        lambda c: c.runway_choice.is_offered, lambda c: c.runway_choice.is_on,
        hint=N_("Let the search pick each flight's runway among those that it is allowed")),
    "ready_first": Action(N_("Ready flights first"), lambda c: c.operations.toggle_ready_first(),
        checked=lambda c: c.session.scenario.settings.ready_first),
    "settings": Action(N_("Horizon and shift limit…"),
        lambda c: planning.edit_settings(c.window(), c.session), "Ctrl+,"),
    "hurry": Action(N_("Take the best plan so far"), lambda c: c.session.editor.hurry(), "Ctrl+.",
        lambda c: c.session.editor.busy),
    "branch": Action(N_("New what-if…"), _new_branch, "Ctrl+B", short=N_("New…")),
    "adopt": Action(N_("Adopt this what-if"),
        lambda c: c.session.editor.adopt(c.session.editor.active_branch),
        enabled=_on_what_if, short=N_("Adopt")),
    "discard": Action(N_("Discard this what-if"),
        lambda c: c.session.editor.discard(c.session.editor.active_branch),
        enabled=_on_what_if, short=N_("Discard")),

    **{kind.__name__: _add_measure(kind) for kind in KINDS},
    "load_measures": Action(N_("Load a measures file…"), lambda c: c.documents.load_measures(),
        short=N_("Load…")),
    "configuration": Action(N_("Runway configuration…"),
        lambda c: planning.choose_configuration(c.window(), c.session),
        enabled=lambda c: c.session.scenario.airport.configurations),
    "dismiss": Action(N_("Dismiss alerts"), lambda c: c.session.editor.dismiss(),
        enabled=lambda c: c.side.dismissible, short=N_("Dismiss"),
        hint=N_("Clear past events. Other alerts last as long as their cause.")),

    "airport": Action(N_("Edit the airport…"), lambda c: c.airports.edit(), "Ctrl+Shift+A"),
    "made_up": Action(N_("Plan made-up traffic"),
        lambda c: c.airports.try_out(c.session.scenario.airport)),
    "import_cdm": Action(N_("Import CDM plugin files…"), lambda c: c.airports.edit().browse_cdm()),
    "calibrate": Action(N_("Calibrate taxi times…"), lambda c: c.airports.calibrate()),

    "set_clock": Action(N_("Set the clock…"),
        lambda c: planning.set_clock(
            c.window(), c.session, c.playback.start_time() or c.operations.here), "Ctrl+T"),
    "play": Action(N_("Play or pause"), lambda c: c.playback.toggle(), "F5",
        lambda c: c.session.scenario.now is not None or c.session.scenario.flights),
    "fly_as_planned": Action(N_("Flights leave as planned"),
        lambda c: c.playback.toggle_flying(), checked=lambda c: c.playback.fly_as_planned),
    "faster": Action(N_("Faster"), lambda c: c.playback.clock.change_speed(1), "F6"),
    "slower": Action(N_("Slower"), lambda c: c.playback.clock.change_speed(-1), "Shift+F6"),

    "zoom_in": Action(N_("Zoom in"), lambda c: c.timeline.zoom(ZOOM_STEP), "Ctrl++; Ctrl+=; +",
        repeats=True),
    "zoom_out": Action(N_("Zoom out"), lambda c: c.timeline.zoom(1 / ZOOM_STEP), "Ctrl+-; -",
        repeats=True),
    "home": Action(N_("Back to now, or the start of the traffic"), _home,
        "Home", short=N_("Follow now")),
    "fixes": Action(N_("Fix ladders"), lambda c: c.beside.toggle_fixes(),
        checked=lambda c: c.timeline.fixes_shown),
    "side": Action(N_("Strips, list and charts"), lambda c: c.side.setHidden(not c.side.isHidden()),
        "F9", checked=lambda c: not c.side.isHidden()),
    **MAP_ACTIONS,
    "map_now": Action(N_("End the preview"), lambda c: c.map.show_moment(None), short=N_("Now")),
    **APPEARANCE_ACTIONS,
    "training": Action(N_("Exercises…"), partial(_train, on_scenario=False), "Ctrl+Shift+T",
        short=N_("Training exercises"),
        hint=N_("Work a live exercise, with a score and a debrief")),
    "as_exercise": Action(N_("Work this scenario as an exercise…"),
        partial(_train, on_scenario=True), enabled=lambda c: c.session.scenario.flights),
    "guide": Action(N_("Keys, signs and abbreviations"), lambda c: guide.show_guide(c.window()),
        "F1"),
    "about": Action(N_("About DMAN"), lambda c: guide.show_about(c.window())),
}
# fmt: on
