"""The top bar: the airport, the clock, the drag mode, and how good the plan is."""

from collections.abc import Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QWidget

from dman_gui.editing.editor import Editor
from dman_gui.model.plan import AlertKind, Plan, Status
from dman_gui.model.times import duration, hhmm, hhmmss
from dman_gui.model.workspace import MAIN
from dman_gui.ui import theme
from dman_gui.ui.widgets import ElidedText, Text, Tone, button, column, row
from dman_gui.ui.wording import tip, tr

_STATUSES: dict[Status, tuple[str, Tone, str]] = {
    Status.OPTIMAL: (tr("Optimal"), "good", tr("Proven best for the whole list.")),
    Status.WINDOW_OPTIMAL: (tr("Best by window"), "good", tr("Each window is proven best.")),
    Status.TIME_LIMIT: (tr("Best found"), "warning", tr("A limit ended the search early.")),
    Status.FCFS: ("FCFS", "", "FCFS"),
}


class Figure(QWidget):
    """A caption over a value, with a button on either side if it is given two."""

    def __init__(self, caption: str, *steps: QWidget) -> None:
        super().__init__()
        self.value = Text("–", theme.sans(17, bold=True))
        self.value.setFixedHeight(24)
        line = row(*steps[:1], self.value, *steps[1:], None, spacing=2)
        self.setLayout(column(None, Text(caption, theme.sans(10), "muted"), line, spacing=0))

    def say(self, text: str, tone: Tone = "", *explanation: str) -> None:
        self.value.say(text, tone)
        self.setToolTip(tip(*explanation))


class Header(QFrame):
    def __init__(self, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self.setObjectName("header")
        self._airport = ElidedText(font=theme.sans(17, bold=True))
        self._setting = ElidedText(font=theme.sans(11), tone="muted")
        place = QWidget()
        place.setLayout(column(self._airport, self._setting, spacing=0))
        place.setMaximumWidth(220)
        self.clock = button(actions["set_clock"], flat=True)
        self.clock.setFixedSize(134, 38)
        speed = button(actions["faster"])
        speed.setMinimumWidth(44)
        self.delay = Figure(tr("TOTAL DELAY"))
        self.saved = Figure(tr("SAVED ON FCFS"))
        steps = (
            button(actions[name], flat=True) for name in ("previous_sequence", "next_sequence")
        )
        self.sequences = Figure(tr("EQUAL-COST IN VIEW"), *steps)
        self.status = Figure(tr("PLAN"))
        self.status.setMinimumWidth(180)
        layout = row(
            place,
            row(self.clock, button(actions["play"]), speed, spacing=4),
            row(button(actions["equal_cost"]), button(actions["what_if"]), spacing=2),
            row(*(button(actions[name]) for name in ("undo", "redo", "export")), spacing=4),
            button(actions["training"]),
            None,
            row(self.delay, self.saved, self.sequences, self.status, spacing=24),
            spacing=18,
        )
        layout.setContentsMargins(15, 4, 12, 8)
        self.setLayout(layout)

    def show_editor(self, editor: Editor) -> None:
        scenario, shown = editor.scenario, editor.shown
        self._airport.say(scenario.airport.icao)
        if editor.active_branch == MAIN:
            self._setting.say(scenario.configuration or scenario.airport.name, "muted")
        else:
            self._setting.say(tr("Branch: {name}").format(name=editor.active_branch), "warning")
        self._setting.setToolTip(tip(self._setting.text(), scenario.title))
        self.clock.setFont(theme.sans(15) if scenario.now is None else theme.mono(24))
        clock = tr("Set the clock") if scenario.now is None else hhmmss(scenario.now)
        self.clock.defaultAction().setIconText(clock)
        if shown is None:
            self.delay.say("–")
            self.saved.say("–")
        else:
            self._show_figures(shown.plan)
        self._show_status(editor)

    def _show_figures(self, plan: Plan) -> None:
        fcfs = plan.fcfs_total_delay_s
        last = (
            tr("Last take-off {time}").format(time=hhmm(plan.flights[-1].ttot))
            if plan.flights
            else ""
        )
        self.delay.say(duration(plan.total_delay_s), "", tr("The sum of TTOT minus ETOT"), last)
        saved = fcfs - plan.total_delay_s
        share = f" ({abs(saved) / fcfs:.0%})" if fcfs and saved else ""
        tone: Tone = "good" if saved > 0 else "warning" if saved < 0 else ""
        note = tr("FCFS would give {delay}").format(delay=duration(fcfs))
        self.saved.say(duration(saved) + share, tone, note)

    def _show_status(self, editor: Editor) -> None:
        shown = editor.shown
        if editor.interim and editor.busy:
            note = tr("FCFS stands in until the search is done. The very first start compiles it.")
            self.status.say(tr("FCFS · optimising…"), "warning", note)
        elif editor.busy:
            self.status.say(tr("Replanning…"), "muted")
        elif shown is None or editor.branches[editor.active_branch] is None:
            self.status.say(tr("No new plan"), "bad", tr("The alerts say why."))
        else:
            name, tone, note = _STATUSES[shown.plan.status]
            if shown.plan.status is Status.OPTIMAL and shown.scenario.now is not None:
                name, note = tr("Best steady"), tr("Proven best, with a price on moving a TSAT.")
            if shown.scenario.choices and tone == "good":
                name, note = tr("Your order"), note + " " + tr("Your choices are kept.")
            bound = tr("No such plan has less weighted delay than {delay}.")
            bound = bound.format(delay=duration(shown.plan.lower_bound_s))
            missed = any(alert.kind is AlertKind.SLOT_MISSED for alert in shown.plan.alerts)
            text = tr("{status} · slot missed") if missed else tr("{status} · rules met")
            self.status.say(text.format(status=name), "warning" if missed else tone, note, bound)
