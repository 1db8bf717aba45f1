"""Everything that can be asked of the training window, as one table, and its menu bar."""

from functools import partial
from typing import Protocol

from PySide6.QtWidgets import QWidget

from dman_gui.language import N_, tr
from dman_gui.training.actions import Verb
from dman_gui.training.exercise import Controller, Help
from dman_gui.ui.common.actions import Action, Entries
from dman_gui.ui.common.main_window import APPEARANCE_ACTIONS, APPEARANCE_MENU, Appearance
from dman_gui.ui.common.strips.due_bar import command_text
from dman_gui.ui.map.dock import MAP_ACTIONS, HasMap
from dman_gui.ui.timeline.view import ZOOM_STEP, Timeline
from dman_gui.ui.training import dialogs
from dman_gui.ui.training.flow import Flow, Page
from dman_gui.ui.training.guide import show_briefing, show_guide
from dman_gui.ui.training.lobby import Lobby
from dman_gui.ui.training.position import Position
from dman_gui.ui.training.review import Review
from dman_gui.ui.training.runner import Runner
from dman_gui.ui.training.saving import Saving


class Parts(Appearance, HasMap, Protocol):
    """What the actions work with. The training window has these."""

    runner: Runner
    review: Review
    flow: Flow
    saving: Saving
    lobby: Lobby
    position: Position

    def window(self) -> QWidget: ...


def _in_lobby(w: Parts) -> bool:
    return w.flow.page is Page.LOBBY


def _running(w: Parts) -> bool:
    return w.runner.shown is not None


def _live(w: Parts) -> bool:
    return w.runner.live


def _debriefed(w: Parts) -> bool:
    return w.flow.page is Page.DEBRIEF and w.review.debrief is not None


def _on_selected(verb: Verb, w: Parts) -> None:
    w.runner.do(verb, w.position.selected)


def _swap(step: int, w: Parts) -> None:
    w.runner.do(Verb.SWAP, w.position.selected, w.position.neighbour(step))


def _next_exercise(w: Parts) -> None:
    w.lobby.choose_next()
    w.flow.leave()


def _timeline(w: Parts) -> Timeline:
    return w.position.ladders.timeline


def _injection(kind: dialogs.Kind) -> Action[Parts]:
    title, _ = dialogs.EVENTS[kind]
    return Action(
        title,
        lambda w: dialogs.inject(w.window(), w.runner, kind, w.position.selected),
        enabled=lambda w: _live(w) and dialogs.can_inject(w.runner, kind),
        caption=lambda w: f"{tr(title)}…",
    )


