"""The trainee's working position: clock, strips, frequency and ladders."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QLayout, QSlider, QSplitter, QWidget

from dman_gui.language import N_, tr
from dman_gui.model.airport import Airport
from dman_gui.model.choices import Ladder, LadderKind
from dman_gui.model.flight import FlightState
from dman_gui.model.times import hhmm
from dman_gui.rules.due import Cue, CueKind, first_due
from dman_gui.solver.queries.reasons import Reasons
from dman_gui.training.actions import MOVES, Verb, Voice
from dman_gui.training.aircraft import Aircraft
from dman_gui.training.decisions import Decision
from dman_gui.training.exercise import Help
from dman_gui.training.simulation import Simulation
from dman_gui.ui.common import theme
from dman_gui.ui.common.buttons import Button
from dman_gui.ui.common.strips.board import Board
from dman_gui.ui.common.strips.due_bar import DueBar
from dman_gui.ui.common.strips.strip import strip_of
from dman_gui.ui.common.widgets import ElidedText, Text, button, column, holder, panel, row
from dman_gui.ui.timeline.columns import width_for
from dman_gui.ui.training import prompts
from dman_gui.ui.training.ground import Ground
from dman_gui.ui.training.header import Header
from dman_gui.ui.training.ladders import Ladders
from dman_gui.ui.training.log import Log
from dman_gui.ui.training.runner import Runner

_VERBS = {FlightState.READY: Verb.APPROVE, FlightState.AT_RUNWAY: Verb.CLEAR}
_BUTTONS = {
    FlightState.READY: {Verb.HOLD: N_("Hold"), Verb.APPROVE: N_("Start")},
    FlightState.AT_RUNWAY: {Verb.CLEAR: N_("Clear")},
}
_LOG_HEIGHT = 104
_GUTTERS = 22
_FOR_MEASURES = 90


class Position(QWidget):
    """The page on which a run is worked or replayed."""

    def __init__(
        self, runner: Runner, ladders: Ladders, ground: Ground, actions: Mapping[str, QAction]
    ) -> None:
        super().__init__()
        self.selected = ""
        """A callsign."""
        self.decision: Decision | None = None
        """The one that a replay was opened to show."""
        self.header, self.ladders = Header(runner, actions), ladders
        self.ground = ground
        self.board, self.log = Board(), Log()
        self._hint = button(actions["hint"])
        self.due_bar = DueBar(actions["due"], self._hint)
        self.about = ElidedText(font=theme.sans(12), tone="muted")
        self.scrubber = QSlider(Qt.Orientation.Horizontal)
        self._runner, self._actions = runner, actions
        self._seen: Simulation | None = None
        layout = column(self.header, self._body(), spacing=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.board)
        runner.changed.connect(self.refresh)
        runner.needed.connect(self._select_due)
        self.board.selected.connect(self._select_by_id)
        self.board.commanded.connect(self._command)
        self.log.chosen.connect(self.select)
        ladders.selected.connect(self._select_by_id)
        ground.selected.connect(self._select_by_id)
        self.scrubber.valueChanged.connect(self._scrubbed)

    @property
    def aircraft(self) -> Aircraft | None:
        run = self._runner.shown
        return run.aircraft.get(self.selected) if run else None

    @property
    def verb(self) -> Verb | None:
        """What the selected flight is waiting for."""
        aircraft = self.aircraft if self._runner.live else None
        return _VERBS.get(aircraft.state) if aircraft else None

    @property
    def first_due(self) -> Cue | None:
        aircraft = self.aircraft
        cues = self._runner.cues if self._runner.live else []
        return first_due(cues, aircraft.flight.id if aircraft else None)

    def select(self, callsign: str) -> None:
        self.selected = callsign
        self._runner.changed.emit()

    def do_first_due(self) -> None:
        if cue := self.first_due:
            verb = Verb.APPROVE if cue.kind is CueKind.START else Verb.CLEAR
            self._runner.do(verb, cue.planned.flight.callsign)

    def neighbour(self, step: int) -> str:
        """The flight before or after the selected one on its runway, unless that has left."""
        run, aircraft = self._runner.shown, self.aircraft
        if run is None or aircraft is None or not self._runner.live:
            return ""
        planned = run.planned(aircraft)
        if planned is None:
            return ""
        ladder = run.outcome.plan.ladders[Ladder(LadderKind.RUNWAY, planned.runway)]
        names = [p.flight.callsign for p in ladder if p.flight.callsign in run.aircraft]
        place = names.index(self.selected) + step
        return names[place] if 0 <= place < len(names) else ""

    def refresh(self) -> None:
        runner, run = self._runner, self._runner.shown
        if run and self._seen and len(run.actions) > len(self._seen.actions) and runner.live:
            self._follow_action(run)
        if run and self.aircraft is None and runner.live:
            self._select_due()
        if run and self._seen is None:
            self._share_width(run.exercise.scenario.airport)
        self._seen = run
        aircraft, first = self.aircraft, self.first_due
        explained = run is not None and runner.help is Help.PLAN
        chain = (
            Reasons(run.outcome).chain(aircraft.flight.id) if run and aircraft and explained else []
        )
        selected = aircraft.flight.id if aircraft else None
        self._show_strips(selected)
        self.log.show_entries(run.log if run else ())
        self.ladders.show_run(selected, tuple(chain))
        self.ground.show_run(selected)
        others = [cue for cue in runner.cues if cue is not first]
        self.due_bar.say(*prompts.prompt(runner, self.decision, others))
        self.about.say(prompts.about(runner, aircraft, chain))
        self._replay_bar.setVisible(runner.replay is not None)
        for each in (self.due_bar.button, *self._moves):
            each.setVisible(runner.replay is None)
        self._hint.setVisible(runner.replay is None and runner.help is Help.HINTS)
        if run:
            self.header.show_run(run)
            self._show_scrubber(run)

    def _body(self) -> QLayout:
        self._moves = [button(self._actions[name]) for name in ("earlier", "later")]
        selection = row(self.about, *self._moves, spacing=4)
        selection.setStretch(0, 1)
        selection.setContentsMargins(4, 0, 0, 0)
        line = holder(selection)
        line.setObjectName("compact")
        frequency = panel(column(line, self.log, spacing=2, margin=6))
        frequency.setFixedHeight(_LOG_HEIGHT + line.sizeHint().height())
        self.board.setSizePolicy(self.log.sizePolicy())
        splitter = self._splitter = QSplitter()
        splitter.setHandleWidth(6)
        splitter.setChildrenCollapsible(False)
        splitter.addWidget(holder(column(self.due_bar, self.board, frequency)))
        splitter.addWidget(self.ground.above(panel(column(self.ladders.timeline, margin=4))))
        self._ends = Text(font=theme.mono()), Text(font=theme.mono())
        self.scrubber.setAccessibleName(tr("Moment of the replay"))
        self.scrubber.setSingleStep(10)
        self.scrubber.setPageStep(120)
        choices = (button(self._actions[name]) for name in ("take_over", "debrief"))
        bar = row(self._ends[0], self.scrubber, self._ends[1], *choices, spacing=10, margin=8)
        self._replay_bar = panel(bar)
        layout = column(splitter, self._replay_bar)
        layout.setStretch(0, 1)
        layout.setContentsMargins(8, 8, 8, 0)
        return layout

    def _share_width(self, airport: Airport) -> None:
        """The runways come first, then four bays in a row, then the fixes."""
        total = self.window().width() - _GUTTERS
        least, most = (
            width_for(airport, self._runner.outcome, fixes=fixes) for fixes in (False, True)
        )
        spare = total - Board.ROW_WIDTH
        width = least + _FOR_MEASURES if least > spare else min(spare, max(most, total // 2))
        self._splitter.setSizes([total - width, width])
        self.ladders.timeline.show_fixes(most <= width)

    def _show_strips(self, selected: int | None) -> None:
        run, outcome, strips = self._runner.shown, self._runner.outcome, []
        due = {cue.planned.flight.id for cue in self._runner.cues if cue.due}
        for aircraft in run.aircraft.values() if run and outcome else ():
            assert outcome is not None
            flight = outcome.scenario.by_id.get(aircraft.flight.id, aircraft.flight)
            is_due, held = flight.id in due, aircraft.held and aircraft.asat is None
            verbs = _BUTTONS.get(aircraft.state, {}) if self._runner.live else {}
            buttons = (
                Button(v.value, tr(t), is_due and v is not Verb.HOLD) for v, t in verbs.items()
            )
            strips.append(strip_of(outcome, flight, tuple(buttons), due=is_due, held=held))
        self.board.show_strips(outcome, strips, selected)

    def _show_scrubber(self, run: Simulation) -> None:
        if self._runner.replay is None or self.scrubber.isSliderDown() or self._runner.busy:
            return
        start, end = run.exercise.start, self._runner.replay.recording.end
        self.scrubber.blockSignals(True)
        self.scrubber.setRange(0, end - start)
        self.scrubber.setValue(run.now - start)
        self.scrubber.blockSignals(False)
        for label, time in zip(self._ends, (start, end), strict=True):
            label.say(hhmm(time))

    def _follow_action(self, run: Simulation) -> None:
        """The selection moves on to what is due next, or to the flight that a hint names."""
        last, verb = run.log[-1], run.actions[-1].verb
        if verb is Verb.HINT:
            self.selected = last.callsign
        elif verb not in MOVES and last.voice is not Voice.STOPPED:
            self._select_due()

    def _select_due(self) -> None:
        if cue := first_due(self._runner.cues, None):
            self.selected = cue.planned.flight.callsign

    def _select_by_id(self, flight_id: int | None) -> None:
        aircraft = self._runner.shown.aircraft.values() if self._runner.shown else ()
        self.select(next((each.callsign for each in aircraft if each.flight.id == flight_id), ""))

    def _command(self, verb: str) -> None:
        self._runner.do(Verb(verb), self.selected)

    def _scrubbed(self, seconds: int) -> None:
        if self._runner.replay:
            self._runner.seek(self._runner.replay.recording.exercise.start + seconds)
