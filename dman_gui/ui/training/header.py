"""The top bar of the working position: the exercise, the clock and the running figures."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QFrame

from dman_gui.language import tr, worded
from dman_gui.model.times import duration, hhmmss
from dman_gui.training.debrief import HELP_NAMES
from dman_gui.training.scoring import all_aircraft, as_planned
from dman_gui.training.simulation import Simulation
from dman_gui.ui.common import theme
from dman_gui.ui.common.clock import ClockControls
from dman_gui.ui.common.header import Figure, Title
from dman_gui.ui.common.widgets import Text, button, row
from dman_gui.ui.common.wording import tip
from dman_gui.ui.training.runner import Runner

_TITLE_WIDTH = 200


class Header(QFrame):
    """Shows the runner's run, and leaves out what a replay has no use for."""

    def __init__(self, runner: Runner, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.setObjectName("header")
        self._runner = runner
        self._title, self.clock = Title(_TITLE_WIDTH), Text("--:--:--", theme.mono(24))
        steps = (button(actions[name]) for name in ("skip", "step"))
        controls = ClockControls(runner.clock, actions["play"], *steps)
        controls.play.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        controls.play.setFixedWidth(84)
        self._stops = QCheckBox(tr("Stop when due"))
        self._stops.setToolTip(tip(tr("Stop the clock when a TSAT or TTOT comes, and for news")))
        self._stops.setChecked(runner.stops_when_due)
        self._stops.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._stops.toggled.connect(self._choose_stopping)
        self._end = button(actions["end"])
        captions = (tr("AIRBORNE"), tr("DELAY SO FAR"), tr("DELAY EXPECTED"), tr("QUEUEING"))
        self._figures = [Figure(caption, "0:00") for caption in (*captions, tr("STOPPED"))]
        figures = row(*self._figures, spacing=18)
        layout = row(
            self._title, self.clock, controls, self._stops, None, figures, self._end, spacing=16
        )
        layout.setContentsMargins(15, 4, 12, 8)
        self.setLayout(layout)

    def show_run(self, run: Simulation) -> None:
        for each in (self._stops, self._end):
            each.setVisible(self._runner.replay is None)
        everyone = all_aircraft(run)
        delay_s = sum(aircraft.delay_s(run.now) for aircraft in everyone)
        expected_s = sum(aircraft.delay_s(run.now) for aircraft in as_planned(run))
        queue_s = sum(aircraft.queue_s(run.now) for aircraft in everyone)
        airborne, so_far, expected, queueing, stopped = self._figures
        airborne.say(f"{len(run.departed)} / {len(everyone) + run.flights_to_come}")
        so_far.say(duration(delay_s), "", tr("Lost on stand and at the runway, by all flights"))
        expected.say(duration(expected_s), "", tr("The total, if the sequence comes true"))
        queueing.say(duration(queue_s), "", tr("Waiting at the runway with engines running"))
        note = tr("Clearances that would have broken a rule")
        stopped.say(str(len(run.stopped)), "bad" if run.stopped else "", note)
        help_name = worded(HELP_NAMES[self._runner.help])
        detail = tr("{help} · seed {seed}").format(help=help_name, seed=run.seed)
        self._title.say(run.exercise.title, detail)
        self.clock.say(hhmmss(run.now))

    def _choose_stopping(self, stops: bool) -> None:
        self._runner.stops_when_due = stops