_INJECTIONS = {
    f"inject_{kind.__name__ if kind else 'message'}": _injection(kind) for kind in dialogs.EVENTS
}
# The formatter would give each argument a line, and hide that this is a table.
# fmt: off
ACTIONS: dict[str, Action[Parts]] = {
    "start": Action(N_("Start the exercise"), lambda w: w.flow.begin(*w.lobby.chosen),
        "Return; Enter", _in_lobby),
    "open": Action(N_("Open an exercise or a run…"), lambda w: w.flow.browse(), "Ctrl+O",
        short=N_("Open…")),
    "lobby": Action(N_("Back to the exercises"), lambda w: w.flow.leave(),
        enabled=lambda w: not _in_lobby(w), short=N_("Exercises")),
    "end": Action(N_("End and debrief"), lambda w: w.flow.end(), "Ctrl+D", _live, short=N_("End")),
    "close": Action(N_("Close"), lambda w: w.window().close(), "Ctrl+W; Ctrl+Q"),

    "play": Action(N_("Play or pause"), lambda w: w.runner.toggle(), "Space; F5", _running),
    "skip": Action(N_("Skip to what is due next"), lambda w: w.runner.skip(), "N", _running,
        short=N_("Next")),
    "step": Action(N_("Step 10 seconds"), lambda w: w.runner.step(), ".", _running,
        short=N_("+10 s"), repeats=True),
    "faster": Action(N_("Faster"), lambda w: w.runner.clock.change_speed(1), "+; =; F6", _running),
    "slower": Action(N_("Slower"), lambda w: w.runner.clock.change_speed(-1), "-; Shift+F6",
        _running),

    "due": Action(N_("Do what is due"), lambda w: w.position.do_first_due(), "Return; Enter",
        lambda w: w.position.first_due, caption=lambda w: command_text(w.position.first_due),
        hint=N_("Give the start-up or take-off clearance that is due")),
    "approve": Action(N_("Approve start-up"), partial(_on_selected, Verb.APPROVE), "S",
        lambda w: w.position.verb is Verb.APPROVE),
    "hold": Action(N_("Hold on stand"), partial(_on_selected, Verb.HOLD), "H",
        lambda w: w.position.verb is Verb.APPROVE),
    "clear": Action(N_("Clear for take-off"), partial(_on_selected, Verb.CLEAR), "C",
        lambda w: w.position.verb is Verb.CLEAR),
    "earlier": Action(N_("One place earlier"), partial(_swap, -1), "E",
        lambda w: w.position.neighbour(-1), short=N_("Earlier")),
    "later": Action(N_("One place later"), partial(_swap, 1), "L",
        lambda w: w.position.neighbour(1), short=N_("Later")),
    "release": Action(N_("Undo all my resequencing"), lambda w: w.runner.do(Verb.RELEASE),
        "Shift+R", _live),
    "hint": Action(N_("Ask for a hint"), lambda w: w.runner.ask_for_hint(), "I",
        lambda w: _live(w) and w.runner.help is Help.HINTS, short=N_("Hint")),

    "again": Action(N_("Try again"), lambda w: w.flow.again(), enabled=_debriefed),
    "onward": Action(N_("Next exercise"), _next_exercise, enabled=_debriefed),
    "replay": Action(N_("Replay my run"), lambda w: w.review.watch(), enabled=_debriefed),
    "watch": Action(N_("Watch the optimiser"), lambda w: w.review.watch(of=Controller.PLAN),
        enabled=_debriefed),
    "take_over": Action(N_("Take over from here"), lambda w: w.flow.take_over(), "T",
        lambda w: w.runner.replay and w.runner.shown and not w.runner.shown.finished),
    "debrief": Action(N_("Back to the debrief"), lambda w: w.flow.back_to_debrief(), "Esc",
        lambda w: w.runner.replay),
    "pdf": Action(N_("Export as PDF…"), lambda w: w.saving.export_debrief(w.review), "Ctrl+E",
        lambda w: _debriefed(w) and w.review.decisions is not None, short=N_("PDF…")),
    "save_run": Action(N_("Save the recording…"), lambda w: w.saving.save_run(w.flow.recording),
        "Ctrl+S", lambda w: _debriefed(w) or _live(w), short=N_("Save run…")),

    **_INJECTIONS,
    "generate": Action(N_("Make up traffic…"),
        lambda w: dialogs.generate(w.window(), w.flow.present, w.lobby.exercise),
        enabled=_in_lobby),
    "save_exercise": Action(N_("Save as an exercise…"),
        lambda w: w.saving.save_exercise(w.flow.recording, *w.lobby.chosen)),

    "zoom_in": Action(N_("Zoom in"), lambda w: _timeline(w).zoom(ZOOM_STEP), "Ctrl++; Ctrl+=",
        _running, repeats=True),
    "zoom_out": Action(N_("Zoom out"), lambda w: _timeline(w).zoom(1 / ZOOM_STEP), "Ctrl+-",
        _running, repeats=True),
    "home": Action(N_("Back to now"), lambda w: w.position.ladders.home(), "Home", _running),
    "fixes": Action(N_("Fix ladders"),
        lambda w: _timeline(w).show_fixes(not _timeline(w).fixes_shown), "F", _running,
        lambda w: _timeline(w).fixes_shown),
    **MAP_ACTIONS,
    **APPEARANCE_ACTIONS,
    "briefing": Action(N_("Read the briefing again"),
        lambda w: show_briefing(w.window(), w.runner), "B", _running),
    "guide": Action(N_("How to work the position"), lambda w: show_guide(w.window()), "F1"),
}
BAR: dict[str, Entries] = {
    N_("&Exercise"): ["start", "open", "-", "end", "lobby", "-", "close"],
    N_("&Clock"): ["play", "skip", "step", "-", "faster", "slower"],
    N_("F&light"): ["due", "approve", "hold", "clear", "-", "earlier", "later", "release", "-",
        "hint"],
    N_("&Debrief"): ["replay", "watch", "take_over", "debrief", "-", "pdf", "save_run", "-",
        "again", "onward"],
    N_("&Instructor"): [*_INJECTIONS, "-", "generate", "save_exercise"],
    N_("&View"): ["zoom_in", "zoom_out", "home", "-", "fixes", "-", *MAP_ACTIONS, "-",
        *APPEARANCE_MENU],
    N_("&Help"): ["briefing", "guide"],
}
# fmt: on
