"""Everything that can be asked of the training window, as one table, and its menus."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence

from dman_gui.language import tr
from dman_gui.model.errors import InputError
from dman_gui.training.actions import Verb
from dman_gui.training.exercise import Help
from dman_gui.ui.common import theme
from dman_gui.ui.common.wording import tip
from dman_gui.ui.timeline.view import ZOOM_STEP
from dman_gui.ui.training import dialogs
from dman_gui.ui.training.guide import show_guide

if TYPE_CHECKING:
    from dman_gui.ui.training.window import TrainingWindow as Window

_Call: TypeAlias = Callable[["Window"], object]


class _Entry(NamedTuple):
    text: str
    run: _Call
    enabled: _Call = bool
    keys: str = ""
    short: str = ""


def _in_lobby(w: "Window") -> bool:
    return w.page is w.lobby


def _running(w: "Window") -> bool:
    return w.runner.shown is not None


def _live(w: "Window") -> bool:
    return w.runner.live


def _debriefed(w: "Window") -> bool:
    return w.page is w.debriefing and w.review.debrief is not None


def _on_selected(verb: Verb, w: "Window") -> None:
    w.runner.do(verb, w.position.selected)


def _swap(step: int, w: "Window") -> None:
    w.runner.do(Verb.SWAP, w.position.selected, w.position.neighbour(step))


def _inject(kind: dialogs.Kind, w: "Window") -> None:
    dialogs.inject(w, w.runner, kind, w.position.selected)


_INJECTIONS = {
    f"inject_{kind.__name__ if kind else 'message'}": _Entry(
        f"{title}…", partial(_inject, kind), _live
    )
    for kind, (title, _) in dialogs.EVENTS.items()
}
# One line an action reads as the table that it is.
# fmt: off
_ENTRIES = {
    "start": _Entry(tr("Start the exercise"), lambda w: w.start(), _in_lobby, "Return; Enter"),
    "open": _Entry(tr("Open an exercise or a run…"), lambda w: w.browse(), keys="Ctrl+O",
        short=tr("Open…")),
    "lobby": _Entry(tr("Back to the exercises"), lambda w: w.show_lobby(),
        lambda w: not _in_lobby(w), short=tr("Exercises")),
    "end": _Entry(tr("End and debrief"), lambda w: w.end(), _live, "Ctrl+D", tr("End")),
    "close": _Entry(tr("Close"), lambda w: w.close(), keys="Ctrl+W; Ctrl+Q"),

    "play": _Entry(tr("Play or pause"), lambda w: w.runner.toggle(), _running, "Space; F5"),
    "skip": _Entry(tr("Skip to what is due next"), lambda w: w.runner.skip(), _running, "N",
        tr("Next")),
    "step": _Entry(tr("Step 10 seconds"), lambda w: w.runner.step(), _running, ".", tr("+10 s")),
    "faster": _Entry(tr("Faster"), lambda w: w.runner.change_speed(1), _running, "+; =; F6"),
    "slower": _Entry(tr("Slower"), lambda w: w.runner.change_speed(-1), _running, "-; Shift+F6"),

    "act": _Entry(tr("Start or clear"), lambda w: w.position.act(),
        lambda w: w.position.verb, "Return; Enter"),
    "approve": _Entry(tr("Approve start-up"), partial(_on_selected, Verb.APPROVE),
        lambda w: w.position.verb is Verb.APPROVE, "S"),
    "hold": _Entry(tr("Hold on stand"), partial(_on_selected, Verb.HOLD),
        lambda w: w.position.verb is Verb.APPROVE, "H"),
    "clear": _Entry(tr("Clear for take-off"), partial(_on_selected, Verb.CLEAR),
        lambda w: w.position.verb is Verb.CLEAR, "C"),
    "earlier": _Entry(tr("One place earlier"), partial(_swap, -1),
        lambda w: w.position.neighbour(-1), "E", tr("Earlier")),
    "later": _Entry(tr("One place later"), partial(_swap, 1),
        lambda w: w.position.neighbour(1), "L", tr("Later")),
    "release": _Entry(tr("Undo all my resequencing"), lambda w: w.runner.do(Verb.RELEASE), _live,
        "Shift+R"),
    "hint": _Entry(tr("Ask for a hint"), lambda w: w.runner.ask_for_hint(),
        lambda w: _live(w) and w.runner.help is Help.HINTS, "I", tr("Hint")),

    "again": _Entry(tr("Try again"), lambda w: w.again(), _debriefed),
    "onward": _Entry(tr("Next exercise"), lambda w: w.onward(), _debriefed),
    "replay": _Entry(tr("Replay my run"), lambda w: w.review.watch(), _debriefed),
    "watch": _Entry(tr("Watch the optimiser"), lambda w: w.review.watch(own=False), _debriefed),
    "take_over": _Entry(tr("Take over from here"), lambda w: w.take_over(),
        lambda w: w.runner.replay and w.runner.shown and not w.runner.shown.finished, "T"),
    "debrief": _Entry(tr("Back to the debrief"), lambda w: w.show_debriefing(),
        lambda w: w.runner.replay, "Esc"),
    "pdf": _Entry(tr("Export as PDF…"), lambda w: w.export_debrief(),
        lambda w: _debriefed(w) and w.review.decisions is not None, "Ctrl+E", tr("PDF…")),
    "save_run": _Entry(tr("Save the recording…"), lambda w: w.save_run(),
        lambda w: _debriefed(w) or _live(w), "Ctrl+S", tr("Save run…")),

    **_INJECTIONS,
    "generate": _Entry(tr("Make up traffic…"),
        lambda w: dialogs.generate(w, w.present, w.lobby.exercise), _in_lobby),
    "save_exercise": _Entry(tr("Save as an exercise…"), lambda w: w.save_as_exercise()),

    "zoom_in": _Entry(tr("Zoom in"), lambda w: w.position.ladders.timeline.zoom(ZOOM_STEP),
        _running, "Ctrl++; Ctrl+="),
    "zoom_out": _Entry(tr("Zoom out"), lambda w: w.position.ladders.timeline.zoom(1 / ZOOM_STEP),
        _running, "Ctrl+-"),
    "home": _Entry(tr("Back to now"), lambda w: w.position.ladders.home(), _running, "Home"),
    "fixes": _Entry(tr("Show or hide the fix ladders"), lambda w: w.position.ladders.toggle_fixes(),
        _running, "F"),
    "briefing": _Entry(tr("Read the briefing again"), lambda w: w.show_briefing(), _running, "B"),
    "guide": _Entry(tr("How to work the position"), show_guide, keys="F1"),
}
_BAR = {
    tr("&Exercise"): ["start", "open", "-", "end", "lobby", "-", "close"],
    tr("&Clock"): ["play", "skip", "step", "-", "faster", "slower"],
    tr("F&light"): ["act", "approve", "hold", "clear", "-", "earlier", "later", "release", "-",
        "hint"],
    tr("&Debrief"): ["replay", "watch", "take_over", "debrief", "-", "pdf", "save_run", "-",
        "again", "onward"],
    tr("&Instructor"): [*_INJECTIONS, "-", "generate", "save_exercise"],
    tr("&View"): ["zoom_in", "zoom_out", "home", "-", "fixes"],
    tr("&Help"): ["briefing", "guide"],
}
# fmt: on


class Menus(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window = window
        self._group = QActionGroup(self)
        self._group.setExclusive(False)
        self._group.triggered.connect(self._run)
        self.actions = {name: self._make(name) for name in _ENTRIES}
        self._icons = {True: theme.icon("pause"), False: theme.icon("play")}
        self._playing: bool | None = None
        window.addActions(list(self.actions.values()))
        for title, names in _BAR.items():
            menu = window.menuBar().addMenu(title)
            for name in names:
                if name == "-":
                    menu.addSeparator()
                else:
                    menu.addAction(self.actions[name])

    def refresh(self) -> None:
        for name, entry in _ENTRIES.items():
            self.actions[name].setEnabled(bool(entry.enabled(self._window)))
        if self._playing is not self._window.runner.playing:
            self._playing = self._window.runner.playing
            self.actions["play"].setIcon(self._icons[self._playing])
            self.actions["play"].setIconText(tr("Pause") if self._playing else tr("Play"))

    def _make(self, name: str) -> QAction:
        entry = _ENTRIES[name]
        action = QAction(entry.text, self._group)
        action.setObjectName(name)
        action.setShortcuts(QKeySequence.listFromString(entry.keys) if entry.keys else [])
        action.setAutoRepeat(name in ("step", "zoom_in", "zoom_out"))
        action.setIconText(entry.short or entry.text)
        action.setIconVisibleInMenu(False)
        keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(tip(f"{entry.text}   {keys}".strip()))
        return action

    def _run(self, action: QAction) -> None:
        try:
            _ENTRIES[action.objectName()].run(self._window)
        except InputError as error:
            self._window.threads.complain(error)
        self.refresh()
