"""The trainee's working position: clock, strips, frequency and ladders."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QComboBox, QFrame, QSlider, QSplitter, QWidget

from dman_gui.language import tr
from dman_gui.model.airport import Airport
from dman_gui.model.choices import Ladder, LadderKind
from dman_gui.model.flight import FlightState
from dman_gui.model.times import duration, hhmm, hhmmss
from dman_gui.training.actions import MOVES, Verb, Voice
from dman_gui.training.aircraft import Aircraft
from dman_gui.training.controllers import due
from dman_gui.training.debrief import HELP_NAMES
from dman_gui.training.decisions import Decision
from dman_gui.training.exercise import Help
from dman_gui.training.scoring import all_aircraft, as_planned
from dman_gui.training.simulation import Simulation
from dman_gui.ui.common import theme
from dman_gui.ui.common.threads import Threads
from dman_gui.ui.common.widgets import ElidedText, Text, button, column, panel, row
from dman_gui.ui.common.wording import tip
from dman_gui.ui.console.panels.header import Figure
from dman_gui.ui.training import prompts
from dman_gui.ui.training.bays import Board
from dman_gui.ui.training.ladders import Ladders, width_for
from dman_gui.ui.training.log import Log
from dman_gui.ui.training.runner import SPEEDS, Runner

_VERBS = {FlightState.READY: Verb.APPROVE, FlightState.AT_RUNWAY: Verb.CLEAR}
_LOG_HEIGHT = 116
_GUTTERS = 22
_FOR_MEASURES = 90


class Position(QWidget):
    def __init__(self, runner: Runner, threads: Threads, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.selected = ""
        self.decision: Decision | None = None
        """The one that a replay was opened to show."""
        self.board, self.log, self.ladders = Board(), Log(), Ladders(runner, threads)
        self.prompt = Text(font=theme.sans(13, bold=True))
        self.about = ElidedText(font=theme.sans(12), tone="muted")
        self.scrubber = QSlider(Qt.Orientation.Horizontal)
        self._runner, self._actions = runner, actions
        self._seen: Simulation | None = None
        layout = column(self._header(), self._body(), spacing=0)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.board)
        runner.changed.connect(self.refresh)
        runner.needed.connect(self._select_due)
        self.board.clicked.connect(self._strip_clicked)
        self.log.chosen.connect(self.select)
        self.ladders.selected.connect(self.select)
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

    def select(self, callsign: str) -> None:
        self.selected = callsign
        self._runner.changed.emit()

    def act(self) -> None:
        if self.verb:
            self._runner.do(self.verb, self.selected)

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
        self.board.show_run(run, self.selected, live=runner.live)
        self.log.show_messages(run.log if run else ())
        self.ladders.show_run(self.selected)
        self.prompt.say(*prompts.prompt(runner, self.decision))
        self.about.say(prompts.about(runner, self.selected))
        self._speed.setCurrentIndex(SPEEDS.index(runner.speed))
        self._replay_bar.setVisible(runner.replay is not None)
        for each in self._for_live_runs:
            each.setVisible(runner.replay is None)
        self._hint.setVisible(runner.replay is None and runner.help is Help.HINTS)
        if run:
            self._show_figures(run)
            self._show_scrubber(run)

    def _header(self) -> QFrame:
        actions = self._actions
        self._title = ElidedText(font=theme.sans(17, bold=True))
        self._setting = ElidedText(font=theme.sans(11), tone="muted")
        place = QWidget()
        place.setLayout(column(self._title, self._setting, spacing=0))
        place.setMaximumWidth(250)
        self.clock = Text("--:--:--", theme.mono(24))
        self._speed = QComboBox()
        self._speed.addItems([f"{speed}×" for speed in SPEEDS])
        self._speed.setAccessibleName(tr("Speed"))
        self._speed.activated.connect(self._choose_speed)
        self.pauses = QCheckBox(tr("Stop when due"))
        self.pauses.setToolTip(tip(tr("Stop the clock when a TSAT or TTOT comes, and for news")))
        self.pauses.setChecked(self._runner.pauses)
        self.pauses.toggled.connect(self._choose_pauses)
        for each in (self._speed, self.pauses):
            each.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        play, end = button(actions["play"]), button(actions["end"])
        play.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        play.setFixedWidth(84)
        self._for_live_runs: list[QWidget] = [self.pauses, end]
        captions = (tr("AIRBORNE"), tr("DELAY SO FAR"), tr("DELAY EXPECTED"), tr("QUEUEING"))
        self._figures = [Figure(caption, "0:00") for caption in (*captions, tr("STOPPED"))]
        steps = (button(actions[name]) for name in ("skip", "step"))
        layout = row(
            place,
            self.clock,
            row(play, *steps, self._speed, spacing=4),
            self.pauses,
            None,
            row(*self._figures, spacing=18),
            end,
            spacing=16,
        )
        layout.setContentsMargins(15, 4, 12, 8)
        header = QFrame()
        header.setObjectName("header")
        header.setLayout(layout)
        return header

    def _body(self) -> QWidget:
        actions = self._actions
        self.prompt.setWordWrap(True)
        self.prompt.setMinimumHeight(36)
        self._hint = button(actions["hint"])
        moves = [button(actions[name]) for name in ("earlier", "later")]
        self._for_live_runs += moves
        words = column(self.prompt, self.about, spacing=0)
        top = row(words, *moves, self._hint, spacing=4)
        top.setStretch(0, 1)
        top.setContentsMargins(12, 2, 10, 8)
        frequency = panel(column(self.log, margin=6))
        frequency.setFixedHeight(_LOG_HEIGHT)
        left = QWidget()
        left.setLayout(column(panel(top), self.board, frequency))
        self.board.setSizePolicy(self.log.sizePolicy())
        splitter = self._splitter = QSplitter()
        splitter.setHandleWidth(6)
        splitter.setChildrenCollapsible(False)
        splitter.addWidget(left)
        splitter.addWidget(panel(column(self.ladders.timeline, margin=4)))
        self._ends = Text(font=theme.mono()), Text(font=theme.mono())
        self.scrubber.setAccessibleName(tr("Moment of the replay"))
        self.scrubber.setSingleStep(10)
        self.scrubber.setPageStep(120)
        choices = (button(actions[name]) for name in ("take_over", "debrief"))
        bar = row(self._ends[0], self.scrubber, self._ends[1], *choices, spacing=10, margin=8)
        self._replay_bar = panel(bar)
        layout = column(splitter, self._replay_bar)
        layout.setStretch(0, 1)
        layout.setContentsMargins(8, 8, 8, 0)
        body = QWidget()
        body.setLayout(layout)
        return body

    def _share_width(self, airport: Airport) -> None:
        """The runways come first, then four bays in a row, then the fixes."""
        total = self.window().width() - _GUTTERS
        least, most = (width_for(airport, fixes=fixes) for fixes in (False, True))
        spare = total - Board.ROW_WIDTH
        width = least + _FOR_MEASURES if least > spare else min(spare, max(most, total // 2))
        self._splitter.setSizes([total - width, width])
        self.ladders.timeline.show_fixes(most <= width)

    def _show_figures(self, run: Simulation) -> None:
        everyone = all_aircraft(run)
        delay_s = sum(aircraft.delay_s(run.now) for aircraft in everyone)
        expected_s = sum(aircraft.delay_s(run.now) for aircraft in as_planned(run))
        queue_s = sum(aircraft.queue_s(run.now) for aircraft in everyone)
        airborne, so_far, expected, queueing, stopped = self._figures
        airborne.say(f"{len(run.departed)} / {len(everyone) + run.to_come}")
        so_far.say(duration(delay_s), "", tr("Lost on stand and at the runway, by all flights"))
        expected.say(duration(expected_s), "", tr("The total, if the sequence comes true"))
        queueing.say(duration(queue_s), "", tr("Waiting at the runway with engines running"))
        note = tr("Clearances that would have broken a rule")
        stopped.say(str(len(run.stopped)), "bad" if run.stopped else "", note)
        self._title.say(run.exercise.title)
        setting = tr("{help} · seed {seed}")
        self._setting.say(setting.format(help=HELP_NAMES[self._runner.help], seed=run.seed))
        self.clock.say(hhmmss(run.now))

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
        actions = due(self._runner.shown) if self._runner.shown else []
        self.selected = actions[0].callsign if actions else self.selected

    def _strip_clicked(self, callsign: str, verb: Verb | None) -> None:
        self.board.setFocus()
        self.select(callsign)
        if verb:
            self._runner.do(Verb(verb), callsign)

    def _scrubbed(self, seconds: int) -> None:
        if self._runner.replay:
            self._runner.seek(self._runner.replay.recording.exercise.start + seconds)

    def _choose_speed(self, index: int) -> None:
        self._runner.speed = SPEEDS[index]

    def _choose_pauses(self, pauses: bool) -> None:
        self._runner.pauses = pauses
